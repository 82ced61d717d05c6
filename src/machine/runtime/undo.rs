//! Undoing a phrase in the REPL, at a cost that does not depend on the phrases before it.
//!
//! A phrase only adds to the heap, apart from the cells that it writes. So it is undone by cutting the
//! heap back and restoring those cells. A collection moves objects, so the first one is preceded by
//! a copy of the old heap, which costs no more than the collection does.

use std::sync::Arc;

use super::clock::Clock;
use super::heap::HeapSize;
use super::literals::Literals;
use crate::machine::continuation::Continuation;
use crate::machine::store::Store;
use crate::machine::{Cell, Control, Env, Heap, Id, Machine, Value};
use crate::syntax::ExprId;

/// The machine as it was before the latest phrase.
#[derive(Clone)]
pub struct Undo {
    store: Store,
    top_level: Env,
    environments: u64,
    literals: usize,
    heap: OldHeap,
}

#[derive(Clone)]
enum OldHeap {
    Changes {
        size: HeapSize,
        overwritten: Vec<(Id<Cell>, Cell)>,
    },
    /// The literals point into the heap, so they are copied with it.
    Copy(Arc<(Heap, Literals)>),
}

impl Machine {
    /// Starts `phrase` as step 0, with the definitions and the store so far.
    pub fn restart(&mut self, phrase: ExprId) {
        self.start(phrase);
        self.clock = Clock::at(0);
        self.reset_tally();
        self.limits.work_done = 0;
        self.forget_steps_of_changes();
        self.undo = Some(Box::new(Undo {
            store: self.store.clone(),
            top_level: self.top_level,
            environments: self.environments,
            literals: self.literals.len(),
            heap: OldHeap::Changes { size: self.heap.size(), overwritten: Vec::new() },
        }));
    }

    /// Takes back all that was done since [`restart`](Self::restart), and halts.
    pub fn undo(&mut self) {
        let Some(undo) = self.undo.take() else { return };
        match undo.heap {
            OldHeap::Changes { size, overwritten } => revert(&mut self.heap, size, &overwritten),
            OldHeap::Copy(copy) => (self.heap, self.literals) = Arc::unwrap_or_clone(copy),
        }
        self.store = undo.store;
        self.top_level = undo.top_level;
        self.environments = undo.environments;
        self.literals.truncate(undo.literals);
        self.control = Control::Apply(Value::Unit);
        self.k = Continuation::default();
        self.effect = None;
        self.reset_tally();
    }

    /// Notes what a cell of an earlier phrase holds, before this phrase first writes it.
    #[cold]
    pub fn remember_cell(&mut self, cell: Id<Cell>) {
        if let Some(Undo { heap: OldHeap::Changes { overwritten, .. }, .. }) =
            self.undo.as_deref_mut()
        {
            overwritten.push((cell, self.heap[cell]));
        }
    }

    /// Copies the old heap, before a collection moves its objects.
    pub fn remember_heap(&mut self) {
        if let Some(undo) = &mut self.undo
            && let OldHeap::Changes { size, overwritten } = &undo.heap
        {
            let mut heap = self.heap.up_to(*size);
            revert(&mut heap, *size, overwritten);
            undo.heap = OldHeap::Copy(Arc::new((heap, self.literals.clone())));
        }
    }

    /// Dates every change to step 0, which marks a cell as one of an earlier phrase.
    fn forget_steps_of_changes(&mut self) {
        self.store.forget_steps();
        let cells = &mut self.heap.cells;
        match self.undo.as_deref().map(|undo| &undo.heap) {
            Some(OldHeap::Changes { size, overwritten }) => {
                overwritten.iter().for_each(|&(cell, _)| cells[cell].changed_at = 0);
                cells.iter_mut().skip(size.of::<Cell>()).for_each(|cell| cell.changed_at = 0);
            }
            Some(OldHeap::Copy(_)) => cells.iter_mut().for_each(|cell| cell.changed_at = 0),
            None => {}
        }
    }
}

fn revert(heap: &mut Heap, size: HeapSize, overwritten: &[(Id<Cell>, Cell)]) {
    heap.truncate(size);
    for &(id, cell) in overwritten {
        heap.cells[id] = cell;
    }
}
