//! What a course's homework adds to the language of its lectures, and what stays out.
//!
//! # Note: new words
//!
//! A keyword that the homework adds is special only in a program that never binds that name. So a
//! program in the lectures' language means the same whatever it calls its variables. A keyword of a
//! feature that we leave out is an ordinary name. If it causes a syntax error, or turns out to be
//! unbound, the error says that the feature is left out.

use std::collections::HashSet;

use super::Program;
use crate::error::{Error, ErrorKind, Hint, Remedy};
use crate::machine::{Expected, Passing, Tree, Value};
use crate::syntax::{ExprId, Symbol};

#[derive(Clone, Copy)]
pub(crate) struct Homework {
    /// Each new word, with the shape of its form.
    pub words: &'static [(&'static str, &'static str)],
    pub left_out: &'static [LeftOut],
    /// Advice for an expression that expected one kind of value and found another.
    pub type_hint: fn(&Tree, ExprId, Expected, Value) -> Option<&'static str>,
    /// Advice for an unbound name, from how it is spelled.
    pub name_hint: fn(&Tree, &str) -> Option<String>,
    /// The error for an unbound name that the real language has. It has no place yet.
    pub lacking: fn(&str) -> Option<Error>,
}

/// A feature that some homework adds, and that `cek` leaves out.
#[derive(Clone)]
pub(crate) struct LeftOut {
    pub words: &'static [&'static str],
    pub cause: &'static str,
    /// The nearest thing that works.
    pub instead: Hint,
}

/// The advice for a program that uses its language's own forms for laziness: run it by need.
pub(crate) const BY_NEED: Remedy = Remedy::Passing(&[Passing::Need.name()]);

impl Homework {
    pub const NONE: Homework = Homework {
        words: &[],
        left_out: &[],
        type_hint: |_, _, _, _| None,
        name_hint: |_, _| None,
        lacking: |_| None,
    };

    pub fn shape(&self, word: &str) -> Option<&'static str> {
        self.words.iter().find(|&&(known, _)| known == word).map(|&(_, shape)| shape)
    }

    /// Those of the new words that the program in `tree` binds.
    pub fn rebound_in(&self, tree: &Tree) -> HashSet<String> {
        let is_bound = |word: &&str| tree.symbol(word).is_some_and(|name| tree.binds(name));
        self.words.iter().map(|&(word, _)| word).filter(is_bound).map(str::to_owned).collect()
    }

    pub fn left_out(&self, word: &str) -> Option<&'static LeftOut> {
        self.left_out.iter().find(|feature| feature.words.contains(&word))
    }

    /// Explains why `name` is unbound, if it is one of the homework's keywords or built-ins.
    pub fn unbound_hint(&self, program: &Program, name: Symbol) -> Option<Hint> {
        let word = program.tree.name(name);
        let Some(binder) = program.tree.binders().find(|binder| binder.name == name) else {
            let misshapen = self.shape(word).map(|shape| format!("write `{shape}`").into());
            let left_out = self.left_out(word).map(|feature| {
                feature.instead.clone().with_prefix(&format!("{}: ", feature.cause))
            });
            let misspelled = || (self.name_hint)(&program.tree, word).map(Hint::from);
            return misshapen.or(left_out).or_else(misspelled);
        };
        let is_new = self.shape(word).is_some()
            || (program.conventions.initial_gives_way
                && program.conventions.initial_value(word).is_some());
        is_new.then(|| {
            let place = program.at(binder.span);
            format!("`{word}` is built in only in a program that does not bind that name, and this one does{place}").into()
        })
    }
}

/// The variable and the number in a name such as `n-1`, where a name may have a hyphen.
pub(super) fn run_together_difference<'n>(tree: &Tree, name: &'n str) -> Option<(&'n str, u64)> {
    let (left, right) = name.rsplit_once('-')?;
    tree.symbol(left).filter(|&left| tree.binds(left))?;
    Some((left, right.parse().ok()?))
}

impl Program {
    /// The error for the unbound variable at `site`, if it is a standard name that we lack.
    pub(crate) fn lacking(&self, site: ExprId) -> Option<Error> {
        let name = self.tree.variable(site).filter(|it| !self.tree.binds(it.name))?.name;
        let error = (self.language.homework.lacking)(self.tree.name(name))?;
        Some(self.located(error, site))
    }
}

impl LeftOut {
    pub const fn new(
        words: &'static [&'static str],
        cause: &'static str,
        instead: &'static str,
    ) -> LeftOut {
        LeftOut { words, cause, instead: Hint::plain(instead) }
    }

    /// The error for a program that cannot be read because of this. It has no place yet.
    pub fn syntax_error(&self) -> Error {
        Error::new(ErrorKind::Syntax, self.cause).hint(self.instead.clone())
    }
}
