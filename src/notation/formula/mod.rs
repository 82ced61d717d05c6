//! The machine's rules, as a notation writes them.

use super::Notation;
use crate::machine::Rule;

impl Notation {
    /// The transition of `rule` on this `operator`, and on later lines its side conditions.
    pub fn formula(&self, rule: Rule, _operator: Option<&str>) -> String {
        rule.formal().to_owned()
    }
}
