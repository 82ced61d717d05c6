//! String literals. Only their escapes differ between languages.

use std::str::Chars;

use super::{Builder, Lowered};
use crate::syntax::{Constant, Span};

/// What a backslash and the character after it stand for.
pub enum Escape {
    Character(char),
    Nothing,
    Unknown,
    /// The character with a code of this many hexadecimal digits, which follow.
    Code(usize),
}

impl Builder {
    /// The literal at `span`. It is read as it was written, so nothing in it is taken as pasted text.
    pub fn string(&mut self, span: Span, escape: fn(char) -> Escape) -> Lowered {
        let source = self.source.clone();
        let mut characters = source.written(span).split_once('"').unwrap_or_default().1.chars();
        let mut text = String::new();
        loop {
            match characters.next() {
                Some('"') => break,
                Some('\\') if let Some(escaped) = characters.next() => {
                    let meaning = unescaped(escaped, escape(escaped), &mut characters);
                    text.extend(meaning.map_err(|hint| {
                        let shown = if escaped.is_control() {
                            escaped.escape_debug().to_string()
                        } else {
                            escaped.to_string()
                        };
                        self.error(span, format!("a string has no escape `\\{shown}`")).hint(hint)
                    })?);
                }
                Some(other) => text.push(other),
                None => {
                    let error = self.error(span, "this string is never closed").unfinished();
                    return Err(error.hint("end it with `\"`"));
                }
            }
        }
        let constant = Constant::String(self.tree.intern(&text));
        Ok(self.constant(constant, span))
    }
}

/// The character that an escape gives, if any, or else advice on what is wrong with it.
fn unescaped(escaped: char, escape: Escape, rest: &mut Chars) -> Result<Option<char>, String> {
    match escape {
        Escape::Character(character) => Ok(Some(character)),
        Escape::Nothing => Ok(None),
        Escape::Unknown => Err("a backslash itself is written `\\\\`".to_owned()),
        Escape::Code(digits) => {
            let code: String = rest.take(digits).filter(char::is_ascii_hexdigit).collect();
            let coded = u32::from_str_radix(&code, 16).ok().and_then(char::from_u32);
            let advice = || format!("`\\{escaped}` takes {digits} hexadecimal digits");
            coded.filter(|_| code.len() == digits).map(Some).ok_or_else(advice)
        }
    }
}
