//! Textbooks write `λxy. xy` for `λx y. x y`. Here `xy` is one name, and this says so.

use std::collections::HashSet;

use crate::languages::{Language, Program};
use crate::machine::Binding;
use crate::syntax::BinderId;

/// A longer name is taken for a word.
const MOST_LETTERS: usize = 8;

/// A hint, if `unbound` is so because of letters with no space between them.
pub fn hint<'h>(
    program: &Program,
    unbound: &str,
    in_scope: impl Iterator<Item = &'h Binding>,
) -> Option<String> {
    if program.language != Language::lambda() {
        return None;
    }
    let tree = &program.tree;
    let mut seen = HashSet::new();
    let binders: Vec<BinderId> =
        in_scope.map(|binding| binding.binder).filter(|&binder| seen.insert(binder)).collect();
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
        (could_be_several && missing.is_subset(&distinct)).then(|| {
            format!("`λ{name}.` binds one name: for several, write `λ{}.`", spaced.join(" "))
        })
    })
}

/// Each letter of `name`, with the digits and primes that follow it.
fn letters(name: &str) -> Vec<&str> {
    let later = name.match_indices(char::is_alphabetic).map(|(at, _)| at).filter(|&at| at > 0);
    let bounds: Vec<usize> = [0].into_iter().chain(later).chain([name.len()]).collect();
    bounds.windows(2).map(|bound| &name[bound[0]..bound[1]]).collect()
}
