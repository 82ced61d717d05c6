//! Chooses between writing a thing in place and giving it a name.
//!
//! # Note: as much in place as fits
//!
//! With `names = false`, a line is written with everything in place. If it is too wide, it is written
//! again with names for its long closures and environments, and then with names for all of those and
//! for the frames that do not fit. An attempt has only so much *room*, and gives up when that is gone.
//! So a line costs about its width, however deep the run.

use super::{Printer, WHOLE};
use crate::wording::text::{COLUMNS, Measure, Text};

/// Things nested deeper than this get names, even under `--full`. It bounds the printer's recursion.
const MOST_NESTED: usize = 32;

/// Where long things go by name, one that is no wider than this is still written in place.
pub(super) const SHORT: usize = 24;

/// A note on a row of its own starts this much further in than a configuration.
const NOTE_INDENT: usize = 2;

/// The widest that a configuration or a note may be.
#[derive(Clone, Copy, Debug)]
pub struct LineWidth {
    pub columns: usize,
    pub measure: Measure,
}

impl Default for LineWidth {
    /// What is left of a pipe's 100 columns, after the step's number and its rule.
    fn default() -> LineWidth {
        LineWidth { columns: 80, measure: COLUMNS }
    }
}

/// What goes by name, besides whatever is cyclic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Naming {
    Nothing,
    /// Whatever is not [short](SHORT).
    LongThings,
    /// Every environment, every closure that is not short, and the frames that do not fit.
    Everything,
}

/// The printer's state while it writes things in place.
pub(super) struct Attempt {
    pub naming: Naming,
    /// How many more columns may be written. Below zero, the attempt has failed.
    pub room: isize,
    /// How many things are being written, each inside the last.
    pub nesting: usize,
    /// Environments from this number on go by name. See the note "Cycles", in `environments.rs`.
    pub first_named_env: u64,
    /// Whether whatever is already defined goes by its name, as in a definition or a sentence.
    pub prefers_known_names: bool,
}

impl Default for Attempt {
    fn default() -> Attempt {
        Attempt {
            naming: Naming::Everything,
            room: isize::MAX,
            nesting: 0,
            first_named_env: u64::MAX,
            prefers_known_names: false,
        }
    }
}

impl Printer {
    /// The text that `write` gives, with as much in place as fits on a line.
    pub fn fitting(&mut self, mut write: impl FnMut(&mut Printer) -> Text) -> Text {
        self.first_that_fits(Naming::Nothing, |this| this.in_place(|this| Some(write(this))))
    }

    /// As `fitting`, for a sentence, which uses the names that lines have defined.
    pub(super) fn in_sentence(&mut self, write: impl FnMut(&mut Printer) -> Text) -> Text {
        self.attempt.prefers_known_names = true;
        let text = self.fitting(write);
        self.attempt.prefers_known_names = false;
        text
    }

    /// What `write` gives for a note that starts with a `heading` of so many columns.
    pub fn after_heading<T>(&mut self, heading: usize, write: impl FnOnce(&mut Printer) -> T) -> T {
        let line_width = self.line_width;
        self.line_width.columns = line_width.columns.saturating_sub(NOTE_INDENT + heading);
        let written = write(self);
        self.line_width = line_width;
        written
    }

    /// Tries each naming from the `first`, until what `write` gives has fitted in the room of a line.
    /// With names for everything, the room has no end.
    pub(super) fn first_that_fits<T: Default>(
        &mut self,
        first: Naming,
        mut write: impl FnMut(&mut Printer) -> Option<T>,
    ) -> T {
        let namings = [Naming::Nothing, Naming::LongThings].into_iter();
        let uses_names = self.notation.names;
        for naming in namings.filter(|&naming| naming >= first && !uses_names) {
            if let Some(written) = self.attempt(naming, self.columns(), &mut write) {
                return written;
            }
            // `--full` may not fall back on names, so it has met its limit.
            self.count_whole_bytes(usize::MAX);
        }
        write(self).unwrap_or_default()
    }

    /// What `write` gives under `naming`, if that fits in so many `columns`.
    pub(super) fn attempt<T>(
        &mut self,
        naming: Naming,
        columns: usize,
        write: impl FnOnce(&mut Printer) -> Option<T>,
    ) -> Option<T> {
        let outer = (self.attempt.naming, self.attempt.room);
        let mentions = self.glossary.mentions.len();
        (self.attempt.naming, self.attempt.room) = (naming, columns as isize);
        let written = write(self).filter(|_| self.attempt.room >= 0);
        (self.attempt.naming, self.attempt.room) = outer;
        if written.is_none() {
            self.glossary.mentions.truncate(mentions);
        }
        written
    }

    /// The thing that `write` gives, if it is [short](SHORT).
    pub(super) fn if_short(
        &mut self,
        write: impl FnOnce(&mut Printer) -> Option<Text>,
    ) -> Option<Text> {
        self.attempt(Naming::Nothing, SHORT, |this| this.in_place(write))
    }

    /// The thing that `write` gives, unless there is no room to start on it, or it is nested too deep.
    pub(super) fn in_place(
        &mut self,
        write: impl FnOnce(&mut Printer) -> Option<Text>,
    ) -> Option<Text> {
        if self.attempt.room < 0 || self.attempt.nesting == MOST_NESTED {
            return None;
        }
        let room = self.attempt.room;
        self.attempt.nesting += 1;
        let text = write(self);
        self.attempt.nesting -= 1;
        text.inspect(|text| self.use_room_for(room, text))
    }

    /// Notes that something which was begun with so much `room` has this `width`.
    pub(super) fn use_room(&mut self, room: isize, width: usize) {
        if self.attempt.naming != Naming::Everything {
            self.attempt.room = self.attempt.room.min(room - width as isize);
        }
    }

    pub(super) fn use_room_for(&mut self, room: isize, text: &Text) {
        if self.attempt.naming != Naming::Everything {
            self.use_room(room, text.width(self.line_width.measure));
        }
    }

    /// The widest that a line may be.
    pub(super) fn columns(&self) -> usize {
        if self.is_whole() { self.whole_bytes_left.min(WHOLE) } else { self.line_width.columns }
    }
}
