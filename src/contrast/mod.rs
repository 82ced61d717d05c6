//! One program under every semantics, and why the outcomes differ.

mod events;
mod reasons;

use std::sync::OnceLock;

use rayon::prelude::*;

use crate::error::{Error, ErrorKind};
use crate::machine::Semantics;
use crate::run::{Ending, Run};
use crate::trace::check::Job;
use events::History;

pub use reasons::Reason;

/// How the program did under one semantics.
pub struct Row {
    pub semantics: Semantics,
    pub output: String,
    pub error: Option<Error>,
    pub steps: u64,
    pub cells: u64,
    /// Why the outcome is not that of the job's own semantics.
    pub reason: Option<Reason>,
}

/// A row for each semantics that the language allows.
pub fn contrast(job: &Job) -> Result<Vec<Row>, Error> {
    let start = |semantics| Run::new(&job.program, semantics, job.limits);
    let default = Row::of(start(job.semantics)?);
    let history = OnceLock::new();
    let row = |semantics| {
        let mut row = Row::of(start(semantics)?);
        if !row.has_outcome_of(&default) {
            let runs = [start(job.semantics)?, start(semantics)?];
            let usual = history.get_or_init(|| History::of(runs[0].clone()));
            row.reason =
                Some(reasons::first_disagreement([usual, &History::of(runs[1].clone())], runs));
        }
        Ok(row)
    };
    job.program.language.all_semantics().into_par_iter().map(row).collect()
}

impl Row {
    fn of(mut run: Run) -> Row {
        let mut output = String::new();
        while run.ending().is_none() {
            run.advance(u64::MAX);
            output += &run.take_output();
            run.take_debug_output();
        }
        let (machine, error) = (run.machine(), run.ending().and_then(Ending::error).cloned());
        Row {
            semantics: machine.semantics(),
            output,
            error,
            steps: run.steps(),
            cells: machine.cells_allocated(),
            reason: None,
        }
    }

    pub fn hit_limit(&self) -> bool {
        self.error.as_ref().is_some_and(|error| error.kind() == ErrorKind::Limit)
    }

    /// The last thing printed by a run that finished, without a reply's arrow.
    pub fn answer(&self) -> Option<&str> {
        let last = self.output.lines().next_back().filter(|_| self.error.is_none())?;
        Some(last.strip_prefix("--> ").unwrap_or(last))
    }

    fn has_outcome_of(&self, other: &Row) -> bool {
        if self.hit_limit() && other.hit_limit() {
            // Two runs that were cut off may just have got different distances.
            return self.output.starts_with(&other.output)
                || other.output.starts_with(&self.output);
        }
        let fault = |row: &Row| row.error.as_ref().map(|error| (error.kind(), error.span()));
        self.output == other.output && fault(self) == fault(other)
    }
}
