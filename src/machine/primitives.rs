//! What the operators and built-in functions do. Each uses up the top frame.
//!
//! The store's operations and `print` have rules of their own. The rest fire the rule that they
//! are given, which says whether the program wrote an operator or a call.

use super::step::{Stepped, truth};
use super::value::Pair;
use super::{
    Cell, Effect, Expected, Fault, Frame, Id, Machine, OperandCheck, Rule, Value, integers,
};
use crate::syntax::Primitive;

impl Machine {
    /// Calls a built-in function with as many arguments as it takes.
    pub(super) fn call_primitive(&mut self, op: Primitive, arguments: &[Value]) -> Stepped {
        match (op, arguments) {
            (Primitive::Fail, _) => self.fail(),
            (Primitive::List, items) => {
                let list = items.iter().rfold(Value::Nil, |tail, &head| self.pair(head, tail));
                self.pop().give(Rule::Primitive, list)
            }
            (_, &[operand]) => self.unary(Rule::Primitive, op, operand),
            (_, &[left, right]) => self.binary(Rule::Primitive, op, left, right),
            // The only other function of no arguments makes an empty cell.
            _ => self.unary(Rule::New, Primitive::New, Value::Unset),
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

    #[inline(always)]
    pub(super) fn unary(&mut self, rule: Rule, op: Primitive, operand: Value) -> Stepped {
        let (rule, result) = match op {
            Primitive::New => (Rule::New, Value::Address(self.allocate(operand))),
            Primitive::Read => match self.heap[address(operand)?] {
                Cell { content: Value::Unset, name, .. } => Err(Fault::EmptyCell(name))?,
                Cell { content, .. } => (Rule::Read, content),
            },
            Primitive::Print => {
                return self.emit(Effect::Print(operand)).pop().give(Rule::Print, operand);
            }
            Primitive::First => (rule, self.parts_of_pair(operand)?[0]),
            Primitive::Second => (rule, self.parts_of_pair(operand)?[1]),
            Primitive::IsInteger => (rule, operand.is_integer().into()),
            Primitive::Not => (rule, (!truth(operand)?).into()),
            _ if !operand.is_integer() => return Err(Expected::Integer.but_found(operand, 0)),
            Primitive::IsZero => (rule, matches!(operand, Value::Int(0)).into()),
            _ => (rule, self.arithmetic(Primitive::Subtract, Value::Int(0), operand)?),
        };
        self.pop().give(rule, result)
    }

    #[inline(always)]
    pub(super) fn binary(
        &mut self,
        rule: Rule,
        op: Primitive,
        left: Value,
        right: Value,
    ) -> Stepped {
        if let (Value::Int(left), Value::Int(right)) = (left, right)
            && let Some(result) = integers::small(op, left, right)
        {
            return self.pop().give(rule, result);
        }
        let result = match op {
            Primitive::Write => return self.assign(Rule::Write, address(left)?, right),
            Primitive::Pair => self.pair(left, right),
            _ if op.is_arithmetic() => self.arithmetic(op, left, right)?,
            _ => self.compare(op, left, right)?.into(),
        };
        self.pop().give(rule, result)
    }

    /// Writes a cell for the program, and gives the value of that assignment.
    #[inline(always)]
    pub(super) fn assign(&mut self, rule: Rule, cell: Id<Cell>, value: Value) -> Stepped {
        self.write(cell, value);
        let result = if self.conventions.assignment_gives_value { value } else { Value::Unit };
        self.pop().give(rule, result)
    }

    /// Finds fault with a left operand now, in the languages that do not wait for the right one.
    #[inline(always)]
    pub(super) fn check_left_operand(&self, op: Primitive, left: Value) -> Result<(), Box<Fault>> {
        if left.is_integer() && op != Primitive::Write {
            return Ok(());
        }
        match (op, self.conventions.operand_check) {
            (Primitive::Write, OperandCheck::AddressFirst | OperandCheck::Early) => {
                address(left).map(drop)
            }
            (_, OperandCheck::Early) if op.is_arithmetic() => {
                Err(Expected::Integer.but_found(left, 0))
            }
            _ => Ok(()),
        }
    }

    #[inline(always)]
    pub(super) fn parts_of_pair(&self, value: Value) -> Result<[Value; 2], Box<Fault>> {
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

#[inline(always)]
fn address(value: Value) -> Result<Id<Cell>, Box<Fault>> {
    match value {
        Value::Address(cell) => Ok(cell),
        _ => Err(Expected::Address.but_found(value, 0)),
    }
}
