//! Other courses' names for cells, such as `loc0` for our `a0`, or `T1` for our `t1`.

use crate::notation::read::Reader;

/// Each of our stems, with those that will do for it.
const STEMS: [(&str, &[&str]); 2] =
    [("a", &["l", "ℓ", "loc", "addr", "A"]), ("t", &["T", "th", "thunk"])];

/// What follows a cell where its content is given.
const SIGNS: [&str; 5] = ["->", "|->", "↦", "→", "= delay"];

/// `text`, with our names for its cells.
pub fn with_our_cell_names(text: String, reader: &Reader) -> String {
    STEMS.into_iter().fold(text, |text, (ours, others)| {
        match others.iter().find(|stem| names_cells(&text, stem, reader)) {
            Some(stem) => respelled(&text, stem, ours),
            None => text,
        }
    })
}

/// Whether `text` says what some cell with this `stem` holds, as in `l0 ↦ 1`.
fn names_cells(text: &str, stem: &str, reader: &Reader) -> bool {
    let has_content = |(at, name): (usize, &str)| {
        let after = text[at + name.len()..].trim_start();
        SIGNS.iter().any(|sign| after.starts_with(sign))
    };
    numbered(text, stem).any(has_content)
        && numbered(text, stem).all(|(_, name)| !reader.is_programs_word(name))
}

fn respelled(text: &str, stem: &str, ours: &str) -> String {
    let mut respelled = String::new();
    let mut copied = 0;
    for (at, _) in numbered(text, stem) {
        respelled.extend([&text[copied..at], ours]);
        copied = at + stem.len();
    }
    respelled + &text[copied..]
}

/// Each word of `text` that is `stem` and a number, with its first byte.
fn numbered<'t>(text: &'t str, stem: &'t str) -> impl Iterator<Item = (usize, &'t str)> {
    let is_in_word = |it: char| it.is_alphanumeric() || it == '_';
    let starts = text.match_indices(stem).filter(move |&(at, _)| !text[..at].ends_with(is_in_word));
    starts.filter_map(move |(at, _)| {
        let word = text[at..].split(|it| !is_in_word(it)).next()?;
        let number = word.strip_prefix(stem)?;
        (!number.is_empty() && number.chars().all(char::is_numeric)).then_some((at, word))
    })
}
