//! A line that starts in column 1 begins a new phrase. The exception is a line that starts with `-`
//! inside parentheses. The grammar cannot tell that it is inside them, so this finds those lines.

use std::borrow::Cow;

/// `text`, with `\r` for each line break that is inside parentheses and comes before a `-`. The
/// grammar skips those, so the `-` subtracts. A source has no `\r` of its own.
pub fn soften_before_subtractions(text: &str) -> Cow<'_, str> {
    if !text.contains("\n-") {
        return text.into();
    }
    let mut softened = String::with_capacity(text.len());
    let mut open: usize = 0;
    for (index, line) in text.split('\n').enumerate() {
        if index > 0 {
            softened.push(if open > 0 && line.starts_with('-') { '\r' } else { '\n' });
        }
        softened += line;
        let code = without_comment(line);
        open = (open + code.matches('(').count()).saturating_sub(code.matches(')').count());
    }
    softened.into()
}

fn without_comment(line: &str) -> &str {
    let start = ["--", "//", "#"].into_iter().filter_map(|mark| line.find(mark)).min();
    &line[..start.unwrap_or(line.len())]
}
