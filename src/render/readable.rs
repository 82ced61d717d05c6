//! What the readable formats share: choosing which steps to show, and leaving parts blank.

use std::mem;

use super::{Blank, Filter, Line, Lines, Note, Selection, Worksheet};
use crate::notation::Printer;
use crate::run::{Recorder, Run, Step, TraceWriter};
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

/// Turns steps into lines for a [`LineWriter`].
pub struct ReadableTrace {
    writer: Box<dyn LineWriter>,
    lines: Lines,
    selection: Selection,
    worksheet: Worksheet,
    /// Whether it is laid out as a worksheet, even if its blanks are filled in.
    is_worksheet: bool,
    /// Whether the next line is the one that a worksheet goes on from.
    is_line_given: bool,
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
            selection: Selection::new(only),
            is_worksheet: !worksheet.blanks.is_empty(),
            worksheet,
            is_line_given: false,
        }
    }

    /// The answers to a worksheet, in the same layout.
    pub fn of_answers(writer: Box<dyn LineWriter>, only: &[Filter]) -> ReadableTrace {
        ReadableTrace {
            is_worksheet: true,
            ..ReadableTrace::new(writer, only, Worksheet::default())
        }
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
        line.notes.extend(self.selection.returns.drain(..).map(Note::Returns));
        line.reminder.take_if(|_| !self.selection.keeps_all());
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
}

impl TraceWriter for ReadableTrace {
    fn begin(&mut self, run: &Run, out: &mut Vec<u8>) {
        self.is_line_given = self.is_worksheet && run.job().starts_midway();
        self.writer.begin(run, self.is_worksheet, out);
    }

    fn step(&mut self, step: Step, printer: &mut Printer, out: &mut Vec<u8>) {
        let is_kept = self.selection.keeps_step(&step, printer);
        let number = step.state.view.number;
        let (prints, replies) = step.output.clone().prints_and_replies();
        if !step.state.view.is_shown {
            self.lines.next(step, printer);
        } else if is_kept || self.is_line_given {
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
        self.writer.end(ending(run, &self.worksheet), run.error().is_some(), out);
    }
}

/// How `run` has ended, unless its last reply says that.
pub fn ending(run: &Run, worksheet: &Worksheet) -> Option<Sentence> {
    match run.error() {
        // The message would give answers away.
        Some(error) if !worksheet.blanks.is_empty() => {
            Some(Sentence::prose(format!("error[{}]", error.kind().name())))
        }
        Some(error) => Some(Sentence::of_message(&error.headline())),
        None if run.ending().is_some() => None,
        None => Some(Sentence::prose(format!("(stopped at step {})", run.shown_steps()))),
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
    let (scope, passing) = (semantics.scope.name(), semantics.passing.name());
    let goal = if run.program().conventions.normalizes { ", to normal form" } else { "" };
    format!("{language}, {scope} scope, call by {passing}{goal}")
}
