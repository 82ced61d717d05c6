//! Structs, hash tables and the like, which are written as their constructors' calls, and terms.

use std::ops::Range;

use super::{Found, Parser, Setting};
use crate::machine::{ExceptionClass, Expr, RecordKind};
use crate::notation::read::written::{Node, Written};
use crate::syntax::Role;

const BUILT_IN_KINDS: [RecordKind; 9] = [
    RecordKind::Posn,
    RecordKind::MutablePair,
    RecordKind::Promise,
    RecordKind::Exception(ExceptionClass::Error),
    RecordKind::Exception(ExceptionClass::Contract),
    RecordKind::Exception(ExceptionClass::DivisionByZero),
    RecordKind::Table { by_identity: false },
    RecordKind::Table { by_identity: true },
    RecordKind::MutableTable,
];

/// How many places are tried for the end of a term.
const MOST_ENDS: usize = 4;

impl Parser<'_> {
    /// `point 1 2`, in the brackets around `inside`.
    pub(super) fn constructed(&mut self, inside: Range<usize>) -> Option<Written> {
        let mut at = self.run_ends(inside.start).max().filter(|&end| end <= inside.end)?;
        let kind = self.kind_named(self.tokens.text(inside.start..at))?;
        let mut fields = Vec::new();
        while at < inside.end {
            let (end, field) = self.longest(Setting::Field, at, inside.end)?;
            fields.push(field);
            at = end;
        }
        Some(Written::Constructed { kind, fields })
    }

    fn kind_named(&self, name: &str) -> Option<RecordKind> {
        let tree = self.code.tree();
        let function = tree.symbol(name).and_then(|name| tree.structs.function_named(name));
        match function.map(|index| tree.structs.function(index)) {
            Some(function) => {
                (function.role == Role::Constructor).then_some(RecordKind::Struct(function.of))
            }
            None => BUILT_IN_KINDS.into_iter().find(|kind| kind.name(tree) == Some(name)),
        }
    }

    /// The terms from `at`, in a run that normalises. Among operands, only a variable has no brackets.
    pub(super) fn terms(&mut self, setting: Setting, at: usize) -> Found {
        let is_in_term = |token: &str| {
            token.starts_with(|first: char| {
                first.is_alphanumeric() || "(\\.'_?+-*/=<>′".contains(first)
            })
        };
        let after_item =
            |&at: &usize| self.tokens.after_item(at).filter(|_| is_in_term(self.tokens.get(at)));
        let is_sign =
            |at: usize| self.tokens.get(at).starts_with(|first| "+-*/=<>".contains(first));
        let mut ends = Vec::from_iter(self.run_ends(at).chain(self.tokens.after_group(at)));
        if setting != Setting::Operand {
            let all = Vec::from_iter(std::iter::successors(Some(at), after_item).skip(1));
            ends.extend(all.iter().take(MOST_ENDS).chain(all.iter().rev().take(MOST_ENDS)));
            ends.extend(all.into_iter().rev().filter(|&end| is_sign(end)).take(MOST_ENDS));
        }
        self.spend(ends.iter().max().map_or(0, |end| end - at), at);
        ends.sort_unstable();
        ends.dedup();
        ends.into_iter().filter_map(|end| Some((end, self.term(at..end)?))).collect()
    }

    fn term(&mut self, tokens: Range<usize>) -> Option<Node> {
        let text = self.text(tokens.clone()).filter(|text| !self.code.is_defined(text))?;
        let expr = self.code.expression(text)?;
        let tree = self.code.tree();
        let is_term = match tree[expr] {
            Expr::Variable(variable) => {
                let name = tree.name(variable.name);
                let is_known =
                    self.code.mentions(name) || self.code.mentions(name.trim_end_matches('\''));
                is_known
                    || (super::conventional_sort(name).is_none()
                        && self.code.program().phrases.is_empty())
            }
            Expr::Lambda(_) | Expr::Call { .. } | Expr::Binary { .. } | Expr::If { .. } => true,
            Expr::Unary { operand, .. } => !matches!(tree[operand], Expr::Constant(_)),
            _ => false,
        };
        is_term.then(|| self.add(Written::Term(expr), tokens))
    }
}
