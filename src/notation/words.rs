//! A student's own names, for feedback to use in place of ours.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Name;

#[derive(Default)]
pub struct Words {
    own: FxHashMap<Name, String>,
    taken: FxHashSet<String>,
}

impl Words {
    pub fn new(own: FxHashMap<Name, String>) -> Words {
        Words { taken: own.values().cloned().collect(), own }
    }

    /// The student's word for `name`. If they have ours for something else, it gets a prime.
    pub fn get(&self, name: Name) -> Option<String> {
        if self.own.is_empty() {
            return None;
        }
        let primed = || {
            Some(name.to_string()).filter(|ours| self.taken.contains(ours)).map(|ours| ours + "′")
        };
        self.own.get(&name).cloned().or_else(primed)
    }

    /// The student's word for `name`, or else ours.
    pub fn spell(&self, name: Name) -> String {
        self.get(name).unwrap_or_else(|| name.to_string())
    }
}
