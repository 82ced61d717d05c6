//! The rest of the built-ins on lists, such as `take` and `range`. None of these calls a function.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::numbers::{PRODUCT, SUM};
use super::operand_types::{Number, OperandType, optionals};
use crate::machine::{
    Computed, Expected, Fault, HigherOrderCall, Id, Machine, Outcome, Pair, Value,
};

/// A test of whether two values are the same.
pub type Sameness = fn(&mut Machine, Value, Value) -> Computed<bool>;

pub const EQUAL: Sameness = Machine::same_contents;
pub const IDENTICAL: Sameness = |machine, a, b| Ok(machine.identical(a, b));

/// The operand at `position`, which must be a list, in a language where every pair starts one.
pub fn start_of_list(value: Value, position: usize) -> Computed {
    match value {
        Value::Nil | Value::Pair(_) => Ok(value),
        _ => Err(Expected::List.but_found(value, position)),
    }
}

impl Machine {
    /// The operand at `position` as a count.
    pub fn size(&self, count: Value, position: usize) -> Computed<usize> {
        match count.is_integer() && self.sign(Number(count)) != Some(Ordering::Less) {
            true => self.index(count, position),
            false => Err(Expected::Size.but_found(count, position)),
        }
    }

    /// The first `count` items of `list`, and the rest of it.
    pub fn split_at(&mut self, list: Value, count: Value) -> Computed<(Vec<Value>, Value)> {
        let wanted = self.size(count, 1)?;
        let mut firsts = Vec::new();
        let mut rest = list;
        while firsts.len() < wanted {
            let Value::Pair(pair) = rest else {
                return Err(Fault::OutOfRange { index: count, length: firsts.len() + 1 }.into());
            };
            // A cyclic list has any number of items.
            if firsts.len().is_power_of_two() {
                self.reserve(firsts.len(), 2 * size_of::<Value>())?;
            }
            let [head, tail] = self.heap.head_and_tail(pair);
            firsts.push(head);
            rest = tail;
        }
        Ok((firsts, rest))
    }

    /// The last pair of `list`, which may end in anything but a cycle.
    pub fn last_pair(&mut self, list: Value) -> Computed<Id<Pair>> {
        self.length(list)?;
        let last =
            self.heap.finite_spine(list).last().map_or_else(|| OperandType::check(list, 0), Ok)?;
        match self.heap.head_and_tail(last)[1] {
            Value::Pair(_) => Err(Expected::List.but_found(list, 0)),
            _ => Ok(last),
        }
    }

    /// `(list* a b tail)`
    pub fn list_with_tail(&mut self, first: Value, more: &[Value]) -> Computed {
        let Some((&tail, others)) = more.split_last() else { return Ok(first) };
        self.long_list(&[&[first], others].concat(), tail)
    }

    pub fn filled_list(&mut self, count: Value, more: &[Value]) -> Computed {
        let [fill] = optionals(1, more)?;
        let count = self.size(count, 0)?;
        self.reserve(count, 4 * size_of::<Pair>())?;
        Ok(self.list(&vec![fill.unwrap_or(Value::Nil); count], Value::Nil))
    }

    pub fn with_item(&mut self, list: Value, index: Value, item: Value) -> Computed {
        let mut items = self.items(list, 0)?;
        let length = items.len();
        *items.get_mut(self.index(index, 1)?).ok_or(Fault::OutOfRange { index, length })? = item;
        self.long_list(&items, Value::Nil)
    }

