//! Going to any step of a run, by keeping checkpoints and replaying from them.
//!
//! A run is deterministic, so the latest checkpoint before a step is all that is needed to reach it.
//! Whenever there are too many checkpoints, or they take too much memory, every other one goes.

use crate::machine::Machine;
use crate::run::{Checkpoints, Ending, Kept, Output, Run};

/// At least half this many are spread over the run, so no replay is longer than 1/256 of it.
const MOST_CHECKPOINTS: usize = 512;

const FIRST_INTERVAL: u64 = 1024;

/// After a checkpoint of n bytes, the next waits at least n / `BYTES_PER_STEP` steps. So copying
/// takes only a fraction of the time that running does.
const BYTES_PER_STEP: usize = 8;

/// How far [`Timeline::look_ahead`] runs. Coming back costs a replay, so it goes far and seldom.
const MOST_STEPS_AHEAD: u64 = 1024;

/// How many hidden steps [`Timeline::look_ahead`] takes in search of one that is shown.
const MOST_HIDDEN_STEPS_AHEAD: u64 = 100_000;

/// A callback that a long move calls now and then with the number of the latest shown step.
/// It returns `false` to stop there.
pub type KeepGoing<'a> = &'a mut dyn FnMut(u64) -> bool;

#[derive(Clone)]
struct Snapshot {
    run: Run,
    /// How many bytes of the output have been printed.
    printed: usize,
}

struct End {
    step: u64,
    /// The number of the last step that is shown.
    last_shown: u64,
    ending: Ending,
}

pub struct Timeline {
    now: Snapshot,
    /// In order, from step 0.
    checkpoints: Vec<Snapshot>,
    /// The memory that the checkpoints take. It is cached, as a search asks for it at every step.
    bytes: usize,
    interval: u64,
    /// The step after which to take the next checkpoint.
    due: u64,
    /// The output up to the furthest step reached.
    output: String,
    /// What step 0 prints. A run that is given its answer to start from replies at once.
    first_output: Output,
    /// What the latest steps printed.
    latest: Output,
    /// The number of the furthest shown step reached, even if only to look.
    furthest: u64,
    end: Option<End>,
}

impl Checkpoints for Timeline {
    fn before(&self, step: u64) -> &Run {
        let checkpoint = &self.checkpoint_at(step).run;
        if (checkpoint.steps() + 1..=step).contains(&self.position()) {
            self.run()
        } else {
            checkpoint
        }
    }
}

impl End {
    fn of(run: &Run) -> Option<End> {
        let ending = run.ending()?.clone();
        Some(End { step: run.steps(), last_shown: run.shown_steps(), ending })
    }
}

impl Timeline {
    pub fn new(mut run: Run) -> Timeline {
        run.machine_mut().keep_latest_cells(Machine::LISTED_CELLS);
        run.keep_output(Kept::Byte);
        run.stop_if_endless();
        run.expect_replays();
        let end = End::of(&run);
        let first_output = run.take_output();
        let mut output = String::new();
        first_output.append_to(&mut output);
        let due = run.steps() + FIRST_INTERVAL;
        let now = Snapshot { run, printed: output.len() };

        let bytes = now.run.machine().footprint();
        Timeline {
            checkpoints: vec![now.clone()],
            bytes,
            now,
            interval: FIRST_INTERVAL,
            due,
            output,
            first_output,
            latest: Output::default(),
            furthest: 0,
            end,
        }
    }

    pub fn run(&self) -> &Run {
        &self.now.run
    }

    pub fn position(&self) -> u64 {
        self.now.run.steps()
    }

    pub fn output(&self) -> &str {
        self.output_through(0)
    }

    /// The output so far, or its first `bytes` if that is more. A later step has printed those.
    pub fn output_through(&self, bytes: usize) -> &str {
        &self.output[..bytes.clamp(self.now.printed, self.output.len())]
    }

    /// What the steps after `first` print, up to `last`. If there are any, it takes them.
    pub fn output_between(&mut self, first: u64, last: u64) -> Output {
        let mut output = Output::default();
        if first < last {
            self.seek(first, &mut |_| true);
        }
        while self.position() < last && self.advance(last) {
            output.0.extend_from_slice(&self.latest.0);
        }
        output
    }

    pub fn first_output(&self) -> &Output {
        &self.first_output
    }

    pub fn latest_output(&self) -> &Output {
        &self.latest
    }

    /// The last step and how the run ends there, once that has been found.
    pub fn end(&self) -> Option<(u64, &Ending)> {
        self.end.as_ref().map(|end| (end.step, &end.ending))
    }

    /// The number of the last step that is shown, once the end has been found.
    pub fn last_shown(&self) -> Option<u64> {
        self.end.as_ref().map(|end| end.last_shown)
    }

    /// How the run ends, if it does so at the current step.
    pub fn ending_here(&self) -> Option<&Ending> {
        self.end().filter(|&(last, _)| last == self.position()).map(|(_, ending)| ending)
    }

