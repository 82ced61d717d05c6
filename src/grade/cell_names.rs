//! Other courses' names for cells: `l0`, `ℓ0`, `loc0` or `addr0`, for our `a0`.

use crate::notation::read::Reader;

const STEMS: [&str; 4] = ["l", "ℓ", "loc", "addr"];

/// `text`, with our names for its cells. A stem names cells if some store has it, as in `l0 ↦ 1`.
pub fn with_our_cell_names(text: String, reader: &Reader) -> String {
    let names_cells = |stem: &&str| {
        let is_in_store = |(at, name): (usize, &str)| {
            let after = text[at + name.len()..].trim_start();
            ["->", "|->", "↦", "→"].iter().any(|arrow| after.starts_with(arrow))
        };
        numbered(&text, stem).any(is_in_store)
            && numbered(&text, stem).all(|(_, name)| !reader.is_programs_word(name))
    };
    let Some(stem) = STEMS.into_iter().find(names_cells) else { return text };
    let mut respelled = String::new();
    let mut copied = 0;
    for (at, _) in numbered(&text, stem) {
        respelled.extend([&text[copied..at], "a"]);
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
