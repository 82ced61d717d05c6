//! Drives the machine through a program's phrases, within limits, and gathers what it prints.

pub mod backtrace;
mod budget;
pub mod calls;
mod checks;
pub mod entry;
pub mod guess;
mod job;
mod observer;
mod options;
mod origin;
mod output;
mod recorder;
mod remarks;
mod repetition;
mod replay;
mod runaway;
pub mod session;
mod shown;
mod spelled_out;
mod write;

use std::mem;
use std::sync::Arc;

use crate::error::{Error, ErrorKind, Hint, Limit};
use crate::languages::Program;
use crate::machine::{Effect, Env, Fault, Machine, Value};
use crate::notation::{Notation, describe_fault, listing, spell};
use crate::syntax::ExprId;
use crate::wording::words;

pub use budget::{Budget, Kept};
use calls::Calls;
pub use checks::TestCount;
pub use job::Job;
pub use observer::{Detail, Observer, Step};
pub use options::{MaxSteps, NoLimit, Options, TRACED_STEPS, USUAL_STEPS};
pub use origin::Origin;
pub use output::{Cause, Output, OutputMeter, Printed};
pub use recorder::Recorder;
use remarks::Remarks;
use repetition::{CycleFinder, Progress, Repeat};
pub use replay::Checkpoints;
pub use runaway::next_repeat;
pub use spelled_out::SpelledOut;
pub use write::{TraceWriter, cut_off_as_too_long, write_trace};

/// How many steps pass between two looks at the memory in use.
const SLICE: u64 = 4096;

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
    options: Options,
    notation: Arc<Notation>,
    origin: Option<Arc<Origin>>,
    machine: Machine,
    step_limit: u64,
    /// The index of the phrase being evaluated.
    phrase: usize,
    /// What has been printed since it was last taken.
    output: Output,
    /// What the latest step has for standard error: a `debug` or a failed test.
    debug_output: String,
    /// The remark on the latest answer, until it is taken.
    remark: Option<Hint>,
    tests: TestCount,
    /// Present if the caller wants remarks on the answers.
    remarks: Option<Remarks>,
    output_meter: OutputMeter,
    budget: Budget,
    furthest: replay::Furthest,
    /// Present if the run will be replayed, and its notation has a count of its own.
    counted: Option<replay::Counted>,
    /// What a byte of output counts as, if the caller holds on to them.
    kept_output: Option<Kept>,
    /// The footprint at which to collect next.
    collect_at: usize,
    /// Present if the run should stop as soon as it is known to loop for ever.
    cycle_finder: Option<CycleFinder>,
    /// The repeated configuration that the cycle finder found, if any.
    repeat: Option<Repeat>,
    ending: Option<Ending>,
}

impl Run {
    /// A run at step 0.
    pub fn new(program: &Program, options: Options) -> Result<Run, Error> {
        let semantics = options.semantics();
        program.require(semantics)?;
        let first = program.phrases.first().copied();
        let mut machine =
            Machine::new(program.tree.clone(), first, program.conventions, semantics, spell);
        machine.set_seed(options.seed.unwrap_or(0));
        if program.uses_debug() {
            machine.keep_latest_cells(Machine::LISTED_CELLS);
        }
        Ok(Run {
            program: program.clone(),
            options,
            notation: Notation::oxford().clone(),
            origin: None,
            machine,
            step_limit: options.step_limit(),
            phrase: 0,
            output: Output::default(),
            debug_output: String::new(),
            remark: None,
            tests: TestCount::default(),
            remarks: None,
            output_meter: OutputMeter::new(options.output_limit()),
            furthest: replay::Furthest::default(),
            counted: None,
            budget: Budget::new(options),
            kept_output: None,
            collect_at: Budget::new(options).next_collection(0),
            cycle_finder: None,
            repeat: None,
            ending: first.is_none().then_some(Ending::Finished),
        })
    }

    /// Adds `text` to the program of a run that has ended, and gives its phrases.
    fn append(&mut self, text: &str) -> Result<Vec<ExprId>, Error> {
        self.machine.release_tree();
        let phrases = self.program.append(text);
        self.machine.adopt_tree(self.program.tree.clone());
        phrases
    }

