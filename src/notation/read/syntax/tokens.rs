//! Splits a text into words, strings and single marks. It is the same for every language and
//! notation, so a name such as `set-car!` is several tokens with no space between them.

use std::ops::Range;

use crate::notation::read::written::Gap;
use crate::wording::symbols;

const OPENERS: [&str; 3] = ["(", "[", "{"];
const CLOSERS: [&str; 3] = [")", "]", "}"];

pub struct Tokens<'t> {
    text: &'t str,
    tokens: Vec<Token>,
    /// Whether a literal may be spelled in any way, and not only as its template has it.
    pub is_loose: bool,
    has_guillemets: bool,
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
        let has_guillemets = text.contains('«') || text.contains("<<");
        Tokens { text, tokens, is_loose: false, has_guillemets }
    }

    /// The position after the last token.
    pub fn end(&self) -> usize {
        self.tokens.len()
    }

    /// The token at `at`. Past the end it is empty.
    pub fn get(&self, at: usize) -> &'t str {
        self.tokens.get(at).map_or("", |token| &self.text[token.bytes.clone()])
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
        self.try_after(at, literal).ok()
    }

    /// As `after`. If `literal` is not there, it gives the first mark that is not, and its position.
    pub fn try_after<'l>(
        &self,
        mut at: usize,
        literal: &'l [impl AsRef<str>],
    ) -> Result<usize, (usize, &'l str)> {
        let mut marks = literal.iter().map(AsRef::as_ref).peekable();
        // A comma may part `expr = 1` from `ds = …`.
        let is_label = matches!(literal, [_, sign, ..] if sign.as_ref() == "=");
        at += usize::from(self.is_loose && is_label && self.get(at) == ",");
        while let Some(mark) = marks.next() {
            if self.may_lack(at, mark) {
                continue;
            }
            // `:` and `::` will do for each other.
            let is_colon = self.is_loose && mark == ":";
            marks.next_if(|&next| is_colon && next == ":");
            at = match self.get(at) == mark {
                true => at + 1,
                false => self.after_other_spelling(at, mark).ok_or((at, mark))?,
            };
            at += usize::from(is_colon && self.get(at) == ":" && self.is_joined(at));
        }
        Ok(at)
    }

    /// Whether `mark` is a quotation mark that the writer has done without, at `at`.
    pub fn may_lack(&self, at: usize, mark: &str) -> bool {
        self.is_loose
            && match mark {
                "«" | "»" => !self.has_guillemets,
                "'" => self.get(at) != mark,
                _ => false,
            }
    }

    /// The position after some tokens that are `mark` in another case, or the same in ASCII.
    fn after_other_spelling(&self, mut at: usize, mark: &str) -> Option<usize> {
        let token = Some(self.get(at)).filter(|_| self.is_loose)?;
        if token.is_ascii() && mark.is_ascii() {
            return token.eq_ignore_ascii_case(mark).then_some(at + 1);
        }
        if matches!(mark, "○" | "•" | "□") && token == "[" && self.get(at + 1) == "]" {
            return Some(at + 2);
        }
        let mut wanted = in_ascii(mark);
        at += usize::from(wanted == "->" && token == "|");
        while !wanted.is_empty() {
            wanted =
                wanted.strip_prefix(Some(in_ascii(self.get(at))).filter(|it| !it.is_empty())?)?;
            at += 1;
        }
        Some(at)
    }

    /// The dots or the blank at `at`.
    pub fn gap(&self, at: usize) -> Option<Gap> {
        gap(self.get(at))
    }

    /// The position after the word at `at` and its primes, as in `E1` or `ρ''`.
    pub fn after_word(&self, at: usize) -> Option<usize> {
        let is_word = |at| self.get(at).starts_with(|it: char| it.is_alphabetic() && it != 'λ');
        let is_prime = |&at: &usize| self.get(at) == "'" && self.is_joined(at);
        is_word(at).then(|| at + 1 + (at + 1..).take_while(is_prime).count())
    }

    /// The white space before the token at `at`.
    pub fn space_before(&self, at: usize) -> &'t str {
        let start = self.bytes(0..at).end;
        &self.text[start.min(self.bytes(at..at).start)..self.bytes(at..at).start]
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

/// The gap that `token` is, if it is one.
pub fn gap(token: &str) -> Option<Gap> {
    match token {
        "…" => Some(Gap::Dots),
        _ => (token.len() > 1 && token.bytes().all(|it| it == b'_')).then_some(Gap::Blank),
    }
}

fn in_ascii(token: &str) -> &str {
    let mut characters = token.chars();
    let only = characters.next().filter(|_| characters.as_str().is_empty());
    only.and_then(symbols::ascii).unwrap_or(token)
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
        // The character `#\(` is no bracket.
        Some((_, '#'))
            if has_strings && text[1..].starts_with('\\') && !text[2..].starts_with(is_in_word) =>
        {
            characters.nth(2)
        }
        Some((_, first)) if is_in_word(first) => characters.find(|&(_, it)| !is_in_word(it)),
        _ => characters.next(),
    };
    end.map_or(text.len(), |(at, _)| at)
}
