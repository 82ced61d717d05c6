//! What a hint may ask about a syntax error. A hint is given only if it is true of the text, so one
//! that proposes a repair tries the repair first.

use super::message::{Expected, continues, first_token};
use crate::wording::words;

/// Where a parse failed.
pub struct Mistake<'s> {
    /// The whole program.
    pub text: &'s str,
    /// The offset of the mistake in `text`.
    pub at: usize,
    /// The token that cannot be here. It is empty at the end of the text.
    pub found: &'s str,
    /// The text up to it, without trailing space.
    pub before: &'s str,
    /// The text from it onward.
    pub rest: &'s str,
    /// The text after it.
    pub after: &'s str,
    /// The word or the symbols just before it. It is empty after a comment.
    pub previous: &'s str,
    /// Whether the program could have ended before it.
    pub could_end: bool,
    /// Whether an operator could have stood in its place.
    pub follows_operand: bool,
    pub(super) expected: Vec<Expected>,
    /// Parses another text in this language, and gives the offset of its syntax error, if any.
    pub(super) failure: fn(&str) -> Option<usize>,
}

impl Mistake<'_> {
    pub fn expects(&self, token: &'static str) -> bool {
        self.expected.contains(&Expected::Token(token))
    }

    pub fn expects_expression(&self) -> bool {
        self.expected.contains(&Expected::Expression)
    }

    /// Whether an expression has to come next, and nothing could end the sequence instead.
    pub fn needs_expression(&self) -> bool {
        let could_close = [")", "}", ";"].into_iter().any(|token| self.expects(token));
        self.expects_expression() && !self.could_end && !could_close
    }

    /// Whether the `=` just before is an operator, and not part of a definition.
    pub fn follows_comparison(&self) -> bool {
        self.before.strip_suffix('=').is_some_and(|left| self.could_start(&format!("{left} <")))
    }

    pub fn is_followed_by(&self, word: &str) -> bool {
        self.rest.split(|next| !continues('a', next)).any(|later| later == word)
    }

    /// Whether `word` comes anywhere after a keyword that binds it.
    pub fn seems_bound(&self, word: &str) -> bool {
        let words = self.text.split(|next| !continues('a', next)).filter(|word| !word.is_empty());
        let binds =
            |keyword| matches!(keyword, "let" | "letrec" | "rec" | "val" | "proc" | "lambda");
        words.clone().zip(words.skip(1)).any(|(keyword, name)| binds(keyword) && name == word)
    }

    pub fn is_program(&self, text: &str) -> bool {
        (self.failure)(text).is_none()
    }

    /// Whether some program starts with `text`.
    pub fn could_start(&self, text: &str) -> bool {
        (self.failure)(text).is_none_or(|at| at == text.len())
    }

    /// Whether inserting `tokens` at the mistake gives a program, or the start of one.
    fn is_mended_by(&self, tokens: &str) -> bool {
        self.could_start(&format!("{}\n{tokens} {}", self.before, self.rest))
    }

    /// Whether the parse gets past the next token when `word` replaces the token that was found.
    fn reads_on_with(&self, word: &str) -> bool {
        let after = self.after;
        let start = format!("{}\n{word} ", self.before);
        let next = start.len() + after.len() - after.trim_start().len();
        (self.failure)(&(start + after)).is_none_or(|at| at > next || after.trim().is_empty())
    }

    /// Advice that holds in every language.
    pub(super) fn general_hint(&self) -> Option<String> {
        let found = self.found;
        let is_word = found.starts_with(char::is_lowercase);
        let is_keyword = || is_word && self.expected.contains(&Expected::Name);
        let lacks_else = || !self.is_followed_by("else") || self.is_mended_by("else 0");
        match found {
            "–" | "—" => Some("this is a dash from a word processor: type `-` instead".into()),
            "λ" | "×" | "÷" | "≤" | "≥" | "≠" => {
                Some("type this symbol's plain spelling".into())
            }
            _ if is_keyword() && found.is_ascii() && self.reads_on_with("x") => {
                Some(format!("`{found}` is a keyword, so it cannot be a name"))
            }
            _ if is_word && let Some(hint) = self.misspelled_keyword() => Some(hint),
            _ if self.expects("else") && lacks_else() => Some("every `if` needs an `else`".into()),
            _ => None,
        }
    }

    fn misspelled_keyword(&self) -> Option<String> {
        self.expected.iter().find_map(|&expected| match expected {
            Expected::Token(token) if token.starts_with(char::is_alphabetic) => {
                words::did_you_mean(self.found, [token]).filter(|_| self.reads_on_with(token))
            }
            _ => None,
        })
    }

    /// Names the one token that could come next, if it was left out.
    pub(super) fn missing_token(&self) -> Option<String> {
        let [Expected::Token(token)] = self.expected[..] else { return None };
        let next = first_token(self.after.trim_start());
        (next != token && self.is_mended_by(token)).then(|| format!("`{token}` is missing here"))
    }
}
