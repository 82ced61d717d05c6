//! The ways in which a configuration can be stuck.

use super::{CellName, Env, Value};
use crate::syntax::ExprId;

/// Why no rule applies. The words for it are chosen elsewhere, in the program's language.
#[derive(Clone, Copy, Debug)]
pub enum Fault {
    /// The configuration is [Show, v]. Nothing is wrong: the phrase has its answer.
    Answered,
    /// The variable at `site` has no binding in `env`.
    Unbound {
        site: ExprId,
        env: Env,
    },
    NotAFunction(Value),
    /// `operand` counts the operands or arguments, from 0.
    WrongType {
        expected: Expected,
        found: Value,
        operand: usize,
    },
    WrongArity {
        function: Value,
        expected: usize,
        given: usize,
    },
    DivisionByZero,
    /// A cell was read before its first write.
    EmptyCell(CellName),
    /// A `let rec` name was read before it had a value.
    Unassigned,
    Raised,
    IntegerTooLarge,
}

/// The kind of value that an operation needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Integer,
    Boolean,
    IntegerOrBoolean,
    Pair,
    Address,
    /// Something other than a function, to compare with one.
    Data,
}

impl Expected {
    #[cold]
    pub(super) fn but_found(self, found: Value, operand: usize) -> Box<Fault> {
        Box::new(Fault::WrongType { expected: self, found, operand })
    }
}
