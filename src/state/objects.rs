//! Lists of the things that have names: those that a step has made, or those that a state can reach.

use std::iter;

use super::{
    Address, Binding, Cell, Closure, Continuation, Env, Environment, Frame, Pair, Record, Vector,
    take,
};
use crate::machine::{
    self, AllocationCounts, Big, Fraction, Heap, Id, Machine, Marks, Object, SavedContinuation, Str,
};

/// Each list has its oldest first.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Objects {
    pub environments: Vec<Environment>,
    pub closures: Vec<Closure>,
    pub frames: Vec<Frame>,
    pub cells: Vec<Cell>,
    /// How many more cells there are than the [`Extent`] allows.
    pub omitted_cells: usize,
    pub pairs: Vec<Pair>,
    pub records: Vec<Record>,
    pub vectors: Vec<Vector>,
    pub integers: Vec<Big>,
    pub fractions: Vec<Fraction>,
    pub strings: Vec<Str>,
}

/// How much to list. One step of a built-in can make millions of objects.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Extent {
    Everything,
    /// For people, who see data where it is used. It has no data, only the first cells, and only
    /// the latest values of a frame.
    Definitions {
        most_cells: usize,
        most_values: usize,
    },
    /// For a picture. It has no numbers or strings, and up to so many cells, pairs and frames.
    Picture {
        most_objects: usize,
        most_frames: usize,
    },
}

/// Which of a machine's objects to list.
trait Selection {
    fn ids<T: Object>(&self, heap: &Heap) -> impl Iterator<Item = Id<T>>;

    fn objects<'h, T: Object + 'h>(&self, heap: &'h Heap) -> impl Iterator<Item = &'h T> {
        self.ids(heap).map(|id| &T::arena(heap)[id])
    }
}

/// Those made since the counts were taken.
impl Selection for AllocationCounts {
    fn ids<T: Object>(&self, heap: &Heap) -> impl Iterator<Item = Id<T>> {
        heap.ids_since(self)
    }
}

impl Selection for Marks {
    fn ids<T: Object>(&self, _: &Heap) -> impl Iterator<Item = Id<T>> {
        self.marked_ids()
    }
}

impl Objects {
    /// What `machine` has made since `counts` were taken, but for frames.
    pub fn made_since(machine: &Machine, counts: &AllocationCounts, extent: Extent) -> Objects {
        // Most steps make nothing.
        if machine.heap().allocation_counts() == *counts {
            return Objects::default();
        }
        Objects::selected(machine, counts, extent)
    }

    /// The marked objects, and the frames of the continuation.
    pub fn marked(machine: &Machine, marks: &Marks, extent: Extent) -> Objects {
        let (most_frames, most_values) = match extent {
            Extent::Everything => (usize::MAX, usize::MAX),
            Extent::Definitions { most_values, .. } => (usize::MAX, most_values),
            Extent::Picture { most_frames, .. } => (most_frames, usize::MAX),
        };
        let below = |&position: &usize| Some(machine.frame_at(position)?.1);
        let current = iter::successors(Some(machine.top_position()), below).take(most_frames);
        let captured = marks.marked_ids::<SavedContinuation>().map(Id::index);
        let mut continuations: Vec<Continuation> =
            current.chain(captured).map(|position| Continuation::at(machine, position)).collect();
        continuations.sort_by_key(|k| k.number);
        continuations.dedup();
        let top_frame = |k| take::top_frame(machine, k, most_values);
        let frames = continuations.into_iter().filter_map(top_frame).collect();
        Objects { frames, ..Objects::selected(machine, marks, extent) }
    }

