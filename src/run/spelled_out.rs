//! What `--full` adds to a step.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Step;
use crate::machine::{CellName, Machine, RecordKind};
use crate::notation::{Notation, Printer};
use crate::state::{Cell, State};
use crate::wording::text::Text;

/// The whole continuation and store.
#[derive(Clone, Default)]
pub struct SpelledOut {
    /// The frames with their numbers, bottom first.
    pub frames: Vec<(u64, Arc<Text>)>,
    /// Every cell so far, with the text of its content. One that has been collected keeps its last.
    pub cells: BTreeMap<CellName, (Cell, Text)>,
    /// The kind of the record that each cell has held last, which may be collected with it.
    pub record_kinds: BTreeMap<CellName, RecordKind>,
}

impl SpelledOut {
    /// Takes in the step that `machine` has just taken.
    pub(super) fn update(&mut self, printer: &mut Printer, machine: &Machine, step: &Step) {
        self.update_cells(printer, machine, step);
        if SpelledOut::keeps_frames(printer.notation()) {
            self.update_frames(printer, &step.state);
        }
    }

    /// The same cells and frames, as `printer` writes them now.
    pub fn rewritten(mut self, printer: &mut Printer, state: &State) -> SpelledOut {
        for (cell, text) in self.cells.values_mut() {
            *text = content(printer, state, cell);
        }
        if SpelledOut::keeps_frames(printer.notation()) {
            self.frames.clear();
            self.update_frames(printer, state);
        }
        self
    }

    /// Whether each frame has one text for the whole run, which is then worth keeping.
    pub fn keeps_frames(notation: &Notation) -> bool {
        !notation.has_frame_templates() && !notation.defines_names_when_used()
    }

    fn update_cells(&mut self, printer: &mut Printer, machine: &Machine, step: &Step) {
        let new = step.change.made.cells.iter();
        self.cells.extend(new.map(|cell| (cell.address.name, (cell.clone(), Text::default()))));
        for (id, cell) in machine.heap().cells.iter() {
            if let Some((shown, text)) = self.cells.get_mut(&cell.name) {
                *shown = Cell::of(machine, id);
                *text = content(printer, &step.state, shown);
                let kind = step.state.record_kind(&shown.content);
                self.record_kinds.extend(kind.map(|kind| (cell.name, kind)));
            }
        }
    }

    /// A frame never changes, so only those above the part that the last step shared are written.
    fn update_frames(&mut self, printer: &mut Printer, state: &State) {
        let frames = state.frames(printer.most_values()).zip((0..state.depth).rev());
        let number_at = |height: usize| self.frames.get(height).map(|&(number, _)| number);
        let new: Vec<_> =
            frames.take_while(|(frame, height)| number_at(*height) != Some(frame.number)).collect();
        self.frames.truncate(state.depth - new.len());
        printer.count_whole_bytes(self.frames.iter().map(|(_, text)| text.as_str().len()).sum());
        for (frame, _) in new.into_iter().rev() {
            self.frames
                .push((frame.number, Arc::new(printer.frame(state, &frame).without_parts())));
        }
    }

    /// The frames, top first, and then `Show`.
    pub fn continuation(&self) -> impl Iterator<Item = Arc<Text>> {
        self.frames.iter().rev().map(|(_, text)| text.clone()).chain([Arc::new("Show".into())])
    }
}

fn content(printer: &mut Printer, state: &State, cell: &Cell) -> Text {
    printer.fitting(|it| it.content(state, &cell.content)).without_parts()
}
