//! Worksheets: lines with parts left empty.

use super::{Line, Note, Terminal};
use crate::notation::{BRIEF, Hidden, Name};
use crate::run::{Detail, Job, Printed};
use crate::wording::text::Text;

/// Where a rule's name goes.
pub const SPACE: &str = "__________";

/// The most characters in one part of a step of an assignment.
const WIDEST_PART: usize = 2000;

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

/// The parts that are left empty. With none, it is an ordinary trace.
#[derive(Clone, Default)]
pub struct Worksheet {
    pub blanks: Vec<Blank>,
    pub is_on_paper: bool,
}

impl Worksheet {
    pub fn has(&self, part: Blank) -> bool {
        self.blanks.contains(&part)
    }

    /// Values and environments are inside other parts too, so they must be hidden as those are written.
    pub fn hidden(&self) -> Hidden {
        Hidden {
            values: self.has(Blank::Value),
            envs: self.has(Blank::Env),
            is_on_paper: self.is_on_paper,
        }
    }

    /// What must be recorded of each step of `job`. Names are given until a line fits `terminal`.
    pub fn detail(&self, job: &Job, terminal: Terminal) -> Detail {
        let hidden = self.hidden();
        // The blank for a value must not be shortened away.
        let max_width = if hidden.is_on_paper && hidden.values { 3 * BRIEF } else { BRIEF };
        let line_width = terminal.line_width_for(job, self);
        Detail { readable: true, labels: true, max_width, hidden, line_width, ..Detail::default() }
    }

    /// As `detail`, for a question of an assignment. Its parts are marked, so they are not shortened.
    pub fn whole_detail(&self, job: &Job) -> Detail {
        Detail { max_width: WIDEST_PART, ..self.detail(job, Terminal::default()) }
    }

    /// Empties the other parts of `line`, and the notes that would give any part away.
    pub fn apply_to(&self, line: &mut Line) {
        if self.blanks.is_empty() {
            return;
        }
        line.worksheet = self.clone();
        line.explanation = None;
        line.reminder.take_if(|_| self.has(Blank::K) || self.has(Blank::Notes));
        if line.env.is_some() && self.has(Blank::Expr) {
            line.control = self.hidden().blank(&line.control, 20);
        }
        let defines_names_when_used = line.notation.defines_names_when_used();
        for notes in [&mut line.preamble, &mut line.notes] {
            notes.retain(|note| !self.drops(note, defines_names_when_used));
            notes.iter_mut().for_each(|note| self.empty(note));
        }
    }

    /// Whether `note` is left out altogether.
    pub fn drops(&self, note: &Note, defines_names_when_used: bool) -> bool {
        // A blank continuation uses no names.
        let names_are_unused = self.has(Blank::K) && defines_names_when_used;
        match note {
            Note::Defines(Name::Closure(_), _) if self.has(Blank::Value) => true,
            Note::Defines(Name::Continuation(_) | Name::Stack(_), _) if names_are_unused => true,
            _ => self.has(Blank::Notes),
        }
    }

    pub fn apply_to_reply(&self, reply: &mut Printed) {
        if self.has(Blank::Output) {
            reply.value = self.blank(&reply.value.as_str().into()).into();
        }
    }

    pub fn empty(&self, note: &mut Note) {
        match note {
            Note::Defines(name, text) => {
                let part = match name {
                    Name::Env(_) => Blank::Env,
                    Name::Continuation(_) | Name::Stack(_) => Blank::K,
                    Name::Closure(_) => Blank::Value,
                    Name::Store(_) => Blank::Store,
                };
                if self.has(part) {
                    *text = self.blank(text);
                }
            }
            Note::Holds { content, .. } if self.has(Blank::Store) => *content = self.blank(content),
            Note::Prints(text) if self.has(Blank::Output) || self.has(Blank::Value) => {
                *text = self.blank(&text.as_str().into()).into();
            }
            Note::Labels(..)
            | Note::Holds { .. }
            | Note::TopLevel(_)
            | Note::Prints(_)
            | Note::Returns(_) => {}
        }
    }

    fn blank(&self, answer: &Text) -> Text {
        self.hidden().blank(answer, SPACE.len())
    }
}
