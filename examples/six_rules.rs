//! A whole CEK machine for the λ-calculus. Run it with `cargo run --example six_rules`.
//!
//! # Why a machine?
//!
//! A recursive interpreter hides "what to do next" in the stack of the language it is written in.
//! A CEK machine makes that into data, so a run is a list of states that you can print. A state has
//!
//! - a **C**ontrol: the term being evaluated, or the value that it has come to;
//! - an **E**nvironment, which says what the term's variables mean;
//! - a **K**ontinuation: a stack of frames, which says what to do with the value.
//!
//! Six rules lead from one state to the next. `src/machine/step/core.rs` has the same six.

use std::fmt::{self, Display, Formatter};
use std::rc::Rc;

/// A term. `Rc` lets a closure or a frame share a part of the program without copying it.
#[derive(Clone)]
pub enum Expr {
    /// `1`
    Constant(u32),
    /// `x`
    Variable(char),
    /// `lambda (x) body`
    Lambda(char, Rc<Expr>),
    /// `function(argument)`
    Call(Rc<Expr>, Rc<Expr>),
}

/// What a term evaluates to.
#[derive(Clone)]
enum Value {
    Int(u32),
    /// A lambda, with the environment where it was evaluated. That is what makes scope lexical.
    Closure(char, Rc<Expr>, Env),
}

/// What each variable means. A trace calls the empty environment ρ0, and later ones ρ1, ρ2, …
#[derive(Clone, Default)]
struct Env {
    number: usize,
    /// The innermost binding is last.
    bindings: Vec<(char, Value)>,
}

/// Work that is waiting for a value: a term with a hole, □, where that value will go.
enum Frame {
    /// `(□(argument), env)` waits for the function, and keeps what is needed for the argument.
    Function { argument: Rc<Expr>, env: Env },
    /// `(function(□))` waits for the argument.
    OnlyArgument { function: Value },
}

/// The machine is always in one of two modes.
#[derive(Clone)]
enum Control {
    /// ⟨e, env, k⟩: evaluate e in env, and then do k.
    Eval(Rc<Expr>, Env),
    /// [k, v]: give the value v to k.
    Apply(Value),
}

/// The whole state.
struct Machine {
    control: Control,
    /// The top frame is last. The empty continuation is written `Show`: show the answer.
    k: Vec<Frame>,
    /// How many environments have been made. It serves only to number them.
    environments: usize,
}

impl Machine {
    /// Takes one step, and returns the name of its rule. No rule applies if the machine has its
    /// answer, or if it is stuck on an unbound variable or on a call of a number.
    fn step(&mut self) -> Option<&'static str> {
        let (rule, control) = match self.control.clone() {
            Control::Eval(expr, env) => self.step_eval(&expr, env)?,
            Control::Apply(value) => self.step_apply(value)?,
        };
        self.control = control;
        Some(rule)
    }

    /// In ⟨e, env, k⟩, the term chooses the rule.
    fn step_eval(&mut self, expr: &Expr, env: Env) -> Option<(&'static str, Control)> {
        match expr.clone() {
            // ⟨n, env, k⟩ → [k, n]
            Expr::Constant(number) => Some(("const", Control::Apply(Value::Int(number)))),

            // ⟨x, env, k⟩ → [k, env(x)]
            Expr::Variable(name) => {
                let (_, value) = env.bindings.into_iter().rfind(|(bound, _)| *bound == name)?;
                Some(("var", Control::Apply(value)))
            }

            // ⟨lambda (x) e, env, k⟩ → [k, (lambda (x) e, env)]
            Expr::Lambda(name, body) => {
                Some(("lambda", Control::Apply(Value::Closure(name, body, env))))
            }

            // ⟨e(e′), env, k⟩ → ⟨e, env, (□(e′), env) : k⟩
            Expr::Call(function, argument) => {
                self.k.push(Frame::Function { argument, env: env.clone() });
                Some(("app", Control::Eval(function, env)))
            }
        }
    }

    /// In [k, v], the top frame chooses the rule, and is used up.
    fn step_apply(&mut self, value: Value) -> Option<(&'static str, Control)> {
        match self.k.pop()? {
            // [(□(e), env) : k, f] → ⟨e, env, (f(□)) : k⟩
            Frame::Function { argument, env } => {
                self.k.push(Frame::OnlyArgument { function: value });
                Some(("arg", Control::Eval(argument, env)))
            }

            // [((lambda (x) e, env)(□)) : k, v] → ⟨e, (x, v) : env, k⟩
            // The body runs in the closure's environment, not the caller's, and no frame is pushed.
            Frame::OnlyArgument { function: Value::Closure(name, body, mut env) } => {
                self.environments += 1;
                env.number = self.environments;
                env.bindings.push((name, value));
                Some(("call", Control::Eval(body, env)))
            }
            Frame::OnlyArgument { function: Value::Int(_) } => None,
        }
    }
}

/// The driver: starts in ⟨expr, ρ0, Show⟩, and returns each state with the rule that led to it.
/// Some terms never finish, so it takes at most `max_steps` steps.
pub fn trace(expr: Expr, max_steps: usize) -> Vec<(&'static str, String)> {
    let control = Control::Eval(Rc::new(expr), Env::default());
    let mut machine = Machine { control, k: Vec::new(), environments: 0 };
    let mut states = vec![("start", machine.to_string())];
    while states.len() <= max_steps
        && let Some(rule) = machine.step()
    {
        states.push((rule, machine.to_string()));
    }
    states
}

fn main() {
    // (lambda (x) lambda (y) x)(1)(2)
    let first = Expr::Lambda('x', Expr::Lambda('y', Expr::Variable('x').into()).into());
    let first_of_one = Expr::Call(first.into(), Expr::Constant(1).into());
    let program = Expr::Call(first_of_one.into(), Expr::Constant(2).into());
    for (step, (rule, state)) in trace(program, 100).iter().enumerate() {
        println!("{step:<3} {rule:<7} {state}");
    }
}

// The rest only prints, in the notation of `cek trace`.

impl Display for Expr {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Expr::Constant(number) => write!(out, "{number}"),
            Expr::Variable(name) => write!(out, "{name}"),
            Expr::Lambda(name, body) => write!(out, "lambda ({name}) {body}"),
            Expr::Call(function, argument) => match **function {
                Expr::Lambda(..) => write!(out, "({function})({argument})"),
                _ => write!(out, "{function}({argument})"),
            },
        }
    }
}

impl Display for Value {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Value::Int(number) => write!(out, "{number}"),
            Value::Closure(x, body, env) => write!(out, "(lambda ({x}) {body}, ρ{})", env.number),
        }
    }
}

impl Display for Machine {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let frames = self.k.iter().rev().map(|frame| match frame {
            Frame::Function { argument, env } => format!("(□({argument}), ρ{}) : ", env.number),
            Frame::OnlyArgument { function } => format!("({function}(□)) : "),
        });
        let k = frames.collect::<String>() + "Show";
        match &self.control {
            Control::Eval(expr, env) => write!(out, "⟨{expr}, ρ{}, {k}⟩", env.number),
            Control::Apply(value) => write!(out, "[{k}, {value}]"),
        }
    }
}
