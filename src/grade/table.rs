//! Reads a Markdown table, or CSV or TSV, by the words in its header.

use super::entry::{Configuration, Entry, Remark, are_readable};
use super::lines;
use super::read::Row;
use super::tokens::{normalized, tokens};
use crate::machine::Rule;
use crate::notation::RuleName;
use crate::render::unguarded;
use crate::trace::format::Mode;
use crate::wording::pattern::is_left_out;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Column {
    Step,
    Rule,
    Configuration,
    Mode,
    Control,
    Expr,
    Value,
    Env,
    K,
    Store,
    Notes,
    Depth,
}

/// A row's line in the file, and its cells.
type Cells = (usize, Vec<String>);

/// The rows of `text`, if it is a table.
pub fn rows(text: &str) -> Option<Vec<Row>> {
    let headed = |separator: char| from_header(separated(text, separator), separator);
    from_header(markdown(text), ' ')
        .or_else(|| ['\t', ';', ','].into_iter().find_map(headed))
        .or_else(|| [';', ','].into_iter().find_map(|separator| bare(text, separator)))
}

fn column(word: &str) -> Option<Column> {
    Some(match word.trim().trim_matches([':', '.']).to_lowercase().as_str() {
        "step" | "#" | "no" | "n" | "number" => Column::Step,
        "rule" | "rules" | "rule name" => Column::Rule,
        "configuration" | "config" | "state" => Column::Configuration,
        "mode" => Column::Mode,
        "control" | "c" => Column::Control,
        "expr" | "expression" => Column::Expr,
        "value" => Column::Value,
        "env" | "environment" | "e" => Column::Env,
        "k" | "continuation" | "kont" => Column::K,
        "store" => Column::Store,
        "notes" | "note" | "where" => Column::Notes,
        "depth" => Column::Depth,
        _ => return None,
    })
}

fn from_header(mut table: impl Iterator<Item = Cells>, separator: char) -> Option<Vec<Row>> {
    let mut rows = Vec::new();
    let columns = table.find_map(|(line, cells)| {
        let columns: Vec<Option<Column>> = cells.iter().map(|cell| column(cell)).collect();
        if columns.iter().flatten().count() > 1 {
            return Some(columns);
        }
        rows.extend(cells.first().and_then(|only| Row::of_notes(line, only)));
        None
    })?;
    rows.extend(table.filter_map(|(line, cells)| row(line, cells, &columns, separator)));
    Some(rows)
}

/// A table with no header, whose rows start with a number and a rule.
fn bare(text: &str, separator: char) -> Option<Vec<Row>> {
    let is_step = |(_, cells): &Cells| match &cells[..] {
        [number, rule, ..] => number.parse::<u64>().is_ok() && Rule::typed_as(rule).is_some(),
        _ => false,
    };
    // It takes two such rows to make a table.
    separated(text, separator).filter(is_step).nth(1)?;
    let columns = [Column::Step, Column::Rule, Column::Configuration, Column::Notes].map(Some);
    let rows = separated(text, separator);
    Some(rows.filter_map(|(line, cells)| row(line, cells, &columns, separator)).collect())
}

fn separated(text: &str, separator: char) -> impl Iterator<Item = Cells> {
    let reader = csv::ReaderBuilder::new()
        .delimiter(separator as u8)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    reader.into_records().map_while(Result::ok).map(|record| {
        let line = record.position().map_or(0, |position| position.line() as usize);
        (line, record.iter().map(|cell| unguarded(cell).trim().to_owned()).collect())
    })
}

/// Each line as cells, without Markdown's marks. One that is not in a table is one cell.
fn markdown(text: &str) -> impl Iterator<Item = Cells> {
    let is_ruler =
        |line: &str| line.contains('-') && line.chars().all(|character| "|-: ".contains(character));
    let cells = |line: &str| {
        let line = line.trim().replace("\\|", "\0");
        let inside = line.strip_prefix('|').unwrap_or(&line);
        let inside = inside.strip_suffix('|').unwrap_or(inside);
        inside
            .split('|')
            .map(|cell| unmarked(cell.trim_start_matches("- ")).replace('\0', "|"))
            .collect()
    };
    (1..)
        .zip(text.lines())
        .filter(move |(_, line)| !is_ruler(line))
        .map(move |(number, line)| (number, cells(line)))
}

