//! One line of text that knows its inner parts, so that it can be shortened by dropping them.

use std::borrow::Cow;
use std::fmt::{self, Write};

use unicode_width::UnicodeWidthChar;

use super::name::Name;

pub const ELLIPSIS: char = '…';

/// Parts the lines of a cell, where a row of a table must be one line of text.
pub const CELL_LINE_BREAK: &str = "\u{2028}";

/// Text such as `if n = 0 then 1 else n * f(n)`, which can shrink to `if n = 0 then 1 else …`.
#[derive(Clone, Debug, Default)]
pub struct Text {
    plain: String,
    /// In order of their starts, so a part comes after the one around it.
    parts: Vec<Part>,
    open: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
struct Part {
    start: usize,
    end: usize,
    around: Option<usize>,
}

/// How wide a character is.
pub type Measure = fn(char) -> usize;

/// Every character counts as one.
pub const CHARACTERS: Measure = |_| 1;

/// Columns on a terminal.
pub const COLUMNS: Measure = |character| character.width().unwrap_or(1);

pub fn width(text: &str, measure: Measure) -> usize {
    // Every measure gives 1 for these, and most characters are among them.
    let is_plain = |character: char| matches!(character, ' '..='~');
    text.chars().map(|character| if is_plain(character) { 1 } else { measure(character) }).sum()
}

impl Text {
    pub fn as_str(&self) -> &str {
        &self.plain
    }

    pub fn push_str(&mut self, text: &str) -> &mut Text {
        self.plain.push_str(text);
        self
    }

    /// Appends `other`, with its parts.
    pub fn push(&mut self, other: &Text) -> &mut Text {
        let bytes = self.plain.len();
        let parts = self.parts.len();
        let open = self.open;
        self.parts.extend(other.parts.iter().map(|part| Part {
            start: part.start + bytes,
            end: part.end + bytes,
            around: part.around.map(|around| around + parts).or(open),
        }));
        self.push_str(&other.plain)
    }

    pub fn push_name(&mut self, name: Name) -> &mut Text {
        let _ = write!(self.plain, "{name}");
        self
    }

    /// Takes off a space that was just added.
    pub fn trim_end(&mut self) -> &mut Text {
        self.plain.truncate(self.plain.trim_end_matches(' ').len());
        self
    }

    /// Takes off so many `bytes` of literal text that were just added.
    pub fn split_off_end(&mut self, bytes: usize) -> String {
        let end = self.plain.len().saturating_sub(bytes);
        self.plain.split_off(end)
    }

    /// Starts a part that may be dropped.
    pub fn open(&mut self) -> &mut Text {
        let at = self.plain.len();
        self.parts.push(Part { start: at, end: at, around: self.open });
        self.open = Some(self.parts.len() - 1);
        self
    }

    /// Ends the innermost open part.
    pub fn close(&mut self) -> &mut Text {
        if let Some(part) = self.open.map(|open| &mut self.parts[open]) {
            part.end = self.plain.len();
            self.open = part.around;
        }
        self
    }

    /// Forgets the parts, to save memory. Shortening the result can only cut out its middle.
    pub fn without_parts(mut self) -> Text {
        self.plain.shrink_to_fit();
        self.plain.into()
    }

    /// How many of its parts have the byte `at` inside them.
    pub fn parts_around(&self, at: usize) -> usize {
        self.parts.iter().filter(|part| (part.start..part.end).contains(&at)).count()
    }

    pub fn width(&self, measure: Measure) -> usize {
        width(&self.plain, measure)
    }

    /// The width with all parts dropped. To be narrower than this, it would have to cut words.
    pub fn least_width(&self, measure: Measure) -> usize {
        self.keeping(&self.parts_that_fit(0, measure)).width(measure)
    }

    /// This text, shortened to `max_width`. Outer parts are kept before inner ones, and left before right.
    pub fn fitted(&self, max_width: usize, measure: Measure) -> Cow<'_, Text> {
        if self.width(measure) <= max_width {
            return Cow::Borrowed(self);
        }
        let shortened = self.keeping(&self.parts_that_fit(max_width, measure));
        Cow::Owned(match clipped(&shortened.plain, max_width, measure) {
            Cow::Borrowed(_) => shortened,
            Cow::Owned(clipped) => clipped.into(),
        })
    }

    /// As [`fitted`](Self::fitted), counting characters.
    pub fn into_fitted(self, max_width: usize) -> Text {
        if self.plain.len() <= max_width {
            self
        } else {
            self.fitted(max_width, CHARACTERS).into_owned()
        }
    }

