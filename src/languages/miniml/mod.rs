//! MiniML, from Harvard CS51.

mod lower;
mod print;

use super::operators::{Level, Operator};
use super::{Language, ValueStyle, parse};
use crate::machine::{Comparable, Conventions, Passing, Primitive};

pub static MINIML: Language = Language {
    name: "miniml",
    title: "MiniML",
    extensions: &[("mml", Passing::Value), ("ml", Passing::Value)],
    could_be: |_| true,
    parse: parse::parse::<lower::MiniMl>,
    layout: print::layout,
    brackets: |_| ("(", ")"),
    has_grouping: true,
    values: ValueStyle::REFERENCES,
    conventions: Conventions {
        checks_function_first: true,
        comparable: Comparable::Scalars,
        assignment_gives_value: false,
        ..Conventions::USUAL
    },
};

/// `;`, and `fun` and `let`, which reach past it.
const SEQUENCE: Level = 0;
/// `:=` and `if`
const ASSIGN: Level = 1;
const NEGATE: Level = 5;
const APPLY: Level = 6;

const OPERATORS: &[Operator] = &[
    Operator::new(":=", ASSIGN, Primitive::Write).grouping_right(),
    Operator::new("=", 2, Primitive::Equal),
    Operator::new("<>", 2, Primitive::Unequal),
    Operator::new("<", 2, Primitive::Less),
    Operator::new("<=", 2, Primitive::AtMost),
    Operator::new(">", 2, Primitive::Greater),
    Operator::new(">=", 2, Primitive::AtLeast),
    Operator::new("+", 3, Primitive::Add),
    Operator::new("-", 3, Primitive::Subtract),
    Operator::new("*", 4, Primitive::Multiply),
    Operator::new("/", 4, Primitive::Quotient),
    Operator::new("mod", 4, Primitive::Remainder),
];
