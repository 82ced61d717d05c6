//! The CEK machine of "Abstracting Abstract Machines", with the usual rules for operators, `if`
//! and `let`.

use std::fmt;
use std::rc::Rc;

use num_bigint::BigUint;

use super::Machine;
use super::term::{Forms, Map, Term};

type Env = Map<Value>;

#[derive(Clone)]
enum Value {
    Number(BigUint),
    Truth(bool),
    /// A lambda, and its environment.
    Closure(Rc<Term>, Env),
}

#[derive(Clone)]
enum Control {
    Term(Rc<Term>),
    /// A number or a truth value that has been computed.
    Basic(Value),
}

enum Kont {
    Mt,
    Ar(Rc<Term>, Env, Rc<Kont>),
    Fn(Value, Rc<Kont>),
    Op1(char, Rc<Term>, Env, Rc<Kont>),
    Op2(char, Value, Rc<Kont>),
    If(Rc<Term>, Rc<Term>, Env, Rc<Kont>),
    Let(char, Rc<Term>, Env, Rc<Kont>),
}

pub struct State(Control, Env, Rc<Kont>);

fn state(term: &Rc<Term>, env: &Env, k: impl Into<Rc<Kont>>) -> Option<State> {
    Some(State(Control::Term(term.clone()), env.clone(), k.into()))
}

impl State {
    /// The value in the control, if it is one.
    fn value(&self) -> Option<Value> {
        match &self.0 {
            Control::Basic(value) => Some(value.clone()),
            Control::Term(term) => match **term {
                Term::Number(n) => Some(Value::Number(n.into())),
                Term::Lambda(..) => Some(Value::Closure(term.clone(), self.1.clone())),
                _ => None,
            },
        }
    }

    fn evaluate(&self, term: &Term) -> Option<State> {
        let (env, k) = (&self.1, self.2.clone());
        match term {
            Term::Variable(x) => match env.get(*x)? {
                Value::Closure(lambda, own) => state(&lambda, &own, k),
                basic => Some(State(Control::Basic(basic), env.clone(), k)),
            },
            Term::Apply(f, a) => state(f, env, Kont::Ar(a.clone(), env.clone(), k)),
            Term::Operate(op, a, b) => state(a, env, Kont::Op1(*op, b.clone(), env.clone(), k)),
            Term::If(test, t, f) => {
                state(test, env, Kont::If(t.clone(), f.clone(), env.clone(), k))
            }
            Term::Let(x, e, body) => state(e, env, Kont::Let(*x, body.clone(), env.clone(), k)),
            Term::Number(_) | Term::Lambda(..) => None,
        }
    }

    fn give(&self, value: Value) -> Option<State> {
        match (&*self.2, value) {
            (Kont::Ar(e, env, k), v) => state(e, env, Kont::Fn(v, k.clone())),
            (Kont::Fn(Value::Closure(lambda, env), k), v) => {
                let Term::Lambda(x, body) = &**lambda else { return None };
                state(body, &env.with(*x, v), k.clone())
            }
            (Kont::Op1(op, e, env, k), v) => state(e, env, Kont::Op2(*op, v, k.clone())),
            (Kont::Op2(op, Value::Number(m), k), Value::Number(n)) => {
                let result = match op {
                    '+' => Value::Number(m + n),
                    '*' => Value::Number(m * n),
                    _ => Value::Truth(*m < n),
                };
                Some(State(Control::Basic(result), self.1.clone(), k.clone()))
            }
            (Kont::If(t, f, env, k), Value::Truth(is_true)) => {
                state(if is_true { t } else { f }, env, k.clone())
            }
            (Kont::Let(x, body, env, k), v) => state(body, &env.with(*x, v), k.clone()),
            _ => None,
        }
    }
}

impl Machine for State {
    const NOTATION: &str = "textbook";
    const FORMS: Forms = Forms::WithIfAndLet;

    fn start(term: Rc<Term>) -> State {
        State(Control::Term(term), Map(Vec::new()), Rc::new(Kont::Mt))
    }

    fn step(&self) -> Option<State> {
        match (self.value(), &self.0) {
            (Some(value), _) => self.give(value),
            (None, Control::Term(term)) => self.evaluate(term),
            (None, Control::Basic(_)) => None,
        }
    }

    fn is_final(&self) -> bool {
        self.value().is_some() && matches!(*self.2, Kont::Mt)
    }

    fn text(&self) -> String {
        let State(control, env, k) = self;
        match control {
            Control::Term(term) => format!("⟨{term}, {env}, {k}⟩"),
            Control::Basic(value) => format!("⟨{value}, {env}, {k}⟩"),
        }
    }
}

impl fmt::Display for Env {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.between('{', '}'))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Number(n) => write!(out, "{n}"),
            Value::Truth(truth) => write!(out, "{truth}"),
            Value::Closure(lambda, env) => write!(out, "({lambda}, {env})"),
        }
    }
}

impl fmt::Display for Kont {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Kont::Mt => write!(out, "mt"),
            Kont::Ar(e, env, k) => write!(out, "ar({e}, {env}, {k})"),
            Kont::Fn(Value::Closure(lambda, env), k) => write!(out, "fn({lambda}, {env}, {k})"),
            // The book has no frame for a number that is about to be called.
            Kont::Fn(basic, k) => write!(out, "frame(({basic} □), {k})"),
            Kont::Op1(op, e, env, k) => write!(out, "op1({op}, {e}, {env}, {k})"),
            Kont::Op2(op, v, k) => write!(out, "op2({op}, {v}, {k})"),
            Kont::If(t, f, env, k) => write!(out, "if({t}, {f}, {env}, {k})"),
            Kont::Let(x, body, env, k) => write!(out, "let({x}, {body}, {env}, {k})"),
        }
    }
}
