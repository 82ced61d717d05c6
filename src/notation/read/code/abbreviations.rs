//! Names for pieces of code, such as `e1 = f 2 + x`. They are spelled out before the code is parsed.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Code, stand_ins};
use crate::notation::read::syntax::spelled;
use crate::notation::read::syntax::tokens::Tokens;
use crate::notation::read::written::Gap;

/// How many abbreviations may stand one inside another.
const MOST_NESTED: usize = 64;

/// How many bytes they may add to all the texts of one reader. Each can double the one before.
const MOST_ADDED_BYTES: usize = 4 << 20;

#[derive(Default)]
pub struct Abbreviations {
    /// The first definition of each word. Only its uses show whether it is code.
    texts: FxHashMap<String, Rc<str>>,
    /// The code that each word stands for, once that has been asked. Most stand for none.
    spelled_out: FxHashMap<String, Option<Rc<str>>>,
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
        self.abbreviations.spelled_out.get(word).is_some_and(Option::is_some)
    }

    /// `text` as the parser needs it, with no abbreviation, dots or blank.
    pub(super) fn spelled_out(&mut self, text: &str) -> String {
        self.replacing(text, |this, word| this.abbreviated(word, 0))
    }

    /// The code that `word` stands for, inside so many other abbreviations.
    fn abbreviated(&mut self, word: &str, depth: usize) -> Option<Rc<str>> {
        if let Some(known) = self.abbreviations.spelled_out.get(word) {
            return known.clone();
        }
        let text = self.abbreviations.texts.get(word).filter(|_| depth < MOST_NESTED)?.clone();
        // Inside itself, it is only a word.
        self.abbreviations.spelled_out.insert(word.to_owned(), None);
        let outline = self.replacing(&text, |_, _| Some(stand_ins::for_gap(Gap::Dots).into()));
        self.parse(&outline)?;
        let code = self.replacing(&text, |this, inner| this.abbreviated(inner, depth + 1));
        let code = if self.program.language.has_grouping() { format!("({code})") } else { code };
        let code = Some(Rc::from(code));
        self.abbreviations.spelled_out.insert(word.to_owned(), code.clone());
        code
    }

    /// `text` on one line, with a stand-in for each gap, and what `replace` gives for each defined word.
    fn replacing(
        &mut self,
        text: &str,
        mut replace: impl FnMut(&mut Code, &str) -> Option<Rc<str>>,
    ) -> String {
        let tokens = Tokens::of(text, true);
        let mut replaced = String::new();
        let mut copied = 0;
        for at in 0..tokens.end() {
            let bytes = tokens.bytes(at..tokens.after_word(at).unwrap_or(at + 1));
            let word = &text[bytes.clone()];
            let replacement = match tokens.gap(at) {
                Some(gap) => format!(" {} ", stand_ins::for_gap(gap)).into(),
                None if self.is_defined(word)
                    && let Some(code) = replace(self, &spelled(word)) =>
                {
                    code
                }
                None => continue,
            };
            self.abbreviations.added_bytes +=
                if tokens.gap(at).is_some() { 0 } else { replacement.len() };
            if self.abbreviations.added_bytes <= MOST_ADDED_BYTES || tokens.gap(at).is_some() {
                replaced.extend([&text[copied..bytes.start], &replacement]);
                copied = bytes.end;
            }
        }
        // In Lambda, a new line can start a new phrase.
        (replaced + &text[copied..]).trim().replace('\n', " ")
    }
}
