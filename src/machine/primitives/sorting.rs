//! `sort`: a stable merge sort, which pauses before each comparison so that the machine can make it.
//!
//! After the function, its state is the items merged so far (in reverse), what is left of the two
//! runs being merged, the runs still to be merged in this pass, and those that the pass has made
//! (in reverse).

use crate::machine::{Computed, Fault, HigherOrderCall, Machine, Outcome, Pair, Value};

impl Machine {
    pub fn sort(&mut self, list: Value, less: Value) -> Computed<Outcome> {
        if let Value::Vector(_) = list {
            Err(Fault::Unsupported("sorts a vector, which is not supported; use `vector->list`"))?;
        }
        let items = self.items(list, 0)?;
        self.reserve(items.len(), 4 * size_of::<Pair>())?;
        let runs = Vec::from_iter(items.into_iter().map(|item| self.immutable_list(&[item])));
        let nil = Value::Nil;
        let mut state = vec![less, nil, nil, nil, self.immutable_list(&runs), nil];
        self.start_next_merge(&mut state)?;
        Ok(Outcome::HigherOrderCall(HigherOrderCall::Sort, state))
    }

    /// Moves the lesser item to the merged ones.
    pub(super) fn merge_one(&mut self, state: &mut [Value], right_is_less: bool) -> Computed<()> {
        let [_, merged, left, right, ..] = state else { return Ok(()) };
        let run = if right_is_less { right } else { left };
        *merged = self.immutable_pair(self.follow_path(*run, "a")?, *merged);
        *run = self.follow_path(*run, "d")?;
        if *run == Value::Nil { self.start_next_merge(state) } else { Ok(()) }
    }

    /// Ends a merge that has used up one of its runs. If that leaves one run, it is the result.
    fn start_next_merge(&mut self, state: &mut [Value]) -> Computed<()> {
        let [_, merged, left, right, waiting, made] = state else { return Ok(()) };
        let leftover = if *left == Value::Nil { *right } else { *left };
        if *merged != Value::Nil {
            let run = self.reversed_onto(*merged, leftover)?;
            *made = self.immutable_pair(run, *made);
        }
        if self.heap.spine(*waiting).nth(1).is_none() {
            *waiting = self.reversed_onto(*made, *waiting)?;
            *made = Value::Nil;
        }
        [*merged, *left, *right] = [Value::Nil; 3];
        match ["a", "ad", "dd"].map(|path| self.follow_path(*waiting, path)) {
            [Ok(first), Ok(second), Ok(rest)] => [*left, *right, *waiting] = [first, second, rest],
            [only, ..] => *merged = only.unwrap_or(Value::Nil),
        }
        Ok(())
    }

    fn reversed_onto(&mut self, list: Value, tail: Value) -> Computed {
        let items = self.items(list, 0)?;
        Ok(items.into_iter().fold(tail, |tail, item| self.immutable_pair(item, tail)))
    }
}
