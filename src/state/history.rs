//! The states of a whole run, kept so that any of them can be looked at later.
//!
//! Almost nothing in a state ever changes, so all the steps share one list of objects. Only cells,
//! and the environments of `let rec`, have a version for each write.

use rustc_hash::FxHashMap;

use super::objects::find;
use super::value::Bookmark;
use super::{
    Cell, Change, Closure, Continuation, Control, Detached, Env, Environment, Objects, Parts,
    State, Thing, Value, View,
};
use crate::machine::{CellName, Counters, Rule};
use crate::syntax::Symbol;

#[derive(Default)]
pub struct History {
    moments: Vec<Moment>,
    /// All that has been made, but for cells.
    pub(super) objects: Objects,
    pub(super) has_open_top_level: bool,
    /// The later forms of an environment, each with the step that gave one of its names a value.
    assignments: FxHashMap<u64, Vec<(u64, Environment)>>,
    cells: FxHashMap<CellName, Vec<Write>>,
    /// The cells of the store, each with the version in which it was allocated, or was written.
    allocations: Vec<(u64, CellName)>,
    writes: Vec<(u64, CellName)>,
}

/// A state without its parts.
pub(super) struct Moment {
    step: u64,
    rule: Rule,
    view: View,
    control: Control,
    k: Continuation,
    depth: usize,
    top_level: Env,
    store_version: u64,
    counters: Counters,
}

struct Write {
    step: u64,
    store_version: u64,
    cell: Cell,
}

impl History {
    /// A history that starts with `state`, and has all its objects.
    pub fn starting_at(state: &State) -> History {
        let all = state.parts.detached();
        let mut history =
            History { has_open_top_level: all.has_open_top_level, ..History::default() };
        history.add_objects(state, &all.objects);
        history.add_moment(state, all.counters);
        history
    }

    /// Adds the step that has led a machine to `state`. It gives how many objects that has made.
    pub fn record(&mut self, state: &State, change: &Change) -> usize {
        let Parts::InMachine(machine) = state.parts else { return 0 };
        let earlier = self.size();
        self.add_objects(state, &change.made);
        self.objects.frames.extend(state.pushed_frame(usize::MAX));
        if let Some(cell) = &change.written {
            self.add_write(state, cell);
        }
        if let Some(assigned) = &change.assigned {
            let forms = self.assignments.entry(assigned.number).or_default();
            forms.push((state.step, assigned.clone()));
        }
        self.add_moment(state, machine.counters());
        self.size() - earlier
    }

    pub fn is_empty(&self) -> bool {
        self.moments.is_empty()
    }

    /// The index of the latest state.
    pub fn latest(&self) -> usize {
        self.moments.len().saturating_sub(1)
    }

