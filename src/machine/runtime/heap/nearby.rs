//! Finds the objects nearest to the configuration, for a picture that cannot show them all.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::references::{References, Visitor};
use super::{Heap, Id, Marks, Object, ObjectKind};
use crate::machine::{Env, Machine, SavedContinuation, Vector};

/// The distance that a reference adds. Bindings are nearer, so that data does not crowd them out.
const BINDING_LINK: usize = 1;
const DATA_LINK: usize = 16;

/// How many slots at each end of a vector count as ordinary data. The rest are `FAR`.
const END_SLOTS: usize = 32;
const FAR: usize = 1 << 24;

impl Machine {
    /// Marks the `objects` that are nearest to the control and the top `frames`. Also returns
    /// whether those are all that the configuration can reach.
    pub fn nearby(&self, frames: usize, objects: usize) -> (Marks, bool) {
        let mut search = Search::new(&self.heap, objects);
        { self.control }.visit(&mut search);
        search.reference(&mut { self.top_level });
        search.reference(&mut { self.k.saved });
        for entry in self.frames().take(frames) {
            { entry.frame }.visit(&mut search);
            search.distance += BINDING_LINK;
        }
        self.literals.values().for_each(|mut value| value.visit(&mut search));
        let (marks, is_whole) = search.finish();
        (marks, is_whole && self.depth() <= frames)
    }
}

impl Heap {
    /// As [`Machine::nearby`], for what one environment can reach.
    pub fn near_environment(&self, mut env: Env, objects: usize) -> (Marks, bool) {
        let mut search = Search::new(self, objects);
        search.reference(&mut env);
        search.finish()
    }
}

/// Dijkstra's search, which ends when it has marked enough.
struct Search<'h> {
    heap: &'h Heap,
    marks: Marks,
    /// How many more objects may be marked, and how many more `FAR` slots queued.
    objects_left: usize,
    slots_left: usize,
    has_skipped_slots: bool,
    /// The objects seen, in order.
    seen: Vec<(ObjectKind, usize)>,
    /// The distance of each that is still to be marked, and its place in `seen`.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    /// The distance of the objects being queued.
    distance: usize,
}

impl Search<'_> {
    fn new(heap: &Heap, objects_left: usize) -> Search<'_> {
        let mut marks = Marks::none(heap);
        marks.insert(Env::INITIAL);
        marks.insert(Id::<SavedContinuation>::FIRST);
        Search {
            heap,
            marks,
            objects_left,
            slots_left: objects_left,
            has_skipped_slots: false,
            seen: Vec::new(),
            queue: BinaryHeap::new(),
            distance: 0,
        }
    }

    fn finish(mut self) -> (Marks, bool) {
        while let Some(Reverse((distance, place))) = self.queue.pop() {
            let (kind, index) = self.seen[place];
            if self.marks.has(kind, index) {
                continue;
            }
            if self.objects_left == 0 {
                return (self.marks, false);
            }
            self.objects_left -= 1;
            self.marks.set(kind, index);
            let is_of_environment = matches!(kind, ObjectKind::Binding | ObjectKind::Branch);
            let link = if is_of_environment { BINDING_LINK } else { DATA_LINK };
            self.distance = distance.saturating_add(link);
            self.heap.visit_object(kind, index, &mut self);
        }
        (self.marks, !self.has_skipped_slots)
    }

    fn enqueue<T: Object>(&mut self, id: Id<T>, distance: usize) {
        self.queue.push(Reverse((distance, self.seen.len())));
        self.seen.push((T::KIND, id.0));
    }
}

impl Visitor for Search<'_> {
    fn reference<T: Object>(&mut self, id: &mut Id<T>) {
        self.enqueue(*id, self.distance);
    }

    fn slots(&mut self, vector: &mut Vector) {
        let start = END_SLOTS.min(vector.length);
        let middle = start..vector.length.saturating_sub(END_SLOTS).max(start);
        for index in (0..middle.start).chain(middle.end..vector.length) {
            self.enqueue(vector.first.after(index), self.distance);
        }
        match self.slots_left.checked_sub(middle.len()) {
            Some(left) => {
                self.slots_left = left;
                middle.for_each(|index| self.enqueue(vector.first.after(index), FAR));
            }
            None => self.has_skipped_slots = true,
        }
    }
}
