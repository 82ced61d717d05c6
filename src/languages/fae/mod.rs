//! FAE with its boxes, recursion and continuations, from Korea University's COSE212.

mod lower;
mod print;

use super::operators::{Level, Meaning, Operator};
use super::{Grouping, Homework, Language, ValueStyle, parse};
use crate::machine::{Conventions, Passing, Primitive};
use crate::syntax::Connective;

pub static FAE: Language = Language {
    name: "fae",
    title: "FAE",
    extensions: &[
        ("fae", Passing::Value),
        ("bfae", Passing::Value),
        ("rfae", Passing::Value),
        ("kfae", Passing::Value),
        ("lfae", Passing::Name),
        ("vae", Passing::Value),
        ("f1vae", Passing::Value),
        ("fvae", Passing::Value),
    ],
    could_be: |_| true,
    parse: parse::parse::<lower::Fae>,
    lexemes: parse::lexemes::<lower::Fae>,
    layout: print::layout,
    brackets: |level| if level == SEQUENCE { ("{ ", " }") } else { ("(", ")") },
    grouping: Grouping::Round,
    homework: Homework::NONE,
    values: ValueStyle::BOXES,
    conventions: Conventions { let_follows_passing: true, ..Conventions::USUAL },
};

/// `;` and the binders.
const SEQUENCE: Level = 0;
/// Functions and `if`.
const ITEM: Level = 1;
const PREFIX: Level = 8;
const POSTFIX: Level = 9;

const OPERATORS: &[Operator] = &[
    Operator::meaning("||", 2, Meaning::Logic(Connective::Or)),
    Operator::meaning("&&", 3, Meaning::Logic(Connective::And)),
    Operator::new("==", 4, Primitive::Equal),
    Operator::new("!=", 4, Primitive::Unequal),
    Operator::new("<", 5, Primitive::Less),
    Operator::new("<=", 5, Primitive::AtMost),
    Operator::new(">", 5, Primitive::Greater),
    Operator::new(">=", 5, Primitive::AtLeast),
    Operator::new("+", 6, Primitive::Add),
    Operator::new("-", 6, Primitive::Subtract),
    Operator::new("*", 7, Primitive::Multiply),
    Operator::new("/", 7, Primitive::Quotient),
    Operator::new("%", 7, Primitive::Remainder),
];
