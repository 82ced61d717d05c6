//! The moves. Each is a jump to a step, or a search in one direction for a step that passes a test.

use super::{KeepGoing, Move, Stepper};
use crate::machine::{CellName, Control, Machine, Rule};
use crate::run::Run;

/// How many steps a search takes between two chances to interrupt it.
const POLL: u64 = 4096;

/// Where a search ended.
enum Found<T> {
    Step(T),
    /// At the first step or the last.
    Nothing,
    Interrupted,
}

impl Stepper {
    /// Makes a move, and says anything about it that the step's line does not.
    pub fn make(&mut self, chosen: Move, keep_going: KeepGoing) -> Option<String> {
        let from = self.step();
        let found = self.search(chosen, keep_going);
        self.describe();
        let is_backward = matches!(chosen, Move::Back(_) | Move::BackOver | Move::Reverse);
        match found {
            Found::Interrupted => Some("interrupted".to_owned()),
            Found::Step(remark) => remark,
            Found::Nothing if self.error().is_some() => None,
            Found::Nothing if is_backward => {
                (from == 0 || chosen == Move::Reverse).then(|| "this is the first step".to_owned())
            }
            Found::Nothing => {
                (self.last_step() == Some(self.step())).then(|| "this is the last step".to_owned())
            }
        }
    }

    fn search(&mut self, chosen: Move, keep_going: KeepGoing) -> Found<Option<String>> {
        let (now, machine) = (self.step(), self.run().machine());
        let (k, is_eval) = (continuation(machine), matches!(machine.control(), Control::Eval(..)));
        match chosen {
            Move::Forward(count) => self.jump(now.saturating_add(count), keep_going),
            Move::Back(count) if count > now => self.jump(0, keep_going).then(|_| Found::Nothing),
            Move::Back(count) => self.jump(now - count, keep_going),
            Move::To(step) => self.jump(step, keep_going),

            Move::Over if is_eval => self.forward_to_value(now, k, keep_going),
            Move::Over => self.search(Move::Forward(1), keep_going),
            // The step that pushed the top frame began the expression whose value this is.
            Move::BackOver if !is_eval && (1..now).contains(&k) => self.jump(k, keep_going),
            Move::BackOver if !is_eval && k == 0 => self.backward(
                |_| |run: &Run| (run.machine().rule() == Rule::Start).then_some(None),
                keep_going,
            ),
            Move::BackOver => self.search(Move::Back(1), keep_going),

            Move::Out => match self.back_to_call(true, keep_going) {
                Found::Step(call) => {
                    let (step, k) = if call {
                        (self.step(), continuation(self.run().machine()))
                    } else {
                        (now, 0)
                    };
                    self.timeline.seek(now, &mut |_| true);
                    self.forward_to_value(if call { step } else { 0 }, k, keep_going)
                }
                other => other.then(|_| Found::Nothing),
            },
            Move::BackOut => match self.back_to_call(false, keep_going) {
                Found::Step(true) => Found::Step(None),
                Found::Interrupted => Found::Interrupted,
                _ => self
                    .jump(now, keep_going)
                    .then(|_| Found::Step(Some("this step is inside no call".to_owned()))),
            },

            Move::Continue | Move::Reverse if !self.stops.can_stop(self.program()) => self
                .jump(if chosen == Move::Continue { u64::MAX } else { 0 }, keep_going)
                .then(|_| Found::Nothing),
            Move::Continue => {
                let mut lookout = self.stops.lookout(self.run());
                self.forward(|run| lookout.reached(run).map(Some), keep_going)
            }
            Move::Reverse => {
                let stops = self.stops.clone();
                let test = |start: &Run| {
                    let mut lookout = stops.lookout(start);
                    move |run: &Run| lookout.reached(run).map(Some)
                };
                self.backward(test, keep_going)
            }
            Move::LastWrite(cell) => self.last_write(cell, keep_going),
        }
    }

    fn jump(&mut self, step: u64, keep_going: KeepGoing) -> Found<Option<String>> {
        if !self.timeline.seek(step.saturating_sub(1), keep_going) {
            return Found::Interrupted;
        }
        self.record_arrival(step);
        if self.step() == step { Found::Step(None) } else { Found::Nothing }
    }

    /// Goes on until the continuation `k`, which was current at step `since`, gets a value or is dropped.
    fn forward_to_value(
        &mut self,
        since: u64,
        k: u64,
        keep_going: KeepGoing,
    ) -> Found<Option<String>> {
        let is_done = |run: &Run| {
            let (top, is_value) =
                (continuation(run.machine()), matches!(run.machine().control(), Control::Apply(_)));
            (top <= since && (is_value || top != k)).then_some(None)
        };
        self.forward(is_done, keep_going)
    }

