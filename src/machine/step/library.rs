//! The built-ins that call a function: `call/cc`, `apply`, `map` and the like.
//!
//! Each sets up its call in a frame, so the call is made by the ordinary rules and shows in a trace.

use super::Stepped;
use crate::machine::{
    Entry, Fault, Frame, HeldValues, HigherOrderCall, Id, Machine, Outcome, Primitive, Rule, Value,
};

impl Machine {
    /// callcc: [(call/cc □) : k, f] → [(f □) : k, k]
    pub fn call_with_continuation(&mut self, top: Entry, function: Value) -> Stepped {
        let k = Value::Continuation(self.capture());
        let frame = Frame::BuiltInCall {
            done: self.heap.hold_operands(&[function]),
            env: self.callers_env(top),
        };
        self.push(top.site, frame).give(Rule::CallCc, k)
    }

    /// apply: [(apply f □) : k, (v … v′)] → [(f v … □) : k, v′]
    pub fn spread_arguments(&mut self, top: Entry, mut call: Vec<Value>) -> Stepped {
        let last = call.pop().unwrap_or(Value::Unit);
        let frame =
            Frame::BuiltInCall { done: self.heap.hold_operands(&call), env: self.callers_env(top) };
        self.push(top.site, frame).give(Rule::Apply, last)
    }

    /// each: [(map f □) : k, (v . l)] → [(cons (f □) (map f l)) : k, v]
    /// each-done: [(cons* v … □ (map f ())) : k, r] → [k, (v … r)]
    pub fn next_items(
        &mut self,
        top: Entry,
        rule: Rule,
        kind: HigherOrderCall,
        state: &[Value],
    ) -> Stepped {
        if let Some(last) = self.next_call(kind, state).and_then(|mut call| call.pop())
            && let Some(state) = self.heap.hold_operands(state)
        {
            let env = self.callers_env(top);
            let frame = Frame::HigherOrderCall { kind, is_calling: true, state, env };
            return self.push(top.site, frame).give(rule, last);
        }
        let result = self.final_result(kind, state)?;
        self.give(Rule::EachDone, result)
    }

    /// [(cons (f □) (map f l)) : k, v] → the call of f, on (cons □ (map f l)) : k
    pub fn call_on_items(
        &mut self,
        top: Entry,
        kind: HigherOrderCall,
        state: Id<HeldValues>,
    ) -> Stepped {
        let values = self.heap.operands_up_to(Some(state));
        let mut call = self.next_call(kind, &values).unwrap_or_default();
        while let [Value::Primitive(builtin), ref arguments @ ..] = call[..]
            && builtin.op.is_higher_order()
        {
            call = match (builtin.op, self.compute(builtin.op, arguments)?) {
                (Primitive::Apply, Outcome::Apply(call)) => call,
                _ => Err(Fault::Unsupported(
                    "is given a built-in that calls functions; wrap that in a lambda",
                ))?,
            };
        }
        let [function, ref arguments @ ..] = call[..] else { return Err(Fault::Answered.into()) };
        // A frame waits for the result, unless the function was a continuation, and has replaced k.
        let next = self.call(top, function, arguments)?;
        if self.rule != Rule::Resume {
            let env = self.callers_env(top);
            self.push(top.site, Frame::HigherOrderCall { kind, is_calling: false, state, env });
        }
        Ok(next)
    }

    /// each-next: [(cons □ (map f (v . l))) : k, r] → [(cons* r (f □) (map f l)) : k, v]
    pub fn apply_item_result(
        &mut self,
        top: Entry,
        kind: HigherOrderCall,
        state: Id<HeldValues>,
        result: Value,
    ) -> Stepped {
        let mut state = self.heap.operands_up_to(Some(state));
        self.accumulate(kind, &mut state, result)?;
        self.next_items(top, Rule::EachNext, kind, &state)
    }
}
