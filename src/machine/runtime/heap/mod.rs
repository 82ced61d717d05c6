//! Where the machine's objects live: an arena for each kind, and a collector.
//!
//! Nothing here is part of the semantics. A heap of plain arrays is cheap to copy, which is how
//! the stepper takes checkpoints, and dropping one never recurses.

mod arena;
mod collector;
mod nearby;
mod references;

use std::ops::Index;

use crate::machine::runtime::index::Branch;
use crate::machine::runtime::keys::KeyNode;
use crate::machine::{
    Big, Binding, Cell, Closure, Fraction, HeldValues, Pair, Record, SavedContinuation, Str, Thunk,
    Vector,
};
use arena::Arena;
use references::{References, Visitor};

pub use arena::{Id, copy_with_room, release_all, release_spare};
pub use collector::Marks;

/// A kind of object that the heap holds.
pub trait Object: Sized {
    const KIND: ObjectKind;

    fn arena(heap: &Heap) -> &Arena<Self>;
}

/// Declares the heap from one list of its arenas.
macro_rules! heap {
    ($($arena:ident: $object:ident,)*) => {
        #[derive(Clone, Default)]
        pub struct Heap {
            $(pub $arena: Arena<$object>,)*
            /// What big integers, fractions and strings hold outside their arenas.
            pub outside_bytes: usize,
        }

        /// How many objects of each kind have ever been made.
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        pub struct AllocationCounts([u64; KINDS]);

        #[derive(Clone, Copy)]
        pub enum ObjectKind { $($object,)* }

        const KINDS: usize = [$(ObjectKind::$object,)*].len();

        impl Heap {
            pub fn allocation_counts(&self) -> AllocationCounts {
                AllocationCounts([$(self.$arena.made(),)*])
            }

            pub fn bytes(&self) -> usize {
                self.outside_bytes $(+ size_of_val(&*self.$arena.items))*
            }

            /// A copy of the heap as it was at `size`. There must have been no collection since.
            pub fn up_to(&self, size: HeapSize) -> Heap {
                Heap {
                    $($arena: self.$arena.up_to(size.of::<$object>()),)*
                    outside_bytes: size.outside_bytes,
                }
            }

            /// Drops what was made after `size`. There must have been no collection since.
            pub fn truncate(&mut self, size: HeapSize) {
                $(self.$arena.items.truncate(size.of::<$object>());)*
                self.outside_bytes = size.outside_bytes;
            }

            fn sizes(&self) -> [usize; KINDS] {
                [$(self.$arena.items.len(),)*]
            }

            /// Shows `visitor` the references that one object holds.
            #[inline]
            fn visit_object(&self, kind: ObjectKind, index: usize, visitor: &mut impl Visitor) {
                match kind {
                    $(ObjectKind::$object => self.$arena[Id::new(index)].clone().visit(visitor),)*
                }
            }

            fn compact(&mut self, marks: &Marks) {
                $(self.$arena.compact(marks.live(ObjectKind::$object), |item| item.visit(&mut { marks }));)*
            }
        }

        $(
            impl Object for $object {
                const KIND: ObjectKind = ObjectKind::$object;

                fn arena(heap: &Heap) -> &Arena<Self> {
                    &heap.$arena
                }
            }

            impl Index<Id<$object>> for Heap {
                type Output = $object;

                #[inline(always)]
                fn index(&self, id: Id<$object>) -> &$object {
                    &self.$arena[id]
                }
            }
        )*
    };
}

heap! {
    bindings: Binding,
    branches: Branch,
    closures: Closure,
    pairs: Pair,
    bigs: Big,
    fractions: Fraction,
    strings: Str,
    vectors: Vector,
    records: Record,
    keys: KeyNode,
    cells: Cell,
    thunks: Thunk,
    operands: HeldValues,
    saved: SavedContinuation,
}

/// How long each arena was at some moment.
#[derive(Clone, Copy)]
pub struct HeapSize {
    sizes: [usize; KINDS],
    outside_bytes: usize,
}

impl HeapSize {
    pub fn of<T: Object>(self) -> usize {
        self.sizes[T::KIND as usize]
    }
}

impl Heap {
    pub fn size(&self) -> HeapSize {
        HeapSize { sizes: self.sizes(), outside_bytes: self.outside_bytes }
    }

    /// The objects made since `counts` were taken, if none of them has been freed.
    pub fn ids_since<T: Object>(
        &self,
        counts: &AllocationCounts,
    ) -> impl DoubleEndedIterator<Item = Id<T>> + use<T> {
        let end = T::arena(self).items.len();
        (end - T::arena(self).made_since(counts).len()..end).map(Id::new)
    }

    pub fn recount_outside_bytes(&mut self) {
        let digits = self.bigs.iter().map(|(_, big)| big.digit_bytes());
        let terms = self.fractions.iter().map(|(_, fraction)| fraction.digit_bytes());
        let characters = self.strings.iter().map(|(_, string)| string.bytes());
        self.outside_bytes = digits.chain(terms).chain(characters).sum();
    }

    /// A heap with only ρ0 and `Show`.
    pub fn new() -> Heap {
        let mut heap = Heap::default();
        heap.bindings.add(Binding::initial());
        heap.saved.add(SavedContinuation::show());
        heap
    }
}

impl AllocationCounts {
    pub fn total(self) -> u64 {
        self.0.iter().sum()
    }
}

impl<T: Object> Arena<T> {
    /// The objects made since `counts` were taken, if none of them has been freed.
    pub fn made_since(&self, counts: &AllocationCounts) -> &[T] {
        let added = (self.made() - counts.0[T::KIND as usize]) as usize;
        &self.items[self.items.len().saturating_sub(added)..]
    }

    /// The reachable objects, oldest first.
    pub fn marked(&self, marks: &Marks) -> impl Iterator<Item = &T> {
        marks.live(T::KIND).map(|index| &self[Id::new(index)])
    }
}
