//! Texts in which `…` or `...` stands for anything.

use super::symbols;
use super::text::ELLIPSIS;

/// Whether `text` is only dots or a blank, and so says nothing.
pub fn is_left_out(text: &str) -> bool {
    let trimmed = text.trim();
    trimmed.chars().all(|character| matches!(character, '.' | '_' | ELLIPSIS))
        && !matches!(trimmed, "_" | ".")
}

/// Whether `whole` is `pattern` with something, or nothing, in place of each run of dots.
pub fn matches(pattern: &str, whole: &str) -> bool {
    let fixed_parts = fixed_parts(pattern);
    let [first, middle @ .., last] = &fixed_parts[..] else { return pattern == whole };
    let inside = whole.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    let found =
        |inside| middle.iter().try_fold(inside, |rest: &str, each| Some(rest.split_once(each)?.1));
    inside.and_then(found).is_some()
}

/// `text` in ASCII, without white space, and with `…` for each blank. Two texts that are the same
/// but for their layout are then equal.
pub fn squeezed(text: &str) -> String {
    let mut squeezed = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(character) = rest.chars().next() {
        let after_blank = rest.strip_prefix("__").map(|it| it.trim_start_matches('_'));
        rest = after_blank.unwrap_or(&rest[character.len_utf8()..]);
        match symbols::ascii(character) {
            _ if after_blank.is_some() || character == ELLIPSIS => squeezed.push(ELLIPSIS),
            Some(ascii) => squeezed.push_str(ascii),
            None => squeezed.extend(Some(character).filter(|it| !it.is_whitespace())),
        }
    }
    squeezed
}

/// Whether some text matches both patterns.
pub fn overlap(first: &str, second: &str) -> bool {
    match (&fixed_parts(first)[..], &fixed_parts(second)[..]) {
        ([start, .., end], [other_start, .., other_end]) => {
            (start.starts_with(other_start) || other_start.starts_with(start))
                && (end.ends_with(other_end) || other_end.ends_with(end))
        }
        _ => matches(first, second) || matches(second, first),
    }
}

fn fixed_parts(pattern: &str) -> Vec<&str> {
    pattern.split(ELLIPSIS).flat_map(|part| part.split("...")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dots_stand_for_anything_and_the_rest_must_agree() {
        assert!(matches("[1, …, 4, ...]", "[1, 2, 3, 4, 5]"));
        assert!(!matches("[1, …, 6, ...]", "[1, 2, 3, 4, 5]"));
        assert!(!matches("ab…ba", "aba"));
        assert!(!matches("[1, 2, 3]", "[1, 2, …]"));
        assert!(overlap("[1, …]", "[1, 2, …]"));
        assert!(!overlap("[1, 3, …]", "[1, 2, …]"));
    }
}
