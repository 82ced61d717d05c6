//! The ways in which a configuration can be stuck.

use super::{CellName, Closure, Env, Id, Value};
use crate::error::ErrorKind;
use crate::syntax::{ExprId, Lambda, StructId, Symbol};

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
        /// The function, unless it is built in.
        closure: Option<Id<Closure>>,
        expected: Arity,
        given: usize,
    },
    DivisionByZero,
    /// A cell was read before its first write.
    EmptyCell(CellName),
    /// A `let rec` name was read before it had a value.
    Unassigned,
    Raised,
    /// `(error message …)`, with its arguments as a list.
    Signalled(Value),
    /// This value was raised, and no handler is waiting.
    Uncaught(Value),
    /// No clause of a `match` fits this value.
    NoMatch(Value),
    /// A hash table lacks this key.
    NoKey(Value),
    /// A format string does not suit its arguments. A message puts these words after the expression.
    BadFormat(&'static str),
    OutOfRange {
        index: Value,
        length: usize,
    },
    BadRadix,
    /// The record that was made at this expression has no such field.
    NoField {
        record: ExprId,
        name: Symbol,
    },
    /// A field that has no cell was assigned.
    FixedField(Symbol),
    /// What cannot be done. A message puts these words after the expression.
    Unsupported(&'static str),
    IntegerTooLarge,
    /// The step needs more memory. It can be tried again after a collection.
    OutOfMemory,
    TooMuchWork {
        limit: u64,
    },
}

/// The result of an operation, or why it is stuck.
pub(super) type Computed<T = Value> = Result<T, Box<Fault>>;

/// How many arguments a function takes.
#[derive(Clone, Copy, Debug)]
pub enum Arity {
    Exactly(usize),
    AtLeast(usize),
    Between(usize, usize),
}

/// The kind of value that an operation needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Any,
    Integer,
    Boolean,
    /// A value that can be ordered.
    Scalar,
    Number,
    Float,
    Pair,
    Record,
    /// Any list, in a language where a list is not a pair.
    AnyList,
    ListWithItems,
    /// Pairs that end in the empty list.
    List,
    /// Lists of one length.
    Lists,
    /// A whole number that is not negative.
    Size,
    Vector,
    String,
    Symbol,
    Char,
    /// The code of a character.
    CodePoint,
    /// A number that is neither infinite nor NaN.
    Finite,
    Positive,
    Struct(StructId),
    Posn,
    MutablePair,
    Stream,
    Exception,
    Table,
    MutableTable,
    ImmutableTable,
    Function,
    Address,
    /// Something other than a function, to compare with one.
    Data,
}

impl Fault {
    /// The kind of error that it is, if any.
    pub fn kind(self) -> Option<ErrorKind> {
        Some(match self {
            Fault::Answered => return None,
            Fault::Unbound { .. } => ErrorKind::UnboundVariable,
            Fault::NotAFunction(_) => ErrorKind::NotAFunction,
            Fault::WrongType { .. }
            | Fault::BadFormat(_)
            | Fault::NoField { .. }
            | Fault::FixedField(_) => ErrorKind::WrongType,
            Fault::WrongArity { .. } => ErrorKind::WrongArity,
            Fault::DivisionByZero => ErrorKind::DivisionByZero,
            Fault::EmptyCell(_) | Fault::Unassigned => ErrorKind::Uninitialized,
            Fault::Raised | Fault::Signalled(_) | Fault::Uncaught(_) | Fault::NoMatch(_) => {
                ErrorKind::Uncaught
            }
            Fault::OutOfRange { .. } | Fault::NoKey(_) | Fault::BadRadix => ErrorKind::OutOfRange,
            Fault::Unsupported(_) => ErrorKind::Unsupported,
            Fault::IntegerTooLarge | Fault::OutOfMemory | Fault::TooMuchWork { .. } => {
                ErrorKind::Limit
            }
        })
    }

    /// Whether it is an exception, in a language where faults are. An unbound name is not, since a
    /// compiler would refuse the program. Nor is a limit, or what we do not support.
    pub fn can_be_caught(self) -> bool {
        use ErrorKind::{Limit, UnboundVariable, Unsupported};
        !matches!(self.kind(), None | Some(UnboundVariable | Unsupported | Limit))
    }
}

impl Arity {
    pub(super) fn of(code: Lambda) -> Arity {
        match code.parameters.len() {
            count if code.has_rest => Arity::AtLeast(count - 1),
            count => Arity::Exactly(count),
        }
    }

    /// The fault of a built-in that was given the wrong number of arguments.
    pub(super) fn but_given(self, given: usize) -> Box<Fault> {
        Box::new(Fault::WrongArity { closure: None, expected: self, given })
    }
}

impl Expected {
    #[cold]
    pub(super) fn but_found(self, found: Value, operand: usize) -> Box<Fault> {
        Box::new(Fault::WrongType { expected: self, found, operand })
    }
}
