//! Unbounded integers: one word while they fit, and in the heap when they do not.

use std::borrow::Cow;
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;

use super::value::Big;
use super::{Expected, Fault, Machine, Value};
use crate::syntax::Primitive;

/// The size of the largest integer, which keeps any one step short.
pub const MAX_INTEGER_BITS: u64 = 1 << 22;

/// The common case: `op` on two small integers, where the result is small too.
#[inline(always)]
pub(super) fn small(op: Primitive, left: i64, right: i64) -> Option<Value> {
    let divides = right > 0;
    Some(match op {
        Primitive::Add => Value::Int(left.checked_add(right)?),
        Primitive::Subtract => Value::Int(left.checked_sub(right)?),
        Primitive::Multiply => Value::Int(left.checked_mul(right)?),
        Primitive::Divide if divides => Value::Int(left.div_euclid(right)),
        Primitive::Modulo if divides => Value::Int(left.rem_euclid(right)),
        Primitive::Quotient if divides => Value::Int(left / right),
        Primitive::Remainder if divides => Value::Int(left % right),
        Primitive::Less => (left < right).into(),
        Primitive::AtMost => (left <= right).into(),
        Primitive::Greater => (left > right).into(),
        Primitive::AtLeast => (left >= right).into(),
        Primitive::Equal => (left == right).into(),
        Primitive::Unequal => (left != right).into(),
        _ => return None,
    })
}

impl Machine {
    /// An [arithmetic](Primitive::is_arithmetic) operation on integers of any size.
    pub(super) fn arithmetic(
        &mut self,
        op: Primitive,
        left: Value,
        right: Value,
    ) -> Result<Value, Box<Fault>> {
        if let (Value::Int(left), Value::Int(right)) = (left, right)
            && let Some(result) = small(op, left, right)
        {
            return Ok(result);
        }
        let (a, b) = (self.integer(left, 0)?, self.integer(right, 1)?);
        let (a, b) = (a.as_ref(), b.as_ref());
        let result = match op {
            Primitive::Add => a + b,
            Primitive::Subtract => a - b,
            Primitive::Multiply => a * b,
            _ if matches!(right, Value::Int(0)) => Err(Fault::DivisionByZero)?,
            Primitive::Divide => a.div_floor(b),
            Primitive::Modulo => a.mod_floor(b),
            Primitive::Quotient => a / b,
            _ => a % b,
        };
        if result.bits() > MAX_INTEGER_BITS {
            Err(Fault::IntegerTooLarge)?;
        }
        Ok(match i64::try_from(&result) {
            Ok(small) => Value::Int(small),
            Err(_) => self.big_integer(Arc::new(result)),
        })
    }

    /// The integer in `value`, which is the operand with this number.
    pub(super) fn integer(
        &self,
        value: Value,
        operand: usize,
    ) -> Result<Cow<'_, BigInt>, Box<Fault>> {
        match value {
            Value::Int(small) => Ok(Cow::Owned(small.into())),
            Value::Big(big) => Ok(Cow::Borrowed(&self.heap[big].value)),
            _ => Err(Expected::Integer.but_found(value, operand)),
        }
    }

    pub(super) fn big_integer(&mut self, value: Arc<BigInt>) -> Value {
        let big = Big { number: self.heap.bigs.made() + 1, value };
        self.heap.digit_bytes += big.digit_bytes();
        // A few thousand of these steps could pass the memory limit between two checks.
        if big.digit_bytes() > 256 {
            self.clock.pause();
        }
        Value::Big(self.heap.bigs.add(big))
    }
}

impl Big {
    /// The memory that it holds outside its arena, with the allocator's overhead.
    pub(super) fn digit_bytes(&self) -> usize {
        self.value.bits() as usize / 8 + 96
    }
}
