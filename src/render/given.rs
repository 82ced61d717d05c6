//! The line that a worksheet gives the student to go on from. Nothing in it is blank or shortened.

use super::{Line, Lines, Note, Notes};
use crate::notation::{Name, Printer};
use crate::run::Step;
use crate::state::{Cell, Env};

impl Lines {
    /// As `next`, for the first line of a worksheet that does not start with its program.
    pub fn given(&mut self, step: Step, printer: &mut Printer) -> Option<Line> {
        printer.revealing(|printer| self.revealed(step, printer))
    }

    fn revealed(&mut self, mut step: Step, printer: &mut Printer) -> Option<Line> {
        let state = &step.state.clone();
        let is_full = step.spelled_out.is_some();
        let has_cells = step.change.made.cells.iter().any(Cell::is_in_store);
        // `--full` writes the continuation out, but one that has been captured still goes by name.
        let names_frames =
            is_full && step.has_captured && !printer.notation().defines_names_when_used();
        let frames = if names_frames { step.change.made.frames.clone() } else { Vec::new() };
        step.spelled_out = step.spelled_out.map(|whole| whole.rewritten(printer, state));
        let mut line = self.next(step, printer)?;
        line.is_given = true;
        line.explanation = None;

        let mut writer = Notes { printer, state };
        if state.store_version > 0 && !has_cells && !is_full {
            line.preamble.push(Note::Defines(Name::Store(state.store_version), "[]".into()));
        }
        // Later phrases start there, and a Scheme function finds later definitions there.
        if state.top_level != Env::INITIAL {
            line.preamble.push(Note::TopLevel(writer.printer.env(state, state.top_level)));
            line.preamble.extend(writer.first_uses(usize::MAX));
        }
        line.preamble.extend(frames.iter().map(|frame| writer.frame(frame)));
        Some(line)
    }
}
