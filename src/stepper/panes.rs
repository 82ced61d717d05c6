//! The environment, the continuation and the store at the current step, a row for each item.
//!
//! Rows are made only as they are asked for, so showing a few costs the same at any depth.

use super::Stepper;
use crate::machine::Machine;
use crate::notation::listing::{self, Listed};
use crate::notation::{LineWidth, Name, Printer};
use crate::state::{self, Address, Env, State};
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
    /// Whether the current step, or a hidden one just before it, made or changed it.
    pub is_new: bool,
    /// `shadowed`, `top level` or `garbage`
    pub remark: Option<&'static str>,
}

/// The cells that the store lists at one step, each with whether it is reachable.
pub struct Cells {
    listed: Vec<(Address, bool)>,
    /// Whether reachability has been worked out. Until then, only the latest cells are listed.
    pub is_complete: bool,
    /// The index of the cell that changed most recently.
    pub latest_change: usize,
}

impl Cells {
    pub fn len(&self) -> usize {
        self.listed.len()
    }

    fn of(state: &State, listed: Vec<(Address, bool)>, is_complete: bool) -> Cells {
        let changed_at = |index: &usize| state.cell(listed[*index].0).map(|cell| cell.changed_at);
        let latest_change = (0..listed.len()).max_by_key(changed_at).unwrap_or(0);
        Cells { listed, is_complete, latest_change }
    }
}

impl Stepper {
    pub fn environment_heading(&self) -> String {
        self.shown_environment().2
    }

    /// The environment to show, the state that has it, and its heading. `[k, v]` has none, so it
    /// shows the next in use.
    pub(super) fn shown_environment(&self) -> (State<'_>, Env, String) {
        let now = self.state();
        let in_frames = now.frames(0).take(FRAMES_SEARCHED).find_map(|frame| frame.env);
        let top_level = now.top_level;
        let own = now.env().or_else(|| self.run().notation().env_beside_value(&now));
        let at_error = (self.error_environment())
            .map(|(machine, env)| (machine, Env::of(machine, env)))
            .filter(|(_, env)| own.is_none_or(|own| own.number != env.number));
        let (state, env, remark) = match (at_error, own, in_frames) {
            (Some((machine, env)), ..) => (State::of(machine), env, ", where the error is"),
            (None, Some(env), _) => (now, env, ""),
            (None, None, Some(env)) => (now, env, ", kept in a frame"),
            (None, None, None) => (now, top_level, ", the top level"),
        };
        (state, env, format!("environment {}{remark}", self.printer().name_text(env.name())))
    }

    pub fn environment_rows(&self) -> impl Iterator<Item = Row> {
        let (state, env, _) = self.shown_environment();
        let mut printer = self.printer();
        let mut previous = None;
        listing::bindings(self.program(), &state, env).map(
            move |Listed { binding, env, remark }| Row {
                label: (previous.replace(env) != Some(env)).then_some(env),
                text: printer.listed_binding(&state, &binding),
                is_new: matches!(env, Name::Env(number) if self.arrival.new_envs.contains(&number)),
                remark,
            },
        )
    }

    pub fn continuation_rows(&self) -> impl Iterator<Item = Row> {
        let state = self.state();
        let mut printer = self.printer();
        let show = printer.listed_empty_continuation();
        let show = Row { label: None, text: show, is_new: false, remark: None };
        let frames = state.frames(printer.most_values()).map(move |frame| Row {
            label: Some(Name::Continuation(frame.number)),
            text: printer.listed_frame(&state, &frame),
            is_new: frame.number > self.arrival.since,
            remark: None,
        });
        frames.chain([show])
    }

    /// The reachable cells and the latest ones. It takes time in proportion to the heap.
    pub fn cells(&self) -> Cells {
        Cells::of(&self.state(), state::listed_cells(self.machine()).collect(), true)
    }

    /// The latest cells, without finding out which are garbage.
    pub fn latest_cells(&self) -> Cells {
        let mut listed: Vec<_> =
            state::latest_cells(self.machine()).map(|cell| (cell, true)).collect();
        listed.reverse();
        Cells::of(&self.state(), listed, false)
    }

    pub fn store_rows(&self, cells: &Cells, skipped: usize) -> impl Iterator<Item = Row> {
        let state = self.state();
        let mut printer = self.printer();
        cells.listed.iter().skip(skipped).filter_map(move |&(address, is_reachable)| {
            let cell = state.cell(address)?;
            Some(Row {
                label: None,
                text: printer.listed_cell(&state, &cell),
                is_new: cell.changed_at > self.arrival.since,
                remark: (!is_reachable).then_some("garbage"),
            })
        })
    }

    /// A pane is half as wide as a line.
    pub(super) fn printer(&self) -> Printer {
        let width = LineWidth { columns: self.line_width.columns / 2, ..self.line_width };
        Printer::for_people(self.program()).within(width).in_notation(self.run().notation())
    }

    fn machine(&self) -> &Machine {
        self.run().machine()
    }

    fn state(&self) -> State<'_> {
        State::of(self.machine())
    }
}
