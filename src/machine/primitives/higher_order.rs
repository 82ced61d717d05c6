//! `map` and its kin. They call a function once for each item, and each call is a step like any other.
//!
//! A walk's frame holds the function, what has been gathered so far, and what is left of each list.
//! None of these ever changes, so a continuation can come back into a walk any number of times.

use super::Outcome;
use super::operand_types::Function;
use crate::machine::step::Stepped;
use crate::machine::{
    Computed, Env, Expected, Fault, Frame, Id, Machine, Operand, Pair, Primitive, Rule, Value,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HigherOrderCall {
    /// It gathers the results, latest first.
    Map,
    ForEach,
    /// It gathers the items that pass, latest first.
    Filter,
    /// It gathers the latest result. `foldr` is this on the lists reversed.
    Fold,
}

impl Machine {
    pub fn start_higher_order(
        &mut self,
        walk: HigherOrderCall,
        function: Function,
        start: Value,
        first: Value,
        more: &[Value],
    ) -> Computed<Outcome> {
        let position = if walk == HigherOrderCall::Fold { 2 } else { 1 };
        let length = self.length_of(first, position)?;
        for (position, &list) in (position + 1..).zip(more) {
            if self.length_of(list, position)? != length {
                return Err(Expected::Lists.but_found(list, position));
            }
        }
        Ok(Outcome::HigherOrderCall(walk, [&[function.0, start, first], more].concat()))
    }

    pub fn start_fold_right(
        &mut self,
        function: Function,
        start: Value,
        first: Value,
        more: &[Value],
    ) -> Computed<Outcome> {
        let mut outcome =
            self.start_higher_order(HigherOrderCall::Fold, function, start, first, more)?;
        if let Outcome::HigherOrderCall(_, state) = &mut outcome {
            for list in &mut state[2..] {
                let mut items = self.items(*list, 2)?;
                self.reserve(items.len(), size_of::<Pair>())?;
                items.reverse();
                *list = self.immutable_list(&items);
            }
        }
        Ok(outcome)
    }

    /// The function and the arguments of a walk's next call, unless its lists have run out.
    pub fn next_call(&self, walk: HigherOrderCall, state: &[Value]) -> Option<Vec<Value>> {
        let heads = state[2..]
            .iter()
            .map(|&list| Some(self.heap.head_and_tail(self.heap.spine(list).next()?)[0]));
        [Some(state[0])]
            .into_iter()
            .chain(heads)
            .chain((walk == HigherOrderCall::Fold).then_some(Some(state[1])))
            .collect()
    }

    /// Moves a walk past the call that has given `result`.
    pub fn accumulate(
        &mut self,
        walk: HigherOrderCall,
        state: &mut [Value],
        result: Value,
    ) -> Computed<()> {
        let item = self.follow_path(state[2], "a")?;
        state[1] = match walk {
            HigherOrderCall::Map => self.immutable_pair(result, state[1]),
            HigherOrderCall::Filter if result != Value::False => {
                self.immutable_pair(item, state[1])
            }
            HigherOrderCall::Filter | HigherOrderCall::ForEach => state[1],
            HigherOrderCall::Fold => result,
        };
        state[2..]
            .iter_mut()
            .try_for_each(|list| self.follow_path(*list, "d").map(|rest| *list = rest))
    }

    /// The value of a walk whose lists have run out.
    pub fn final_result(&mut self, walk: HigherOrderCall, state: &[Value]) -> Computed {
        match walk {
            HigherOrderCall::Map | HigherOrderCall::Filter => self.reverse(state[1]),
            HigherOrderCall::ForEach | HigherOrderCall::Fold => Ok(state[1]),
        }
    }

    /// Replaces the top frame by a walk that is about to make its next call, or else ends the walk.
    pub fn walk_on(
        &mut self,
        rule: Rule,
        walk: HigherOrderCall,
        state: &[Value],
        env: Env,
    ) -> Stepped {
        match self.next_call(walk, state).and_then(|mut call| call.pop()) {
            // [(map f □) : k, (v . l)] → [(cons (f □) (map f l)) : k, v]
            Some(last) if let Some(state) = self.hold_operands(state) => self
                .replace(Frame::HigherOrderCall { walk, is_calling: true, state, env })
                .give(rule, last),
            _ => {
                let result = self.final_result(walk, state)?;
                self.pop().give(Rule::EachDone, result)
            }
        }
    }

    /// The step from a walk's frame.
    #[inline(never)]
    pub fn step_walk(
        &mut self,
        walk: HigherOrderCall,
        is_calling: bool,
        held: Id<Operand>,
        value: Value,
        env: Env,
    ) -> Stepped {
        let mut state = self.heap.operands_up_to(Some(held));
        if is_calling {
            return self.call_in_walk(
                walk,
                &state,
                Frame::HigherOrderCall { walk, is_calling: false, state: held, env },
            );
        }
        self.accumulate(walk, &mut state, value)?;
        self.walk_on(Rule::EachNext, walk, &state, env)
    }

    /// [(cons (f □) (map f l)) : k, v] → the call of f, on (cons □ (map f l)) : k
    fn call_in_walk(&mut self, walk: HigherOrderCall, state: &[Value], waiting: Frame) -> Stepped {
        let mut call = self.next_call(walk, state).unwrap_or_default();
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
        let Some(top) = self.k.stack.last().copied() else { return Err(Fault::Answered.into()) };
        let [function, ref arguments @ ..] = call[..] else { return Err(Fault::Answered.into()) };
        // The call uses up the frame, so the walk is put back, unless a continuation has left it.
        let next = self.call(function, arguments)?;
        if self.rule != Rule::Resume {
            self.push(top.site, waiting);
        }
        Ok(next)
    }

    /// The function and the arguments of `(apply function a b list)`.
    pub fn spread(&mut self, function: Value, arguments: &[Value]) -> Computed<Vec<Value>> {
        let Some((&list, firsts)) = arguments.split_last() else { return Ok(vec![function]) };
        let items = self.items(list, arguments.len())?;
        self.reserve(items.len(), 4 * size_of::<Operand>())?;
        Ok([&[function], firsts, &items].concat())
    }
}
