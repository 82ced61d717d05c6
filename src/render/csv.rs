//! A trace as CSV, and rows that a spreadsheet takes as text.

use super::readable::{LineWriter, heading};
use super::{Blank, Line, Terminal};
use crate::run::Run;
use crate::wording::sentence::Sentence;

const COLUMNS: [&str; 11] =
    ["step", "rule", "mode", "control", "env", "k", "store", "notes", "depth", "line", "column"];
const NOTES: usize = 7;

/// What starts a formula.
const SIGNS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// The most digits that a spreadsheet shows of an integer, and so saves.
const MOST_SHOWN_DIGITS: usize = 11;

pub const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

pub struct CsvWriter {
    terminal: Terminal,
    /// Whether to start with a byte-order mark, without which Excel does not read a file as UTF-8.
    has_byte_order_mark: bool,
    /// The latest row, which a reply may yet add to.
    row: Option<[String; COLUMNS.len()]>,
}

impl CsvWriter {
    pub fn new(terminal: Terminal, is_file: bool) -> CsvWriter {
        CsvWriter { terminal, has_byte_order_mark: is_file && !terminal.ascii, row: None }
    }

    fn flush(&mut self, out: &mut Vec<u8>) {
        if let Some(row) = self.row.take() {
            out.extend(csv_row(row.map(|cell| self.terminal.spell(&cell))).bytes());
        }
    }
}

impl LineWriter for CsvWriter {
    fn begin(&mut self, run: &Run, is_worksheet: bool, out: &mut Vec<u8>) {
        out.extend(if self.has_byte_order_mark { "\u{feff}" } else { "" }.bytes());
        for line in heading(run).iter().filter(|_| is_worksheet) {
            out.extend(csv_row([self.terminal.spell(line)]).bytes());
        }
        out.extend(csv_row(COLUMNS).bytes());
    }

    fn line(&mut self, line: Line, out: &mut Vec<u8>) {
        self.flush(out);
        let unless = |part: Blank, number: u64| {
            if line.worksheet.has(part) { String::new() } else { number.to_string() }
        };
        let place = |number: u32| {
            if number == 0 { String::new() } else { unless(Blank::Expr, number.into()) }
        };
        let notes = line.preamble.iter().chain(&line.notes).chain(&line.reminder);
        let notes = notes
            .map(|note| note.text().into())
            .chain(line.explanation.iter().map(Sentence::to_string));
        self.row = Some([
            line.step.to_string(),
            line.rule_name().unwrap_or("").to_owned(),
            if line.env.is_some() { "eval" } else { "apply" }.to_owned(),
            kept_as_text(line.control.as_str()),
            line.env_text.to_string(),
            line.continuation(),
            line.store_text().unwrap_or_default(),
            notes.collect::<Vec<String>>().join("\n"),
            unless(Blank::K, line.depth as u64),
            place(line.span[0]),
            place(line.span[1]),
        ]);
    }

    fn reply(&mut self, reply: &str, _: &mut Vec<u8>) {
        let notes = &mut self.row.get_or_insert_default()[NOTES];
        notes.extend([if notes.is_empty() { "" } else { "\n" }, "result: ", reply]);
    }

    fn end(&mut self, _: Option<Sentence>, _: bool, out: &mut Vec<u8>) {
        self.flush(out);
    }
}

/// One line of CSV. A cell that could be taken for a formula gets a `'` in front.
pub fn csv_row(cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    csv_row_as_it_is(cells.into_iter().map(|cell| csv_guarded(cell.as_ref())))
}

/// One line of CSV, whose cells have been guarded already.
pub fn csv_row_as_it_is(cells: impl IntoIterator<Item = String>) -> String {
    let mut row = Vec::new();
    let mut writer = csv::WriterBuilder::new().buffer_capacity(256).from_writer(&mut row);
    // Writing to memory cannot fail.
    let _ = writer.write_record(cells);
    drop(writer);
    String::from_utf8_lossy(&row).into_owned()
}

pub fn csv_guarded(cell: &str) -> String {
    if needs_guard(cell) { format!("'{cell}") } else { cell.to_owned() }
}

/// A cell without the guard that [`csv_row`] gives it.
pub fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(cell)
}

fn needs_guard(cell: &str) -> bool {
    cell.trim_start_matches(['\'', ' ']).starts_with(SIGNS)
}

/// An expression or a value, with a `'` in front if a spreadsheet would change it.
fn kept_as_text(control: &str) -> String {
    let guard = if is_changed_by_spreadsheet(control) && !needs_guard(control) { "'" } else { "" };
    format!("{guard}{control}")
}

/// Whether a spreadsheet takes `cell` for a truth value, a date or a number that it writes in another
/// way, as it does `true`, `1/2`, `2.0` and `(1)`. Some also drop a `'` at the start.
pub fn is_changed_by_spreadsheet(cell: &str) -> bool {
    let is_digit = |it: char| it.is_ascii_digit();
    let digits = cell.strip_prefix('-').unwrap_or(cell);
    if digits.chars().all(is_digit) {
        return digits.len() > MOST_SHOWN_DIGITS || (digits.len() > 1 && digits.starts_with('0'));
    }
    let inside = digits.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(digits);
    let month = inside.split_at_checked(3).filter(|(it, _)| MONTHS.contains(&&*it.to_lowercase()));
    let numbers = month.map_or(inside, |(_, day)| day.trim_start_matches([' ', '-', '/']));
    let is_numeric = |it: char| is_digit(it) || ".,/:-%eE".contains(it);
    let joined = numbers.replace(" - ", "-").replace(" / ", "/").replace("e+", "e");
    cell.starts_with('\'')
        || ["true", "false"].iter().any(|it| it.eq_ignore_ascii_case(cell))
        || (joined.trim_start_matches(['-', '.']).starts_with(is_digit)
            && joined.chars().all(is_numeric))
}
