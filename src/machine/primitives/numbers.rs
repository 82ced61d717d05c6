//! The tower of numbers: integers, exact fractions and floats. A float makes a result a float.

use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::{BigInt, Sign};
use num_integer::Integer as _;
use num_traits::{FromPrimitive, One, Signed, ToPrimitive, Zero};

use super::integers::{OnBig, OnSmall};
use super::operand_types::{Number, OperandType, optional};
use crate::machine::runtime::out_of_line;
use crate::machine::{Computed, Expected, Fault, Fraction, MAX_INTEGER_BITS, Machine, Value};

/// A numerator and a positive denominator.
type Exact = [BigInt; 2];

pub const COMPLEX: Fault =
    Fault::Unsupported("would be a complex number, and those are not supported");

/// One of `+`, `-`, `*` and `/`, for each kind of number.
pub struct Operation {
    /// The identity, which a lone operand is combined with.
    identity: i64,
    divides: bool,
    small: OnSmall<Option<i64>>,
    exact: fn(Exact, Exact) -> Exact,
    inexact: fn(f64, f64) -> f64,
}

pub const SUM: Operation = Operation {
    identity: 0,
    divides: false,
    small: i64::checked_add,
    exact: |[a, b], [c, d]| [a * &d + c * &b, b * d],
    inexact: |a, b| a + b,
};
pub const DIFFERENCE: Operation = Operation {
    identity: 0,
    divides: false,
    small: i64::checked_sub,
    exact: |[a, b], [c, d]| [a * &d - c * &b, b * d],
    inexact: |a, b| a - b,
};
pub const PRODUCT: Operation = Operation {
    identity: 1,
    divides: false,
    small: i64::checked_mul,
    exact: |[a, b], [c, d]| [a * c, b * d],
    inexact: |a, b| a * b,
};
pub const RATIO: Operation = Operation {
    identity: 1,
    divides: true,
    small: |a, b| (a.checked_rem(b)? == 0).then(|| a / b),
    exact: |[a, b], [c, d]| [a * d, b * c],
    inexact: |a, b| a / b,
};

impl Operation {
    /// The result for two small integers or two floats, unless it needs a larger type.
    #[inline(always)]
    pub fn on_two_small(&self, operands: &[Value]) -> Option<Value> {
        match *operands {
            [Value::Int(a), Value::Int(b)] => (self.small)(a, b).map(Value::Int),
            [Value::Float(a), Value::Float(b)] => {
                Some((self.inexact)(f64::from_bits(a), f64::from_bits(b)).into())
            }
            _ => None,
        }
    }
}

impl Machine {
    /// `(- a b c)` is `a - b - c`, and `(- a)` is `0 - a`.
    #[inline(always)]
    pub fn fold(&mut self, operation: &Operation, operands: &[Value]) -> Computed {
        match *operands {
            _ if let Some(result) = operation.on_two_small(operands) => Ok(result),
            [a, b] => out_of_line(self.fold_any(operation, &[a, b])),
            _ => self.fold_any(operation, operands),
        }
    }

    #[inline(never)]
    fn fold_any(&mut self, operation: &Operation, operands: &[Value]) -> Computed {
        check_numbers(operands)?;
        let (first, rest) = match *operands {
            // `0 - 0.0` would lose its sign.
            [Value::Float(_)] if operation.identity == 0 => ((-0.0).into(), operands),
            [first, ref rest @ ..] if !rest.is_empty() => (first, rest),
            _ => (Value::Int(operation.identity), operands),
        };

        if operation.divides && rest.iter().any(|divisor| matches!(divisor, Value::Int(0))) {
            Err(Fault::DivisionByZero)?;
        }
        rest.iter().try_fold(first, |a, &b| match (a, b) {
            (Value::Int(a), Value::Int(b)) if let Some(result) = (operation.small)(a, b) => {
                Ok(Value::Int(result))
            }
            (Value::Float(_), _) | (_, Value::Float(_)) => {
                Ok((operation.inexact)(self.to_float(a), self.to_float(b)).into())
            }
            _ => self.reduce_exact((operation.exact)(self.to_exact(a), self.to_exact(b))),
        })
    }

