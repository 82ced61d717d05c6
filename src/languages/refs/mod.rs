//! EXPLICIT-REFS and IMPLICIT-REFS, from Stevens CS496. They differ only in how they reach the store.

mod homework;
mod lower;
mod print;

use super::operators::{Level, Operator};
use super::{Grouping, Language, ValueStyle, parse};
use crate::machine::{AssignmentResult, Conventions, OperandCheck, Passing, Primitive};

pub static EXPLICIT_REFS: Language = Language {
    name: "explicit-refs",
    title: "EXPLICIT-REFS",
    extensions: &[("exr", Passing::Value)],
    could_be: |_| true,
    parse: |builder| lower::only_forms_of(&EXPLICIT_REFS, builder),
    lexemes: parse::lexemes::<lower::Refs>,
    layout: print::layout,
    brackets: |_| ("(", ")"),
    grouping: Grouping::Round,
    homework: homework::HOMEWORK,
    values: ValueStyle::REFERENCES,
    conventions: Conventions {
        checks_function_first: true,
        operand_check: OperandCheck::Early,
        assignment_gives: AssignmentResult::Unit,
        ..Conventions::USUAL
    },
};

pub static IMPLICIT_REFS: Language = Language {
    name: "implicit-refs",
    title: "IMPLICIT-REFS",
    extensions: &[("imr", Passing::Value)],
    parse: |builder| lower::only_forms_of(&IMPLICIT_REFS, builder),
    conventions: Conventions { variables_in_store: true, ..EXPLICIT_REFS.conventions },
    ..EXPLICIT_REFS
};

/// The forms that end in an expression, and so reach as far right as they can.
const EXPR: Level = 0;

const OPERATORS: &[Operator] = &[
    Operator::new("=", 1, Primitive::Equal),
    Operator::new("<<", 2, Primitive::Less),
    Operator::new(">>", 2, Primitive::Greater),
    Operator::new("+", 2, Primitive::Add),
    Operator::new("-", 2, Primitive::Subtract),
    Operator::new("*", 3, Primitive::Multiply),
    Operator::new("/", 3, Primitive::Quotient),
];

/// The forms that look like calls.
const WORDS: &[(&str, Primitive)] = &[
    ("zero?", Primitive::IsZero),
    ("fst", Primitive::First),
    ("snd", Primitive::Second),
    ("pair", Primitive::Pair),
    ("newref", Primitive::New),
    ("deref", Primitive::Read),
    ("setref", Primitive::Write),
    ("cons", Primitive::Cons),
    ("hd", Primitive::Head),
    ("tl", Primitive::Tail),
    ("empty?", Primitive::IsEmpty),
    ("abs", Primitive::Magnitude),
    ("number?", Primitive::IsInteger),
];
