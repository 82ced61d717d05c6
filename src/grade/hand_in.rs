//! Tells from a hand-in's content what form it is in, and refuses those that hold no text.

use std::io::{self, Read};
use std::path::Path;

use super::saving::code_pages::{in_east_asian_code_page, without_garbled_byte_order_mark};
#[cfg(feature = "cli")]
use crate::documents;
use crate::error::Error;
use crate::input::{Input, open};
use crate::syntax;
use crate::trace::Stored;
use crate::wording::words;

/// The largest hand-in that is held whole. A JSON trace as `cek` writes it may be any size.
pub const MOST_BYTES: u64 = 32 << 20;

/// How a file that is not text starts, what it is, and how to make a hand-in of it.
const BINARY_FORMATS: &[(&[u8], &str, &str)] = &[
    (b"%PDF", "a PDF", RETYPE),
    (ZIP, "a document or a zip archive", SAVE),
    (b"\xd0\xcf\x11\xe0", "an old Word or Excel file, or one with a password", SAVE),
    (b"{\\rtf", "a word processor's file (RTF)", SAVE),
    (b"\xff\xd8\xff", "a photo or an image (JPEG)", RETYPE),
    (b"\x89PNG", "a photo or an image (PNG)", RETYPE),
    (b"GIF8", "a photo or an image (GIF)", RETYPE),
    (b"ftyp", "a photo (HEIC) or a video", RETYPE),
];
const RETYPE: &str = "type the steps into a text file or a spreadsheet";
const SAVE: &str = "save it as .docx, .xlsx, plain text or CSV, with no password";

/// How a zip archive starts, and so a `.docx`, `.odt`, `.xlsx` or `.ods` file too.
const ZIP: &[u8] = b"PK\x03\x04";

pub enum HandIn {
    Json(Box<Stored>),
    /// A text trace or a table.
    Text {
        name: String,
        text: String,
    },
}

impl HandIn {
    pub fn of_file(path: &Path) -> Result<HandIn, Error> {
        let (name, file) = open(path)?;
        let unreadable = |error: io::Error| Error::unreadable(&name, &error);
        let mut bytes = Vec::new();
        file.take(MOST_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        if bytes.len() as u64 <= MOST_BYTES {
            return HandIn::of_bytes(&name, &bytes);
        }
        if !bytes.starts_with(ZIP) {
            refuse_binary(&name, &bytes)?;
        }
        if let Some(Ok(Input::Trace(stored))) = path.is_file().then(|| Input::read(path)) {
            return Ok(HandIn::Json(stored));
        }
        Err(too_large(&name, &format!("it is over {}", words::bytes(MOST_BYTES))))
    }

    pub fn of_bytes(name: &str, bytes: &[u8]) -> Result<HandIn, Error> {
        HandIn::of_text(name, text_of(name, bytes)?)
    }

    pub fn of_text(name: &str, text: String) -> Result<HandIn, Error> {
        match as_json(&text) {
            Some(json) => {
                Ok(HandIn::Json(Box::new(Stored::from_bytes(name, json.into_bytes().into())?)))
            }
            None => Ok(HandIn::Text { name: name.to_owned(), text }),
        }
    }
}

/// The text of a hand-in file. Each paragraph of a document is a line, and so is each row of a table.
pub fn text_of(name: &str, bytes: &[u8]) -> Result<String, Error> {
    #[cfg(feature = "cli")]
    if bytes.starts_with(ZIP) {
        return documents::text_of_package(name, bytes);
    }
    refuse_binary(name, bytes)?;
    let text = in_east_asian_code_page(bytes)
        .or_else(|| syntax::decode(bytes))
        .ok_or_else(|| Error::input(format!("{name} is a binary file, not text")).hint(RETYPE))?;
    #[cfg(feature = "cli")]
    let text = documents::without_markup(name, text)?;
    Ok(without_garbled_byte_order_mark(text))
}

pub fn too_large(name: &str, reason: &str) -> Error {
    Error::input(format!("{name} is too large for a hand-in: {reason}"))
}

fn refuse_binary(name: &str, bytes: &[u8]) -> Result<(), Error> {
    // The signature of a HEIC file comes after a length, whose first byte is 0.
    let start = if bytes.starts_with(&[0, 0]) { bytes.get(4..).unwrap_or(bytes) } else { bytes };
    match BINARY_FORMATS.iter().find(|(signature, ..)| start.starts_with(signature)) {
        Some((_, what, hint)) => {
            Err(Error::input(format!("{name} is {what}, which cannot be marked")).hint(*hint))
        }
        None => Ok(()),
    }
}

/// `text` as a JSON trace, if it starts as JSON does. A bare list is its steps, curly quotes are
/// straightened, and trailing commas are dropped.
fn as_json(text: &str) -> Option<String> {
    let mut characters = text.chars().filter(|character| !character.is_whitespace());
    let is_list = match (characters.next()?, characters.next()?) {
        ('{', '"' | '“' | '”' | '„' | '}') => false,
        ('[', '"' | '“' | '”' | '„' | '{') => true,
        _ => return None,
    };
    let mut json = String::from(if is_list { r#"{"steps":"# } else { "" });
    // What ends the current string: a straight quote, or any if it began with a curly one.
    let mut closers: Option<&[char]> = None;
    let mut is_escaped = false;
    for (at, character) in text.char_indices() {
        let before = closers;
        closers = match (closers, character) {
            (None, '"') => Some(&['"']),
            (None, '“' | '”' | '„') => Some(&['"', '“', '”']),
            (Some(ends), _)
                if ends.contains(&character) && !is_escaped && ends_string(&text[at..]) =>
            {
                None
            }
            _ => closers,
        };
        is_escaped = character == '\\' && !is_escaped;
        json.push(match (before, closers) {
            (None, Some(_)) | (Some(_), None) => '"',
            (None, None)
                if character == ',' && text[at + 1..].trim_start().starts_with([']', '}']) =>
            {
                ' '
            }
            (None, None) if character == '\u{a0}' => ' ',
            _ => character,
        });
    }
    Some(json + if is_list { "}" } else { "" })
}

/// A curly quote inside a string is just text, unless JSON's punctuation follows it.
fn ends_string(from_quote: &str) -> bool {
    let mut rest = from_quote.chars();
    rest.next() == Some('"') || rest.as_str().trim_start().starts_with([',', ':', ']', '}'])
}