/// A cell without its backticks and bold type, and with a new line for each `<br>`.
fn unmarked(cell: &str) -> String {
    let mut plain = String::new();
    let mut rest = cell.trim();
    while !rest.is_empty() {
        let (prose, code) = rest.split_at(rest.find('`').unwrap_or(rest.len()));
        plain += &["<br>", "<br/>", "<br />"]
            .iter()
            .fold(prose.replace("**", ""), |prose, tag| prose.replace(tag, "\n"));
        let content = code.trim_start_matches('`');
        let fence = &code[..code.len() - content.len()];
        let (inside, after) = content.split_once(fence).unwrap_or((content, ""));
        plain += inside.trim();
        rest = after;
    }
    plain
}

fn row(
    line: usize,
    mut cells: Vec<String>,
    columns: &[Option<Column>],
    separator: char,
) -> Option<Row> {
    let filled: Vec<&str> =
        cells.iter().map(String::as_str).filter(|cell| !cell.is_empty()).collect();
    let text = filled.join("  ").replace('\n', "  ");
    let is_alone = filled.len() == 1;
    filled.first()?;
    // A configuration that was typed without quotes has been split at its own commas.
    let place = |wanted: Column| columns.iter().position(|&column| column == Some(wanted));
    if let Some(at) = place(Column::Configuration).filter(|&at| at < cells.len()) {
        let is_open =
            cells[at].starts_with(['<', '⟨', '[']) && !cells[at].ends_with(['>', '⟩', ']']);
        if is_open && cells.len() > at + 1 {
            let joined = cells.split_off(at).join(&format!("{separator} "));
            cells.push(joined);
        }
    }
    let cell =
        |column: Column| place(column).and_then(|at| cells.get(at)).map_or("", String::as_str);
    if is_alone && cell(Column::Rule).is_empty() && cell(Column::Control).is_empty() {
        return Some(Row::of_text(line, &text));
    }
    let rule = Some(cell(Column::Rule)).filter(|rule| !is_left_out(rule));
    let mut entry = lines::entry(line, cell(Column::Configuration));
    entry.is_unreadable |= entry.rule.is_some() || entry.number.is_some();
    if place(Column::Configuration).is_none() {
        entry.configuration = from_parts(&cell);
    }
    for note in cell(Column::Notes).lines().filter(|note| !lines::is_explanation(note)) {
        entry.remarks.extend(remarks(line, note));
    }
    entry.is_unreadable |= !are_readable(&entry.remarks);
    Some(Row::Step(Box::new(Entry {
        number: cell(Column::Step).trim_end_matches('.').parse().ok(),
        rule: rule.map(|name| {
            Rule::typed_as(name).map_or_else(|| RuleName::Unknown(name.to_owned()), RuleName::Known)
        }),
        depth: cell(Column::Depth).parse().ok(),
        text,
        ..entry
    })))
}

fn remarks(line: usize, note: &str) -> Vec<Remark> {
    match note.strip_prefix("result:").or(note.starts_with("--").then_some(note)) {
        Some(reply) => vec![lines::reply(line, reply)],
        None => lines::remarks(line, note),
    }
}

/// A configuration whose parts have a column each.
fn from_parts<'c>(cell: &impl Fn(Column) -> &'c str) -> Configuration {
    let has = |column: Column| !cell(column).is_empty();
    let mode = match cell(Column::Mode).to_lowercase().as_str() {
        "eval" => Some(Mode::Eval),
        "apply" => Some(Mode::Apply),
        _ if has(Column::Expr) => Some(Mode::Eval),
        _ if has(Column::Value) => Some(Mode::Apply),
        _ => None,
    };
    let control = [Column::Control, Column::Expr, Column::Value].map(cell).concat();
    let [env, k, store] = [Column::Env, Column::K, Column::Store].map(cell);
    let more = if store.is_empty() { String::new() } else { format!(", {store}") };
    let whole = match mode {
        _ if [control.as_str(), env, k, store].concat().is_empty() => String::new(),
        Some(Mode::Apply) => format!("[{k}, {control}{more}]"),
        _ => format!("<{control}, {env}, {k}{more}>"),
    };
    Configuration {
        mode,
        control: tokens(&control),
        env: tokens(env),
        k: tokens(k),
        store: tokens(store),
        whole: tokens(&whole),
        control_text: normalized(&control),
        ..Configuration::default()
    }
}
