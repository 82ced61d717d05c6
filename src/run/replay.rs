//! Going back to an earlier step. A run is deterministic, so any copy of it from before will do.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::Run;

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
