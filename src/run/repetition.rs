//! Noticing, while a run goes on, that it has come back to a configuration.
//!
//! # Note: finding a cycle cheaply
//!
//! Every few thousand steps, at uneven intervals, we take a *sample*: a cheap hash of a small part
//! of the configuration. By the birthday paradox, two samples soon fall on the same point of a
//! cycle. A cycle of 10,000 steps needs about a hundred.
//!
//! Two equal samples prove nothing, but they suggest the length of the cycle. To be sure, we take
//! the configuration's *fingerprint*, a hash of all of it, and take it again that many steps later.
//! That is slow, so the work spent on fingerprints is limited in proportion to the steps taken.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::SLICE;
use crate::machine::Machine;

/// An interval starts as one slice of the run, and grows by another after each so many steps.
const STEPS_PER_GROWTH: u64 = 4_000_000;
const MOST_SLICES: u64 = 4;

/// Each interval is cut short by a number below this.
const JITTER: u64 = 509;

/// When this many samples are remembered, all are forgotten.
const MOST_SAMPLES: usize = 896;

/// Fingerprints may look at this many parts, and one more for each so many steps.
const FREE_PARTS: u64 = 20_000;
const STEPS_PER_PART: u64 = 2048;

/// Two steps that have the same configuration, up to names and addresses, by their shown numbers.
#[derive(Clone, Copy)]
pub struct Repeat {
    pub first: u64,
    pub again: u64,
}

/// How far a run has got outside the machine. A run that prints is not just repeating itself.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Progress {
    pub phrase: usize,
    pub bytes_printed: u64,
}

#[derive(Clone)]
pub struct CycleFinder {
    next_sample: u64,
    /// The latest step at which each sample was seen.
    samples: FxHashMap<(Progress, u64), u64>,
    candidate: Option<Candidate>,
    parts_spent: u64,
    /// How many parts the next fingerprint is expected to have.
    parts_needed: u64,
}

/// A repeat that two samples suggest, with what was seen at its first step. It is not yet
/// confirmed.
#[derive(Clone, Copy)]
struct Candidate {
    /// The shown number of its first step, and the machine's number for the second.
    first: u64,
    due: u64,
    progress: Progress,
    fingerprint: u64,
}

impl CycleFinder {
    pub fn starting_at(step: u64) -> CycleFinder {
        CycleFinder {
            next_sample: step + SLICE,
            samples: FxHashMap::default(),
            candidate: None,
            parts_spent: 0,
            parts_needed: 0,
        }
    }

    /// The next step at which it has to [`look`](Self::look).
    pub fn due(&self) -> u64 {
        self.candidate.map_or(self.next_sample, |it| it.due.min(self.next_sample))
    }

    pub fn look(&mut self, machine: &Machine, progress: Progress) -> Option<Repeat> {
        let step = machine.steps();
        if let Some(candidate) = self.candidate.take_if(|it| it.due <= step)
            && candidate.progress == progress
            && self.fingerprint(machine, self.parts_needed + 1) == Some(candidate.fingerprint)
        {
            return Some(Repeat { first: candidate.first, again: machine.shown_steps() });
        }
        if step >= self.next_sample {
            self.sample(machine, progress);
        }
        None
    }

    fn sample(&mut self, machine: &Machine, progress: Progress) {
        let step = machine.steps();
        let slices = MOST_SLICES.min(1 + step / STEPS_PER_GROWTH);
        self.next_sample = step + slices * SLICE - FxBuildHasher.hash_one(step) % JITTER;
        if self.samples.len() == MOST_SAMPLES {
            self.samples.clear();
        }
        let earlier = self.samples.insert((progress, machine.quick_hash()), step);
        let earned = (FREE_PARTS + step / STEPS_PER_PART).saturating_sub(self.parts_spent);
        if let Some(earlier) = earlier
            && self.candidate.is_none()
            && earned > self.parts_needed
        {
            let first = machine.shown_steps();
            let due = step + (step - earlier);
            let before = self.parts_spent;
            let fingerprint = self.fingerprint(machine, earned);
            let spent = self.parts_spent - before;
            self.parts_needed = if fingerprint.is_some() { spent } else { 2 * spent };
            self.candidate =
                fingerprint.map(|fingerprint| Candidate { first, due, progress, fingerprint });
        }
    }

    fn fingerprint(&mut self, machine: &Machine, most_parts: u64) -> Option<u64> {
        let mut parts_left = usize::try_from(most_parts).unwrap_or(usize::MAX);
        let fingerprint = machine.fingerprint(&mut parts_left);
        self.parts_spent += most_parts - parts_left as u64;
        fingerprint
    }
}
