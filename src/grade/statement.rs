//! What is left of a worksheet in a hand-in, and is no part of the answer.

use crate::languages::LANGUAGES;

/// How many lines may come before the statement, besides those of the program.
const MOST_LINES_ABOVE: usize = 50;

/// `text` with an empty line in place of each that states the question: `program`, and the caption.
///
/// A comment in the program may look like a step, a table's header or a stated answer. Lines are
/// compared by their ASCII letters and digits alone, which survive any way of saving them.
pub fn without_statement(text: String, program: &str) -> String {
    let listing = Vec::from_iter(program.lines().map(skeleton).filter(|line| !line.is_empty()));
    let lines = text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty());
    let skeletons = lines.map(|(index, line)| (index, skeleton(line)));
    let skeletons = skeletons.filter(|(_, line)| !line.is_empty());
    let (indices, skeletons): (Vec<usize>, Vec<String>) =
        skeletons.take(MOST_LINES_ABOVE + listing.len()).unzip();
    let caption = skeletons.iter().position(|line| is_caption(line));
    // One line alone could be a step or an answer, unless the caption is beside it.
    let is_listing = |&start: &usize| {
        let end = start + listing.len();
        let is_beside = caption.is_some_and(|caption| caption + 1 == start || caption == end);
        skeletons.get(start..end) == Some(&listing) && (is_beside || listing.len() > 1)
    };
    let start = (0..MOST_LINES_ABOVE).find(is_listing).filter(|_| !listing.is_empty());
    let listed = start.map_or(0..0, |at| indices[at]..indices[at + listing.len() - 1] + 1);
    if caption.is_none() && listed.is_empty() {
        return text;
    }
    let caption = caption.map(|at| indices[at]);
    // The text forms have `#` before each line, which shows the listing even of another program.
    let is_quoted = |line: &&str| line.trim_start_matches('"').starts_with('#');
    let quoted = caption
        .map_or(0..0, |at| at..at + 1 + text.lines().skip(at + 1).take_while(is_quoted).count());
    let is_statement = |index: &usize| listed.contains(index) || quoted.contains(index);
    let kept =
        text.lines().enumerate().map(|(index, line)| if is_statement(&index) { "" } else { line });
    Vec::from_iter(kept).join("\n")
}

/// `text` without the ends of the blanks that an answer was typed into, as in `___5___`.
pub fn without_leftover_blanks(text: String, program: &str) -> String {
    if !text.contains("___") || program.contains("__") {
        return text;
    }
    let is_answer = |it: char| it.is_ascii_alphanumeric() || "ρσ∅■".contains(it);
    let mut kept = String::with_capacity(text.len());
    for piece in text.split_inclusive(|it| it != '_') {
        let rest = piece.trim_start_matches('_');
        let is_blank = piece.len() - rest.len() > 1;
        let touches_answer = kept.ends_with(is_answer) || rest.starts_with(is_answer);
        kept += if is_blank && touches_answer { rest } else { piece };
    }
    kept
}

/// Whether this is the skeleton of a line such as `fun, lexical scope, call by value`.
fn is_caption(line: &str) -> bool {
    let semantics = ["lexicalscopecallby", "dynamicscopecallby"];
    let mut rests =
        LANGUAGES.iter().filter_map(|language| line.strip_prefix(&skeleton(language.name)));
    rests.any(|rest| semantics.iter().any(|start| rest.starts_with(start)))
}

fn skeleton(line: &str) -> String {
    line.chars().filter(char::is_ascii_alphanumeric).map(|it| it.to_ascii_lowercase()).collect()
}
