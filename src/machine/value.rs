//! What expressions evaluate to, and what bindings and cells hold.

use std::sync::Arc;

use num_bigint::BigInt;

use super::continuation::Saved;
use super::{Cell, Env, Id, Machine, Primitive};
use crate::syntax::{ExprId, Lambda};

/// A value. Its parts live in the [`Heap`](super::Heap), so copying one is cheap.
///
/// Every payload is one whole word, which lets the compiler keep a value in two registers. That
/// is why the booleans are two variants.
#[derive(Clone, Copy, Debug)]
pub enum Value {
    Int(i64),
    /// An integer that does not fit in `Int`.
    Big(Id<Big>),
    True,
    False,
    Unit,
    Nil,
    Pair(Id<Pair>),
    Closure(Id<Closure>),
    Primitive(&'static Builtin),
    /// A reference or a box, which a program reads and writes explicitly.
    Address(Id<Cell>),
    Continuation(Id<Saved>),

    // No expression has one of the values below.
    /// A variable's own cell. Reading the variable reads the cell.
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

#[derive(Clone, Debug)]
pub struct Big {
    pub number: u64,
    pub value: Arc<BigInt>,
}

/// A primitive under the name that ρ0 gives it.
#[derive(Debug)]
pub struct Builtin {
    pub name: &'static str,
    pub op: Primitive,
}

impl Value {
    pub fn is_integer(self) -> bool {
        matches!(self, Value::Int(_) | Value::Big(_))
    }

    pub fn is_function(self) -> bool {
        matches!(self, Value::Closure(_) | Value::Primitive(_) | Value::Continuation(_))
    }
}

impl Machine {
    #[inline]
    pub(super) fn pair(&mut self, head: Value, tail: Value) -> Value {
        let number = self.heap.pairs.made() + 1;
        Value::Pair(self.heap.pairs.add(Pair { number, head, tail }))
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Value {
        if truth { Value::True } else { Value::False }
    }
}
