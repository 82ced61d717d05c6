//! Recursion and loops. Each counts, so that it is likely to stop.

use super::Generator;
use super::bindings::typed;
use crate::generate::form::{Construct, Form};
use crate::generate::term::{Name, Term};
use crate::generate::types::Type;
use crate::machine::Primitive::{self, *};
use crate::syntax::Test;

/// Some primitives, and the literal that is their second operand, if they have one.
type Operation = (&'static [Primitive], Option<usize>);

const IS_DONE: &[Operation] = &[
    (&[Less, Ascending], Some(1)),
    (&[AtMost, NotDescending, Equal, NumbersEqual], Some(0)),
    (&[IsZero, NumberIsZero], None),
];
const IS_NOT_DONE: &[Operation] = &[(&[Greater, Descending, Unequal], Some(0))];
const COUNT_DOWN: &[Operation] = &[(&[Subtract, Difference], Some(1)), (&[Predecessor], None)];
const IS_LOW: &[Operation] = &[(&[Less, AtMost], Some(7))];
const COUNT_UP: &[Operation] = &[(&[Add], Some(2))];

impl<'v> Generator<'v> {
    /// The body of a `function` on integers that counts its first parameter down to 0.
    pub(super) fn recursion(
        &mut self,
        function: Name,
        parameters: &[Name],
        size: usize,
    ) -> Option<Term<'v>> {
        let counter = self.use_of(parameters.first()?)?;
        let mut parts = vec![self.use_of(function)?, self.applied(COUNT_DOWN, &counter)?];
        parts.extend(self.terms(&vec![Type::Integer; parameters.len() - 1], size / 2)?);
        let mut step = Term::new(self.form(&Construct::Call(parameters.len()))?, parts);
        if let Some(form) = self.operator(&[Add, Sum, Subtract, Difference, Multiply, Product], 2) {
            let mut operands = vec![step, self.term(&Type::Integer, size / 2)?];
            operands.rotate_left(self.below(2));
            step = Term::new(form, operands);
        }
        let base = self.term(&Type::Integer, size / 2)?;
        if let Some(form) = self.form(&Construct::If(Test::Zero)) {
            return Some(Term::new(form, vec![counter, base, step]));
        }
        let parts = match self.applied(IS_DONE, &counter) {
            Some(test) => vec![test, base, step],
            None => vec![self.applied(IS_NOT_DONE, &counter)?, step, base],
        };
        Some(Term::new(self.form(&Construct::If(Test::True))?, parts))
    }

    pub(super) fn named_let(
        &mut self,
        form: &'v Form,
        arity: usize,
        wanted: &Type,
        size: usize,
    ) -> Option<Term<'v>> {
        const NAME: Name = "loop";
        Type::Integer.fits(wanted).then_some(())?;
        let types = vec![Type::Integer; arity];
        let names = self.distinct_names(&types);
        let mut parts = self.terms(&types, size / 3)?;
        let body = |this: &mut Self| this.recursion(NAME, &names, size / 2);
        parts.push(self.within(&typed(&names, &types), body)?);
        Some(Term::new(form, parts).named([vec![NAME], names].concat()))
    }

    /// The test and the body of a `while` that counts in a cell.
    pub(super) fn counted_loop(&mut self, size: usize) -> Option<Vec<Term<'v>>> {
        let cell = self.variable(&Type::Cell)?;
        let count = Term::new(self.operator(&[Read], 1)?, vec![cell.clone()]);
        let (test, next) = [(IS_NOT_DONE, COUNT_DOWN), (IS_LOW, COUNT_UP)]
            .into_iter()
            .find_map(|(test, next)| self.applied(test, &count).zip(self.applied(next, &count)))?;
        let mut body = Term::new(self.operator(&[Write], 2)?, vec![cell, next]);
        if let Some(form) = self.form(&Construct::Sequence).filter(|_| size > 3) {
            body = Term::new(form, vec![self.statement(size / 2)?, body]);
        }
        Some(vec![test, body])
    }

    /// The first of some `operations` that the programs have, on `operand`.
    fn applied(&mut self, operations: &[Operation], operand: &Term<'v>) -> Option<Term<'v>> {
        operations.iter().find_map(|&(ops, second)| {
            let mut parts = vec![operand.clone()];
            if let Some(number) = second {
                parts.push(self.literal(number)?);
            }
            Some(Term::new(self.operator(ops, parts.len())?, parts))
        })
    }
}
