//! Decides which top-level functions can stay functions when a program is defunctionalized.
//!
//! `apply` holds the body of every lambda, and Fun has no mutual recursion. So a function that some
//! lambda calls must be defined before `apply`, and cannot itself use `apply`. If it does, it has to
//! become a tagged list like the rest, which in turn makes its callers use `apply`.

use std::collections::{HashMap, HashSet};

use super::term::{Form, Phrase, Term, Terms, Var};

pub struct Plan {
    /// The top-level functions that stay as they are.
    pub kept: HashSet<Var>,
    /// The index of the phrase that `apply` goes before.
    pub apply_at: usize,
    /// Later phrases that must move in front of it.
    pub hoisted: HashSet<usize>,
}

/// What one phrase uses. For a function, its own body does not count as inside a lambda.
#[derive(Default)]
struct Uses {
    /// The variables mentioned outside any lambda, and inside one.
    outer: Vec<Var>,
    inner: Vec<Var>,
    /// What it calls outside any lambda. `None` is something other than a variable.
    callees: Vec<Option<Var>>,
    /// The variables that it uses as values.
    escaping: Vec<Var>,
}

pub fn plan(terms: &Terms, phrases: &[Phrase]) -> Plan {
    let is_function = |phrase: &Phrase| {
        phrase.name().is_some() && matches!(terms[phrase.term()], Form::Lambda(..))
    };
    let uses: Vec<Uses> =
        phrases.iter().map(|phrase| uses_of(terms, phrase.term(), is_function(phrase))).collect();
    let index_of: HashMap<Var, usize> =
        (0..phrases.len()).filter_map(|index| Some((phrases[index].name()?, index))).collect();
    let mut counts: HashMap<&str, usize> = HashMap::new();
    index_of.keys().for_each(|&var| *counts.entry(terms.name(var)).or_default() += 1);
    let is_unique = |var: Var| counts[terms.name(var)] == 1;

    // If a later definition of its name can fail, nothing says which of the two a use will find.
    let mut kept: HashSet<Var> =
        phrases.iter().filter(|phrase| is_function(phrase)).filter_map(Phrase::name).collect();
    kept.retain(|&var| is_unique(var) || !terms.can_fail);
    uses.iter().flat_map(|uses| &uses.escaping).for_each(|var| _ = kept.remove(var));
    loop {
        let is_kept = |index: usize| phrases[index].name().is_some_and(|var| kept.contains(&var));
        let is_converted = |index: usize| is_function(&phrases[index]) && !is_kept(index);
        let is_unknown = |callee: &Option<Var>| callee.is_none_or(|var| !kept.contains(&var));
        let uses_apply =
            |index: usize| !is_converted(index) && uses[index].callees.iter().any(is_unknown);
        let apply_at = (0..phrases.len()).find(|&index| uses_apply(index)).unwrap_or(phrases.len());

        let mut can_precede = vec![false; phrases.len()];
        for (index, phrase) in phrases.iter().enumerate() {
            let Uses { outer, inner, .. } = &uses[index];
            let mut needs = outer.iter().chain(inner).filter_map(|var| index_of.get(var));
            let can_move = is_kept(index)
                && !uses_apply(index)
                && needs.all(|&other| other == index || can_precede[other]);
            can_precede[index] =
                phrase.name().is_some_and(is_unique) && (index < apply_at || can_move);
        }
        // The kept functions that `apply` will mention.
        let mut needed: HashSet<Var> = HashSet::new();
        for (index, Uses { outer, inner, .. }) in uses.iter().enumerate() {
            needed.extend(inner);
            if is_converted(index) {
                needed.extend(outer);
            }
        }
        needed.retain(|var| kept.contains(var));
        // Going backwards finds a whole chain of callees in one round.
        let mut lost = Vec::new();
        for (index, phrase) in phrases.iter().enumerate().rev() {
            if let Some(var) = phrase.name().filter(|var| needed.contains(var)) {
                needed.extend(uses[index].outer.iter().filter(|var| kept.contains(var)));
                lost.extend((!can_precede[index]).then_some(var));
            }
        }
        if lost.is_empty() {
            let hoisted =
                needed.iter().map(|var| index_of[var]).filter(|&index| index >= apply_at).collect();
            return Plan { kept, apply_at, hoisted };
        }
        lost.iter().for_each(|var| _ = kept.remove(var));
    }
}

fn uses_of(terms: &Terms, whole: Term, is_function: bool) -> Uses {
    let start = if is_function { terms[whole].parts() } else { vec![whole] };
    let mut pending: Vec<(Term, bool, bool)> =
        start.into_iter().map(|term| (term, false, false)).collect();
    let mut uses = Uses::default();
    while let Some((term, is_inner, is_called)) = pending.pop() {
        let form = &terms[term];
        match *form {
            Form::Var(var) => {
                if is_inner { &mut uses.inner } else { &mut uses.outer }.push(var);
                uses.escaping.extend((!is_called).then_some(var));
            }
            Form::Call(function, _) if !is_inner => uses.callees.push(terms[function].as_var()),
            _ => {}
        }
        let is_inner = is_inner || matches!(form, Form::Lambda(..));
        let is_call = matches!(form, Form::Call(..));
        for (index, part) in form.parts().into_iter().enumerate() {
            pending.push((part, is_inner, is_call && index == 0));
        }
    }
    uses
}
