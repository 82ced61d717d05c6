//! Unbounded integers: one word while they fit, and in the heap when they do not.

use std::borrow::Cow;
use std::sync::Arc;

use num_bigint::BigInt;

use super::operand_types::Integer;
use crate::machine::runtime::out_of_line;
use crate::machine::{Big, Computed, Fault, Machine, Value};

/// The size of the largest integer, which keeps any one step short.
pub const MAX_INTEGER_BITS: u64 = 1 << 22;

pub type OnSmall<T = i64> = fn(i64, i64) -> T;
pub type OnBig = fn(&BigInt, &BigInt) -> BigInt;

impl Machine {
    /// The result of `small` where all three integers fit in a word, and of `big` where not.
    #[inline(always)]
    pub fn arithmetic(
        &mut self,
        a: Integer,
        b: Integer,
        small: impl FnOnce(i64, i64) -> Option<i64>,
        big: OnBig,
    ) -> Computed {
        if let (Integer::Small(a), Integer::Small(b)) = (a, b)
            && let Some(result) = small(a, b)
        {
            return Ok(Value::Int(result));
        }
        out_of_line(self.big_arithmetic(a, b, big))
    }

    /// As [`arithmetic`](Self::arithmetic), where `small` is only given a positive divisor.
    #[inline(always)]
    pub fn divide(&mut self, a: Integer, b: Integer, small: OnSmall, big: OnBig) -> Computed {
        if let Integer::Small(0) = b {
            Err(Fault::DivisionByZero)?;
        }
        self.arithmetic(a, b, |a, b| (b > 0).then(|| small(a, b)), big)
    }

    #[cold]
    fn big_arithmetic(&mut self, a: Integer, b: Integer, big: OnBig) -> Computed {
        let result = big(&self.to_big(a), &self.to_big(b));
        if result.bits() > MAX_INTEGER_BITS {
            Err(Fault::IntegerTooLarge)?;
        }
        Ok(i64::try_from(&result).map_or_else(|_| self.big_integer(Arc::new(result)), Value::Int))
    }

    pub fn to_big(&self, integer: Integer) -> Cow<'_, BigInt> {
        match integer {
            Integer::Small(small) => Cow::Owned(small.into()),
            Integer::Big(big) => Cow::Borrowed(&self.heap[big].value),
        }
    }

    pub fn big_integer(&mut self, value: Arc<BigInt>) -> Value {
        let big = Big { number: self.heap.bigs.made() + 1, value };
        self.count_outside_bytes(big.digit_bytes());
        Value::Big(self.heap.bigs.add(big))
    }
}

impl Big {
    /// The memory that it holds outside its arena, with the allocator's overhead.
    pub fn digit_bytes(&self) -> usize {
        self.value.bits() as usize / 8 + 96
    }
}
