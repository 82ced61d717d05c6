//! A line that shows a long run to be alive. indicatif draws it only on a terminal.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// How long a run is quiet before the line appears.
const PATIENCE: Duration = Duration::from_secs(1);

/// Counts the steps of a run.
pub struct Progress {
    is_visible: bool,
    quiet_since: Instant,
    /// Dropping it clears the line.
    line: Option<ProgressBar>,
}

impl Progress {
    pub fn new() -> Progress {
        Progress { is_visible: io::stderr().is_terminal(), quiet_since: Instant::now(), line: None }
    }

    /// Shows the count of steps. The line is cleared while the run `is_printing`.
    pub fn update(&mut self, steps: u64, is_printing: bool) {
        if !self.is_visible {
            return;
        }
        if is_printing {
            self.quiet_since = Instant::now();
            self.line = None;
        } else if self.quiet_since.elapsed() >= PATIENCE {
            self.line.get_or_insert_with(|| line("running: {human_pos} steps")).set_position(steps);
        }
    }
}

/// Does `work`, which must print nothing, and counts the seconds meanwhile: `comparing: 3 s`.
pub fn while_busy<T>(doing: &str, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    thread::scope(|scope| {
        let (_is_working, finished) = mpsc::channel::<()>();
        let count_seconds = move || {
            let seconds = line(&format!("{doing}: {{pos}} s"));
            while finished.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                seconds.inc(PATIENCE.as_secs());
            }
        };
        // Without a thread there is just no line.
        let _ = thread::Builder::new().spawn_scoped(scope, count_seconds);
        work()
    })
}

fn line(template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(&format!("{template} (Ctrl-C stops)"));
    ProgressBar::no_length()
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
        .with_finish(ProgressFinish::AndClear)
}
