//! What the readable formats share: choosing which steps to show, and leaving parts blank.

use super::{Line, Note, Worksheet};
use crate::machine::Rule;
use crate::notation::Printer;
use crate::run::{Recorder, Run, Step, TraceWriter};
use crate::state::State;
use crate::wording::sentence::Sentence;

/// A format for people.
pub trait LineWriter {
    fn begin(&mut self, run: &Run, is_worksheet: bool, out: &mut Vec<u8>);
    fn line(&mut self, line: Line, out: &mut Vec<u8>);
    /// What `cek run` prints for a phrase.
    fn reply(&mut self, reply: &str, out: &mut Vec<u8>);
    /// `ending` says how the run ended, unless its last reply does.
    fn end(&mut self, ending: Option<Sentence>, is_error: bool, out: &mut Vec<u8>);
}

/// A kind of step that `--only` keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Filter {
    Rule(Rule),
    CallsAndReturns,
    StoreChanges,
}

/// Turns steps into lines for a [`LineWriter`].
pub struct ReadableTrace {
    writer: Box<dyn LineWriter>,
    only: Vec<Filter>,
    worksheet: Worksheet,
    /// The calls that have not returned: the continuation that each is to return to, and its step.
    calls: Vec<(u64, u64)>,
}

impl ReadableTrace {
    /// With nothing in `only`, every step is shown.
    pub fn new(
        writer: Box<dyn LineWriter>,
        only: &[Filter],
        worksheet: Worksheet,
    ) -> ReadableTrace {
        ReadableTrace { writer, only: only.to_vec(), worksheet, calls: Vec::new() }
    }

    /// The step of the call that has just returned, if any. A tail call returns with its caller.
    fn returning_call(&mut self, state: &State) -> Option<u64> {
        let k = state.k.number;
        // A failure or a jump abandons calls. Newer frames have greater numbers.
        while self.calls.pop_if(|(callers_k, _)| *callers_k > k).is_some() {}
        if state.rule == Rule::Call
            && self.calls.last().is_none_or(|&(callers_k, _)| callers_k != k)
        {
            self.calls.push((k, state.step));
        }
        let returned = self.calls.pop_if(|(callers_k, _)| state.env().is_none() && *callers_k == k);
        returned.map(|(_, call)| call)
    }
}

impl TraceWriter for ReadableTrace {
    fn begin(&mut self, run: &Run, out: &mut Vec<u8>) {
        self.writer.begin(run, !self.worksheet.blanks.is_empty(), out);
    }

    fn step(&mut self, step: Step, printer: &mut Printer, out: &mut Vec<u8>) {
        let keeps_calls = self.only.contains(&Filter::CallsAndReturns);
        let returning = keeps_calls.then(|| self.returning_call(&step.state)).flatten();
        let is_kept = |filter: &Filter| match filter {
            Filter::Rule(rule) => step.state.rule == *rule,
            Filter::CallsAndReturns => step.state.rule == Rule::Call || returning.is_some(),
            Filter::StoreChanges => !step.is_late_start && step.change.cell().is_some(),
        };
        let is_shown = self.only.is_empty() || self.only.iter().any(is_kept);
        if !is_shown && step.output.is_empty() {
            return;
        }
        let mut line = Line::of(step, printer);
        self.worksheet.apply_to(&mut line);
        line.notes.extend(returning.map(Note::Returns));
        line.reminder.take_if(|_| !self.only.is_empty());

        let reply = line.reply.take();
        if is_shown {
            self.writer.line(line, out);
        } else {
            for note in line.notes.iter().filter(|note| matches!(note, Note::Prints(_))) {
                self.writer.reply(&format!("(step {} {})", line.step, note.text()), out);
            }
        }
        if let Some(reply) = reply {
            self.writer.reply(&reply.to_string(), out);
        }
    }

    fn end(&mut self, recorder: &mut Recorder, out: &mut Vec<u8>) {
        let run = recorder.finish();
        let ending = match run.error() {
            // The message would give answers away.
            Some(error) if !self.worksheet.blanks.is_empty() => {
                Some(Sentence::prose(format!("error[{}]", error.kind().name())))
            }
            Some(error) => Some(Sentence::of_message(&error.headline())),
            None if run.ending().is_some() => None,
            None => Some(Sentence::prose(format!("(stopped at step {})", run.steps()))),
        };
        self.writer.end(ending, run.error().is_some(), out);
    }
}

/// The program and its semantics, for the top of a worksheet. No line of it can be taken for a step.
pub fn heading(run: &Run) -> Vec<String> {
    let lines = run.program().source.text().trim_end().lines().map(|line| format!("#   {line}"));
    [format!("# {}:", caption(run))].into_iter().chain(lines).collect()
}

/// `fun, lexical scope, call by value`
pub fn caption(run: &Run) -> String {
    let language = run.program().language.name;
    let semantics = run.machine().semantics();
    format!("{language}, {} scope, call by {}", semantics.scope.name(), semantics.passing.name())
}
