//! What a spreadsheet does to an expression or a value that is alone in its cell.
//!
//! Where only one text could have become the cell, it is read as that. Where a wrong answer could
//! have too, as both `2.0` and `2` become `2`, it is marked as it stands, with a warning.

use std::cell::LazyCell;
use std::collections::BTreeSet;

use super::lines_listed;
use crate::check::mark::{Mark, MistakeKind};
use crate::grade::feedback::quoted;
use crate::grade::headings::Column;
use crate::grade::key::Key;
use crate::grade::rows::Row;
use crate::grade::table;
use crate::notation::read::Reader;
use crate::render::{MONTHS, is_changed_by_spreadsheet};

/// How spreadsheets in some languages spell the truth values, and how a word processor does.
const TRUTH_VALUES: [(&str, &str); 2] = [
    ("true", "TRUE True WAHR VRAI VERDADERO VERDADEIRO VERO WAAR SANT PRAWDA ИСТИНА"),
    ("false", "FALSE False FALSCH FAUX FALSO ONWAAR FALSKT FAŁSZ ЛОЖЬ"),
];

/// Nobody types a longer run, and printing it to look for such cells would take time.
const MOST_TYPED_STEPS: usize = 10_000;

/// Gives each row of a table the control that was written in it.
pub fn restore_controls(rows: &mut [Row], reader: &Reader, key: &Key) {
    let ours = LazyCell::new(|| {
        BTreeSet::from_iter(
            (0..key.track.steps.len()).filter_map(|position| control(key, position)),
        )
    });
    for row in rows {
        let Row::Step(step) = row else { continue };
        let Some(cell) = step.control.as_deref() else { continue };
        let typed = if let Some(rest) = cell.strip_prefix('\'') {
            // In Scheme, `'(1)` may be a quotation as well as `(1)` with our guard.
            let is_guard = is_changed_by_spreadsheet(rest)
                && (!ours.contains(cell)
                    || step.number.and_then(|it| control_of_step(key, it)) == Some(rest));
            is_guard.then_some(rest)
        } else if let Some((value, _)) =
            TRUTH_VALUES.iter().find(|(_, all)| all.split(' ').any(|it| it == cell))
        {
            (!reader.is_programs_word(cell)).then_some(*value)
        } else if (Date::of(cell).is_some() || cell.contains("E+") || cell.contains("E-"))
            && !ours.contains(cell)
        {
            ours.iter().copied().find(|typed| is_only_source(typed, cell))
        } else {
            None
        };
        if let Some(typed) = typed {
            step.control = Some(typed.to_owned());
        }
    }
}

/// The warning for wrong steps whose cells are what a spreadsheet makes of the right answer.
pub fn warning(text: &str, mark: &Mark, key: &Key) -> Option<String> {
    (key.track.steps.len() <= MOST_TYPED_STEPS).then_some(())?;
    let wrong = mark.mistakes.iter().filter(|mistake| mistake.kind == MistakeKind::Wrong);
    let truths =
        wrong.filter_map(|mistake| Some((mistake.step, control_of_step(key, mistake.step)?)));
    let at_risk =
        Vec::from_iter(truths.filter(|(_, it)| is_changed_by_spreadsheet(it) || is_formula(it)));
    at_risk.first()?;
    let cells = table::cells(text, key)?;
    let mut changed = Vec::new();
    for row in cells.chunk_by(|one, other| one.line == other.line) {
        let in_column = |column| {
            row.iter().find(|it| {
                it.column.and_then(Column::part).or(it.column) == Some(column)
                    && !it.text.is_empty()
            })
        };
        let Some(cell) = in_column(Column::Control) else { continue };
        let number = in_column(Column::Step).and_then(|it| it.text.parse::<u64>().ok());
        // Steps may be numbered from 1.
        let is_here = |step: u64| number.is_none_or(|number| number == step || number == step + 1);
        let is_right_here = number.and_then(|it| control_of_step(key, it)) == Some(&cell.text);
        let source = at_risk.iter().find(|&&(step, typed)| {
            is_here(step) && !is_right_here && may_become(typed, &cell.text)
        });
        changed.extend(source.map(|&(_, typed)| (cell, typed)));
    }
    let &(first, typed) = changed.first()?;
    Some(format!(
        "a spreadsheet may have changed a right answer, as {} into {}, so check {} by hand; \
         a cell that starts with `'` stays as it is typed",
        quoted(typed),
        quoted(&first.text),
        lines_listed(&changed.iter().map(|(cell, _)| cell.line).collect()),
    ))
}

