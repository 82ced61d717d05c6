//! Pairs and lists. In a program that can change a pair, its head and tail are cells.

use super::list_library::Sameness;
use super::operand_types::{List, OperandType};
use crate::machine::runtime::heap::release_all;
use crate::machine::{Cell, Computed, Expected, Fault, Heap, Id, Machine, Pair, Value};

/// The most memory that one pair takes.
const PAIR_BYTES: usize = size_of::<Pair>() + 2 * size_of::<Cell>();

impl Heap {
    /// The content of `value` if it is a `Place`, and otherwise `value` itself.
    pub fn dereference(&self, value: Value) -> Value {
        if let Value::Place(cell) = value { self[cell].content } else { value }
    }

    pub fn head_and_tail(&self, pair: Id<Pair>) -> [Value; 2] {
        [self.dereference(self[pair].head), self.dereference(self[pair].tail)]
    }

    /// The pairs along the tails of `list`. A cyclic list has no last one.
    pub fn spine(&self, list: Value) -> impl Iterator<Item = Id<Pair>> {
        let as_pair = |value: Value| if let Value::Pair(pair) = value { Some(pair) } else { None };
        std::iter::successors(as_pair(list), move |&pair| {
            as_pair(self.dereference(self[pair].tail))
        })
    }

    /// As `spine`, but it stops on finding a cycle.
    pub fn finite_spine(&self, list: Value) -> impl Iterator<Item = Id<Pair>> {
        // Brent's method: remember the 1st, 2nd, 4th, 8th… pair, and watch for it to come back.
        let mut remembered = None;
        (1usize..).zip(self.spine(list)).map_while(move |(count, pair)| {
            let is_new = remembered != Some(pair);
            remembered = if count.is_power_of_two() { Some(pair) } else { remembered };
            is_new.then_some(pair)
        })
    }
}

impl Machine {
    #[inline(always)]
    pub fn pair(&mut self, mut head: Value, mut tail: Value) -> Value {
        if self.conventions.pairs_have_cells {
            head = Value::Place(self.allocate(head));
            tail = Value::Place(self.allocate(tail));
        }
        self.immutable_pair(head, tail)
    }

    /// A pair with no cells. It must not reach a program that can change pairs.
    #[inline]
    pub fn immutable_pair(&mut self, head: Value, tail: Value) -> Value {
        Value::Pair(self.add_pair(head, tail))
    }

    #[inline]
    pub fn add_pair(&mut self, head: Value, tail: Value) -> Id<Pair> {
        let number = self.heap.pairs.made() + 1;
        self.heap.pairs.add(Pair { number, head, tail })
    }

    pub fn prepend(&mut self, head: Value, List(tail): List) -> Value {
        Value::List(self.add_pair(head, tail))
    }

    /// `items` in front of `tail`.
    pub fn list(&mut self, items: &[Value], tail: Value) -> Value {
        items.iter().rfold(tail, |tail, &head| self.pair(head, tail))
    }

    pub fn immutable_list(&mut self, items: &[Value]) -> Value {
        items.iter().rfold(Value::Nil, |tail, &head| self.immutable_pair(head, tail))
    }

    /// As `list`, but it checks the limits first.
    pub fn long_list(&mut self, items: &[Value], tail: Value) -> Computed {
        self.reserve(items.len(), PAIR_BYTES)?;
        Ok(self.list(items, tail))
    }

    /// The length of `list`, if it is one.
    pub fn length(&mut self, list: Value) -> Computed<Option<usize>> {
        let (count, last) = (1..).zip(self.heap.finite_spine(list)).last().unzip();
        self.spend(count.unwrap_or(0))?;
        let end = last.map_or(list, |last| self.heap.head_and_tail(last)[1]);
        Ok(matches!(end, Value::Nil).then_some(count.unwrap_or(0)))
    }

    /// As `length`, for the operand at `position`, which must be a list.
    pub fn length_of(&mut self, list: Value, position: usize) -> Computed<usize> {
        self.length(list)?.ok_or_else(|| Expected::List.but_found(list, position))
    }

    pub fn items(&mut self, list: Value, position: usize) -> Computed<Vec<Value>> {
        self.length_of(list, position)?;
        Ok(self.heap.spine(list).map(|pair| self.heap.head_and_tail(pair)[0]).collect())
    }

    /// The last list is shared, and the others are copied.
    pub fn append(&mut self, lists: &[Value]) -> Computed {
        let Some((&last, others)) = lists.split_last() else { return Ok(Value::Nil) };
        let mut total = 0;
        for (position, &list) in others.iter().enumerate() {
            total += self.length_of(list, position)?;
        }
        self.reserve(total, PAIR_BYTES)?;
        others.iter().try_rfold(last, |tail, &list| {
            let mut items = self.items(list, 0)?;
            let joined = self.list(&items, tail);
            release_all(&mut items);
            Ok(joined)
        })
    }

    pub fn reverse(&mut self, list: Value) -> Computed {
        let mut items = self.items(list, 0)?;
        items.reverse();
        self.long_list(&items, Value::Nil)
    }

    /// `(cadr p)` follows the path `"ad"`, from its end.
    pub fn follow_path(&self, start: Value, path: &str) -> Computed {
        path.bytes().try_rfold(start, |value, letter| {
            Ok(self.heap.head_and_tail(OperandType::check(value, 0)?)[usize::from(letter == b'd')])
        })
    }

    pub fn item_at(&mut self, list: Value, index: Value) -> Computed {
        let wanted = self.index(index, 1)?;
        let most = match self.length(list)? {
            Some(length) if wanted >= length => Err(Fault::OutOfRange { index, length })?,
            Some(_) => 0,
            None => wanted,
        };
        // Only a cyclic list can take longer than its length.
        self.spend(most)?;
        let pair =
            self.heap.spine(list).nth(wanted).ok_or_else(|| Expected::List.but_found(list, 0))?;
        Ok(self.heap.head_and_tail(pair)[0])
    }

    /// `member` finds the pair whose item is `wanted`; `assoc`, `by_key`, the item whose head is.
    pub fn search(&mut self, wanted: Value, list: Value, by_key: bool, same: Sameness) -> Computed {
        let mut rest = list;
        let mut remembered = None;
        for count in 1usize.. {
            let pair = match rest {
                Value::Nil => break,
                Value::Pair(pair) if remembered != Some(pair) => pair,
                _ => return Err(Expected::List.but_found(list, 1)),
            };
            remembered = if count.is_power_of_two() { Some(pair) } else { remembered };
            self.spend(1)?;
            let [item, tail] = self.heap.head_and_tail(pair);
            let key = if by_key {
                self.heap.head_and_tail(OperandType::check(item, 1)?)[0]
            } else {
                item
            };
            if same(self, wanted, key)? {
                return Ok(if by_key { item } else { rest });
            }
            rest = tail;
            self.pause_if_many(count);
        }
        Ok(Value::False)
    }

    /// Assigns the head or the tail of a pair.
    pub fn set_component(&mut self, part: Value, value: Value) -> Computed {
        let Value::Place(cell) = part else {
            return Err(Fault::Unsupported("changes a pair that has no cells").into());
        };
        Ok(self.assign(cell, value))
    }
}
