//! Breaks a text into rows, for a place where nothing else can.

use std::iter;
use std::ops::Range;

use super::text::Measure;

/// The bytes of each row of `text`. A row ends after a space, unless that would leave it half empty.
/// It has at least one character, and is otherwise no wider than `max_width`.
pub fn rows(text: &str, max_width: usize, measure: Measure) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    iter::from_fn(move || {
        let mut used = 0;
        let mut after_space = None;
        let mut end = text.len();
        for (offset, character) in text[start..].char_indices() {
            used += measure(character);
            if used > max_width && offset > 0 {
                end = after_space.unwrap_or(start + offset);
                break;
            }
            if character == ' ' && used > max_width / 2 {
                after_space = Some(start + offset + 1);
            }
        }
        let row = start..end;
        start = end;
        (!row.is_empty()).then_some(row)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wording::text::COLUMNS;

    fn broken(text: &str, max_width: usize) -> Vec<&str> {
        rows(text, max_width, COLUMNS).map(|row| &text[row]).collect()
    }

    #[test]
    fn a_row_ends_at_a_space_if_one_is_near() {
        assert_eq!(broken("let x = 1 in x + 1", 11), ["let x = 1 ", "in x + 1"]);
        assert_eq!(broken("f 1234567890123", 10), ["f 12345678", "90123"]);
        assert_eq!(broken("日本", 1), ["日", "本"]);
    }
}
