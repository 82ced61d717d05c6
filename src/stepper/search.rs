//! Searching a run, in either direction, for a step that passes a test. Hidden steps are tested too.

use super::{KeepGoing, Stepper};
use crate::run::Run;

/// How many steps a search takes between two chances to interrupt it.
const POLL: u64 = 4096;

/// Where a search ended.
pub enum Found<T> {
    Step(T),
    /// No step passed the test, and the search reached the first step or the last.
    Nothing,
    Interrupted,
}

impl Stepper {
    /// The nearest step up to `last` that shows one which `test` accepts, going round the end of
    /// the run if need be.
    pub fn find_around(
        &mut self,
        test: impl Fn(&Run) -> bool,
        is_forward: bool,
        last: u64,
    ) -> Option<u64> {
        let search = |stepper: &mut Stepper, last: u64| {
            let accepts = |run: &Run| (run.showing_step() <= last && test(run)).then_some(());
            let found = match is_forward {
                true => stepper.forward(accepts, &mut |step| step < last),
                false => stepper.backward(|_| accepts, &mut |_| true),
            };
            matches!(found, Found::Step(()))
        };
        if search(self, if is_forward { last } else { self.step().saturating_sub(1).min(last) }) {
            return Some(self.run().showing_step());
        }
        // A checkpoint does not record what its step changed, so the last step is taken again.
        self.arrive(if is_forward { 0 } else { last }, &mut |_| true);
        (test(self.run()) || search(self, last)).then(|| self.run().showing_step())
    }

    /// Goes to the first later step that `test` accepts.
    pub(super) fn forward<T>(
        &mut self,
        mut test: impl FnMut(&Run) -> Option<T>,
        keep_going: KeepGoing,
    ) -> Found<T> {
        while self.timeline.step() {
            if let Some(found) = test(self.run()) {
                return Found::Step(found);
            }
            if self.is_interrupted(keep_going) {
                return Found::Interrupted;
            }
        }
        Found::Nothing
    }

    /// Goes to the last earlier step that a test accepts. It replays the stretch after each
    /// checkpoint, latest first, with a test that `new_test` makes from the stretch's start.
    pub(super) fn backward<T, Test>(
        &mut self,
        new_test: impl Fn(&Run) -> Test,
        keep_going: KeepGoing,
    ) -> Found<T>
    where
        Test: FnMut(&Run) -> Option<T>,
    {
        let first = self.run().first_step();
        if self.position() == first {
            return Found::Nothing;
        }
        let mut last = self.position() - 1;
        loop {
            let start = self.timeline.checkpoint_step(last.saturating_sub(1));
            self.timeline.seek(start, &mut |_| true);
            let mut test = new_test(self.run());
            let mut latest =
                if start == first { test(self.run()).map(|found| (first, found)) } else { None };
            while self.position() < last && self.timeline.step() {
                latest = test(self.run()).map(|found| (self.position(), found)).or(latest);
                if self.is_interrupted(keep_going) {
                    return Found::Interrupted;
                }
            }
            if latest.is_some() || start == first {
                self.timeline.seek(latest.as_ref().map_or(first, |&(step, _)| step), &mut |_| true);
                return latest.map_or(Found::Nothing, |(_, found)| Found::Step(found));
            }
            last = start;
        }
    }

    /// The machine's own count of steps.
    pub(super) fn position(&self) -> u64 {
        self.timeline.position()
    }

    fn is_interrupted(&self, keep_going: KeepGoing) -> bool {
        self.position().is_multiple_of(POLL) && !keep_going(self.step())
    }
}

impl<T> Found<T> {
    pub fn then<U>(self, next: impl FnOnce(T) -> Found<U>) -> Found<U> {
        match self {
            Found::Step(found) => next(found),
            Found::Nothing => Found::Nothing,
            Found::Interrupted => Found::Interrupted,
        }
    }
}
