//! Coming to rest on a step that the notation shows, and recording what led to it.
//!
//! What a hidden step does is seen at the next shown one. Where a phrase or the run ends on hidden
//! steps, the shown step before them has their output and their error.

use std::collections::HashSet;

use super::{KeepGoing, Stepper};
use crate::render::{Line, Lines, Note};
use crate::run::{Detail, Observer, Output};
use crate::syntax::ExprId;

/// A line lists what the hidden steps before it did, unless there are more of them than this.
const MOST_STEPS_OBSERVED: u64 = 100_000;

/// The most names that one line defines. It may rely on all that the run has made.
const MOST_DEFINITIONS: usize = 4;

/// What is known of a shown step from having watched the run get there.
#[derive(Default)]
pub struct Arrival {
    /// A program with no phrase has none.
    pub line: Option<Line>,
    /// The machine's steps that the line covers: those after the first of these, up to the second.
    pub since: u64,
    pub position: u64,
    /// The numbers of the environments that those steps made or completed.
    pub new_envs: HashSet<u64>,
    /// What the last of them worked on.
    pub site: Option<ExprId>,
    /// What the hidden steps print that end the phrase or the run here.
    pub closing_output: Output,
    /// If there are such steps, how many bytes of the run's output to show.
    pub printed: usize,
}

impl Stepper {
    /// Goes to the step with this `number`, or to the end if that is sooner. It gives `false` if
    /// it was stopped. A checkpoint at that step would not do, as it has forgotten what changed.
    pub(super) fn arrive(&mut self, number: u64, keep_going: KeepGoing) -> bool {
        if !self.timeline.seek_shown(number.saturating_sub(1), keep_going) {
            return false;
        }
        let since = self.timeline.position();
        if !self.observe_until(number, since) {
            if !self.timeline.seek_shown(number, keep_going) {
                return false;
            }
            self.timeline.seek(self.timeline.position() - 1, &mut |_| true);
            self.observe_until(number, since);
        }
        true
    }

    /// Goes back from a hidden step to the latest shown one, and makes sure that it is recorded.
    pub(super) fn rest(&mut self) {
        if self.arrival.line.is_none() || self.arrival.position != self.timeline.position() {
            self.arrive(self.step(), &mut |_| true);
        }
    }

    /// Makes sure that an answer or an error is known as soon as its step is reached.
    pub(super) fn notice_end(&mut self) {
        let number = self.step();
        let position = self.timeline.position();
        let has_answer = self.run().machine().shows_answer_beforehand();
        self.timeline.look_ahead();
        let end = self.timeline.end().filter(|_| self.last_step() == Some(number));
        let end = end.map(|(end, _)| end);
        let last = end.unwrap_or(position + u64::from(has_answer));
        let closing =
            self.timeline.output_between(position, last.min(position + MOST_STEPS_OBSERVED));
        let printed = match end {
            Some(_) => usize::MAX,
            None if has_answer => self.timeline.output().len(),
            None => 0,
        };
        if self.position() != position {
            self.arrive(number, &mut |_| true);
        }
        self.arrival.closing_output = closing;
        self.arrival.printed = printed;
    }

    /// Watches the steps up to the shown one with this `number`, or to the end. It gives `false`
    /// if there are too many.
    fn observe_until(&mut self, number: u64, since: u64) -> bool {
        let mut observer = Observer::of(self.run(), self.detail());
        let mut lines = Lines::default();
        let mut arrival = Arrival { since, ..Arrival::default() };
        for _ in 0..MOST_STEPS_OBSERVED {
            arrival.site = self.run().machine().focus();
            if number > 0 && !self.timeline.step() {
                return true;
            }
            let run = self.timeline.run();
            let Some(phrase) = run.phrase() else { return true };
            let output = if number == 0 {
                self.timeline.first_output()
            } else {
                self.timeline.latest_output()
            };
            let step = observer.observe(run.machine(), phrase, output.clone());
            arrival.new_envs.extend(step.change.environment().map(|env| env.number));
            if let Some(line) = lines.next(step, &mut observer.printer) {
                self.arrival = Arrival { line: Some(line), position: run.steps(), ..arrival };
                return true;
            }
        }
        false
    }

    /// How much a line says.
    fn detail(&self) -> Detail {
        Detail {
            explain: true,
            line_width: self.line_width,
            most_definitions: MOST_DEFINITIONS,
            ..Detail::for_people()
        }
    }
}

impl Arrival {
    /// The line, with what the hidden steps after it print.
    pub fn whole_line(&self) -> Option<Line> {
        let mut line = self.line.clone()?;
        let (prints, replies) = self.closing_output.clone().prints_and_replies();
        line.notes.extend(prints.into_iter().map(Note::Prints));
        line.reply = line.reply.or(replies.into_iter().next());
        Some(line)
    }
}
