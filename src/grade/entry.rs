//! One step of a hand-in, as far as it can be taken apart without knowing the true run.

use std::sync::Arc;

use crate::machine::CellName;
use crate::notation::read::agreement::{Statement, Subject};
use crate::notation::read::{DefinitionId, Place, Transcript};
use crate::syntax::Source;

#[derive(Default)]
pub struct Entry {
    /// Where it is in the hand-in, and what is written there.
    pub line: usize,
    pub text: String,
    pub number: Option<u64>,
    pub rule: Option<String>,
    pub transcript: Transcript,
    pub depth: Option<u64>,
    pub definitions: Vec<DefinitionId>,
    pub cells: Vec<(CellName, Place)>,
    /// The cells whose notes are as we shorten them. They need no comparing.
    pub vouched_cells: Vec<CellName>,
    pub prints: Vec<String>,
    pub answers: Vec<StatedAnswer>,
    /// Whether it starts as a step does, and does not go on as one.
    pub is_unreadable: bool,
}

/// `--> 42`, or `So the answer is 42.`
#[derive(Clone)]
pub struct StatedAnswer {
    pub text: String,
    /// Whether it is written as a phrase's reply, so that it cannot be a remark about some other value.
    pub is_reply: bool,
}

/// A hand-in that is not a JSON trace.
#[derive(Default)]
pub struct WorkedTrace {
    pub entries: Vec<Entry>,
    /// What is not marked, each with its line.
    pub remarks: Vec<(usize, String)>,
    /// Each definition with its line and its text. Some may turn out to be remarks.
    pub definitions: Vec<(DefinitionId, usize, String)>,
    /// The headings of a table's columns that are not marked.
    pub unmarked_columns: Vec<String>,
}

impl Entry {
    /// What it says about the state, if it has this `index` in its hand-in.
    pub fn statement(&self, index: usize) -> Statement<'_> {
        Statement {
            step: index,
            transcript: &self.transcript,
            definitions: &self.definitions,
            cells: &self.cells,
        }
    }

    pub fn has_configuration(&self) -> bool {
        !self.transcript.is_empty()
    }

    /// Whether it has some text for this `part` of a configuration.
    pub fn has_part(&self, part: Subject) -> bool {
        let Transcript { whole, control, env, k, store, .. } = &self.transcript;
        let column = match part {
            Subject::Expr | Subject::Value => control,
            Subject::Env => env,
            Subject::K => k,
            Subject::Store => store,
            Subject::Form | Subject::Definition(_) => &None,
        };
        whole.is_some() || column.is_some()
    }

    pub fn has_note_on(&self, cell: CellName) -> bool {
        self.vouched_cells.contains(&cell) || self.cells.iter().any(|&(own, _)| own == cell)
    }

    pub fn has_blank(&self) -> bool {
        has_blank(&self.text)
    }

    /// Whether it says anything that could be wrong.
    pub fn pins_something(&self) -> bool {
        self.rule.is_some()
            || self.transcript.places().any(|part| part.text().contains(char::is_alphanumeric))
    }
}

pub fn has_blank(text: &str) -> bool {
    text.contains("___")
}

/// Some `text` of a hand-in, for the reader.
pub fn place(text: &str) -> Place {
    Place::whole(&Arc::new(Source::new("", text)))
}
