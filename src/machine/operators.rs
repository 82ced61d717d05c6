//! The steps that apply a primitive. Each uses up the top frame.

use super::kinds::{Integer, Kind};
use super::step::Stepped;
use super::{Cell, Expected, Fault, Frame, Id, Machine, OperandCheck, Primitive, Rule, Value};

impl Machine {
    /// [(v + □) : k, v′] → [k, v + v′]
    #[inline(always)]
    pub(super) fn operate(&mut self, op: Primitive, operands: &[Value]) -> Stepped {
        let (result, effect) = self.compute(op, operands)?;
        self.pop().give(effect.unwrap_or(Rule::Compute), result)
    }

    /// [(head(□)) : k, v] → [k, head(v)]
    #[inline(never)]
    pub(super) fn call_primitive(&mut self, op: Primitive, arguments: &[Value]) -> Stepped {
        match self.compute(op, arguments)? {
            (Value::Failed, _) => self.fail(),
            (result, effect) => self.pop().give(effect.unwrap_or(Rule::Primitive), result),
        }
    }

    /// Drops frames as far as the nearest `orelse`.
    fn fail(&mut self) -> Stepped {
        while let Some(top) = self.take_frame() {
            // [(□(), env) : … : (□ orelse e, env′) : k, fail] → ⟨e, env′, k⟩
            if let Frame::Orelse { second, env } = top.frame {
                return self.eval(Rule::Fail, second, env);
            }
        }
        // [(□(), env) : … : Show, fail] → [Show, *failed*]
        self.give(Rule::FailPhrase, Value::Failed)
    }

    /// Finds fault with a left operand now, in the languages that do not wait for the right one.
    #[inline(always)]
    pub fn check_left_operand(&self, op: Primitive, left: Value) -> Result<(), Box<Fault>> {
        if left.is_integer() && op != Primitive::Write {
            return Ok(());
        }
        match (self.conventions.operand_check, op.kinds()) {
            (OperandCheck::Late, _) => Ok(()),
            (_, [Expected::Address, _]) => Id::<Cell>::check(left, 0).map(drop),
            (OperandCheck::Early, [Expected::Integer, _]) => Integer::check(left, 0).map(drop),
            _ => Ok(()),
        }
    }
}
