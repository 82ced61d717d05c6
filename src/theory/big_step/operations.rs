//! The primitives, and changing the store.

use std::collections::HashSet;
use std::rc::Rc;

use num_bigint::{BigInt, Sign};

use super::data::{Content, Value};
use super::{Abort, Evaluated, Interpreter};
use crate::error::ErrorKind::{DivisionByZero, Limit, Uninitialized, WrongType};
use crate::machine::{Comparable, MAX_INTEGER_BITS, OperandCheck};
use crate::syntax::Primitive::{self, *};

impl Interpreter<'_> {
    pub(super) fn operate(&mut self, op: Primitive, operands: &[Value]) -> Evaluated {
        let comparable = self.conventions.comparable;
        match (op, operands) {
            (Equal | Unequal, [left, right]) if comparable == Comparable::Structures => {
                Ok(Value::Bool(self.are_equal(left, right)? == (op == Equal)))
            }
            (Pair, [head, tail]) => Ok(self.memory.add_pair(head.clone(), tail.clone())),
            (List, items) => Ok(items
                .iter()
                .rfold(Value::Nil, |tail, head| self.memory.add_pair(head.clone(), tail))),
            (First | Second, &[Value::Pair(pair)]) => {
                Ok(self.memory.pairs[pair][usize::from(op == Second)].clone())
            }
            (IsInteger, [value]) => Ok(Value::Bool(matches!(value, Value::Int(_)))),
            (IsZero, [Value::Int(number)]) => Ok(Value::Bool(number.sign() == Sign::NoSign)),
            (Negate, [Value::Int(number)]) => self.integer(-&**number),
            (Not, [Value::Bool(truth)]) => Ok(Value::Bool(!truth)),
            (Fail, _) => Err(Abort::Failure),
            (Print, [value]) => self.print("", value).map(|()| value.clone()),
            (New | NewEmpty, _) => {
                self.rule("new");
                let cell = self.memory.add_cell(
                    operands.first().cloned().map_or(Content::Empty, Content::Value),
                    true,
                );
                self.changed(&[cell]);
                Ok(Value::Address(cell))
            }
            (Read, &[Value::Address(cell)]) => {
                self.rule("read");
                match &self.memory.cells[cell].content {
                    Content::Value(value) => Ok(value.clone()),
                    _ => self.stuck(Uninitialized, "an empty cell is read"),
                }
            }
            (Write, [Value::Address(cell), value]) => {
                self.rule("write");
                Ok(self.write(*cell, value.clone()))
            }
            (_, [Value::Int(left), Value::Int(right)]) if op.is_arithmetic() => {
                self.calculate(op, left, right)
            }
            (_, [Value::Int(left), Value::Int(right)])
                if let Some(truth) = ordered(op, left, right) =>
            {
                Ok(Value::Bool(truth))
            }
            (_, [Value::Bool(left), Value::Bool(right)])
                if comparable == Comparable::Scalars
                    && let Some(truth) = ordered(op, left, right) =>
            {
                Ok(Value::Bool(truth))
            }
            _ => self.stuck(WrongType, "an operand is of the wrong kind"),
        }
    }

    /// Some languages find fault with a left operand before they evaluate the right one.
    pub(super) fn check_early(&self, op: Primitive, left: &Value) -> Evaluated<()> {
        let is_wrong = match self.conventions.operand_check {
            OperandCheck::Late => false,
            _ if op == Write => !matches!(left, Value::Address(_)),
            check => {
                check == OperandCheck::Early && op.is_arithmetic() && !matches!(left, Value::Int(_))
            }
        };
        if is_wrong { self.stuck(WrongType, "an operand is of the wrong kind") } else { Ok(()) }
    }

    fn calculate(&mut self, op: Primitive, left: &BigInt, right: &BigInt) -> Evaluated {
        if right.sign() == Sign::NoSign && !matches!(op, Add | Subtract | Multiply) {
            return self.stuck(DivisionByZero, "an integer is divided by zero");
        }
        // `/` rounds toward zero, which is one too high when it leaves a part of the wrong sign.
        let overshoots = || (left % right).sign() == -right.sign();
        self.integer(match op {
            Add => left + right,
            Subtract => left - right,
            Multiply => left * right,
            Divide if overshoots() => left / right - 1,
            Modulo if overshoots() => left % right + right,
            Divide | Quotient => left / right,
            _ => left % right,
        })
    }

    pub(super) fn integer(&mut self, number: BigInt) -> Evaluated {
        self.memory.bytes += number.bits() as usize / 8;
        match number.bits() <= MAX_INTEGER_BITS {
            true => Ok(Value::Int(Rc::new(number))),
            false => self.stuck(Limit, "an integer is too large"),
        }
    }

    fn are_equal(&self, left: &Value, right: &Value) -> Evaluated<bool> {
        let (mut pending, mut met) = (vec![(left, right)], HashSet::new());
        while let Some(values) = pending.pop() {
            let agree = match values {
                (&Value::Pair(left), &Value::Pair(right)) => {
                    if met.insert((left, right)) {
                        pending.extend(
                            self.memory.pairs[left].iter().zip(&self.memory.pairs[right]).rev(),
                        );
                    }
                    true
                }
                (Value::Int(left), Value::Int(right)) => left == right,
                (Value::Bool(left), Value::Bool(right)) => left == right,
                (Value::Address(left), Value::Address(right)) => left == right,
                (Value::Nil, Value::Nil) | (Value::Unit, Value::Unit) => true,
                (left, right) if left.is_function() && right.is_function() => {
                    return self.stuck(WrongType, "two functions are compared");
                }
                _ => false,
            };
            if !agree {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Writes a cell, and gives what an assignment gives.
    pub(super) fn write(&mut self, cell: usize, value: Value) -> Value {
        self.memory.cells[cell].content = Content::Value(value.clone());
        self.changed(&[cell]);
        if self.conventions.assignment_gives_value { value } else { Value::Unit }
    }

    /// Makes the next store, in which `cells` have their new contents.
    pub(super) fn changed(&mut self, cells: &[usize]) {
        let Some(&first) = cells.first() else { return };
        self.memory.version += u64::from(self.memory.cells[first].name.0 == 'a');
        self.note(|this| this.store_definition(cells));
    }
}

/// The comparison that `op` makes, if it is one.
fn ordered<T: Ord>(op: Primitive, left: T, right: T) -> Option<bool> {
    Some(match op {
        Less => left < right,
        AtMost => left <= right,
        Greater => left > right,
        AtLeast => left >= right,
        Equal => left == right,
        Unequal => left != right,
        _ => return None,
    })
}
