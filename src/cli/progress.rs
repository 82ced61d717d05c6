//! A line that counts the steps of a long run. indicatif draws it only on a terminal.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// How long a run is quiet before the line appears.
const PATIENCE: Duration = Duration::from_secs(1);

pub struct Progress {
    quiet_since: Instant,
    /// Dropping it clears the line.
    line: Option<ProgressBar>,
}

impl Progress {
    pub fn new() -> Progress {
        Progress { quiet_since: Instant::now(), line: None }
    }

    /// The line makes way if the run `is_printing`.
    pub fn update(&mut self, steps: u64, is_printing: bool) {
        if is_printing {
            *self = Progress::new();
        } else if self.quiet_since.elapsed() >= PATIENCE {
            self.line.get_or_insert_with(line).set_position(steps);
        }
    }
}

fn line() -> ProgressBar {
    let style = ProgressStyle::with_template("running: {human_pos} steps (Ctrl-C stops)");
    ProgressBar::no_length()
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
        .with_finish(ProgressFinish::AndClear)
}
