//! Marking a trace that a student has worked.
//!
//! A hand-in is [`read`] into entries, one for each step. The entries are [`align`]ed with the true
//! run, the [`key`], by whether each [`fits`] a step under any names at all. The [`names`] that the
//! student uses most are then held to, and each entry that still does not fit is a mistake.

mod align;
mod entry;
mod feedback;
mod fits;
mod form;
mod json;
mod key;
mod lines;
mod matcher;
mod names;
mod one_step;
mod read;
mod table;
mod tokens;
mod worked;

use std::collections::HashMap;
use std::path::Path as FilePath;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::keys::Path;
use crate::error::Error;
use crate::trace::Job;
use form::Form;
use key::{Key, Spellings};

pub use feedback::Feedback;
pub use one_step::mark_step;

/// Texts of up to this many characters are compared whole, however short a hand-in's lines are.
const LEAST_ROOM: usize = 4096;

/// An exercise, ready to mark any number of hand-ins.
pub struct Exercise {
    pub job: Job,
    /// The keys that a hand-in may not leave out.
    required: Vec<Path>,
    key: OnceLock<Result<Key, Error>>,
    /// The key's texts, for each room that some hand-in has needed.
    spellings: Mutex<HashMap<usize, Arc<Spellings>>>,
    /// The true steps as JSON, without `configuration` and with it.
    records: [OnceLock<Result<Vec<Vec<u8>>, Error>>; 2],
}

/// What a hand-in has earned.
#[derive(Default)]
pub struct Mark {
    pub right: u64,
    pub total: u64,
    /// In the order of the true run.
    pub mistakes: Vec<Mistake>,
    /// About the first mistake. A hand-in passes if there is none.
    pub feedback: Option<Feedback>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mistake {
    /// A step of the true run. An extra step is counted at the one before it.
    pub step: u64,
    pub kind: Slip,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slip {
    Missing,
    Extra,
    Wrong,
}

impl Slip {
    pub fn name(self) -> &'static str {
        match self {
            Slip::Missing => "missing",
            Slip::Extra => "extra",
            Slip::Wrong => "wrong",
        }
    }
}

impl Exercise {
    pub fn new(job: Job, required: Vec<Path>) -> Exercise {
        Exercise {
            job,
            required,
            key: OnceLock::new(),
            spellings: Mutex::default(),
            records: Default::default(),
        }
    }

    /// Marks a file, or standard input for `-`.
    pub fn mark_file(&self, path: &FilePath) -> Result<Mark, Error> {
        self.mark(Form::of_file(path)?)
    }

    #[cfg(test)]
    pub fn mark_text(&self, text: &str) -> Result<Mark, Error> {
        self.mark(Form::of_bytes("hand-in", text.as_bytes())?)
    }

    /// How many steps the true run has.
    pub fn total(&self) -> u64 {
        self.key().map_or(0, |key| key.lines.len() as u64)
    }

    fn mark(&self, form: Form) -> Result<Mark, Error> {
        match form {
            Form::Json(stored) => self.mark_json(&stored),
            Form::Text { name, text } => self.mark_worked(&name, &text),
        }
    }

    fn key(&self) -> Result<&Key, Error> {
        self.key.get_or_init(|| Key::of(&self.job)).as_ref().map_err(Error::clone)
    }

    /// With room enough to compare with any line of `text`.
    fn spellings_for(&self, text: &str) -> Result<Arc<Spellings>, Error> {
        let longest = text.lines().map(str::len).max().unwrap_or(0);
        let room = (2 * longest).max(LEAST_ROOM).next_power_of_two();
        let mut known = self.spellings.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(spellings) = known.get(&room) {
            return Ok(spellings.clone());
        }
        Ok(known.entry(room).or_insert(Spellings::of(&self.job, room)?.into()).clone())
    }
}
