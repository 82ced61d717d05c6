//! The first and last digits of an integer, without the cost of finding those between.

use num_bigint::{BigInt, BigUint, Sign};

/// The digits of `integer` with its sign. If there are many, some are left out of the middle, but
/// over `kept` remain at each end. So it shortens to `kept` characters as the whole would.
pub fn ends(integer: &BigInt, kept: usize) -> String {
    let magnitude = integer.magnitude();
    // It has more digits than this, since log₁₀ 2 is over 0.30102.
    let digits = (magnitude.bits().saturating_sub(1) * 30_102 / 100_000) as usize;
    if digits <= 4 * kept {
        return integer.to_string();
    }
    let sign = if integer.sign() == Sign::Minus { "-" } else { "" };
    let first = leading(magnitude, (digits - kept) as u32);
    let last = magnitude % power_of_ten(kept as u32 + 1);
    format!("{sign}{first}{:0>1$}", last.to_string(), kept + 1)
}

/// `number` without its last `dropped` digits.
fn leading(number: &BigUint, dropped: u32) -> BigUint {
    // A digit takes under 3.322 bits, so this is a little more than the quotient's size.
    let precision = number.bits().saturating_sub(u64::from(dropped) * 3_321 / 1_000) + 128;
    let Bounds { low, high, shift } = Bounds::of_power_of_ten(dropped, precision);
    let scaled = number >> shift;
    let least = &scaled / high;
    // They differ only if the digits that come next are a long run of zeros or nines.
    if least == scaled / low { least } else { number / power_of_ten(dropped) }
}

fn power_of_ten(exponent: u32) -> BigUint {
    BigUint::from(10u8).pow(exponent)
}

/// A number that is from `low` × 2^`shift` to `high` × 2^`shift`.
struct Bounds {
    low: BigUint,
    high: BigUint,
    shift: u64,
}

impl Bounds {
    /// By squaring, keeping only `precision` bits, and rounding outward.
    fn of_power_of_ten(exponent: u32, precision: u64) -> Bounds {
        let mut bounds = Bounds { low: 1u8.into(), high: 1u8.into(), shift: 0 };
        for bit in (0..u32::BITS).rev() {
            let factor = if exponent >> bit & 1 == 1 { 10u8 } else { 1 };
            let low = bounds.low.pow(2) * factor;
            let high = bounds.high.pow(2) * factor;
            let excess = high.bits().saturating_sub(precision);
            bounds = Bounds {
                low: low >> excess,
                high: (high >> excess) + u8::from(excess > 0),
                shift: 2 * bounds.shift + excess,
            };
        }
        bounds
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wording::text::{CHARACTERS, clipped};

    #[test]
    fn the_ends_shorten_as_the_whole_does() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..400 {
            let base = BigInt::from(random.choice([2, 3, 7, 10, 10, 999]).unwrap());
            let power = base.pow(random.u32(..2000)) * random.i32(-3..=3);
            let integer = power + random.i32(-1..=1);
            let whole = integer.to_string();
            for max_width in [1, 12, 80] {
                let ends = ends(&integer, max_width);
                assert_eq!(
                    clipped(&ends, max_width, CHARACTERS),
                    clipped(&whole, max_width, CHARACTERS)
                );
                assert!(ends.len() < 5 * max_width + 5, "{ends}");
            }
        }
    }
}
