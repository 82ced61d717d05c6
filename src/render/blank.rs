//! Worksheets: lines with parts left empty.

use super::{Line, Note};
use crate::notation::Name;

/// Where an answer goes.
pub const SPACE: &str = "__________";

/// A part of each line that `--blank` leaves for a student to fill in.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Blank {
    Rule,
    #[cfg_attr(feature = "cli", value(alias = "expression"))]
    Expr,
    Value,
    #[cfg_attr(feature = "cli", value(alias = "environment"))]
    Env,
    #[cfg_attr(feature = "cli", value(alias = "continuation", alias = "frame"))]
    K,
    Store,
    Notes,
    Output,
}

impl Line {
    /// Leaves one part for a student to fill in, along with the notes that would give it away.
    pub fn blank(&mut self, part: Blank) {
        self.blanks.push(part);
        for note in &mut self.notes {
            if let (Blank::Env, Note::Defines(name @ Name::Env(_), _))
            | (Blank::Store, Note::Defines(name @ Name::Store(_), _)) = (part, &*note)
            {
                *note = Note::Blank(*name);
            }
        }
        match part {
            Blank::Value if self.env.is_none() => {
                self.explanation = None;
                self.blank(Blank::Output);
            }
            Blank::K => self.reminder = None,
            Blank::Notes => {
                self.notes.clear();
                self.reminder = None;
                self.explanation = None;
            }
            Blank::Output => {
                self.notes.retain(|note| !matches!(note, Note::Prints(_)));
                self.reply = None;
            }
            Blank::Rule | Blank::Expr | Blank::Value | Blank::Env | Blank::Store => {}
        }
    }

    pub fn is_blank(&self, part: Blank) -> bool {
        self.blanks.contains(&part)
    }
}
