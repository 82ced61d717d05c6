//! Writes a term by building its core tree, for the language's own printer.

use std::sync::Arc;

use super::form::{Construct, Spelling};
use super::term::{Name, Term};
use crate::languages::{Language, Program};
use crate::machine::{Expr, Tree};
use crate::notation::{Printer, WHOLE};
use crate::syntax::{self, Binders, Constant, ExprId, Field, Lambda, Span};

/// The fields of every record.
pub const FIELDS: [Name; 2] = ["a", "b"];

/// The text of each phrase, or `None` if some form of `term` has the wrong parts.
pub fn phrases(term: &Term, language: &'static Language) -> Option<Vec<String>> {
    let mut builder = TreeBuilder { tree: Tree::new() };
    let mut phrases = Vec::new();
    let mut rest = term;
    while rest.construct().is_phrase() {
        phrases.push(builder.phrase(rest)?);
        rest = rest.parts.last()?;
    }
    phrases.push(builder.expr(rest)?);
    let program = Program { tree: Arc::new(builder.tree), ..Program::empty(language, "") };
    let mut printer = Printer::new(&program, WHOLE);
    Some(phrases.into_iter().map(|phrase| printer.expr(phrase).to_string()).collect())
}

struct TreeBuilder {
    tree: Tree,
}

impl TreeBuilder {
    /// The first phrase of `term`, without the rest of the program.
    fn phrase(&mut self, term: &Term) -> Option<ExprId> {
        let value = self.expr(term.parts.first()?)?;
        let name = self.binders(&term.names).get(0);
        let phrase = match term.construct() {
            Construct::Define => Expr::Define { name: name?, value },
            Construct::DefineFunction(_) => {
                Expr::Define { name: name?, value: self.function(term, value)? }
            }
            Construct::DefineRec(_) => {
                Expr::DefineRec { name: name?, function: self.function(term, value)? }
            }
            _ => return Some(value),
        };
        Some(self.add(phrase, &term.form.spelling))
    }