    pub fn state(&self, index: usize) -> State<'_> {
        let moment = &self.moments[index];
        let &Moment { step, rule, view, ref control, k, depth, top_level, store_version, .. } =
            moment;
        let control = control.clone();
        let parts = Parts::Recorded(self, moment);
        State { step, rule, view, control, k, depth, top_level, store_version, parts }
    }

    /// About how many objects it holds.
    pub fn size(&self) -> usize {
        let Objects { environments, closures, frames, pairs, records, .. } = &self.objects;
        let data = pairs.len() + records.len() + self.cells.len();
        environments.len() + closures.len() + frames.len() + data
    }

    /// What has been made after the state at the index `earlier`, up to the one at `later`.
    pub fn made_between(&self, earlier: usize, later: usize) -> Vec<Thing> {
        self.things(Some(&self.moments[earlier]), &self.moments[later])
    }

    /// All that has been made up to the state at this `index`.
    pub fn made_up_to(&self, index: usize) -> Vec<Thing> {
        self.things(None, &self.moments[index])
    }

    /// Whether `thing` had been made by the time of the state at this `index`.
    pub fn has_by(&self, thing: Thing, index: usize) -> bool {
        let moment = &self.moments[index];
        match thing {
            Thing::Env(env) => env.number <= moment.counters.environments,
            Thing::Continuation(k) | Thing::Stack(k) => k.number <= moment.step,
            Thing::Closure(closure) => closure.number <= moment.counters.closures,
            Thing::Store(version) => version <= moment.store_version,
        }
    }

    /// Whether some environment binds `name` to `closure`, or to a cell that has held it.
    pub fn binds(&self, name: Symbol, closure: Closure) -> bool {
        let assigned = self.assignments.values().flatten().map(|(_, environment)| environment);
        let environments = self.objects.environments.iter().rev().chain(assigned);
        let is_it = |value: &Value| *value == Value::Closure(closure);
        let mut bindings = environments.flat_map(|it| &it.bindings).filter(|it| it.name == name);
        bindings.any(|binding| match binding.value {
            Value::Place(address) => {
                let mut writes = self.cells.get(&address.name).into_iter().flatten();
                writes.any(|write| is_it(&write.cell.content))
            }
            ref value => is_it(value),
        })
    }

    /// The cells that were allocated after the store's version `earlier`, up to `later`.
    pub fn allocated_between(&self, earlier: u64, later: u64) -> impl Iterator<Item = CellName> {
        between(&self.allocations, Some(earlier), later, |it| it.0).iter().map(|it| it.1)
    }

    /// As `allocated_between`, for the cells that were written.
    pub fn written_between(&self, earlier: u64, later: u64) -> impl Iterator<Item = CellName> {
        between(&self.writes, Some(earlier), later, |it| it.0).iter().map(|it| it.1)
    }

    /// What `cell` holds in the store with this `version`.
    pub fn content(&self, cell: CellName, version: u64) -> Option<&Value> {
        let write = between(self.cells.get(&cell)?, None, version, |it| it.store_version).last()?;
        Some(&write.cell.content)
    }

    /// Whether `cell` had become garbage before this history starts, so that nothing is known of it.
    pub fn has_forgotten(&self, cell: CellName) -> bool {
        let Some(first) = self.moments.first() else { return false };
        let is_older = match cell {
            CellName::Address(address) => address < first.counters.next_address,
            CellName::Thunk(number) => number < first.counters.next_thunk,
        };
        first.view.number > 0 && is_older && !self.cells.contains_key(&cell)
    }

    pub(super) fn environment(&self, env: Env, step: u64) -> Option<Environment> {
        let forms = self.assignments.get(&env.number);
        match forms.and_then(|forms| between(forms, None, step, |it| it.0).last()) {
            Some((_, assigned)) => Some(assigned.clone()),
            None => find(&self.objects.environments, env.number, |it| it.number),
        }
    }

    pub(super) fn cell(&self, name: CellName, step: u64) -> Option<Cell> {
        Some(between(self.cells.get(&name)?, None, step, |it| it.step).last()?.cell.clone())
    }

    /// All that has been made by the time of `moment`, garbage included.
    pub(super) fn detached(&self, moment: &Moment) -> Detached {
        fn up_to<T: Clone>(objects: &[T], last: u64, number_of: fn(&T) -> u64) -> Vec<T> {
            between(objects, None, last, number_of).to_vec()
        }
        let &Moment { step, counters, .. } = moment;
        let all = &self.objects;
        let envs = between(&all.environments, None, counters.environments, |it| it.number);
        let mut cells = Vec::from_iter(self.cells.keys().filter_map(|&it| self.cell(it, step)));
        cells.sort_by_key(|cell| cell.address.name);
        let objects = Objects {
            environments: envs.iter().filter_map(|it| self.environment(it.env(), step)).collect(),
            closures: up_to(&all.closures, counters.closures, |it| it.number),
            frames: up_to(&all.frames, step, |it| it.number),
            cells,
            omitted_cells: 0,
            pairs: up_to(&all.pairs, counters.pairs, |it| it.number),
            records: up_to(&all.records, counters.records, |it| it.number),
            vectors: up_to(&all.vectors, counters.vectors, |it| it.number),
            integers: up_to(&all.integers, counters.integers, |it| it.number),
            fractions: up_to(&all.fractions, counters.fractions, |it| it.number),
            strings: up_to(&all.strings, counters.strings, |it| it.number),
        };
        Detached {
            cell_indices: objects.cells.iter().map(|cell| cell.address.name).zip(0..).collect(),
            objects,
            literals: Vec::new(),
            counters,
            has_open_top_level: self.has_open_top_level,
        }
    }

    fn things(&self, earlier: Option<&Moment>, later: &Moment) -> Vec<Thing> {
        let Objects { environments, closures, frames, .. } = &self.objects;
        let counts = |count: fn(&Moment) -> u64| (earlier.map(count), count(later));
        let (after, last) = counts(|it| it.counters.environments);
        let envs = between(environments, after, last, |it| it.number).iter();
        let mut things = Vec::from_iter(envs.map(|it| Thing::Env(it.env())));
        let (after, last) = counts(|it| it.counters.closures);
        things.extend(
            between(closures, after, last, |it| it.number).iter().copied().map(Thing::Closure),
        );
        let (after, last) = counts(|it| it.step);
        for frame in between(frames, after, last, |it| it.number) {
            let k = Continuation { number: frame.number, bookmark: Bookmark(0) };
            things.extend([Thing::Continuation(k), Thing::Stack(k)]);
        }
        let (after, last) = counts(|it| it.store_version);
        things.extend((after.map_or(last, |after| after + 1)..=last).map(Thing::Store));
        things
    }

    fn add_moment(&mut self, state: &State, counters: Counters) {
        let &State { step, rule, view, ref control, k, depth, top_level, store_version, .. } =
            state;
        let control = control.clone();
        let moment =
            Moment { step, rule, view, control, k, depth, top_level, store_version, counters };
        self.moments.push(moment);
    }

    fn add_objects(&mut self, state: &State, made: &Objects) {
        let all = &mut self.objects;
        all.environments.extend_from_slice(&made.environments);
        all.closures.extend_from_slice(&made.closures);
        all.frames.extend_from_slice(&made.frames);
        all.pairs.extend_from_slice(&made.pairs);
        all.records.extend_from_slice(&made.records);
        all.vectors.extend_from_slice(&made.vectors);
        all.integers.extend_from_slice(&made.integers);
        all.fractions.extend_from_slice(&made.fractions);
        all.strings.extend_from_slice(&made.strings);
        made.cells.iter().for_each(|cell| self.add_write(state, cell));
    }

    fn add_write(&mut self, state: &State, cell: &Cell) {
        let &State { step, store_version, .. } = state;
        let writes = self.cells.entry(cell.address.name).or_default();
        if cell.is_in_store() {
            let list = if writes.is_empty() { &mut self.allocations } else { &mut self.writes };
            list.push((store_version, cell.address.name));
        }
        writes.push(Write { step, store_version, cell: cell.clone() });
    }
}

/// The items of a sorted list whose numbers come `after` one, if that is given, and up to `last`.
fn between<T>(items: &[T], after: Option<u64>, last: u64, number_of: fn(&T) -> u64) -> &[T] {
    let end = items.partition_point(|item| number_of(item) <= last);
    let start = items[..end].partition_point(|item| Some(number_of(item)) <= after);
    &items[start..end]
}
