//! What a course's homework adds to the language of its lectures, and what stays out.
//!
//! # Note: new words
//!
//! A word of the homework is special only in a program that binds that name nowhere. So a program
//! in the lectures' language means the same whatever it calls its variables. A word that stays out
//! is an ordinary name, and the cause is given when the program cannot be read or reaches it.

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
}

/// A feature that only some homework has.
#[derive(Clone)]
pub(crate) struct LeftOut {
    pub words: &'static [&'static str],
    pub cause: &'static str,
    /// The nearest thing that works.
    pub instead: Hint,
}

/// What stands in for a language's own forms for laziness.
pub(crate) const BY_NEED: Remedy = Remedy::Passing(&[Passing::Need.name()]);

impl Homework {
    pub const NONE: Homework = Homework { words: &[], left_out: &[], type_hint: |_, _, _, _| None };

    pub fn shape(&self, word: &str) -> Option<&'static str> {
        self.words.iter().find(|&&(known, _)| known == word).map(|&(_, shape)| shape)
    }

    pub fn left_out(&self, word: &str) -> Option<&'static LeftOut> {
        self.left_out.iter().find(|feature| feature.words.contains(&word))
    }

    /// Why `name` is not defined, if the homework has to do with it.
    pub fn unbound_hint(&self, program: &Program, name: Symbol) -> Option<Hint> {
        let word = program.tree.name(name);
        let Some(binder) = program.tree.binders().find(|binder| binder.name == name) else {
            let misshapen = self.shape(word).map(|shape| format!("write `{shape}`").into());
            let left_out = self.left_out(word);
            return misshapen.or(left_out.map(|feature| {
                feature.instead.clone().with_prefix(&format!("{}: ", feature.cause))
            }));
        };
        let is_new = self.shape(word).is_some()
            || (program.conventions.initial_gives_way
                && program.conventions.initial_value(word).is_some());
        is_new.then(|| {
            let place = program.source.place(binder.span);
            format!("`{word}` is built in only in a program that does not bind that name, and this one does at {place}").into()
        })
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
