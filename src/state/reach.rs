//! The cells that a configuration can still use.

use rustc_hash::FxHashSet;

use super::{Control, Env, State, Value};
use crate::machine::CellName;
use crate::wording::name::Name;

struct Search<'s> {
    state: &'s State<'s>,
    values: Vec<Value>,
    envs: Vec<Env>,
    seen: FxHashSet<Name>,
    pairs: FxHashSet<u64>,
    records: FxHashSet<u64>,
    cells: FxHashSet<CellName>,
    work: usize,
}

impl State<'_> {
    /// The reachable cells, and how many objects it took to find them. A binding that another
    /// hides reaches nothing, since a map does not show it.
    pub fn reachable_cells(&self) -> (FxHashSet<CellName>, usize) {
        let mut search = Search {
            state: self,
            values: vec![Value::Continuation(self.k)],
            envs: Vec::new(),
            seen: FxHashSet::default(),
            pairs: FxHashSet::default(),
            records: FxHashSet::default(),
            cells: FxHashSet::default(),
            work: 0,
        };
        search.envs.push(self.top_level);
        match &self.control {
            Control::Eval(_, env) => search.envs.push(*env),
            Control::Apply(value) => search.values.push(value.clone()),
        }
        loop {
            search.work += 1;
            if let Some(value) = search.values.pop() {
                search.value(&value);
            } else if let Some(env) = search.envs.pop() {
                search.env(env);
            } else {
                return (search.cells, search.work);
            }
        }
    }
}

impl Search<'_> {
    fn env(&mut self, env: Env) {
        if !self.seen.insert(env.name()) {
            return;
        }
        let mut names = FxHashSet::default();
        for binding in self.state.bindings(env) {
            self.work += 1;
            self.values.extend(names.insert(binding.name).then_some(binding.value));
        }
    }

    fn value(&mut self, value: &Value) -> Option<()> {
        let state = self.state;
        match *value {
            Value::Closure(_) | Value::Delayed(_) => self.envs.push(value.code()?.env),
            Value::Address(address) | Value::Place(address) => {
                self.cells.insert(address.name).then_some(())?;
                self.values.push(state.cell(address)?.content);
            }
            Value::Continuation(k) => {
                self.seen.insert(k.name()).then_some(())?;
                let frame = state.frames_of(k, usize::MAX).next()?;
                self.envs.extend(frame.env);
                self.values.extend(frame.values);
                self.values.push(Value::Continuation(frame.below));
            }
            Value::Pair(pair) | Value::List(pair) => {
                self.pairs.insert(pair.number).then_some(())?;
                let pair = state.pair(pair)?;
                self.values.extend([pair.head, pair.tail]);
            }
            Value::Record(record) => {
                self.records.insert(record.number).then_some(())?;
                self.values.extend(state.record(record)?.values);
            }
            Value::Vector(vector) => {
                (!self.cells.contains(&vector.slot(0)?.name)).then_some(())?;
                let slots = (0..vector.length).rev().filter_map(|index| vector.slot(index));
                self.values.extend(slots.map(Value::Place));
            }
            Value::Int(_)
            | Value::Big(_)
            | Value::Float(_)
            | Value::Fraction(_)
            | Value::String(_)
            | Value::Symbol(_)
            | Value::MadeSymbol(_)
            | Value::Char(_)
            | Value::Term(_)
            | Value::StructFunction(_)
            | Value::Bool(_)
            | Value::Unit
            | Value::Nil
            | Value::Primitive(_)
            | Value::Unset
            | Value::Failed => {}
        }
        Some(())
    }
}
