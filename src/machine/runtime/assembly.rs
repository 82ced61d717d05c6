//! Putting a machine together from the parts of a configuration, so that a run can start anywhere.

use super::clock::Clock;
use crate::machine::{
    Binding, Continuation, Control, Env, Heap, Id, Machine, Rule, SavedContinuation, Scope, Value,
};
use crate::syntax::ExprId;

/// A configuration whose objects are all in `heap`.
pub struct Assembly {
    pub heap: Heap,
    pub step: u64,
    pub rule: Rule,
    pub control: Control,
    pub k: Id<SavedContinuation>,
    pub top_level: Env,
    /// The environment of the latest ⟨e, env, k⟩, which some notations show beside a value.
    pub latest_env: Env,
    pub store_version: u64,
    pub literals: Vec<(ExprId, Value)>,
    pub counters: Counters,
}

/// How many names of each kind have been given out. No name is used twice, even once it is garbage.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Counters {
    pub environments: u64,
    pub next_address: u64,
    pub next_thunk: u64,
    pub closures: u64,
    pub pairs: u64,
    pub records: u64,
    pub vectors: u64,
    pub integers: u64,
    pub fractions: u64,
    pub strings: u64,
    /// How many random numbers have been drawn.
    pub draws: u64,
}

impl Machine {
    pub fn counters(&self) -> Counters {
        Counters {
            environments: self.environments,
            next_address: self.store.next_address,
            next_thunk: self.store.next_thunk,
            closures: self.heap.closures.made(),
            pairs: self.heap.pairs.made(),
            records: self.heap.records.made(),
            vectors: self.heap.vectors.made(),
            integers: self.heap.bigs.made(),
            fractions: self.heap.fractions.made(),
            strings: self.heap.strings.made(),
            draws: self.chance.draws,
        }
    }

    /// Replaces the configuration. The program and the settings stay.
    pub fn assemble(&mut self, parts: Assembly) {
        let counters = parts.counters;
        self.heap = parts.heap;
        self.clock = Clock::at(parts.step);
        self.first_step = 0;
        self.rule = parts.rule;
        self.control = parts.control;
        self.k = Continuation::default();
        self.k.saved = parts.k;
        self.top_level = parts.top_level;
        self.kept_env = Env::INITIAL;
        self.undo = None;
        self.literals = parts.literals.into_iter().collect();
        self.environments = counters.environments;
        self.store.forget_steps();
        self.store.version = parts.store_version;
        self.store.next_address = counters.next_address;
        self.store.next_thunk = counters.next_thunk;
        self.heap.closures.set_made(counters.closures);
        self.heap.pairs.set_made(counters.pairs);
        self.heap.records.set_made(counters.records);
        self.heap.vectors.set_made(counters.vectors);
        self.heap.bigs.set_made(counters.integers);
        self.heap.fractions.set_made(counters.fractions);
        self.heap.strings.set_made(counters.strings);
        self.heap.recount_outside_bytes();
        self.chance.draws = counters.draws;
        self.index_bindings_anew();
        self.index_tables_anew();
        self.reset_tally();
        self.set_latest_env(parts.latest_env);
    }

    /// Gives each binding the index that it would have got from the rule that made it.
    fn index_bindings_anew(&mut self) {
        let mut binding = Env::INITIAL.after(1);
        while binding != self.heap.bindings.next_id() {
            let Binding { binder, parent, .. } = self.heap[binding];
            let mut index = self.heap[parent].index;
            if self.tree[binder].indexed || self.semantics.scope == Scope::Dynamic {
                index = self.index_insert(index, binding, 0);
            }
            self.heap.bindings[binding].index = index;
            binding = binding.after(1);
        }
    }
}
