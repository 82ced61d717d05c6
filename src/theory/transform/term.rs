//! A program, in a form that is easy to rewrite: each variable is known by its binding, not its name.

use std::collections::{HashMap, HashSet};
use std::ops::Index;

use crate::machine::Primitive;
use crate::syntax::ExprId;

/// A term, by its index in [`Terms`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Term(usize);

/// A binding.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(usize);

#[derive(Clone)]
pub enum Form {
    /// A number, a constant such as `nil`, or a name that nothing binds.
    Atom(String),
    Var(Var),
    Lambda(Vec<Var>, Term),
    Call(Term, Vec<Term>),
    /// An operator or a built-in function, applied.
    Primitive(Primitive, Vec<Term>),
    Let(Definition, Term),
    If(Term, Term, Term),
    While(Term, Term),
    Sequence(Term, Term),
    Orelse(Term, Term),
}

#[derive(Clone, Copy)]
pub struct Definition {
    pub is_recursive: bool,
    pub name: Var,
    pub value: Term,
}

#[derive(Clone, Copy)]
pub enum Phrase {
    Define(Definition),
    Evaluate(Term),
}

/// What evaluating a term can involve, not counting the bodies of its lambdas.
#[derive(Clone, Copy, Default)]
pub struct Properties {
    /// Whether it needs a continuation: it has a call, a loop, a failure or `callcc`.
    pub is_serious: bool,
    /// Whether it uses the store or prints, so that it must not be reordered.
    pub has_effect: bool,
    pub size: usize,
}

#[derive(Default)]
pub struct Terms {
    forms: Vec<(Form, Properties)>,
    names: Vec<String>,
    /// Every name of the program and of ρ0, which a fresh one must avoid.
    pub taken: HashSet<String>,
    /// The names that mean more than one thing in the program.
    pub ambiguous: HashSet<String>,
    /// For each stem, the last number that was put after it.
    numbered: HashMap<String, usize>,
    /// Whether the program uses `fail` or `orelse`.
    pub can_fail: bool,
    /// Where the program first mentions `callcc`.
    pub first_capture: Option<ExprId>,
}

impl Terms {
    pub fn add(&mut self, form: Form) -> Term {
        let fails = matches!(form, Form::Orelse(..) | Form::Primitive(Primitive::Fail, _));
        let calls = matches!(form, Form::Call(..) | Form::Primitive(Primitive::CallCc, _));
        let is_serious = fails || calls || matches!(form, Form::While(..));
        let has_effect = matches!(form, Form::Primitive(op, _) if op.effect().is_some());
        let mut properties = Properties { is_serious, has_effect, size: 1 };
        if !matches!(form, Form::Lambda(..)) {
            for part in form.parts().into_iter().map(|part| self.properties(part)) {
                properties.is_serious |= part.is_serious;
                properties.has_effect |= part.has_effect;
                properties.size += part.size;
            }
        }
        self.can_fail |= fails;
        self.forms.push((form, properties));
        Term(self.forms.len() - 1)
    }

    pub fn var(&mut self, var: Var) -> Term {
        self.add(Form::Var(var))
    }

    pub fn call(&mut self, function: Var, arguments: Vec<Term>) -> Term {
        let function = self.var(function);
        self.add(Form::Call(function, arguments))
    }

    /// `let val name = value in body`
    pub fn local(&mut self, name: Var, value: Term, body: Term) -> Term {
        self.add(Form::Let(Definition { is_recursive: false, name, value }, body))
    }

    pub fn properties(&self, term: Term) -> Properties {
        self.forms[term.0].1
    }

    pub fn name(&self, var: Var) -> &str {
        &self.names[var.0]
    }

    pub fn named(&mut self, name: &str) -> Var {
        self.names.push(name.to_owned());
        Var(self.names.len() - 1)
    }

    /// Makes a binding with an unused name: `stem`, followed by a number if need be.
    pub fn fresh(&mut self, stem: &str) -> Var {
        let number = self.numbered.entry(stem.to_owned()).or_default();
        let mut name = stem.to_owned();
        while self.taken.contains(&name) {
            *number += 1;
            name = format!("{stem}{number}");
        }
        self.taken.insert(name.clone());
        self.named(&name)
    }

    pub fn rename(&mut self, var: Var) {
        let fresh = self.fresh(&self.names[var.0].clone());
        self.names.swap(var.0, fresh.0);
    }

    /// Lets the names of some fresh bindings be used again, once their scope is closed.
    pub fn release(&mut self, vars: &[Var]) {
        vars.iter().for_each(|var| _ = self.taken.remove(&self.names[var.0]));
        self.numbered.clear();
    }
}

impl Index<Term> for Terms {
    type Output = Form;

    fn index(&self, term: Term) -> &Form {
        &self.forms[term.0].0
    }
}

impl Form {
    pub fn as_var(&self) -> Option<Var> {
        if let Form::Var(var) = *self { Some(var) } else { None }
    }

    /// Its terms, from left to right.
    pub fn parts(&self) -> Vec<Term> {
        let mut parts = Vec::new();
        self.clone().map(|part| {
            parts.push(part);
            part
        });
        parts
    }

    /// The same form around other terms.
    pub fn map(self, mut change: impl FnMut(Term) -> Term) -> Form {
        match self {
            Form::Atom(_) | Form::Var(_) => self,
            Form::Lambda(parameters, body) => Form::Lambda(parameters, change(body)),
            Form::Call(function, arguments) => {
                Form::Call(change(function), arguments.into_iter().map(change).collect())
            }
            Form::Primitive(op, operands) => {
                Form::Primitive(op, operands.into_iter().map(change).collect())
            }
            Form::Let(definition, body) => Form::Let(
                Definition { value: change(definition.value), ..definition },
                change(body),
            ),
            Form::If(condition, then, otherwise) => {
                Form::If(change(condition), change(then), change(otherwise))
            }
            Form::While(condition, body) => Form::While(change(condition), change(body)),
            Form::Sequence(first, second) => Form::Sequence(change(first), change(second)),
            Form::Orelse(first, second) => Form::Orelse(change(first), change(second)),
        }
    }
}

impl Phrase {
    /// `val name = value`
    pub fn define(name: Var, value: Term) -> Phrase {
        Phrase::Define(Definition { is_recursive: false, name, value })
    }

    /// The name that it defines, if it is a definition.
    pub fn name(&self) -> Option<Var> {
        if let Phrase::Define(definition) = self { Some(definition.name) } else { None }
    }

    pub fn term(self) -> Term {
        match self {
            Phrase::Define(Definition { value: term, .. }) | Phrase::Evaluate(term) => term,
        }
    }

    pub fn with(self, value: Term) -> Phrase {
        match self {
            Phrase::Define(definition) => Phrase::Define(Definition { value, ..definition }),
            Phrase::Evaluate(_) => Phrase::Evaluate(value),
        }
    }
}