    /// Whether `holds` accepts the order of each operand and the next.
    #[inline(always)]
    pub fn in_order(&mut self, operands: &[Value], holds: fn(Ordering) -> bool) -> Computed<bool> {
        match *operands {
            [Value::Int(a), Value::Int(b)] => Ok(holds(a.cmp(&b))),
            [a, b] => self.all_in_order(&[a, b], holds),
            _ => self.all_in_order(operands, holds),
        }
    }

    #[inline(never)]
    fn all_in_order(&mut self, operands: &[Value], holds: fn(Ordering) -> bool) -> Computed<bool> {
        check_numbers(operands)?;
        self.spend(operands.iter().map(|&number| self.word_count(number)).sum())?;
        Ok(operands.windows(2).all(|pair| self.compare(pair[0], pair[1]).is_some_and(holds)))
    }

    /// Returns `None` if either is NaN.
    pub fn compare(&self, a: Value, b: Value) -> Option<Ordering> {
        let is_not_finite = |number: Value| matches!(number, Value::Float(bits) if !f64::from_bits(bits).is_finite());
        match (a, b) {
            (Value::Int(a), Value::Int(b)) => Some(a.cmp(&b)),
            (Value::Float(_), Value::Float(_)) => self.to_float(a).partial_cmp(&self.to_float(b)),
            _ if is_not_finite(a) => self.to_float(a).partial_cmp(&0.0),
            _ if is_not_finite(b) => 0.0.partial_cmp(&self.to_float(b)),
            _ => {
                let [[a, b], [c, d]] = [a, b].map(|number| self.to_exact(number));
                Some((a * d).cmp(&(c * b)))
            }
        }
    }

    pub fn sign(&self, Number(number): Number) -> Option<Ordering> {
        self.compare(number, Value::Int(0))
    }

    pub fn magnitude(&mut self, number: Number) -> Computed {
        match number.0 {
            Value::Float(bits) => Ok(f64::from_bits(bits).abs().into()),
            exact if self.sign(number) == Some(Ordering::Less) => self.fold(&DIFFERENCE, &[exact]),
            exact => Ok(exact),
        }
    }

    /// As in OCaml, what is not finite gives 0.
    pub fn truncated(&mut self, number: f64) -> Computed {
        self.in_lowest_terms([BigInt::from_f64(number.trunc()).unwrap_or_default(), BigInt::one()])
    }

    /// The least or the greatest of some numbers. It is a float if any is.
    pub fn extreme(&mut self, operands: &[Value], wanted: Ordering) -> Computed {
        check_numbers(operands)?;
        let better = |a: Value, b: Value| {
            // Of two zeros, `-0.0` is the smaller.
            let by_sign = || self.to_float(b).total_cmp(&self.to_float(a));
            let order = self.compare(b, a).map(|order| order.then_with(by_sign));
            if order.map_or(self.to_float(b).is_nan(), |order| order == wanted) { b } else { a }
        };
        let best = operands.iter().copied().reduce(better).unwrap_or(Value::Int(0));
        let is_inexact = operands.iter().any(|number| matches!(number, Value::Float(_)));
        Ok(if is_inexact { self.to_float(best).into() } else { best })
    }

    pub fn is_whole(&self, value: Value) -> bool {
        value.is_integer()
            || matches!(value, Value::Float(bits) if f64::from_bits(bits).fract() == 0.0)
    }

