//! Compares two records as JSON, key by key, so that a trace can leave keys out or add its own.

use std::collections::BTreeSet;

use serde_json::{Map, Value as Json};

use super::shape::{NOT_COMPARED, Shape};
use crate::notation::BRIEF;
use crate::syntax::plain;
use crate::text::ELLIPSIS;

/// Keys whose text may have been shortened.
const SHORTENED: &[&str] = &["expr", "text", "code"];

/// One place where two records disagree. A side that has nothing there is null.
#[derive(Clone, Debug)]
pub struct Mismatch {
    /// Such as `value.text` or `envs[0].parent`.
    pub path: String,
    pub sides: [Json; 2],
}

/// The state of a comparison. Its recursion follows a [`Shape`], which is only a few levels deep.
pub struct Comparison<'u> {
    /// For each side, whether a key that it leaves out means "none".
    pub complete: [bool; 2],
    /// The paths, without indices, that the first side must have wherever the second does.
    pub required: &'u [String],
    pub mismatches: Vec<Mismatch>,
    /// The keys of a partial trace that the format does not have.
    pub unknown: &'u mut BTreeSet<String>,
}

impl Mismatch {
    /// The first key of its path.
    pub fn key(&self) -> &str {
        self.path.split(['.', '[']).next().unwrap_or_default()
    }
}

impl Comparison<'_> {
    pub fn compare(&mut self, shape: &Shape, path: &str, sides: [&Json; 2]) {
        match sides {
            [Json::Object(first), Json::Object(second)] => {
                self.objects(shape, path, [first, second])
            }
            [Json::Array(first), Json::Array(second)] if first.len() == second.len() => {
                for (index, items) in first.iter().zip(second).enumerate() {
                    self.compare(shape, &format!("{path}[{index}]"), items.into());
                }
            }
            [first, second] if first == second => {}
            [Json::String(first), Json::String(second)]
                if self.same_text(path, [first, second]) => {}
            _ => self
                .mismatches
                .push(Mismatch { path: path.to_owned(), sides: sides.map(Json::clone) }),
        }
    }

    fn objects(&mut self, shape: &Shape, path: &str, sides: [&Map<String, Json>; 2]) {
        let below =
            |key: &str| if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") };
        let only_second = sides[1].keys().filter(|key| !sides[0].contains_key(*key));
        for key in
            sides[0].keys().chain(only_second).filter(|key| !NOT_COMPARED.contains(&key.as_str()))
        {
            match (shape.get(key), sides.map(|side| side.get(key))) {
                (None, values) => {
                    if (0..2).any(|side| values[side].is_some() && !self.complete[side]) {
                        self.unknown.insert(key.clone());
                    }
                }
                (Some(shape), [Some(first), Some(second)]) => {
                    self.compare(shape, &below(key), [first, second])
                }
                (Some(_), values) => {
                    let silent = usize::from(values[0].is_some());
                    let says_none = values.iter().flatten().all(|value| means_none(key, value));
                    let must_say = (self.complete[silent] && key != "configuration")
                        || (silent == 0 && self.is_required(&below(key)));
                    if must_say && !says_none {
                        let sides = values.map(|value| value.cloned().unwrap_or_default());
                        self.mismatches.push(Mismatch { path: below(key), sides });
                    }
                }
            }
        }
    }

    /// Whether `path` is a required key, or leads to one.
    fn is_required(&self, path: &str) -> bool {
        let keys = || path.split('.').map(|key| key.split('[').next().unwrap_or(key));
        self.required.iter().any(|required| required.split('.').take(keys().count()).eq(keys()))
    }

    /// Shortened text is not compared, and a person may space text as they like or paste it from slides.
    fn same_text(&self, path: &str, texts: [&str; 2]) -> bool {
        if plain(texts[0]) == plain(texts[1]) {
            return true;
        }
        if !SHORTENED.contains(&path.rsplit('.').next().unwrap_or(path)) {
            return false;
        }
        let is_long = |text: &str| text.contains(ELLIPSIS) || text.chars().count() > BRIEF;
        let shortened_by_hand =
            (0..2).any(|side| !self.complete[side] && texts[side].contains(ELLIPSIS));
        texts.into_iter().all(is_long)
            || (shortened_by_hand && !self.is_required(path))
            || (self.complete != [true, true] && unspaced(texts[0]) == unspaced(texts[1]))
    }
}

/// Whether writing `key` with this value says the same as leaving it out.
fn means_none(key: &str, value: &Json) -> bool {
    match value {
        Json::Null => true,
        Json::Array(items) => items.is_empty(),
        _ => (matches!(key, "pop" | "store") && value == 0) || (key == "output" && value == ""),
    }
}

/// `text` with only the spaces that keep two words apart.
fn unspaced(text: &str) -> String {
    plain(text).split_whitespace().fold(String::new(), |mut joined, word| {
        if joined.ends_with(char::is_alphanumeric) && word.starts_with(char::is_alphanumeric) {
            joined.push(' ');
        }
        joined + word
    })
}
