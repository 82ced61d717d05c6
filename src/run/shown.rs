//! A run as its notation shows it, with some steps left out and the others numbered anew.

use std::sync::Arc;

use super::{Run, SLICE, TRACED_STEPS, replay};
use crate::error::Error;
use crate::machine::Fault;
use crate::notation::{Notation, describe_fault};

/// The limit on steps counts those that are shown. So that a loop of skipped steps ends too, the
/// machine takes no more than this many for each, and [`TRACED_STEPS`] besides.
const MOST_STEPS_PER_SHOWN: u64 = 64;

impl Run {
    /// This run, which is at step 0, with its steps numbered as `notation` shows them.
    pub fn in_notation(mut self, notation: &Arc<Notation>) -> Run {
        self.machine.set_numbering(notation.numbering());
        Run { notation: notation.clone(), counted: None, ..self }
    }

    pub fn notation(&self) -> &Arc<Notation> {
        &self.notation
    }

    /// The number that people see. A step that is left out has that of the latest one shown.
    pub fn shown_steps(&self) -> u64 {
        self.machine.shown_steps()
    }

    /// The number of the first shown step at which what the latest step did can be seen.
    pub fn showing_step(&self) -> u64 {
        self.machine.showing_step()
    }

    /// What the notation calls the rule of the latest step.
    pub fn rule_name(&self) -> &str {
        self.notation.step_name(&self.program, self.machine.rule(), self.machine.latest_site())
    }

    /// As `skip_to`, for the step that is shown with this `number`.
    pub fn skip_to_shown(&mut self, number: u64) {
        while self.is_before_shown(number) {
            self.advance_to_shown(number);
            self.take_output();
        }
    }

    /// As `is_before`, for the step that is shown with this `number`.
    pub fn is_before_shown(&self, number: u64) -> bool {
        self.ending.is_none() && self.shown_steps() < number
    }

    /// As `advance`, toward the step that is shown with this `number`.
    pub fn advance_to_shown(&mut self, number: u64) {
        self.advance_within(u64::MAX, number);
    }

    pub fn is_out_of_steps(&self) -> bool {
        let most_steps = self.step_limit.saturating_mul(MOST_STEPS_PER_SHOWN);
        let has_shown_all = self.shown_steps() >= self.step_limit;
        (has_shown_all && !self.machine.shows_answer_beforehand())
            || self.steps() - self.first_step() >= most_steps.saturating_add(TRACED_STEPS)
    }

    /// Why the machine will be stuck before it shows another step, if it will.
    pub(super) fn fault_before_next_shown(&self) -> Option<Error> {
        let mut machine = self.machine.clone();
        let pause = machine.pause_at_shown(self.shown_steps() + 1);
        let fault = machine.run_to(pause.min(self.steps() + SLICE)).err()?;
        describe_fault(&self.program, &machine, *fault)
    }

    /// From now on, remembers what makes a replay of this run quicker.
    pub fn expect_replays(&mut self) {
        self.counted = self.notation.numbering().map(|_| replay::Counted::default());
    }

    /// As `run_to`, but it may stop sooner, at either end of a stretch that has been counted before.
    pub(super) fn run_or_repeat(&mut self, last: u64, last_shown: u64) -> Result<(), Box<Fault>> {
        let start = self.steps();
        match self.counted.as_ref().and_then(|counted| counted.after(start, last)) {
            Some(stretch) if stretch.start > start => self.run_to(last.min(stretch.start))?,
            Some(stretch) if stretch.end <= last && stretch.number < last_shown => {
                // These steps have fitted once, and stopping among them would lose the count.
                self.machine.set_limits(usize::MAX, self.options.work_limit());
                return self.machine.repeat(stretch);
            }
            Some(_) | None => self.run_to(last)?,
        }
        if let (Some(counted), Some(stretch)) = (&self.counted, self.machine.stretch_since(start)) {
            counted.note(stretch);
        }
        Ok(())
    }
}