    /// Starts again on a new phrase, keeping the definitions and the store. The REPL uses this.
    fn restart(&mut self, phrase: ExprId) {
        self.program.phrases = [phrase].into();
        self.phrase = 0;
        self.furthest = replay::Furthest::default();
        self.counted = None;
        self.output = Output::default();
        self.output_meter = OutputMeter::new(self.options.output_limit());
        self.budget = Budget::new(self.options);
        self.kept_output = None;
        self.cycle_finder = None;
        self.repeat = None;
        self.tests = TestCount::default();
        self.ending = None;
        self.machine.restart(phrase);
    }

    /// Takes back all that was done since [`restart`](Self::restart).
    fn undo(&mut self) {
        self.machine.undo();
        self.ending = Some(Ending::Finished);
        // Otherwise each later phrase that fails would collect the same garbage, and bring it back.
        if self.machine.footprint() > self.collect_at {
            self.machine.collect();
        }
    }

    /// Takes one step. It gives `false` if the run has ended instead.
    pub fn step(&mut self) -> bool {
        let before = self.steps();
        self.advance(before + 1);
        self.steps() > before
    }

    /// Takes one step, unless step `last` has been reached, and drops what it prints. Returns
    /// whether it took one.
    pub fn step_silently(&mut self, last: u64) -> bool {
        let has_stepped = self.steps() < last && self.step();
        self.take_output();
        has_stepped
    }

    /// Runs until step `last`, or the end, and drops what is printed on the way.
    pub fn skip_to(&mut self, last: u64) {
        while self.is_before(last) {
            self.advance(last);
            self.take_output();
        }
    }

    /// Whether there are steps left to take on the way to step `last`.
    pub fn is_before(&self, last: u64) -> bool {
        self.ending.is_none() && self.steps() < last
    }

    /// Takes some steps toward step `last`, and returns soon, so that the caller can do I/O.
    pub fn advance(&mut self, last: u64) {
        self.advance_within(last, u64::MAX);
    }

    /// As `advance`, toward step `last` or the step shown as `last_shown`, whichever is sooner.
    pub fn advance_within(&mut self, last: u64, last_shown: u64) {
        if !self.is_before(last) || !self.is_before_shown(last_shown) {
            return;
        }
        self.debug_output.clear();
        self.remark = None;
        if self.is_out_of_steps() {
            self.ending = Some(Ending::Failed(self.out_of_steps()));
            return;
        }
        // Collecting before the steps leaves what they make in the heap, for a recorder to see.
        if self.budget.used(self.machine.footprint()) > self.collect_at && !self.collect_garbage() {
            return;
        }
        if self.machine.answer().is_some() {
            self.phrase += 1;
            self.machine.start(self.program.phrases[self.phrase]);
            self.furthest.note(self.steps());
            return;
        }
        let next_look = self.cycle_finder.as_ref().map_or(u64::MAX, CycleFinder::due);
        let next_look = next_look.max(self.steps() + 1);
        let last_shown = last_shown.min(self.step_limit);
        let pause = self.machine.pause_at_shown(last_shown);
        let last = last.min(pause).min(self.steps() + SLICE).min(next_look);
        let is_out_of_memory = |stepped: &Result<(), Box<Fault>>| matches!(stepped, Err(fault) if matches!(**fault, Fault::OutOfMemory));
        let mut stepped = self.run_or_repeat(last, last_shown);
        if is_out_of_memory(&stepped) {
            // It may fit once the garbage has gone.
            self.machine.collect();
            stepped = self.run_to(self.steps() + 1);
        }
        self.furthest.note(self.steps());
        if is_out_of_memory(&stepped) {
            return self.out_of_memory("this step", "it would make too much data at once");
        }
        if let Err(fault) = stepped
            && let Some(error) = describe_fault(&self.program, &self.machine, *fault)
        {
            self.ending = Some(Ending::Failed(error));
            return;
        }
        match self.machine.take_effect() {
            Some(Effect::Debug(env)) => self.debug(env),
            Some(Effect::Test(site, failure)) => {
                let report = self.tests.add(&self.program, &self.machine, site, failure);
                report.into_iter().for_each(|report| self.report(report));
            }
            Some(effect) if let Some((value, cause)) = Cause::of(effect) => {
                self.print(value, cause)
            }
            _ => {}
        }
        if let (Some(answer), None) = (self.machine.answer(), &self.ending) {
            self.reply(answer, self.machine.rule().is_definition());
        }
        if self.steps() == next_look && self.ending.is_none() {
            self.look_for_cycle();
        }
    }

