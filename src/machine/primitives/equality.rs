//! The comparisons.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::operand_types::{Integer, OperandType};
use crate::machine::{
    Comparable, Computed, Expected, Fault, Id, Machine, Record, RecordKind, Str, Value, Vector,
};

/// After this many visits a comparison remembers the pairs that it has seen, and skips them when
/// they come again. Otherwise data with shared parts would take exponential time.
const WORTH_REMEMBERING: usize = 64;

/// Comparing two tables compares their keys, by recursion. This bounds it.
const MOST_NESTED_KEYS: usize = 32;

/// The bits of a float, with one pattern for every NaN. Processors differ in which they make.
pub fn one_nan(bits: u64) -> u64 {
    if f64::from_bits(bits).is_nan() { f64::NAN.to_bits() } else { bits }
}

impl Machine {
    /// Whether `=` holds.
    #[inline(always)]
    pub fn equal(&mut self, left: Value, right: Value) -> Computed<bool> {
        match self.quick_equal(left, right) {
            Some(is_equal) => Ok(is_equal),
            None if self.conventions.comparable == Comparable::Structures => {
                self.equal_structures(left, right)
            }
            None => Ok(self.order_of_others(left, right)? == Some(Ordering::Equal)),
        }
    }

    /// As `equal`, for two small integers, or to ask whether a list is empty.
    #[inline(always)]
    pub fn quick_equal(&self, left: Value, right: Value) -> Option<bool> {
        match (left, right) {
            (Value::Int(left), Value::Int(right)) => Some(left == right),
            (Value::Pair(_) | Value::Nil, Value::Nil) => {
                let takes_lists = self.conventions.comparable == Comparable::Structures;
                takes_lists.then_some(matches!(left, Value::Nil))
            }
            _ => None,
        }
    }

    /// Whether `holds` accepts the order of `left` and `right`. It is false for NaN.
    #[inline(always)]
    pub fn is_ordered(
        &mut self,
        left: Value,
        right: Value,
        holds: fn(Ordering) -> bool,
    ) -> Computed<bool> {
        match (left, right) {
            (Value::Int(left), Value::Int(right)) => Ok(holds(left.cmp(&right))),
            _ => Ok(self.order_of_others(left, right)?.is_some_and(holds)),
        }
    }

    #[cold]
    fn order_of_others(&mut self, left: Value, right: Value) -> Computed<Option<Ordering>> {
        if self.conventions.comparable != Comparable::Scalars || left.is_integer() {
            let left = self.to_big(Integer::check(left, 0)?);
            return Ok(Some(left.cmp(&self.to_big(Integer::check(right, 1)?))));
        }
        match left {
            Value::True | Value::False => {
                Ok(Some((left == Value::True).cmp(&bool::check(right, 1)?)))
            }
            Value::Float(bits) => Ok(f64::from_bits(bits).partial_cmp(&f64::check(right, 1)?)),
            Value::String(left) => {
                let right = Id::<Str>::check(right, 1)?;
                self.spend(self.heap[left].text().len() / 8)?;
                Ok(Some(self.heap[left].text().cmp(self.heap[right].text())))
            }
            _ => Err(Expected::Scalar.but_found(left, 0)),
        }
    }

    /// Equality by structure, head first, stopping at the first difference.
    #[inline(never)]
    fn equal_structures(&self, left: Value, right: Value) -> Computed<bool> {
        let mut seen = FxHashSet::default();
        let mut visits = 0;
        let mut next = Some((left, right));
        let mut tails = Vec::new();
        while let Some(values) = next.take().or_else(|| tails.pop()) {
            match values {
                (Value::Pair(left), Value::Pair(right)) => {
                    visits += 1;
                    if visits <= WORTH_REMEMBERING || seen.insert((left, right)) {
                        let left = &self.heap[left];
                        let right = &self.heap[right];
                        next = Some((left.head, right.head));
                        tails.push((left.tail, right.tail));
                    }
                }
                (left, right) if left.is_function() && right.is_function() => {
                    return Err(Expected::Data.but_found(left, 0));
                }
                (left, right) if !self.identical(left, right) => return Ok(false),
                _ => {}
            }
        }
        Ok(true)
    }

    /// `eqv?`: the same object, or the same number of the same exactness.
    pub fn identical(&self, left: Value, right: Value) -> bool {
        match (left, right) {
            (Value::Big(left), Value::Big(right)) => {
                self.heap[left].value == self.heap[right].value
            }
            (Value::Fraction(left), Value::Fraction(right)) => {
                self.heap[left].terms == self.heap[right].terms
            }
            (Value::Float(left), Value::Float(right)) => one_nan(left) == one_nan(right),
            (Value::Primitive(left), Value::Primitive(right)) => left.op == right.op,
            (Value::String(one), Value::String(other))
            | (Value::MadeSymbol(one), Value::MadeSymbol(other)) => {
                let [one, other] = [&self.heap[one], &self.heap[other]];
                left == right
                    || (one.is_interned && other.is_interned && one.text() == other.text())
            }
            // At the prompt, a later entry may mention a symbol that an earlier one has made.
            (Value::MadeSymbol(made), Value::Symbol(own))
            | (Value::Symbol(own), Value::MadeSymbol(made)) => {
                self.heap[made].is_interned && self.heap[made].text() == self.tree.name_at(own)
            }
            _ => left == right,
        }
    }

