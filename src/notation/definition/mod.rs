//! A notation: how one course writes the machine. It is data, which comes from a TOML file.
//!
//! There is one machine, and a notation is a view of its run. Templates say how each configuration
//! is written, and the steps of some rules are left out. `built_in/` has the files of some courses.

mod built_in;
mod by_rule;
mod file;
mod frame_parts;
mod template;
mod warnings;

use std::sync::Arc;

use crate::machine::{Numbering, Rule};

pub use by_rule::{ByRule, RuleKey};
pub use file::MAX_NOTATION_BYTES;
pub use frame_parts::{Filling, FrameForm, FrameParts, FrameShape, parts_of_frames};
pub use template::{Part, Piece, Slot, Template};
pub use warnings::Warning;

/// The fields are the keys of the file, with those of the notation that it extends filled in.
#[derive(Clone, Debug, Default)]
pub struct Notation {
    /// A built-in name, or the name of the file.
    pub name: String,
    /// The text of the file.
    pub file: String,
    /// The rules after which no configuration is shown.
    pub skip: Vec<Rule>,
    /// Whether environments, closures and continuations go by names, and are not written in place.
    pub names: bool,
    pub state: StateTemplates,
    pub value: ValueTemplates,
    pub env: EnvTemplates,
    pub k: ContinuationTemplates,
    pub stack: StackTemplates,
    /// What the course calls each rule.
    pub rules: ByRule<Arc<str>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct StateTemplates {
    pub eval: Template,
    pub apply: Template,
    pub apply_closure: Option<Template>,
}

#[derive(Clone, Debug, Default)]
pub struct ValueTemplates {
    pub closure: Template,
    /// Under dynamic scope, a closure keeps no environment.
    pub dynamic_closure: Template,
    pub number: Template,
    pub boolean: Template,
    pub continuation: Template,
}

#[derive(Clone, Debug, Default)]
pub struct EnvTemplates {
    pub empty: String,
    pub shape: EnvShape,
}

#[derive(Clone, Debug)]
pub enum EnvShape {
    /// Each binding extends the environment before it. `cell` is for a variable that has a cell.
    Chain { extend: Template, cell: Template },
    /// The visible bindings, in the order in which their names were first bound.
    Map { map: Template, binding: Template },
}

#[derive(Clone, Debug, Default)]
pub struct ContinuationTemplates {
    pub empty: String,
    pub hole: String,
    pub frames: ByRule<Template>,
    pub other: Template,
}

#[derive(Clone, Debug, Default)]
pub struct StackTemplates {
    pub empty: String,
    pub entries: ByRule<Template>,
}

impl Default for EnvShape {
    fn default() -> EnvShape {
        EnvShape::Chain { extend: Template::default(), cell: Template::default() }
    }
}

impl Notation {
    /// The comment that the file starts with.
    pub fn description(&self) -> String {
        let comments = self.file.lines().map_while(|line| line.strip_prefix('#'));
        comments.map(str::trim).collect::<Vec<_>>().join(" ")
    }

    /// Whether it is `oxford`, which is also the notation of a JSON trace.
    pub fn is_default(&self) -> bool {
        self.file == Notation::oxford().file
    }

    /// What the machine must keep track of for this notation. Most need nothing.
    pub fn numbering(&self) -> Option<Numbering> {
        let is_needed =
            !self.skip.is_empty() || self.shows_latest_env() || self.rules.has_operators();
        is_needed.then(|| Numbering {
            skipped: self.skip.iter().copied().collect(),
            shown_beforehand: self.rules_that_change_no_text().collect(),
            keeps_env: self.shows_latest_env(),
        })
    }

    /// Whether each name is defined by the first line that uses it, and not by the step that makes the
    /// thing. See `notation/glossary.rs`.
    pub fn defines_names_when_used(&self) -> bool {
        !self.names || !self.skip.is_empty() || self.has_stack() || self.shows_latest_env()
    }

    pub fn has_stack(&self) -> bool {
        !self.stack.entries.is_empty()
    }

    /// Whether any frame is written other than by `k.other` alone.
    pub fn has_frame_templates(&self) -> bool {
        !self.k.frames.is_empty() || self.has_stack()
    }

    /// Whether a value is written with the environment of the latest expression.
    pub fn shows_latest_env(&self) -> bool {
        self.state.apply.has(Part::Env) || self.state.apply_closure.is_some()
    }

    /// Whether a value stands in the place of an expression, as in `⟨v, env, k⟩`.
    pub fn has_values_as_control(&self) -> bool {
        self.state.eval.is_like(Part::Expr, &self.state.apply, Part::Value)
    }

    /// The rules, of `const` and `lambda`, whose two sides are written alike.
    pub fn rules_that_change_no_text(&self) -> impl Iterator<Item = Rule> + use<> {
        let is_plain = self.value.number.is_just(Part::Value);
        let constants = is_plain && self.has_values_as_control();
        let is_like_eval = |apply| self.state.eval.is_like(Part::Expr, apply, Part::Code);
        let lambdas = self.state.apply_closure.as_ref().is_some_and(is_like_eval);
        constants.then_some(Rule::Const).into_iter().chain(lambdas.then_some(Rule::Lambda))
    }

    /// What the course calls `rule`, when it works on this `operator`.
    pub fn rule_name(&self, rule: Rule, operator: Option<&str>) -> &str {
        self.rules.get(rule, operator).map_or(rule.name(), |name| name)
    }

    /// Every name that a step may be shown with, once each, in the order of the machine's rules.
    pub fn rule_names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for &rule in Rule::ALL.iter().filter(|rule| !self.skip.contains(rule)) {
            let by_operator = self.rules.of(rule).map(|(_, name)| &**name);
            for name in by_operator.chain([self.rule_name(rule, None)]) {
                if !names.contains(&name) {
                    names.push(name);
                }
            }
        }
        names
    }
}
