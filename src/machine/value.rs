//! What expressions evaluate to, and what bindings and cells hold.

use std::sync::Arc;

use num_bigint::BigInt;

use super::{Cell, Env, Id, Primitive, Record, SavedContinuation};
use crate::syntax::{ExprId, Lambda};

/// A value. Its parts live in the [`Heap`](super::Heap), so copying one is cheap.
///
/// Every payload is one whole word, which lets the compiler keep a value in two registers. That
/// is why the booleans are two variants.
///
/// Two values are `==` if they are one object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Int(i64),
    /// An integer that does not fit in `Int`.
    Big(Id<Big>),
    /// The bits of an `f64`.
    Float(u64),
    Fraction(Id<Fraction>),
    String(Id<Str>),
    /// A symbol, by its index among the program's names.
    Symbol(usize),
    /// A symbol that the program has made from a string, and does not mention.
    MadeSymbol(Id<Str>),
    /// A character, by its code.
    Char(u64),
    Vector(Id<Vector>),
    True,
    False,
    Unit,
    Nil,
    Pair(Id<Pair>),
    /// A list that is not empty, in a language where that is not a pair.
    List(Id<Pair>),
    Record(Id<Record>),
    /// A term in normal form, such as `x y`. Only a run that normalises has these.
    Term(Id<Record>),
    Closure(Id<Closure>),
    Primitive(&'static Builtin),
    /// A constructor, a predicate or an accessor, by its index among the tree's struct functions.
    StructFunction(usize),
    /// A reference or a box, which a program reads and writes explicitly.
    Address(Id<Cell>),
    Continuation(Id<SavedContinuation>),

    // No expression has one of the values below.
    /// The cell of a variable, of a field or of part of a pair. Reading any of them reads the cell.
    Place(Id<Cell>),
    /// An argument that has not been evaluated, held in a cell.
    Delayed(Id<Thunk>),
    /// The contents of a cell, or of a `let rec` binding, before the first write.
    Unset,
    /// What a phrase ends in when nothing catches its failure.
    Failed,
}

/// A function with the environment where it was made. Under dynamic scope that is always ρ0.
#[derive(Clone, Copy, Debug)]
pub struct Closure {
    pub number: u64,
    pub site: ExprId,
    pub code: Lambda,
    pub env: Env,
}

/// An argument with its caller's environment.
#[derive(Clone, Copy, Debug)]
pub struct Thunk {
    pub expr: ExprId,
    pub env: Env,
}

#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub number: u64,
    pub head: Value,
    pub tail: Value,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Big {
    pub number: u64,
    pub value: Arc<BigInt>,
}

/// In lowest terms, with a denominator over 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Fraction {
    pub number: u64,
    pub terms: Arc<[BigInt; 2]>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Str {
    pub number: u64,
    pub(super) text: Arc<Characters>,
    /// Whether it is `eq?` to every other interned one with its text.
    pub is_interned: bool,
}

/// A string's text. Its `Drop` gives the memory back to the system.
#[derive(Debug, PartialEq)]
pub(super) struct Characters(pub String);

/// A run of cells. They were allocated together and are collected together, so they stay adjacent.
#[derive(Clone, Copy, Debug)]
pub struct Vector {
    pub number: u64,
    pub first: Id<Cell>,
    pub length: usize,
}

/// A primitive under the name that ρ0 gives it.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Builtin {
    pub name: &'static str,
    pub op: Primitive,
}

impl Value {
    pub fn is_integer(self) -> bool {
        matches!(self, Value::Int(_) | Value::Big(_))
    }

    pub fn is_number(self) -> bool {
        self.is_integer() || matches!(self, Value::Float(_) | Value::Fraction(_))
    }

    pub fn is_function(self) -> bool {
        matches!(
            self,
            Value::Closure(_)
                | Value::Primitive(_)
                | Value::StructFunction(_)
                | Value::Continuation(_)
        )
    }

    pub fn is_symbol(self) -> bool {
        matches!(self, Value::Symbol(_) | Value::MadeSymbol(_))
    }
}

impl Vector {
    pub fn cell(self, index: usize) -> Option<Id<Cell>> {
        (index < self.length).then(|| self.first.after(index))
    }

    pub fn cells(self) -> impl DoubleEndedIterator<Item = Id<Cell>> {
        (0..self.length).map(move |index| self.first.after(index))
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Value {
        Value::Float(number.to_bits())
    }
}

impl From<char> for Value {
    fn from(character: char) -> Value {
        Value::Char(character.into())
    }
}

/// The character with the `code` that a [`Value::Char`] holds.
pub fn character(code: u64) -> char {
    char::from_u32(code as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        if truth { Value::True } else { Value::False }
    }
}
