//! Tables whose keys are rules, such as `left`, or rules with an operator, such as `left +`.

use std::collections::BTreeMap;
use std::fmt;

use crate::machine::Rule;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RuleKey {
    pub rule: Rule,
    pub operator: Option<String>,
}

#[derive(Clone, Debug)]
pub struct ByRule<T>(BTreeMap<Rule, BTreeMap<Option<String>, T>>);

impl<T> ByRule<T> {
    /// The entry for `rule` with this `operator`, or else for the rule alone.
    pub fn get(&self, rule: Rule, operator: Option<&str>) -> Option<&T> {
        let own = || self.of(rule).find(|(own, _)| own.is_some() && *own == operator);
        own().map(|(_, entry)| entry).or_else(|| self.0.get(&rule)?.get(&None))
    }

    /// The entries for `rule`, each with its operator.
    pub fn of(&self, rule: Rule) -> impl Iterator<Item = (Option<&str>, &T)> {
        let entries = self.0.get(&rule).into_iter().flatten();
        entries.map(|(operator, entry)| (operator.as_deref(), entry))
    }

    pub fn iter(&self) -> impl Iterator<Item = (RuleKey, &T)> {
        self.0.iter().flat_map(|(&rule, entries)| {
            let keyed = move |(operator, entry): (&Option<String>, _)| {
                (RuleKey { rule, operator: operator.clone() }, entry)
            };
            entries.iter().map(keyed)
        })
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has_operators(&self) -> bool {
        self.0.values().flat_map(BTreeMap::keys).any(Option::is_some)
    }

    pub(super) fn insert(&mut self, key: RuleKey, entry: T) {
        self.0.entry(key.rule).or_default().insert(key.operator, entry);
    }
}

impl<T> Default for ByRule<T> {
    fn default() -> ByRule<T> {
        ByRule(BTreeMap::new())
    }
}

impl fmt::Display for RuleKey {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.operator {
            Some(operator) => write!(out, "{} {operator}", self.rule.name()),
            None => out.write_str(self.rule.name()),
        }
    }
}
