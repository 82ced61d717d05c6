//! Drives the machine through a program's phrases, within limits, and gathers what it prints.

use std::mem;

use crate::error::{Error, ErrorKind};
use crate::machine::{Effect, Env, Machine, Semantics, Value};
use crate::notation::{self, describe_fault};
use crate::program::Program;
use crate::snapshot;
use crate::syntax::ExprId;
use crate::words;

/// How many steps pass between two looks at the memory in use.
const SLICE: u64 = 4096;

/// The least garbage worth collecting. It is small enough for the heap to stay in the cache.
const NURSERY_BYTES: usize = 512 << 10;

/// Where a run is cut off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    pub steps: u64,
    pub memory: usize,
    pub output: u64,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { steps: 1_000_000_000, memory: 1 << 30, output: 64 << 20 }
    }
}

/// How a run ended.
#[derive(Clone, Debug)]
pub(crate) enum Ending {
    Finished,
    Failed(Error),
    /// A limit on memory or on a trace's size. Another build might reach it at another step.
    CutOff(Error),
}

impl Ending {
    pub fn error(&self) -> Option<&Error> {
        match self {
            Ending::Finished => None,
            Ending::Failed(error) | Ending::CutOff(error) => Some(error),
        }
    }
}

/// A program being run. A clone goes on independently from the same step.
#[derive(Clone)]
pub(crate) struct Run {
    program: Program,
    machine: Machine,
    limits: Limits,
    /// The index of the phrase being evaluated.
    phrase: usize,
    /// What has been printed since it was last taken.
    output: String,
    /// What the latest step showed, if it was a `debug`.
    debug_output: String,
    printed_bytes: u64,
    /// The memory that others hold on the run's behalf.
    charged: usize,
    /// The footprint at which to collect next.
    collect_at: usize,
    ending: Option<Ending>,
}

impl Run {
    /// A run at step 0.
    pub fn new(program: &Program, semantics: Semantics, limits: Limits) -> Result<Run, Error> {
        let language = program.language;
        language.require(semantics)?;
        let first = program.phrases.first().copied();
        let mut machine =
            Machine::new(program.tree.clone(), first, language.conventions, semantics);
        if program.uses_debug() {
            machine.keep_latest_cells(Machine::LISTED_CELLS);
        }
        Ok(Run {
            program: program.clone(),
            machine,
            limits,
            phrase: 0,
            output: String::new(),
            debug_output: String::new(),
            printed_bytes: 0,
            charged: 0,
            collect_at: NURSERY_BYTES.min(limits.memory),
            ending: first.is_none().then_some(Ending::Finished),
        })
    }

    /// A run of one more phrase, from the definitions and the store that this run has ended with.
    /// `program` must be this run's, [followed by](Program::followed_by) more.
    pub fn continuing(&self, program: &Program, phrase: usize) -> Run {
        let phrase = program.phrases[phrase];
        let mut run = Run {
            program: Program { phrases: [phrase].into(), ..program.clone() },
            phrase: 0,
            printed_bytes: 0,
            charged: 0,
            ending: None,
            ..self.clone()
        };
        run.machine.restart(program.tree.clone(), phrase);
        run
    }

    /// Takes one step. It gives `false` if the run has ended instead.
    pub fn step(&mut self) -> bool {
        let before = self.steps();
        self.advance(before + 1);
        self.steps() > before
    }

    /// Runs until step `last`, or the end, and drops what is printed on the way.
    pub fn skip_to(&mut self, last: u64) {
        while self.is_before(last) {
            self.advance(last);
            self.output.clear();
        }
    }

    /// Whether there are steps left to take on the way to step `last`.
    pub fn is_before(&self, last: u64) -> bool {
        self.ending.is_none() && self.steps() < last
    }

    /// Takes some steps toward step `last`, and returns soon, so that the caller can do I/O.
    pub fn advance(&mut self, last: u64) {
        if !self.is_before(last) {
            return;
        }
        self.debug_output.clear();
        if self.steps() >= self.limits.steps {
            self.ending = Some(Ending::Failed(self.out_of_steps()));
            return;
        }
        // Collecting before the steps leaves what they make in the heap, for a recorder to see.
        if self.footprint() > self.collect_at && !self.make_room() {
            return;
        }
        if self.machine.answer().is_some() {
            self.phrase += 1;
            self.machine.start(self.program.phrases[self.phrase]);
            return;
        }
        let last = last.min(self.limits.steps).min(self.steps() + SLICE);
        if let Err(fault) = self.machine.run_to(last)
            && let Some(error) = describe_fault(&self.program, &self.machine, *fault)
        {
            self.ending = Some(Ending::Failed(error));
            return;
        }
        match self.machine.take_effect() {
            Some(Effect::Print(value)) => self.print("", value),
            Some(Effect::Debug(env)) => self.debug(env),
            None => {}
        }
        if let (Some(answer), None) = (self.machine.answer(), &self.ending) {
            self.reply(answer);
        }
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    pub fn machine_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }

