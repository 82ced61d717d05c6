//! The name of a rule, as a stored trace or a student gives it.

use std::fmt;

use crate::machine::Rule;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RuleName {
    Known(Rule),
    Unknown(String),
}

impl RuleName {
    pub fn is(&self, rule: Rule) -> bool {
        *self == RuleName::Known(rule)
    }

    pub fn as_str(&self) -> &str {
        match self {
            RuleName::Known(rule) => rule.name(),
            RuleName::Unknown(name) => name,
        }
    }
}

impl Default for RuleName {
    fn default() -> RuleName {
        RuleName::Known(Rule::Start)
    }
}

impl fmt::Display for RuleName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(self.as_str())
    }
}
