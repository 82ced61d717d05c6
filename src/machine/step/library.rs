//! The built-ins that call a function: `call/cc`, `apply`, `map` and the like.
//!
//! Each sets up its call in a frame, so the call is made by the ordinary rules and shows in a trace.

use super::Stepped;
use crate::machine::{
    Entry, Fault, Frame, HeldValues, HigherOrderCall, Id, Machine, Outcome, Rule, Value,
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
        let outcome = self.final_outcome(kind, state)?;
        self.follow(top, Rule::EachDone, outcome)
    }

    /// [(cons (f □) (map f l)) : k, v] → the call of f, on (cons □ (map f l)) : k
    pub fn call_on_items(
        &mut self,
        top: Entry,
        kind: HigherOrderCall,
        state: Id<HeldValues>,
    ) -> Stepped {
        let values = self.heap.operands_up_to(Some(state));
        let call = self.next_call(kind, &values).unwrap_or_default();
        let next = self.call_without_frame(top, call)?;
        // A frame waits for the result, unless the call has jumped to another continuation.
        if !matches!(self.rule, Rule::Resume | Rule::Raise) {
            let env = self.callers_env(top);
            self.push(top.site, Frame::HigherOrderCall { kind, is_calling: false, state, env });
        }
        Ok(next)
    }

    /// Makes `call`, a function and its arguments. The caller will push a frame, and a step can push
    /// only one. So a promise that has to be forced gives its cell, for the next step to force.
    fn call_without_frame(&mut self, top: Entry, mut call: Vec<Value>) -> Stepped {
        while let [Value::Primitive(builtin), ref arguments @ ..] = call[..] {
            let rule = builtin.op.effect().unwrap_or(Rule::Primitive);
            call = match self.compute(builtin.op, arguments)? {
                Outcome::Apply(call) => call,
                Outcome::ForcePromise(cell) => return self.give(rule, Value::Place(cell)),
                Outcome::Capture(_) | Outcome::HigherOrderCall(..) | Outcome::Force(_) => {
                    Err(Fault::Unsupported(
                        "is given a built-in that calls functions; wrap that in a lambda",
                    ))?
                }
                outcome => return self.follow(top, rule, outcome),
            };
        }
        let [function, ref arguments @ ..] = call[..] else { return Err(Fault::Answered.into()) };
        self.call(top, function, arguments)
    }

    /// each-next: [(cons □ (map f (v . l))) : k, r] → [(cons* r (f □) (map f l)) : k, v]
    pub fn apply_item_result(
        &mut self,
        top: Entry,
        kind: HigherOrderCall,
        state: Id<HeldValues>,
        result: Value,
    ) -> Stepped {
        if let Value::Place(promised) = result {
            self.k.stack.push(top);
            return self.force_promise(top.site, promised);
        }
        let mut state = self.heap.operands_up_to(Some(state));
        self.accumulate(kind, &mut state, result)?;
        self.next_items(top, Rule::EachNext, kind, &state)
    }
}
