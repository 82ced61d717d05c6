//! What a run needs of the rules: which of them fire, and which side conditions matter to it.

use std::collections::BTreeSet;
use std::mem;

use crate::languages::Program;
use crate::machine::{Expr, Rule, Scope};
use crate::notation::definition::RuleKey;

/// The most skipped steps that are folded into one rule.
pub const MOST_FOLDED: usize = 3;

/// Skipped steps, and the step that is shown after them if there is one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Chain {
    pub shown: Option<RuleKey>,
    pub skipped: Vec<RuleKey>,
}

#[derive(Default)]
pub struct Usage {
    chains: BTreeSet<Chain>,
    /// The steps since the latest one that was shown.
    skipped: Vec<RuleKey>,
    has_dynamic_scope: bool,
    has_variables_in_store: bool,
    has_several_phrases: bool,
    /// Whether some call has no argument, or several.
    has_other_calls: bool,
    /// Whether some value is no closure.
    pub has_other_values: bool,
}

impl Usage {
    /// The usage of a run that has taken no step yet.
    pub fn new(program: &Program, scope: Scope) -> Usage {
        let tree = &program.tree;
        let is_other_call =
            |expr| matches!(tree[expr], Expr::Call { arguments, .. } if arguments.len() != 1);
        // In some languages only the variables that are assigned have cells.
        let assigns = tree.exprs().any(|expr| matches!(tree[expr], Expr::Set { .. }));
        Usage {
            has_dynamic_scope: scope == Scope::Dynamic,
            has_variables_in_store: program.conventions.variables_in_store || assigns,
            has_several_phrases: program.phrases.len() > 1,
            has_other_calls: tree.exprs().any(is_other_call),
            ..Usage::default()
        }
    }

    pub fn add_step(&mut self, step: RuleKey, is_shown: bool) {
        if is_shown || self.skipped.len() == MOST_FOLDED {
            let skipped = mem::take(&mut self.skipped);
            self.chains.insert(Chain { shown: is_shown.then(|| step.clone()), skipped });
        }
        self.skipped.extend((!is_shown).then_some(step));
    }

    pub fn chains(&self) -> Vec<Chain> {
        let unfinished = Chain { shown: None, skipped: self.skipped.clone() };
        self.chains.iter().cloned().chain([unfinished]).collect()
    }

    /// Whether a side condition, as `machine/rules.rs` words it, says anything about this run.
    pub fn needs(&self, condition: &str) -> bool {
        let has_unary = || {
            let mut steps = self.chains.iter().flat_map(|it| it.skipped.iter().chain(&it.shown));
            steps.any(|step| step.rule == Rule::Unary)
        };
        match condition {
            _ if condition.starts_with("under dynamic scope") => self.has_dynamic_scope,
            _ if condition.contains("live in the store") => self.has_variables_in_store,
            _ if condition.contains("earlier phrases") => self.has_several_phrases,
            _ if condition.contains("several arguments") => self.has_other_calls,
            _ if condition.contains("later argument") => self.has_other_calls,
            _ if condition.contains('⊖') => has_unary(),
            _ => true,
        }
    }
}
