//! Marking a trace that a student has worked.
//!
//! A hand-in is [`read`] into entries, one for each step. The [`marker`] goes down them, and has the
//! [`judge`] compare each with a typed state of the true run, which is in the [`key`]. After a slip,
//! it runs the machine from the student's [own state](own_run), and compares with that too. The
//! [`tally`] gives the mark, and [`feedback`] explains the first mistake.

mod align;
mod aligned;
mod answers;
mod blanks;
mod cell_names;
mod entry;
mod expected;
mod feedback;
pub mod hand_in;
mod headings;
mod json;
mod judge;
mod key;
mod lines;
mod lone_rules;
mod markdown;
mod marker;
mod one_step;
mod own_run;
mod plain_json;
mod printout;
mod read;
mod required;
mod resemblance;
mod resync;
mod rows;
mod rule_words;
mod saving;
mod sheet;
mod shortening;
mod statement;
mod student_names;
mod table;
mod tally;
mod track;
mod unbracketed;
mod worked;

use std::sync::OnceLock;

use crate::check::keys::Path;
use crate::check::mark::Mark;
use crate::check::pins::require_keys_of;
use crate::check::suite::{Case, CaseKind};
use crate::check::{Finding, Verdict};
use crate::error::Error;
use crate::render::{Filter, Worksheet};
use crate::run::{Detail, Job};
use hand_in::HandIn;
use key::Key;
use statement::{without_leftover_blanks, without_statement};

pub use blanks::required_by;
pub use expected::Expected;
pub use headings::is_table_header;
pub use one_step::mark_step;
pub use printout::{Assessment, Printout};

/// An exercise, ready to mark any number of hand-ins.
pub struct Exercise {
    pub job: Job,
    /// The keys that a hand-in may not leave out.
    required: Vec<Path>,
    /// Which steps are marked. With no filter, all are.
    only: Vec<Filter>,
    /// Whether a step is right if it follows from a wrong one.
    carries: bool,
    /// If it is a question on a sheet, what that leaves blank.
    sheet: Option<Worksheet>,
    key: OnceLock<Result<Key, Error>>,
    /// Whether each required key is one that some step has.
    requirements: OnceLock<Result<(), Error>>,
    /// The same exercise in the default notation, which is that of every JSON trace.
    in_json: OnceLock<Box<Exercise>>,
    /// The same exercise with the steps that its sheet does not ask for, if that can be run.
    widened: OnceLock<Option<Box<Exercise>>>,
    /// The true steps as JSON, without `configuration` and with it.
    records: [OnceLock<Result<Vec<Vec<u8>>, Error>>; 2],
}

impl Exercise {
    pub fn new(job: Job, required: Vec<Path>) -> Exercise {
        Exercise {
            job,
            required,
            only: Vec::new(),
            carries: true,
            sheet: None,
            key: OnceLock::new(),
            requirements: OnceLock::new(),
            in_json: OnceLock::new(),
            widened: OnceLock::new(),
            records: Default::default(),
        }
    }

    /// Marks only the steps that pass these filters.
    pub fn only(self, only: Vec<Filter>) -> Exercise {
        Exercise { only, ..self }
    }

    pub fn carrying(self, carries: bool) -> Exercise {
        Exercise { carries, ..self }
    }

    /// What the notation calls the rule of the step with this `number`.
    pub fn rule_at(&self, number: u64) -> Option<&str> {
        let key = self.key().ok()?;
        Some(&key.track.steps[key.position(number)?].rule_name)
    }

    /// How many steps it has, whether or not they earn marks.
    pub fn step_count(&self) -> usize {
        self.key().map_or(0, |key| key.track.steps.len())
    }

    /// Runs the program, and says why it cannot be an exercise if it cannot.
    pub fn prepare(&self) -> Result<(), Error> {
        self.key().map(drop)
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
        self.key().map_or(0, Key::total)
    }

    pub fn mark(&self, hand_in: HandIn) -> Result<Mark, Error> {
        match hand_in {
            HandIn::Json(stored) => self.mark_json(&stored),
            HandIn::Text { name, text } => {
                let program = self.job.program.source.text();
                let text = without_leftover_blanks(without_statement(text, program), program);
                self.mark_with_unasked_steps(&name, &text)
            }
        }
    }

    fn key(&self) -> Result<&Key, Error> {
        let new_key = || {
            let key = Key::of(&self.job, &self.only)?;
            match &self.sheet {
                Some(sheet) => key.on_sheet(sheet),
                None => Ok(key),
            }
        };
        self.key.get_or_init(new_key).as_ref().map_err(Error::clone)
    }

    fn check_requirements(&self) -> Result<(), Error> {
        let check = || require_keys_of(self.job.recorder(Detail::default())?, &self.required);
        self.requirements.get_or_init(check).clone()
    }
}
