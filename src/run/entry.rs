//! An entry that is being typed at the REPL, and whether it is finished.
//!
//! Only a parse can tell, but a parse at every line would make a long entry cost the square of its
//! length. So a long one is parsed only at the lines that could end it.

use super::session::Session;
use crate::languages::{Language, Phrases};

/// Up to this many lines, an entry is parsed at each, to report a mistake at once.
const SHORT_ENTRY: usize = 40;

#[derive(Default)]
pub struct Entry {
    text: String,
    lines: usize,
    /// How many bytes have had their brackets counted. The rest end inside a string or a comment.
    counted: usize,
    open_brackets: isize,
    /// The length that the text had when it was last parsed.
    parsed_at: usize,
}

impl Entry {
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Adds some lines, and says whether this is now an entry, right or wrong, and not just the start of one.
    pub fn add(&mut self, lines: &str, session: &Session) -> bool {
        let language = session.language();
        self.text += lines;
        self.text.push('\n');
        self.lines += 1 + lines.matches('\n').count();
        if let Some(change) = (language.bracket_balance)(&self.text[self.counted..]) {
            self.open_brackets += change;
            self.counted = self.text.len();
        }
        let is_closed = self.open_brackets <= 0 && self.counted == self.text.len();
        let last_line = lines.trim_end().rsplit('\n').next().unwrap_or_default();
        let could_end = is_closed && could_end_with(last_line, language);
        // A mistake also ends an entry, so one that has doubled is parsed all the same.
        let is_due = self.lines <= SHORT_ENTRY || self.text.len() > 2 * self.parsed_at;
        if !could_end && !is_due {
            return false;
        }
        self.parsed_at = self.text.len();
        session.is_whole(&self.text)
    }
}

fn could_end_with(line: &str, language: &'static Language) -> bool {
    if language.values.phrases == Phrases::Replied {
        return line.split("--").next().is_some_and(|code| code.trim_end().ends_with(";;"));
    }
    if !language.has_grouping {
        return true;
    }
    let words: Vec<_> = line.split_whitespace().collect();
    let is_one_statement = line.find(';') == Some(line.len().saturating_sub(1));
    match words[..] {
        [.., "in" | "then" | "else" | "->" | "=>" | "=" | "+" | "-" | "*" | "&&" | "||"] => false,
        ["val" | "var" | "def", ..] => !is_one_statement,
        _ => !is_one_statement || language.parses("0;"),
    }
}
