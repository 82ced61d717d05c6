//! What makes a sample a good test: some usual bug would change its outcome.
//!
//! Much of a random program has no effect on its answer. So our own machine plays the bug, by running
//! under other semantics or on a changed term, and a sample that comes out the same is passed over.

use super::form::{Construct, Form};
use super::sample::outcome;
use super::term::Term;
use super::{Sample, Vocabulary};
use crate::machine::Semantics;

#[derive(Clone, Copy, PartialEq)]
pub enum Aim<'v> {
    /// It matters which environment a function's body runs in.
    Scope,
    /// It matters which variable is read just after a call has returned.
    Return,
    /// It matters when, and how often, an argument is evaluated.
    Passing,
    /// The order of the operands of this operator matters, by their values or by their effects.
    Order(&'v Form),
    /// It matters that an operand has an effect.
    EffectInOperand,
    /// It matters that this form is not just one of its parts.
    Form(&'v Form),
    /// It ends in an error that some given program does.
    Error,
}

impl<'v> Aim<'v> {
    /// The aims take turns, and so do the forms that they are about.
    pub fn of_sample(number: u64, vocabulary: &'v Vocabulary) -> Aim<'v> {
        let in_turn = |is_wanted: fn(&Construct) -> bool, turn: u64| {
            let forms =
                Vec::from_iter(vocabulary.forms.iter().filter(|it| is_wanted(&it.construct)));
            forms.get(turn as usize % forms.len().max(1)).copied()
        };
        let is_binary = |construct: &Construct| matches!(construct.operation(), Some((_, 2)));
        let aim = match number % 10 {
            1 | 6 => in_turn(is_binary, number / 5).map(Aim::Order),
            2 | 7 => Some(Aim::Scope),
            4 => Some(Aim::Return),
            3 if in_turn(Construct::has_effect, 0).is_some() => Some(Aim::EffectInOperand),
            8 => Some(Aim::Passing),
            0 if !vocabulary.errors.is_empty() => Some(Aim::Error),
            _ => in_turn(|construct| !construct.is_leaf(), number / 2).map(Aim::Form),
        };
        aim.unwrap_or(Aim::Scope)
    }

    /// Whether a term is likelier to meet it with more of `form`.
    pub fn favours(self, form: &Form) -> bool {
        match self {
            Aim::Order(own) => own == form || form.construct.has_effect(),
            Aim::Form(own) => own == form,
            Aim::EffectInOperand | Aim::Passing => form.construct.has_effect(),
            Aim::Return => form.construct.operation().is_some(),
            Aim::Scope | Aim::Error => false,
        }
    }

    pub fn is_met_by(self, sample: &Sample<'v>, vocabulary: &'v Vocabulary) -> bool {
        let own = vocabulary.options.semantics();
        let differs_under = |is_wanted: &dyn Fn(Semantics) -> bool| {
            let mut others = sample.job.program.all_semantics().into_iter();
            others.any(|other| {
                let job = sample.job.with(sample.job.options.under(other));
                is_wanted(other) && outcome(&job).is_some_and(|it| it != sample.outcome)
            })
        };
        let differs_with = |change: &dyn Fn(&Term<'v>) -> Option<Term<'v>>| {
            sample.term.subterms().into_iter().enumerate().any(|(position, subterm)| {
                let changed = change(subterm).map(|new| sample.term.with_subterm(position, &new));
                let changed = changed.and_then(|term| vocabulary.admit(term));
                changed.is_some_and(|changed| changed.outcome != sample.outcome)
            })
        };
        match (self, sample.outcome.error) {
            (Aim::Error, error) => error.is_some_and(|error| vocabulary.errors.contains(&error)),
            (_, Some(_)) => false,
            (Aim::Scope, None) => {
                differs_under(&|it| it.scope != own.scope && it.passing == own.passing)
            }
            (Aim::Passing, None) => differs_under(&|it| it.scope == own.scope && it != own),
            (Aim::Return, None) => differs_with(&|term| {
                let [call, variable] = &term.parts[..] else { return None };
                term.construct().operation()?;
                let is_after_call = matches!(call.construct(), Construct::Call(_))
                    && *variable.construct() == Construct::Variable;
                is_after_call.then(|| Term::new(term.form, vec![call.clone(), call.clone()]))
            }),
            (Aim::Order(form), None) => {
                differs_with(&|term| (term.form == form).then(|| swapped(term)))
            }
            (Aim::EffectInOperand, None) => differs_with(&|term| {
                let has_effect = |it: &&Term| it.construct().has_effect();
                term.construct().operation()?;
                term.parts.first()?.subterms().iter().any(has_effect).then(|| swapped(term))
            }),
            (Aim::Form(form), None) => {
                differs_with(&|term| term.parts.last().filter(|_| term.form == form).cloned())
            }
        }
    }
}

fn swapped<'v>(term: &Term<'v>) -> Term<'v> {
    let mut swapped = term.clone();
    swapped.parts.reverse();
    swapped
}
