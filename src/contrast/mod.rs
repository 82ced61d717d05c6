//! One program under every semantics, and why the outcomes differ.

mod events;
mod reasons;

use crate::error::{Error, ErrorKind};
use crate::machine::Semantics;
use crate::run::{Ending, Run};
use crate::trace::Job;
use events::History;

pub use reasons::Reason;

/// How the program did under one semantics.
#[derive(Clone)]
pub struct Row {
    pub semantics: Semantics,
    pub output: String,
    pub error: Option<Error>,
    pub steps: u64,
    pub cells: u64,
    /// Why the outcome is not that of the job's own semantics.
    pub reason: Option<Reason>,
}

/// How many times over a row's output is held by the time that it has been written as JSON.
const OUTPUT_COPIES: usize = 4;

/// A row for each semantics that the language allows. They run in turn, as each may use all the memory.
pub fn contrast(job: &Job) -> Result<Vec<Row>, Error> {
    let all = job.program.language.all_semantics();
    let output_copies = OUTPUT_COPIES * all.len();
    let (default, mut history) = (Row::of(job.start()?, output_copies), None);
    let row = |semantics| {
        if semantics == job.semantics {
            return Ok(default.clone());
        }
        let runs = [job.start()?, Job { semantics, ..job.clone() }.start()?];
        let mut row = Row::of(runs[1].clone(), output_copies);
        if !row.has_outcome_of(&default) {
            let usual = history.get_or_insert_with(|| History::of(runs[0].clone(), &default));
            let this = History::of(runs[1].clone(), &row);
            row.reason = Some(reasons::first_disagreement([usual, &this], runs));
        }
        Ok(row)
    };
    all.into_iter().map(row).collect()
}

impl Row {
    fn of(mut run: Run, output_copies: usize) -> Row {
        let mut output = String::new();
        while run.ending().is_none() {
            run.advance(u64::MAX);
            let printed = run.take_output();
            run.charge(output_copies * printed.len());
            output += &printed;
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
