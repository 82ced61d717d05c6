//! The rest of the built-ins on numbers: between exact and inexact, and on whole numbers.

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{One, Zero};

use super::numbers::RATIO;
use super::operand_types::{Integer, Number, OperandType, optional};
use crate::machine::{Computed, Expected, Fault, MAX_INTEGER_BITS, Machine, Value};

impl Machine {
    pub fn is_finite(&self, value: Value) -> bool {
        match value {
            Value::Float(bits) => f64::from_bits(bits).is_finite(),
            _ => value.is_number(),
        }
    }

    pub fn exact(&mut self, Number(number): Number) -> Computed {
        match self.is_finite(number) {
            true => self.in_lowest_terms(self.to_exact(number)),
            false => Err(Expected::Finite.but_found(number, 0)),
        }
    }

    /// The numerator, at `index` 0, or the denominator. That of a float is a float.
    pub fn term_of(&mut self, number: Number, index: usize) -> Computed {
        let exact = self.exact(number)?;
        let term = self.to_exact(exact)[index].clone();
        let term = self.in_lowest_terms([term, BigInt::one()])?;
        Ok(if matches!(number.0, Value::Float(_)) { self.to_float(term).into() } else { term })
    }

    pub fn lcm(&mut self, operands: &[Value]) -> Computed {
        // Each partial result is checked against the limit on an integer's size.
        operands.iter().try_fold(Value::Int(1), |multiple, &operand| {
            self.gcd(&[multiple, operand])?;
            self.on_wholes(&[multiple, operand], |wholes| wholes[0].lcm(&wholes[1]))
        })
    }

    pub fn signum(&self, number: Number) -> Value {
        let sign = self.sign(number).map(|sign| sign as i64);
        match (number.0, sign) {
            (Value::Float(_), None | Some(0)) => number.0,
            (Value::Float(_), Some(sign)) => (sign as f64).into(),
            _ => Value::Int(sign.unwrap_or(0)),
        }
    }

    /// `asin` or `acos`, which is exactly 0 at the exact number `root`.
    pub fn arc(&self, Number(number): Number, arc: fn(f64) -> f64, root: i64) -> Computed {
        match self.to_float(number) {
            _ if number == Value::Int(root) => Ok(Value::Int(0)),
            float if float.abs() > 1.0 => Err(super::numbers::COMPLEX)?,
            float => Ok(arc(float).into()),
        }
    }

    /// `(log x)` or `(log x base)`
    pub fn logarithm_in_base(&mut self, number: Number, more: &[Value]) -> Computed {
        let base = optional(more)?.map(|base| self.logarithm(Number::check(base, 1)?));
        let natural = self.logarithm(number)?;
        if more == [Value::Int(1)] {
            Err(Fault::DivisionByZero)?;
        }
        base.map_or(Ok(natural), |base| self.fold(&RATIO, &[natural, base?]))
    }

    pub fn integer_root(&mut self, number: Number) -> Computed {
        self.require_not_negative(number.0)?;
        self.on_wholes(&[number.0], |wholes| wholes[0].sqrt())
    }

    /// A bitwise operation on any number of integers, which gives `identity` for none.
    pub fn bitwise(
        &mut self,
        operands: &[Value],
        identity: i64,
        combine: fn(BigInt, &BigInt) -> BigInt,
    ) -> Computed {
        for (position, &operand) in operands.iter().enumerate() {
            Integer::check(operand, position)?;
        }
        self.on_wholes(operands, |wholes| wholes.iter().fold(identity.into(), combine))
    }

    pub fn shifted(&mut self, integer: Integer, places: Integer) -> Computed {
        let integer = self.to_big(integer).into_owned();
        let places = self.to_float(places.into());
        let shifted = match places {
            _ if integer.is_zero() => integer,
            ..0.0 => integer >> (-places).min(2.0 * MAX_INTEGER_BITS as f64) as u64,
            _ if places > MAX_INTEGER_BITS as f64 => Err(Fault::IntegerTooLarge)?,
            _ => integer << places as u64,
        };
        self.in_lowest_terms([shifted, BigInt::one()])
    }
}
