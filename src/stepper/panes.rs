//! The environment, the continuation and the store at the current step, a row for each item.
//!
//! Rows are made only as they are asked for, so showing a few costs the same at any depth.

use super::Stepper;
use crate::machine::{Cell, Control, Env, Id, Machine};
use crate::notation::{Name, Notation, listing};
use crate::wording::text::Text;

/// In apply mode, how many frames down to look for an environment to show.
const FRAMES_SEARCHED: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Source,
    Environment,
    Continuation,
    Store,
    Output,
}

pub struct Row {
    /// The name of the environment or the continuation that starts at this row.
    pub label: Option<Name>,
    pub text: Text,
    /// Whether the current step made or changed it.
    pub is_new: bool,
    /// `shadowed`, `top level` or `garbage`
    pub remark: Option<&'static str>,
}

/// The cells that the store lists at one step, each with whether it is reachable.
pub struct Cells {
    listed: Vec<(Id<Cell>, bool)>,
    /// Whether reachability has been worked out. Until then, only the latest cells are listed.
    pub is_complete: bool,
    /// The index of the cell that changed most recently.
    pub latest_change: usize,
}

impl Cells {
    pub fn len(&self) -> usize {
        self.listed.len()
    }

    fn of(machine: &Machine, listed: Vec<(Id<Cell>, bool)>, is_complete: bool) -> Cells {
        let latest_change =
            (0..listed.len()).max_by_key(|&index| machine.heap()[listed[index].0].changed_at);
        Cells { listed, is_complete, latest_change: latest_change.unwrap_or(0) }
    }
}

impl Stepper {
    pub fn environment_heading(&self) -> String {
        self.shown_environment().2
    }

    /// The environment to show, the machine that has it, and its heading. `[k, v]` has none, so it
    /// shows the next in use.
    pub(super) fn shown_environment(&self) -> (&Machine, Env, String) {
        let now = self.run().machine();
        let in_frames = || now.frames().take(FRAMES_SEARCHED).find_map(|entry| entry.frame.env());
        let (machine, env, remark) = match (now.control(), self.error_environment()) {
            (Control::Eval(_, env), _) => (now, env, ""),
            (Control::Apply(_), Some((machine, env))) => (machine, env, ", where the error is"),
            (Control::Apply(_), None) => match in_frames() {
                Some(env) => (now, env, ", kept in a frame"),
                None => (now, now.top_level(), ", the top level"),
            },
        };
        (machine, env, format!("environment {}{remark}", Name::of_env(machine.heap(), env)))
    }

    pub fn environment_rows(&self) -> impl Iterator<Item = Row> {
        let (machine, env, _) = self.shown_environment();
        let mut notation = Notation::for_people(self.program());
        let made = self.record().and_then(|step| step.envs.first().or(step.assigned.as_ref()));
        let mut previous = None;
        listing::bindings(self.program(), machine, env).map(move |(binding, standing)| {
            let starts_env = previous.replace(binding.number) != Some(binding.number);
            Row {
                label: starts_env.then_some(Name::Env(binding.number)),
                text: listing::binding_text(&mut notation, machine, binding),
                is_new: made.is_some_and(|env| env.id == binding.number),
                remark: standing.remark(),
            }
        })
    }

    pub fn continuation_rows(&self) -> impl Iterator<Item = Row> {
        let machine = self.run().machine();
        let mut notation = Notation::for_people(self.program());
        let frames = machine.frames().map(move |entry| Row {
            label: Some(Name::Continuation(entry.pushed_at)),
            text: notation.frame(machine, entry),
            is_new: entry.pushed_at == machine.steps(),
            remark: None,
        });
        let show = Row { label: None, text: "Show".into(), is_new: false, remark: None };
        frames.chain([show])
    }

    /// The reachable cells and the latest ones. It takes time in proportion to the heap.
    pub fn cells(&self) -> Cells {
        let machine = self.run().machine();
        Cells::of(machine, listing::listed_cells(machine, &machine.reachable()).collect(), true)
    }

    /// The latest cells, without finding out which are garbage.
    pub fn latest_cells(&self) -> Cells {
        let machine = self.run().machine();
        let newest = machine.heap().cells.iter().rev().take(2 * Machine::LISTED_CELLS as usize);
        let mut listed: Vec<_> = newest
            .filter(|(_, cell)| machine.is_recent(cell.name))
            .map(|(id, _)| (id, true))
            .collect();
        listed.reverse();
        Cells::of(machine, listed, false)
    }

    pub fn store_rows(&self, cells: &Cells, skipped: usize) -> impl Iterator<Item = Row> {
        let machine = self.run().machine();
        let mut notation = Notation::for_people(self.program());
        cells.listed.iter().skip(skipped).map(move |&(cell, is_reachable)| Row {
            label: None,
            text: listing::cell_text(&mut notation, machine, &machine.heap()[cell]),
            is_new: machine.steps() > 0 && machine.heap()[cell].changed_at == machine.steps(),
            remark: (!is_reachable).then_some("garbage"),
        })
    }
}
