//! The steps that apply a primitive. Each uses up the top frame.

use super::{Stepped, out_of_line};
use crate::machine::primitives::operand_types::{Integer, OperandType};
use crate::machine::value::Thunk;
use crate::machine::{
    Cell, Computed, Env, Expected, Fault, Frame, Id, Machine, OperandCheck, Outcome, Passing,
    Primitive, Rule, Scope, Value,
};
use crate::syntax::ExprId;

impl Machine {
    /// As [`operate`](Self::operate). The operands are copied, so that the caller's can stay in registers.
    #[inline(always)]
    pub fn operate_out_of_line(
        &mut self,
        usual: Rule,
        op: Primitive,
        operands: &[Value],
    ) -> Stepped {
        out_of_line(match *operands {
            [only] => self.apply_primitive(usual, op, &[only]),
            [left, right] => self.apply_primitive(usual, op, &[left, right]),
            _ => self.apply_primitive(usual, op, operands),
        })
    }

    /// The step from [(p(□)) : k, v], where p is built in.
    #[inline(never)]
    pub fn call_primitive(&mut self, op: Primitive, arguments: &[Value]) -> Stepped {
        self.operate(Rule::Primitive, op, arguments)
    }

    #[inline(never)]
    fn apply_primitive(&mut self, usual: Rule, op: Primitive, operands: &[Value]) -> Stepped {
        match self.compute(op, operands)? {
            // [(head(□)) : k, v] → [k, head(v)]
            Outcome::Value(result) => self.pop().give(op.effect().unwrap_or(usual), result),
            Outcome::Fail => self.fail(),
            // [(fst □) : k, {pair t t′}] → ⟨e, env, k⟩, where t holds delay(e, env)
            Outcome::Force(cell) => {
                let Value::Delayed(thunk) = self.heap[cell].content else {
                    return Err(Fault::Unassigned.into());
                };
                let Thunk { expr, env } = self.heap[thunk];
                match self.semantics.passing {
                    Passing::Need => {
                        self.replace(Frame::Update { cell }).eval(Rule::ForcePart, expr, env)
                    }
                    _ => self.pop().eval(Rule::ForcePart, expr, env),
                }
            }
            // [(call/cc □) : k, f] → [(f □) : k, <k>]
            Outcome::Capture(function) => {
                let env = self.callers_env();
                let site = self.take_frame().map_or(ExprId::NONE, |top| top.site);
                let k = Value::Continuation(self.capture());
                let done = self.hold_operands(&[function]);
                self.push(site, Frame::Ready { done, env }).give(Rule::CallCc, k)
            }
            // [(apply f □) : k, (v … v′)] → [(f v … □) : k, v′]
            Outcome::Apply(mut call) => {
                let last = call.pop().unwrap_or(Value::Unit);
                let frame =
                    Frame::Ready { done: self.hold_operands(&call), env: self.callers_env() };
                self.replace(frame).give(Rule::Apply, last)
            }
            Outcome::HigherOrderCall(walk, state) => {
                self.walk_on(Rule::Each, walk, &state, self.callers_env())
            }
        }
    }

    /// What a part of some data comes to, where it may be a cell that holds a delayed argument.
    pub fn forced(&self, part: Value) -> Computed<Outcome> {
        match (part, self.heap.dereference(part)) {
            (Value::Place(cell), Value::Delayed(_)) => Ok(Outcome::Force(cell)),
            (_, Value::Unset) => Err(Fault::Unassigned)?,
            (_, value) => Ok(Outcome::Value(value)),
        }
    }

    /// Under dynamic scope, the environment of the call that the top frame makes. Otherwise ρ0.
    #[inline]
    pub fn callers_env(&self) -> Env {
        let kept = self.k.stack.last().and_then(|top| top.frame.env());
        kept.filter(|_| self.semantics.scope == Scope::Dynamic).unwrap_or(Env::INITIAL)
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
    pub fn check_left_operand(&self, op: Primitive, left: Value) -> Computed<()> {
        if left.is_integer() && op != Primitive::Write {
            return Ok(());
        }
        match (left, op) {
            (Value::Address(_), Primitive::Write) => Ok(()),
            _ if self.conventions.operand_check == OperandCheck::Late => Ok(()),
            _ => out_of_line(self.check_left_kind(op, left)),
        }
    }

    #[inline(never)]
    fn check_left_kind(&self, op: Primitive, left: Value) -> Computed<()> {
        match (self.conventions.operand_check, op.operand_types()) {
            (_, [Expected::Address, _]) => Id::<Cell>::check(left, 0).map(drop),
            (OperandCheck::Early, [Expected::Integer, _]) => Integer::check(left, 0).map(drop),
            _ => Ok(()),
        }
    }
}
