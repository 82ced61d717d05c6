//! Scheme, as in SICP, with the spellings of Racket courses and of SMoL.

mod atoms;
mod bodies;
mod data;
mod derived;
mod forms;
mod header;
mod hints;
mod left_out;
mod library;
mod lower;
mod names;
mod patterns;
mod print;
mod print_derived;
mod structs;
mod written_in_scheme;

use super::{Data, Grouping, Homework, Language, Phrases, ValueStyle, parse};
use crate::machine::{AssignmentResult, Conventions, Passing};

#[cfg(test)]
pub use written_in_scheme::written_names;

pub static SCHEME: Language = Language {
    name: "scheme",
    title: "Scheme",
    extensions: &[
        ("scm", Passing::Value),
        ("ss", Passing::Value),
        ("sch", Passing::Value),
        ("rkt", Passing::Value),
        ("smol", Passing::Value),
    ],
    could_be: opens_with_bracket,
    parse: parse::parse::<lower::Scheme>,
    lexemes: parse::lexemes::<lower::Scheme>,
    layout: print::layout,
    brackets: |_| ("", ""),
    grouping: Grouping::Never,
    homework: Homework {
        name_hint: hints::name_hint,
        lacking: left_out::lacking,
        ..Homework::NONE
    },
    values: ValueStyle {
        phrases: Phrases::Printed,
        prints_unit: false,
        data: Data::SExpressions,
        address: |_| "#<box>".to_owned(),
        ..ValueStyle::BOXES
    },
    conventions: Conventions {
        initial: names::INITIAL,
        library: library::LIBRARY,
        assignment_gives: AssignmentResult::Unit,
        catches_faults: true,
        has_assignment: true,
        only_false_is_false: true,
        has_open_top_level: true,
        ..Conventions::USUAL
    },
};

/// Whether the first form starts with a bracket or a quotation mark. Almost any word is a Scheme
/// name, so nothing else is a reason to guess Scheme.
pub fn opens_with_bracket(text: &str) -> bool {
    let mut rest = text.trim_start();
    while [";", "#lang", "#reader", "#!", "#|"].iter().any(|start| rest.starts_with(start)) {
        let end = if rest.starts_with("#|") { "|#" } else { "\n" };
        rest = rest.split_once(end).map_or("", |(_, after)| after.trim_start());
    }
    rest.starts_with(['(', '[', '{', '\'', '`']) || rest.starts_with("#;") || rest.starts_with("#(")
}

/// Whether `word` starts one of the core special forms.
pub fn is_keyword(word: &str) -> bool {
    forms::form_named(word).is_some_and(|(form, _)| !form.gives_way())
}

/// Whether `word` is in the core of ρ0.
pub fn is_built_in(word: &str) -> bool {
    names::INITIAL.iter().any(|initial| initial.name() == word)
}
