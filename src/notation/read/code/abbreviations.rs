//! Names for pieces of code, such as `e1 = f 2 + x`. They are spelled out before the code is parsed.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Code, stand_ins};
use crate::notation::read::syntax::spelled;
use crate::notation::read::syntax::tokens::Tokens;

/// How many abbreviations may stand one inside another.
const MOST_NESTED: usize = 64;

/// How many bytes they may add to all the texts of one reader. Each can double the one before.
const MOST_ADDED_BYTES: usize = 4 << 20;

#[derive(Default)]
pub struct Abbreviations {
    /// The first definition of each word. Only its uses show whether it is code.
    texts: FxHashMap<String, Rc<str>>,
    used: FxHashSet<String>,
    added_bytes: usize,
}

impl Code {
    /// Notes that `word` is defined as `text`, unless it is one of the program's own.
    pub fn define(&mut self, word: &str, text: &str) {
        if !self.mentions(word) {
            // A remark may follow, after a wide space.
            let code = text.split_once("  ").filter(|_| !text.contains('\n'));
            let text = code.map_or(text, |(code, _)| code);
            self.abbreviations.texts.entry(word.to_owned()).or_insert_with(|| text.into());
            self.parsed.clear();
        }
    }

    pub fn is_defined(&self, word: &str) -> bool {
        self.abbreviations.texts.contains_key(&*spelled(word))
    }

    /// Whether some code has had `word` in it.
    pub fn is_abbreviation(&self, word: &str) -> bool {
        self.abbreviations.used.contains(word)
    }

    /// `text` as the parser needs it, with no abbreviation, dots or blank. There is no such text
    /// if an abbreviation is inside itself.
    pub(super) fn spelled_out(&mut self, text: &str) -> Option<String> {
        let mut text = text.to_owned();
        for _ in 0..MOST_NESTED {
            let longer = self.with_one_level_spelled_out(&text)?;
            if longer == text {
                return Some(text);
            }
            text = longer;
        }
        None
    }

    fn with_one_level_spelled_out(&mut self, text: &str) -> Option<String> {
        let (open, close) = if self.program.language.has_grouping { ("(", ")") } else { ("", "") };
        let Abbreviations { texts, used, added_bytes } = &mut self.abbreviations;
        let tokens = Tokens::of(text, true);
        let mut longer = String::new();
        let mut copied = 0;
        for at in 0..tokens.end() {
            let bytes = tokens.bytes(at..tokens.after_word(at).unwrap_or(at + 1));
            let word = spelled(&text[bytes.clone()]);
            let replacement = match (tokens.gap(at), texts.get(&*word)) {
                (Some(gap), _) => format!(" {} ", stand_ins::for_gap(gap)),
                (None, Some(code)) => {
                    *added_bytes += code.len();
                    used.insert(word.into_owned());
                    (*added_bytes <= MOST_ADDED_BYTES).then(|| format!("{open}{code}{close}"))?
                }
                (None, None) => continue,
            };
            longer.extend([&text[copied..bytes.start], &replacement.replace('\n', " ")]);
            copied = bytes.end;
        }
        Some((longer + &text[copied..]).trim().to_owned())
    }
}
