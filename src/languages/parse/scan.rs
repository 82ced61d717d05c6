//! A rough split of a text into tokens, for what has to be known before the grammar can start.

use std::iter;

/// The words, the numbers and the other single characters of `text`, with their offsets. A word
/// starts with a letter or `_`. `comments` has what opens and closes each kind of comment.
pub fn words_and_marks<'t>(
    text: &'t str,
    comments: &'static [(&str, &str)],
    is_in_word: fn(char) -> bool,
) -> impl Iterator<Item = (usize, &'t str)> {
    let mut rest = text;
    iter::from_fn(move || {
        rest = rest.trim_start();
        while let Some((inside, close)) =
            comments.iter().find_map(|(open, close)| Some((rest.strip_prefix(open)?, close)))
        {
            rest = inside.split_once(close)?.1.trim_start();
        }
        let first = rest.chars().next()?;
        let continues = |next: char| match first {
            '0'..='9' => next.is_ascii_digit(),
            _ => (first.is_alphabetic() || first == '_') && is_in_word(first) && is_in_word(next),
        };
        let length = rest.find(|next| !continues(next)).unwrap_or(rest.len()).max(first.len_utf8());
        let at = text.len() - rest.len();
        rest = &rest[length..];
        Some((at, &text[at..at + length]))
    })
}
