//! The public interface to running, recording and checking. It is small, as it must never break.

use std::fmt;
use std::io::Write;
use std::path::Path;

use crate::check::difference::Failure;
use crate::check::divergence::Compared;
use crate::check::{Checker, report, suite, unknown_key_warning};
use crate::error::Error;
use crate::languages::Program;
use crate::machine::{CellName, Machine, Semantics};
use crate::notation::{BRIEF, Name, Printer};
use crate::render::Terminal;
use crate::run::{Detail, Job, Options, Run, write_trace};
use crate::state::{Control, State, Value, listed_cells};
use crate::trace::{JsonWriter, Stored};

/// A program being run, one step at a time, within the usual limits of `cek run`.
///
/// A clone goes on independently from the same step, so keeping one is a way to go back.
#[derive(Clone)]
pub struct Execution {
    run: Run,
    output: String,
}

/// The machine at one step. Texts are as in the JSON trace, so those over 80 characters are shortened.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Configuration {
    /// The e of ⟨e, env, k⟩.
    pub expr: Option<String>,
    /// The v of \[k, v\].
    pub value: Option<String>,
    /// Each name with its value or address, innermost first, without the initial environment.
    pub env: Vec<(String, String)>,
    /// The frames, top first, ending in `Show`.
    pub k: Vec<String>,
    /// The reachable cells and the latest 1,000, by address. An unwritten cell has no text.
    pub store: Vec<(u64, Option<String>)>,
}

/// How a run differs from a stored trace. It displays as `cek check` would report it.
#[derive(Clone, Debug)]
pub struct Difference {
    step: Option<u64>,
    report: String,
}

/// Does what `cek check PATH` does, for a test. `path` is a program, a trace or a folder of them.
///
/// Warnings go to standard error.
///
/// # Panics
///
/// With the report of `cek check`, if anything differs, lacks a trace or cannot be read.
#[track_caller]
pub fn assert_stored_traces(path: impl AsRef<Path>) {
    let cases = suite::find(&[path.as_ref().to_owned()], false);
    let findings: Vec<_> = cases.iter().map(|case| Checker::default().check(case)).collect();
    findings.iter().for_each(|finding| eprint!("{}", finding.warning_lines()));
    let all_pass = findings.iter().all(|finding| finding.verdict.exit_status() == 0);
    assert!(all_pass, "{}", report::text(&findings, None, Terminal::default()));
}

impl Program {
    /// Starts a run, at step 0.
    ///
    /// # Errors
    ///
    /// `unsupported` if the language has no such semantics.
    pub fn start(&self, semantics: Semantics) -> Result<Execution, Error> {
        let mut run = self.job(semantics).start()?;
        run.machine_mut().keep_latest_cells(Machine::LISTED_CELLS);
        Ok(Execution { run, output: String::new() })
    }

    /// Writes the trace that `cek trace --format json` would. A run that ends in an error or at a
    /// limit still has a whole trace, whose `result` says so.
    ///
    /// # Errors
    ///
    /// `unsupported` if the language has no such semantics, and `input` if writing fails.
    pub fn record(&self, semantics: Semantics, mut sink: impl Write) -> Result<(), Error> {
        let mut recorder = self.job(semantics).recorder(Detail::default())?;
        let written = write_trace(&mut recorder, &mut JsonWriter::new(false), &mut sink, |_| {});
        written.map_err(|error| Error::unwritable("the trace", &error))
    }

    /// Compares the program with a trace, whole or partial, under the semantics and over the range
    /// in the trace's header. It gives `None` if they agree.
    ///
    /// # Errors
    ///
    /// `input` if the trace is malformed or pins nothing.
    pub fn check(&self, trace: impl AsRef<[u8]>) -> Result<Option<Difference>, Error> {
        Ok(self.compared(trace.as_ref())?.difference.map(|difference| {
            let failure = Failure { difference, source: self.source.clone() };
            let report = format!("{}\n{}", failure.summary(), failure.details(Terminal::default()));
            Difference { step: failure.difference.step, report }
        }))
    }

    /// What `cek check` would warn of in a trace, such as a misspelt key that [`check`](Self::check) passes over.
    ///
    /// # Errors
    ///
    /// As for [`check`](Self::check).
    pub fn warnings(&self, trace: impl AsRef<[u8]>) -> Result<Vec<String>, Error> {
        let compared = self.compared(trace.as_ref())?;
        Ok(compared.unknown_keys.iter().map(|key| unknown_key_warning(key)).collect())
    }

    fn compared(&self, trace: &[u8]) -> Result<Compared, Error> {
        let stored = Stored::from_bytes("<trace>", trace.into())?;
        let job = self.job(Semantics::default()).following(&stored)?;
        job.bounded_by(&stored, Options::default()).check(&stored, &[])
    }

    fn job(&self, semantics: Semantics) -> Job {
        Job::new(self.clone(), Options::default().under(semantics))
    }
}

impl Execution {
    /// Takes one step. It gives `false` if the program has finished instead.
    ///
    /// # Errors
    ///
    /// The program's error, or `limit`. The execution stays at its last configuration.
    pub fn step(&mut self) -> Result<bool, Error> {
        let has_moved = self.run.step();
        self.run.take_output().append_to(&mut self.output);
        match self.run.error() {
            Some(error) if !has_moved => Err(error.clone()),
            _ => Ok(has_moved),
        }
    }

    /// Runs to the end.
    ///
    /// # Errors
    ///
    /// As for [`step`](Self::step). A run that repeats itself for ever gives `limit` at once.
    pub fn finish(&mut self) -> Result<(), Error> {
        self.run.stop_if_endless();
        while self.run.ending().is_none() {
            self.run.advance(u64::MAX);
            self.run.take_output().append_to(&mut self.output);
        }
        self.step().map(drop)
    }

    /// The number of the current step.
    pub fn step_number(&self) -> u64 {
        self.run.steps()
    }

    /// The name of the rule that led to the current step.
    pub fn rule(&self) -> &'static str {
        self.run.machine().rule().name()
    }

    /// What `cek run` would have printed so far.
    pub fn output(&self) -> &str {
        &self.output
    }

    /// Spells out the current step. It takes time in proportion to the machine's size.
    pub fn configuration(&self) -> Configuration {
        let machine = self.run.machine();
        let state = &State::of(machine);
        let printer = &mut Printer::new(self.run.program(), BRIEF);
        let frames =
            state.frames(printer.most_values()).map(|frame| printer.frame(state, &frame).into());
        let k = frames.chain([Name::SHOW.to_string()]).collect();
        let mut store = Vec::new();
        for cell in listed_cells(machine).filter_map(|(address, _)| state.cell(address)) {
            if let CellName::Address(address) = cell.address.name {
                let is_written = cell.content != Value::Unset;
                let text = is_written.then(|| printer.value(state, &cell.content).into());
                store.push((address, text));
            }
        }
        let mut env = Vec::new();
        for binding in state.env().into_iter().flat_map(|env| state.bindings(env)) {
            let value = printer.value(state, &binding.value).into();
            env.push((printer.name(binding.name).to_owned(), value));
        }
        let (expr, value) = match &state.control {
            Control::Eval(expr, _) => (Some(printer.expr(*expr).to_string()), None),
            Control::Apply(value) => (None, Some(printer.value(state, value).into())),
        };
        Configuration { expr, value, env, k, store }
    }
}

impl fmt::Debug for Execution {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "Execution at step {}", self.step_number())
    }
}

impl Difference {
    /// The first step that differs, or `None` if only the results do.
    pub fn step(&self) -> Option<u64> {
        self.step
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.report)
    }
}
