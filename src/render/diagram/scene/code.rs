//! Breaks code into lines, at its outermost spaces first.

use crate::wording::text::{Measure, Text, width};

/// The columns that a line should fit in: in a closure, and in the control or the continuation.
pub const WIDE: usize = 40;
pub const NARROW: usize = 28;

const INDENT: usize = 2;

/// These stay on the line of what follows them.
const LEADING_WORDS: [&str; 3] = ["if", "then", "else"];

/// A piece of the text that is not broken.
struct Word<'t> {
    text: &'t str,
    /// How many brackets, and how many parts of the text, are around the space before it.
    depth: (usize, usize),
}

struct Lines {
    lines: Vec<String>,
    columns: usize,
    measure: Measure,
}

pub fn wrapped(text: &Text, columns: usize, measure: Measure) -> Vec<String> {
    let mut lines = Lines { lines: vec![String::new()], columns, measure };
    lines.write(&words(text));
    lines.lines
}

/// A string stays in one word.
fn words(text: &Text) -> Vec<Word<'_>> {
    let plain = text.as_str();
    let mut words = Vec::new();
    let mut start = 0;
    let mut depth = (0, 0);
    let mut brackets = 0_usize;
    let mut is_in_string = false;
    for (at, character) in plain.char_indices() {
        match character {
            '"' if !plain[..at].ends_with('\\') => is_in_string = !is_in_string,
            _ if is_in_string => {}
            '(' | '[' | '{' => brackets += 1,
            ')' | ']' | '}' => brackets = brackets.saturating_sub(1),
            ' ' if LEADING_WORDS.contains(&&plain[start..at]) => {}
            ' ' => {
                words.push(Word { text: &plain[start..at], depth });
                start = at + 1;
                depth = (brackets, text.parts_around(at));
            }
            _ => {}
        }
    }
    words.push(Word { text: &plain[start..], depth });
    words
}

fn joined(words: &[Word]) -> String {
    words.iter().map(|word| word.text).collect::<Vec<_>>().join(" ")
}

impl Lines {
    /// Each level of recursion has fewer words, and the printer has limited their number.
    fn write(&mut self, words: &[Word]) {
        let whole = joined(words);
        // Inside a bracket, its items are alike, whatever parts they belong to.
        let is_bracketed = whole.starts_with(['(', '[', '{']);
        let depth = |word: &Word| (word.depth.0, if is_bracketed { 0 } else { word.depth.1 });
        let Some(outermost) = words.iter().skip(1).map(depth).min().filter(|_| !self.fits(&whole))
        else {
            return self.push(&whole);
        };
        let line = self.lines.last().map_or("", String::as_str);
        let indent = line.len() - line.trim_start().len() + INDENT;
        let first_line = self.lines.len();
        let mut was_broken = false;
        for (index, item) in words.chunk_by(|_, next| depth(next) != outermost).enumerate() {
            let has_own_lines = is_bracketed && self.lines.len() > first_line;
            if index > 0
                && (was_broken || has_own_lines || !self.fits(&format!(" {}", joined(item))))
            {
                self.lines.push(" ".repeat(indent));
            } else if index > 0 {
                self.push(" ");
            }
            let count = self.lines.len();
            self.write(item);
            was_broken = self.lines.len() > count;
        }
    }

    fn fits(&self, text: &str) -> bool {
        let used = self.lines.last().map_or(0, |line| width(line, self.measure));
        used + width(text, self.measure) <= self.columns
    }

    fn push(&mut self, text: &str) {
        self.lines.last_mut().into_iter().for_each(|line| line.push_str(text));
    }
}
