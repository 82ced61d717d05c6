//! The comparisons.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::operand_types::{Integer, OperandType};
use crate::machine::{Comparable, Computed, Expected, Fault, Id, Machine, Str, Value, Vector};

/// After this many visits a comparison remembers the pairs that it has seen, and skips them when
/// they come again. Otherwise data with shared parts would take exponential time.
const WORTH_REMEMBERING: usize = 64;

impl Machine {
    /// Whether `=` holds.
    #[inline(always)]
    pub fn equal(&mut self, left: Value, right: Value) -> Computed<bool> {
        match self.quick_equal(left, right) {
            Some(is_equal) => Ok(is_equal),
            None if self.conventions.comparable == Comparable::Structures => {
                self.equal_structures(left, right)
            }
            None => Ok(self.order_of_others(left, right)? == Some(Ordering::Equal)),
        }
    }

    /// As `equal`, for two small integers, or to ask whether a list is empty.
    #[inline(always)]
    pub fn quick_equal(&self, left: Value, right: Value) -> Option<bool> {
        match (left, right) {
            (Value::Int(left), Value::Int(right)) => Some(left == right),
            (Value::Pair(_) | Value::Nil, Value::Nil) => {
                let takes_lists = self.conventions.comparable == Comparable::Structures;
                takes_lists.then_some(matches!(left, Value::Nil))
            }
            _ => None,
        }
    }

    /// Whether `holds` accepts the order of `left` and `right`. It is false for NaN.
    #[inline(always)]
    pub fn is_ordered(
        &mut self,
        left: Value,
        right: Value,
        holds: fn(Ordering) -> bool,
    ) -> Computed<bool> {
        match (left, right) {
            (Value::Int(left), Value::Int(right)) => Ok(holds(left.cmp(&right))),
            _ => Ok(self.order_of_others(left, right)?.is_some_and(holds)),
        }
    }

    #[cold]
    fn order_of_others(&mut self, left: Value, right: Value) -> Computed<Option<Ordering>> {
        if self.conventions.comparable != Comparable::Scalars || left.is_integer() {
            let left = self.to_big(Integer::check(left, 0)?);
            return Ok(Some(left.cmp(&self.to_big(Integer::check(right, 1)?))));
        }
        match left {
            Value::True | Value::False => {
                Ok(Some((left == Value::True).cmp(&bool::check(right, 1)?)))
            }
            Value::Float(bits) => Ok(f64::from_bits(bits).partial_cmp(&f64::check(right, 1)?)),
            Value::String(left) => {
                let right = Id::<Str>::check(right, 1)?;
                self.spend(self.heap[left].text().len() / 8)?;
                Ok(Some(self.heap[left].text().cmp(self.heap[right].text())))
            }
            _ => Err(Expected::Scalar.but_found(left, 0)),
        }
    }

    /// Equality by structure, head first, stopping at the first difference.
    #[inline(never)]
    fn equal_structures(&self, left: Value, right: Value) -> Computed<bool> {
        let mut seen = FxHashSet::default();
        let mut visits = 0;
        let mut next = Some((left, right));
        let mut tails = Vec::new();
        while let Some(values) = next.take().or_else(|| tails.pop()) {
            match values {
                (Value::Pair(left), Value::Pair(right)) => {
                    visits += 1;
                    if visits <= WORTH_REMEMBERING || seen.insert((left, right)) {
                        let left = &self.heap[left];
                        let right = &self.heap[right];
                        next = Some((left.head, right.head));
                        tails.push((left.tail, right.tail));
                    }
                }
                (left, right) if left.is_function() && right.is_function() => {
                    return Err(Expected::Data.but_found(left, 0));
                }
                (left, right) if !self.identical(left, right) => return Ok(false),
                _ => {}
            }
        }
        Ok(true)
    }

    /// `eqv?`: the same object, or the same number of the same exactness.
    pub fn identical(&self, left: Value, right: Value) -> bool {
        match (left, right) {
            (Value::Big(left), Value::Big(right)) => {
                self.heap[left].value == self.heap[right].value
            }
            (Value::Fraction(left), Value::Fraction(right)) => {
                self.heap[left].terms == self.heap[right].terms
            }
            (Value::Primitive(left), Value::Primitive(right)) => left.op == right.op,
            _ => left == right,
        }
    }

    /// `equal?`: pairs, vectors and strings by what they hold. It ends on cyclic data too.
    pub fn same_contents(&mut self, left: Value, right: Value) -> Computed<bool> {
        let mut seen = FxHashSet::default();
        let mut visits = 0;
        let mut next = Some((left, right));
        let mut pending = Vec::new();
        let mut is_same = true;
        while is_same && let Some(values) = next.take().or_else(|| pending.pop()) {
            visits += 1;
            let mut is_new = || visits <= WORTH_REMEMBERING || seen.insert(values);
            match values {
                (left, right) if self.identical(left, right) => {}
                (Value::Pair(left), Value::Pair(right)) if is_new() => {
                    let [left, right] = [left, right].map(|pair| self.heap.head_and_tail(pair));
                    next = Some((left[0], right[0]));
                    pending.push((left[1], right[1]));
                }
                (Value::Vector(left), Value::Vector(right)) if is_new() => {
                    let contents = |vector: Id<Vector>| {
                        self.heap[vector].cells().map(|cell| self.heap[cell].content)
                    };
                    is_same = self.heap[left].length == self.heap[right].length;
                    pending.extend(contents(left).zip(contents(right)));
                }
                (Value::Pair(_), Value::Pair(_)) | (Value::Vector(_), Value::Vector(_)) => {}
                (Value::String(left), Value::String(right)) => {
                    visits += self.heap[left].text().len() / 8;
                    is_same = self.heap[left].text() == self.heap[right].text();
                }
                _ => is_same = false,
            }
            // Data that shares its parts can have more pairs of parts than memory holds.
            if visits.is_multiple_of(1 << 16)
                && seen.len() * 40 + pending.len() * 32 > self.limits.bytes
            {
                Err(Fault::OutOfMemory)?;
            }
        }
        self.spend(8 * visits + pending.len())?;
        Ok(is_same)
    }
}
