//! The comparisons.

use std::cmp::Ordering;
use std::collections::HashSet;

use super::kinds::{Integer, Kind};
use super::{Comparable, Expected, Fault, Machine, Value};

impl Machine {
    /// Whether `=` holds.
    #[inline(always)]
    pub(super) fn equal(&self, left: Value, right: Value) -> Result<bool, Box<Fault>> {
        match (left, right) {
            (Value::Int(left), Value::Int(right)) => Ok(left == right),
            _ if self.conventions.comparable == Comparable::Structures => self.alike(left, right),
            _ => Ok(self.order_of_others(left, right)?.is_eq()),
        }
    }

    #[inline(always)]
    pub(super) fn order(&self, left: Value, right: Value) -> Result<Ordering, Box<Fault>> {
        match (left, right) {
            (Value::Int(left), Value::Int(right)) => Ok(left.cmp(&right)),
            _ => self.order_of_others(left, right),
        }
    }

    #[cold]
    fn order_of_others(&self, left: Value, right: Value) -> Result<Ordering, Box<Fault>> {
        if self.conventions.comparable == Comparable::Scalars && !left.is_integer() {
            let truth =
                bool::check(left, 0).map_err(|_| Expected::IntegerOrBoolean.but_found(left, 0))?;
            return Ok(truth.cmp(&bool::check(right, 1)?));
        }
        Ok(self.widened(Integer::check(left, 0)?).cmp(&self.widened(Integer::check(right, 1)?)))
    }

    /// Equality by structure, head first, stopping at the first difference.
    #[inline(never)]
    fn alike(&self, left: Value, right: Value) -> Result<bool, Box<Fault>> {
        // Two pairs that meet again were equal the first time. Skipping them keeps a value that
        // shares its halves from taking exponential time. Small values are not worth the table.
        const WORTH_REMEMBERING: usize = 64;
        let mut met = HashSet::new();
        let mut visits = 0;
        let mut next = Some((left, right));
        let mut tails = Vec::new();
        while let Some(values) = next.take().or_else(|| tails.pop()) {
            match values {
                (Value::Pair(left), Value::Pair(right)) => {
                    visits += 1;
                    if visits <= WORTH_REMEMBERING || met.insert((left, right)) {
                        let left = &self.heap[left];
                        let right = &self.heap[right];
                        next = Some((left.head, right.head));
                        tails.push((left.tail, right.tail));
                    }
                }
                (left, right) if !self.equal_atoms(left, right)? => return Ok(false),
                _ => {}
            }
        }
        Ok(true)
    }

    fn equal_atoms(&self, left: Value, right: Value) -> Result<bool, Box<Fault>> {
        Ok(match (left, right) {
            (Value::Int(left), Value::Int(right)) => left == right,
            (Value::Big(left), Value::Big(right)) => {
                self.heap[left].value == self.heap[right].value
            }
            (Value::Address(left), Value::Address(right)) => left == right,
            (Value::True, Value::True)
            | (Value::False, Value::False)
            | (Value::Nil, Value::Nil)
            | (Value::Unit, Value::Unit) => true,
            _ if left.is_function() && right.is_function() => {
                return Err(Expected::Data.but_found(left, 0));
            }
            _ => false,
        })
    }
}