    /// An operation on whole numbers, which may be floats such as `7.0`.
    pub fn on_wholes(
        &mut self,
        operands: &[Value],
        operation: impl FnOnce(Vec<BigInt>) -> BigInt,
    ) -> Computed {
        if let Some(position) = operands.iter().position(|&operand| !self.is_whole(operand)) {
            return Err(Expected::Integer.but_found(operands[position], position));
        }
        let words = operands.iter().map(|&number| self.word_count(number));
        self.spend(words.clone().sum::<usize>().saturating_mul(words.min().unwrap_or(0)))?;
        let result = operation(
            operands.iter().map(|&number| self.to_exact(number)).map(|[whole, _]| whole).collect(),
        );
        match operands.iter().any(|number| matches!(number, Value::Float(_))) {
            true => Ok(result.to_f64().unwrap_or(f64::NAN).into()),
            false => self.in_lowest_terms([result, BigInt::one()]),
        }
    }

    /// `quotient`, `remainder` or `modulo`, where `small` is only given a positive divisor.
    pub fn divide_wholes(&mut self, a: Number, b: Number, small: OnSmall, big: OnBig) -> Computed {
        match (a.0, b.0) {
            (Value::Int(a), Value::Int(b @ 1..)) => Ok(Value::Int(small(a, b))),
            _ if self.sign(b) == Some(Ordering::Equal) => Err(Fault::DivisionByZero)?,
            (a, b) => self.on_wholes(&[a, b], |wholes| big(&wholes[0], &wholes[1])),
        }
    }

    pub fn gcd(&mut self, operands: &[Value]) -> Computed {
        check_numbers(operands)?;
        // The algorithm takes a pass over the digits for each bit.
        let longest = operands.iter().map(|&number| self.word_count(number)).max().unwrap_or(0);
        self.spend(16 * longest * longest * operands.len())?;
        self.on_wholes(operands, |wholes| wholes.iter().fold(BigInt::zero(), |a, b| a.gcd(b)))
    }

    pub fn is_even(&self, Number(number): Number) -> Computed<bool> {
        match number {
            Value::Int(small) => Ok(small % 2 == 0),
            _ if self.is_whole(number) => Ok(self.to_exact(number)[0].is_even()),
            _ => Err(Expected::Integer.but_found(number, 0)),
        }
    }

    /// `floor`, `ceiling` or `round`.
    pub fn round_with(&mut self, x: Number, inexact: fn(f64) -> f64, exact: OnBig) -> Computed {
        if let Value::Float(bits) = x.0 {
            return Ok(inexact(f64::from_bits(bits)).into());
        }
        let [top, bottom] = self.to_exact(x.0);
        self.in_lowest_terms([exact(&top, &bottom), BigInt::one()])
    }

    pub fn power(&mut self, Number(base): Number, Number(exponent): Number) -> Computed {
        if matches!(exponent, Value::Int(0)) {
            return Ok(Value::Int(1));
        }
        if !exponent.is_integer() || matches!(base, Value::Float(_)) {
            let is_whole = self.is_whole(exponent);
            if !is_whole {
                self.require_not_negative(base)?;
            }
            let [base, exponent] = [base, exponent].map(|number| self.to_float(number));
            if is_whole && exponent.abs() <= f64::from(u32::MAX) {
                return Ok(by_squaring(base, exponent).into());
            }
            return Ok(base.powf(exponent).into());
        }
        let [times, _] = self.to_exact(exponent);
        let [top, bottom] = self.to_exact(base);
        // The powers of 0, 1 and -1 do not grow, so only whether the exponent is even matters.
        let growth = top.bits().max(bottom.bits()) - 1;
        let count = match times.magnitude().to_u32() {
            _ if top.is_zero() && times.is_negative() => Err(Fault::DivisionByZero)?,
            _ if growth == 0 => 2 - u32::from(times.is_odd()),
            Some(count) if growth * u64::from(count) <= MAX_INTEGER_BITS => count,
            _ => Err(Fault::IntegerTooLarge)?,
        };
        let [top, bottom] = [top.pow(count), bottom.pow(count)];
        self.in_lowest_terms(if times.is_negative() { [bottom, top] } else { [top, bottom] })
    }

