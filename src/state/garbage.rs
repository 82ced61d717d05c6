//! What a machine has made lately, and can no longer reach.

use super::{Address, Env, Value};
use crate::machine::{self, AllocationCounts, Id, Machine, Marks, Object};

/// Each list has its latest first.
pub struct Garbage {
    pub environments: Vec<Env>,
    /// Records, vectors, pairs and closures.
    pub objects: Vec<Value>,
    pub cells: Vec<Address>,
}

struct Unreachable<'m> {
    machine: &'m Machine,
    reachable: Marks,
    counts: &'m AllocationCounts,
    most: usize,
}

impl Garbage {
    /// Up to `most` things of each kind, of those that were made since `counts` were taken. There
    /// must have been no collection since then.
    pub fn of(machine: &Machine, counts: &AllocationCounts, most: usize) -> Garbage {
        use machine::Value as InHeap;
        let all = Unreachable { machine, reachable: machine.reachable(), counts, most };
        // The records of a run that normalises are terms.
        let record = if machine.conventions().normalizes { InHeap::Term } else { InHeap::Record };
        let objects = (all.latest().map(record))
            .chain(all.latest().map(InHeap::Vector))
            .chain(all.latest().map(InHeap::Pair))
            .chain(all.latest().map(InHeap::Closure));
        Garbage {
            environments: all.latest().map(|binding| Env::of(machine, binding)).collect(),
            objects: objects.map(|value| Value::of(machine, value)).collect(),
            cells: all.latest().map(|cell| Address::of(machine, cell)).collect(),
        }
    }
}

impl Unreachable<'_> {
    fn latest<T: Object>(&self) -> impl Iterator<Item = Id<T>> {
        let made = self.machine.heap().ids_since(self.counts).rev();
        made.filter(|&id| !self.reachable.contains(id)).take(self.most)
    }
}