    /// Goes to `step`, or to the end if that is sooner. It gives `false` if it was stopped.
    pub fn seek(&mut self, step: u64, keep_going: KeepGoing) -> bool {
        let step = self.end().map_or(step, |(last, _)| step.min(last));
        let nearest = self.checkpoint_at(step);
        if step < self.position() || nearest.run.steps() > self.position() {
            self.now = nearest.clone();
        }
        while self.position() < step && self.advance(step) {
            if self.position() < step && !keep_going(self.run().shown_steps()) {
                return false;
            }
        }
        true
    }

    /// As `seek`, for the step that is shown with this `number`.
    pub fn seek_shown(&mut self, number: u64, keep_going: KeepGoing) -> bool {
        let is_in_reach = |snapshot: &Snapshot| {
            let run = &snapshot.run;
            run.shown_steps() < number || (run.shown_steps() == number && run.machine().is_shown())
        };
        let nearest = &self.checkpoints[self.checkpoints.partition_point(is_in_reach) - 1];
        if !is_in_reach(&self.now) || nearest.run.steps() > self.position() {
            self.now = nearest.clone();
        }
        let is_before = |timeline: &Timeline| timeline.run().shown_steps() < number;
        let last = self.end().map_or(u64::MAX, |(last, _)| last);
        while is_before(self) && self.position() < last && self.advance_within(last, number) {
            if is_before(self) && !keep_going(self.run().shown_steps()) {
                return false;
            }
        }
        true
    }

    /// Takes one step, unless the run has ended.
    pub fn step(&mut self) -> bool {
        self.end().is_none_or(|(last, _)| self.position() < last)
            && self.advance(self.position() + 1)
    }

    /// Finds out whether this is the last step to be shown, which only going on can tell.
    /// It may leave the timeline at a later step.
    pub fn look_ahead(&mut self) {
        let here = self.position();
        let number = self.run().shown_steps();
        if number < self.furthest || self.end.is_some() {
            return;
        }
        self.seek(here + (here + 1).min(MOST_STEPS_AHEAD), &mut |_| true);
        while self.run().is_before_shown(number + 1)
            && self.advance_within(here + MOST_HIDDEN_STEPS_AHEAD, number + 1)
        {}
        // An end further on is found again when the user gets there.
        self.end.take_if(|end| end.last_shown > number);
    }

    /// The step of the latest checkpoint at or before `step`.
    pub fn checkpoint_step(&self, step: u64) -> u64 {
        self.checkpoint_at(step).run.steps()
    }

    fn checkpoint_at(&self, step: u64) -> &Snapshot {
        let later = self.checkpoints.partition_point(|snapshot| snapshot.run.steps() <= step);
        // A run that starts from a given state has no step before its first checkpoint.
        &self.checkpoints[later.saturating_sub(1)]
    }

    /// Takes some steps toward `last`, and says whether it took any.
    fn advance(&mut self, last: u64) -> bool {
        self.advance_within(last, u64::MAX)
    }

    fn advance_within(&mut self, last: u64, last_shown: u64) -> bool {
        let before = self.position();
        if before >= self.due || self.is_crowded() {
            self.take_checkpoint();
        }
        self.now.run.advance_within(last, last_shown);
        self.furthest = self.furthest.max(self.run().shown_steps());
        self.latest = self.now.run.take_output();
        for line in &self.latest.0 {
            if self.now.printed == self.output.len() {
                line.append_to(&mut self.output);
            }
            self.now.printed += line.bytes();
        }
        if let Some(end) = End::of(self.run()) {
            self.end = Some(end);
        }
        self.position() > before
    }

    /// Whether the live run has grown into the memory that the checkpoints take.
    fn is_crowded(&self) -> bool {
        self.checkpoints.len() > 1
            && self.max_bytes().is_none()
            && self.bytes > self.now.run.budget().headroom()
    }

    fn max_bytes(&self) -> Option<usize> {
        self.now.run.budget().max_bytes_for_copies(self.now.run.machine().footprint())
    }

    /// Call this only just before a step, since it collects garbage that the latest step may show.
    fn take_checkpoint(&mut self) {
        if self.now.run.ending().is_some() || self.max_bytes().is_none() {
            self.thin_out(self.now.run.budget().headroom());
            self.due = self.position() + self.interval;
            return;
        }
        self.now.run.machine_mut().collect();
        let size = self.now.run.machine().footprint();
        let budget = self.max_bytes().unwrap_or(0);
        self.thin_out(budget.saturating_sub(size));
        if self.bytes + size <= budget {
            self.checkpoints.push(self.now.clone());
            self.bytes += size;
        }
        self.due = self.position() + self.interval.max((size / BYTES_PER_STEP) as u64);
    }

    /// Drops every other checkpoint until they take at most `budget`, and one more is allowed.
    fn thin_out(&mut self, budget: usize) {
        while self.checkpoints.len() > 1
            && (self.checkpoints.len() >= MOST_CHECKPOINTS || self.bytes > budget)
        {
            self.checkpoints = self.checkpoints.drain(..).step_by(2).collect();
            self.bytes =
                self.checkpoints.iter().map(|snapshot| snapshot.run.machine().footprint()).sum();
            self.interval =
                self.interval.max(self.position() / (2 * self.checkpoints.len() as u64));
        }
    }
}
