//! What makes the machine fast and keeps it within limits. Nothing here changes what a step means.

pub mod assembly;
pub mod clock;
pub mod fast_path;
mod fingerprint;
pub mod heap;
pub mod index;
pub mod keys;
pub mod limits;
pub mod literals;
pub mod tally;
pub mod undo;

use super::{Computed, Machine};

impl Machine {
    /// Takes steps until step `last`. It returns sooner if no rule applies, or after a step that
    /// has an [`Effect`](super::Effect) or allocates a great deal.
    pub fn run_to(&mut self, last: u64) -> Computed<()> {
        if self.steps() >= last {
            return Ok(());
        }
        self.clock.pause_after(last);
        let plan = self.plan.clone();
        while !self.clock.is_due() {
            self.control = self.step()?;
            self.clock.tick();
            if self.tally.is_some() {
                self.tally_step();
            } else if !self.clock.is_due() {
                self.run_fast_path(&plan);
            }
        }
        Ok(())
    }
}

/// Wraps a call that is not inlined. Such a call returns its result in memory, and taking the
/// result apart here lets the caller's other results stay in registers.
#[inline(always)]
#[expect(clippy::needless_question_mark)]
pub fn out_of_line<T, E>(result: Result<T, E>) -> Result<T, E> {
    Ok(result?)
}