    fn parts_that_fit(&self, max_width: usize, measure: Measure) -> Vec<bool> {
        // Start with every part dropped, and work out what showing each one would add.
        let dots = measure(ELLIPSIS) as isize;
        let width_to = self.running_widths(measure);
        let mut spare = max_width as isize - width_to[self.plain.len()] as isize;
        let mut costs = Vec::with_capacity(self.parts.len());
        let mut depths = Vec::with_capacity(self.parts.len());
        for part in &self.parts {
            let cost = (width_to[part.end] - width_to[part.start]) as isize - dots;
            costs.push(cost);
            depths.push(part.around.map_or(0, |around| depths[around] + 1));
            match part.around {
                Some(around) => costs[around] -= cost,
                None => spare += cost,
            }
        }
        let mut order: Vec<usize> = (0..self.parts.len()).collect();
        order.sort_by_key(|&part| depths[part]);
        let mut shown = vec![false; self.parts.len()];
        for part in order {
            if self.parts[part].around.is_none_or(|around| shown[around])
                && costs[part] <= spare.max(0)
            {
                shown[part] = true;
                spare -= costs[part];
            }
        }
        shown
    }

    /// The width of the text before each byte at which a character starts, and before its end.
    fn running_widths(&self, measure: Measure) -> Vec<usize> {
        let mut widths = vec![0; self.plain.len() + 1];
        for (start, character) in self.plain.char_indices() {
            widths[start + character.len_utf8()] = widths[start] + measure(character);
        }
        widths
    }

    fn keeping(&self, shown: &[bool]) -> Text {
        let mut kept = Text::default();
        let mut copied = 0;
        let mut open_ends: Vec<usize> = Vec::new();
        let end = Part { start: self.plain.len(), end: self.plain.len(), around: None };
        for (index, part) in self.parts.iter().chain([&end]).enumerate() {
            if part.start < copied {
                continue;
            }
            while let Some(end) = open_ends.pop_if(|end| *end <= part.start) {
                kept.push_str(&self.plain[copied..end]).close();
                copied = end;
            }
            kept.push_str(&self.plain[copied..part.start]);
            copied = part.start;
            match shown.get(index) {
                Some(true) => {
                    kept.open();
                    open_ends.push(part.end);
                }
                Some(false) => {
                    kept.plain.push(ELLIPSIS);
                    copied = part.end;
                }
                None => {}
            }
        }
        kept
    }
}

/// `text`, with its middle cut out if it is wider than `max_width`.
pub fn clipped(text: &str, max_width: usize, measure: Measure) -> Cow<'_, str> {
    /// How many bytes of `characters` fit in `max_width`.
    fn fitting(
        characters: impl Iterator<Item = char>,
        max_width: usize,
        measure: Measure,
    ) -> usize {
        let mut used = 0;
        let fits = |&character: &char| {
            used += measure(character);
            used <= max_width
        };
        characters.take_while(fits).map(char::len_utf8).sum()
    }
    if fitting(text.chars(), max_width, measure) == text.len() {
        return text.into();
    }
    let max_width = max_width.saturating_sub(measure(ELLIPSIS));
    let head = fitting(text.chars(), max_width - max_width / 3, measure);
    let tail = fitting(text[head..].chars().rev(), max_width / 3, measure);
    format!("{}{ELLIPSIS}{}", &text[..head], &text[text.len() - tail..]).into()
}

impl From<String> for Text {
    fn from(plain: String) -> Text {
        Text { plain, ..Text::default() }
    }
}

impl From<&str> for Text {
    fn from(plain: &str) -> Text {
        // Most texts go on to grow, and few grow past this.
        let mut text = Text::from(String::with_capacity(plain.len().max(96)));
        text.push_str(plain);
        text
    }
}

impl From<Name> for Text {
    fn from(name: Name) -> Text {
        let mut text = Text::default();
        text.push_name(name);
        text
    }
}

impl From<Text> for String {
    fn from(text: Text) -> String {
        text.plain
    }
}

impl fmt::Display for Text {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.plain)
    }
}

impl fmt::Write for Text {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.plain.push_str(text);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use pretty_assertions::assert_eq;

    /// `«` and `»` mark the parts.
    fn fit(marked: &str, max_width: usize) -> String {
        let mut text = Text::default();
        for character in marked.chars() {
            match character {
                '«' => text.open(),
                '»' => text.close(),
                _ => text.push_str(&character.to_string()),
            };
        }
        // Fitting twice shows that the first result keeps its parts.
        text.fitted(max_width + 1, COLUMNS).fitted(max_width, COLUMNS).to_string()
    }

    #[test]
    fn inner_parts_go_first() {
        let text = "if «n = 0» then 1 else «n * «f(«n - 1»)»»";
        assert_eq!(fit(text, 33), "if n = 0 then 1 else n * f(n - 1)");
        assert_eq!(fit(text, 32), "if n = 0 then 1 else n * f(…)");
        assert_eq!(fit(text, 22), "if n = 0 then 1 else …");
        assert_eq!(fit(text, 18), "if … then 1 else …");
    }

    #[test]
    fn text_with_no_parts_loses_its_middle() {
        assert_eq!(clipped("12345678901234567890", 10, COLUMNS), "123456…890");
        assert_eq!(clipped("日本語日本語", 7, COLUMNS), "日本…語");
    }
}
