//! The numbers that a word processor puts before the items of a list, and does not store with them.

use rustc_hash::FxHashMap;

/// The most levels that a list has.
const MOST_LEVELS: usize = 10;

const LONGEST_LABEL: usize = 64;

/// How one level of a list is numbered.
#[derive(Clone)]
pub struct Level {
    /// The label, with `%` where the number goes. A bullet has none.
    pub label: Option<String>,
    pub first: u64,
}

impl Default for Level {
    fn default() -> Level {
        Level { label: None, first: 1 }
    }
}

impl Level {
    /// Whether `text` is short, and has one number. `2.1` would be no number of a step.
    pub fn is_label(text: &str) -> bool {
        text.len() <= LONGEST_LABEL && text.matches('%').count() == 1
    }
}

/// The lists of a document, by name.
#[derive(Default)]
pub struct Numbering {
    pub levels: FxHashMap<(String, usize), Level>,
    /// The number that the next item gets, where one has been counted.
    next: FxHashMap<(String, usize), u64>,
}

impl Numbering {
    /// Counts an item at this `depth` of a `list`, and gives what stands before it.
    pub fn label(&mut self, list: &str, depth: usize) -> Option<String> {
        (depth + 1..MOST_LEVELS).for_each(|deeper| self.restart(list, deeper, None));
        let key = (list.to_owned(), depth);
        let level = self.levels.get(&key)?;
        let next = self.next.entry(key).or_insert(level.first);
        let number = *next;
        *next = number.saturating_add(1);
        Some(level.label.as_ref()?.replace('%', &number.to_string()) + " ")
    }

    /// Makes the next item have this `number`, or else the list's first.
    pub fn restart(&mut self, list: &str, depth: usize, number: Option<u64>) {
        let key = (list.to_owned(), depth);
        match number {
            Some(number) => self.next.insert(key, number),
            None => self.next.remove(&key),
        };
    }
}
