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

/// A trace's result holds all of the output, and writing it as JSON takes up to twice that again.
const OUTPUT_COPIES: usize = 3;

/// How many times over a step's text is held, as a record, as a line, and as bytes to write.
const TEXT_COPIES: usize = 8;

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

    pub fn last(self) -> u64 {
        self.to.unwrap_or(u64::MAX)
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

    pub fn range(&self) -> Range {
        self.range
    }

    pub fn run(&mut self) -> &mut Run {
        &mut self.run
    }

    /// Takes some of the steps that come before the range. It gives `false` if none is left.
    pub fn approach(&mut self) -> bool {
        self.advance(self.range.first().saturating_sub(1).min(self.range.last()))
    }

    /// Runs whatever is left without recording it, and says how the run ended.
    pub fn finish(&mut self) -> Outcome {
        while self.advance(self.range.last()) {}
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

    /// Takes some steps toward step `last` without recording them, if there are any to take.
    fn advance(&mut self, last: u64) -> bool {
        let has_steps = self.run.is_before(last);
        self.run.advance(last);
        self.take_output();
        has_steps
    }

    /// The latest output, which is also kept for the result.
    fn take_output(&mut self) -> String {
        let output = self.run.take_output();
        if !self.detail.readable {
            self.output.push_str(&output);
            self.run.charge(OUTPUT_COPIES * output.len());
        }
        output
    }

    fn first_step(&mut self) -> Option<Step> {
        while self.approach() {}
        self.scribe = Some(Scribe::new(self.run.program(), self.run.machine(), self.detail));
        if self.range.first() == 0 {
            return self.describe(false);
        }
        if self.step() { self.describe(true) } else { None }
    }

    fn step(&mut self) -> bool {
        self.run.steps() < self.range.last() && self.run.step()
    }

    fn describe(&mut self, from_scratch: bool) -> Option<Step> {
        let (output, phrase) = (self.take_output(), self.run.phrase()?);
        let (machine, memory) = (self.run.machine(), self.run.limits().memory);
        let scribe = self.scribe.as_mut()?;
        scribe.allow_text(memory / TEXT_COPIES);
        let step = match from_scratch {
            true => scribe.describe_from_scratch(machine, phrase, output, memory),
            false => Some(scribe.describe(machine, phrase, output)),
        };
        if step.is_none() {
            self.run.out_of_memory(
                "listing all that is reachable at `--from`",
                "start where less is alive",
            );
        } else if scribe.has_run_out_of_text() {
            // A step that should have been spelled out, and had to be shortened, is the last.
            self.run.out_of_memory("spelling this step out", "leave `--full` out");
        }
        step
    }
}

impl Iterator for Recorder {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        if self.scribe.is_none() {
            return self.first_step();
        }
        if self.step() { self.describe(false) } else { None }
    }
}
