//! The sheets of a workbook. Only the filled cells are held, however far apart they are.

use std::collections::BTreeSet;

use super::page::{BYTES_PER_CELL, Page};
use super::refusal::{MOST_TEXT_BYTES, Refusal};

/// From here on, a spreadsheet keeps too few digits for an integer.
const LEAST_INEXACT: f64 = 1e15;

/// The filled cells of a row, each with its column, from left to right.
type Row = Vec<(u64, String)>;

#[derive(Default)]
pub struct Workbook {
    sheets: Vec<(String, Vec<Row>)>,
    row: Row,
    bytes: usize,
}

impl Workbook {
    pub fn start_sheet(&mut self, name: String) -> Result<(), Refusal> {
        self.spend(name.len() + BYTES_PER_CELL)?;
        self.sheets.push((name, Vec::new()));
        Ok(())
    }

    /// Fills `count` cells of the open row, starting at `column`.
    pub fn fill(&mut self, column: u64, count: u64, text: &str) -> Result<(), Refusal> {
        if text.trim().is_empty() {
            return self.spend(text.len());
        }
        for column in column..column.saturating_add(count) {
            self.spend(text.len() + BYTES_PER_CELL)?;
            self.row.push((column, text.to_owned()));
        }
        Ok(())
    }

    /// Ends the open row, which stands for `count` rows alike.
    pub fn end_row(&mut self, count: usize) -> Result<(), Refusal> {
        let row = std::mem::take(&mut self.row);
        let bytes: usize = row.iter().map(|(_, text)| text.len() + BYTES_PER_CELL).sum();
        self.spend(bytes.saturating_mul(count.saturating_sub(1)))?;
        if let Some((_, rows)) = self.sheets.last_mut().filter(|_| !row.is_empty()) {
            rows.extend(std::iter::repeat_n(row, count));
        }
        Ok(())
    }

    /// Writes the rows, without the columns that are empty all the way down.
    pub fn write_on(self, page: &mut Page) -> Result<(), Refusal> {
        let has_several = self.sheets.len() > 1;
        for (name, rows) in self.sheets.iter().filter(|(_, rows)| !rows.is_empty()) {
            if has_several {
                page.write(name);
                page.end_line();
            }
            let used = BTreeSet::from_iter(rows.iter().flatten().map(|&(column, _)| column));
            for row in rows {
                let mut columns = used.iter();
                for (own, text) in row {
                    columns.by_ref().take_while(|&it| it < own).for_each(|_| page.start_cell());
                    page.start_cell();
                    page.write(text);
                }
                page.end_row();
                page.check_size()?;
            }
        }
        Ok(())
    }

    fn spend(&mut self, bytes: usize) -> Result<(), Refusal> {
        self.bytes = self.bytes.saturating_add(bytes);
        if self.bytes > MOST_TEXT_BYTES { Err(Refusal::TooMuchText) } else { Ok(()) }
    }
}

/// A number that a cell holds, with no more digits than it needs.
pub fn number(stored: &str) -> String {
    match stored.parse::<f64>() {
        Ok(number) if number.abs() >= LEAST_INEXACT => format!("{number:E}").replace('E', "E+"),
        Ok(number) if number.abs() >= LEAST_INEXACT.recip() || number == 0.0 => number.to_string(),
        _ => stored.to_owned(),
    }
}

/// What was typed, if a `formula` is only text such as `-x` that the spreadsheet took for one.
pub fn typed_text(formula: &str) -> Option<&str> {
    formula.starts_with(['-', '+']).then_some(formula)
}