    /// The square root, which is exact if it can be.
    pub fn root(&mut self, Number(number): Number) -> Computed {
        self.require_not_negative(number)?;
        let inexact = self.to_float(number).sqrt().into();
        if matches!(number, Value::Float(_)) {
            return Ok(inexact);
        }
        self.spend(self.word_count(number).pow(2))?;
        let terms = self.to_exact(number);
        let roots = terms.each_ref().map(BigInt::sqrt);
        if roots.iter().zip(&terms).all(|(root, term)| root * root == *term) {
            return self.in_lowest_terms(roots);
        }
        // A number too large or too small for a float may have a root that is not.
        Ok(match self.to_float(number) {
            0.0 | f64::INFINITY => root_of_fraction(&terms).into(),
            _ => inexact,
        })
    }

    /// A function such as `sin`. If it has a value `at_zero`, that is exact for an exact zero.
    pub fn transcendental(&self, x: Number, f: fn(f64) -> f64, at_zero: Option<i64>) -> Value {
        match (x.0, at_zero) {
            (Value::Int(0), Some(exact)) => Value::Int(exact),
            _ => f(self.to_float(x.0)).into(),
        }
    }

    pub fn logarithm(&self, Number(number): Number) -> Computed {
        self.require_not_negative(number)?;
        let float = self.to_float(number);
        match number {
            Value::Int(0) => Err(Fault::DivisionByZero)?,
            // As in Guile, `-0.0` is on the negative side.
            Value::Float(_) if float == 0.0 && float.is_sign_negative() => Err(COMPLEX)?,
            Value::Big(big) => Ok(logarithm_of_integer(&self.heap[big].value).into()),
            Value::Fraction(fraction) if !float.is_normal() => {
                let [top, bottom] = self.heap[fraction].terms.each_ref().map(logarithm_of_integer);
                Ok((top - bottom).into())
            }
            _ => Ok(float.ln().into()),
        }
    }

    /// The root, the logarithm and any fractional power of a negative number are complex.
    pub fn require_not_negative(&self, number: Value) -> Computed<()> {
        match self.sign(Number(number)) {
            Some(Ordering::Less) => Err(COMPLEX)?,
            _ => Ok(()),
        }
    }

    /// `(atan x)` or `(atan y x)`
    pub fn arctangent(&self, first: Number, more: &[Value]) -> Computed {
        let Some(second) = optional(more)? else {
            return Ok(self.transcendental(first, f64::atan, Some(0)));
        };
        Ok(self.to_float(first.0).atan2(self.to_float(Number::check(second, 1)?.0)).into())
    }

    pub fn to_float(&self, number: Value) -> f64 {
        match number {
            Value::Float(bits) => f64::from_bits(bits),
            Value::Int(small) => small as f64,
            _ => to_float(&self.to_exact(number)),
        }
    }

    /// `number` as a fraction. A float must be finite.
    pub fn to_exact(&self, number: Value) -> Exact {
        match number {
            Value::Int(small) => [small.into(), BigInt::one()],
            Value::Big(big) => [(*self.heap[big].value).clone(), BigInt::one()],
            Value::Fraction(fraction) => (*self.heap[fraction].terms).clone(),
            _ => {
                let mut float = self.to_float(number);
                let mut bottom = BigInt::one();
                while float.fract() != 0.0 && float.is_finite() {
                    float *= 2.0;
                    bottom <<= 1;
                }
                [BigInt::from_f64(float).unwrap_or_default(), bottom]
            }
        }
    }

    /// How many machine words a number takes.
    pub fn word_count(&self, number: Value) -> usize {
        match number {
            Value::Big(big) => self.heap[big].digit_bytes() / 8,
            Value::Fraction(fraction) => self.heap[fraction].digit_bytes() / 8,
            _ => 1,
        }
    }