    /// Goes back to the latest call that has not returned, or else to the start of the phrase.
    /// It finds whether there is such a call. The current step counts if `inclusive`.
    fn back_to_call(&mut self, inclusive: bool, keep_going: KeepGoing) -> Found<bool> {
        let machine = self.run().machine();
        if inclusive && matches!(machine.rule(), Rule::Call | Rule::Start) {
            return Found::Step(machine.rule() == Rule::Call);
        }
        // A call is under way while its continuation is part of this one, and has no value yet.
        let has_value = matches!(machine.control(), Control::Apply(_));
        let ids = machine.frames().map(|entry| entry.pushed_at).chain([0]);
        let waiting: Vec<u64> = ids.skip(usize::from(has_value)).collect();
        let test = |run: &Run| match run.machine().rule() {
            Rule::Call => waiting
                .binary_search_by(|id| continuation(run.machine()).cmp(id))
                .is_ok()
                .then_some(true),
            rule => (rule == Rule::Start).then_some(false),
        };
        self.backward(|_| test, keep_going)
    }

    fn last_write(&mut self, cell: CellName, keep_going: KeepGoing) -> Found<Option<String>> {
        let machine = self.run().machine();
        if !machine.has_allocated(cell) {
            return Found::Step(Some(format!("there is no cell {cell} yet")));
        }
        let changed_at = |run: &Run| {
            run.machine()
                .heap()
                .cells
                .iter()
                .rfind(|(_, each)| each.name == cell)
                .map(|(_, each)| each.changed_at)
        };
        // A cell that has been collected is still in some earlier checkpoint, or between two.
        let found = match changed_at(self.run()) {
            Some(0) => {
                return Found::Step(Some(format!("{cell} was last written before this phrase")));
            }
            Some(step) => self.jump(step, keep_going),
            None => {
                let test = |start: &Run| {
                    let mut existed = start.machine().has_allocated(cell);
                    move |run: &Run| {
                        let is_new =
                            !std::mem::replace(&mut existed, run.machine().has_allocated(cell))
                                && existed;
                        (is_new
                            || run
                                .machine()
                                .written_cell()
                                .is_some_and(|written| written.name == cell))
                        .then_some(None)
                    }
                };
                self.backward(test, keep_going)
            }
        };
        let rule = self.run().machine().rule();
        let remark = if rule.is_assignment() || rule == Rule::Update {
            format!("{cell} was last written here")
        } else {
            format!("{cell} was allocated here, and not written since")
        };
        found.then(|_| Found::Step(Some(remark)))
    }

    /// Goes to the first later step that `test` accepts.
    fn forward<T>(
        &mut self,
        mut test: impl FnMut(&Run) -> Option<T>,
        keep_going: KeepGoing,
    ) -> Found<T> {
        while self.timeline.step() {
            if let Some(found) = test(self.run()) {
                return Found::Step(found);
            }
            if self.step().is_multiple_of(POLL) && !keep_going(self.step()) {
                return Found::Interrupted;
            }
        }
        Found::Nothing
    }

    /// Goes to the last earlier step that a test accepts. It replays the stretch after each
    /// checkpoint, latest first, with a test that `new_test` makes from the stretch's start.
    fn backward<T, Test>(
        &mut self,
        new_test: impl Fn(&Run) -> Test,
        keep_going: KeepGoing,
    ) -> Found<T>
    where
        Test: FnMut(&Run) -> Option<T>,
    {
        let Some(mut last) = self.step().checked_sub(1) else { return Found::Nothing };
        loop {
            let start = self.timeline.checkpoint_step(last.saturating_sub(1));
            self.timeline.seek(start, &mut |_| true);
            let mut test = new_test(self.run());
            let mut latest =
                if start == 0 { test(self.run()).map(|found| (0, found)) } else { None };
            while self.step() < last && self.timeline.step() {
                latest = test(self.run()).map(|found| (self.step(), found)).or(latest);
                if self.step().is_multiple_of(POLL) && !keep_going(self.step()) {
                    return Found::Interrupted;
                }
            }
            if latest.is_some() || start == 0 {
                self.timeline.seek(latest.as_ref().map_or(0, |&(step, _)| step), &mut |_| true);
                return latest.map_or(Found::Nothing, |(_, found)| Found::Step(found));
            }
            last = start;
        }
    }
}

impl<T> Found<T> {
    fn then<U>(self, next: impl FnOnce(T) -> Found<U>) -> Found<U> {
        match self {
            Found::Step(found) => next(found),
            Found::Nothing => Found::Nothing,
            Found::Interrupted => Found::Interrupted,
        }
    }
}

/// The n of the current continuation's name kn, or 0 for `Show`.
fn continuation(machine: &Machine) -> u64 {
    machine.frames().next().map_or(0, |top| top.pushed_at)
}