    fn expr(&mut self, term: &Term) -> Option<ExprId> {
        let parts: Vec<ExprId> =
            term.parts.iter().map(|it| self.expr(it)).collect::<Option<_>>()?;
        let part = |index: usize| parts.get(index).copied();
        let names = self.binders(&term.names);
        let name = names.get(0);
        let place = Span::default();
        let expr = match *term.construct() {
            Construct::Integer => Expr::Constant(Constant::Int(term.number.try_into().ok()?)),
            Construct::Float => Expr::Constant(Constant::Float((term.number as f64).to_bits())),
            Construct::Text => {
                Expr::Constant(Constant::String(self.tree.intern(&"a".repeat(term.number))))
            }
            Construct::Boolean(truth) => Expr::Constant(Constant::Bool(truth)),
            Construct::Unit => Expr::Constant(Constant::Unit),
            Construct::Nil => Expr::Constant(Constant::Nil),
            Construct::QuotedNil => Expr::Quote {
                datum: self.tree.add(Expr::Constant(Constant::Nil), place),
                holes: self.tree.add_list(&[]),
            },
            Construct::Named(ref name, _) => return Some(self.tree.add_variable(name, place)),
            Construct::Variable => return Some(self.tree.add_variable(term.names.first()?, place)),
            Construct::Lambda(_) => lambda(names, part(0)?),
            Construct::Call(_) => {
                Expr::Call { function: part(0)?, arguments: self.tree.add_list(&parts[1..]) }
            }
            Construct::Builtin(name, ..) => Expr::Call {
                function: self.tree.add_variable(name, place),
                arguments: self.tree.add_list(&parts),
            },
            Construct::Operator(op, 1) => Expr::Unary { op, operand: part(0)?, call: None },
            Construct::Operator(op, _) => {
                Expr::Binary { op, left: part(0)?, right: part(1)?, call: None }
            }
            Construct::Logic(op) => Expr::Logic { op, left: part(0)?, right: part(1)? },
            Construct::If(test) => {
                Expr::If { test, condition: part(0)?, then: part(1)?, otherwise: part(2)? }
            }
            Construct::Let => Expr::Let { name: name?, value: part(0)?, body: part(1)? },
            Construct::LetFunction(_) => {
                Expr::Let { name: name?, value: self.function(term, part(0)?)?, body: part(1)? }
            }
            Construct::LetRec(_) => {
                let function = self.function(term, part(0)?)?;
                let functions = self.tree.add_list(&[function]);
                Expr::Rec { names: name?.into(), functions, body: part(1)? }
            }
            Construct::LetParallel(_) => {
                let (&body, values) = parts.split_last()?;
                Expr::Bind { names, values: self.tree.add_list(values), body }
            }
            Construct::NamedLet(_) => {
                let (&body, values) = parts.split_last()?;
                let function = self.function(term, body)?;
                Expr::Loop { name: name?, function, values: self.tree.add_list(values) }
            }
            Construct::Unpair => Expr::Unpair { names, value: part(0)?, body: part(1)? },
            Construct::Sequence => Expr::Sequence { first: part(0)?, second: part(1)? },
            Construct::While => Expr::While { condition: part(0)?, body: part(1)? },
            Construct::Set => Expr::Set { target: part(0)?, value: part(1)? },
            Construct::Compound(op) => Expr::Compound { op, target: part(0)?, value: part(1)? },
            Construct::Location => Expr::Location { variable: part(0)? },
            Construct::Pair => Expr::Pair { head: part(0)?, tail: part(1)? },
            Construct::Record { has_cells } => {
                let fields =
                    FIELDS.map(|name| Field { name: self.tree.intern(name), has_cell: has_cells });
                return Some(self.tree.add_record(&fields, &[part(0)?, part(1)?], place));
            }
            Construct::Field => Expr::Field {
                name: self.tree.intern(FIELDS.get(term.number)?),
                operands: self.tree.add_list(&[part(0)?]),
            },
            Construct::SetField => Expr::SetField {
                name: self.tree.intern(FIELDS.get(term.number)?),
                operands: self.tree.add_list(&[part(0)?, part(1)?]),
            },
            Construct::Capture => Expr::Capture { name: name?, body: part(0)? },
            Construct::Orelse => Expr::Orelse { first: part(0)?, second: part(1)? },
            Construct::Try => {
                Expr::Try { name: name?, body: part(0)?, handler: part(1)?, must_raise: false }
            }
            Construct::Debug => Expr::Debug { body: part(0)? },
            Construct::Promise => Expr::Promise { body: part(0)? },
            Construct::Define
            | Construct::DefineFunction(_)
            | Construct::DefineRec(_)
            | Construct::Phrase => return None,
        };
        Some(self.add(expr, &term.form.spelling))
    }

    /// The lambda with this `body` that `definition` defines.
    fn function(&mut self, definition: &Term, body: ExprId) -> Option<ExprId> {
        let parameters = self.binders(definition.names.get(1..)?);
        Some(self.add(lambda(parameters, body), &definition.form.function_spelling))
    }

    fn binders(&mut self, names: &[Name]) -> Binders {
        self.tree.add_binders(&Vec::from_iter(names.iter().map(|name| (name, Span::default()))))
    }

    fn add(&mut self, expr: Expr, spelling: &Spelling) -> ExprId {
        let &Spelling { alternate, merged, ref word } = spelling;
        let word = word.as_ref().map(|word| self.tree.intern(word));
        let added = self.tree.add(expr, Span::default());
        *self.tree.spelling_mut(added) = syntax::Spelling { alternate, merged, word };
        added
    }
}

fn lambda(parameters: Binders, body: ExprId) -> Expr {
    Expr::Lambda(Lambda { parameters, body, has_rest: false })
}
