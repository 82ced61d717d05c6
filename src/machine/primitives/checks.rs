//! The tests that a program makes of itself, such as `check-expect`.

use super::operand_types::{Number, OperandType};
use crate::machine::{Computed, HigherOrderCall, Id, Machine, Outcome, Str, Value};

/// Why a test has failed: it got `actual`, and not what it wanted.
#[derive(Clone, Copy, Debug)]
pub struct Failure {
    pub actual: Value,
    /// Words for what it wanted. Any `expected` value follows them.
    pub wanted: &'static str,
    pub expected: Option<Value>,
}

impl Failure {
    pub fn no_error(actual: Value) -> Failure {
        Failure { actual, wanted: "an error", expected: None }
    }
}

/// The outcome of a test that `passes`, or else says what it wanted.
pub fn tested(
    passes: bool,
    actual: Value,
    wanted: &'static str,
    expected: Option<Value>,
) -> Outcome {
    Outcome::Tested((!passes).then_some(Failure { actual, wanted, expected }))
}

impl Machine {
    /// `check-within`: equal, but for numbers, which may differ by the `tolerance`.
    pub fn check_within(
        &mut self,
        actual: Value,
        expected: Value,
        tolerance: Number,
    ) -> Computed<Outcome> {
        let is_near = self.nearly_same(actual, expected, self.to_float(tolerance.0))?;
        Ok(tested(is_near, actual, "something near ", Some(expected)))
    }

    /// The `test` of PLAI, which allows two floats to differ by 0.01.
    pub fn check_roughly(&mut self, actual: Value, expected: Value) -> Computed<Outcome> {
        let passes = match (actual, expected) {
            (Value::Float(_), _) | (_, Value::Float(_)) => {
                self.nearly_same(actual, expected, 0.01)?
            }
            _ => self.same_contents(actual, expected)?,
        };
        Ok(tested(passes, actual, "", Some(expected)))
    }

    pub fn check_member(&mut self, actual: Value, choices: &[Value]) -> Computed<Outcome> {
        let choices = self.long_list(choices, Value::Nil)?;
        let found = self.search(actual, choices, false, Machine::same_contents)?;
        Ok(tested(found != Value::False, actual, "one of ", Some(choices)))
    }

    pub fn check_range(&mut self, actual: Number, low: Number, high: Number) -> Computed<Outcome> {
        let passes = self.in_order(&[low.0, actual.0, high.0], std::cmp::Ordering::is_le)?;
        let bounds = self.list(&[low.0, high.0], Value::Nil);
        Ok(tested(passes, actual.0, "a number in the range ", Some(bounds)))
    }

    /// A test that calls `predicate` on `actual`.
    pub fn check_with(&mut self, predicate: Value, actual: Value) -> Outcome {
        let state = vec![predicate, Value::Unit, self.immutable_list(&[actual])];
        Outcome::HigherOrderCall(HigherOrderCall::Check, state)
    }

    pub fn check_contains(&mut self, actual: Value, part: Value) -> Computed<Outcome> {
        let passes = self.contains(Id::<Str>::check(actual, 0)?, Id::<Str>::check(part, 1)?)?;
        Ok(tested(passes, actual, "a message that contains ", Some(part)))
    }
}
