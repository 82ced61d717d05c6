//! Writes JSON that is safe to show in a terminal.
//!
//! JSON itself lets through some characters that a terminal would obey, such as U+009B.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use crate::wording::words;

/// Adds `value` to `out`, on one line.
pub fn append_json(value: &impl Serialize, out: &mut Vec<u8>) {
    // Writing to memory cannot fail, and no record has a key that is not a string.
    let _ = value.serialize(&mut Serializer::with_formatter(out, Escaping));
}

/// The bytes that `text` takes between the quotes of a JSON string.
pub fn escaped_length(text: &str) -> u64 {
    let length = |character: char| match character {
        '"' | '\\' | '\n' | '\t' => 2,
        _ if words::is_unsafe(character) => 6,
        _ => character.len_utf8() as u64,
    };
    text.chars().map(length).sum()
}

/// `json` with an escape for each character that is [unsafe](words::is_unsafe).
pub fn escape_unsafe(json: &str) -> String {
    let mut escaped = String::with_capacity(json.len());
    for character in json.chars() {
        match words::is_unsafe(character) {
            true => escaped.push_str(&format!("\\u{:04x}", u32::from(character))),
            false => escaped.push(character),
        }
    }
    escaped
}

struct Escaping;

impl Formatter for Escaping {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        writer: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        // Most strings are keys and other plain ASCII, whose bytes are quicker to look at.
        let is_plain = fragment.bytes().all(|byte| byte < 0x7f);
        match is_plain || !fragment.contains(words::is_unsafe) {
            true => writer.write_all(fragment.as_bytes()),
            false => writer.write_all(escape_unsafe(fragment).as_bytes()),
        }
    }
}
