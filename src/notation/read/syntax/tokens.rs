//! Splits a text into words, strings and single marks. It is the same for every language and
//! notation, so a name such as `set-car!` is several tokens with no space between them.

use std::ops::Range;

const OPENERS: [&str; 3] = ["(", "[", "{"];
const CLOSERS: [&str; 3] = [")", "]", "}"];

pub struct Tokens<'t> {
    text: &'t str,
    tokens: Vec<Token>,
}

struct Token {
    bytes: Range<usize>,
    /// If it opens a bracket, the position after the one that closes that.
    after_group: Option<usize>,
}

impl<'t> Tokens<'t> {
    /// A string is one token, if the text `has_strings`.
    pub fn of(text: &'t str, has_strings: bool) -> Tokens<'t> {
        let mut tokens: Vec<Token> = Vec::new();
        let mut open = Vec::new();
        let mut rest = text.trim_start();
        while !rest.is_empty() {
            let start = text.len() - rest.len();
            let (token, after) = rest.split_at(token_length(rest, has_strings));
            if OPENERS.contains(&token) {
                open.push(tokens.len());
            } else if CLOSERS.contains(&token)
                && let Some(opener) = open.pop()
            {
                tokens[opener].after_group = Some(tokens.len() + 1);
            }
            tokens.push(Token { bytes: start..start + token.len(), after_group: None });
            rest = after.trim_start();
        }
        Tokens { text, tokens }
    }

    /// The position after the last token.
    pub fn end(&self) -> usize {
        self.tokens.len()
    }

    /// The token at `at`. Past the end it is empty.
    pub fn get(&self, at: usize) -> &'t str {
        self.text(at..at + 1)
    }

    pub fn text(&self, tokens: Range<usize>) -> &'t str {
        &self.text[self.bytes(tokens)]
    }

    pub fn bytes(&self, tokens: Range<usize>) -> Range<usize> {
        let start = self.tokens.get(tokens.start).map_or(self.text.len(), |it| it.bytes.start);
        let last = self.tokens[..tokens.end.min(self.end())].last();
        start..last.map_or(0, |last| last.bytes.end).max(start)
    }

    /// The position after `literal`, if it comes at `at`.
    pub fn after(&self, at: usize, literal: &[impl AsRef<str>]) -> Option<usize> {
        let is_there = literal.iter().zip(at..).all(|(token, at)| self.get(at) == token.as_ref());
        is_there.then_some(at + literal.len())
    }

    /// The position after the brackets that open at `at`.
    pub fn after_group(&self, at: usize) -> Option<usize> {
        self.tokens.get(at)?.after_group
    }

    /// The position after the token at `at`, or after its group, unless that would unbalance brackets.
    pub fn after_item(&self, at: usize) -> Option<usize> {
        self.after_group(at).or((at < self.end() && !self.is_bracket(at)).then_some(at + 1))
    }

    pub fn is_bracket(&self, at: usize) -> bool {
        OPENERS.contains(&self.get(at)) || CLOSERS.contains(&self.get(at))
    }

    /// Whether the token at `at` comes straight after the one before it.
    pub fn is_joined(&self, at: usize) -> bool {
        (1..self.end()).contains(&at)
            && self.tokens[at - 1].bytes.end == self.tokens[at].bytes.start
    }
}

/// The tokens of some literal text.
pub fn split(literal: &str) -> Vec<String> {
    let tokens = Tokens::of(literal, false);
    (0..tokens.end()).map(|at| tokens.get(at).to_owned()).collect()
}

fn token_length(text: &str, has_strings: bool) -> usize {
    let is_in_word = |it: char| (it.is_alphanumeric() && it != 'λ') || it == '_';
    let mut characters = text.char_indices();
    let end = match characters.next() {
        Some((_, '"')) if has_strings => {
            while let Some((_, character)) = characters.next().filter(|&(_, it)| it != '"') {
                if character == '\\' {
                    characters.next();
                }
            }
            characters.next()
        }
        Some((_, first)) if is_in_word(first) => characters.find(|&(_, it)| !is_in_word(it)),
        _ => characters.next(),
    };
    end.map_or(text.len(), |(at, _)| at)
}
