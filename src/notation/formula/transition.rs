//! A rule in symbolic form, and the ways to make one rule from others.

use super::forms::Form;
use super::read;
use super::term::Term;
use super::unify::Unifier;
use crate::machine::Rule;
use crate::notation::definition::Part;

/// What "likewise" means in the rule `compute`.
const UNARY_COMPUTE: &str = "[(⊖□) : k, v] → [k, ⊖v]";

/// No formula has so many primes, so a metavariable with this index is new to it.
const FRESH: usize = 9;

#[derive(Clone, Debug)]
pub struct Transition {
    pub before: Term,
    /// `start` has only one side.
    pub after: Option<Term>,
    pub conditions: Vec<Vec<Term>>,
}

impl Transition {
    /// Reads a transition, and the side conditions that are wanted with it.
    pub fn read<'t>(sides: &str, conditions: impl Iterator<Item = &'t str>) -> Transition {
        let side = |text| read::state(text).unwrap_or_else(|| read::words(text));
        let (before, after) = sides.split_once(" → ").unzip();
        let conditions = conditions.map(|line| line.replace("no env", "no environment"));
        let mut transition = Transition {
            before: side(before.unwrap_or(sides)),
            after: after.map(side),
            conditions: conditions.map(|line| read::condition(&line)).collect(),
        };
        // No rule that ends in a value evaluates an expression, so the latest one stays the same.
        let latest = transition.before.part(Part::Env).cloned();
        let latest = latest.unwrap_or(Term::variable('ρ', FRESH));
        for term in transition.terms_mut() {
            if let Term::Form(Form::Apply, parts) = term {
                parts.push((Part::Env, latest.clone()));
            }
        }
        transition
    }

    pub fn unary_compute() -> Transition {
        Transition::read(UNARY_COMPUTE, [].into_iter())
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        [&self.before].into_iter().chain(&self.after).chain(self.conditions.iter().flatten())
    }

    fn terms_mut(&mut self) -> impl Iterator<Item = &mut Term> {
        let conditions = self.conditions.iter_mut().flatten();
        [&mut self.before].into_iter().chain(&mut self.after).chain(conditions)
    }

    fn replacing(mut self, replacement: impl Fn(&Term) -> Option<Term>) -> Transition {
        self.terms_mut().for_each(|term| term.replace(&replacement));
        self
    }

    /// The transition of `rule` on one `operator`.
    pub fn on_operator(self, rule: Rule, operator: &str) -> Transition {
        let is_word = operator.starts_with(char::is_alphabetic);
        let prefix = Term::Literal(format!("{operator}{}", if is_word { " " } else { "" }));
        let is_compound = matches!(rule, Rule::Modify | Rule::ModifyBy | Rule::ModifyWrite);
        self.replacing(|leaf| match leaf {
            Term::Variable(variable) if variable.letter == '⊕' => Some(Term::literal(operator)),
            Term::Variable(variable) if variable.letter == '⊖' => Some(prefix.clone()),
            Term::Literal(text) if text == "!" => Some(prefix.clone()),
            Term::Literal(text) if text == "ref" || text == ":=" => Some(Term::literal(operator)),
            Term::Literal(text) if is_compound => {
                Some(Term::Literal(text.replace('+', operator.trim_end_matches('='))))
            }
            _ => None,
        })
    }

    /// The rule `start`, in the initial environment.
    pub fn in_empty_env(self) -> Transition {
        let is_env = |leaf: &Term| matches!(leaf, Term::Variable(it) if it.letter == 'ρ');
        self.replacing(|leaf| is_env(leaf).then(|| Term::Form(Form::EmptyEnv, Vec::new())))
    }

    /// This transition followed by `next`, if it can be.
    pub fn then(&self, next: &Transition) -> Option<Transition> {
        let first_fresh = self.first_fresh_index();
        let next = next.clone().replacing(|leaf| {
            let Term::Variable(variable) = leaf else { return None };
            Some(Term::variable(variable.letter, first_fresh + variable.index))
        });
        let unifier = Unifier::of(self.after.as_ref()?, &next.before)?;
        let conditions = [self.conditions.clone(), next.conditions].concat();
        Some(
            Transition { before: self.before.clone(), after: next.after, conditions }
                .under(unifier),
        )
    }

    /// The case in which it gives a phrase its answer.
    pub fn as_last_step(&self) -> Option<Transition> {
        let after = self.after.as_ref().filter(|after| after.form() == Some(Form::Apply))?;
        let empty = Term::Form(Form::EmptyContinuation, Vec::new());
        Some(self.clone().under(Unifier::of(after.part(Part::K)?, &empty)?))
    }

    /// The case in which the value that it takes, or else the one that it works out, is a closure.
    pub fn on_closure(&self) -> Option<Transition> {
        let mut results = self.after.iter().flat_map(Term::subterms);
        let computed = results.find(|term| term.form() == Some(Form::Computed));
        let taken = self.before.part(Part::Value).filter(|it| matches!(it, Term::Variable(_)));
        let value = taken.or(computed)?;
        let fresh = |part, letter| (part, Term::variable(letter, self.first_fresh_index()));
        let code = Term::Form(Form::Lambda, vec![fresh(Part::Param, 'x'), fresh(Part::Body, 'e')]);
        let closure = Term::Form(Form::Closure, vec![(Part::Code, code), fresh(Part::Env, 'ρ')]);
        let unifier = Unifier::of(value, &closure)?;
        Some(self.clone().replacing(|term| (term == value).then(|| closure.clone())).under(unifier))
    }

    fn first_fresh_index(&self) -> usize {
        let indices = self.terms().flat_map(Term::subterms).filter_map(|term| match term {
            Term::Variable(variable) => Some(variable.index + 1),
            _ => None,
        });
        indices.max().unwrap_or(0)
    }

    fn under(mut self, unifier: Unifier) -> Transition {
        let equations = unifier.equations.iter().cloned();
        let conditions = equations
            .map(|[left, right]| vec![Term::literal("where "), left, Term::literal(" = "), right]);
        self.conditions.splice(0..0, conditions);
        self.terms_mut().for_each(|term| unifier.apply(term));
        self
    }
}
