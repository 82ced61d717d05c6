//! Going back to an earlier step. A run is deterministic, so any copy of it from before will do.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use super::Run;
use crate::machine::Stretch;

/// A shorter stretch is not worth looking up, and later ones are not remembered.
const SHORTEST_STRETCH: u64 = 256;
const MOST_STRETCHES: usize = 1 << 16;

/// The furthest step that a run or any copy of it has taken.
///
/// Memory is measured only now and then, and a replay measures it at different steps. A replay must
/// still reach every step that the first run did, so before this step the limit is ignored.
#[derive(Clone, Default)]
pub struct Furthest(Arc<AtomicU64>);

impl Furthest {
    pub fn note(&self, step: u64) {
        if step > self.0.load(Relaxed) {
            self.0.store(step, Relaxed);
        }
    }

    pub fn is_past(&self, step: u64) -> bool {
        self.0.load(Relaxed) > step
    }
}

/// The stretches whose shown steps a run or any copy of it has counted, in order. A replay need not
/// count them again, so it is as quick in any notation.
#[derive(Clone, Default)]
pub struct Counted(Arc<Mutex<Vec<Stretch>>>);

impl Counted {
    pub fn note(&self, stretch: Stretch) {
        if stretch.end - stretch.start >= SHORTEST_STRETCH
            && let Ok(mut stretches) = self.0.lock()
            && stretches.len() < MOST_STRETCHES
            && stretches.last().is_none_or(|latest| latest.end <= stretch.start)
        {
            stretches.push(stretch);
        }
    }

    /// The first stretch that goes past `step`, unless `last` is too near for that to help.
    pub fn after(&self, step: u64, last: u64) -> Option<Stretch> {
        let stretches = (last - step >= SHORTEST_STRETCH).then(|| self.0.lock().ok())??;
        stretches.get(stretches.partition_point(|each| each.end <= step)).copied()
    }
}

/// Copies of one run, at one or more of its steps.
pub trait Checkpoints {
    /// The latest copy that has not passed `step`.
    fn before(&self, step: u64) -> &Run;

    /// A new copy at `step`.
    fn replayed(&self, step: u64) -> Run {
        let mut run = self.before(step).clone();
        run.skip_to(step);
        run
    }

    /// Takes `run` on to `step`, by way of a checkpoint if that is quicker.
    fn forward(&self, run: &mut Run, step: u64) {
        if self.before(step).steps() > run.steps() {
            *run = self.before(step).clone();
        }
        run.skip_to(step);
    }
}

/// A run at step 0 is its own only checkpoint.
impl Checkpoints for Run {
    fn before(&self, _: u64) -> &Run {
        self
    }
}
