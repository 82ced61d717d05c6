//! Compares two records as JSON, key by key, so that a trace can leave keys out or add its own.

use std::collections::BTreeSet;

use serde_json::{Map, Value as Json};

use super::keys::{Path, Record, Shape};
use crate::syntax::plain;
use crate::wording::pattern;

/// One place where two records disagree. A side that has nothing there is null.
#[derive(Clone, Debug)]
pub struct Mismatch {
    pub path: Path,
    pub sides: [Json; 2],
}

/// Gets a text that was shortened, in full. It takes the side to ask, the place, and both sides'
/// texts there. It returns `None` if that side is a stored trace, which cannot be run again.
pub type FullText<'w> = &'w mut dyn FnMut(usize, &Path, [&str; 2]) -> Option<String>;

/// Compares two records of the same kind, and returns the places where they disagree.
///
/// On a side that is `complete`, a key that is left out means "none". The first side must have the
/// `required` keys wherever the second does. Keys that the format lacks are added to `unknown`.
pub fn mismatches(
    record: Record,
    sides: [&Json; 2],
    complete: [bool; 2],
    required: &[Path],
    unknown: &mut BTreeSet<String>,
    whole: FullText,
) -> Vec<Mismatch> {
    let path = Path::to(record);
    let mut comparison = Comparison { complete, required, unknown, whole, path, found: Vec::new() };
    comparison.compare(record.shape(), sides);
    comparison.found
}

/// The state of a comparison. Its recursion follows a [`Shape`], which is only a few levels deep.
struct Comparison<'c> {
    complete: [bool; 2],
    required: &'c [Path],
    unknown: &'c mut BTreeSet<String>,
    whole: FullText<'c>,
    /// Where in the records it has got to.
    path: Path,
    found: Vec<Mismatch>,
}

impl Comparison<'_> {
    fn compare(&mut self, shape: &'static Shape, sides: [&Json; 2]) {
        match sides {
            [Json::Object(first), Json::Object(second)] => self.objects(shape, [first, second]),
            [Json::Array(first), Json::Array(second)] if first.len() == second.len() => {
                for (index, items) in first.iter().zip(second).enumerate() {
                    if let Some((_, place)) = self.path.keys.last_mut() {
                        *place = Some(index);
                    }
                    self.compare(shape, items.into());
                }
            }
            [first, second] if first == second => {}
            [Json::String(first), Json::String(second)]
                if self.same_text(shape, [first, second]) => {}
            _ => self.differ(sides.map(Some)),
        }
    }

    fn objects(&mut self, shape: &'static Shape, sides: [&Map<String, Json>; 2]) {
        let only_second = sides[1].keys().filter(|key| !sides[0].contains_key(*key));
        for key in sides[0].keys().chain(only_second) {
            let values = sides.map(|side| side.get(key));
            let Some((key, below)) = shape.entry(key) else {
                if (0..2).any(|side| values[side].is_some() && !self.complete[side]) {
                    self.unknown.insert(key.clone());
                }
                continue;
            };
            self.path.keys.push((key, None));
            match values {
                _ if below.is_ignored => {}
                [Some(first), Some(second)] => self.compare(below, [first, second]),
                [only, other] => {
                    let lacking = usize::from(only.is_some());
                    let must_have = (self.complete[lacking] && key != "configuration")
                        || (lacking == 0 && self.is_required());
                    if must_have && !only.or(other).is_some_and(|value| means_none(below, value)) {
                        self.differ(values);
                    }
                }
            }
            self.path.keys.pop();
        }
    }

    fn differ(&mut self, sides: [Option<&Json>; 2]) {
        let sides = sides.map(|side| side.cloned().unwrap_or_default());
        self.found.push(Mismatch { path: self.path.clone(), sides });
    }

    /// Whether the current key is required, or leads to one that is.
    fn is_required(&self) -> bool {
        self.required.iter().any(|required| self.path.leads_to(required))
    }

    /// Whether two texts agree. A person may space text as they like, or paste it from slides. Dots
    /// match anything, but only in a text whose full form is not available.
    fn same_text(&mut self, shape: &Shape, texts: [&str; 2]) -> bool {
        if !shape.is_text {
            return false;
        }
        if plain(texts[0]) == plain(texts[1]) {
            return true;
        }
        let spelled = if self.complete == [true, true] { plain } else { unspaced };
        let [(first, first_is_whole), (second, second_is_whole)] = [0, 1].map(|side| {
            let whole = (self.whole)(side, &self.path, texts);
            (spelled(whole.as_deref().unwrap_or(texts[side])), whole.is_some())
        });
        match (first_is_whole, second_is_whole) {
            (true, true) => first == second,
            (true, false) => pattern::matches(&second, &first),
            (false, true) => pattern::matches(&first, &second),
            (false, false) => pattern::overlap(&first, &second),
        }
    }
}

/// Whether a key with this value says the same as leaving it out.
fn means_none(shape: &Shape, value: &Json) -> bool {
    value.is_null()
        || value.as_array().is_some_and(Vec::is_empty)
        || shape.default.as_ref() == Some(value)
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
