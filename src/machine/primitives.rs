//! What the operators and built-in functions do.

use super::Control::{Apply, Eval};
use super::step::Transition;
use super::value::Pair;
use super::{
    Cell, Effect, Expected, Fault, Frame, Id, Machine, OperandCheck, Rule, Value, integers,
};
use crate::syntax::Primitive;

/// The rule that did an operation, and its result.
type Computed = Result<(Rule, Value), Fault>;

impl Machine {
    /// Uses up the top frame, and calls a built-in function with as many arguments as it takes.
    pub(super) fn call_primitive(
        &mut self,
        op: Primitive,
        arguments: &[Value],
    ) -> Result<Transition, Fault> {
        let (rule, result) = match (op, arguments) {
            (Primitive::Fail, _) => return Ok(self.fail()),
            (Primitive::List, items) => {
                let list = items.iter().rfold(Value::Nil, |tail, &head| self.pair(head, tail));
                (Rule::Compute, list)
            }
            (_, &[operand]) => self.unary(op, operand)?,
            (_, &[left, right]) => self.binary(op, left, right)?,
            _ => (Rule::New, Value::Address(self.allocate(Value::Unset))),
        };
        self.pop();
        Ok((if rule == Rule::Compute { Rule::Primitive } else { rule }, Apply(result)))
    }

    /// Drops frames as far as the nearest `orelse`.
    fn fail(&mut self) -> Transition {
        loop {
            let frame = self.top().frame;
            self.pop();
            match frame {
                // [(□(), env) : … : (□ orelse e, env′) : k, fail] → ⟨e, env′, k⟩
                Frame::Orelse { second, env } => return (Rule::Fail, Eval(second, env)),
                // [(□(), env) : … : Show, fail] → [Show, *failed*]
                Frame::Show => return (Rule::FailPhrase, Apply(Value::Failed)),
                _ => {}
            }
        }
    }

    #[inline(always)]
    pub(super) fn unary(&mut self, op: Primitive, operand: Value) -> Computed {
        let result = match op {
            Primitive::New => return Ok((Rule::New, Value::Address(self.allocate(operand)))),
            Primitive::Read => {
                let cell = &self.heap[address(operand)?];
                return match cell.content {
                    Value::Unset => Err(Fault::EmptyCell(cell.name)),
                    content => Ok((Rule::Read, content)),
                };
            }
            Primitive::Print => {
                self.emit(Effect::Print(operand));
                return Ok((Rule::Print, operand));
            }
            Primitive::First => self.parts_of_pair(operand)?[0],
            Primitive::Second => self.parts_of_pair(operand)?[1],
            Primitive::IsInteger => operand.is_integer().into(),
            Primitive::Not => {
                (!operand.as_bool().ok_or(Expected::Boolean.but_found(operand, 0))?).into()
            }
            _ if !operand.is_integer() => return Err(Expected::Integer.but_found(operand, 0)),
            Primitive::IsZero => matches!(operand, Value::Int(0)).into(),
            _ => self.arithmetic(Primitive::Subtract, Value::Int(0), operand)?,
        };
        Ok((Rule::Compute, result))
    }

    #[inline(always)]
    pub(super) fn binary(&mut self, op: Primitive, left: Value, right: Value) -> Computed {
        if let (Value::Int(left), Value::Int(right)) = (left, right)
            && let Some(result) = integers::small(op, left, right)
        {
            return Ok((Rule::Compute, result));
        }
        let result = match op {
            Primitive::Write => return Ok((Rule::Write, self.assign(address(left)?, right))),
            Primitive::Pair => self.pair(left, right),
            _ if op.is_arithmetic() => self.arithmetic(op, left, right)?,
            _ => self.compare(op, left, right)?.into(),
        };
        Ok((Rule::Compute, result))
    }

    /// Finds fault with a left operand now, in the languages that do not wait for the right one.
    #[inline(always)]
    pub(super) fn check_left_operand(&self, op: Primitive, left: Value) -> Result<(), Fault> {
        let check = self.conventions.operand_check;
        if op == Primitive::Write && check != OperandCheck::Late {
            address(left)?;
        } else if check == OperandCheck::Early && op.is_arithmetic() && !left.is_integer() {
            return Err(Expected::Integer.but_found(left, 0));
        }
        Ok(())
    }

    #[inline]
    pub(super) fn parts_of_pair(&self, value: Value) -> Result<[Value; 2], Fault> {
        match value {
            Value::Pair(pair) => Ok([self.heap[pair].head, self.heap[pair].tail]),
            _ => Err(Expected::Pair.but_found(value, 0)),
        }
    }

    #[inline]
    fn pair(&mut self, head: Value, tail: Value) -> Value {
        let number = self.heap.pairs.made() + 1;
        Value::Pair(self.heap.pairs.add(Pair { number, head, tail }))
    }
}

#[inline]
fn address(value: Value) -> Result<Id<Cell>, Fault> {
    match value {
        Value::Address(cell) => Ok(cell),
        _ => Err(Expected::Address.but_found(value, 0)),
    }
}
