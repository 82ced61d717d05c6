//! Lines that a report quotes under a failure, such as what a student's machine printed.

use anstyle::Style;

use super::mark::MARGIN;
use crate::render::Terminal;
use crate::wording::text::{CHARACTERS, clipped};
use crate::wording::words::harmless;

/// The most characters of a line that are kept.
const LONGEST: usize = 200;

pub struct Evidence {
    label: &'static str,
    lines: Vec<String>,
}

impl Evidence {
    /// Some `lines` of another program's output, shortened and made harmless.
    pub fn new<'l>(label: &'static str, lines: impl Iterator<Item = &'l str>) -> Evidence {
        let safe = |line| harmless(&clipped(line, LONGEST, CHARACTERS)).into_owned();
        Evidence { label, lines: lines.map(safe).collect() }
    }

    /// All of `text`.
    pub fn whole(label: &'static str, text: &str) -> Evidence {
        Evidence { label, lines: harmless(text).lines().map(str::to_owned).collect() }
    }

    pub fn rows(&self, terminal: Terminal) -> String {
        terminal.labelled(self.label, Style::new(), MARGIN, &self.lines)
    }

    /// The same on one line, unless there is nothing to quote.
    pub fn sentence(&self) -> Option<String> {
        let lines = Vec::from_iter(self.lines.iter().map(|line| line.trim()));
        (!lines.is_empty()).then(|| format!("{}: {}", self.label, lines.join(" ")))
    }
}
