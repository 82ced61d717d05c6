//! An entry that is being typed at the REPL, and whether it is finished.
//!
//! Only a parse can tell, but a parse at every line would make a long entry cost the square of its
//! length. So a long one is parsed only at the lines that could end it.

use super::session::{Completeness, Session};
use crate::languages::{Language, Phrases, Program, bracket_balance};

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
    /// What that parse found.
    completeness: Completeness,
}

impl Entry {
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Adds some lines. Returns whether the entry is now finished, even if it has a syntax error.
    pub fn add(&mut self, lines: &str, session: &Session) -> bool {
        let language = session.language();
        let unclosed = self.text.len() - self.counted;
        self.text += lines;
        self.text.push('\n');
        self.lines += 1 + lines.matches('\n').count();
        let mut could_end = false;
        if let Some(lexemes) = (language.lexemes)(&self.text[self.counted..], unclosed) {
            self.open_brackets += bracket_balance(&lexemes);
            self.counted = self.text.len();
            could_end = self.open_brackets <= 0 && self.could_end_with(&lexemes, language);
        }
        // A mistake also ends an entry, so one that has doubled is parsed all the same.
        let is_due = self.lines <= SHORT_ENTRY || self.text.len() > 2 * self.parsed_at;
        if !could_end && !is_due {
            return false;
        }
        self.parsed_at = self.text.len();
        self.completeness = session.completeness(&self.text);
        self.completeness == Completeness::Whole
    }

    /// Whether the entry could be finished by its latest line, once its brackets are closed.
    fn could_end_with(&self, line: &[&str], language: &'static Language) -> bool {
        let has_terminator = line.ends_with(&[";", ";"]);
        if has_terminator || language.values.phrases == Phrases::Replied {
            return has_terminator;
        }
        let is_one_statement = line.iter().filter(|&&lexeme| lexeme == ";").count() == 1;
        match line {
            [] => false,
            _ if !language.has_grouping() => true,
            [.., "in" | "then" | "else" | ">" | "=" | "+" | "-" | "*" | "&" | "|"] => false,
            // A definition that goes on can end only as the start of a `let … in`.
            _ if self.completeness == Completeness::LacksTerminator => line.contains(&"in"),
            ["val" | "var" | "def", .., ";"] if is_one_statement => false,
            [.., ";"] if is_one_statement => Program::parse(language, "0;").is_ok(),
            _ => true,
        }
    }
}
