//! The plot of a whole run, gathered as it first runs.
//!
//! Only the first steps of each column are watched, so a short run's plot is exact, and a long run
//! keeps nearly its full speed.

use std::mem;

use serde::Serialize;

use crate::machine::Machine;
use crate::stepper::{KeepGoing, Timeline};

/// When there are this many columns, neighbours are merged in pairs.
const MOST_COLUMNS: usize = 512;
const STEPS_WATCHED: u64 = 32;

#[derive(Clone, Copy, Default, Serialize)]
pub struct Column {
    depth: usize,
    writes: bool,
}

pub struct Overview {
    columns: Vec<Column>,
    /// The steps in each column.
    width: u64,
    /// Whether a step that is left out has written a cell since the latest that is shown.
    has_hidden_write: bool,
}

impl Overview {
    /// The overview of a run that is at step 0.
    pub fn new() -> Overview {
        Overview { columns: vec![Column::default()], width: 1, has_hidden_write: false }
    }

    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// Takes `timeline` on from the last step that it has seen, until it ends or is stopped.
    pub fn follow(&mut self, timeline: &mut Timeline, keep_going: KeepGoing) {
        loop {
            let next = timeline.run().shown_steps() + 1;
            let goes_on = if next % self.width < STEPS_WATCHED {
                timeline.step()
            } else {
                timeline.seek_shown(next.next_multiple_of(self.width) - 1, keep_going)
            };
            self.add(timeline.run().machine());
            let is_due = timeline.position().is_multiple_of(STEPS_WATCHED);
            if !goes_on || timeline.ending_here().is_some() || (is_due && !keep_going(next)) {
                return;
            }
        }
    }

    fn add(&mut self, machine: &Machine) {
        let writes = mem::take(&mut self.has_hidden_write) || machine.written_cell().is_some();
        if !machine.is_shown() {
            self.has_hidden_write = writes;
            return;
        }
        if machine.shown_steps() / self.width >= MOST_COLUMNS as u64 {
            let merged =
                |pair: &[Column]| pair.iter().copied().fold(Column::default(), Column::with);
            self.columns = self.columns.chunks(2).map(merged).collect();
            self.width *= 2;
        }
        let place = (machine.shown_steps() / self.width) as usize;
        self.columns.resize(self.columns.len().max(place + 1), Column::default());
        let seen = Column { depth: machine.depth(), writes };
        self.columns[place] = self.columns[place].with(seen);
    }
}

impl Column {
    fn with(self, other: Column) -> Column {
        Column { depth: self.depth.max(other.depth), writes: self.writes || other.writes }
    }
}
