//! A program's text, and places in it.

use std::fmt;
use std::ops::Range;

/// The largest program that `cek` reads.
pub const MAX_SOURCE_BYTES: usize = 4 << 20;

/// A program's text as it was written, and the plain form of it that parsers read.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    plain: String,
    /// The length of `text`, in characters.
    characters: u32,
    /// After each character that is not ASCII: the byte offset in `plain`, and the character offset
    /// in `text`. Between two entries, one byte is one character.
    plain_offsets: Vec<(u32, u32)>,
    /// The same table for byte offsets in `text`.
    text_offsets: Vec<(u32, u32)>,
    lines: Vec<LineStart>,
}

#[derive(Clone, Copy, Debug)]
struct LineStart {
    character: u32,
    byte: usize,
}

/// A stretch of a [`Source`], counted in characters of the text as written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

/// A line and a column, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl Source {
    /// `name` is what messages call the text. Every kind of line ending becomes LF.
    pub fn new(name: &str, text: &str) -> Source {
        let mut source = Source {
            name: name.to_owned(),
            text: String::new(),
            plain: String::with_capacity(text.len()),
            characters: 0,
            plain_offsets: vec![(0, 0)],
            text_offsets: vec![(0, 0)],
            lines: vec![LineStart { character: 0, byte: 0 }],
        };
        source.append(text.trim_start_matches('\u{feff}'));
        source
    }

    /// Adds to the end of the text. Earlier spans stay right.
    pub fn append(&mut self, more: &str) {
        let more = more.replace("\r\n", "\n").replace('\r', "\n");
        for (byte, character) in more.char_indices() {
            self.characters += 1;
            match plain_form(character) {
                Some(form) => self.plain.push_str(form),
                None => self.plain.push(character),
            }
            if character == '\n' {
                let byte = self.text.len() + byte + 1;
                self.lines.push(LineStart { character: self.characters, byte });
            } else if !character.is_ascii() {
                self.plain_offsets.push((self.plain.len() as u32, self.characters));
                let end = self.text.len() + byte + character.len_utf8();
                self.text_offsets.push((end as u32, self.characters));
            }
        }
        self.text += &more;
    }

    pub fn characters(&self) -> u32 {
        self.characters
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text with the characters that come from slides replaced by their plain forms.
    pub fn plain(&self) -> &str {
        &self.plain
    }

    /// The span of some bytes of the [plain](Self::plain) text.
    pub fn span(&self, bytes: Range<usize>) -> Span {
        let character = |byte: usize| {
            let after = self.plain_offsets.partition_point(|&(anchor, _)| anchor as usize <= byte);
            let (anchor, character) = self.plain_offsets[after - 1];
            character + byte as u32 - anchor
        };
        Span { start: character(bytes.start), end: character(bytes.end) }
    }

    /// The span of some bytes of the text as it was written.
    pub fn written_span(&self, bytes: Range<usize>) -> Span {
        let character =
            |byte: usize| self.text[..self.text.floor_char_boundary(byte)].chars().count() as u32;
        Span { start: character(bytes.start), end: character(bytes.end) }
    }

    pub fn position(&self, character: u32) -> Position {
        let line = self.lines.partition_point(|start| start.character <= character);
        Position { line: line as u32, column: character - self.lines[line - 1].character + 1 }
    }

    /// The character at `position`, if the text has that place.
    pub fn offset(&self, position: Position) -> Option<u32> {
        let start = self.lines.get((position.line as usize).checked_sub(1)?)?.character;
        let along = position.column.checked_sub(1)?;
        (along as usize <= self.line(position.line).chars().count()).then(|| start + along)
    }

    /// The line and the column at which `span` begins, and those at which it ends.
    pub fn corners(&self, span: Span) -> [u32; 4] {
        let start = self.position(span.start);
        let end = self.position(span.end);
        [start.line, start.column, end.line, end.column]
    }

    /// Where `span` begins.
    pub fn place(&self, span: Span) -> Position {
        self.position(span.start)
    }

    /// The text of a line, counted from 1. Lines past the end are empty.
    pub fn line(&self, number: u32) -> &str {
        let start = self.lines.get((number as usize).wrapping_sub(1)).map(|start| start.byte);
        let end = self.lines.get(number as usize).map_or(self.text.len(), |next| next.byte - 1);
        start.map_or("", |start| &self.text[start..end])
    }

    /// The text of `span` as it was written.
    pub fn written(&self, span: Span) -> &str {
        let byte = |character: u32| {
            let after = self.text_offsets.partition_point(|&(_, since)| since <= character);
            let (byte, since) = self.text_offsets[after - 1];
            (byte + character - since) as usize
        };
        &self.text[byte(span.start)..byte(span.end)]
    }

    pub fn line_count(&self) -> u32 {
        self.lines.len() as u32
    }
}

/// `text` with what comes from slides replaced by its plain form.
pub fn plain(text: &str) -> String {
    Source::new("", text).plain
}

/// What a character pasted from slides or a PDF stands for.
fn plain_form(character: char) -> Option<&'static str> {
    Some(match character {
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{205f}' | '\u{3000}' => " ",
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => "",
        '−' => "-",
        '∗' => "*",
        '→' => "->",
        '⇒' => "=>",
        'ﬀ' => "ff",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        'ﬃ' => "ffi",
        'ﬄ' => "ffl",
        _ => return None,
    })
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}", self.line, self.column)
    }
}
