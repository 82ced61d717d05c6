//! A growable array of one kind of object, and typed indices into it.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// Objects in order of creation. Collection closes the gaps, and keeps the order.
pub struct Arena<T> {
    pub(super) items: Vec<T>,
    freed: u64,
}

/// Where an object is in its [`Arena`]. It is valid only until the next collection.
pub struct Id<T>(pub(super) usize, PhantomData<fn() -> T>);

/// A copy of a machine is made in order to run it. With some room to spare, its first steps do not
/// have to move a large vector again.
pub fn copy_with_room<T: Clone>(items: &[T]) -> Vec<T> {
    let mut copy = Vec::with_capacity(items.len() + items.len() / 64);
    copy.extend_from_slice(items);
    copy
}

impl<T: Clone> Clone for Arena<T> {
    fn clone(&self) -> Arena<T> {
        Arena { items: copy_with_room(&self.items), freed: self.freed }
    }
}

impl<T> Arena<T> {
    #[inline(always)]
    pub fn add(&mut self, item: T) -> Id<T> {
        let id = Id::new(self.items.len());
        self.items.push(item);
        id
    }

    /// The id that the next object will have.
    pub fn next_id(&self) -> Id<T> {
        Id::new(self.items.len())
    }

    /// The id with this [index](Id::index), if there is such an object.
    pub fn id_at(&self, index: usize) -> Option<Id<T>> {
        (index < self.items.len()).then(|| Id::new(index))
    }

    /// Counts as freed however many objects it takes for [`made`](Self::made) to be `count`.
    pub fn set_made(&mut self, count: u64) {
        self.freed = count.saturating_sub(self.items.len() as u64);
    }

    /// How many objects have ever been added.
    pub fn made(&self) -> u64 {
        self.freed + self.items.len() as u64
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Id<T>, &T)> {
        self.items.iter().enumerate().map(|(index, item)| (Id::new(index), item))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.items.iter_mut()
    }

    /// A copy of the first `count` objects, as if no later one had been made.
    pub(super) fn up_to(&self, count: usize) -> Arena<T>
    where
        T: Clone,
    {
        Arena { items: self.items[..count].to_vec(), freed: self.freed }
    }

    /// Moves the objects at `live`, which must ascend, to the front, and frees the rest.
    pub(super) fn compact(
        &mut self,
        live: impl Iterator<Item = usize>,
        mut update: impl FnMut(&mut T),
    ) {
        let before = self.items.len();
        let mut kept = 0;
        for index in live {
            if kept != index {
                self.items.swap(kept, index);
            }
            update(&mut self.items[kept]);
            kept += 1;
        }
        self.freed += (before - kept) as u64;
        self.items.truncate(kept);
        release_spare(&mut self.items);
    }
}

/// Gives a large unused tail back, so that the arenas' peaks of memory do not add up.
pub fn release_spare<T>(items: &mut Vec<T>) {
    const SPARE_BYTES: usize = 2 << 20;
    items.shrink_to(items.len() + items.len() / 8 + SPARE_BYTES / size_of::<T>());
}

/// Empties `items` by shrinking it. Once glibc has seen a large block freed, it keeps later ones of
/// that size for reuse, and one run's peak would add to the next one's.
pub fn release_all<T>(items: &mut Vec<T>) {
    items.clear();
    release_spare(items);
}

impl<T> Drop for Arena<T> {
    fn drop(&mut self) {
        release_all(&mut self.items);
    }
}

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Arena { items: Vec::new(), freed: 0 }
    }
}

impl<T> Index<Id<T>> for Arena<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: Id<T>) -> &T {
        &self.items[id.0]
    }
}

impl<T> IndexMut<Id<T>> for Arena<T> {
    #[inline(always)]
    fn index_mut(&mut self, id: Id<T>) -> &mut T {
        &mut self.items[id.0]
    }
}

impl<T> Id<T> {
    pub fn index(self) -> usize {
        self.0
    }

    pub const FIRST: Id<T> = Id::new(0);

    /// The object that is `count` places further on.
    pub fn after(self, count: usize) -> Id<T> {
        Id::new(self.0 + count)
    }

    pub(super) const fn new(index: usize) -> Id<T> {
        Id(index, PhantomData)
    }
}

// `derive` would require these traits of `T` too.
impl<T> Copy for Id<T> {}

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Default for Id<T> {
    fn default() -> Self {
        Id::FIRST
    }
}

impl<T> Eq for Id<T> {}

impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Hash for Id<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T> fmt::Debug for Id<T> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "#{}", self.0)
    }
}
