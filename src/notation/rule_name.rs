//! The name of a rule, as a notation shows it, or as a stored trace or a person gives it.

use std::fmt;

use super::Notation;
use crate::languages::Program;
use crate::machine::Rule;
use crate::syntax::ExprId;
use crate::wording::words;

/// The steps that a person means by the name of a rule, as in `--only` or a breakpoint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RuleChoice {
    /// Those of one of the machine's rules.
    Rule(Rule),
    /// Those that the notation shows with this name of its own.
    Shown(String),
}

impl Notation {
    /// The name that is shown for a step of `rule` that worked on the expression at `site`.
    pub fn step_name(&self, program: &Program, rule: Rule, site: Option<ExprId>) -> &str {
        self.rule_name(rule, self.deciding_operator(program, rule, site).as_deref())
    }

    /// The operator at `site`, if the name of `rule` depends on its operator.
    pub fn deciding_operator(
        &self,
        program: &Program,
        rule: Rule,
        site: Option<ExprId>,
    ) -> Option<String> {
        let is_deciding = self.rules.of(rule).any(|(operator, _)| operator.is_some());
        program.operator(site.filter(|_| is_deciding)?)
    }

    /// What a person means by `name`: one of the notation's names, or else one of the machine's.
    pub fn choose_rule(&self, name: &str) -> Result<RuleChoice, String> {
        let own_names = || self.rules.iter().map(|(key, own)| (key.rule, &**own));
        let exact = own_names().find(|&(_, own)| own == name);
        let in_any_case = || own_names().find(|(_, own)| own.to_lowercase() == name.to_lowercase());
        let (rule, choice) = match (exact.or_else(in_any_case), Rule::named(name)) {
            (Some((rule, own)), _) => (rule, RuleChoice::Shown(own.to_owned())),
            (None, Some(rule)) => (rule, RuleChoice::Rule(rule)),
            (None, None) => {
                let advice = words::near_or(name, self.rule_names(), "`cek rules` lists them");
                return Err(format!("there is no rule `{name}`; {advice}"));
            }
        };
        match self.skip.contains(&rule) && !self.rule_names().contains(&choice.name()) {
            true => Err(format!("`{name}` takes no step in the notation {}", self.name)),
            false => Ok(choice),
        }
    }
}

impl RuleChoice {
    pub fn name(&self) -> &str {
        match self {
            RuleChoice::Rule(rule) => rule.name(),
            RuleChoice::Shown(name) => name,
        }
    }

    /// Whether it means a step of `rule`, which is shown as `shown_name` gives.
    pub fn includes<'n>(&self, rule: Rule, shown_name: impl FnOnce() -> &'n str) -> bool {
        match self {
            RuleChoice::Rule(chosen) => *chosen == rule,
            RuleChoice::Shown(name) => name == shown_name(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RuleName {
    Known(Rule),
    Unknown(String),
}

impl RuleName {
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
