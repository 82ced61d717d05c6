//! The λ-calculus of textbooks and papers.

mod exceptions;
mod hints;
mod letters;
mod lower;
mod margin;
mod print;
mod switches;

use super::operators::{Level, Operator};
use super::{Grouping, Language, Phrases, ValueStyle, function, parse};
use crate::machine::{Conventions, Initial, Passing, Primitive, Value};

pub use switches::LambdaSwitches;

pub static LAMBDA: Language = Language {
    name: "lambda",
    title: "Lambda",
    extensions: &[("lam", Passing::Value), ("lc", Passing::Value), ("lambda", Passing::Value)],
    could_be: |_| true,
    parse: parse::parse::<lower::Lambda>,
    lexemes: parse::lexemes::<lower::Lambda>,
    layout: print::layout,
    brackets: |_| ("(", ")"),
    grouping: Grouping::Round,
    homework: exceptions::WORDS,
    values: ValueStyle {
        phrases: Phrases::Printed,
        functions_are_terms: true,
        ..ValueStyle::REFERENCES
    },
    conventions: Conventions { initial: INITIAL, ..Conventions::USUAL },
};

/// `λ`, `let`, `if` and negative numbers, which are in brackets wherever they are operands.
pub const OPEN: Level = 0;
pub const COMPARE: Level = 1;
pub const NEGATE: Level = 4;
pub const APPLY: Level = 5;

pub const OPERATORS: &[Operator] = &[
    Operator::new("=", COMPARE, Primitive::Equal).non_associative(),
    Operator::new("==", COMPARE, Primitive::Equal).non_associative(),
    Operator::new("<", COMPARE, Primitive::Less).non_associative(),
    Operator::new("<=", COMPARE, Primitive::AtMost).non_associative(),
    Operator::new(">", COMPARE, Primitive::Greater).non_associative(),
    Operator::new(">=", COMPARE, Primitive::AtLeast).non_associative(),
    Operator::new("+", 2, Primitive::Add),
    Operator::new("-", 2, Primitive::Subtract),
    Operator::new("*", 3, Primitive::Multiply),
    Operator::new("×", 3, Primitive::Multiply),
    Operator::new("/", 3, Primitive::Quotient),
];

/// ρ0
const INITIAL: &[Initial] = &[
    Initial::Constant("true", Value::True),
    Initial::Constant("false", Value::False),
    function("callcc", Primitive::CallCc),
    function("call/cc", Primitive::CallCc),
];
