//! An immutable map from a name to its innermost binding. See the note "Finding a name", in
//! `environment.rs`.
//!
//! It is a trie on the bits of the name's symbol. Inserting copies one path, and shares the rest.

use crate::machine::{Env, Id, Machine};
use crate::syntax::Symbol;

const BITS_PER_LEVEL: u32 = 2;
const FANOUT: usize = 1 << BITS_PER_LEVEL;

#[derive(Clone, Copy, Debug)]
pub enum Index {
    Empty,
    One(Env),
    Many(Id<Branch>),
}

#[derive(Clone, Copy, Debug)]
pub struct Branch(pub [Index; FANOUT]);

fn digit(name: Symbol, level: u32) -> usize {
    (name.index() >> (level * BITS_PER_LEVEL)) % FANOUT
}

impl Machine {
    #[inline]
    pub fn index_find(&self, mut index: Index, name: Symbol) -> Option<Env> {
        let mut level = 0;
        loop {
            match index {
                Index::Empty => return None,
                Index::One(binding) => return (self.name_of(binding) == name).then_some(binding),
                Index::Many(branch) => index = self.heap[branch].0[digit(name, level)],
            }
            level += 1;
        }
    }

    /// Every binding in `index`, in an order that depends only on their names.
    pub fn index_bindings(&self, index: Index) -> Vec<Env> {
        let mut bindings = Vec::new();
        let mut pending = vec![index];
        while let Some(index) = pending.pop() {
            match index {
                Index::Empty => {}
                Index::One(binding) => bindings.push(binding),
                Index::Many(branch) => pending.extend(self.heap[branch].0),
            }
        }
        bindings
    }

    /// `index` with `binding` added. A symbol has 32 bits, so this recurses at most 16 deep.
    pub fn index_insert(&mut self, index: Index, binding: Env, level: u32) -> Index {
        let name = self.name_of(binding);
        let mut slots = [Index::Empty; FANOUT];
        match index {
            Index::Many(branch) => slots = self.heap[branch].0,
            Index::One(other) if self.name_of(other) != name => {
                slots[digit(self.name_of(other), level)] = index;
            }
            Index::One(_) | Index::Empty => return Index::One(binding),
        }
        let slot = digit(name, level);
        slots[slot] = self.index_insert(slots[slot], binding, level + 1);
        Index::Many(self.heap.branches.add(Branch(slots)))
    }

    fn name_of(&self, binding: Env) -> Symbol {
        self.tree[self.heap[binding].binder].name
    }
}
