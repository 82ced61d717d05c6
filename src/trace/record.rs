//! Runs a program one step at a time, and makes the records of its trace.

use std::mem;

use super::format::{self, FORMAT, Header, MaxSteps, Outcome, Problem, Status, Step, VERSION};
use super::scribe::{Scribe, span_in};
use crate::error::{Error, ErrorKind};
use crate::machine::Semantics;
use crate::notation::BRIEF;
use crate::program::Program;
use crate::run::{Ending, Limits, Run};

/// The most steps that a trace has, unless the user says where it should end.
const DEFAULT_STEPS: u64 = 100_000;

/// Which steps to record, as the user gave it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Range {
    pub from: Option<u64>,
    pub to: Option<u64>,
    pub max_steps: Option<MaxSteps>,
}

/// How much to say about each step.
#[derive(Clone, Copy, Debug)]
pub struct Detail {
    /// Add the whole configuration.
    pub full: bool,
    /// Add a sentence.
    pub explain: bool,
    /// Add what the readable formats need.
    pub readable: bool,
    /// The most characters in one text.
    pub room: usize,
}

impl Default for Detail {
    fn default() -> Detail {
        Detail { full: false, explain: false, readable: false, room: BRIEF }
    }
}

impl Range {
    pub fn first(self) -> u64 {
        self.from.unwrap_or(0)
    }

    /// The limit on the run's steps.
    pub fn step_limit(self) -> u64 {
        let usual = Limits::default().steps;
        match (self.max_steps, self.to) {
            (Some(max_steps), _) => max_steps.count(),
            (None, Some(_)) => usual,
            (None, None) => self.first().saturating_add(DEFAULT_STEPS).min(usual),
        }
    }

    /// This range, with `other`'s choices where it has none.
    pub fn or(self, other: Range) -> Range {
        Range {
            from: self.from.or(other.from),
            to: self.to.or(other.to),
            max_steps: self.max_steps.or(other.max_steps),
        }
    }
}

/// An iterator over the steps of a run.
pub struct Recorder {
    run: Run,
    range: Range,
    detail: Detail,
    /// Made at the first step.
    scribe: Option<Scribe>,
    output: String,
}

impl Recorder {
    /// The limit on steps comes from `range`, and the others from `limits`.
    pub fn new(
        program: &Program,
        semantics: Semantics,
        limits: Limits,
        range: Range,
        detail: Detail,
    ) -> Result<Recorder, Error> {
        let run = Run::new(program, semantics, Limits { steps: range.step_limit(), ..limits })?;
        Ok(Recorder::resuming(run, range, detail))
    }

    /// Records a run that has not passed the start of `range`.
    pub fn resuming(run: Run, range: Range, detail: Detail) -> Recorder {
        Recorder { run, range, detail, scribe: None, output: String::new() }
    }

    pub fn header(&self) -> Header {
        let (program, semantics) = (self.run.program(), self.run.machine().semantics());
        Header {
            format: FORMAT,
            version: VERSION,
            language: program.language.name,
            semantics: format::Semantics {
                scope: semantics.scope.name(),
                passing: semantics.passing.name(),
            },
            complete: true,
            from: self.range.from,
            to: self.range.to,
            max_steps: self.range.max_steps,
            source: program.source.text().to_owned(),
        }
    }

    pub fn run(&mut self) -> &mut Run {
        &mut self.run
    }

    /// Runs whatever is left without recording it, and says how the run ended.
    pub fn finish(&mut self) -> Outcome {
        self.run.run_to(self.range.to.unwrap_or(u64::MAX));
        self.output.push_str(&self.run.take_output());
        let (program, machine) = (self.run.program(), self.run.machine());
        let error = self.run.ending().and_then(Ending::error);
        let status = match (self.run.ending(), error) {
            (None, _) => Status::Stopped,
            (_, None) => Status::Value,
            (_, Some(error)) if error.kind() == ErrorKind::Limit => Status::Limit,
            _ => Status::Error,
        };
        let answer =
            machine.answer().filter(|_| status == Status::Value && self.run.phrase().is_some());
        Outcome {
            status,
            steps: self.run.steps(),
            value: answer
                .map(|answer| Scribe::new(program, machine, self.detail).value(machine, answer)),
            output: mem::take(&mut self.output),
            error: error.map(|error| Problem {
                kind: error.kind().name().into(),
                message: error.message().to_owned(),
                span: error.span().map(|span| span_in(program, span)),
            }),
        }
    }

    fn first_step(&mut self) -> Option<Step> {
        let first = self.range.first();
        self.run.run_to(first.saturating_sub(1).min(self.range.to.unwrap_or(u64::MAX)));
        self.output = self.run.take_output();
        self.scribe = Some(Scribe::new(self.run.program(), self.run.machine(), self.detail));
        if first == 0 {
            return self.describe();
        }
        let mut step = self.next()?;
        self.scribe.as_mut()?.list_reachable(self.run.machine(), &mut step);
        Some(step)
    }

    fn describe(&mut self) -> Option<Step> {
        let output = self.run.take_output();
        self.output.push_str(&output);
        Some(self.scribe.as_mut()?.describe(self.run.machine(), self.run.phrase()?, output))
    }
}

impl Iterator for Recorder {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        if self.scribe.is_none() {
            return self.first_step();
        }
        let wanted = self.range.to.is_none_or(|to| self.run.steps() < to);
        if wanted && self.run.step() { self.describe() } else { None }
    }
}
