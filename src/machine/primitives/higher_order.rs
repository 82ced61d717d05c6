//! The data of `map` and the like. Their rules are in `step/library.rs`.
//!
//! A call's *state* is its function, its result so far, and what is left of each list. A frame's
//! state never changes, so a continuation can come back into the call any number of times.

use std::cmp::Ordering;

use super::checks::tested;
use super::numbers::SUM;
use super::operand_types::{Function, Number, OperandType, optionals};
use crate::machine::{Arity, Computed, Expected, HeldValues, Machine, Outcome, Pair, Value};
use HigherOrderCall::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum HigherOrderCall {
    /// Its result so far is a list, in reverse.
    Map,
    ForEach,
    /// As for `Map`.
    Filter,
    /// `foldr` is this on the reversed lists.
    Fold,
    /// `fold-left`, whose function takes the result so far first.
    FoldItems,
    /// `filter-not`
    Reject,
    /// `andmap`
    All,
    /// `ormap`
    Any,
    Find,
    Count,
    AppendMap,
    VectorMap,
    /// `argmin` and `argmax`. The result so far is a pair of the best measure and its item.
    Least,
    Greatest,
    /// Its state is described in `sorting.rs`.
    Sort,
    /// `hash-update` and `hash-update!`. The result so far is the table, and in place of a list is
    /// a pair of the old value and its key.
    WithEntry,
    WriteEntry,
    /// A test that calls a predicate. Its list has one item.
    Check,
}

impl HigherOrderCall {
    pub const ALL: [HigherOrderCall; 18] = [
        Map, ForEach, Filter, Fold, FoldItems, Reject, All, Any, Find, Count, AppendMap, VectorMap,
        Least, Greatest, Sort, WithEntry, WriteEntry, Check,
    ];

    /// The `function` and its arguments, given the current item of each list.
    pub fn call_on<T: Clone>(self, function: T, so_far: T, items: &[T]) -> Vec<T> {
        match (self, items) {
            (Fold, _) => [&[function], items, &[so_far]].concat(),
            (FoldItems, _) => [&[function, so_far], items].concat(),
            // The later run's item comes first, so that a tie keeps the order.
            (Sort, [left, right, ..]) => vec![function, right.clone(), left.clone()],
            _ => [&[function], items].concat(),
        }
    }

    /// Whether the function's result is all that it needs of the items that it was called on.
    pub fn forgets_items(self) -> bool {
        !matches!(self, Filter | Reject | Find | Least | Greatest | Check)
    }

    /// Whether the result so far is still needed, while the call `is_calling` or has been made.
    pub fn needs_result(self, is_calling: bool) -> bool {
        match self {
            Fold | FoldItems => is_calling,
            All | Any | Find | Check => false,
            Map | ForEach | Filter | Reject | Count | AppendMap | VectorMap | Least | Greatest
            | Sort | WithEntry | WriteEntry => true,
        }
    }

    pub fn calls_once(self) -> bool {
        matches!(self, WithEntry | WriteEntry | Check)
    }
}

