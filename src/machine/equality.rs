//! The comparisons.

use std::cmp::Ordering;
use std::collections::HashSet;

use super::{Comparable, Expected, Fault, Machine, Value};
use crate::syntax::Primitive;

impl Machine {
    /// One of `=`, `<>`, `<`, `<=`, `>` and `>=`.
    pub(super) fn compare(
        &self,
        op: Primitive,
        left: Value,
        right: Value,
    ) -> Result<bool, Box<Fault>> {
        if self.conventions.comparable == Comparable::Structures
            && matches!(op, Primitive::Equal | Primitive::Unequal)
        {
            return Ok(self.equal(left, right)? == (op == Primitive::Equal));
        }
        let order = self.order(left, right)?;
        Ok(match op {
            Primitive::Less => order.is_lt(),
            Primitive::AtMost => order.is_le(),
            Primitive::Greater => order.is_gt(),
            Primitive::AtLeast => order.is_ge(),
            Primitive::Equal => order.is_eq(),
            _ => order.is_ne(),
        })
    }

    fn order(&self, left: Value, right: Value) -> Result<Ordering, Box<Fault>> {
        if self.conventions.comparable == Comparable::Scalars && !left.is_integer() {
            let left =
                left.as_bool().ok_or_else(|| Expected::IntegerOrBoolean.but_found(left, 0))?;
            let right = right.as_bool().ok_or_else(|| Expected::Boolean.but_found(right, 1))?;
            return Ok(left.cmp(&right));
        }
        Ok(self.integer(left, 0)?.cmp(&self.integer(right, 1)?))
    }

    /// Equality by structure, head first, stopping at the first difference.
    fn equal(&self, left: Value, right: Value) -> Result<bool, Box<Fault>> {
        // Two pairs that meet again were equal the first time. Skipping them keeps a value that
        // shares its halves from taking exponential time. Small values are not worth the table.
        const WORTH_REMEMBERING: usize = 64;
        let (mut met, mut visits) = (HashSet::new(), 0);
        let (mut next, mut tails) = (Some((left, right)), Vec::new());
        while let Some(values) = next.take().or_else(|| tails.pop()) {
            match values {
                (Value::Pair(left), Value::Pair(right)) => {
                    visits += 1;
                    if visits <= WORTH_REMEMBERING || met.insert((left, right)) {
                        let (left, right) = (&self.heap[left], &self.heap[right]);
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
