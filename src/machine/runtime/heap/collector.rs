//! A mark-and-compact collector. It runs only between steps, when the configuration holds
//! every root.
//!
//! Marking sets one bit for each reachable object, so cycles are no trouble. An object then
//! moves to the number of set bits before its own, which needs no second copy of the heap.

use std::iter;

use super::arena::release_spare;
use super::references::{References, Visitor};
use super::{Heap, Id, KINDS, Object, ObjectKind};
use crate::machine::{Env, Machine, Vector};

/// Which objects are reachable.
pub struct Marks {
    bits: [Vec<u64>; KINDS],
    /// For each word of `bits`, how many bits are set in the words before it.
    ranks: [Vec<usize>; KINDS],
    /// Marked objects whose references are still to be followed.
    pending: Vec<(ObjectKind, usize)>,
}

impl Machine {
    /// Frees what the configuration cannot reach.
    pub fn collect(&mut self) {
        self.remember_heap();
        self.collections += 1;
        let mut marks = self.reachable();
        for mut cell in self.kept_cells() {
            marks.reference(&mut cell);
            marks.follow(&self.heap);
        }
        marks.rank();

        let mover = &mut &marks;
        self.control.visit(mover);
        mover.reference(&mut self.top_level);
        mover.reference(&mut self.kept_env);
        if let Some(tally) = &mut self.tally {
            mover.reference(&mut tally.latest_env);
        }
        self.literals.values_mut().for_each(|value| value.visit(mover));
        mover.reference(&mut self.k.saved);
        self.k.stack.iter_mut().for_each(|entry| entry.frame.visit(mover));
        release_spare(&mut self.k.stack);
        self.store.forget_last_write();
        self.heap.compact(&marks);
        self.heap.recount_outside_bytes();
    }

    /// Objects keep their places for as long as this stays the same.
    pub fn collections(&self) -> u64 {
        self.collections
    }

    /// From now on, `env` counts as reachable, in place of any that was kept before.
    pub fn keep_environment(&mut self, env: Env) {
        self.kept_env = env;
    }

    pub fn kept_environment(&self) -> Env {
        self.kept_env
    }

    /// Marks what the configuration can reach.
    pub fn reachable(&self) -> Marks {
        let mut marks = Marks::none(&self.heap);
        let latest_env = self.latest_env().unwrap_or(Env::INITIAL);
        for mut env in [Env::INITIAL, self.top_level, self.kept_env, latest_env] {
            marks.reference(&mut env);
        }
        for mut saved in [Id::FIRST, self.k.saved] {
            marks.reference(&mut saved);
        }
        { self.control }.visit(&mut marks);
        self.literals.values().for_each(|mut value| value.visit(&mut marks));
        for entry in &self.k.stack {
            { entry.frame }.visit(&mut marks);
            marks.follow(&self.heap);
        }
        marks.follow(&self.heap);
        release_spare(&mut marks.pending);
        marks
    }
}

impl Marks {
    pub(super) fn none(heap: &Heap) -> Marks {
        Marks {
            bits: heap.sizes().map(|size| vec![0; size.div_ceil(64)]),
            ranks: Default::default(),
            pending: Vec::new(),
        }
    }

    pub fn contains<T: Object>(&self, id: Id<T>) -> bool {
        self.has(T::KIND, id.0)
    }

    /// The marked objects of one kind, oldest first.
    pub fn marked_ids<T: Object>(&self) -> impl Iterator<Item = Id<T>> {
        self.live(T::KIND).map(Id::new)
    }

    pub(super) fn insert<T: Object>(&mut self, id: Id<T>) {
        self.set(T::KIND, id.0);
    }

    pub(super) fn has(&self, kind: ObjectKind, index: usize) -> bool {
        self.bits[kind as usize][index / 64] >> (index % 64) & 1 == 1
    }

    pub(super) fn set(&mut self, kind: ObjectKind, index: usize) {
        self.bits[kind as usize][index / 64] |= 1 << (index % 64);
    }

    fn follow(&mut self, heap: &Heap) {
        while let Some((kind, index)) = self.pending.pop() {
            match kind {
                // A vector may have millions of cells, so they do not go on the work list.
                ObjectKind::Vector => {
                    for cell in heap[Id::<Vector>::new(index)].cells() {
                        self.insert(cell);
                        { heap[cell] }.visit(self);
                    }
                }
                _ => heap.visit_object(kind, index, self),
            }
        }
    }

    fn rank(&mut self) {
        for (bits, ranks) in iter::zip(&self.bits, &mut self.ranks) {
            let mut before = 0;
            for word in bits {
                ranks.push(before);
                before += word.count_ones() as usize;
            }
        }
    }

    /// The indices of the marked objects of one kind, ascending.
    pub(super) fn live(&self, kind: ObjectKind) -> impl Iterator<Item = usize> {
        self.bits[kind as usize].iter().enumerate().flat_map(|(at, &word)| {
            let without_lowest = |&word: &u64| Some(word & word.wrapping_sub(1));
            iter::successors(Some(word), without_lowest)
                .take_while(|&word| word != 0)
                .map(move |word| at * 64 + word.trailing_zeros() as usize)
        })
    }
}

/// Marks the object that a reference points to.
impl Visitor for Marks {
    #[inline]
    fn reference<T: Object>(&mut self, id: &mut Id<T>) {
        if !self.contains(*id) {
            self.insert(*id);
            self.pending.push((T::KIND, id.0));
        }
    }

    fn slots(&mut self, vector: &mut Vector) {
        vector.cells().rev().for_each(|mut cell| self.reference(&mut cell));
    }
}

/// Points a reference at the place that its object moves to.
impl Visitor for &Marks {
    #[inline]
    fn reference<T: Object>(&mut self, id: &mut Id<T>) {
        let kind = T::KIND as usize;
        let word = id.0 / 64;
        let earlier_in_word = self.bits[kind][word] & ((1 << (id.0 % 64)) - 1);
        id.0 = self.ranks[kind][word] + earlier_in_word.count_ones() as usize;
    }

    fn slots(&mut self, vector: &mut Vector) {
        if vector.length > 0 {
            self.reference(&mut vector.first);
        }
    }
}
