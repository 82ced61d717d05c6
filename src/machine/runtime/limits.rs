//! Limits on what a single step may do. A built-in that walks a list or makes a vector asks first.

use crate::machine::{Fault, Machine};

/// More than this in one step is worth a look at the clock and the memory in use.
const A_GREAT_DEAL: usize = 256;

#[derive(Clone, Copy)]
pub struct Allowance {
    /// The most bytes that the machine may take, garbage included.
    pub bytes: usize,
    /// The most items that built-ins may visit in the whole run.
    pub work: u64,
    pub work_done: u64,
}

impl Allowance {
    pub const UNLIMITED: Allowance = Allowance { bytes: usize::MAX, work: u64::MAX, work_done: 0 };
}

impl Machine {
    pub fn allow(&mut self, bytes: usize, work: u64) {
        self.allowance = Allowance { bytes, work, ..self.allowance };
    }

    /// Counts a visit to `items` items, unless that is too many.
    pub fn spend(&mut self, items: usize) -> Result<(), Box<Fault>> {
        let done = self.allowance.work_done.saturating_add(items as u64);
        if done > self.allowance.work {
            Err(Fault::TooMuchWork { limit: self.allowance.work })?;
        }
        self.allowance.work_done = done;
        self.after_long_walk(items);
        Ok(())
    }

    pub fn after_long_walk(&mut self, items: usize) {
        if items > A_GREAT_DEAL {
            self.clock.pause();
        }
    }

    /// Makes sure of room for `count` things of `size` bytes, and counts the work of making them.
    pub fn reserve(&mut self, count: usize, size: usize) -> Result<(), Box<Fault>> {
        let bytes = count.saturating_mul(size);
        if count > A_GREAT_DEAL && self.footprint().saturating_add(bytes) > self.allowance.bytes {
            Err(Fault::NoRoom)?;
        }
        self.spend(count)
    }

    /// Counts bytes that an object holds outside its arena.
    pub fn hold(&mut self, bytes: usize) {
        self.heap.outside_bytes += bytes;
        // A few thousand of these steps could pass the memory limit between two checks.
        if bytes > A_GREAT_DEAL {
            self.clock.pause();
        }
    }
}
