//! Closed terms of the λ-calculus with numbers, and how they are written.

use std::fmt;
use std::rc::Rc;

use fastrand::Rng;

pub enum Term {
    Number(u8),
    Variable(char),
    Lambda(char, Rc<Term>),
    Apply(Rc<Term>, Rc<Term>),
    Operate(char, Rc<Term>, Rc<Term>),
    If(Rc<Term>, Rc<Term>, Rc<Term>),
    Let(char, Rc<Term>, Rc<Term>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Forms {
    Arithmetic,
    WithIfAndLet,
}

/// How tightly a variable or a number binds.
pub const ATOM: u8 = 5;

pub fn level(operator: char) -> u8 {
    match operator {
        '<' => 1,
        '+' => 2,
        _ => 3,
    }
}

impl Term {
    pub fn random(random: &mut Rng, forms: Forms) -> Rc<Term> {
        let depth = random.u32(1..=5);
        Generator { random, forms, scope: Vec::new() }.term(depth, 0)
    }

    /// The term, in brackets unless it binds at least as tightly as `least`.
    pub fn within(&self, least: u8) -> String {
        let own = match self {
            Term::Lambda(..) | Term::If(..) | Term::Let(..) => 0,
            Term::Operate(operator, ..) => level(*operator),
            Term::Apply(..) => ATOM - 1,
            Term::Number(_) | Term::Variable(_) => ATOM,
        };
        if own < least { format!("({self})") } else { self.to_string() }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Term::Number(n) => write!(out, "{n}"),
            Term::Variable(x) => write!(out, "{x}"),
            Term::Lambda(x, body) => write!(out, "λ{x}. {body}"),
            Term::Apply(f, a) => write!(out, "{} {}", f.within(ATOM - 1), a.within(ATOM)),
            Term::Operate(op, a, b) => {
                write!(out, "{} {op} {}", a.within(level(*op)), b.within(level(*op) + 1))
            }
            Term::If(test, then, otherwise) => {
                write!(out, "if {test} then {then} else {otherwise}")
            }
            Term::Let(x, value, body) => write!(out, "let {x} = {value} in {body}"),
        }
    }
}

/// Makes terms that mostly have a type, so that most runs go on for a while. A type is how many
/// numbers a term takes before it gives one.
struct Generator<'r> {
    random: &'r mut Rng,
    forms: Forms,
    /// Each name with its type, the innermost last. There are few names, so they often shadow.
    scope: Vec<(char, u32)>,
}

impl Generator<'_> {
    fn term(&mut self, depth: u32, wanted: u32) -> Rc<Term> {
        let wanted = if self.random.u8(..20) == 0 { self.random.u32(..2) } else { wanted };
        let inner = depth.saturating_sub(1);
        let choices = if self.forms == Forms::WithIfAndLet { 9 } else { 7 };
        Rc::new(match if depth == 0 { 0 } else { self.random.u8(..choices) } {
            0 => match self.variable(wanted) {
                Some(name) => Term::Variable(name),
                None if wanted == 0 => Term::Number(self.random.u8(..10)),
                None => self.lambda(inner, 0, wanted - 1),
            },
            1 | 2 if wanted == 0 => {
                let operator = if self.random.bool() { '+' } else { '*' };
                Term::Operate(operator, self.term(inner, 0), self.term(inner, 0))
            }
            1 | 2 => self.lambda(inner, 0, wanted - 1),
            3 | 4 => Term::Apply(self.term(inner, wanted + 1), self.term(inner, 0)),
            5 | 6 => {
                let passed = self.random.u32(..3);
                Term::Apply(Rc::new(self.lambda(inner, passed, wanted)), self.term(inner, passed))
            }
            7 => {
                let test = Term::Operate('<', self.term(inner / 2, 0), self.term(inner / 2, 0));
                Term::If(Rc::new(test), self.term(inner, wanted), self.term(inner, wanted))
            }
            _ => {
                let bound = self.random.u32(..2);
                let (name, body) = self.binding(inner, bound, wanted);
                Term::Let(name, self.term(inner, bound), body)
            }
        })
    }

    fn lambda(&mut self, depth: u32, parameter: u32, result: u32) -> Term {
        let (name, body) = self.binding(depth, parameter, result);
        Term::Lambda(name, body)
    }

    fn binding(&mut self, depth: u32, bound: u32, result: u32) -> (char, Rc<Term>) {
        let name = self.random.char('x'..='z');
        self.scope.push((name, bound));
        let body = self.term(depth, result);
        self.scope.pop();
        (name, body)
    }

    fn variable(&mut self, wanted: u32) -> Option<char> {
        let has_type = |name: &char| {
            self.scope.iter().rfind(|(own, _)| own == name).is_some_and(|&(_, own)| own == wanted)
        };
        self.random.choice(Vec::from_iter(('x'..='z').filter(has_type)))
    }
}

/// A finite map, in the order in which its names were first bound.
#[derive(Clone)]
pub struct Map<V>(pub Vec<(char, V)>);

impl<V: Clone + fmt::Display> Map<V> {
    pub fn get(&self, name: char) -> Option<V> {
        self.0.iter().find(|(own, _)| *own == name).map(|(_, value)| value.clone())
    }

    pub fn with(&self, name: char, value: V) -> Map<V> {
        let mut bindings = self.0.clone();
        match bindings.iter_mut().find(|(own, _)| *own == name) {
            Some(binding) => binding.1 = value,
            None => bindings.push((name, value)),
        }
        Map(bindings)
    }

    pub fn between(&self, open: char, close: char) -> String {
        let bindings = Vec::from_iter(self.0.iter().map(|(x, value)| format!("{x} ↦ {value}")));
        if bindings.is_empty() {
            "∅".to_owned()
        } else {
            format!("{open}{}{close}", bindings.join(", "))
        }
    }
}
