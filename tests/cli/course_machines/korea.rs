//! The small-step machine of Korea University's FAE: a list of work, and a stack of values.

use std::fmt;
use std::rc::Rc;

use num_bigint::BigUint;

use super::Machine;
use super::term::{Forms, Map, Term};

type Env = Map<Value>;

#[derive(Clone)]
enum Value {
    Number(BigUint),
    Closure(char, Rc<Term>, Env),
}

#[derive(Clone)]
enum Work {
    Evaluate(Env, Rc<Term>),
    Add,
    Multiply,
    Apply,
}

/// The top of each list is its last item.
#[derive(Clone)]
pub struct State {
    rule: &'static str,
    work: Vec<Work>,
    stack: Vec<Value>,
}

impl State {
    fn evaluate(&mut self, env: Env, term: &Term) -> Option<&'static str> {
        let (rule, first, second, then) = match term {
            Term::Number(n) => return self.push("Num", Value::Number((*n).into())),
            Term::Variable(x) => return self.push("Id", env.get(*x)?),
            Term::Lambda(x, e) => return self.push("Fun", Value::Closure(*x, e.clone(), env)),
            Term::Apply(first, second) => ("App1", first, second, Work::Apply),
            Term::Operate('+', first, second) => ("Add1", first, second, Work::Add),
            Term::Operate(_, first, second) => ("Mul1", first, second, Work::Multiply),
            Term::If(..) | Term::Let(..) => return None,
        };
        self.work.push(then);
        self.work.extend([second, first].map(|term| Work::Evaluate(env.clone(), term.clone())));
        Some(rule)
    }

    fn combine(&mut self, work: Work) -> Option<&'static str> {
        match (work, self.stack.pop()?, self.stack.pop()?) {
            (Work::Add, Value::Number(n), Value::Number(m)) => {
                self.push("Add2", Value::Number(m + n))
            }
            (Work::Multiply, Value::Number(n), Value::Number(m)) => {
                self.push("Mul2", Value::Number(m * n))
            }
            (Work::Apply, v, Value::Closure(x, e, env)) => {
                self.work.push(Work::Evaluate(env.with(x, v), e));
                Some("App2")
            }
            _ => None,
        }
    }

    fn push(&mut self, rule: &'static str, value: Value) -> Option<&'static str> {
        self.stack.push(value);
        Some(rule)
    }
}

impl Machine for State {
    const NOTATION: &str = "korea";
    const FORMS: Forms = Forms::Arithmetic;

    fn start(term: Rc<Term>) -> State {
        State {
            rule: "start",
            work: vec![Work::Evaluate(Map(Vec::new()), term)],
            stack: Vec::new(),
        }
    }

    fn step(&self) -> Option<State> {
        let mut next = self.clone();
        next.rule = match next.work.pop()? {
            Work::Evaluate(env, term) => next.evaluate(env, &term)?,
            work => next.combine(work)?,
        };
        Some(next)
    }

    fn is_final(&self) -> bool {
        self.work.is_empty()
    }

    fn text(&self) -> String {
        let work = String::from_iter(self.work.iter().rev().map(|work| format!("({work}) :: ")));
        let stack = String::from_iter(self.stack.iter().rev().map(|value| format!("{value} :: ")));
        format!("⟨{work}□ || {stack}■⟩")
    }

    fn rule(&self) -> Option<&str> {
        Some(self.rule)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Number(n) => write!(out, "{n}"),
            Value::Closure(x, e, env) => write!(out, "⟨λ{x}.{e}, {}⟩", env.between('[', ']')),
        }
    }
}

impl fmt::Display for Work {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Work::Evaluate(env, e) => write!(out, "{} ⊢ {e}", env.between('[', ']')),
            Work::Add => out.write_str("+"),
            Work::Multiply => out.write_str("×"),
            Work::Apply => out.write_str("@"),
        }
    }
}