    /// `equal?`: data by what it holds. It ends on cyclic data too.
    pub fn same_contents(&mut self, left: Value, right: Value) -> Computed<bool> {
        self.same_within(left, right, 0)
    }

    /// As `same_contents`, for keys that are inside the keys of `depth` other tables.
    pub fn same_within(&mut self, left: Value, right: Value, depth: usize) -> Computed<bool> {
        self.compare_contents([left, right], None, depth)
    }

    /// As `same_contents`, where two numbers may differ by the `tolerance`.
    pub fn nearly_same(&mut self, left: Value, right: Value, tolerance: f64) -> Computed<bool> {
        self.compare_contents([left, right], Some(tolerance), 0)
    }

    fn compare_contents(
        &mut self,
        [left, right]: [Value; 2],
        tolerance: Option<f64>,
        depth: usize,
    ) -> Computed<bool> {
        let mut seen = FxHashSet::default();
        let mut visits = 0;
        let mut next = Some((left, right));
        let mut pending = Vec::new();
        let mut is_same = true;
        while is_same && let Some(values) = next.take().or_else(|| pending.pop()) {
            visits += 1;
            let mut is_new = || visits <= WORTH_REMEMBERING || seen.insert(values);
            match values {
                (left, right) if self.identical(left, right) => {}
                (Value::Pair(left), Value::Pair(right)) if is_new() => {
                    let [left, right] = [left, right].map(|pair| self.heap.head_and_tail(pair));
                    next = Some((left[0], right[0]));
                    pending.push((left[1], right[1]));
                }
                (Value::Vector(left), Value::Vector(right)) if is_new() => {
                    let contents = |vector: Id<Vector>| {
                        self.heap[vector].cells().map(|cell| self.heap[cell].content)
                    };
                    is_same = self.heap[left].length == self.heap[right].length;
                    pending.extend(contents(left).zip(contents(right)));
                }
                (Value::Address(left), Value::Address(right)) if is_new() => {
                    next = Some((self.heap[left].content, self.heap[right].content));
                }
                (Value::Record(left), Value::Record(right)) if is_new() => {
                    let parts = self.matching_parts(left, right, depth)?;
                    is_same = parts.is_some();
                    pending.extend(parts.into_iter().flatten());
                }
                (Value::Pair(_), Value::Pair(_))
                | (Value::Vector(_), Value::Vector(_))
                | (Value::Address(_), Value::Address(_))
                | (Value::Record(_), Value::Record(_)) => {}
                (left, right)
                    if left.is_number()
                        && right.is_number()
                        && let Some(tolerance) = tolerance =>
                {
                    is_same = (self.to_float(left) - self.to_float(right)).abs() <= tolerance;
                }
                (Value::String(left), Value::String(right)) => {
                    visits += self.heap[left].text().len() / 8;
                    is_same = self.heap[left].text() == self.heap[right].text();
                }
                _ => is_same = false,
            }
            // Data that shares its parts can have more pairs of parts than memory holds.
            if visits.is_multiple_of(1 << 16)
                && seen.len() * 40 + pending.len() * 32 > self.limits.bytes
            {
                Err(Fault::OutOfMemory)?;
            }
        }
        self.spend(8 * visits + pending.len())?;
        Ok(is_same)
    }

    /// The parts that must be equal for two records to be, unless they already differ.
    fn matching_parts(
        &mut self,
        left: Id<Record>,
        right: Id<Record>,
        depth: usize,
    ) -> Computed<Option<Vec<(Value, Value)>>> {
        let kind = self.heap[left].kind;
        if kind != self.heap[right].kind || !self.is_transparent(left) {
            return Ok(None);
        }
        if !matches!(kind, RecordKind::Table { .. }) {
            let heap = &self.heap;
            let fields = |record: Id<Record>| {
                heap[record].held(heap).into_iter().map(|held| heap.dereference(held))
            };
            return Ok(Some(fields(left).zip(fields(right)).collect()));
        }
        if depth > MOST_NESTED_KEYS {
            Err(Fault::Unsupported(
                "compares tables whose keys are tables, and they nest too deeply",
            ))?;
        }
        let mut values = Vec::new();
        for entry in self.entries(left) {
            let [key, value] = self.heap.head_and_tail(entry);
            let Some(other) = self.search_keys(right, key, depth + 1)?.found else {
                return Ok(None);
            };
            values.push((value, self.heap.head_and_tail(other)[1]));
        }
        Ok((values.len() == self.key_count(right)).then_some(values))
    }
}
