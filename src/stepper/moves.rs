//! The moves. Each is a jump to a step, or a search in one direction for a step that passes a test.

use super::search::Found;
use super::{KeepGoing, Move, Stepper};
use crate::machine::{CellName, Control, Machine, Rule};
use crate::run::Run;

/// What to tell the user about a move, besides showing the step that it reached.
type Remark = Option<String>;

impl Stepper {
    /// Makes a move, and says anything about it that the step's line does not.
    pub fn make(&mut self, chosen: Move, keep_going: KeepGoing) -> Option<String> {
        let from = self.step();
        let found = self.search(chosen, keep_going).then(|remark| self.show(remark, keep_going));
        self.rest();
        if !matches!(found, Found::Interrupted) {
            self.notice_end();
        }
        self.find_scene();
        let is_backward =
            matches!(chosen, Move::Back(_) | Move::BackOver | Move::PreviousCall | Move::Reverse);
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

    /// Goes on from a hidden step that a search has found, to the one that shows what it did.
    fn show(&mut self, remark: Remark, keep_going: KeepGoing) -> Found<Remark> {
        if self.run().machine().is_shown() {
            return Found::Step(remark);
        }
        let remark = remark.map(|remark| remark + ", in a step that the notation leaves out");
        match self.jump(self.run().showing_step(), keep_going) {
            Found::Interrupted => Found::Interrupted,
            Found::Nothing if remark.is_none() => Found::Nothing,
            Found::Step(_) | Found::Nothing => Found::Step(remark),
        }
    }

    fn search(&mut self, chosen: Move, keep_going: KeepGoing) -> Found<Remark> {
        let now = self.step();
        let position = self.position();
        let k = self.run().machine().continuation();
        let is_eval = !has_value(self.run().machine());
        match chosen {
            Move::Forward(count) => self.jump(now.saturating_add(count), keep_going),
            Move::Back(count) if count > now => self.jump(0, keep_going).then(|_| Found::Nothing),
            Move::Back(count) => self.jump(now - count, keep_going),
            Move::To(step) => self.jump(step, keep_going),

            Move::Over if is_eval => self.forward_to_value(position, k, keep_going),
            Move::Over => self.over_from_value(keep_going),
            // The step that pushed the top frame began the expression whose value this is.
            Move::BackOver if !is_eval && (1..position).contains(&k) => {
                self.go_to_position(k, keep_going).then(|_| self.jump(self.step(), keep_going))
            }
            Move::BackOver if !is_eval && k == 0 => self.backward(
                |_| |run: &Run| (run.machine().rule() == Rule::Start).then_some(None),
                keep_going,
            ),
            Move::BackOver => self.search(Move::Back(1), keep_going),

            Move::Out => match self.back_to_call(true, keep_going) {
                Found::Step(is_call) => {
                    let call = (self.position(), self.run().machine().continuation());
                    let (since, k) = if is_call { call } else { (0, 0) };
                    self.timeline.seek(position, &mut |_| true);
                    self.forward_to_value(since, k, keep_going)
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
                let mut watcher = self.stops.watcher(self.run(), &self.functions);
                self.forward(|run| watcher.reached(run).map(Some), keep_going)
            }
            Move::Reverse => {
                let stops = self.stops.clone();
                let functions = self.functions.clone();
                let test = |start: &Run| {
                    let mut watcher = stops.watcher(start, &functions);
                    move |run: &Run| {
                        watcher.reached(run).filter(|_| run.showing_step() < now).map(Some)
                    }
                };
                self.backward(test, keep_going)
            }
            Move::NextCall => self.next_call(keep_going),
            Move::PreviousCall => self.previous_call(keep_going),
            Move::LastWrite(cell) => self.last_write(cell, keep_going),
        }
    }

    pub(super) fn jump(&mut self, step: u64, keep_going: KeepGoing) -> Found<Remark> {
        if !self.arrive(step, keep_going) {
            return Found::Interrupted;
        }
        if self.step() == step { Found::Step(None) } else { Found::Nothing }
    }

    /// Goes to a step by the machine's own count.
    fn go_to_position(&mut self, position: u64, keep_going: KeepGoing) -> Found<Remark> {
        match self.timeline.seek(position, keep_going) {
            true => Found::Step(None),
            false => Found::Interrupted,
        }
    }

    /// Takes one step from a value. If a hidden step turns to an expression, it goes over that.
    fn over_from_value(&mut self, keep_going: KeepGoing) -> Found<Remark> {
        if self.run().notation().skip.is_empty() {
            return self.jump(self.step() + 1, keep_going);
        }
        let is_next = |run: &Run| run.machine().is_shown() || !has_value(run.machine());
        self.forward(|run| is_next(run).then_some(()), keep_going).then(|()| {
            let machine = self.run().machine();
            match machine.is_shown() {
                true => Found::Step(None),
                false => self.forward_to_value(self.position(), machine.continuation(), keep_going),
            }
        })
    }

    /// Goes on until the continuation `k`, which was current at step `since`, gets a value or is dropped.
    fn forward_to_value(&mut self, since: u64, k: u64, keep_going: KeepGoing) -> Found<Remark> {
        let is_done = |run: &Run| {
            let top = run.machine().continuation();
            (top <= since && (has_value(run.machine()) || top != k)).then_some(None)
        };
        self.forward(is_done, keep_going)
    }

    /// Goes back to the latest call that has not returned, or else to the start of the phrase.
    /// It finds whether there is such a call. The current step counts if `inclusive`.
    fn back_to_call(&mut self, inclusive: bool, keep_going: KeepGoing) -> Found<bool> {
        let machine = self.run().machine();
        let has_value = match inclusive {
            true => has_value(machine),
            false => matches!(machine.control(), Control::Apply(_)),
        };
        let is_own_call = inclusive && machine.rule() == Rule::Call && !has_value;
        if machine.rule() == Rule::Start || is_own_call {
            return Found::Step(is_own_call);
        }
        let now = self.step();
        // A call is under way while its continuation is part of this one, and has no value yet.
        let ids = machine.frames().map(|entry| entry.pushed_at).chain([0]);
        let waiting: Vec<u64> = ids.skip(usize::from(has_value)).collect();
        let test = |run: &Run| match run.machine().rule() {
            Rule::Call if inclusive || run.showing_step() < now => waiting
                .binary_search_by(|id| run.machine().continuation().cmp(id))
                .is_ok()
                .then_some(true),
            rule => (rule == Rule::Start).then_some(false),
        };
        self.backward(|_| test, keep_going)
    }

    fn last_write(&mut self, cell: CellName, keep_going: KeepGoing) -> Found<Remark> {
        let machine = self.run().machine();
        if !machine.has_allocated(cell) {
            return Found::Step(Some(format!("there is no cell {cell} yet")));
        }
        let cells = &machine.heap().cells;
        let changed_at =
            cells.iter().rfind(|(_, each)| each.name == cell).map(|(_, each)| each.changed_at);
        // A cell that has been collected is still in some earlier checkpoint, or between two.
        let found = match changed_at {
            Some(step) if self.run().origin().is_some() && step <= self.run().first_step() => {
                return Found::Step(Some(format!("{cell} was given, and not written since")));
            }
            Some(0) => {
                return Found::Step(Some(format!("{cell} was last written before this phrase")));
            }
            Some(step) => self.go_to_position(step, keep_going),
            None => {
                let test = |start: &Run| {
                    let mut existed = start.machine().has_allocated(cell);
                    move |run: &Run| {
                        let exists = run.machine().has_allocated(cell);
                        let is_new = exists && !existed;
                        existed = exists;
                        let written = run.machine().written_cell().map(|written| written.name);
                        (is_new || written == Some(cell)).then_some(None)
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
}

/// Whether the step has a value. In some notations a constant is one as it stands.
fn has_value(machine: &Machine) -> bool {
    matches!(machine.control(), Control::Apply(_)) || machine.shows_value_beforehand()
}