    fn selected(machine: &Machine, selection: &impl Selection, extent: Extent) -> Objects {
        let heap = machine.heap();
        let cell_count = selection.ids::<machine::Cell>(heap).count();
        // A vector is drawn by its two ends.
        let (first_cells, last_cells) = match extent {
            Extent::Everything => (usize::MAX, 0),
            Extent::Definitions { most_cells, .. } => (most_cells, 0),
            Extent::Picture { most_objects, .. } => (most_objects / 2, most_objects / 2),
        };
        let omitted_cells = cell_count.saturating_sub(first_cells + last_cells);
        let first = selection.ids(heap).take(first_cells);
        let last = selection.ids(heap).skip(first_cells + omitted_cells);
        let mut objects = Objects {
            environments: environments(machine, selection),
            closures: selection.objects(heap).map(|it| Closure::of(machine, it)).collect(),
            cells: first.chain(last).map(|id| Cell::of(machine, id)).collect(),
            omitted_cells,
            ..Objects::default()
        };
        // A list is built from its end, so its first pairs are the latest.
        let skipped_pairs = match extent {
            Extent::Everything => 0,
            Extent::Definitions { .. } => return objects,
            Extent::Picture { most_objects, .. } => {
                selection.ids::<machine::Pair>(heap).count().saturating_sub(most_objects)
            }
        };
        let pairs = selection.objects(heap).skip(skipped_pairs);
        objects.pairs = pairs.map(|it| Pair::of(machine, it)).collect();
        objects.records = selection.objects(heap).map(|it| Record::of(machine, it)).collect();
        if extent == Extent::Everything {
            objects.vectors = selection.objects(heap).map(|it| Vector::of(machine, it)).collect();
            objects.integers = selection.objects(heap).cloned().collect();
            objects.fractions = selection.objects(heap).cloned().collect();
            objects.strings = selection.objects(heap).cloned().collect();
        }
        objects
    }
}

/// Where the one with this `number` is in a list of objects.
pub(super) fn index_of<T>(objects: &[T], number: u64, number_of: fn(&T) -> u64) -> Option<usize> {
    objects.binary_search_by_key(&number, number_of).ok()
}

pub(super) fn find<T: Clone>(objects: &[T], number: u64, number_of: fn(&T) -> u64) -> Option<T> {
    Some(objects[index_of(objects, number, number_of)?].clone())
}

/// Gathers the machine's single bindings into the environments that they make up.
fn environments(machine: &Machine, selection: &impl Selection) -> Vec<Environment> {
    let heap = machine.heap();
    let mut environments: Vec<Environment> = Vec::new();
    for id in selection.ids(heap).filter(|&id| id != machine::Env::INITIAL) {
        let binding = Binding::of(machine, &heap[id]);
        let number = heap[id].number;
        match environments.last_mut() {
            Some(latest) if latest.number == number => latest.bindings.push(binding),
            _ => {
                let parent = Env::of(machine, heap[id].parent);
                environments.push(Environment { number, bindings: vec![binding], parent });
            }
        }
    }
    // One whose first bindings were not marked would seem to extend itself.
    environments.retain(|environment| environment.parent.number != environment.number);
    environments.iter_mut().for_each(|environment| environment.bindings.reverse());
    environments
}

/// The cells that a listing of the store has, each with whether it is reachable: those that are,
/// and the latest [`Machine::LISTED_CELLS`]. So it does not depend on when garbage was collected.
pub fn listed_cells(machine: &Machine) -> impl Iterator<Item = (Address, bool)> {
    let marks = machine.reachable();
    machine.heap().cells.iter().filter_map(move |(id, cell)| {
        let is_reachable = marks.contains(id);
        let is_listed = is_reachable || machine.is_recent(cell.name);
        is_listed.then(|| (Address::of(machine, id), is_reachable))
    })
}

/// Only the latest cells, latest first. They can be found without looking at the whole heap.
pub fn latest_cells(machine: &Machine) -> impl Iterator<Item = Address> {
    let newest = machine.heap().cells.iter().rev().take(2 * Machine::LISTED_CELLS as usize);
    newest.filter(|(_, cell)| machine.is_recent(cell.name)).map(|(id, _)| Address::of(machine, id))
}
