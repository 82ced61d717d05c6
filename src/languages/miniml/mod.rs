//! MiniML, from Harvard CS51.

mod homework;
mod left_out;
mod lower;
mod print;
mod tokens;

use super::operators::{Level, Meaning, Operator};
use super::{Grouping, Language, Phrases, ValueStyle, parse};
use crate::machine::{AssignmentResult, Comparable, Conventions, Passing, Primitive};
use crate::syntax::Connective;
use crate::wording::literals;

pub static MINIML: Language = Language {
    name: "miniml",
    title: "MiniML",
    extensions: &[("mml", Passing::Value), ("ml", Passing::Value)],
    could_be: |_| true,
    parse: parse::parse::<lower::MiniMl>,
    lexemes: parse::lexemes::<lower::MiniMl>,
    layout: print::layout,
    brackets: |_| ("(", ")"),
    grouping: Grouping::Round,
    homework: homework::HOMEWORK,
    values: ValueStyle {
        phrases: Phrases::Printed,
        float: literals::short_float,
        ..ValueStyle::REFERENCES
    },
    conventions: Conventions {
        initial: homework::INITIAL,
        initial_gives_way: true,
        checks_function_first: true,
        comparable: Comparable::Scalars,
        assignment_gives: AssignmentResult::Unit,
        ..Conventions::USUAL
    },
};

/// `;`, and `fun` and `let`, which reach past it.
const SEQUENCE: Level = 0;
/// `:=` and `if`
const ASSIGN: Level = 1;
const NEGATE: Level = 9;
const APPLY: Level = 10;

const OPERATORS: &[Operator] = &[
    Operator::new(":=", ASSIGN, Primitive::Write).right_associative(),
    Operator::meaning("||", 2, Meaning::Logic(Connective::Or)).right_associative(),
    Operator::meaning("&&", 3, Meaning::Logic(Connective::And)).right_associative(),
    Operator::new("=", 4, Primitive::Equal),
    Operator::new("<>", 4, Primitive::Unequal),
    Operator::new("<", 4, Primitive::Less),
    Operator::new("<=", 4, Primitive::AtMost),
    Operator::new(">", 4, Primitive::Greater),
    Operator::new(">=", 4, Primitive::AtLeast),
    Operator::new("^", 5, Primitive::Join).right_associative(),
    Operator::new("+", 6, Primitive::Add),
    Operator::new("-", 6, Primitive::Subtract),
    Operator::new("+.", 6, Primitive::FloatAdd),
    Operator::new("-.", 6, Primitive::FloatSubtract),
    Operator::new("*", 7, Primitive::Multiply),
    Operator::new("/", 7, Primitive::Quotient),
    Operator::new("mod", 7, Primitive::Remainder),
    Operator::new("*.", 7, Primitive::FloatMultiply),
    Operator::new("/.", 7, Primitive::FloatDivide),
    Operator::new("**", 8, Primitive::FloatPower).right_associative(),
];
