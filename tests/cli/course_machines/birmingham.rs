//! Birmingham's CEK machine: its five rules, and frames of the same kind for operators.

use std::fmt;
use std::rc::Rc;

use num_bigint::BigUint;

use super::Machine;
use super::term::{ATOM, Forms, Term, level};

/// The bindings, the latest last.
#[derive(Clone, Default)]
struct Env(Vec<(char, Value)>);

#[derive(Clone)]
enum Value {
    Number(BigUint),
    Clos(char, Rc<Term>, Env),
}

#[derive(Clone)]
enum Control {
    Term(Rc<Term>),
    Value(Value),
}

#[derive(Clone)]
enum Frame {
    Argument(Rc<Term>, Env),
    Function(Value),
    Right(char, Rc<Term>, Env),
    Left(char, Value),
}

/// The top frame is the last.
#[derive(Clone)]
pub struct State(Control, Env, Vec<Frame>);

/// A constant is a value already.
fn control(term: &Rc<Term>) -> Control {
    match **term {
        Term::Number(n) => Control::Value(Value::Number(n.into())),
        _ => Control::Term(term.clone()),
    }
}

impl Machine for State {
    const NOTATION: &str = "birmingham";
    const FORMS: Forms = Forms::Arithmetic;

    fn start(term: Rc<Term>) -> State {
        State(control(&term), Env::default(), Vec::new())
    }

    fn step(&self) -> Option<State> {
        let State(current, env, mut k) = self.clone();
        let (next, env, pushed) = match current {
            Control::Term(term) => match &*term {
                Term::Variable(x) => {
                    let (_, value) = env.0.iter().rfind(|(name, _)| name == x)?;
                    (Control::Value(value.clone()), env, None)
                }
                Term::Apply(m, n) => {
                    (control(m), env.clone(), Some(Frame::Argument(n.clone(), env)))
                }
                Term::Lambda(x, m) => {
                    (Control::Value(Value::Clos(*x, m.clone(), env.clone())), env, None)
                }
                Term::Operate(op, m, n) => {
                    (control(m), env.clone(), Some(Frame::Right(*op, n.clone(), env)))
                }
                Term::Number(_) | Term::If(..) | Term::Let(..) => return None,
            },
            Control::Value(w) => match (k.pop()?, w) {
                (Frame::Argument(m, own), w) => (control(&m), own, Some(Frame::Function(w))),
                (Frame::Function(Value::Clos(x, m, mut own)), w) => {
                    own.0.push((x, w));
                    (control(&m), own, None)
                }
                (Frame::Right(op, m, own), w) => (control(&m), own, Some(Frame::Left(op, w))),
                (Frame::Left(op, Value::Number(m)), Value::Number(n)) => (
                    Control::Value(Value::Number(if op == '+' { m + n } else { m * n })),
                    env,
                    None,
                ),
                _ => return None,
            },
        };
        k.extend(pushed);
        Some(State(next, env, k))
    }

    fn is_final(&self) -> bool {
        matches!(self.0, Control::Value(_)) && self.2.is_empty()
    }

    fn text(&self) -> String {
        let State(control, env, k) = self;
        let frames = String::from_iter(k.iter().rev().map(|frame| format!("{frame}, ")));
        match control {
            Control::Term(term) => format!("⟨{term} | {env} | {frames}■⟩"),
            Control::Value(value) => format!("⟨{value} | {env} | {frames}■⟩"),
        }
    }
}

impl fmt::Display for Env {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("∅")?;
        self.0.iter().try_for_each(|(x, w)| write!(out, "[{x} ↦ {w}]"))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Number(n) => write!(out, "{n}"),
            Value::Clos(x, m, env) => write!(out, "clos(λ{x}. {m}, {env})"),
        }
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Frame::Argument(m, env) => write!(out, "(○ {} {env})", m.within(ATOM)),
            Frame::Function(w) => write!(out, "({w} ○)"),
            Frame::Right(op, m, env) => write!(out, "(○ {op} {}, {env})", m.within(level(*op) + 1)),
            Frame::Left(op, w) => write!(out, "({w} {op} ○)"),
        }
    }
}