    /// From now on, ends the run if it comes back to a configuration without printing. A run that
    /// is written as a trace never asks for this, since that has to go on to the limit that it states.
    pub fn stop_if_endless(&mut self) {
        let step = self.steps();
        self.cycle_finder.get_or_insert_with(|| CycleFinder::starting_at(step));
    }

    /// From now on, says what a λ-term that is an answer is known as, or that it could be reduced.
    pub fn make_remarks(&mut self) {
        if self.program.language.values.functions_are_terms {
            self.remarks.get_or_insert_default();
        }
    }

    /// Whether it was stopped because it would never end.
    pub fn is_endless(&self) -> bool {
        self.repeat.is_some()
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

    pub fn options(&self) -> Options {
        self.options
    }

    pub fn budget(&self) -> Budget {
        self.budget
    }

    /// Chooses the steps to record.
    pub fn set_range(&mut self, first: u64, last: u64) {
        self.options.from = Some(first);
        self.options.to = Some(last);
    }

    pub fn limit_steps(&mut self, steps: u64) {
        self.step_limit = steps;
    }

    /// The machine's own count of steps.
    pub fn steps(&self) -> u64 {
        self.machine.steps()
    }

    /// What would start this run again.
    pub fn job(&self) -> Job {
        let job = Job::new(self.program.clone(), self.options).in_notation(&self.notation);
        Job { origin: self.origin.clone(), ..job }
    }

    /// The phrase being evaluated.
    pub fn phrase(&self) -> Option<ExprId> {
        self.program.phrases.get(self.phrase).copied()
    }

    pub fn phrase_index(&self) -> usize {
        self.phrase
    }

    pub fn ending(&self) -> Option<&Ending> {
        self.ending.as_ref()
    }

    /// The error that the run has ended in, if any.
    pub fn error(&self) -> Option<&Error> {
        self.ending()?.error()
    }

    /// `error`, which this run has ended in, with notes on how it got there.
    pub fn explained(&self, error: Error, checkpoints: &dyn Checkpoints) -> Error {
        if error.kind() == ErrorKind::Limit {
            return runaway::diagnosed(error, checkpoints.before(0), self);
        }
        // A replay takes as much memory again.
        if error.kind() == ErrorKind::FailedTest
            || self.budget.max_bytes_for_copies(self.machine.footprint()).is_none()
        {
            return error;
        }
        error.with_notes(backtrace::backtrace(&Calls::at(self.steps(), checkpoints), checkpoints))
    }

    /// What the program has printed since this was last called.
    pub fn take_output(&mut self) -> Output {
        mem::take(&mut self.output)
    }

    /// What the latest step has for standard error.
    pub fn take_debug_output(&mut self) -> String {
        let remark = self.take_remark().map(|remark| remark.to_string());
        let note = remark.map(|remark| format!("note: {}\n", words::harmless(&remark)));
        mem::take(&mut self.debug_output) + note.as_deref().unwrap_or_default()
    }

    pub fn take_remark(&mut self) -> Option<Hint> {
        self.remark.take()
    }

    /// Counts something that the caller keeps toward the limit on memory.
    pub fn keep(&mut self, what: Kept, count: usize) {
        self.budget = self.budget.keeping(what, count);
    }

    /// From now on, counts the output toward the limit on memory, since the caller keeps it.
    pub fn keep_output(&mut self, what: Kept) {
        self.kept_output = Some(what);
    }

    /// Puts off the next collection until the limit on memory is reached.
    pub fn keep_garbage(&mut self) {
        self.collect_at = self.collect_at.max(self.budget.capacity(Kept::Byte));
    }

    /// Ends the run at its current step, because it has met a limit on size or memory.
    pub fn cut_off(&mut self, message: String, hint: impl Into<Hint>) {
        self.ending = Some(Ending::CutOff(self.located(Error::limit(message)).hint(hint)));
    }

    /// Ends the run because `what` does not fit in the limit on memory.
    pub fn out_of_memory(&mut self, what: &str, advice: &str) {
        let hint = Hint::from(Limit::Memory).with_prefix(&format!("{advice}; "));
        self.cut_off(self.budget.out_of_memory_message(what), hint);
    }

    fn run_to(&mut self, last: u64) -> Result<(), Box<Fault>> {
        self.machine.set_limits(self.budget.max_heap_bytes(), self.options.work_limit());
        self.machine.run_to(last)
    }

    fn look_for_cycle(&mut self) {
        let Some(finder) = &mut self.cycle_finder else { return };
        let progress = Progress { phrase: self.phrase, bytes_printed: self.output_meter.printed() };
        self.repeat = finder.look(&self.machine, progress);
        if self.repeat.is_some() {
            let error = Error::limit("the run will never end, so it was stopped");
            self.ending = Some(Ending::Failed(self.located(error)));
        }
    }

    fn reply(&mut self, answer: Value, has_defined: bool) {
        let phrase = self.program.phrases[self.phrase];
        if let Some(cause) = Cause::ending(&self.program, phrase, answer, has_defined) {
            self.print(Some(answer), cause);
        }
        if let (Some(remarks), false) = (&mut self.remarks, has_defined) {
            self.remark = remarks.about(&self.machine, answer);
        }
        if self.phrase + 1 == self.program.phrases.len() {
            let verdict = self.tests.verdict(&self.program);
            self.ending.get_or_insert(verdict.map_or(Ending::Finished, Ending::Failed));
        }
    }

    fn print(&mut self, value: Option<Value>, cause: Cause) {
        match self.output_meter.print(&self.program, &self.machine, value, cause) {
            Ok(printed) => {
                if let Some(what) = self.kept_output {
                    self.keep(what, printed.bytes());
                }
                self.output.0.push(printed);
            }
            Err(error) => self.ending = Some(Ending::Failed(self.located(error))),
        }
    }

    fn debug(&mut self, env: Env) {
        let mut report = format!("debug at step {}\n", self.shown_steps());
        report += &listing::environment(&self.program, &self.notation, &self.machine, env);
        report += &listing::store(&self.program, &self.notation, &self.machine);
        self.report(report);
    }

    fn report(&mut self, report: String) {
        match self.output_meter.spend(report.len()) {
            Ok(()) => self.debug_output = report,
            Err(error) => self.ending = Some(Ending::Failed(self.located(error))),
        }
    }

    /// Collects garbage. If too much is still live, it ends the run and gives `false`.
    fn collect_garbage(&mut self) -> bool {
        self.machine.collect();
        let live = self.machine.footprint();
        if !self.budget.fits(live) && self.furthest.is_past(self.steps()) {
            self.collect_at = self.budget.used(live).saturating_add(self.budget.headroom());
            return true;
        }
        if !self.budget.fits(live) {
            let frames = words::counted(self.machine.depth() as u64, "frame");
            let cause = match self.budget.used(0) > live {
                true => "most of it holds what the program has printed".to_owned(),
                false => format!("the continuation has {frames}"),
            };
            self.out_of_memory("the run", &cause);
            return false;
        }
        self.collect_at = self.budget.next_collection(live);
        true
    }

    /// A run that is stuck exactly at the limit reports why it is stuck.
    fn out_of_steps(&self) -> Error {
        if self.machine.footprint() <= self.budget.headroom()
            && let Some(error) = self.fault_before_next_shown()
        {
            return error;
        }
        let message =
            format!("the run did not finish within {}", words::counted(self.step_limit, "step"));
        self.located(Error::limit(message)).hint(Limit::Steps)
    }

    /// `error`, at the current step and its place in the program.
    fn located(&self, error: Error) -> Error {
        let site = self.machine.focus().or(self.phrase()).unwrap_or(ExprId::NONE);
        self.program.located(error, site).at_step(self.shown_steps())
    }
}
