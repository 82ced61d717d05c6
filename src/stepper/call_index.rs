//! Finds the calls in progress at any step, without watching the whole run again each time.

use crate::run::Checkpoints;
use crate::run::calls::Calls;

/// The steps between two entries. Every other entry goes when there are too many.
const FIRST_INTERVAL: u64 = 1 << 14;
const MOST_ENTRIES: usize = 1 << 10;

/// The calls at evenly spaced steps, from step 0 to as far as it has been asked.
pub struct CallIndex {
    entries: Vec<Calls>,
    interval: u64,
    /// The latest answer, which may lie beyond the entries.
    latest: Calls,
}

impl CallIndex {
    pub fn new(checkpoints: &dyn Checkpoints) -> CallIndex {
        let first = Calls::watching(checkpoints.before(0));
        CallIndex { entries: vec![first.clone()], interval: FIRST_INTERVAL, latest: first }
    }

    /// The calls in progress at `step`. If finding them all would take over `most_steps` steps, it
    /// finds only those made in the last `most_steps`.
    pub fn at(&mut self, step: u64, most_steps: u64, checkpoints: &dyn Checkpoints) -> Calls {
        let earliest = step.saturating_sub(most_steps);
        if self.reach() >= earliest {
            self.extend_to(step, checkpoints);
        }
        let known = Some(self.known_before(step)).filter(|known| known.step() >= earliest);
        let mut run = checkpoints.replayed(known.map_or(earliest, Calls::step));
        self.latest = known.cloned().unwrap_or_else(|| Calls::watching(&run));
        self.latest.follow(&mut run, step);
        self.latest.clone()
    }

    /// The calls at the latest step, up to `step`, for which they are already known.
    pub fn known_before(&self, step: u64) -> &Calls {
        let entry = &self.entries[self.entries.partition_point(|each| each.step() <= step) - 1];
        // The latest answer may lack early calls. It is then used only if no entry is near.
        let is_as_good = self.latest.unwatched() == 0 || self.reach() + self.interval <= step;
        let is_later = (entry.step()..=step).contains(&self.latest.step());
        if is_as_good && is_later { &self.latest } else { entry }
    }

    /// The last entry up to the step shown with this `number`, which the run must get to.
    pub fn entry_before_shown(&mut self, number: u64, checkpoints: &dyn Checkpoints) -> Calls {
        // Each shown step is at least one of the machine's, so this never goes too far.
        while let Some(last) = self.entries.last()
            && last.number() + self.interval <= number
        {
            let reach = last.step();
            self.extend_to(reach + (number - last.number()), checkpoints);
            if self.reach() <= reach {
                break;
            }
        }
        self.entries[self.entries.partition_point(|each| each.number() <= number) - 1].clone()
    }

    /// The step of the last entry.
    pub fn reach(&self) -> u64 {
        self.entries.last().map_or(0, Calls::step)
    }

    /// Adds the entries up to `step`, which the run must get to.
    pub fn extend_to(&mut self, step: u64, checkpoints: &dyn Checkpoints) {
        if self.reach() + self.interval > step {
            return;
        }
        let mut run = checkpoints.replayed(self.reach());
        let mut calls = self.entries[self.entries.len() - 1].clone();
        while run.is_before(step) && calls.step() + self.interval <= step {
            calls.follow(&mut run, calls.step() + self.interval);
            self.entries.push(calls.clone());
            if self.entries.len() > MOST_ENTRIES {
                self.entries = self.entries.drain(..).step_by(2).collect();
                self.interval *= 2;
            }
        }
    }
}
