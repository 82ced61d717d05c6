//! What a worksheet keeps from the student, wherever it would be written.

use std::mem;

use super::Printer;
use crate::wording::text::{CHARACTERS, Text};

/// The most characters in one text of a line that a worksheet gives whole.
const GIVEN_WIDTH: usize = 10_000;

#[derive(Clone, Copy, Debug, Default)]
pub struct Hidden {
    pub values: bool,
    pub envs: bool,
    /// Whether the answers are written by hand, so that each blank must be long enough for its own.
    pub is_on_paper: bool,
}

impl Hidden {
    /// A blank in place of `answer`, of `least` characters or a multiple of that.
    pub fn blank(self, answer: &Text, least: usize) -> Text {
        // Handwriting is over twice as wide as print.
        let needed = if self.is_on_paper { answer.width(CHARACTERS) * 9 / 4 } else { 0 };
        "_".repeat(needed.max(1).next_multiple_of(least)).into()
    }

    pub fn value(self, value: Text) -> Text {
        if self.values { self.blank(&value, 10) } else { value }
    }
}

impl Printer {
    /// What `write` gives when nothing is hidden, and nothing that fits on a page is shortened.
    pub fn revealing<T>(&mut self, write: impl FnOnce(&mut Printer) -> T) -> T {
        let hidden = mem::take(&mut self.hidden);
        let max_width = self.max_width;
        self.max_width = max_width.max(GIVEN_WIDTH);
        self.forget_all_texts();
        let written = write(self);
        self.hidden = hidden;
        // A printer that has met its limit on whole texts stays brief.
        self.max_width = self.max_width.min(max_width);
        self.forget_all_texts();
        written
    }

    fn forget_all_texts(&mut self) {
        self.forget_texts();
        self.exprs.clear();
        self.frames.clear();
        self.pairs.clear();
        self.integers.clear();
    }

    /// The text that `write` gives, for a blank to stand in for. It uses no name and no room.
    pub(super) fn unseen(&mut self, write: impl FnOnce(&mut Printer) -> Text) -> Text {
        let mentions = self.glossary.mentions.len();
        let room = self.attempt.room;
        let text = write(self);
        self.glossary.mentions.truncate(mentions);
        self.attempt.room = room;
        text
    }
}
