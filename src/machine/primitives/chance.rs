//! Random numbers and the time. Both are the same on every machine, so a run can be replayed.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed};
use rand_pcg::Pcg64;
use rand_pcg::rand_core::Rng;

use super::operand_types::{Number, optionals};
use crate::machine::{Computed, Expected, Machine, Value};

/// The n-th random number depends only on the seed and on n.
#[derive(Clone, Copy, Default, Hash)]
pub struct Chance {
    pub seed: u64,
    pub draws: u64,
    /// The step at which the time was last read. A loop that reads it never quite repeats itself.
    time_read_at: u64,
}

impl Machine {
    pub fn set_seed(&mut self, seed: u64) {
        self.chance.seed = seed;
    }

    /// The number of the step being taken, which stands for the time.
    pub fn time(&mut self) -> Value {
        self.chance.time_read_at = self.this_step();
        Value::Int(self.this_step() as i64)
    }

    /// `(random)` is a float below 1, `(random n)` is below n, and `(random a b)` is from a below b.
    pub fn random(&mut self, operands: &[Value]) -> Computed {
        let (low, high) = match optionals(0, operands)? {
            [Some(low), Some(high)] => (low, high),
            [high, _] => (Value::Int(0), high.unwrap_or(1.0.into())),
        };
        let position = operands.len().saturating_sub(1);
        let mut generator = Pcg64::new(self.chance.seed.into(), 0);
        // Each draw has its own stretch of the generator's sequence.
        generator.advance(u128::from(self.chance.draws) << 32);
        let drawn = match (low, high) {
            (Value::Int(0), Value::Float(bits))
                if self.sign(Number(high)).is_some_and(|it| it.is_gt()) =>
            {
                let below_one = (generator.next_u64() >> 11) as f64 / (1u64 << 53) as f64;
                Value::from(below_one * f64::from_bits(bits))
            }
            _ if !low.is_integer() => return Err(Expected::Integer.but_found(low, 0)),
            _ if !high.is_integer() => return Err(Expected::Integer.but_found(high, position)),
            _ => {
                let [[low, _], [end, _]] = [low, high].map(|bound| self.to_exact(bound));
                let count = end - &low;
                if !count.is_positive() {
                    return Err(Expected::Positive.but_found(high, position));
                }
                // With 64 bits to spare, the remainder has no bias that could be noticed.
                let digits = (0..count.bits().div_ceil(32) + 2).map(|_| generator.next_u32());
                let spread = BigInt::from(BigUint::new(digits.collect()));
                self.in_lowest_terms([low + spread % count, BigInt::one()])?
            }
        };
        self.chance.draws += 1;
        Ok(drawn)
    }
}
