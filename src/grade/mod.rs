//! Marking a trace that a student has worked.
//!
//! A hand-in is [`read`] into entries, one for each step. The entries are [`align`]ed with the true
//! run, the [`key`], by testing whether each [`fits`] a step if the student's names may mean
//! anything. Each of those [`names`] is then given the meaning that it has most often, and an entry
//! that does not fit under those meanings is a mistake.

mod align;
mod entry;
mod feedback;
mod fits;
mod hand_in;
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
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::check::keys::Path;
use crate::check::mark::Mark;
use crate::check::suite::{Case, CaseKind};
use crate::check::{Finding, Verdict};
use crate::error::Error;
use crate::run::Job;
use hand_in::HandIn;
use key::{Key, Templates};

pub use one_step::mark_step;

/// Texts of up to this many characters are compared whole, however short a hand-in's lines are.
const LEAST_WIDTH: usize = 4096;

/// An exercise, ready to mark any number of hand-ins.
pub struct Exercise {
    pub job: Job,
    /// The keys that a hand-in may not leave out.
    required: Vec<Path>,
    key: OnceLock<Result<Key, Error>>,
    /// The key's texts, for each width that some hand-in has needed.
    templates: Mutex<HashMap<usize, Arc<Templates>>>,
    /// The true steps as JSON, without `configuration` and with it.
    records: [OnceLock<Result<Vec<Vec<u8>>, Error>>; 2],
}

impl Exercise {
    pub fn new(job: Job, required: Vec<Path>) -> Exercise {
        Exercise {
            job,
            required,
            key: OnceLock::new(),
            templates: Mutex::default(),
            records: Default::default(),
        }
    }

    /// Marks one hand-in. One that cannot be marked has nothing right.
    pub fn grade(&self, case: &Case, wants_coverage: bool) -> Finding {
        let mut finding = Finding::of(case);
        let verdict =
            self.verdict(case, wants_coverage, &mut finding).unwrap_or_else(Verdict::Broken);
        finding.mark.get_or_insert_with(|| Mark { total: self.total(), ..Mark::default() });
        Finding { verdict, ..finding }
    }

    fn verdict(
        &self,
        case: &Case,
        wants_coverage: bool,
        finding: &mut Finding,
    ) -> Result<Verdict, Error> {
        let mut mark = match &case.kind {
            CaseKind::Trace(_) | CaseKind::ProgramWithoutTrace => {
                self.mark(HandIn::of_file(&case.path)?)?
            }
            CaseKind::Empty => {
                return Ok(Verdict::Missing("nothing was handed in".to_owned()));
            }
            CaseKind::Unreadable(message) => return Err(Error::input(message)),
        };
        if wants_coverage {
            finding.rules = self.job.rules_fired()?;
        }
        finding.warnings.append(&mut mark.warnings);
        let feedback = mark.feedback.take();
        finding.mark = Some(mark);
        Ok(feedback.map_or(Verdict::Passed, |feedback| Verdict::Mistaken(feedback.into())))
    }

    #[cfg(test)]
    pub fn mark_text(&self, text: &str) -> Result<Mark, Error> {
        self.mark(HandIn::of_bytes("hand-in", text.as_bytes())?)
    }

    /// How many steps the true run has.
    pub fn total(&self) -> u64 {
        self.key().map_or(0, |key| key.lines.len() as u64)
    }

    fn mark(&self, hand_in: HandIn) -> Result<Mark, Error> {
        match hand_in {
            HandIn::Json(stored) => self.mark_json(&stored),
            HandIn::Text { name, text } => self.mark_worked(&name, &text),
        }
    }

    fn key(&self) -> Result<&Key, Error> {
        self.key.get_or_init(|| Key::of(&self.job)).as_ref().map_err(Error::clone)
    }

    /// The key's texts, written out far enough to compare with any line of `text`.
    fn templates_for(&self, text: &str) -> Result<Arc<Templates>, Error> {
        let longest = text.lines().map(str::len).max().unwrap_or(0);
        let max_width = (2 * longest).max(LEAST_WIDTH).next_power_of_two();
        let mut known = self.templates.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(templates) = known.get(&max_width) {
            return Ok(templates.clone());
        }
        Ok(known.entry(max_width).or_insert(Templates::of(&self.job, max_width)?.into()).clone())
    }
}