    /// `(range end)`, `(range start end)` or `(range start end step)`
    pub fn range(&mut self, first: Number, more: &[Value]) -> Computed {
        let [start, end, step] = match optionals(1, more)? {
            [None, _] => [Value::Int(0), first.0, Value::Int(1)],
            [Some(end), step] => [first.0, end, step.unwrap_or(Value::Int(1))],
        };
        Number::check(end, 1)?;
        let side = self.sign(Number::check(step, 2)?).filter(|sign| sign.is_ne());
        let side = side.ok_or_else(|| Expected::Positive.but_found(step, 2))?;
        let expected = (self.to_float(end) - self.to_float(start)) / self.to_float(step);
        self.reserve(expected as usize, 4 * size_of::<Pair>())?;
        let mut items = Vec::new();
        let mut next = start;
        // A step may be too small to change a float, so the count has a bound of its own.
        while self.compare(end, next) == Some(side) && items.len() <= 2 * (expected as usize + 1) {
            items.push(next);
            next = self.fold(&SUM, &[next, step])?;
        }
        Ok(self.list(&items, Value::Nil))
    }

    /// `(iota count)`, `(iota count start)` or `(iota count start step)`
    pub fn iota(&mut self, count: Value, more: &[Value]) -> Computed {
        let [start, step] = optionals(1, more)?;
        let count = self.size(count, 0)?;
        self.reserve(count, 4 * size_of::<Pair>())?;
        let item = |index: usize| {
            let offset =
                self.fold(&PRODUCT, &[Value::Int(index as i64), step.unwrap_or(Value::Int(1))])?;
            self.fold(&SUM, &[start.unwrap_or(Value::Int(0)), offset])
        };
        let items: Vec<Value> = (0..count).map(item).collect::<Computed<_>>()?;
        Ok(self.list(&items, Value::Nil))
    }

    /// `list`, without the first item that is the `same` as `item`.
    pub fn remove(&mut self, item: Value, list: Value, same: Sameness) -> Computed {
        let mut items = self.items(list, 1)?;
        if let Some(index) = self.position(item, &items, same)? {
            items.remove(index);
        }
        self.long_list(&items, Value::Nil)
    }

    /// SRFI 1's `(remove predicate list)`, or where that makes no sense, Racket's `(remove item list)`.
    pub fn remove_or_reject(&mut self, item: Value, list: Value) -> Computed<Outcome> {
        if item.is_function() && !self.items(list, 1)?.contains(&item) {
            return self.iterate(HigherOrderCall::Reject, [item, Value::Nil, list], &[]);
        }
        self.remove(item, list, EQUAL).map(Outcome::Value)
    }

    /// `list`, without any item that is equal to one of the `unwanted`.
    pub fn without(&mut self, unwanted: &[Value], list: Value) -> Computed {
        let mut kept = Vec::new();
        for item in self.items(list, 1)? {
            kept.extend(self.position(item, unwanted, EQUAL)?.is_none().then_some(item));
        }
        self.long_list(&kept, Value::Nil)
    }

    pub fn without_duplicates(&mut self, list: Value) -> Computed {
        let mut kept = Vec::new();
        let mut integers = FxHashSet::default();
        for item in self.items(list, 0)? {
            let is_new = match item {
                Value::Int(small) => integers.insert(small),
                _ => self.position(item, &kept, EQUAL)?.is_none(),
            };
            kept.extend(is_new.then_some(item));
        }
        self.long_list(&kept, Value::Nil)
    }

    pub fn position(
        &mut self,
        wanted: Value,
        items: &[Value],
        same: Sameness,
    ) -> Computed<Option<usize>> {
        for (index, &item) in items.iter().enumerate() {
            if same(self, wanted, item)? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// The leaves of a tree of pairs, from left to right.
    pub fn flatten(&mut self, tree: Value) -> Computed {
        let mut leaves = Vec::new();
        let mut pending = vec![tree];
        let mut visits = 0usize;
        while let Some(part) = pending.pop() {
            visits += 1;
            if visits.is_power_of_two() {
                self.reserve(visits, 2 * size_of::<Value>())?;
            }
            match part {
                Value::Pair(pair) => {
                    pending.extend(self.heap.head_and_tail(pair).into_iter().rev())
                }
                Value::Nil => {}
                leaf => leaves.push(leaf),
            }
        }
        self.long_list(&leaves, Value::Nil)
    }
}
