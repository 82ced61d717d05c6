//! The rules that Practice offers. They must not tell which step is next, so they are the same
//! throughout a long stretch of the run, and a rule never comes without its rivals.

use std::collections::BTreeSet;

use serde::Serialize;

use super::session::Session;
use crate::machine::Rule;
use crate::notation::Notation;

/// Stretches start at multiples of this. Nearly every run that is practised is a single one.
const STRETCH: u64 = 100_000;

const ALWAYS_OFFERED: &[Rule] =
    &[Rule::App, Rule::Lambda, Rule::Const, Rule::Var, Rule::Arg, Rule::Call];

/// Rules that a student has to choose between. If one is offered, so are the others.
const RIVALS: &[&[Rule]] = &[
    &[Rule::IfTrue, Rule::IfFalse],
    &[Rule::IfZero, Rule::IfNonzero],
    &[Rule::AndTrue, Rule::AndFalse],
    &[Rule::OrTrue, Rule::OrFalse],
    &[Rule::WhileTrue, Rule::WhileFalse],
    &[Rule::Rec, Rule::RecOpen],
    &[Rule::New, Rule::Read, Rule::Write],
    &[Rule::Share, Rule::Delay],
    &[Rule::Force, Rule::ForceOnce],
    &[Rule::OrelseDone, Rule::Fail, Rule::FailPhrase],
    &[Rule::EachNext, Rule::EachDone],
    &[Rule::FieldRead, Rule::FieldWrite],
    &[Rule::TryDone, Rule::Raise],
    &[Rule::Promise, Rule::ForcePromise],
    &[Rule::MatchClause, Rule::MatchGuard, Rule::GuardTrue],
    &[Rule::TestPass, Rule::TestFail],
];

/// The further rivals in a run that normalises, where any variable may be free.
const NORMALIZING_RIVALS: &[&[Rule]] = &[
    &[Rule::Var, Rule::Free, Rule::Under, Rule::UnderDone, Rule::Stuck],
    &[Rule::IfTrue, Rule::IfFalse, Rule::StuckIf],
];

/// The choices for each of the steps from `first` to `last`.
#[derive(Serialize)]
pub struct RuleChoices {
    first: u64,
    last: u64,
    rules: Vec<Choice>,
}

#[derive(Serialize)]
struct Choice {
    name: String,
    statement: String,
}

impl RuleChoices {
    pub fn around(step: u64, session: &mut Session) -> RuleChoices {
        let before = step.saturating_sub(1) / STRETCH * STRETCH;
        let last = before.saturating_add(STRETCH);
        let mut run = session.run_at(before).clone();
        let mut shown = BTreeSet::new();
        while run.shown_steps() < last && run.step_silently(u64::MAX) {
            if run.machine().is_shown() {
                shown.insert(run.machine().rule());
            }
        }
        let notation = run.notation();
        let rules = offered(shown, run.options().normalizes, notation);
        RuleChoices { first: before + 1, last, rules: named(&rules, notation) }
    }
}

/// A rule that the notation skips is offered only if it is `shown`, as when it gives an answer.
fn offered(shown: BTreeSet<Rule>, normalizes: bool, notation: &Notation) -> BTreeSet<Rule> {
    let groups = RIVALS.iter().chain(if normalizes { NORMALIZING_RIVALS } else { &[] });
    let rivals = groups.filter(|rivals| rivals.iter().any(|rule| shown.contains(rule)));
    let others = rivals.copied().flatten().chain(ALWAYS_OFFERED).copied();
    others.filter(|rule| !notation.skip.contains(rule)).chain(shown.iter().copied()).collect()
}

/// A notation may have several names for one rule, or one name for several.
fn named(rules: &BTreeSet<Rule>, notation: &Notation) -> Vec<Choice> {
    let mut choices: Vec<Choice> = Vec::new();
    for &rule in rules {
        let operators = notation.rules.of(rule).filter_map(|(operator, _)| operator);
        for operator in operators.map(Some).chain([None]) {
            let name = notation.rule_name(rule, operator).to_owned();
            let statement = notation.formula(rule, operator);
            match choices.iter_mut().find(|choice| choice.name == name) {
                Some(choice) => choice.statement += &format!("\n{statement}"),
                None => choices.push(Choice { name, statement }),
            }
        }
    }
    choices
}
