//! Counting steps.

/// The number of the current step, kept as a countdown. One decrement then both counts a step and
/// says whether to pause.
#[derive(Clone, Copy, Default)]
pub struct Clock {
    pause_at: u64,
    steps_left: u64,
}

impl Clock {
    pub fn at(step: u64) -> Clock {
        Clock { pause_at: step, steps_left: 0 }
    }

    pub fn now(self) -> u64 {
        self.pause_at - self.steps_left
    }

    /// Pauses after step `last`, which must be later than now.
    pub fn pause_after(&mut self, last: u64) {
        *self = Clock { pause_at: last, steps_left: last - self.now() };
    }

    /// Pauses after the step being taken.
    pub fn pause(&mut self) {
        self.pause_after(self.now() + 1);
    }

    /// Whether more than `steps` steps are left before the pause.
    pub fn has_more_than(self, steps: u64) -> bool {
        self.steps_left > steps
    }

    pub fn skip(&mut self, steps: u64) {
        self.steps_left -= steps;
    }

    pub fn go_back(&mut self, steps: u64) {
        self.steps_left += steps;
    }

    pub fn is_due(self) -> bool {
        self.steps_left == 0
    }

    pub fn tick(&mut self) {
        self.skip(1);
    }
}
