//! Splits a configuration into tokens, so that spacing and spellings such as `↦` or `->` do not
//! matter.

use std::cmp::Reverse;

use crate::machine::CellName;
use crate::notation::Name;
use crate::syntax::plain;
use crate::wording::name::leading_label;
use crate::wording::text::{ELLIPSIS, Text};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Word(Box<str>),
    Symbol(char),
    /// A bracket, and how many tokens it takes up with its contents and its partner. One with no
    /// partner is a symbol.
    Open(char, usize),
    Close(char),
    /// `…`, which stands for anything.
    Dots,
    /// A worksheet's blank, not filled in.
    Blank,

    // Only the true run has those below.
    Name(Name),
    /// Where redundant parentheses could open, and the length to where they would close.
    MayOpen(usize),
    MayClose,
    /// The `,` or `↦` of a binding.
    Binds,
}

/// `text` with one spelling for each character that has several.
pub fn normalized(text: &str) -> String {
    let mut normal = String::with_capacity(text.len());
    let text = if text.is_ascii() { text.to_owned() } else { plain(text) };
    let mut rest = text.as_str();
    while let Some(character) = rest.chars().next() {
        // `--ascii` writes a letter that it lacks as `\u{e9}`.
        let escape = rest.strip_prefix("\\u{").and_then(|code| {
            code.split_at_checked(code.bytes().take(7).position(|byte| byte == b'}')?)
        });
        let escaped = escape.and_then(|(code, after)| {
            Some((char::from_u32(u32::from_str_radix(code, 16).ok()?)?, &after[1..]))
        });
        let (character, after) = escaped.unwrap_or((character, &rest[character.len_utf8()..]));
        match character {
            '⟨' | '〈' | '\u{2329}' | '‹' => normal.push('<'),
            '⟩' | '〉' | '\u{232a}' | '›' => normal.push('>'),
            '↦' | '⟼' | '⟶' => normal.push_str("->"),
            '′' | '’' => normal.push('\''),
            '–' => normal.push('-'),
            '☐' | '◻' | '▢' | '•' => normal.push('□'),
            _ => normal.push(character),
        }
        rest = after;
    }
    normal
}

/// The tokens of some text, each with the byte at which it starts.
pub fn scan(text: &str) -> (Vec<Token>, Vec<usize>) {
    let (starts, mut tokens): (Vec<usize>, Vec<Token>) = unpaired(text).unzip();
    pair_brackets(&mut tokens);
    (tokens, starts)
}

pub fn tokens(text: &str) -> Vec<Token> {
    scan(&normalized(text)).0
}

/// The tokens of one of the true run's texts, with its names and the places for parentheses.
pub fn template(text: &Text, has_grouping: bool) -> Vec<Token> {
    let mut placed: Vec<(usize, Token)> = Vec::new();
    let mut done = 0;
    for (bytes, name) in text.names() {
        placed.extend(
            unpaired(&text.as_str()[done..bytes.start]).map(|(at, token)| (done + at, token)),
        );
        placed.push((bytes.start, Token::Name(*name)));
        done = bytes.end;
    }
    placed.extend(unpaired(&text.as_str()[done..]).map(|(at, token)| (done + at, token)));
    // A part inside a name has no tokens of its own.
    let index_of = |byte: usize| placed.partition_point(|&(at, _)| at < byte);
    let parts =
        text.parts().filter(|_| has_grouping).map(|part| index_of(part.start)..index_of(part.end));
    let mut parts: Vec<_> = parts.filter(|part| part.len() > 1).collect();
    parts.sort_by_key(|part| (part.start, Reverse(part.end)));
    let mut parts = parts.into_iter().peekable();

    let mut tokens = Vec::new();
    let mut open: Vec<(usize, usize)> = Vec::new();
    for (index, (_, token)) in placed.into_iter().enumerate() {
        while let Some(part) = parts.next_if(|part| part.start == index) {
            open.push((tokens.len(), part.end));
            tokens.push(Token::MayOpen(0));
        }
        // Dots in the true text are no wildcard. Only a student's dots can match them.
        tokens.push(if token == Token::Dots { Token::Symbol(ELLIPSIS) } else { token });
        while let Some((start, _)) = open.pop_if(|&mut (_, end)| end <= index + 1) {
            tokens.push(Token::MayClose);
            tokens[start] = Token::MayOpen(tokens.len() - start);
        }
    }
    pair_brackets(&mut tokens);
    tokens
}

fn unpaired(text: &str) -> impl Iterator<Item = (usize, Token)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = text[at..].trim_start();
        let start = text.len() - rest.len();
        // In `f=f#1`, the sign belongs to the word before it.
        let is_glued = text[..start]
            .ends_with(|character| is_in_word(character) || character == '-')
            && rest.starts_with(['-', '>', '=']);
        let label = label_length(rest).filter(|_| !is_glued);
        let (token, length) = label
            .map(|length| (Token::Word(rest[..length].into()), length))
            .or_else(|| first_token(rest))?;
        at = start + length;
        Some((start, token))
    })
}

