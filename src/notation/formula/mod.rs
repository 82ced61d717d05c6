//! The machine's rules, as a notation writes them.
//!
//! Each rule is written once, in `machine/rules.rs`. `read.rs` takes that text apart into terms with
//! metavariables, and `write.rs` fills a notation's templates with them. `folding.rs` joins a
//! skipped step to the next.

mod folding;
mod forms;
mod read;
mod term;
mod transition;
mod unify;
mod usage;
mod write;

use std::collections::BTreeSet;

use super::Notation;
use super::definition::{Part, RuleKey, Template};
use crate::machine::Rule;
use term::Term;
use transition::Transition;
use write::Writer;

pub use usage::Usage;

const ARROW: &str = " → ";

/// The rules whose value is nearly always a function. A notation that writes a closure in a way of
/// its own gets them for a closure, and again for any other value.
const RULES_ON_FUNCTIONS: &[Rule] =
    &[Rule::Var, Rule::Arg, Rule::Call, Rule::Bind, Rule::Share, Rule::Delay];

/// The operators that `compute` leaves to another rule, as the languages spell them.
const OPERATORS_WITH_RULES: &[(Rule, &[&str])] = &[
    (Rule::New, &["ref", "newref", "box", "Box"]),
    (Rule::Read, &["deref", "unbox", ".get"]),
    (Rule::Write, &[":=", "setref", "set-box!", ".set"]),
    (Rule::Raise, &["raise"]),
    (Rule::ForcePromise, &["force"]),
];

/// One rule, written out.
pub struct Formula {
    pub key: RuleKey,
    /// What the notation calls it.
    pub name: String,
    /// The configurations before and after. `start` has only one.
    pub sides: Vec<String>,
    pub conditions: Vec<String>,
}

/// A notation's formulas: all of them, or those that one run needs.
#[derive(Clone, Copy)]
pub struct Formulas<'n> {
    pub notation: &'n Notation,
    pub usage: Option<&'n Usage>,
}

impl Formula {
    pub fn transition(&self) -> String {
        self.sides.join(ARROW)
    }
}

impl Notation {
    /// The transition of `rule` on this `operator`, and on later lines its side conditions.
    pub fn formula(&self, rule: Rule, operator: Option<&str>) -> String {
        let told_apart = self.operators_told_apart(rule);
        let operator = operator.filter(|&it| told_apart.contains(it)).map(str::to_owned);
        let formula = Formulas { notation: self, usage: None }.of(&RuleKey { rule, operator });
        [formula.transition()].into_iter().chain(formula.conditions).collect::<Vec<_>>().join("\n")
    }

    /// The operators for which `rule` has a name of its own, or a frame with a template of its own.
    pub fn operators_told_apart(&self, rule: Rule) -> BTreeSet<String> {
        let frames: &[Rule] = match rule {
            Rule::Left => &[Rule::Left],
            Rule::Right => &[Rule::Left, Rule::Right],
            Rule::Unary => &[Rule::Unary],
            Rule::Compute | Rule::New | Rule::Read | Rule::Write => &[Rule::Right, Rule::Unary],
            Rule::Modify => &[Rule::Modify],
            Rule::ModifyBy => &[Rule::Modify, Rule::ModifyBy],
            Rule::ModifyWrite => &[Rule::ModifyBy],
            _ => &[],
        };
        let reaches_rule = |operator: &&str| {
            let own =
                OPERATORS_WITH_RULES.iter().find(|(_, operators)| operators.contains(operator));
            !matches!(rule, Rule::Compute | Rule::New | Rule::Read | Rule::Write)
                || rule == own.map_or(Rule::Compute, |&(own, _)| own)
        };
        let of_frames = frames.iter().flat_map(|&frame| self.operators_of_frames(frame)).flatten();
        let named = self.rules.of(rule).filter_map(|(operator, _)| operator);
        named.chain(of_frames.filter(reaches_rule)).map(str::to_owned).collect()
    }

    fn operators_of_frames(&self, rule: Rule) -> impl Iterator<Item = Option<&str>> {
        self.k.frames.of(rule).chain(self.stack.entries.of(rule)).map(|(operator, _)| operator)
    }

    /// Whether it has something for `operator` with one operand, and whether with two.
    fn arities(&self, operator: Option<&str>) -> [bool; 2] {
        let has = |rule| {
            let names = self.rules.of(rule).map(|(own, _)| own);
            names.chain(self.operators_of_frames(rule)).any(|own| own.is_some() && own == operator)
        };
        [has(Rule::Unary), has(Rule::Left) || has(Rule::Right)]
    }
}

