//! The marks that saving leaves where a code page has no symbol.

use crate::grade::read::with_plain_line_ends;

/// What a code page has for a character that it lacks.
pub const LOST: char = '?';

/// What a decoder puts for bytes that it cannot read.
const REPLACEMENT: char = '\u{fffd}';

/// Symbols that no Western code page has.
const UNICODE_ONLY: [char; 7] = ['⟨', '⟩', '↦', '□', '○', '∅', '⊢'];

/// Whether `text` was last saved in a way that keeps every symbol.
pub fn is_unicode(text: &str) -> bool {
    text.contains(UNICODE_ONLY) && !text.contains(REPLACEMENT)
}

/// `text` with one `?` for each symbol that it may have lost, unless it shows no sign of that.
pub fn with_losses_marked(text: &str) -> Option<String> {
    let has_loose_mark = text.match_indices(LOST).any(|(at, _)| !text[..at].ends_with(is_in_word));
    if has_underscores_for_symbols(text) {
        Some(with_underscores_as_marks(&with_plain_line_ends(text)))
    } else if has_loose_mark || text.contains(REPLACEMENT) {
        Some(with_one_mark_each(with_plain_line_ends(text).replace(REPLACEMENT, "?")))
    } else {
        None
    }
}

/// Excel for the Mac has `_` in place of `?`. It shows in `_0`, or in `{x _ 1}`.
fn has_underscores_for_symbols(text: &str) -> bool {
    let is_lost = |(at, _): (usize, &str)| {
        let (before, after) = (&text[..at], &text[at + 1..]);
        let is_in_map = || {
            let opening = before.trim_end_matches(' ').trim_end_matches(char::is_alphabetic);
            opening.len() + 1 < at && opening.ends_with(['{', '['])
        };
        !before.ends_with(|it| is_in_word(it) || it == LOST)
            && (after.starts_with(|it: char| it.is_ascii_digit())
                || (after.starts_with(' ') && is_in_map()))
    };
    text.match_indices('_').any(is_lost) && !is_unicode(text) && !has_lost_name(text)
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Where each byte of UTF-8 has become a `?`, a symbol has left two or three, and `??0` is `ρ0`.
fn with_one_mark_each(text: String) -> String {
    let runs = || text.split(|it| it != LOST).filter(|run| !run.is_empty());
    if runs().filter(|run| run.len() == 1).count() * 4 > runs().count() {
        return text;
    }
    let pieces = text.split_inclusive(|it| it != LOST);
    let shorter = pieces.map(|piece| {
        let count = piece.len() - piece.trim_start_matches(LOST).len();
        &piece[count - count.div_ceil(3)..]
    });
    shorter.collect()
}

/// A blank has four underscores or more, and a name such as `is_even` has one between its letters.
fn with_underscores_as_marks(text: &str) -> String {
    let mut marked = String::new();
    for piece in text.split_inclusive(|it| it != '_') {
        let rest = piece.trim_start_matches('_');
        let count = piece.len() - rest.len();
        let is_in_name =
            marked.ends_with(char::is_alphanumeric) && rest.starts_with(char::is_alphanumeric);
        marked +=
            &if count < 4 && !is_in_name { piece.replace('_', "?") } else { piece.to_owned() };
    }
    marked
}

/// Whether `text` has something like `?0`, which is no guess.
pub fn has_lost_name(text: &str) -> bool {
    let is_name = |after: &str| after.starts_with(|it: char| it.is_ascii_digit());
    text.contains(REPLACEMENT) || text.split(LOST).skip(1).any(is_name)
}