    pub fn limits(&self) -> Limits {
        self.limits
    }

    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
    }

    pub fn steps(&self) -> u64 {
        self.machine.steps()
    }

    /// The phrase being evaluated.
    pub fn phrase(&self) -> Option<ExprId> {
        self.program.phrases.get(self.phrase).copied()
    }

    pub fn ending(&self) -> Option<&Ending> {
        self.ending.as_ref()
    }

    /// What the program has printed since this was last called.
    pub fn take_output(&mut self) -> String {
        mem::take(&mut self.output)
    }

    /// What the latest step showed, if it was a `debug`.
    pub fn take_debug_output(&mut self) -> String {
        mem::take(&mut self.debug_output)
    }

    /// Counts memory that the caller keeps, such as the output, toward the run's limit.
    pub fn charge(&mut self, bytes: usize) {
        self.charged = self.charged.saturating_add(bytes);
    }

    /// Ends the run at its current step, for lack of room.
    pub fn cut_off(&mut self, message: String, hint: &str) {
        self.ending = Some(Ending::CutOff(self.limit_error(message).hint(hint)));
    }

    /// Ends the run because `what` does not fit in the limit on memory.
    pub fn out_of_memory(&mut self, what: &str, advice: &str) {
        let limit = words::bytes(self.limits.memory as u64);
        self.cut_off(
            format!("{what} needs more than {limit} of memory"),
            &format!("{advice}; `--max-memory SIZE` raises the limit"),
        );
    }

    fn reply(&mut self, answer: Value) {
        let prefix = match answer {
            Value::Failed => String::new(),
            _ => self.program.reply_prefix(self.program.phrases[self.phrase]),
        };
        self.print(&prefix, answer);
        if self.phrase + 1 == self.program.phrases.len() {
            self.ending.get_or_insert(Ending::Finished);
        }
    }

    fn print(&mut self, prefix: &str, value: Value) {
        let room = usize::try_from(self.limits.output - self.printed_bytes).unwrap_or(usize::MAX);
        match notation::answer(self.program.language, self.machine.heap(), value, room) {
            Some(text) if self.spend_output(prefix.len() + text.len() + 1) => {
                self.output.extend([prefix, &text, "\n"]);
            }
            _ => self.out_of_output(),
        }
    }

    fn debug(&mut self, env: Env) {
        let report = snapshot::debug_report(&self.program, &self.machine, env);
        if self.spend_output(report.len()) {
            self.debug_output = report;
        } else {
            self.out_of_output();
        }
    }

    fn spend_output(&mut self, bytes: usize) -> bool {
        let fits = bytes as u64 <= self.limits.output - self.printed_bytes;
        self.printed_bytes += if fits { bytes as u64 } else { 0 };
        fits
    }

    fn out_of_output(&mut self) {
        let message = format!("the program prints more than {}", words::bytes(self.limits.output));
        let error = self.limit_error(message).hint("`--max-output SIZE` raises the limit");
        self.ending = Some(Ending::Failed(error));
    }

    /// The bytes in use, with garbage and with what has been [charged](Self::charge).
    pub fn footprint(&self) -> usize {
        self.machine.footprint().saturating_add(self.charged)
    }

    /// Collects garbage. If too much is still live, it ends the run and gives `false`.
    fn make_room(&mut self) -> bool {
        self.machine.collect();
        let (live, limit) = (self.footprint(), self.limits.memory);
        if live > limit {
            let cause = match self.charged > live / 2 {
                true => "most of it holds what the program has printed".to_owned(),
                false => format!(
                    "the continuation has {}",
                    words::counted(self.machine.depth() as u64, "frame")
                ),
            };
            self.out_of_memory("the run", &cause);
            return false;
        }
        // Waiting for as much garbage as there is live data keeps the total work linear.
        self.collect_at = (2 * live + NURSERY_BYTES).min(limit.saturating_add(limit / 8));
        true
    }

    /// A run that is stuck exactly at the limit reports why it is stuck.
    fn out_of_steps(&self) -> Error {
        if self.machine.footprint() <= self.limits.memory / 8
            && let Err(fault) = self.machine.clone().run_to(self.steps() + 1)
            && let Some(error) = describe_fault(&self.program, &self.machine, *fault)
        {
            return error;
        }
        let message =
            format!("the run did not finish within {}", words::counted(self.limits.steps, "step"));
        self.limit_error(message)
            .hint("`--max-steps N` raises the limit, and `--max-steps none` removes it")
    }

    fn limit_error(&self, message: String) -> Error {
        let site = self.machine.focus().or(self.phrase());
        self.program
            .error(ErrorKind::Limit, site.unwrap_or(ExprId::NONE), message)
            .at_step(self.steps())
    }
}
