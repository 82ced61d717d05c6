//! Takes apart a table whose columns are lined up with spaces.

use super::headings::{Column, header};

/// How far down its header may be.
const MOST_LINES_ABOVE: usize = 30;

/// Each line's number and its cells, if `text` has a header with the parts of a configuration apart.
pub fn rows(text: &str) -> Option<Vec<(usize, Vec<String>)>> {
    let is_header = |line: &str| {
        let headings = Vec::from_iter(chunks(line).map(|(_, chunk)| chunk.to_owned()));
        header(&headings).is_some_and(|columns| {
            columns.contains(&Some(Column::K)) && !columns.contains(&Some(Column::Configuration))
        })
    };
    let header = text
        .lines()
        .filter(|line| !line.is_empty())
        .take(MOST_LINES_ABOVE)
        .find(|line| is_header(line))?;
    let starts = Vec::from_iter(chunks(header).map(|(start, _)| start));
    Some((1..).zip(text.lines()).map(|(number, line)| (number, cells(line, &starts))).collect())
}

/// The cells of `line`. If some are empty, each chunk goes in the column whose start is nearest.
fn cells(line: &str, starts: &[usize]) -> Vec<String> {
    let chunks = Vec::from_iter(chunks(line));
    if chunks.len() == 1 || chunks.len() == starts.len() {
        return chunks.into_iter().map(|(_, chunk)| chunk.to_owned()).collect();
    }
    let mut cells = vec![String::new(); starts.len()];
    for (start, chunk) in chunks {
        let columns = starts.iter().zip(&mut cells);
        if let Some((_, cell)) = columns.min_by_key(|(own, _)| own.abs_diff(start)) {
            *cell = format!("{cell} {chunk}").trim().to_owned();
        }
    }
    cells
}

/// The texts between the wide spaces of `line`, each with the column where it starts.
fn chunks(line: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut column = 0;
    let placed = line.split("  ").map(move |chunk| {
        let start = column + usize::from(chunk.starts_with(' '));
        column += chunk.chars().count() + 2;
        (start, chunk.trim())
    });
    placed.filter(|(_, chunk)| !chunk.is_empty())
}
