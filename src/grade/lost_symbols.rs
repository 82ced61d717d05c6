//! Marks a hand-in that may have lost its symbols in saving, as `?0` has lost the `ρ` of `ρ0`.
//!
//! A `?` may also be a student's guess. So symbols are put back only where the file shows that it is
//! damaged: some step becomes readable by a symbol that nobody would guess at, such as a bracket.

use std::collections::{BTreeMap, BTreeSet};

use super::Exercise;
use super::code_pages::Alphabet;
use super::headings::Column;
use super::key::Key;
use super::likely_symbols::{LOST, likely_symbols};
use super::read::{read, with_plain_line_ends};
use super::{spreadsheet, table};
use crate::check::mark::Mark;
use crate::error::Error;
use crate::wording::words;

/// What a decoder puts for bytes that it cannot read.
const REPLACEMENT: char = '\u{fffd}';

/// Symbols that are a whole part of a configuration, for which a student might write `?`.
const WHOLE_PARTS: &str = "∅■ε";

/// Symbols that no Western code page has. A file with one was last saved as Unicode.
const UNICODE_ONLY: &str = "⟨⟩↦□○∅⊢";

/// The most symbols that are put back.
const MOST_LOST: usize = 50_000;

/// The most lines that a warning lists.
const MOST_LISTED_LINES: usize = 8;

const HOW_TO_SAVE: &str = "save it again as .xlsx, .docx or \"CSV UTF-8\", or as text in UTF-8; \
    if the symbols are gone from it, start from a fresh copy of the sheet";

/// What the `?`s of a hand-in turn out to be.
enum Diagnosis {
    /// They are the student's own, or the program's.
    Intact,
    /// A few could be guesses or lost symbols. These are their lines.
    Doubtful(BTreeSet<usize>),
    /// The text with its symbols, and the lines that had lost some and are still no steps.
    Restored(String, BTreeSet<usize>),
    Ruined,
}

impl Exercise {
    /// Marks a text or a table, whatever saving it has done to it.
    pub(super) fn mark_as_saved(&self, name: &str, saved: &str) -> Result<Mark, Error> {
        let key = self.key()?;
        let alphabet =
            Alphabet { program: key.job.program.source.text(), notation: &key.job.notation.file };
        let repaired = alphabet.repaired(saved);
        let text = repaired.as_deref().unwrap_or(saved);
        let diagnosis = diagnose(name, text, key);
        let (text, warning) = match &diagnosis {
            Diagnosis::Ruined => {
                let message =
                    format!("{name} has lost its symbols in saving, and has `?` or `_` for them");
                return Err(Error::input(message).hint(HOW_TO_SAVE));
            }
            Diagnosis::Restored(restored, unread) => {
                (restored.as_str(), Some(restored_warning(unread)))
            }
            Diagnosis::Doubtful(lines) => (text, Some(doubtful_warning(lines))),
            Diagnosis::Intact => {
                (text, repaired.as_ref().map(|_| restored_warning(&BTreeSet::new())))
            }
        };
        let mut mark = self.mark_worked(name, text)?;
        let changed = spreadsheet::warning(text, &mark, key);
        mark.warnings.splice(..0, warning.into_iter().chain(changed));
        Ok(mark)
    }
}

fn diagnose(name: &str, text: &str, key: &Key) -> Diagnosis {
    let Some(marked) = with_losses_marked(text) else { return Diagnosis::Intact };
    let is_unicode = text.contains(|it| UNICODE_ONLY.contains(it)) && !text.contains(REPLACEMENT);
    if marked.matches(LOST).count() > MOST_LOST {
        return if is_unicode { Diagnosis::Intact } else { Diagnosis::Ruined };
    }
    let (restored, symbols) = restored(&marked, key);
    let before = readability(name, text, key);
    let after = readability(name, &restored, key);
    let is_readable = |steps: &BTreeMap<usize, bool>, line: &usize| steps.get(line) == Some(&true);
    let gained = BTreeSet::from_iter(
        after
            .keys()
            .copied()
            .filter(|line| is_readable(&after, line) && !is_readable(&before, line)),
    );
    let is_no_guess =
        |&&(_, symbol): &&(usize, char)| symbol != LOST && !WHOLE_PARTS.contains(symbol);
    let proofs = Vec::from_iter(symbols.iter().filter(is_no_guess));
    let proving_lines =
        BTreeSet::from_iter(proofs.iter().map(|it| it.0).filter(|it| gained.contains(it)));
    let is_proven = proofs.len() > 1 && proving_lines.len() > if is_unicode { 2 } else { 0 };
    let lines = BTreeSet::from_iter(symbols.iter().map(|&(line, _)| line));
    let unread =
        BTreeSet::from_iter(lines.iter().copied().filter(|it| after.get(it) == Some(&false)));
    let is_most = |count: usize| 2 * count > after.len();
    let are_letters_lost = are_letters_confused(&symbols, key);
    if is_proven && !are_letters_lost && unread.len() <= (after.len() / 4).max(2) {
        Diagnosis::Restored(restored, unread)
    } else if is_proven {
        Diagnosis::Ruined
    } else if is_unicode {
        Diagnosis::Intact
    } else if are_letters_lost
        || is_most(gained.len())
        || (is_most(unread.len()) && has_lost_name(text))
    {
        Diagnosis::Ruined
    } else {
        let doubtful = if has_lost_name(text) { &gained | &unread } else { gained };
        if doubtful.is_empty() { Diagnosis::Intact } else { Diagnosis::Doubtful(doubtful) }
    }
}

