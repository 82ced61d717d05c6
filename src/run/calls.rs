//! The calls that are in progress at some step.
//!
//! A continuation has no frame for a call, so the machine does not know them. They are found by
//! watching a replay: a call is in progress until the continuation that it was made with gets a value
//! or is dropped. A run that nobody asks about pays nothing.

use std::collections::BTreeMap;
use std::iter;
use std::rc::Rc;

use super::{Checkpoints, Run};
use crate::machine::{Control, Machine, Rule};
use crate::notation::Functions;

/// How many of the latest steps are watched. Those before them are replayed at full speed.
pub const STEPS_WATCHED: u64 = 20_000_000;

/// How many captured continuations have their calls remembered.
const MOST_CAPTURES: usize = 1 << 10;

#[derive(Clone, Copy)]
pub struct Call {
    /// The step that enters the function.
    pub step: u64,
    /// The number of the first shown step at which that can be seen.
    pub number: u64,
    /// The continuation that is to get its value, and how many frames that has.
    pub k: u64,
    pub depth: usize,
    /// How many calls are in progress, with this one.
    pub level: usize,
    /// How many earlier calls it has taken the place of, each by a tail call.
    pub replaced: u64,
}

/// What a step does to the calls.
#[derive(Clone, Copy)]
pub enum Event {
    Enters(Call),
    Returns(Call),
}

/// The calls in progress. A clone shares them.
#[derive(Clone)]
pub struct Calls {
    functions: Functions,
    innermost: Option<Rc<Link>>,
    /// The innermost call when each continuation was captured.
    captured: BTreeMap<u64, Option<Rc<Link>>>,
    /// How many steps were taken before the watching began, and how many of those are shown.
    unwatched: u64,
    shown_unwatched: u64,
    /// The latest step that has been watched.
    step: u64,
    /// The number of the first shown step at which that can be seen.
    number: u64,
}

struct Link {
    call: Call,
    caller: Option<Rc<Link>>,
}

impl Calls {
    /// Starts to watch `run`. The calls that it has already made are not known.
    pub fn watching(run: &Run) -> Calls {
        Calls {
            functions: Functions::of(run.program()),
            innermost: None,
            captured: BTreeMap::new(),
            unwatched: run.steps() - run.first_step(),
            step: run.steps(),
            shown_unwatched: run.shown_steps(),
            number: run.showing_step(),
        }
    }

    /// The calls in progress at `step`, as far as watching its latest steps can tell.
    pub fn at(step: u64, checkpoints: &dyn Checkpoints) -> Calls {
        let mut run = checkpoints.replayed(step.saturating_sub(STEPS_WATCHED));
        let mut calls = Calls::watching(&run);
        calls.follow(&mut run, step);
        calls
    }

    /// Takes `run`, which is at the step last watched, on to `last`.
    pub fn follow(&mut self, run: &mut Run, last: u64) {
        while run.step_silently(last) {
            self.watch(run.machine());
        }
    }

    /// Takes account of the step that `machine` has just taken.
    pub fn watch(&mut self, machine: &Machine) -> Option<Event> {
        self.step = machine.steps();
        self.number = machine.showing_step();
        let depth = machine.depth();
        // A failure or a jump abandons calls.
        while self.leave_if(|call| call.depth > depth).is_some() {}
        match machine.rule() {
            Rule::Start | Rule::FailPhrase => self.innermost = None,
            Rule::Vcc => self.remember(machine.continuation()),
            Rule::CallCc => self.remember(machine.frames().nth(1).map_or(0, |k| k.pushed_at)),
            Rule::Resume => self.resume(machine.continuation()),
            _ => {}
        }
        match machine.control() {
            Control::Apply(_) => self.leave_if(|call| call.depth == depth).map(Event::Returns),
            Control::Eval(..) => self.functions.entered(machine).map(|_| self.enter(machine)),
        }
    }

    /// Innermost first.
    pub fn iter(&self) -> impl Iterator<Item = Call> {
        iter::successors(self.innermost.as_deref(), |link| link.caller.as_deref())
            .map(|link| link.call)
    }

    pub fn step(&self) -> u64 {
        self.step
    }

    pub fn number(&self) -> u64 {
        self.number
    }

    /// How many steps at the start of the run were not watched.
    pub fn unwatched(&self) -> u64 {
        self.unwatched
    }

    /// How many of those steps the run's notation shows.
    pub fn shown_unwatched(&self) -> u64 {
        self.shown_unwatched
    }

    fn enter(&mut self, machine: &Machine) -> Event {
        let depth = machine.depth();
        let earlier = self.leave_if(|call| call.depth == depth);
        let call = Call {
            step: self.step,
            number: self.number,
            k: machine.continuation(),
            depth,
            level: self.iter().next().map_or(1, |caller| caller.level + 1),
            replaced: earlier.map_or(0, |earlier| earlier.replaced + 1),
        };
        self.innermost = Some(Rc::new(Link { call, caller: self.innermost.take() }));
        Event::Enters(call)
    }

    fn leave_if(&mut self, is_over: impl Fn(&Call) -> bool) -> Option<Call> {
        let link = self.innermost.take_if(|link| is_over(&link.call))?;
        self.innermost = link.caller.clone();
        Some(link.call)
    }

    fn remember(&mut self, k: u64) {
        if self.captured.len() == MOST_CAPTURES {
            self.captured.pop_first();
        }
        self.captured.insert(k, self.innermost.clone());
    }

    /// A jump back into a continuation takes up the calls that were in progress there.
    fn resume(&mut self, k: u64) {
        if self.iter().next().is_some_and(|call| call.k == k) {
            return;
        }
        self.innermost = self.captured.get(&k).cloned().flatten();
    }
}

/// Unlinks a chain in a loop, since it may be too long for recursion.
impl Drop for Link {
    fn drop(&mut self) {
        let mut caller = self.caller.take();
        while let Some(mut link) = caller.and_then(Rc::into_inner) {
            caller = link.caller.take();
        }
    }
}
