//! Runs a program one step at a time, and makes the records of its trace.

use std::mem;

use super::format::{self, FORMAT, Header, Outcome, Problem, Status, Step, VERSION};
use super::json_text::escaped_length;
use super::scribe::{Scribe, span_in};
use crate::error::{Error, ErrorKind};
use crate::notation::{BRIEF, Hidden};
use crate::run::{Ending, Kept, Options, Output, Run};

/// How much to say about each step.
#[derive(Clone, Copy, Debug)]
pub struct Detail {
    /// Add the whole configuration.
    pub full: bool,
    /// Add a sentence.
    pub explain: bool,
    /// Add what the readable formats need.
    pub readable: bool,
    /// Refer to a function by the name of its definition.
    pub labels: bool,
    /// The most characters in one text.
    pub room: usize,
    pub hidden: Hidden,
}

impl Default for Detail {
    fn default() -> Detail {
        Detail {
            full: false,
            explain: false,
            readable: false,
            labels: false,
            room: BRIEF,
            hidden: Hidden::default(),
        }
    }
}

impl Detail {
    /// What the text trace has.
    pub fn for_people() -> Detail {
        Detail { readable: true, labels: true, ..Detail::default() }
    }
}

/// An iterator over the steps of a run.
pub struct Recorder {
    run: Run,
    options: Options,
    detail: Detail,
    /// Made at the first step.
    scribe: Option<Scribe>,
    output: String,
    /// What `output` takes as JSON.
    escaped_bytes: u64,
}

impl Recorder {
    /// Records the steps that the run's options ask for. It must not have passed the first of them.
    pub fn new(mut run: Run, detail: Detail) -> Recorder {
        if !detail.readable {
            run.keep_output(Kept::TracedByte);
        }
        Recorder {
            options: run.options(),
            run,
            detail,
            scribe: None,
            output: String::new(),
            escaped_bytes: 0,
        }
    }

    pub fn header(&self) -> Header {
        let program = self.run.program();
        let semantics = self.run.machine().semantics();
        Header {
            format: FORMAT,
            version: VERSION,
            language: program.language.name,
            semantics: format::Semantics {
                scope: semantics.scope.name(),
                passing: semantics.passing.name(),
            },
            complete: true,
            from: self.options.from,
            to: self.options.to,
            max_steps: self.options.max_steps,
            source: program.source.text().to_owned(),
        }
    }

    pub fn run(&mut self) -> &mut Run {
        &mut self.run
    }

    /// A recorder for the same run from its start, with this much room for each text.
    pub fn restarted(&self, room: usize) -> Result<Recorder, Error> {
        let mut run = Run::new(self.run.program(), self.options)?;
        run.limit_steps(self.options.traced_step_limit());
        Ok(Recorder::new(run, Detail { room, ..self.detail }))
    }

    /// Becomes a recorder of the same run that has got no further than `step`.
    pub fn go_back_to(&mut self, step: u64) -> Result<(), Error> {
        *self = self.restarted(self.detail.room)?;
        while self.advance(step) {}
        Ok(())
    }

    /// Whether its steps are for a format that people read.
    pub fn is_readable(&self) -> bool {
        self.detail.readable
    }

    /// How many bytes of the result would be output, if the run ended now.
    pub fn output_bytes_in_result(&self) -> u64 {
        self.escaped_bytes
    }

    /// The record of a later step. Those before it are described only if it depends on them.
    pub fn leap_to(&mut self, step: u64) -> Option<Step> {
        if step > self.options.first_step() && !self.detail.full {
            while self.advance(step - 1) {}
            self.scribe = Some(Scribe::new(self.run.program(), self.run.machine(), self.detail));
        }
        self.find(|record| record.step >= step)
    }

    /// Takes some of the steps that come before the range. It gives `false` if none is left.
    pub fn approach(&mut self) -> bool {
        self.advance(self.options.first_step().saturating_sub(1).min(self.options.last_step()))
    }

    /// Runs whatever is left without recording it, and says how the run ended.
    pub fn finish(&mut self) -> Outcome {
        while self.advance(self.options.last_step()) {}
        let program = self.run.program();
        let machine = self.run.machine();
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
    fn take_output(&mut self) -> Output {
        let output = self.run.take_output();
        if !self.detail.readable && !output.is_empty() {
            let earlier = self.output.len();
            output.append_to(&mut self.output);
            self.escaped_bytes += escaped_length(&self.output[earlier..]);
        }
        output
    }

    fn first_step(&mut self) -> Option<Step> {
        while self.approach() {}
        self.scribe = Some(Scribe::new(self.run.program(), self.run.machine(), self.detail));
        if self.options.first_step() == 0 {
            return self.describe(false);
        }
        if self.step() { self.describe(true) } else { None }
    }

    fn step(&mut self) -> bool {
        self.run.steps() < self.options.last_step() && self.run.step()
    }

    fn describe(&mut self, from_scratch: bool) -> Option<Step> {
        let output = self.take_output();
        let phrase = self.run.phrase()?;
        let machine = self.run.machine();
        let budget = self.run.budget();
        let scribe = self.scribe.as_mut()?;
        scribe.allow_text(budget.capacity(Kept::SpelledByte));
        if !scribe.can_describe(machine, budget) {
            self.run.out_of_memory("recording this step", "it makes a great deal of data at once");
            return None;
        }
        let step = match from_scratch {
            true => scribe.describe_from_scratch(machine, phrase, output, budget),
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