impl Formulas<'_> {
    /// The formula of one rule, with nothing folded into it.
    pub fn of(&self, key: &RuleKey) -> Formula {
        let mut formula = self.written(key, &self.transition(key));
        if self.notation.skip.contains(&key.rule) {
            let can_answer = self.transition(key).as_last_step().is_some() && !self.vanishes(key);
            let exception = if can_answer { ", unless it gives the answer" } else { "" };
            formula.conditions.push(format!("this takes no step{exception}"));
        }
        formula
    }

    /// Sentences that say how the two kinds of configuration are written.
    pub fn key(&self) -> Vec<String> {
        let [eval, apply] =
            ["⟨e, env, k⟩", "[k, v]"].map(|state| match self.notation.is_default() {
                true => state.to_owned(),
                false => self.sides(&Transition::read(state, [].into_iter())).concat(),
            });
        let hole = &self.notation.k.hole;
        let mut key = vec![format!(
            "{eval} evaluates e, and {apply} gives v to the continuation k. Both go with a store, σ."
        )];
        if let Some(closure) =
            self.closure_case(Rule::Var, &Transition::read("[k, v]", [].into_iter()))
        {
            let value = closure.before.part(Part::Value);
            let value = value.map(|it| Writer::new(self.notation, &closure).text(it));
            let state = self.sides(&closure).concat();
            key.push(format!(
                "If v is the closure {}, that is {state}.",
                value.unwrap_or_default()
            ));
        }
        key.push(format!("{hole} is the hole in a frame, and ⊕ and ⊖ stand for any operator."));
        key
    }

    fn conditions(&self, rule: Rule) -> impl Iterator<Item = &'static str> {
        rule.formal().lines().skip(1).filter(|line| self.usage.is_none_or(|it| it.needs(line)))
    }

    fn transition(&self, key: &RuleKey) -> Transition {
        let operator = key.operator.as_deref();
        let [is_unary, is_binary] = self.notation.arities(operator);
        let applies = |line: &&str| operator.is_none() || is_unary || !line.contains('⊖');
        let transition = match key.rule {
            Rule::Compute if is_unary && !is_binary => Transition::unary_compute(),
            rule => Transition::read(sides_of(rule), self.conditions(rule).filter(applies)),
        };
        match operator {
            Some(operator) => transition.on_operator(key.rule, operator),
            None if key.rule == Rule::Start && transition.conditions.is_empty() => {
                transition.in_empty_env()
            }
            None => transition,
        }
    }

    /// `transition`, as the formula for the steps that are shown as `key`.
    fn written(&self, key: &RuleKey, transition: &Transition) -> Formula {
        let name = self.notation.rule_name(key.rule, key.operator.as_deref()).to_owned();
        if self.notation.is_default() {
            let sides = sides_of(key.rule).split(ARROW).map(str::to_owned).collect();
            let conditions = self.conditions(key.rule).map(str::to_owned).collect();
            return Formula { key: key.clone(), name, sides, conditions };
        }
        let closure_case = self.closure_case(key.rule, transition);
        let (sides, mut conditions) = self.lines(closure_case.as_ref().unwrap_or(transition));
        // A built-in function's arguments are never shared or delayed.
        let takes_other_values = !matches!(key.rule, Rule::Share | Rule::Delay)
            && self.usage.is_none_or(|usage| usage.has_other_values);
        if closure_case.is_some() && takes_other_values {
            conditions.push(format!("for any other value, {}", self.sides(transition).join(ARROW)));
        }
        Formula { key: key.clone(), name, sides, conditions }
    }

    /// `transition` on a closure, if the notation writes that in another way than on any value.
    fn closure_case(&self, rule: Rule, transition: &Transition) -> Option<Transition> {
        let Notation { state, k, stack, .. } = self.notation;
        let opens_closure = |template: &Template| {
            [Part::Code, Part::Param, Part::Body, Part::Env].iter().any(|&part| template.has(part))
        };
        let templates = k.frames.of(Rule::Arg).chain(stack.entries.of(Rule::Arg));
        let keeps_function = matches!(rule, Rule::Arg | Rule::Share | Rule::Delay);
        let is_different = state.apply_closure.is_some()
            || (keeps_function && templates.map(|(_, template)| template).any(opens_closure));
        (is_different && RULES_ON_FUNCTIONS.contains(&rule)).then(|| transition.on_closure())?
    }

    fn sides(&self, transition: &Transition) -> Vec<String> {
        self.lines(transition).0
    }

    /// The sides and the side conditions.
    fn lines(&self, transition: &Transition) -> (Vec<String>, Vec<String>) {
        const UPDATE: &str = "with σ[";
        let is_update =
            |term: &Term| matches!(term, Term::Literal(text) if text.starts_with(UPDATE));
        let templates = &self.notation.state;
        let shows_update = templates.apply.has(Part::Store)
            && transition.terms().flat_map(Term::subterms).any(is_update);
        let mut writer = Writer::new(self.notation, transition);
        let mut sides = vec![writer.text(&transition.before)];
        writer.is_store_updated = shows_update;
        sides.extend(transition.after.iter().map(|after| writer.text(after)));
        writer.is_store_updated = false;
        let mut conditions = Vec::new();
        for terms in &transition.conditions {
            let mut condition = writer.condition(terms);
            if shows_update {
                condition = condition.replacen(UPDATE, "with σ′ = σ[", 1);
            }
            if !conditions.contains(&condition) {
                conditions.push(condition);
            }
        }
        (sides, conditions)
    }
}

fn sides_of(rule: Rule) -> &'static str {
    rule.formal().lines().next().unwrap_or_default()
}