/// `text` with one `?` for each symbol that it may have lost, unless it shows no sign of that.
fn with_losses_marked(text: &str) -> Option<String> {
    let is_in_word = |it: char| it.is_alphanumeric() || it == '_';
    let starts_word = |mark: char, at: usize| {
        !text[..at].ends_with(|it| is_in_word(it) || it == mark)
            && !text[at + 1..].starts_with(mark)
    };
    // Excel for the Mac has `_` in place of `?`. It shows in `_0`, or in `{x _ 1, y _ 2}`.
    let is_lost = |(at, _): (usize, &str)| {
        let is_in_map = text[..at].strip_suffix(' ').is_some_and(|before| {
            let opening = before.trim_end_matches(is_in_word);
            opening.len() < before.len() && opening.ends_with(['{', '['])
        });
        let after = &text[at + 1..];
        starts_word('_', at)
            && (after.starts_with(|it: char| it.is_ascii_digit())
                || (is_in_map && after.starts_with(' ')))
    };
    let has_loose_mark = text.match_indices(LOST).any(|(at, _)| !text[..at].ends_with(is_in_word));
    if has_loose_mark || text.contains(REPLACEMENT) {
        Some(with_one_mark_each(with_plain_line_ends(text).replace(REPLACEMENT, "?")))
    } else if !text.contains(|it| UNICODE_ONLY.contains(it)) && text.match_indices('_').any(is_lost)
    {
        Some(with_underscores_as_marks(&with_plain_line_ends(text)))
    } else {
        None
    }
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
fn has_lost_name(text: &str) -> bool {
    let is_name = |after: &str| after.starts_with(|it: char| it.is_ascii_digit());
    text.contains(REPLACEMENT) || text.split(LOST).skip(1).any(is_name)
}

/// `text` with a symbol for each `?`, and those symbols with their lines.
fn restored(text: &str, key: &Key) -> (String, Vec<(usize, char)>) {
    let count = text.matches(LOST).count();
    let has_all = |cells: &Vec<table::Cell>| {
        cells.iter().map(|cell| cell.text.matches(LOST).count()).sum::<usize>() == count
    };
    let (lines, pieces): (Vec<usize>, Vec<_>) = match table::cells(text, key).filter(has_all) {
        Some(cells) => cells
            .into_iter()
            .map(|it| (it.line, (it.column.and_then(Column::part), it.text)))
            .unzip(),
        None => (1..).zip(text.lines().map(|line| (None, line.to_owned()))).unzip(),
    };
    let lines = lines
        .iter()
        .zip(&pieces)
        .flat_map(|(&line, (_, text))| text.matches(LOST).map(move |_| line));
    // What the file has kept in one place, it has not lost in another. But a student who mends a
    // damaged sheet may type some names and arrows anew.
    let kept = BTreeSet::from_iter(
        text.chars().filter(|it| !it.is_ascii() && !it.is_alphabetic() && !"⟨⟩↦".contains(*it)),
    );
    let symbols = likely_symbols(&pieces, key)
        .into_iter()
        .map(|it| if kept.contains(&it) { LOST } else { it });
    let symbols = Vec::from_iter(lines.zip(symbols));
    let mut in_order = symbols.iter().map(|&(_, symbol)| symbol);
    let restored =
        text.chars().map(|it| if it == LOST { in_order.next().unwrap_or(LOST) } else { it });
    (restored.collect(), symbols)
}

/// The line of each step that has a configuration or should have, and whether that can be read.
fn readability(name: &str, text: &str, key: &Key) -> BTreeMap<usize, bool> {
    let mut reader = key.reader(&key.job.notation);
    let entries = read(name, text, &mut reader, key).map_or(Vec::new(), |worked| worked.entries);
    let written = entries
        .iter()
        .filter(|it| it.has_configuration() || it.is_unreadable || it.text.contains(LOST));
    let is_readable = written.map(|entry| {
        (
            entry.line,
            entry.has_configuration() && !entry.is_unreadable && reader.can_read(&entry.transcript),
        )
    });
    is_readable.collect()
}

/// Whether two of the program's own letters are lost, as `α` and `β`. Only the answer tells them apart.
fn are_letters_confused(symbols: &[(usize, char)], key: &Key) -> bool {
    let is_own = |&it: &char| {
        !it.is_ascii()
            && it != 'λ'
            && key.job.program.source.text().contains(it)
            && !key.job.notation.file.contains(it)
    };
    BTreeSet::from_iter(symbols.iter().map(|&(_, symbol)| symbol))
        .into_iter()
        .filter(is_own)
        .count()
        > 1
}

fn restored_warning(unread: &BTreeSet<usize>) -> String {
    let warning =
        "the file lost its symbols in saving, and they were put back before it was marked";
    match unread.is_empty() {
        true => warning.to_owned(),
        false => {
            format!("{warning}; check {} by hand, which still cannot be read", lines_listed(unread))
        }
    }
}

fn doubtful_warning(lines: &BTreeSet<usize>) -> String {
    format!(
        "what may be a symbol lost in saving is marked as written, on {}; UTF-8 keeps symbols",
        lines_listed(lines)
    )
}

/// `line 3`, or `lines 3, 5 and 8`.
pub fn lines_listed(lines: &BTreeSet<usize>) -> String {
    let mut listed = Vec::from_iter(lines.iter().take(MOST_LISTED_LINES).map(usize::to_string));
    if lines.len() > MOST_LISTED_LINES {
        listed.push(format!("{} more", lines.len() - MOST_LISTED_LINES));
    }
    format!("{} {}", if lines.len() == 1 { "line" } else { "lines" }, words::listed(&listed, "and"))
}
