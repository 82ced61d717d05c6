//! What the readable formats share: choosing which steps to show, and leaving parts blank.

use super::{Line, Note, Worksheet};
use crate::machine::Rule;
use crate::trace::TraceWriter;
use crate::trace::format::{Header, Mode, Outcome, Status, Step};
use crate::wording::sentence::Sentence;

/// A format for people.
pub trait Page {
    fn begin(&mut self, header: &Header, is_worksheet: bool, out: &mut Vec<u8>);
    fn line(&mut self, line: Line, out: &mut Vec<u8>);
    /// What `cek run` prints for a phrase.
    fn reply(&mut self, reply: &str, out: &mut Vec<u8>);
    /// `ending` says how the run ended, unless its last reply does.
    fn end(&mut self, ending: Option<Sentence>, status: Status, out: &mut Vec<u8>);
}

/// A kind of step that `--only` keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    Rule(Rule),
    CallsAndReturns,
    StoreChanges,
}

/// Turns steps into lines for a [`Page`].
pub struct Readable {
    page: Box<dyn Page>,
    only: Vec<Keep>,
    worksheet: Worksheet,
    /// The number of the first step, if that is not 0.
    late_start: Option<u64>,
    /// The calls that have not returned: the continuation that each is to return to, and its step.
    calls: Vec<(u64, u64)>,
}

impl Readable {
    /// With nothing in `only`, every step is shown.
    pub fn new(page: Box<dyn Page>, only: &[Keep], worksheet: Worksheet) -> Readable {
        Readable { page, only: only.to_vec(), worksheet, late_start: None, calls: Vec::new() }
    }

    /// The step of the call that `step` returns from, if any. A tail call returns with its caller.
    fn returning_call(&mut self, step: &Step) -> Option<u64> {
        // A failure or a jump abandons calls. Newer frames have greater ids.
        while self.calls.pop_if(|&mut (k, _)| k > step.k).is_some() {}
        if step.rule.is(Rule::Call) && self.calls.last().is_none_or(|&(k, _)| k != step.k) {
            self.calls.push((step.k, step.step));
        }
        self.calls
            .pop_if(|&mut (k, _)| step.mode == Mode::Apply && k == step.k)
            .map(|(_, call)| call)
    }
}

impl TraceWriter for Readable {
    fn begin(&mut self, header: &Header, out: &mut Vec<u8>) {
        self.late_start = header.from.filter(|&from| from > 0);
        self.page.begin(header, !self.worksheet.blanks.is_empty(), out);
    }

    fn step(&mut self, step: &Step, out: &mut Vec<u8>) {
        let returning =
            self.only.contains(&Keep::CallsAndReturns).then(|| self.returning_call(step)).flatten();
        let is_kept = |keep: &Keep| match keep {
            Keep::Rule(rule) => step.rule.is(*rule),
            Keep::CallsAndReturns => step.rule.is(Rule::Call) || returning.is_some(),
            Keep::StoreChanges => !(step.alloc.is_empty() && step.write.is_empty()),
        };
        let is_shown = self.only.is_empty() || self.only.iter().any(is_kept);
        if !is_shown && step.output.is_empty() {
            return;
        }
        let mut line = Line::on(&self.worksheet, step, self.late_start == Some(step.step));
        line.notes.extend(returning.map(Note::Returns));
        line.reminder.take_if(|_| !self.only.is_empty());

        let reply = line.reply.take();
        if is_shown {
            self.page.line(line, out);
        } else {
            for note in line.notes.iter().filter(|note| matches!(note, Note::Prints(_))) {
                self.page.reply(&format!("(step {} {})", step.step, note.text()), out);
            }
        }
        if let Some(reply) = reply {
            self.page.reply(&reply.to_string(), out);
        }
    }

    fn end(&mut self, outcome: &Outcome, out: &mut Vec<u8>) {
        self.page.end(ending(outcome, &self.worksheet), outcome.status, out);
    }
}

/// The program and its semantics, for the top of a worksheet. No line of it can be taken for a step.
pub fn heading(header: &Header) -> Vec<String> {
    let lines = header.source.trim_end().lines().map(|line| format!("#   {line}"));
    [format!("# {}:", caption(header))].into_iter().chain(lines).collect()
}

/// `fun, lexical scope, call by value`
pub fn caption(header: &Header) -> String {
    format!(
        "{}, {} scope, call by {}",
        header.language, header.semantics.scope, header.semantics.passing
    )
}

fn ending(outcome: &Outcome, worksheet: &Worksheet) -> Option<Sentence> {
    match &outcome.error {
        // The message would give answers away.
        Some(error) if !worksheet.blanks.is_empty() => {
            Some(Sentence::prose(format!("error[{}]", error.kind)))
        }
        Some(error) => {
            Some(Sentence::of_message(&format!("error[{}]: {}", error.kind, error.message)))
        }
        None => (outcome.status == Status::Stopped)
            .then(|| Sentence::prose(format!("(stopped at step {})", outcome.steps))),
    }
}
