//! The data of `map` and the like. Their rules are in `step/library.rs`.
//!
//! A call's *state* is its function, its result so far, and what is left of each list. A frame's
//! state never changes, so a continuation can come back into the call any number of times.

use crate::machine::{Computed, Expected, HeldValues, Machine, Outcome, Pair, Value};
use HigherOrderCall::{Filter, Fold, ForEach, Map};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum HigherOrderCall {
    /// Its result so far is a list, in reverse.
    Map,
    ForEach,
    /// As for `Map`.
    Filter,
    /// `foldr` is this on the reversed lists.
    Fold,
}

impl Machine {
    /// Starts a call in `state`, with any `more` lists. All the lists must have one length.
    pub fn iterate(
        &mut self,
        kind: HigherOrderCall,
        state: [Value; 3],
        more: &[Value],
    ) -> Computed<Outcome> {
        let position = if kind == Fold { 2 } else { 1 };
        let length = self.length_of(state[2], position)?;
        for (position, &list) in (position + 1..).zip(more) {
            if self.length_of(list, position)? != length {
                return Err(Expected::Lists.but_found(list, position));
            }
        }
        Ok(Outcome::HigherOrderCall(kind, [&state, more].concat()))
    }

    pub fn fold_right(&mut self, state: [Value; 3], more: &[Value]) -> Computed<Outcome> {
        let mut outcome = self.iterate(Fold, state, more)?;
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

    /// The function and its next arguments, unless the lists have run out.
    pub fn next_call(&self, kind: HigherOrderCall, state: &[Value]) -> Option<Vec<Value>> {
        let mut call = vec![state[0]];
        for &list in &state[2..] {
            call.push(self.heap.head_and_tail(self.heap.spine(list).next()?)[0]);
        }
        call.extend((kind == Fold).then_some(state[1]));
        Some(call)
    }

    /// Moves `state` past the items for which the function has returned `result`.
    pub fn accumulate(
        &mut self,
        kind: HigherOrderCall,
        state: &mut [Value],
        result: Value,
    ) -> Computed<()> {
        let item = self.follow_path(state[2], "a")?;
        state[1] = match kind {
            Map => self.immutable_pair(result, state[1]),
            Filter if result != Value::False => self.immutable_pair(item, state[1]),
            Filter | ForEach => state[1],
            Fold => result,
        };
        for list in &mut state[2..] {
            *list = self.follow_path(*list, "d")?;
        }
        Ok(())
    }

    pub fn final_result(&mut self, kind: HigherOrderCall, state: &[Value]) -> Computed {
        match kind {
            Map | Filter => self.reverse(state[1]),
            ForEach | Fold => Ok(state[1]),
        }
    }

    /// The function and the arguments of `(apply function a b list)`.
    pub fn spread(&mut self, function: Value, arguments: &[Value]) -> Computed<Vec<Value>> {
        let Some((&list, firsts)) = arguments.split_last() else { return Ok(vec![function]) };
        let items = self.items(list, arguments.len())?;
        self.reserve(items.len(), 4 * size_of::<HeldValues>())?;
        Ok([&[function], firsts, &items].concat())
    }
}
