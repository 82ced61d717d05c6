//! The text of a document, as it is gathered. A paragraph is a line, and so is a row of a table.

use std::mem;

use super::refusal::{MOST_TEXT_BYTES, Refusal};
use crate::wording::text::CELL_LINE_BREAK;

/// What a cell costs besides its text, so that empty ones count towards the limit too.
pub const BYTES_PER_CELL: usize = 8;

/// The most columns that one cell is taken to span.
const WIDEST_CELL: usize = 64;

#[derive(Default)]
pub struct Page {
    text: String,
    /// The cells so far of the row that is open.
    row: Vec<String>,
    /// How many more columns the latest cell spans.
    spanned: usize,
    /// How many bytes have been written. Past the limit, no more are kept.
    bytes: usize,
    pub has_picture: bool,
}

impl Page {
    pub fn write(&mut self, text: &str) {
        self.bytes = self.bytes.saturating_add(text.len());
        if self.check_size().is_ok() {
            self.row.last_mut().unwrap_or(&mut self.text).push_str(text);
        }
    }

    /// Ends the line, unless nothing is on it.
    pub fn end_line(&mut self) {
        if !self.is_at_line_start() {
            self.write("\n");
        }
    }

    pub fn is_at_line_start(&self) -> bool {
        self.written().is_empty() || self.written().ends_with('\n')
    }

    pub fn is_after_space(&self) -> bool {
        self.written().ends_with(' ')
    }

    fn written(&self) -> &str {
        self.row.last().unwrap_or(&self.text)
    }

    pub fn start_cell(&mut self) {
        self.end_line();
        let count = 1 + mem::take(&mut self.spanned);
        self.bytes = self.bytes.saturating_add(count * BYTES_PER_CELL);
        if self.check_size().is_ok() {
            self.row.resize(self.row.len() + count, String::new());
        }
    }

    /// Makes the latest cell span so many `columns`.
    pub fn span(&mut self, columns: usize) {
        self.spanned = columns.clamp(1, WIDEST_CELL) - 1;
    }

    /// Ends the row, if one is open. A table inside a cell ends the row that it is in.
    pub fn end_row(&mut self) {
        self.spanned = 0;
        let row = mem::take(&mut self.row);
        let is_filled = |cell: &String| !cell.trim().is_empty();
        let Some(last) = row.iter().rposition(is_filled) else { return };
        self.text += &match row[..last].iter().any(is_filled) {
            true => Vec::from_iter(row[..=last].iter().map(|cell| on_one_line(cell))).join("\t"),
            false => row[last].trim_end().to_owned(),
        };
        self.text.push('\n');
    }

    pub fn check_size(&self) -> Result<(), Refusal> {
        if self.bytes > MOST_TEXT_BYTES { Err(Refusal::TooMuchText) } else { Ok(()) }
    }

    pub fn text(mut self) -> Result<String, Refusal> {
        self.end_row();
        self.check_size()?;
        if self.has_picture && self.text.trim().is_empty() {
            return Err(Refusal::OnlyPicture);
        }
        // Editors keep a run of spaces by making some of them unbreakable.
        Ok(self.text.replace('\u{a0}', " ").replace('\0', ""))
    }
}

/// A cell as it stands in a line of tab-separated values.
fn on_one_line(cell: &str) -> String {
    let line = cell.trim().replace('\t', "  ").replace('\r', "").replace('\n', CELL_LINE_BREAK);
    if line.starts_with('"') { format!("\"{}\"", line.replace('"', "\"\"")) } else { line }
}
