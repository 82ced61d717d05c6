//! Tells the symbols that a hand-in has lost in saving from the `?`s that its writer typed.
//!
//! Symbols are put back only where the file shows that it is damaged: it has lost some that nobody
//! would guess at, such as a bracket or the `ρ` of `ρ0`.

use std::collections::{BTreeMap, BTreeSet};

use super::likely_symbols::likely_symbols;
use super::losses::{LOST, has_lost_name, is_unicode, with_losses_marked};
use crate::grade::headings::Column;
use crate::grade::key::Key;
use crate::grade::read::read;
use crate::grade::table;

/// Symbols that are a whole part of a configuration, for which a student might write `?`.
const WHOLE_PARTS: &str = "∅■ε…";

/// Symbols whose places show that they are lost, even in a note.
const NAMES_AND_ARROWS: &str = "ρσ↦";

/// How many steps must have been mended to show damage in a file that has kept other symbols.
const LEAST_MENDED_IN_UNICODE: usize = 3;

/// The most symbols that are put back, and the longest text that they are put back in.
const MOST_LOST: usize = 50_000;
const LONGEST_TEXT: usize = 2 << 20;

/// What the `?`s of a hand-in turn out to be.
pub enum Diagnosis {
    /// They are the student's own, or the program's.
    Intact,
    /// A few could be guesses or lost symbols. These are their lines.
    Doubtful(BTreeSet<usize>),
    /// The text with its symbols, and the lines that had lost some and still cannot be read.
    Restored(String, BTreeSet<usize>),
    Ruined,
}

/// What a `?` is taken for.
struct Restoration {
    line: usize,
    symbol: char,
}

/// `text` is known to have been through a code page if it `is_recoded`.
pub fn diagnose(text: &str, is_recoded: bool, key: &Key) -> Diagnosis {
    let Some(marked) = with_losses_marked(text) else { return Diagnosis::Intact };
    let is_unicode = is_unicode(text);
    let has_too_many = marked.matches(LOST).count() > MOST_LOST;
    if has_too_many || marked.len() > LONGEST_TEXT {
        let is_damaged = !is_unicode && (has_too_many || has_lost_name(text));
        return if is_damaged { Diagnosis::Ruined } else { Diagnosis::Intact };
    }
    let restorations = restorations(&marked, key);
    let mut symbols = restorations.iter().map(|it| it.symbol);
    let restored = String::from_iter(
        marked.chars().map(|it| if it == LOST { symbols.next().unwrap_or(LOST) } else { it }),
    );
    let [before, after] = [text, &restored].map(|text| readability(text, key));
    let lines = || restorations.iter().map(|it| it.line);
    let unread = BTreeSet::from_iter(lines().filter(|it| after.get(it) == Some(&false)));
    let mended = BTreeSet::from_iter(
        lines().filter(|it| after.get(it) == Some(&true) && before.get(it) != Some(&true)),
    );
    // `_` is also the usual hole, so it shows damage only if some step is mended.
    let has_underscores = marked.matches('_').count() < text.matches('_').count();
    let is_damaged = match mended.is_empty() {
        true => !has_underscores && shows_damage(&restorations, &mended, is_unicode),
        false => (is_recoded && !is_unicode) || shows_damage(&restorations, &mended, is_unicode),
    };
    let is_most = |lines: &BTreeSet<usize>| 2 * lines.len() > after.len();
    // Any hand-in may have a few steps that cannot be read.
    let is_readable = unread.len() <= (after.len() / 4).max(2);
    let has_lost_letters = has_lost_letters(&restorations, key);
    if is_damaged && is_readable && !has_lost_letters {
        Diagnosis::Restored(restored, unread)
    } else if is_unicode && !is_damaged {
        Diagnosis::Intact
    } else if is_damaged || has_lost_letters || is_most(&mended) {
        Diagnosis::Ruined
    } else if has_lost_name(text) && !unread.is_empty() {
        if is_most(&unread) { Diagnosis::Ruined } else { Diagnosis::Doubtful(&mended | &unread) }
    } else if mended.is_empty() {
        Diagnosis::Intact
    } else {
        Diagnosis::Doubtful(mended)
    }
}

fn shows_damage(restorations: &[Restoration], mended: &BTreeSet<usize>, is_unicode: bool) -> bool {
    let no_guesses =
        restorations.iter().filter(|it| it.symbol != LOST && !WHOLE_PARTS.contains(it.symbol));
    if is_unicode {
        let lines = BTreeSet::from_iter(no_guesses.map(|it| it.line));
        return lines.intersection(mended).count() >= LEAST_MENDED_IN_UNICODE;
    }
    let is_proof =
        |it: &&Restoration| mended.contains(&it.line) || NAMES_AND_ARROWS.contains(it.symbol);
    no_guesses.filter(is_proof).count() > 1
}

/// What each `?` of `text` is taken for, in order.
fn restorations(text: &str, key: &Key) -> Vec<Restoration> {
    let count = |text: &str| text.matches(LOST).count();
    let has_all = |cells: &Vec<table::Cell>| {
        cells.iter().map(|it| count(&it.text)).sum::<usize>() == count(text)
    };
    let (lines, pieces): (Vec<usize>, Vec<_>) = match table::cells(text, key).filter(has_all) {
        Some(cells) => cells
            .into_iter()
            .map(|it| (it.line, (it.column.and_then(Column::part), it.text)))
            .unzip(),
        None => (1..).zip(text.lines().map(|line| (None, line.to_owned()))).unzip(),
    };
    let lines = lines.iter().zip(&pieces).flat_map(|(&line, (_, text))| vec![line; count(text)]);
    // What the file has kept in one place, it has not lost in another. But a student who goes on
    // with a damaged sheet may type names, arrows and brackets anew.
    let is_kept = |it: &char| !(it.is_ascii() || it.is_alphabetic() || "⟨⟩↦".contains(*it));
    let kept = BTreeSet::from_iter(text.chars().filter(is_kept));
    let symbols = likely_symbols(&pieces, key)
        .into_iter()
        .map(|it| if kept.contains(&it) { LOST } else { it });
    lines.zip(symbols).map(|(line, symbol)| Restoration { line, symbol }).collect()
}

/// The line of each step that has a configuration or should have, and whether that can be read.
fn readability(text: &str, key: &Key) -> BTreeMap<usize, bool> {
    let mut reader = key.reader(&key.job.notation);
    let entries = read("", text, &mut reader, key).map_or(Vec::new(), |worked| worked.entries);
    let written = entries
        .iter()
        .filter(|it| it.has_configuration() || it.is_unreadable || it.text.contains(LOST));
    let lines = written.map(|entry| {
        (
            entry.line,
            entry.has_configuration() && !entry.is_unreadable && reader.can_read(&entry.transcript),
        )
    });
    lines.collect()
}

/// Whether two of the program's own letters are lost, such as `α` and `β`. Only the right answer
/// could tell them apart, and then a wrong one would pass.
fn has_lost_letters(restorations: &[Restoration], key: &Key) -> bool {
    let is_own = |&it: &char| {
        !(it.is_ascii() || it == 'λ' || key.job.notation.file.contains(it))
            && key.job.program.source.text().contains(it)
    };
    BTreeSet::from_iter(restorations.iter().map(|it| it.symbol)).into_iter().filter(is_own).count()
        > 1
}
