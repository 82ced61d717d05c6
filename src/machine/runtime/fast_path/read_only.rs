//! A machine that cannot change, for the `simple` rows of the table of primitives.
//!
//! A row's meaning may call any method that takes `&self`. For each one that could allocate, this has
//! a method of the same name that takes only the commonest operands, and declines the rest.

use std::cmp::Ordering;
use std::ops::Deref;

use crate::machine::primitives::integers::{OnBig, OnSmall};
use crate::machine::primitives::numbers::Operation;
use crate::machine::primitives::operand_types::{Integer, Number};
use crate::machine::{Fault, Machine, Value};

#[derive(Clone, Copy)]
pub struct ReadOnly<'m>(pub &'m Machine);

/// The ordinary rules must take these steps.
pub struct Declined;

pub type Quick<T = Value> = Result<T, Declined>;

impl ReadOnly<'_> {
    #[inline(always)]
    pub fn arithmetic(
        &self,
        a: Integer,
        b: Integer,
        small: OnSmall<Option<i64>>,
        _: OnBig,
    ) -> Quick {
        let (a, b) = small_integers(a.into(), b.into())?;
        small(a, b).map(Value::Int).ok_or(Declined)
    }

    #[inline(always)]
    pub fn divide(&self, a: Integer, b: Integer, small: OnSmall, big: OnBig) -> Quick {
        self.divide_wholes(Number(a.into()), Number(b.into()), small, big)
    }

    #[inline(always)]
    pub fn divide_wholes(&self, a: Number, b: Number, small: OnSmall, _: OnBig) -> Quick {
        let (a, b) = small_integers(a.0, b.0)?;
        (b > 0).then(|| Value::Int(small(a, b))).ok_or(Declined)
    }

    #[inline(always)]
    pub fn fold(&self, operation: &Operation, operands: &[Value]) -> Quick {
        operation.on_two_small(operands).ok_or(Declined)
    }

    #[inline(always)]
    pub fn is_ordered(&self, a: Value, b: Value, holds: fn(Ordering) -> bool) -> Quick<bool> {
        small_integers(a, b).map(|(a, b)| holds(a.cmp(&b)))
    }

    #[inline(always)]
    pub fn in_order(&self, operands: &[Value], holds: fn(Ordering) -> bool) -> Quick<bool> {
        let &[a, b] = operands else { return Err(Declined) };
        self.is_ordered(a, b, holds)
    }

    #[inline(always)]
    pub fn equal(&self, a: Value, b: Value) -> Quick<bool> {
        self.quick_equal(a, b).ok_or(Declined)
    }
}

fn small_integers(a: Value, b: Value) -> Quick<(i64, i64)> {
    if let (Value::Int(a), Value::Int(b)) = (a, b) { Ok((a, b)) } else { Err(Declined) }
}

impl Deref for ReadOnly<'_> {
    type Target = Machine;

    fn deref(&self) -> &Machine {
        self.0
    }
}

impl From<Box<Fault>> for Declined {
    fn from(_: Box<Fault>) -> Declined {
        Declined
    }
}
