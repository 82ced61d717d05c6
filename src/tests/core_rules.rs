//! The six core rules, written again on plain trees, as a reference for the machine.

use std::fmt;
use std::rc::Rc;

use fastrand::Rng;
use pretty_assertions::assert_eq;

use super::{job, parse, steps};
use crate::machine::Semantics;
use crate::run::Detail;

#[derive(Clone)]
enum Term {
    Number(u32),
    Name(char),
    Lambda(char, Rc<Term>),
    Call(Rc<Term>, Rc<Term>),
}

/// The n of ρn, and the bindings, innermost last.
#[derive(Clone, Default)]
struct Env(usize, Vec<(char, Value)>);

/// A number, or a lambda with its environment.
#[derive(Clone)]
struct Value(Term, Env);

enum Frame {
    Argument(Rc<Term>, Env),
    Function(Value),
}

enum Control {
    Eval(Term, Env),
    Apply(Value),
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Term::Number(number) => write!(out, "{number}"),
            Term::Name(name) => write!(out, "{name}"),
            Term::Lambda(name, body) => write!(out, "lambda ({name}) {body}"),
            Term::Call(function, argument) if matches!(**function, Term::Lambda(..)) => {
                write!(out, "({function})({argument})")
            }
            Term::Call(function, argument) => write!(out, "{function}({argument})"),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value(lambda @ Term::Lambda(..), env) => write!(out, "({lambda}, ρ{})", env.0),
            Value(number, _) => write!(out, "{number}"),
        }
    }
}

/// Each step as `rule configuration`, until no rule applies or there are `limit` steps.
fn by_the_rules(term: Term, limit: usize) -> Vec<String> {
    let mut rule = "start";
    let mut control = Control::Eval(term, Env::default());
    let mut k = Vec::new();
    let mut lines = Vec::new();
    let mut environments = 0;
    while lines.len() <= limit {
        let frames = k.iter().rev().map(|frame| match frame {
            Frame::Argument(argument, env) => format!("(□({argument}), ρ{}) : ", env.0),
            Frame::Function(function) => format!("({function}(□)) : "),
        });
        let shown = frames.collect::<String>() + "Show";
        lines.push(match &control {
            Control::Eval(term, env) => format!("{rule} ⟨{term}, ρ{}, {shown}⟩", env.0),
            Control::Apply(value) => format!("{rule} [{shown}, {value}]"),
        });
        (rule, control) = match control {
            Control::Eval(Term::Call(function, argument), env) => {
                k.push(Frame::Argument(argument, env.clone()));
                ("app", Control::Eval((*function).clone(), env))
            }
            Control::Eval(lambda @ Term::Lambda(..), env) => {
                ("lambda", Control::Apply(Value(lambda, env)))
            }
            Control::Eval(number @ Term::Number(_), env) => {
                ("const", Control::Apply(Value(number, env)))
            }
            Control::Eval(Term::Name(name), env) => {
                match env.1.iter().rfind(|(bound, _)| *bound == name) {
                    Some((_, value)) => ("var", Control::Apply(value.clone())),
                    None => break,
                }
            }
            Control::Apply(value) => match k.pop() {
                Some(Frame::Argument(argument, env)) => {
                    k.push(Frame::Function(value));
                    ("arg", Control::Eval((*argument).clone(), env))
                }
                Some(Frame::Function(Value(Term::Lambda(name, body), Env(_, mut bindings)))) => {
                    environments += 1;
                    bindings.push((name, value));
                    ("call", Control::Eval((*body).clone(), Env(environments, bindings)))
                }
                _ => break,
            },
        };
    }
    lines
}

fn by_the_machine(term: &Term, limit: usize) -> Vec<String> {
    let job = job(&parse("fun", &term.to_string()), Semantics::default(), limit as u64);
    let line = |step: serde_json::Value| {
        let text = |json: &serde_json::Value| json.as_str().unwrap().to_owned();
        let frames = step["configuration"]["k"].as_array().unwrap().iter();
        let k = frames.map(|frame| text(&frame["text"])).collect::<Vec<_>>().join(" : ");
        let rule = text(&step["rule"]);
        match step["mode"] == "eval" {
            true => format!("{rule} ⟨{}, ρ{}, {k}⟩", text(&step["expr"]), step["env"]),
            false => format!("{rule} [{k}, {}]", text(&step["value"]["text"])),
        }
    };
    steps(&job, Detail { full: true, max_width: crate::notation::WHOLE, ..Detail::default() })
        .into_iter()
        .map(line)
        .collect()
}

fn random_term(random: &mut Rng, depth: u32) -> Term {
    let name = ['x', 'y'][random.usize(..2)];
    let part = |random: &mut Rng| Rc::new(random_term(random, depth - 1));
    match if depth == 0 { random.u32(..3) } else { random.u32(2..10) } {
        0 => Term::Number(random.u32(..9)),
        1 | 2 => Term::Name(name),
        3..6 => Term::Lambda(name, part(random)),
        6 => Term::Call(part(random), part(random)),
        _ => Term::Call(Rc::new(Term::Lambda(name, part(random))), part(random)),
    }
}

#[test]
fn the_identity_takes_seven_configurations() {
    let identity =
        Term::Call(Rc::new(Term::Lambda('x', Rc::new(Term::Name('x')))), Rc::new(Term::Number(1)));
    let expected = by_the_rules(identity.clone(), 100);
    assert_eq!(expected.len(), 7);
    assert_eq!(by_the_machine(&identity, 100), expected);
}

#[test]
fn lambda_terms_take_exactly_the_steps_of_the_six_rules() {
    for seed in 0..500 {
        let term = random_term(&mut Rng::with_seed(seed), 4);
        assert_eq!(by_the_machine(&term, 60), by_the_rules(term.clone(), 60), "{term}");
    }
}
