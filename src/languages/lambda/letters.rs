//! Textbooks write `λxy. xy` for `λx y. x y`. Without `--letters`, `xy` is one name, and this says so.

use std::collections::HashSet;

use super::LAMBDA;
use crate::error::{Hint, Remedy};
use crate::languages::Program;
use crate::languages::parse::Builder;
use crate::machine::Tree;
use crate::syntax::{BinderId, ExprId};

/// How many unbound names are looked at, for a warning.
const MOST_UNBOUND: usize = 100;

/// A longer name is taken for a word.
const MOST_LETTERS: usize = 8;

/// Parameters that are far more often several names than one.
const USUAL_ROWS: [&str; 8] = ["xy", "xyz", "fx", "fgx", "sz", "ab", "abc", "mnfx"];

impl Program {
    /// A hint, if `unbound` is so because of letters with no space between them.
    pub(crate) fn run_together(
        &self,
        unbound: &str,
        in_scope: impl Iterator<Item = BinderId>,
    ) -> Option<Hint> {
        (*self.language == LAMBDA).then(|| hint(&self.tree, unbound, in_scope))?
    }
}

/// Warns of such names even where they are never evaluated, since a function prints with them in it.
pub fn warn_of_runs(builder: &mut Builder, phrases: &[ExprId]) {
    let tree = &builder.tree;
    let mut seen = HashSet::new();
    let mut warnings = Vec::new();
    for &phrase in phrases {
        tree.for_each_free(phrase, |site, around| {
            let Some(name) = tree.variable(site).map(|variable| variable.name) else { return };
            let is_bound =
                tree.defines(name) || builder.conventions.initial_value(tree.name(name)).is_some();
            if !is_bound && seen.len() < MOST_UNBOUND && seen.insert(name) {
                let hint = hint(tree, tree.name(name), around.iter().rev().copied());
                warnings.extend(hint.map(|hint| (tree.span(site), hint)));
            }
        });
    }
    // In `λxy. xy` nothing is unbound.
    if warnings.is_empty() && !builder.conventions.names_are_letters {
        warnings.extend(tree.exprs().find_map(|expr| {
            let name = tree.binder_name(tree.lambda(expr)?.parameters.get(0)?);
            USUAL_ROWS
                .contains(&name)
                .then(|| (tree.span(expr), with_remedy(&binds_one_name(name))))
        }));
    }
    warnings.into_iter().for_each(|(span, hint)| builder.warn(span, hint));
}

fn hint(tree: &Tree, unbound: &str, in_scope: impl Iterator<Item = BinderId>) -> Option<Hint> {
    Some(with_remedy(&advice(tree, unbound, in_scope)?))
}

fn with_remedy(advice: &str) -> Hint {
    Hint::naming(", or use ", Remedy::Letters, "").with_prefix(advice)
}

fn binds_one_name(name: &str) -> String {
    format!("`λ{name}.` binds one name: for several, write `λ{}.`", letters(name).join(" "))
}

fn advice(tree: &Tree, unbound: &str, in_scope: impl Iterator<Item = BinderId>) -> Option<String> {
    let mut seen = HashSet::new();
    let binders: Vec<BinderId> = in_scope.filter(|&binder| seen.insert(binder)).collect();
    let names: HashSet<&str> = binders.iter().map(|&binder| tree.binder_name(binder)).collect();
    let wanted = letters(unbound);
    let missing: HashSet<&str> =
        wanted.iter().copied().filter(|letter| !names.contains(letter)).collect();
    if missing.is_empty() {
        return Some(format!("`{unbound}` is one name: for a call, write `{}`", wanted.join(" ")));
    }

    let lambdas = tree.exprs().filter_map(|expr| tree.lambda(expr));
    let parameters: HashSet<BinderId> = lambdas.flat_map(|code| code.parameters.iter()).collect();
    binders.into_iter().filter(|binder| parameters.contains(binder)).find_map(|parameter| {
        let name = tree.binder_name(parameter);
        let spaced = letters(name);
        let distinct: HashSet<&str> = spaced.iter().copied().collect();
        let could_be_several = distinct.len() == spaced.len() && spaced.len() <= MOST_LETTERS;
        (could_be_several && missing.is_subset(&distinct)).then(|| binds_one_name(name))
    })
}

/// Each letter of `name`, with the digits and primes that follow it.
pub fn letters(name: &str) -> Vec<&str> {
    let later = name.match_indices(char::is_alphabetic).map(|(at, _)| at).filter(|&at| at > 0);
    let bounds: Vec<usize> = [0].into_iter().chain(later).chain([name.len()]).collect();
    bounds.windows(2).map(|bound| &name[bound[0]..bound[1]]).collect()
}