fn control(key: &Key, position: usize) -> Option<&str> {
    Some(key.printed(position, true)?.control.as_str())
}

fn control_of_step(key: &Key, number: u64) -> Option<&str> {
    control(key, key.track.steps.binary_search_by_key(&number, |step| step.number).ok()?)
}

/// Whether no other answer than `typed` would have become this `cell`.
fn is_only_source(typed: &str, cell: &str) -> bool {
    let fraction = typed
        .split_once('/')
        .and_then(|(above, below)| Some([above.trim().parse().ok()?, below.trim().parse().ok()?]));
    match (Date::of(cell), fraction) {
        // No value is written `2/1`, so the order does not matter to `1/2`.
        (Some(Date { parts, keeps_order }), Some([above, below])) => {
            (parts == [above, below] && keeps_order)
                || (above == 1 && (parts == [1, below] || parts == [below, 1]))
        }
        _ => typed.contains('e') && number(typed).is_some() && number(typed) == number(cell),
    }
}

/// Whether a spreadsheet may show `typed` as this other `cell`.
fn may_become(typed: &str, cell: &str) -> bool {
    let is_error =
        cell.starts_with("Err:") || (cell.starts_with('#') && cell.ends_with(['?', '!']));
    let negated =
        typed.strip_prefix('(').and_then(|it| number(it.strip_suffix(')')?)).map(|it| -it.abs());
    let tolerance = if cell.contains('E') { 1e-2 } else { 1e-9 };
    let is_near = |(own, other): (f64, f64)| (own - other).abs() <= tolerance * own.abs();
    typed != cell
        && (typed.strip_prefix('\'') == Some(cell)
            || (is_formula(typed) && (is_error || number(cell).is_some()))
            || negated.or(number(typed)).zip(number(cell)).is_some_and(is_near)
            || Date::of(cell).is_some())
}

fn is_formula(typed: &str) -> bool {
    typed.starts_with(['=', '+', '-', '@']) && number(typed).is_none()
}

fn number(text: &str) -> Option<f64> {
    text.replace(',', ".").parse().ok().filter(|it: &f64| it.is_finite())
}

/// The date that a spreadsheet makes of two numbers, such as `1/2`.
struct Date {
    /// The month and the day, in some order.
    parts: [u32; 2],
    /// Whether that is the order in which they were typed.
    keeps_order: bool,
}

impl Date {
    /// It reads `01/02/27`, `2027-01-02`, `2-Jan` and `Jan-02`.
    fn of(cell: &str) -> Option<Date> {
        let month = |name: &str| {
            (1..).zip(MONTHS).find(|(_, it)| it.eq_ignore_ascii_case(name)).map(|it| it.0)
        };
        let (parts, keeps_order) = match Vec::from_iter(cell.splitn(4, ['/', '-', '.']))[..] {
            [year, month, day] if year.len() == 4 => {
                ([month.parse().ok()?, day.parse().ok()?], false)
            }
            [one, other, year] if matches!(year.len(), 2 | 4) && year.parse::<u32>().is_ok() => {
                ([one.parse().ok()?, other.parse().ok()?], true)
            }
            [one, other] => match month(one) {
                Some(month) => ([month, other.parse().ok()?], false),
                None => ([month(other.trim())?, one.parse().ok()?], false),
            },
            _ => return None,
        };
        Some(Date { parts, keeps_order })
    }
}
