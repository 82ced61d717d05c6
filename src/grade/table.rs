//! Reads a table: Markdown, CSV, TSV, or columns that are lined up with spaces.

use super::aligned;
use super::headings::{Column, header};
use super::key::Key;
use super::lines::{LineReader, is_explanation};
use super::markdown;
use super::read::with_plain_line_ends;
use super::rows::{Row, StepRow};
use super::rule_words::RuleWords;
use crate::notation::read::Extent;
use crate::render::unguarded;
use crate::wording::pattern::is_left_out;
use crate::wording::text::CELL_LINE_BREAK;

/// How far down a table with no header must have begun.
const MOST_ROWS_WITHOUT_STEP: usize = 50;

/// The most cells that one configuration is put together from.
const MOST_PIECES: usize = 200;

const SEPARATORS: [char; 3] = ['\t', ';', ','];

/// A row's line in the file, and its cells.
type Cells = (usize, Vec<String>);

struct Table<'t> {
    lines: &'t LineReader<'t>,
    columns: Vec<Option<Column>>,
    separator: char,
}

/// One cell of a table, as it is written.
pub struct Cell {
    pub line: usize,
    /// It has none if it is above the header, or is not marked.
    pub column: Option<Column>,
    pub text: String,
}

/// Every cell of `text`, if it is a table with a header.
pub fn cells(text: &str, key: &Key) -> Option<Vec<Cell>> {
    let text = &with_plain_line_ends(text);
    let reader = &key.reader(&key.job.notation);
    rows(text, &LineReader { reader, rules: &RuleWords::of(reader) })?;
    let with_columns = |all: &mut dyn Iterator<Item = Cells>| {
        let mut columns: Option<Vec<Option<Column>>> = None;
        let mut placed = Vec::new();
        for (line, cells) in all {
            columns = columns.or_else(|| header(&cells));
            let column = |at: usize| *columns.as_ref()?.get(at)?;
            placed.extend((0..).zip(cells).map(|(at, text)| Cell {
                line,
                column: column(at),
                text,
            }));
        }
        columns.and(Some(placed))
    };
    with_columns(&mut markdown::rows(text))
        .or_else(|| SEPARATORS.into_iter().find_map(|it| with_columns(&mut separated(text, it))))
        .or_else(|| with_columns(&mut aligned::rows(text)?.into_iter()))
}

/// The rows of `text` if it is a table, and the headings of the columns that are not marked.
pub fn rows(text: &str, lines: &LineReader) -> Option<(Vec<Row>, Vec<String>)> {
    let has = |separator: &char| text.contains(*separator);
    let headed = |separator: char| with_header(separated(text, separator), separator, text, lines);
    let markdown = has(&'|').then(|| with_header(markdown::rows(text), '|', text, lines)).flatten();
    let bare = |separator| Some((without_header(text, separator, lines)?, Vec::new()));
    markdown
        .or_else(|| SEPARATORS.into_iter().filter(has).find_map(headed))
        .or_else(|| [';', ','].into_iter().filter(has).find_map(bare))
        .or_else(|| with_header(aligned::rows(text)?.into_iter(), ' ', text, lines))
}

fn with_header(
    mut all: impl Iterator<Item = Cells>,
    separator: char,
    text: &str,
    lines: &LineReader,
) -> Option<(Vec<Row>, Vec<String>)> {
    let mut above = Vec::new();
    let (header_line, headings, columns) = all.find_map(|(line, cells)| match header(&cells) {
        Some(columns) => Some((line, cells, columns)),
        None => {
            above.extend(cells.into_iter().next().map(|first| (line, first)));
            None
        }
    })?;
    // The end of a wrapped step, such as `c, k`, is no header.
    let mut earlier =
        text.lines().take(header_line).filter(|line| !line.is_empty()).take(MOST_ROWS_WITHOUT_STEP);
    let is_step = |line: &str| lines.parts(&lines.reader.tidy(line)).is_surely_a_step();
    if separator != '|' && earlier.any(is_step) {
        return None;
    }
    // `Control, Environment, Continuation` may be the title of a text, whose steps have commas too.
    let below =
        Vec::from_iter(text.lines().skip(header_line).filter(|it| it.contains(separator)).take(8));
    let is_whole_step =
        |line: &&&str| lines.parts(&lines.reader.tidy(line)).configuration.is_some();
    let has_parts_apart = !columns.contains(&Some(Column::Configuration));
    if below.is_empty()
        || (has_parts_apart && 2 * below.iter().filter(is_whole_step).count() > below.len())
    {
        return None;
    }
    let table = Table { lines, columns, separator };
    let all = Vec::from_iter(all);
    let is_used =
        |at: usize| all.iter().any(|(_, cells)| cells.get(at).is_some_and(|it| !it.is_empty()));
    let unmarked = headings
        .into_iter()
        .enumerate()
        .filter(|&(at, _)| table.columns[at].is_none() && is_used(at));
    let unmarked = unmarked.map(|(_, heading)| heading).collect();
    let above =
        above.into_iter().map(|(line, text)| Row::Other { line, text: lines.reader.tidy(&text) });
    Some((above.chain(all.into_iter().filter_map(|cells| table.row(cells))).collect(), unmarked))
}

/// A table whose rows start with a number and a rule.
fn without_header(text: &str, separator: char, lines: &LineReader) -> Option<Vec<Row>> {
    let is_step = |(_, cells): &Cells| match &cells[..] {
        [number, rule, ..] => number.parse::<u64>().is_ok() && lines.rules.has(rule),
        _ => false,
    };
    // It takes two such rows to make a table.
    separated(text, separator).take(MOST_ROWS_WITHOUT_STEP).filter(is_step).nth(1)?;
    let columns = [Column::Step, Column::Rule, Column::Configuration, Column::Notes].map(Some);
    let table = Table { lines, columns: columns.to_vec(), separator };
    Some(separated(text, separator).filter_map(|cells| table.row(cells)).collect())
}

