//! The source pane's rows: the lines around the current expression, wrapped, with it marked.

use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};

use crate::stepper::Stepper;
use crate::syntax::Position;
use crate::wording::text::COLUMNS;
use crate::wording::words::is_unsafe;

/// Rows for `reach` lines on either side of the current one, and the index of the marked row.
pub fn rows(stepper: &Stepper, width: usize, reach: usize) -> (Vec<Line<'static>>, usize) {
    let program = stepper.program();
    let span = stepper.span();
    let start = program.source.position(span.start);
    let end = program.source.position(span.end);
    let margin = program.source.line_count().to_string().len();
    let text_width = width.saturating_sub(margin + 3).max(2);

    let mut rows = Vec::new();
    let mut marked = 0;
    let last = start.line.saturating_add(reach as u32).min(program.source.line_count());
    for number in start.line.saturating_sub(reach as u32).max(1)..=last {
        let text = program.source.line(number);
        if text.is_empty() && number == program.source.line_count() {
            break;
        }
        let stop = if stepper.has_breakpoint(number) { "●".red() } else { " ".into() };
        let pointer =
            if number == start.line && program.has_places { "▶".yellow() } else { " ".into() };
        rows.push(Line::from(vec![stop, format!("{number:>margin$}").dim(), pointer, " ".into()]));

        // Of a huge line, only the part that could come into view is laid out.
        let window = text_width * reach;
        let skipped = if number == start.line {
            (start.column as usize).saturating_sub(window) / text_width * text_width
        } else {
            0
        };
        let mut used = 0;
        let mut after_space = false;
        for (column, (at, character)) in
            (1..).zip(text.char_indices()).skip(skipped).take(2 * window)
        {
            // A word moves whole to the next row, if it would fit on one.
            let ahead = text[at..].chars().take(text_width);
            let word = ahead.take_while(|&next| after_space && next != ' ').count();
            after_space = character == ' ';
            let shown = match character {
                '\t' => "  ".to_owned(),
                _ if is_unsafe(character) => "\u{fffd}".to_owned(),
                _ => character.to_string(),
            };
            let columns = shown.chars().map(COLUMNS).sum::<usize>();
            if used + columns > text_width || (word < text_width && used + word > text_width) {
                rows.push(Line::from(" ".repeat(margin + 3)));
                used = 0;
            }
            used += columns;
            let here = Position { line: number, column };
            marked = if here == start { rows.len() - 1 } else { marked };
            let is_current = (start..end).contains(&here);
            let style = if is_current { Style::new().reversed().bold() } else { Style::new() };
            append(&mut rows, shown, style);
        }
    }
    (rows, marked)
}

fn append(rows: &mut [Line], text: String, style: Style) {
    let Some(row) = rows.last_mut() else { return };
    match row.spans.last_mut() {
        Some(last) if last.style == style => last.content.to_mut().push_str(&text),
        _ => row.spans.push(Span::styled(text, style)),
    }
}
