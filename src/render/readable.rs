//! What the readable formats share: choosing which steps to show, and leaving parts blank.

use std::mem;

use super::{Blank, Line, Lines, Note, Worksheet};
use crate::machine::Rule;
use crate::notation::{Printer, RuleChoice};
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
#[derive(Clone, PartialEq, Eq)]
pub enum Filter {
    Rule(RuleChoice),
    CallsAndReturns,
    StoreChanges,
}

/// Turns steps into lines for a [`LineWriter`].
pub struct ReadableTrace {
    writer: Box<dyn LineWriter>,
    lines: Lines,
    only: Vec<Filter>,
    worksheet: Worksheet,
    /// The calls that have not returned: the continuation that each is to return to, and its step.
    calls: Vec<(u64, u64)>,
    /// Whether a step that the notation leaves out has passed a filter. The next line is then kept.
    is_line_due: bool,
    /// Whether the next line is the one that a worksheet goes on from.
    is_line_given: bool,
    /// The calls that have returned since the latest line.
    returns: Vec<u64>,
}

impl ReadableTrace {
    /// With nothing in `only`, every step is shown.
    pub fn new(
        writer: Box<dyn LineWriter>,
        only: &[Filter],
        worksheet: Worksheet,
    ) -> ReadableTrace {
        ReadableTrace {
            writer,
            lines: Lines::default(),
            only: only.to_vec(),
            worksheet,
            calls: Vec::new(),
            is_line_due: false,
            is_line_given: false,
            returns: Vec::new(),
        }
    }

    /// Whether `step` passes the filters.
    fn is_kept(&mut self, step: &Step, printer: &Printer) -> bool {
        let state = &step.state;
        let keeps_calls = self.only.contains(&Filter::CallsAndReturns);
        let returning = keeps_calls.then(|| self.returning_call(state)).flatten();
        self.returns.extend(returning);
        let shown_name =
            || printer.notation().step_name(printer.program(), state.rule, state.view.site);
        let passes = |filter: &Filter| match filter {
            Filter::Rule(choice) => state.view.is_shown && choice.includes(state.rule, shown_name),
            Filter::CallsAndReturns => state.rule == Rule::Call || returning.is_some(),
            Filter::StoreChanges => !step.is_late_start && step.change.cell().is_some(),
        };
        self.only.is_empty() || self.only.iter().any(passes)
    }

    fn write_line(&mut self, step: Step, printer: &mut Printer, out: &mut Vec<u8>) {
        let line = match mem::take(&mut self.is_line_given) {
            true => self.lines.given(step, printer),
            false => self.lines.next(step, printer),
        };
        let Some(mut line) = line else { return };
        line.reply = None;
        if !line.is_given {
            self.worksheet.apply_to(&mut line);
        }
        line.notes.extend(self.returns.drain(..).map(Note::Returns));
        line.reminder.take_if(|_| !self.only.is_empty());
        self.writer.line(line, out);
    }

    /// Writes what is printed among the `notes` of a step that has no line.
    fn write_prints(&mut self, step: u64, notes: impl Iterator<Item = Note>, out: &mut Vec<u8>) {
        let is_wanted =
            |note: &Note| matches!(note, Note::Prints(_)) && !self.worksheet.has(Blank::Notes);
        for mut note in notes.filter(is_wanted) {
            self.worksheet.empty(&mut note);
            self.writer.reply(&format!("(step {step} {})", note.text()), out);
        }
    }

    /// The step of the call that has just returned, if any. A tail call returns with its caller.
    fn returning_call(&mut self, state: &State) -> Option<u64> {
        let k = state.k.number;
        // A failure or a jump abandons calls. Newer frames have greater numbers.
        while self.calls.pop_if(|(callers_k, _)| *callers_k > k).is_some() {}
        if state.rule == Rule::Call
            && self.calls.last().is_none_or(|&(callers_k, _)| callers_k != k)
        {
            self.calls.push((k, state.view.number));
        }
        let returned = self.calls.pop_if(|(callers_k, _)| state.env().is_none() && *callers_k == k);
        returned.map(|(_, call)| call)
    }
}

impl TraceWriter for ReadableTrace {
    fn begin(&mut self, run: &Run, out: &mut Vec<u8>) {
        let is_worksheet = !self.worksheet.blanks.is_empty();
        let starts_midway = run.options().from.is_some() || run.origin().is_some();
        self.is_line_given = is_worksheet && starts_midway;
        self.is_line_due = self.is_line_given;
        self.writer.begin(run, is_worksheet, out);
    }

    fn step(&mut self, step: Step, printer: &mut Printer, out: &mut Vec<u8>) {
        self.is_line_due |= self.is_kept(&step, printer);
        let number = step.state.view.number;
        let (prints, replies) = step.output.clone().prints_and_replies();
        if !step.state.view.is_shown {
            self.lines.next(step, printer);
        } else if mem::take(&mut self.is_line_due) {
            self.write_line(step, printer, out);
        } else {
            let prints =
                self.lines.take_carried().into_iter().chain(prints.into_iter().map(Note::Prints));
            self.write_prints(number, prints, out);
        }
        for mut reply in replies.into_iter().take(1).filter(|_| !self.worksheet.has(Blank::Value)) {
            self.worksheet.apply_to_reply(&mut reply);
            self.writer.reply(&reply.to_string(), out);
        }
    }

    fn end(&mut self, recorder: &mut Recorder, out: &mut Vec<u8>) {
        let run = recorder.finish();
        let carried = self.lines.take_carried();
        self.write_prints(run.shown_steps(), carried.into_iter(), out);
        let ending = match run.error() {
            // The message would give answers away.
            Some(error) if !self.worksheet.blanks.is_empty() => {
                Some(Sentence::prose(format!("error[{}]", error.kind().name())))
            }
            Some(error) => Some(Sentence::of_message(&error.headline())),
            None if run.ending().is_some() => None,
            None => Some(Sentence::prose(format!("(stopped at step {})", run.shown_steps()))),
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
