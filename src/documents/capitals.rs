//! Undoes the capital that an office program puts at the start of a cell or a paragraph.

use rustc_hash::FxHashSet;

use crate::wording::text::CELL_LINE_BREAK;

/// `text`, in which `X + 1` at the start of a cell is `x + 1` again. That is so only if `x` stands
/// somewhere where no capital is forced, and `X` never does.
pub fn undone(text: &str) -> String {
    let unforced = FxHashSet::from_iter(text.lines().flat_map(pieces).flat_map(|piece| {
        let forced = first_word(piece).filter(|word| word.starts_with(char::is_uppercase));
        words(&piece[forced.map_or(0, str::len)..])
    }));
    let mut undone = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        // Other paragraphs are titles, remarks, or steps, whose rules may be in any case.
        let is_code = line.contains('\t') || line.split(' ').nth(1) == Some("=");
        for piece in pieces(line) {
            let word = first_word(piece).filter(|word| is_code && !unforced.contains(word));
            let small = word.map(with_small_initial).filter(|it| unforced.contains(it.as_str()));
            match word.zip(small) {
                Some((word, small)) => undone.extend([&small, &piece[word.len()..]]),
                None => undone += piece,
            }
        }
    }
    undone
}

/// The cells of a `line`, and the paragraphs in those.
fn pieces(line: &str) -> impl Iterator<Item = &str> {
    line.split_inclusive('\t').flat_map(|cell| cell.split_inclusive(CELL_LINE_BREAK))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it| !is_in_word(it)).filter(|word| !word.is_empty())
}

fn first_word(piece: &str) -> Option<&str> {
    piece.split(|it| !is_in_word(it)).next().filter(|word| !word.is_empty())
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || "_#".contains(character)
}

fn with_small_initial(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
}
