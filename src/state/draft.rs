//! Building a [`State`] from its parts, with no machine.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use num_bigint::BigInt;

use super::objects::index_of;
use super::value::Bookmark;
use super::{
    Address, Binding, Cell, Closure, Compound, Context, Continuation, Control, Detached, Env,
    Environment, Frame, Objects, Pair, Parts, Record, State, Value, Vector, View,
};
use crate::machine::{Big, CellName, Conventions, Counters, Fraction, RecordKind, Rule, Str};
use crate::syntax::{BinderId, ExprId, Symbol};

/// A state that is being built. Its objects are numbered in the order in which they are added. A
/// binding, a frame and a cell get their values later, so that they can be in cycles.
#[derive(Default)]
pub struct Draft {
    objects: Objects,
    cells: BTreeMap<CellName, Value>,
    freed: HashSet<CellName>,
    counters: Counters,
    /// A frame is named by the step that pushed it, so each that is added counts as a step.
    step: u64,
}

/// A detached state finds its objects by their numbers.
const NOWHERE: Bookmark = Bookmark(0);

impl Draft {
    pub const SHOW: Continuation = Continuation { number: 0, bookmark: NOWHERE };

    /// A draft that has all the objects of `state`, under the same names.
    pub fn continuing(state: &State) -> Draft {
        let Detached { mut objects, counters, .. } = Arc::unwrap_or_clone(state.parts.detached());
        let cells = objects.cells.drain(..).map(|cell| (cell.address.name, cell.content)).collect();
        Draft { objects, cells, freed: HashSet::new(), counters, step: state.step }
    }

    /// `(name, ?) : parent`
    pub fn bind(&mut self, name: Symbol, binder: BinderId, parent: Env) -> Env {
        let number = next(&mut self.counters.environments);
        let bindings = vec![Binding { name, binder, value: Value::Unset }];
        self.objects.environments.push(Environment { number, bindings, parent });
        Env { number, bookmark: NOWHERE }
    }

    pub fn innermost_name(&self, env: Env) -> Option<Symbol> {
        let environments = &self.objects.environments;
        let index = index_of(environments, env.number, |it| it.number)?;
        Some(environments[index].bindings.first()?.name)
    }

    /// Gives a value to the name that [`bind`](Self::bind) added to make `env`.
    pub fn fill_binding(&mut self, env: Env, value: Value) {
        if let Some(index) = index_of(&self.objects.environments, env.number, |it| it.number) {
            self.objects.environments[index].bindings[0].value = value;
        }
    }

    pub fn push(
        &mut self,
        site: ExprId,
        context: Context,
        env: Option<Env>,
        below: Continuation,
    ) -> Continuation {
        let number = next(&mut self.step);
        let values = Vec::new();
        let frame = Frame { number, site, context, values, omitted_values: 0, env, below };
        self.objects.frames.push(frame);
        Continuation { number, bookmark: NOWHERE }
    }

    /// Gives its values to the frame that [`push`](Self::push) added to make `k`.
    pub fn fill_frame(&mut self, k: Continuation, values: Vec<Value>) {
        if let Some(index) = index_of(&self.objects.frames, k.number, |it| it.number) {
            self.objects.frames[index].values = values;
        }
    }

    /// The address of a cell, which needs to be [filled](Self::fill_cell).
    pub fn address(name: CellName) -> Address {
        Address { name, bookmark: NOWHERE }
    }

    pub fn fill_cell(&mut self, name: CellName, content: Value) {
        self.cells.insert(name, content);
    }

    pub fn has_cell(&self, name: CellName) -> bool {
        self.cells.contains_key(&name)
    }

    /// Takes back one of the latest cells, so that its address is free again. It keeps its content,
    /// since garbage may still refer to it.
    pub fn free_cell(&mut self, name: CellName) {
        self.freed.insert(name);
        if let CellName::Address(address) = name {
            self.counters.next_address = self.counters.next_address.min(address);
        }
    }

