//! A first look at MiniML's tokens, for what its grammar cannot decide alone.

use std::borrow::Cow;
use std::collections::HashSet;
use std::iter;
use std::ops::Range;

/// Each word, run of digits, comment, string or other character, with its offset.
fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    iter::from_fn(move || {
        let start = at;
        at += token_length(&text[start..], text[start..].chars().next()?);
        Some((start, &text[start..at]))
    })
}

/// The tokens that are not white space.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    tokens(text).map(|(_, token)| token).filter(|token| !token.trim().is_empty())
}

/// Replaces the `e` of `1e3`, the `x` of `0xff` and the `_` of `1_000` with control characters that
/// the grammar reads as part of a number. If the program binds the name `e3`, `xff` or `_000`, it
/// is left alone, and the grammar reads a number and then a name.
pub fn marked(text: &str) -> Cow<'_, str> {
    let mut bound = HashSet::new();
    let mut suffixes = Vec::new();
    let mut is_binding = false;
    for (start, token) in tokens(text) {
        let end = start + token.len();
        match token {
            "let" | "fun" | "function" => is_binding = true,
            "=" | "-" | "." => is_binding = false,
            _ if is_binding => _ = bound.insert(token),
            _ if token.starts_with(is_digit) => {
                suffixes.extend(suffix(token, &text[end..]).map(|(name, mark)| (end, name, mark)))
            }
            _ => {}
        }
    }
    let mut marked = Cow::from(text);
    for (at, _, mark) in suffixes.into_iter().filter(|(_, name, _)| !bound.contains(name)) {
        marked.to_mut().replace_range(at..=at, mark);
    }
    marked
}

/// The comments in braces that start as a record does: `{ x = …`, `{ x : …` or `{ r with …`.
pub fn record_like_comments(text: &str) -> impl Iterator<Item = Range<usize>> {
    let is_record_like = |comment: &str| {
        let mut words = words(comment.strip_prefix('{').unwrap_or_default());
        words.next().is_some_and(|field| field.starts_with(char::is_lowercase))
            && matches!(words.next(), Some("=" | ":" | "with"))
    };
    tokens(text).filter(move |(_, token)| is_record_like(token)).map(|(at, it)| at..at + it.len())
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

/// The name that `after` starts with, and its mark, if it could be the rest of the number `digits`.
fn suffix<'t>(digits: &str, after: &'t str) -> Option<(&'t str, &'static str)> {
    let first = after.chars().next().filter(|first| matches!(first, 'e' | 'x' | '_'))?;
    let (name, later) = after.split_at(token_length(after, first));
    let rest = &name[1..];
    let is_signed = later.strip_prefix(['+', '-']).is_some_and(|power| power.starts_with(is_digit));
    let is_hex = |digit: char| digit.is_ascii_hexdigit();
    let (is_suffix, mark) = match first {
        'e' if rest.is_empty() => (is_signed, "\u{1}"),
        'e' => (rest.chars().all(is_digit), "\u{1}"),
        'x' => {
            let is_all_hex = rest.chars().all(|digit| is_hex(digit) || digit == '_');
            (digits == "0" && rest.starts_with(is_hex) && is_all_hex, "\u{2}")
        }
        _ => (rest.trim_start_matches('_').starts_with(is_digit), "\u{3}"),
    };
    is_suffix.then_some((name, mark))
}

/// The bytes in the word, digits, comment, string or other character that `text` starts with.
fn token_length(text: &str, first: char) -> usize {
    let run =
        |continues: fn(char) -> bool| text.find(|next| !continues(next)).unwrap_or(text.len());
    let bytes = text.as_bytes();
    match first {
        '0'..='9' => run(|next| next.is_ascii_digit()),
        '{' => text.find('}').map_or(text.len(), |end| end + 1),
        '"' => {
            let mut is_escaped = true;
            let mut closes = |&byte: &u8| {
                let was_escaped = is_escaped;
                is_escaped = !was_escaped && byte == b'\\';
                !was_escaped && byte == b'"'
            };
            bytes.iter().position(&mut closes).map_or(text.len(), |end| end + 1)
        }
        '(' if text.starts_with("(*") => {
            let mut depth = 1;
            let mut at = 2;
            while depth > 0 && at < bytes.len() {
                (depth, at) = match bytes[at..] {
                    [b'(', b'*', ..] => (depth + 1, at + 2),
                    [b'*', b')', ..] => (depth - 1, at + 2),
                    _ => (depth, at + 1),
                };
            }
            at
        }
        _ if first.is_alphabetic() || first == '_' => {
            run(|next| next.is_alphanumeric() || matches!(next, '_' | '\''))
        }
        _ => first.len_utf8(),
    }
}