    fn reduce_exact(&mut self, [top, bottom]: Exact) -> Computed {
        if bottom.is_one() {
            return self.in_lowest_terms([top, bottom]);
        }
        let words = (top.bits().max(bottom.bits()) / 64) as usize;
        self.spend(16 * words * words)?;
        let common = top.gcd(&bottom);
        self.in_lowest_terms([top / &common, bottom / common])
    }

    /// The value of a fraction that is already in its lowest terms.
    pub fn in_lowest_terms(&mut self, [top, bottom]: Exact) -> Computed {
        let bits = top.bits().max(bottom.bits());
        if bits > MAX_INTEGER_BITS {
            Err(Fault::IntegerTooLarge)?;
        }
        self.spend(bits as usize / 8)?;
        let terms = if bottom.sign() == Sign::Minus { [-top, -bottom] } else { [top, bottom] };
        Ok(match terms {
            [whole, bottom] if bottom.is_one() => {
                whole.to_i64().map_or_else(|| self.big_integer(Arc::new(whole)), Value::Int)
            }
            terms => self.fraction(terms),
        })
    }

    pub fn fraction(&mut self, terms: Exact) -> Value {
        let fraction = Fraction { number: self.heap.fractions.made() + 1, terms: Arc::new(terms) };
        self.count_outside_bytes(fraction.digit_bytes());
        Value::Fraction(self.heap.fractions.add(fraction))
    }
}

impl Fraction {
    pub fn digit_bytes(&self) -> usize {
        self.terms.iter().map(|term| term.bits() as usize / 8 + 64).sum()
    }
}

/// Rounds to the nearest whole number, and a half to the even one.
pub fn nearest(top: &BigInt, bottom: &BigInt) -> BigInt {
    let (floor, rest) = top.div_mod_floor(bottom);
    let order = (rest * 2u8).cmp(bottom);
    if order.is_gt() || (order.is_eq() && floor.is_odd()) { floor + 1 } else { floor }
}

/// The float nearest to a fraction, whose terms may each be too large for one.
fn to_float([top, bottom]: &Exact) -> f64 {
    // The quotient gets some 66 bits, of which the last says whether anything was left over.
    let shift = 66 + bottom.bits() as i64 - top.bits() as i64;
    let (quotient, rest) = match shift {
        0.. => (top.magnitude() << shift).div_rem(bottom.magnitude()),
        _ => top.magnitude().div_rem(&(bottom.magnitude() << -shift)),
    };
    let bits = quotient.to_u128().unwrap_or(0) | u128::from(!rest.is_zero());
    let half = (-shift / 2).clamp(-1000, 1000) as i32;
    let size = bits as f64
        * 2f64.powi(half)
        * 2f64.powi((-shift - i64::from(half)).clamp(-1000, 1000) as i32);
    if top.is_negative() { -size } else { size }
}

/// A whole power, with the roundings that Guile makes, so that the last digits agree.
fn by_squaring(base: f64, exponent: f64) -> f64 {
    let mut square = if exponent < 0.0 { base.recip() } else { base };
    let (mut left, mut result) = (exponent.abs() as u32, 1.0);
    while left > 0 {
        if left % 2 == 1 {
            result *= square;
        }
        square *= square;
        left /= 2;
    }
    result
}

/// The logarithm of a positive integer, which may be too large for a float.
fn logarithm_of_integer(integer: &BigInt) -> f64 {
    let shift = if integer.bits() > 1000 { integer.bits() - 64 } else { 0 };
    let top = (integer >> shift).to_f64().unwrap_or(f64::NAN);
    top.ln() + shift as f64 * std::f64::consts::LN_2
}

/// The root of a positive fraction. Its terms are scaled up first, so that their whole roots are precise.
fn root_of_fraction(terms: &Exact) -> f64 {
    to_float(&terms.each_ref().map(|term| (term << 256u32).sqrt()))
}

fn check_numbers(operands: &[Value]) -> Computed<()> {
    (0..)
        .zip(operands)
        .try_for_each(|(position, &operand)| Number::check(operand, position).map(drop))
}
