//! The store: numbered cells that can be written.

use std::fmt;

use super::value::Thunk;
use super::{AssignmentResult, Computed, Env, Fault, Id, Machine, Value};
use crate::syntax::ExprId;

#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub name: CellName,
    pub content: Value,
    /// The step that last wrote the cell, or else allocated it.
    pub changed_at: u64,
}

/// What a trace calls a cell. Names count up, and are never reused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum CellName {
    /// a1: a cell of the store.
    Address(u64),
    /// t1: a delayed argument, kept beside the store where variables take no addresses.
    Thunk(u64),
}

impl CellName {
    /// The cell that is written `a1` or `t1`.
    pub fn named(word: &str) -> Option<CellName> {
        let numbered = |letter: char| word.strip_prefix(letter)?.parse().ok();
        numbered('a').map(CellName::Address).or(numbered('t').map(CellName::Thunk))
    }
}

/// The store's counters. The cells themselves are in the heap, so that they can be collected.
#[derive(Clone, Default)]
pub struct Store {
    pub(super) next_address: u64,
    pub(super) next_thunk: u64,
    /// The n of σn: how many steps have changed the store.
    pub(super) version: u64,
    changed_at: u64,
    /// The latest write, and its step. A collection moves the cell, and so clears this.
    last_write: Option<(u64, Id<Cell>)>,
    /// Likewise, the latest environment in which a name got its value.
    pub(super) last_assigned: Option<(u64, Env)>,
    /// How many of the latest cells the collector keeps even if they are unreachable.
    kept: u64,
}

impl Store {
    pub(super) fn new(first_address: u64) -> Store {
        Store { next_address: first_address, next_thunk: 1, ..Store::default() }
    }

    /// Whether `name` is among the latest `count` of its kind.
    fn is_among_latest(&self, name: CellName, count: u64) -> bool {
        match name {
            CellName::Address(address) => self.next_address - address <= count,
            CellName::Thunk(number) => self.next_thunk - number <= count,
        }
    }

    /// Forgets step numbers, because the count is starting again from 0.
    pub(super) fn forget_steps(&mut self) {
        self.changed_at = 0;
        self.forget_last_write();
    }

    pub(super) fn forget_last_write(&mut self) {
        self.last_write = None;
        self.last_assigned = None;
    }

    fn note_change(&mut self, step: u64) {
        self.version += u64::from(self.changed_at != step);
        self.changed_at = step;
    }
}

impl Machine {
    /// How many of the latest cells a listing has, besides the reachable ones.
    pub const LISTED_CELLS: u64 = 1000;

    /// The n of σn.
    pub fn store_version(&self) -> u64 {
        self.store.version
    }

    /// How many addresses have been given out.
    pub fn cells_allocated(&self) -> u64 {
        self.store.next_address - self.conventions.first_address
    }

    pub fn has_allocated(&self, name: CellName) -> bool {
        match name {
            CellName::Address(address) => {
                (self.conventions.first_address..self.store.next_address).contains(&address)
            }
            CellName::Thunk(number) => (1..self.store.next_thunk).contains(&number),
        }
    }

    /// The cell that the latest step wrote, not counting one that it allocated.
    pub fn written_cell(&self) -> Option<&Cell> {
        self.written_cell_id().map(|cell| &self.heap[cell])
    }

    pub fn written_cell_id(&self) -> Option<Id<Cell>> {
        self.store.last_write.filter(|&(step, _)| step == self.steps()).map(|(_, cell)| cell)
    }

    /// The environment in which the latest step gave a name its value.
    pub fn assigned_env(&self) -> Option<Env> {
        self.store.last_assigned.filter(|&(step, _)| step == self.steps()).map(|(_, env)| env)
    }

    /// From now on, the collector keeps at least the latest `count` cells.
    pub fn keep_latest_cells(&mut self, count: u64) {
        self.store.kept = self.store.kept.max(count);
    }

    /// The cells that the collector keeps, reachable or not.
    pub(super) fn kept_cells(&self) -> impl Iterator<Item = Id<Cell>> {
        let cells = (self.store.kept > 0).then(|| self.heap.cells.iter()).into_iter().flatten();
        cells
            .filter(|(_, cell)| self.store.is_among_latest(cell.name, self.store.kept))
            .map(|(id, _)| id)
    }

    /// Whether a listing of the store has this cell even when it is unreachable.
    pub fn is_recent(&self, name: CellName) -> bool {
        self.store.is_among_latest(name, Machine::LISTED_CELLS)
    }

    #[inline]
    pub(super) fn allocate(&mut self, content: Value) -> Id<Cell> {
        let name = CellName::Address(self.store.next_address);
        self.store.next_address += 1;
        self.store.note_change(self.this_step());
        self.heap.cells.add(Cell { name, content, changed_at: self.this_step() })
    }

    /// A fresh cell that holds `expr` unevaluated.
    pub fn allocate_delayed(&mut self, expr: ExprId, env: Env) -> Id<Cell> {
        let content = Value::Delayed(self.heap.thunks.add(Thunk { expr, env }));
        if self.conventions.variables_in_store {
            return self.allocate(content);
        }
        let name = CellName::Thunk(self.store.next_thunk);
        self.store.next_thunk += 1;
        self.heap.cells.add(Cell { name, content, changed_at: self.this_step() })
    }

    #[inline(always)]
    pub(super) fn read(&self, cell: Id<Cell>) -> Computed {
        match self.heap[cell] {
            Cell { content: Value::Unset, name, .. } => Err(Fault::EmptyCell(name))?,
            Cell { content, .. } => Ok(content),
        }
    }

    /// Writes a cell for the program, and gives the value of that assignment.
    #[inline(always)]
    pub fn assign(&mut self, cell: Id<Cell>, value: Value) -> Value {
        self.write(cell, value);
        match self.conventions.assignment_gives {
            AssignmentResult::Written => value,
            AssignmentResult::Unit => Value::Unit,
            AssignmentResult::Integer(integer) => Value::Int(integer.into()),
        }
    }

    #[inline(always)]
    pub fn write(&mut self, id: Id<Cell>, content: Value) {
        let step = self.this_step();
        // The REPL undoes a phrase that fails, so it saves an older cell before the first write to it.
        // Cells from earlier phrases count as changed at step 0.
        if self.heap[id].changed_at == 0 {
            self.remember_cell(id);
        }
        let cell = &mut self.heap.cells[id];
        cell.content = content;
        cell.changed_at = step;
        self.store.last_write = Some((step, id));
        if let CellName::Address(_) = cell.name {
            self.store.note_change(step);
        }
    }
}

impl fmt::Display for CellName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            CellName::Address(address) => write!(out, "a{address}"),
            CellName::Thunk(number) => write!(out, "t{number}"),
        }
    }
}
