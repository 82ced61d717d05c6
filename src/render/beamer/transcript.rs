//! The end of what a run has printed so far.

use super::frame::COLUMNS;
use super::marked::{Face, Marked};
use crate::render::blank::SPACE;
use crate::render::{Blank, Worksheet};
use crate::run::Output;

/// This is more than a slide can show.
const KEPT_BYTES: usize = 4096;

#[derive(Default)]
pub struct Transcript {
    text: String,
    /// How many bytes of it were there at the step before.
    old_bytes: usize,
}

impl Transcript {
    pub fn add(&mut self, output: &Output, worksheet: &Worksheet) {
        for mut printed in output.0.iter().cloned() {
            if worksheet.has(Blank::Output) || worksheet.has(Blank::Value) {
                printed.value = SPACE.into();
            }
            printed.append_to(&mut self.text);
        }
        let excess = self.text.ceil_char_boundary(self.text.len().saturating_sub(KEPT_BYTES));
        self.text.drain(..excess);
        self.old_bytes = self.old_bytes.saturating_sub(excess);
    }

    /// What is there now is no longer marked as new.
    pub fn pass(&mut self) {
        self.old_bytes = self.text.len();
    }

    /// At most so many rows. If there were more, the first is only dots.
    pub fn last_rows(&self, most: usize) -> Vec<Marked> {
        let mut rows = Vec::new();
        let mut start = 0;
        for line in self.text.split_terminator('\n') {
            let mut marked = Marked::new(if line.is_empty() { " " } else { line }, Face::Code);
            marked.mark(self.old_bytes.saturating_sub(start)..line.len());
            rows.extend(marked.rows(COLUMNS));
            start += line.len() + 1;
        }
        if rows.len() > most {
            rows.splice(..=rows.len() - most, [Marked::dots()]);
        }
        rows
    }
}