fn separated(text: &str, separator: char) -> impl Iterator<Item = Cells> {
    let reader = csv::ReaderBuilder::new()
        .delimiter(separator as u8)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    reader.into_records().map_while(Result::ok).map(|record| {
        // A record's position is before any empty lines above it.
        let line = record.position().map_or(0, |position| {
            let from_there = text.as_bytes().iter().skip(position.byte() as usize);
            position.line() as usize + from_there.take_while(|&&byte| byte == b'\n').count()
        });
        let text = |cell| unguarded(cell).trim().replace(CELL_LINE_BREAK, "\n");
        (line, record.iter().map(text).collect())
    })
}

impl Table<'_> {
    fn row(&self, (line, mut cells): Cells) -> Option<Row> {
        let reader = self.lines.reader;
        let filled =
            Vec::from_iter(cells.iter().map(String::as_str).filter(|cell| !cell.is_empty()));
        let text = filled.join("  ").replace('\n', "  ");
        let is_alone = filled.len() == 1;
        filled.first()?;
        self.rejoin_configuration(&mut cells);
        let cell = |column: Column| {
            let text = self.place(column).and_then(|at| cells.get(at));
            text.filter(|text| !text.is_empty()).map(|text| reader.tidy(text))
        };
        let is_unaligned = self.separator == ' ' && cells.len() == 1;
        if is_unaligned
            || (is_alone && cell(Column::Rule).is_none() && cell(Column::Control).is_none())
        {
            return Some(self.lines.row(line, &text, &reader.tidy(&text)));
        }
        // `-` is how people leave a cell empty.
        let part = |column: Column| {
            cell(column).filter(|it| !matches!(it.as_str(), "-" | "--" | "n/a" | "N/A"))
        };
        let mut row = StepRow::default();
        if let Some(configuration) = cell(Column::Configuration) {
            let Row::Step(step) = self.lines.row(line, "", &configuration) else {
                row.is_unfinished = !is_left_out(&configuration);
                return Some(self.with_other_columns(StepRow { line, text, ..row }, &cells, &cell));
            };
            row = *step;
        }
        row.is_eval = match cell(Column::Mode).map(|mode| mode.to_lowercase()).as_deref() {
            Some("eval") => Some(true),
            Some("apply") => Some(false),
            _ => part(Column::Expr).map(|_| true).or(part(Column::Value).map(|_| false)),
        };
        // Scheme's `-` is an expression, and a value too.
        let minus = cell(Column::Control).filter(|it| reader.is_programs_word(it));
        row.control =
            part(Column::Control).or(minus).or(part(Column::Expr)).or(part(Column::Value));
        [row.env, row.k, row.store] = [Column::Env, Column::K, Column::Store].map(part);
        Some(self.with_other_columns(StepRow { line, text, ..row }, &cells, &cell))
    }

    fn with_other_columns(
        &self,
        mut row: StepRow,
        cells: &[String],
        cell: &dyn Fn(Column) -> Option<String>,
    ) -> Row {
        row.number = cell(Column::Step).and_then(|it| it.trim_end_matches('.').parse().ok());
        row.rule = cell(Column::Rule).filter(|rule| !is_left_out(rule) && rule != "-").or(row.rule);
        row.depth = cell(Column::Depth).and_then(|it| it.parse().ok());
        let notes =
            self.place(Column::Notes).and_then(|at| cells.get(at)).map_or("", String::as_str);
        row.notes.extend(
            notes.lines().filter(|note| !is_explanation(note)).map(|it| self.lines.reader.tidy(it)),
        );
        let is_step = row.number.is_some()
            || row.has_configuration()
            || row.rule.as_deref().is_some_and(|it| self.lines.rules.has(it));
        match is_step {
            true => Row::Step(Box::new(row)),
            false => Row::Other { line: row.line, text: self.lines.reader.tidy(&row.text) },
        }
    }

    /// A configuration that was typed without quotes has been split at its own commas or bars.
    fn rejoin_configuration(&self, cells: &mut Vec<String>) {
        let Some(at) = self.place(Column::Configuration).filter(|&at| at < cells.len()) else {
            return;
        };
        let extent = |text: &str| self.lines.reader.extent(&self.lines.reader.tidy(text));
        // One that shortening has cut through is in a cell of its own.
        let is_cut = cells.len() <= self.columns.len();
        if extent(&cells[at]) != Extent::Unfinished
            || (is_cut && (cells[at].contains('…') || cells[at].contains("...")))
        {
            return;
        }
        let separator =
            if self.separator == '|' { " | ".to_owned() } else { format!("{} ", self.separator) };
        let joined = |end: usize| cells[at..end].join(&separator).replace("|  |", "||");
        let end = (at + 1..=cells.len().min(at + MOST_PIECES))
            .find(|&end| matches!(extent(&joined(end)), Extent::Whole(_)));
        let end = end.unwrap_or(cells.len());
        let whole = joined(end);
        cells.splice(at..end, [whole]);
        // So have the notes after it.
        if self.columns.last() == Some(&Some(Column::Notes)) && cells.len() > self.columns.len() {
            let notes = cells.split_off(self.columns.len() - 1).join(&separator);
            cells.push(notes);
        }
    }

    fn place(&self, wanted: Column) -> Option<usize> {
        self.columns.iter().position(|&column| column == Some(wanted))
    }
}
