//! What the readable formats share: choosing which steps to show, and leaving parts blank.

use super::{Blank, Line};
use crate::machine::Rule;
use crate::trace::TraceWriter;
use crate::trace::format::{Header, Mode, Outcome, Status, Step};

/// A format for people.
pub trait Page {
    fn begin(&mut self, header: &Header, out: &mut Vec<u8>);
    fn line(&mut self, line: Line, out: &mut Vec<u8>);
    /// What `cek run` prints for a phrase.
    fn reply(&mut self, reply: &str, out: &mut Vec<u8>);
    fn end(&mut self, outcome: &Outcome, out: &mut Vec<u8>);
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
    blanks: Vec<Blank>,
    /// The number of the first step, if that is not 0.
    late_start: Option<u64>,
    /// The calls that have not returned: the continuation that each is to return to, and its step.
    calls: Vec<(u64, u64)>,
}

impl Readable {
    /// With nothing in `only`, every step is shown.
    pub fn new(page: Box<dyn Page>, only: &[Keep], blanks: &[Blank]) -> Readable {
        Readable {
            page,
            only: only.to_vec(),
            blanks: blanks.to_vec(),
            late_start: None,
            calls: Vec::new(),
        }
    }

    /// The step of the call that `step` returns from, if any. A tail call returns with its caller.
    fn returning_call(&mut self, step: &Step) -> Option<u64> {
        // A failure or a jump abandons calls. Newer frames have greater ids.
        while self.calls.pop_if(|&mut (k, _)| k > step.k).is_some() {}
        if step.rule == Rule::Call.name() && self.calls.last().is_none_or(|&(k, _)| k != step.k) {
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
        self.page.begin(header, out);
    }

    fn step(&mut self, step: &Step, out: &mut Vec<u8>) {
        let returning =
            self.only.contains(&Keep::CallsAndReturns).then(|| self.returning_call(step)).flatten();
        let is_kept = |keep: &Keep| match keep {
            Keep::Rule(rule) => step.rule == rule.name(),
            Keep::CallsAndReturns => step.rule == Rule::Call.name() || returning.is_some(),
            Keep::StoreChanges => !(step.alloc.is_empty() && step.write.is_empty()),
        };
        let is_shown = self.only.is_empty() || self.only.iter().any(is_kept);
        if !is_shown && step.output.is_empty() {
            return;
        }
        let mut line = Line::new(step, self.late_start == Some(step.step));
        line.notes.extend(returning.map(|call| format!("returns from step {call}").into()));
        line.reminder.take_if(|_| !self.only.is_empty());
        self.blanks.iter().for_each(|&blank| line.blank(blank));
        let reply = line.reply.take();
        if is_shown {
            self.page.line(line, out);
        } else if let Some(printed) =
            line.notes.iter().find_map(|note| note.as_str().strip_prefix("prints "))
        {
            self.page.reply(&format!("(step {} prints {printed})", step.step), out);
        }
        if let Some(reply) = reply {
            self.page.reply(&reply, out);
        }
    }

    fn end(&mut self, outcome: &Outcome, out: &mut Vec<u8>) {
        self.page.end(outcome, out);
    }
}

/// `fun, lexical scope, call by value`
pub fn caption(header: &Header) -> String {
    format!(
        "{}, {} scope, call by {}",
        header.language, header.semantics.scope, header.semantics.passing
    )
}

/// How a run ended, unless its last reply says so.
pub fn ending(outcome: &Outcome) -> Option<String> {
    match &outcome.error {
        Some(error) => Some(format!("error[{}]: {}", error.kind, error.message)),
        None => (outcome.status == Status::Stopped)
            .then(|| format!("(stopped at step {})", outcome.steps)),
    }
}

/// A sentence whose code is in backticks, with `prose` and `code` applied to its stretches.
pub fn marked_up(sentence: &str, prose: fn(&str) -> String, code: fn(&str) -> String) -> String {
    sentence
        .split('`')
        .enumerate()
        .map(|(index, text)| if index % 2 == 0 { prose(text) } else { code(text) })
        .collect()
}
