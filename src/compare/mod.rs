//! One program under every semantics, and why the outcomes differ.

mod arguments;
mod events;
mod reasons;
pub mod report;

use crate::error::{Error, ErrorKind};
use crate::languages::Program;
use crate::machine::Semantics;
use crate::run::{Cause, Job, Kept, Printed, Run};
use crate::syntax::Span;
use crate::wording::text::{CHARACTERS, clipped};
use events::History;

pub use reasons::Reason;

/// How far runs that are compared are followed, unless a limit is given.
pub const COMPARED_STEPS: u64 = 10_000_000;

/// How far two runs are searched for a step at which their rules differ.
const STEPS_SIDE_BY_SIDE: u64 = 1_000_000;

/// The most characters of a value or an expression that a reason quotes.
const QUOTED: usize = 40;

/// How the program did under one semantics.
#[derive(Clone)]
pub struct Row {
    pub semantics: Semantics,
    pub output: String,
    /// The last line of the output.
    last: Option<Printed>,
    pub error: Option<Error>,
    /// Whether it is known to repeat itself for ever.
    pub never_ends: bool,
    /// How many steps the machine takes, and how many of them the notation shows.
    pub steps: u64,
    pub shown_steps: u64,
    pub cells: u64,
    /// Why the outcome is not that of the job's own semantics.
    pub reason: Option<Reason>,
    /// Whether it and the job's own run both met a limit, so that they may or may not agree.
    pub is_undecided: bool,
}

/// A row for each semantics that the language allows. They run in turn, as each may use all the memory.
pub fn compare(job: &Job) -> Result<Vec<Row>, Error> {
    let all = job.program.all_semantics();
    let kept = Kept::ComparedByte { runs: all.len() };
    let default = Row::of(job.start()?, kept);
    let mut history = None;
    let row = |semantics| {
        if semantics == job.options.semantics() {
            return Ok(default.clone());
        }
        let runs = both_runs(job, semantics)?;
        let mut row = Row::of(runs[1].clone(), kept);
        if row.has_outcome_of(&default) {
            row.is_undecided = row.hit_limit() && !(row.never_ends && default.never_ends);
        } else {
            let usual = history.get_or_insert_with(|| History::of(runs[0].clone(), &default));
            let this = History::of(runs[1].clone(), &row);
            row.reason = Some(reasons::first_disagreement([usual, &this], &runs));
        }
        Ok(row)
    };
    let mut rows = all.into_iter().map(row).collect::<Result<Vec<Row>, Error>>()?;
    blame_arguments(job, &mut rows)?;
    Ok(rows)
}

/// The job's own run and the one under `semantics`, at step 0.
fn both_runs(job: &Job, semantics: Semantics) -> Result<[Run; 2], Error> {
    Ok([job.start()?, job.with(job.options.under(semantics)).start()?])
}

/// Adds the argument that causes the difference to each reason that has one. Only a run with the
/// job's own scope can find it. The result is copied to the rows that pass arguments in the same
/// way and have the same reason.
fn blame_arguments(job: &Job, rows: &mut [Row]) -> Result<(), Error> {
    let scope = job.options.semantics().scope;
    let witnesses = rows.iter().filter(|row| row.semantics.scope == scope);
    let witnesses: Vec<(Semantics, Reason)> =
        witnesses.filter_map(|row| Some((row.semantics, row.reason.clone()?))).collect();
    for (semantics, seen) in witnesses {
        let runs = both_runs(job, semantics)?;
        let Some(argument) = arguments::to_blame(&runs, seen.steps) else { continue };
        let alike = rows.iter_mut().filter(|row| row.semantics.passing == semantics.passing);
        for reason in alike.filter_map(|row| row.reason.as_mut()) {
            if reason.is_like(&seen) {
                reason.argument = Some(argument.clone());
            }
        }
    }
    Ok(())
}

/// The error that every row ends in, if they agree. The report's reasons would not mention it.
pub fn common_error(rows: &[Row]) -> Option<&Error> {
    let all_agree = rows.iter().all(|row| row.reason.is_none() && !row.hit_limit());
    rows.first()?.error.as_ref().filter(|_| all_agree)
}

/// The shown step at which the run of `row` diverges from the job's own: where their outcomes first
/// differ, or else where their rules do. For the job's own row, it is the earliest such step.
pub fn parting_step(job: &Job, rows: &[Row], row: &Row) -> Option<u64> {
    let step_of = |row: &Row, side: usize| {
        let found = row.reason.as_ref().and_then(|reason| reason.step_to_show(side));
        found.or_else(|| first_different_rule(job, row.semantics))
    };
    let differing = rows.iter().filter(|other| other.reason.is_some());
    let step = match row.semantics == job.options.semantics() {
        true => differing.filter_map(|other| step_of(other, 0)).min()?,
        false => step_of(row, 1)?,
    };
    if job.notation.skip.is_empty() {
        return Some(step);
    }
    let mut run = job.with(job.options.under(row.semantics)).start().ok()?;
    run.skip_to(step);
    Some(run.showing_step().min(row.shown_steps))
}

fn first_different_rule(job: &Job, semantics: Semantics) -> Option<u64> {
    let [mut usual, mut this] = both_runs(job, semantics).ok()?;
    while this.step_silently(STEPS_SIDE_BY_SIDE) && usual.step_silently(STEPS_SIDE_BY_SIDE) {
        if this.machine().rule() != usual.machine().rule() {
            return Some(this.steps());
        }
    }
    None
}

/// The source at `span`, on one short line.
fn quoted(program: &Program, span: Span) -> String {
    let words: Vec<&str> = program.source.written(span).split_whitespace().take(QUOTED).collect();
    clipped(&words.join(" "), QUOTED, CHARACTERS).into_owned()
}

impl Row {
    fn of(mut run: Run, kept: Kept) -> Row {
        let mut output = String::new();
        let mut last = None;
        run.keep_output(kept);
        run.stop_if_endless();
        while run.ending().is_none() {
            run.advance(u64::MAX);
            let mut printed = run.take_output();
            printed.append_to(&mut output);
            last = printed.0.pop().or(last);
        }
        let machine = run.machine();
        let error = run.error().cloned();
        Row {
            semantics: machine.semantics(),
            output,
            last,
            error,
            never_ends: run.is_endless(),
            steps: run.steps(),
            shown_steps: run.shown_steps(),
            cells: machine.cells_allocated(),
            reason: None,
            is_undecided: false,
        }
    }

    pub fn hit_limit(&self) -> bool {
        self.error.as_ref().is_some_and(|error| error.kind() == ErrorKind::Limit)
    }

    /// The last thing printed by a run that finished, without a reply's arrow.
    pub fn answer(&self) -> Option<String> {
        let last = self.last.as_ref().filter(|_| self.error.is_none())?;
        Some(match last.cause {
            Cause::Reply => last.value.clone(),
            // A line may be displayed in many pieces.
            Cause::Display { .. } => self.output.lines().next_back()?.to_owned(),
            Cause::Print | Cause::Answer | Cause::Definition(_) => last.to_string(),
        })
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