fn first_token(text: &str) -> Option<(Token, usize)> {
    let first = text.chars().next()?;
    let run = |from: usize, test: fn(char) -> bool| {
        text.len() - text[from..].trim_start_matches(test).len()
    };
    let dots = |from: usize| {
        (text[from..].starts_with(ELLIPSIS) || text[from..].starts_with("..."))
            .then(|| run(from, |character| matches!(character, '.' | ELLIPSIS)))
    };
    let word = |length: usize| (Token::Word(text[..length].into()), length);
    Some(match first {
        _ if let Some(length) = dots(0) => (Token::Dots, length),
        'λ' | '\\' => (Token::Word("lambda".into()), first.len_utf8()),
        '∅' => word(first.len_utf8()),
        '"' if let Some(length) = string_length(text) => word(length),
        ':' if text.starts_with("::") => (Token::Symbol(':'), 2),
        '|' if text.starts_with("|->") => (Token::Symbol('-'), 2),
        '_' if run(0, |character| character == '_') == run(0, is_in_word)
            && text.starts_with("__") =>
        {
            (Token::Blank, run(0, is_in_word))
        }
        // A long number may have lost its middle.
        '0'..='9' if let Some(after) = dots(run(0, is_in_word)) => {
            word(run(after, |character| character.is_ascii_digit()))
        }
        _ if is_in_word(first) && first != '\'' => word(run(0, is_in_word)),
        _ => (Token::Symbol(first), first.len_utf8()),
    })
}

/// The bytes of the `fact#1` that `text` starts with. `a1->f#1` and `f=f#1` start with no label,
/// though `list->vector#1` is one.
fn label_length(text: &str) -> Option<usize> {
    let (label, _) = leading_label(text)?;
    let is_binding = |sign: &str| {
        label.split_once(sign).is_some_and(|(name, rest)| {
            CellName::named(name).is_some() || rest.split('#').next() == Some(name)
        })
    };

    (!is_binding("->") && !is_binding("=")).then_some(label.len())
}

fn is_in_word(character: char) -> bool {
    (character.is_alphanumeric() && character != 'λ')
        || matches!(character, '_' | '\'' | '?' | '\u{300}'..='\u{36f}')
}

/// The bytes of the string literal that `text` starts with, if it ends.
fn string_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    let end = text.bytes().skip(1).position(|byte| {
        let is_end = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        is_end
    });
    end.map(|end| end + 2)
}

fn pair_brackets(tokens: &mut [Token]) {
    let mut open: Vec<(usize, char, char)> = Vec::new();
    for index in 0..tokens.len() {
        match tokens[index] {
            Token::Symbol('(') => open.push((index, '(', ')')),
            Token::Symbol('[') => open.push((index, '[', ']')),
            Token::Symbol('{') => open.push((index, '{', '}')),
            Token::Symbol(character)
                if let Some((start, opener, _)) = open.pop_if(|top| top.2 == character) =>
            {
                tokens[start] = Token::Open(opener, index + 1 - start);
                tokens[index] = Token::Close(character);
            }
            _ => {}
        }
    }
}

impl Token {
    /// How many tokens it takes to pass this one, and what it encloses.
    pub fn extent(&self) -> usize {
        if let Token::Open(_, length) = self { *length } else { 1 }
    }

    pub fn is_wildcard(&self) -> bool {
        matches!(self, Token::Dots | Token::Blank)
    }

    /// Whether it stands for some text, and is not just a place where parentheses may go.
    pub fn is_written(&self) -> bool {
        !matches!(self, Token::MayOpen(_) | Token::MayClose)
    }
}

/// The index of each token that is inside no bracket.
pub fn outermost(tokens: &[Token]) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(0), |&at| Some(at + tokens.get(at)?.extent()))
        .take_while(|&at| at < tokens.len())
}

/// The stretches between the commas that are inside no bracket.
pub fn between_commas(tokens: &[Token]) -> Vec<&[Token]> {
    let commas = outermost(tokens).filter(|&at| tokens[at] == Token::Symbol(','));
    let mut start = 0;
    commas
        .chain([tokens.len()])
        .map(|end| &tokens[std::mem::replace(&mut start, end + 1)..end])
        .collect()
}

/// Writes a word as `--ascii` does. Words are compared in this form, since `E` may or may not be ρ.
pub fn in_ascii(word: &str) -> String {
    normalized(word).replace('ρ', "E").replace('σ', "S").replace('Γ', "G")
}

/// The tokens as one text, in which only adjacent words have a space between them.
pub fn run_together(tokens: &[Token]) -> String {
    let mut text = String::new();
    let mut after_word = false;
    for token in tokens {
        match token {
            Token::Word(word) if &**word == "_" => text.push('□'),
            Token::Word(word) => text.extend([if after_word { " " } else { "" }, &in_ascii(word)]),
            Token::Symbol(character) | Token::Open(character, _) | Token::Close(character) => {
                text.push(*character)
            }
            Token::Dots | Token::Blank => text.push(ELLIPSIS),
            Token::Name(_) | Token::MayOpen(_) | Token::MayClose | Token::Binds => {}
        }
        after_word = matches!(token, Token::Word(word) if &**word != "_");
    }
    text
}
