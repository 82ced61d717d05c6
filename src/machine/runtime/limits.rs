//! Limits on what a single step may do. A built-in that walks a list or makes a vector asks first.

use crate::machine::{Computed, Fault, Machine};

/// After a step that handles more items or bytes than this, the run pauses to check its limits.
const MANY: usize = 256;

#[derive(Clone, Copy)]
pub struct Limits {
    /// The most bytes that the machine may take, garbage included.
    pub bytes: usize,
    /// The most items that built-ins may visit in the whole run.
    pub work: u64,
    pub work_done: u64,
}

impl Limits {
    pub const UNLIMITED: Limits = Limits { bytes: usize::MAX, work: u64::MAX, work_done: 0 };
}

impl Machine {
    pub fn set_limits(&mut self, bytes: usize, work: u64) {
        self.limits = Limits { bytes, work, ..self.limits };
    }

    /// Counts `items` toward the limit on work, or fails if that would pass it.
    pub fn spend(&mut self, items: usize) -> Computed<()> {
        let done = self.limits.work_done.saturating_add(items as u64);
        if done > self.limits.work {
            Err(Fault::TooMuchWork { limit: self.limits.work })?;
        }
        self.limits.work_done = done;
        self.pause_if_many(items);
        Ok(())
    }

    pub fn pause_if_many(&mut self, items: usize) {
        if items > MANY {
            self.clock.pause();
        }
    }

    /// Checks that `count` objects of `size` bytes fit in memory, and counts the work of making them.
    pub fn reserve(&mut self, count: usize, size: usize) -> Computed<()> {
        let bytes = count.saturating_mul(size);
        if count > MANY && self.footprint().saturating_add(bytes) > self.limits.bytes {
            Err(Fault::OutOfMemory)?;
        }
        self.spend(count)
    }

    /// Counts bytes that an object holds outside its arena.
    pub fn count_outside_bytes(&mut self, bytes: usize) {
        self.heap.outside_bytes += bytes;
        self.pause_if_many(bytes);
    }
}
