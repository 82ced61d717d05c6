//! Reads HTML, such as a course site makes of an answer that is typed into it.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::html_tags::{is_block, with_text_escaped};
use super::latex;
use super::page::Page;
use super::refusal::{MOST_DEPTH, Refusal};

/// Elements whose text is not shown, or is shown as deleted.
const UNSHOWN: [&str; 8] =
    ["annotation", "del", "noscript", "script", "style", "template", "title", "xml"];

#[derive(Default)]
struct Reader {
    page: Page,
    /// The unshown element that is open.
    unshown: Option<String>,
    /// The open element that keeps the ends of its lines, and how many of its name are open.
    preformatted: Option<(String, usize)>,
    /// For each list that is open, the number of its next item, if it has numbers.
    lists: Vec<Option<u64>>,
    /// The number that goes before the next text.
    label: Option<u64>,
}

pub fn read(html: &str) -> Result<Page, Refusal> {
    let escaped = with_text_escaped(html);
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let mut reader = Reader::default();
    for Ok(token) in Tokenizer::new_with_emitter(escaped.as_str(), emitter) {
        match token {
            Token::EndTag(tag) => reader.close(&String::from_utf8_lossy(&tag.name)),
            _ if reader.unshown.is_some() => {}
            Token::StartTag(tag) => reader.open(&tag)?,
            Token::String(text) => reader.write(&String::from_utf8_lossy(&text)),
            _ => {}
        }
        reader.page.check_size()?;
    }
    Ok(reader.page)
}

impl Reader {
    fn open(&mut self, tag: &StartTag<()>) -> Result<(), Refusal> {
        let name = &*String::from_utf8_lossy(&tag.name);
        let attribute =
            |name: &str| Some(String::from_utf8_lossy(tag.attributes.get(name.as_bytes())?));
        let number = |name: &str| attribute(name)?.parse::<u64>().ok();
        let keeps_lines =
            attribute("style").is_some_and(|it| it.replace(' ', "").contains("white-space:pre"));
        match &mut self.preformatted {
            Some((own, count)) => *count += usize::from(own == name),
            None if name == "pre" || keeps_lines => self.preformatted = Some((name.to_owned(), 1)),
            None => {}
        }
        if is_block(name) {
            self.page.end_line();
        }
        match name {
            _ if UNSHOWN.contains(&name) && !tag.self_closing => {
                self.unshown = Some(name.to_owned())
            }
            "br" => self.page.write("\n"),
            "tr" => self.page.end_row(),
            "td" | "th" => {
                self.page.start_cell();
                self.page.span(number("colspan").map_or(1, |columns| columns as usize));
            }
            "ol" | "ul" if self.lists.len() == MOST_DEPTH => return Err(Refusal::TooDeep),
            "ol" => self.lists.push(Some(number("start").unwrap_or(1))),
            "ul" => self.lists.push(None),
            "li" => {
                if let Some(Some(next)) = self.lists.last_mut() {
                    self.label = number("value").or(Some(*next));
                    *next = self.label.unwrap_or(0).saturating_add(1);
                }
            }
            // Canvas shows an equation as a picture, and keeps its LaTeX.
            "img" => match attribute("data-equation-content") {
                Some(equation) => self.write(latex::read(&format!("${equation}$"))?.trim()),
                None => self.page.has_picture = true,
            },
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str) {
        if self.unshown.is_some() {
            self.unshown.take_if(|own| own == name);
            return;
        }
        self.preformatted.take_if(|(own, count)| {
            *count -= usize::from(own == name);
            *count == 0
        });
        match name {
            "tr" | "table" => self.page.end_row(),
            "ol" | "ul" => _ = self.lists.pop(),
            _ => {}
        }
        if is_block(name) {
            self.page.end_line();
        }
    }

    /// Runs of spaces are kept, though a browser would not show them, since they part a step's columns.
    fn write(&mut self, text: &str) {
        let is_space = |it: char| it.is_ascii_whitespace();
        if let Some(number) = self.label.take_if(|_| !text.trim().is_empty()) {
            self.page.write(&format!("{number}. "));
        }
        if self.preformatted.is_some() || has_numbered_lines(text) {
            return self.page.write(text);
        }
        for (index, line) in text.split('\n').enumerate() {
            // The end of a line in the source is one space, with the indentation after it.
            if index > 0 && !self.page.is_at_line_start() && !self.page.is_after_space() {
                self.page.write(" ");
            }
            let is_layout =
                index > 0 || (self.page.is_at_line_start() && line.chars().all(is_space));
            self.page.write(if is_layout { line.trim_start_matches(is_space) } else { line });
        }
    }
}

/// Whether `text` has steps on lines of their own, although no tag says so.
fn has_numbered_lines(text: &str) -> bool {
    let number = |line: &str| {
        line.trim_start_matches([' ', '|']).split([' ', '\t', '.', ',']).next()?.parse().ok()
    };
    let numbers: Vec<u32> = text.lines().filter_map(number).collect();
    numbers.windows(3).any(|run| run.windows(2).all(|it| it[0].checked_add(1) == Some(it[1])))
}
