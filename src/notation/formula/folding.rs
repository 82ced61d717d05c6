//! Which formulas a notation has: one for each operator that it tells apart, and none for a step
//! that it skips, if that can be folded into the next.

use std::collections::BTreeSet;

use super::transition::Transition;
use super::usage::{Chain, MOST_FOLDED};
use super::{Formula, Formulas};
use crate::machine::Rule;
use crate::notation::definition::RuleKey;

/// The most formulas that a skipped step is folded into.
const MOST_FOLDINGS: usize = 100;

/// Words of the side conditions that do something, and so cannot be moved to a later step.
const EFFECTS: &[&str] = &["↦", "now", "written out", "later phrases", "delayed", "goes on"];

/// A rule on an operator.
struct Instance {
    key: RuleKey,
    transition: Transition,
}

impl Formulas<'_> {
    /// Every formula, in the order of the machine's rules.
    pub fn list(&self) -> Vec<Formula> {
        let chains = self.usage.map_or_else(|| self.possible_chains(), |usage| usage.chains());
        let mut rows = Vec::new();
        for chain in chains {
            // A chain starts at the first step that changes what is written.
            let skipped = chain.skipped.iter().skip_while(|key| self.vanishes(key)).cloned();
            let chain = Chain { skipped: skipped.collect(), ..chain };
            if let Some((shown, transition)) = chain.shown.clone().zip(self.folded(&chain)) {
                rows.push((chain.skipped.len(), self.written(&shown, &transition)));
                continue;
            }
            let apart = chain.skipped.iter().filter(|key| !self.vanishes(key)).chain(&chain.shown);
            rows.extend(apart.map(|key| (0, self.of(key))));
        }
        rows.sort_by_key(|(folded, row)| (row.key.rule, place(&row.key), *folded));
        let mut formulas: Vec<Formula> = Vec::new();
        for (_, mut row) in rows {
            let is_special =
                |it: &Formula| it.key.rule == row.key.rule && it.key.operator.is_some();
            if row.key.operator.is_none() && formulas.iter().any(is_special) {
                row.conditions.insert(0, "for any other operator".to_owned());
            }
            if !formulas
                .iter()
                .any(|earlier| earlier.name == row.name && earlier.sides == row.sides)
            {
                formulas.push(row);
            }
        }
        formulas
    }

    /// Whether both sides of the rule are written alike.
    pub(super) fn vanishes(&self, key: &RuleKey) -> bool {
        let sides = self.sides(&self.transition(key));
        !has_effect(key.rule) && sides.first() == sides.last()
    }

    /// The steps of `chain` as one transition, if they can be put together.
    fn folded(&self, chain: &Chain) -> Option<Transition> {
        let shown = chain.shown.as_ref()?;
        if chain.skipped.iter().any(|key| has_effect(key.rule)) {
            return None;
        }
        let mut steps = chain.skipped.iter().chain([shown]).map(|key| self.transition(key));
        let first = steps.next()?;
        let whole = steps.try_fold(first, |earlier, next| earlier.then(&next))?;
        // A skipped step is shown only if it gives a phrase its answer.
        if self.notation.skip.contains(&shown.rule) { whole.as_last_step() } else { Some(whole) }
    }

    /// The chains that some program could run through.
    fn possible_chains(&self) -> Vec<Chain> {
        let keys = Rule::ALL.iter().flat_map(|&rule| {
            let operators = self.notation.operators_told_apart(rule).into_iter().map(Some);
            operators.chain([None]).map(move |operator| RuleKey { rule, operator })
        });
        let instances =
            Vec::from_iter(keys.map(|key| Instance { transition: self.transition(&key), key }));
        let mut chains = BTreeSet::new();
        for Instance { key, transition } in &instances {
            let mut found = Vec::new();
            if !self.notation.skip.contains(&key.rule) {
                chains.insert(Chain { shown: Some(key.clone()), skipped: Vec::new() });
            } else if self.vanishes(key) {
                continue;
            } else if self.follow(&instances, vec![key.clone()], transition, &mut found).is_some() {
                chains.extend(found);
            } else {
                chains.insert(Chain { shown: None, skipped: vec![key.clone()] });
            }
        }
        Vec::from_iter(chains)
    }

    /// Finds every way on from the `skipped` steps, which together make `transition`. It gives
    /// `None` if they cannot all be folded in. It recurses at most [`MOST_FOLDED`] deep.
    fn follow(
        &self,
        instances: &[Instance],
        skipped: Vec<RuleKey>,
        transition: &Transition,
        found: &mut Vec<Chain>,
    ) -> Option<()> {
        let (latest, earlier) = skipped.split_last()?;
        if skipped.len() > MOST_FOLDED || has_effect(latest.rule) {
            return None;
        }
        if transition.as_last_step().is_some() {
            found.push(Chain { shown: Some(latest.clone()), skipped: earlier.to_vec() });
        }
        for next in instances.iter().filter(|next| next.key.rule != Rule::Start) {
            let Some(longer) = transition.then(&next.transition) else { continue };
            if self.notation.skip.contains(&next.key.rule) {
                let skipped = skipped.iter().chain([&next.key]).cloned().collect();
                self.follow(instances, skipped, &longer, found)?;
            } else {
                found.push(Chain { shown: Some(next.key.clone()), skipped: skipped.clone() });
            }
        }
        (found.len() <= MOST_FOLDINGS).then_some(())
    }
}

fn has_effect(rule: Rule) -> bool {
    EFFECTS.iter().any(|effect| rule.formal().contains(effect))
}

/// Arithmetic comes first, in its usual order, and the formula for any operator comes last.
fn place(key: &RuleKey) -> (usize, Option<String>) {
    let arithmetic = ["+", "-", "*", "/"];
    let position = |operator: &String| {
        arithmetic.iter().position(|it| it == operator).unwrap_or(arithmetic.len())
    };
    (key.operator.as_ref().map_or(usize::MAX, position), key.operator.clone())
}