impl Machine {
    /// Starts a call in `state`, with any `more` lists. All the lists must have one length.
    pub fn iterate(
        &mut self,
        kind: HigherOrderCall,
        state: [Value; 3],
        more: &[Value],
    ) -> Computed<Outcome> {
        let position = if matches!(kind, Fold | FoldItems) { 2 } else { 1 };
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

    /// SRFI 1's `(reduce function default list)`, or CS61A's `(reduce function list)`. Both start
    /// from the first item, but they give the function its arguments in opposite orders.
    pub fn reduce(&mut self, function: Value, second: Value, more: &[Value]) -> Computed<Outcome> {
        let [third] = optionals(2, more)?;
        let list = third.unwrap_or(second);
        if self.length_of(list, more.len() + 1)? == 0 && third.is_some() {
            return self.iterate(Fold, [function, second, list], &[]);
        }
        let [start, rest] = self.heap.head_and_tail(OperandType::check(list, 1)?);
        self.iterate(if third.is_some() { Fold } else { FoldItems }, [function, start, rest], &[])
    }

    /// A call on the list of the numbers below `count`.
    pub fn iterate_indices(
        &mut self,
        kind: HigherOrderCall,
        count: Value,
        function: Value,
    ) -> Computed<Outcome> {
        let indices = self.iota(count, &[])?;
        self.iterate(kind, [function, Value::Nil, indices], &[])
    }

    /// A call on a list of the slots of each of the `vectors`.
    pub fn iterate_slots(
        &mut self,
        kind: HigherOrderCall,
        [function, start]: [Value; 2],
        vectors: &[Value],
    ) -> Computed<Outcome> {
        let mut lists = Vec::new();
        for (position, &vector) in (1..).zip(vectors) {
            let slots = self.slots(OperandType::check(vector, position)?)?;
            self.reserve(slots.len(), size_of::<Pair>())?;
            lists.push(self.immutable_list(&slots));
        }
        let (&first, more) = lists.split_first().ok_or_else(|| Arity::AtLeast(2).but_given(1))?;
        self.iterate(kind, [function, start, first], more)
    }

    /// The function and its next arguments, unless the lists have run out.
    pub fn next_call(&self, kind: HigherOrderCall, state: &[Value]) -> Option<Vec<Value>> {
        let lists = if kind == Sort { state.get(2..4)? } else { &state[2..] };
        let first = |&list: &Value| Some(self.heap.head_and_tail(self.heap.spine(list).next()?)[0]);
        let items: Vec<Value> = lists.iter().map(first).collect::<Option<_>>()?;
        Some(kind.call_on(state[0], state[1], &items))
    }

    /// Moves `state` past the items for which the function has returned `result`.
    pub fn accumulate(
        &mut self,
        kind: HigherOrderCall,
        state: &mut [Value],
        result: Value,
    ) -> Computed<()> {
        let item = self.follow_path(state[2], "a")?;
        let is_true = result != Value::False;
        let so_far = state[1];
        state[1] = match kind {
            Sort => return self.merge_one(state, is_true),
            Map | VectorMap | AppendMap => self.immutable_pair(result, so_far),
            Filter | Reject if is_true == (kind == Filter) => self.immutable_pair(item, so_far),
            Count if is_true => self.fold(&SUM, &[so_far, Value::Int(1)])?,
            Filter | Reject | Count | ForEach => so_far,
            Fold | FoldItems | All | Any => result,
            Find => {
                if is_true {
                    item
                } else {
                    result
                }
            }
            Least => self.better(so_far, [result, item], Ordering::Less)?,
            Greatest => self.better(so_far, [result, item], Ordering::Greater)?,
            WithEntry => self.with_entry(so_far, self.follow_path(state[2], "d")?, Some(result))?,
            WriteEntry => {
                self.write_entry(so_far, self.follow_path(state[2], "d")?, Some(result))?
            }
            Check => self.immutable_pair(result, item),
        };
        let is_settled = match kind {
            All => !is_true,
            Any | Find => is_true,
            _ => kind.calls_once(),
        };
        for list in &mut state[2..] {
            *list = if is_settled { Value::Nil } else { self.follow_path(*list, "d")? };
        }
        Ok(())
    }

    pub fn final_outcome(&mut self, kind: HigherOrderCall, state: &[Value]) -> Computed<Outcome> {
        let so_far = state[1];
        Ok(Outcome::Value(match kind {
            Map | Filter | Reject => self.reverse(so_far)?,
            VectorMap => {
                let results = self.items(so_far, 0)?;
                self.vector(results.into_iter().rev())?
            }
            AppendMap => {
                let mut lists = self.items(so_far, 0)?;
                lists.reverse();
                self.append(&lists)?
            }
            Sort => self.append(&[so_far, Value::Nil])?,
            Least | Greatest => self.follow_path(so_far, "d")?,
            Check => {
                let passes = self.follow_path(so_far, "a")? != Value::False;
                let wanted = "a value that satisfies the predicate";
                return Ok(tested(passes, self.follow_path(so_far, "d")?, wanted, None));
            }
            ForEach | Fold | FoldItems | All | Any | Find | Count | WithEntry | WriteEntry => {
                so_far
            }
        }))
    }

    /// The pair of a measure and its item: the new one if it is strictly better than the `best`.
    fn better(&mut self, best: Value, [measure, item]: [Value; 2], wanted: Ordering) -> Computed {
        Number::check(measure, 0)?;
        let is_better = |old: Value| self.compare(measure, old) == Some(wanted);
        match self.follow_path(best, "a").map_or(true, is_better) {
            true => Ok(self.immutable_pair(measure, item)),
            false => Ok(best),
        }
    }

    /// A list of the least number of arguments that `function` takes, and the most or false.
    pub fn arity_range(&mut self, function: Value) -> Computed {
        let arity = match Function::check(function, 0)?.0 {
            Value::Closure(closure) => Arity::of(self.heap[closure].code),
            Value::Primitive(builtin) => builtin.op.takes(),
            Value::StructFunction(index) => self.struct_function_arity(index),
            _ => Arity::AtLeast(0),
        };
        let count = |count: usize| Value::Int(count as i64);
        let range = match arity {
            Arity::Exactly(only) => [count(only); 2],
            Arity::AtLeast(least) => [count(least), Value::False],
            Arity::Between(least, most) => [count(least), count(most)],
        };
        Ok(self.list(&range, Value::Nil))
    }

    /// The function and the arguments of `(apply function a b list)`.
    pub fn spread(&mut self, function: Value, arguments: &[Value]) -> Computed<Vec<Value>> {
        let Some((&list, firsts)) = arguments.split_last() else { return Ok(vec![function]) };
        let items = self.items(list, arguments.len())?;
        self.reserve(items.len(), 4 * size_of::<HeldValues>())?;
        Ok([&[function], firsts, &items].concat())
    }
}