    pub fn closure(&mut self, lambda: ExprId, env: Option<Env>) -> Value {
        let closure = Closure { number: next(&mut self.counters.closures), lambda, env };
        self.objects.closures.push(closure);
        Value::Closure(closure)
    }

    pub fn pair(&mut self, head: Value, tail: Value) -> Compound {
        let number = next(&mut self.counters.pairs);
        self.objects.pairs.push(Pair { number, head, tail });
        Compound { number, bookmark: NOWHERE }
    }

    pub fn record(&mut self, kind: RecordKind, values: Vec<Value>) -> Compound {
        let number = next(&mut self.counters.records);
        self.objects.records.push(Record { number, kind, values });
        Compound { number, bookmark: NOWHERE }
    }

    /// The latest variable of this `kind` that stands for itself, or else a new one.
    pub fn variable(&mut self, kind: RecordKind) -> Compound {
        let known = self.objects.records.iter().rfind(|record| record.kind == kind);
        let known = known.map(|record| Compound { number: record.number, bookmark: NOWHERE });
        known.unwrap_or_else(|| self.record(kind, Vec::new()))
    }

    pub fn vector(&mut self, first_address: u64, length: usize) -> Value {
        let number = next(&mut self.counters.vectors);
        let vector = Vector { number, length, first_address, bookmark: NOWHERE };
        self.objects.vectors.push(vector);
        Value::Vector(vector)
    }

    pub fn integer(&mut self, integer: BigInt) -> Value {
        i64::try_from(&integer).map(Value::Int).unwrap_or_else(|_| {
            let big = Big { number: next(&mut self.counters.integers), value: integer.into() };
            self.objects.integers.push(big.clone());
            Value::Big(big)
        })
    }

    pub fn fraction(&mut self, terms: [BigInt; 2]) -> Value {
        let number = next(&mut self.counters.fractions);
        let fraction = Fraction { number, terms: terms.into() };
        self.objects.fractions.push(fraction.clone());
        Value::Fraction(fraction)
    }

    pub fn string(&mut self, text: String, is_interned: bool) -> Value {
        let string = Str::new(next(&mut self.counters.strings), text, is_interned);
        self.objects.strings.push(string.clone());
        Value::String(string)
    }

    /// The state with this `control` and `k`, and nothing defined at the top level. A new cell will
    /// have a name that is none of those `taken`.
    pub fn finish(
        mut self,
        control: Control,
        k: Continuation,
        conventions: &Conventions,
        taken: impl Iterator<Item = CellName>,
    ) -> State<'static> {
        let counters = self.counters(conventions, taken);
        let cell_indices = self.cells.keys().copied().zip(0..).collect();
        let cell = |(name, content)| Cell { address: Draft::address(name), content, changed_at: 0 };
        self.objects.cells = self.cells.into_iter().map(cell).collect();
        let step = self.step + 1;
        let detached = Detached {
            objects: self.objects,
            cell_indices,
            literals: Vec::new(),
            counters,
            has_open_top_level: conventions.has_open_top_level,
        };
        let mut state = State {
            step,
            rule: Rule::Start,
            view: View { number: 0, is_shown: true, site: None, latest_env: None },
            control,
            k,
            depth: 0,
            top_level: Env::INITIAL,
            store_version: 0,
            parts: Parts::Detached(Arc::new(detached)),
        };
        state.depth = state.frames(0).count();
        state
    }

    fn counters(
        &self,
        conventions: &Conventions,
        taken: impl Iterator<Item = CellName>,
    ) -> Counters {
        let mut counters = Counters {
            next_address: self.counters.next_address.max(conventions.first_address),
            next_thunk: self.counters.next_thunk.max(1),
            ..self.counters
        };
        for name in taken.chain(self.cells.keys().copied().filter(|it| !self.freed.contains(it))) {
            let (next, number) = match name {
                CellName::Address(number) => (&mut counters.next_address, number),
                CellName::Thunk(number) => (&mut counters.next_thunk, number),
            };
            *next = number.saturating_add(1).max(*next);
        }
        counters
    }
}

fn next(counter: &mut u64) -> u64 {
    *counter += 1;
    *counter
}
