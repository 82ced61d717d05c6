//! Configurations that lack the notation's outer brackets: `(x, E, mt)`, `x | E | mt`, or
//! `C = x, E = {}, K = mt`. A remark or some definitions can look like one of these, so they count
//! only in a hand-in that has many.

use super::entry::place;
use super::lines::LineReader;
use super::rows::{Row, StepRow};
use super::rule_words::RuleWords;
use crate::notation::read::{Reader, Transcript};

const BRACKETS: [[char; 2]; 2] = [['⟨', '⟩'], ['[', ']']];

/// `rows`, with a step in place of each that is such a configuration.
pub fn with_steps_found(rows: Vec<Row>, reader: &mut Reader, rules: &RuleWords) -> Vec<Row> {
    let has_configuration = |row: &Row| matches!(row, Row::Step(step) if step.has_configuration());
    let bracketed = rows.iter().filter(|row| has_configuration(row)).count();
    let least = (bracketed / 3).max(rows.len().min(2));
    let mut find = |row: &Row| match row {
        _ if has_configuration(row) => None,
        Row::Step(step) => step_in(step.line, &step.text, reader, rules),
        Row::Other { line, text } => step_in(*line, text, reader, rules),
    };
    let found = Vec::from_iter(rows.iter().map(&mut find));
    if found.iter().flatten().count() < least {
        return rows;
    }
    rows.into_iter().zip(found).map(|(row, step)| step.map_or(row, Row::Step)).collect()
}

fn step_in(
    line: usize,
    written: &str,
    reader: &mut Reader,
    rules: &RuleWords,
) -> Option<Box<StepRow>> {
    let tidy = reader.tidy(written);
    let lines = LineReader { reader, rules };
    if let Some(step) = labelled(&tidy, &lines) {
        return Some(Box::new(StepRow { line, text: written.to_owned(), ..step }));
    }
    let parts = lines.parts(&tidy);
    let is_note = lines.reader.starts_with_note(parts.rest);
    (!is_note && tidy.contains([',', '|'])).then_some(())?;
    // What looks like a number or a rule may be the start of the control.
    let starts = [tidy.len() - parts.rest.len(), 0];
    let texts = starts.into_iter().flat_map(|start| bracketings(&tidy, start));
    let rows = Vec::from_iter(texts.map(|text| lines.row(line, written, &text)));
    rows.into_iter().find_map(|row| {
        let Row::Step(step) = row else { return None };
        let transcript = Transcript::of_whole(place(step.configuration.as_ref()?));
        reader.can_read(&transcript).then_some(step)
    })
}

/// The ways to put brackets around the configuration that starts at this byte of `text`.
fn bracketings(text: &str, start: usize) -> Vec<String> {
    let (lead, rest) = text.split_at(start);
    let end = ["  ", " where "].iter().filter_map(|it| rest.find(it)).min().unwrap_or(rest.len());
    let insides = [in_parentheses(rest), Some(rest.split_at(end))].into_iter().flatten();
    let bracketed = |(inside, notes)| {
        BRACKETS.map(|[open, close]| format!("{lead}{open}{inside}{close}{notes}"))
    };
    insides.flat_map(bracketed).collect()
}

/// What is inside the parentheses that `text` starts with, and what follows them.
fn in_parentheses(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix('(')?;
    let mut depth = 1;
    let end = inside.find(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0
    })?;
    Some((&inside[..end], &inside[end + 1..]))
}

/// `C = x, E = {}, K = mt`, and perhaps `S = []`.
fn labelled(text: &str, lines: &LineReader) -> Option<StepRow> {
    let (lead, rest) = at_label(text, 'C')?;
    let (control, rest) = at_label(rest, 'E')?;
    let (env, rest) = at_label(rest, 'K')?;
    let (k, store) = at_label(rest, 'S').map_or((rest, None), |(k, store)| (k, Some(store)));
    let parts = lines.parts(lead);
    let cell = |text: &str| text.trim().trim_end_matches([',', ';']).to_owned();
    parts.rest.trim().is_empty().then(|| StepRow {
        number: parts.number,
        rule: parts.rule.map(str::to_owned),
        control: Some(cell(control)),
        env: Some(cell(env)),
        k: Some(cell(k)),
        store: store.map(cell),
        ..StepRow::default()
    })
}

/// What comes before the first `C =` or `C:` with this `letter`, and what comes after it.
fn at_label(text: &str, letter: char) -> Option<(&str, &str)> {
    text.match_indices(letter).find_map(|(at, _)| {
        let after = text[at + 1..].trim_start().strip_prefix(['=', ':'])?;
        let is_label = !text[..at].ends_with(char::is_alphanumeric) && !after.starts_with(':');
        is_label.then_some((&text[..at], after))
    })
}
