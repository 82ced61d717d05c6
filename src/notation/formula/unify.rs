//! Finds what the metavariables of two terms must be, for the terms to be the same.

use std::collections::BTreeMap;

use super::forms::Form;
use super::term::{Term, Variable};

#[derive(Default)]
pub struct Unifier {
    solved: BTreeMap<Variable, Term>,
    /// What a value that is worked out must come to, as in `env(x) = true`.
    pub equations: Vec<[Term; 2]>,
}

impl Unifier {
    pub fn of(one: &Term, other: &Term) -> Option<Unifier> {
        let mut unifier = Unifier::default();
        unifier.unify(one, other).then_some(unifier)
    }

    /// Puts in `term` what its metavariables have been found to be.
    pub fn apply(&self, term: &mut Term) {
        term.replace(&|leaf| {
            let Term::Variable(variable) = leaf else { return None };
            Some(self.applied(self.solved.get(variable)?))
        });
    }

    fn applied(&self, term: &Term) -> Term {
        let mut term = term.clone();
        self.apply(&mut term);
        term
    }

    fn unify(&mut self, one: &Term, other: &Term) -> bool {
        let (one, other) = (self.applied(one), self.applied(other));
        if one == other || self.solve(&other, &one) || self.solve(&one, &other) {
            return true;
        }
        if one.form() == Some(Form::Computed) {
            self.equations.push([one, other]);
            return true;
        }
        let is_alike = match (&one, &other) {
            (Term::Words(own), Term::Words(others)) => own.len() == others.len(),
            (Term::Form(own, _), Term::Form(others, _)) => own == others,
            _ => false,
        };
        let mut pairs = one.children().into_iter().zip(other.children());
        is_alike && pairs.all(|(own, others)| self.unify(own, others))
    }

    /// Takes `unknown` to be `term`, if it is a metavariable that ranges over such terms.
    fn solve(&mut self, unknown: &Term, term: &Term) -> bool {
        let Term::Variable(variable) = unknown else { return false };
        let fits = match (variable.letter, term) {
            ('x' | 'y', Term::Variable(other)) => matches!(other.letter, 'x' | 'y'),
            ('n' | 'a' | 'p' | 'l', Term::Variable(other)) => other.letter == variable.letter,
            ('n', Term::Literal(_)) => true,
            ('x' | 'y' | 'n' | 'a' | 'p' | 'l', _) => false,
            _ => !term.subterms().contains(&unknown),
        };
        if fits {
            self.solved.insert(*variable, term.clone());
        }
        fits
    }
}
