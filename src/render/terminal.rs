//! What a terminal can show: its width, its characters and its colours.

use std::iter;

use anstyle::Style;

use crate::wording::symbols;
use crate::wording::text::{COLUMNS, Measure, Text, width};
use crate::wording::words::harmless;

#[derive(Clone, Copy)]
pub struct Terminal {
    pub width: usize,
    pub ascii: bool,
    pub colour: bool,
}

impl Default for Terminal {
    /// A pipe or a file.
    fn default() -> Terminal {
        Terminal { width: 100, ascii: false, colour: false }
    }
}

impl Terminal {
    /// A width that nothing is shortened to fit.
    pub const UNLIMITED: usize = usize::MAX / 1024;

    pub fn measure(self) -> Measure {
        if self.ascii {
            |character| if character.is_ascii() { 1 } else { in_ascii(character).len() }
        } else {
            COLUMNS
        }
    }

    pub fn columns(self, text: &str) -> usize {
        width(text, self.measure())
    }

    /// `text` in the characters that the terminal has, with nothing that it could take as a command.
    pub fn spell(self, text: &str) -> String {
        let text = harmless(text);
        if self.ascii { text.chars().map(in_ascii).collect() } else { text.into_owned() }
    }

    /// `text` spelled for the terminal, in at most `max_width` columns.
    pub fn fit(self, text: &Text, max_width: usize) -> String {
        self.spell(text.fitted(max_width, self.measure()).as_str())
    }

    /// Indents `rows` by `margin`, and writes `label` in the margin of the first.
    pub fn labelled(self, label: &str, style: Style, margin: usize, rows: &[String]) -> String {
        let labels = iter::once(label).chain(iter::repeat(""));
        let painted = labels.map(|label| self.paint(style.bold(), &format!("{label:margin$}")));
        painted.zip(rows).map(|(label, row)| format!("{label}{row}\n")).collect()
    }

    pub fn paint(self, style: Style, text: &str) -> String {
        if self.colour { format!("{style}{text}{style:#}") } else { text.to_owned() }
    }
}

fn in_ascii(character: char) -> String {
    match character {
        _ if character.is_ascii() => character.to_string(),
        _ => symbols::ascii(character)
            .map_or_else(|| character.escape_unicode().to_string(), String::from),
    }
}
