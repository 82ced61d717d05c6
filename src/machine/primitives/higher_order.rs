//! `map` and its kin. They call a function once for each item, and each call is a step like any other.
//!
//! A walk's frame holds the function, what has been gathered so far, and what is left of each list.
//! None of these ever changes, so a continuation can come back into a walk any number of times.

use super::operand_types::Function;
use crate::machine::{Computed, Expected, Machine, Operand, Outcome, Pair, Value};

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

    /// The function and the arguments of `(apply function a b list)`.
    pub fn spread(&mut self, function: Value, arguments: &[Value]) -> Computed<Vec<Value>> {
        let Some((&list, firsts)) = arguments.split_last() else { return Ok(vec![function]) };
        let items = self.items(list, arguments.len())?;
        self.reserve(items.len(), 4 * size_of::<Operand>())?;
        Ok([&[function], firsts, &items].concat())
    }
}
