//! The course languages. Each is a grammar, a lowering to the core, a printer and some settings.

mod curly;
mod eopl;
mod fae;
mod fragment;
pub(crate) mod fun;
mod guess;
mod homework;
pub(crate) mod lambda;
mod layout;
mod mfae;
mod miniml;
mod operators;
mod parse;
mod program;
mod refs;
mod scheme;
mod signs;

use std::fmt;

use crate::error::{Error, LanguageChoice};
use crate::machine::{Builtin, Conventions, Initial, Passing, Primitive};
use crate::syntax::ExprId;
use crate::wording::literals;

pub(crate) use fragment::STAND_IN;
pub(crate) use guess::{Reading, readings};
use homework::Homework;
pub(crate) use lambda::LambdaSwitches;
pub(crate) use layout::{Layout, Piece};
pub(crate) use operators::{ATOM, Level, Meaning, Operator};
pub(crate) use parse::{Builder, MAX_NESTING, bracket_balance};
pub use program::Program;
pub(crate) use program::too_large;
#[cfg(test)]
pub(crate) use scheme::written_names;
pub(crate) use signs::Sign;

/// Every language, in the order in which they are tried on a text of unknown language.
pub(crate) const LANGUAGES: &[&Language] = &[
    &fun::FUN,
    &refs::EXPLICIT_REFS,
    &refs::IMPLICIT_REFS,
    &curly::CURLY,
    &miniml::MINIML,
    &mfae::MFAE,
    &fae::FAE,
    &lambda::LAMBDA,
    &scheme::SCHEME,
    &eopl::EOPL,
];

/// One course's language.
pub struct Language {
    pub(crate) name: &'static str,
    /// What messages call it.
    pub(crate) title: &'static str,
    /// Each file extension, with the way of passing that it implies.
    pub(crate) extensions: &'static [(&'static str, Passing)],
    /// Whether it is worth trying on a text of unknown language.
    pub(crate) could_be: fn(&str) -> bool,
    pub(crate) parse: fn(&mut Builder) -> Result<Vec<ExprId>, Error>,
    pub(crate) lexemes: fn(&str, usize) -> Option<Vec<&str>>,
    /// Describes one node, and gives its level.
    pub(crate) layout: fn(&mut Layout, ExprId) -> Level,
    /// The brackets to put around a part that binds too loosely, given that part's level.
    pub(crate) brackets: fn(Level) -> (&'static str, &'static str),
    pub(crate) grouping: Grouping,
    pub(crate) homework: Homework,
    pub(crate) values: ValueStyle,
    pub(crate) conventions: Conventions,
}

/// How a language prints its answers.
#[derive(Clone, Copy)]
pub(crate) struct ValueStyle {
    pub phrases: Phrases,
    /// Whether an expression whose value is `()`, or void, prints it.
    pub prints_unit: bool,
    pub data: Data,
    /// `λx. x` and not `<function>`.
    pub functions_are_terms: bool,
    pub float: fn(f64) -> String,
    pub continuation: &'static str,
    pub address: fn(u64) -> String,
    /// What messages call a value that stands for a cell.
    pub address_noun: &'static str,
}

/// What a program is made of, and what is printed as each part ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Phrases {
    /// One expression, whose value is printed.
    One,
    /// A series of phrases, each with a reply such as `--> 3` or `--- x = 3`.
    Replied,
    /// A series of phrases. An expression prints its value, and a definition prints nothing.
    Printed,
}

/// How a language writes pairs, and the values that go with them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Data {
    /// `(1, true)`
    Tuples,
    /// `[1, 2]` and `[1 . 2]`
    Lists,
    /// `(1 #t)` and `(1 . 2)`
    SExpressions,
    /// `{pair 1 2}`, which a program prints as `<pair>`.
    Braces,
    /// Lists and booleans are as in Scheme, but code is not.
    Parenthesised,
}

impl Data {
    /// Whether lists and booleans are written `(1 #t)`.
    pub fn is_like_scheme(self) -> bool {
        matches!(self, Data::SExpressions | Data::Parenthesised)
    }
}

impl ValueStyle {
    const REFERENCES: ValueStyle = ValueStyle {
        phrases: Phrases::One,
        prints_unit: true,
        data: Data::Tuples,
        functions_are_terms: false,
        float: literals::float,
        continuation: "<continuation>",
        address: |address| format!("<ref {address}>"),
        address_noun: "a reference",
    };

    const BOXES: ValueStyle = ValueStyle {
        address: |_| "<box>".to_owned(),
        address_noun: "a box",
        ..ValueStyle::REFERENCES
    };
}

/// Whether brackets around an expression leave its meaning alone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grouping {
    /// `(e)` means the same as `e`.
    Round,
    /// As in Scheme, `(e)`, `[e]` and `{e}` are all calls.
    Never,
    /// `(e)` is a call. The language's `brackets` are no part of a program, and only set code off in
    /// a notation.
    InNotations,
}

impl Language {
    pub(crate) fn has_grouping(&self) -> bool {
        self.grouping == Grouping::Round
    }

    /// The language that `--lang` calls `name`, such as `fun` or `implicit-refs`.
    pub fn named(name: &str) -> Option<&'static Language> {
        LANGUAGES.iter().copied().find(|language| language.name == name)
    }

    /// The name that `--lang` and traces use.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// How a hint refers to it.
    pub(crate) const fn choice(&self) -> LanguageChoice {
        LanguageChoice { name: self.name, title: self.title }
    }

    /// The language of files with this extension, and how they pass arguments.
    pub(crate) fn of_extension(extension: &str) -> Option<(&'static Language, Passing)> {
        LANGUAGES.iter().find_map(|&language| {
            let known =
                language.extensions.iter().find(|(known, _)| known.eq_ignore_ascii_case(extension));
            Some((language, known?.1))
        })
    }

    pub(crate) fn fun() -> &'static Language {
        &fun::FUN
    }

    pub(crate) fn lambda() -> &'static Language {
        &lambda::LAMBDA
    }

    pub(crate) fn scheme() -> &'static Language {
        &scheme::SCHEME
    }

    /// Whether every program of the language can be run with this way of passing.
    pub(crate) fn allows(&self, passing: Passing) -> bool {
        passing != Passing::Reference
            || self.conventions.variables_in_store
            || self.conventions.has_assignment
    }
}

/// A row of a language's initial environment: the built-in function `name`, which does `op`.
const fn function(name: &'static str, op: Primitive) -> Initial {
    Initial::Function(Builtin { name, op })
}

impl PartialEq for Language {
    fn eq(&self, other: &Language) -> bool {
        self.name == other.name
    }
}

impl Eq for Language {}

impl fmt::Debug for Language {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.name)
    }
}
