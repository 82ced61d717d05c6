//! The languages of Essentials of Programming Languages, from LET to EXCEPTIONS, as one language.

mod lower;
mod print;
mod words;

use super::{Data, Grouping, Language, ValueStyle, parse};
use crate::machine::{AssignmentResult, Conventions, Initial, Passing, Primitive, Value};

pub static EOPL: Language = Language {
    name: "eopl",
    title: "EOPL",
    extensions: &[
        ("eopl", Passing::Value),
        ("let", Passing::Value),
        ("proc", Passing::Value),
        ("letrec", Passing::Value),
    ],
    could_be: |_| true,
    parse: parse::parse::<lower::Eopl>,
    lexemes: parse::lexemes::<lower::Eopl>,
    layout: print::layout,
    brackets: |_| ("{", "}"),
    grouping: Grouping::InNotations,
    homework: words::WORDS,
    values: ValueStyle { data: Data::Parenthesised, ..ValueStyle::REFERENCES },
    conventions: Conventions {
        initial: INITIAL,
        assignment_gives: AssignmentResult::Integer(27),
        has_assignment: true,
        ..Conventions::USUAL
    },
};

/// ρ0
const INITIAL: &[Initial] = &[
    Initial::Constant("i", Value::Int(1)),
    Initial::Constant("v", Value::Int(5)),
    Initial::Constant("x", Value::Int(10)),
];

/// The forms that are written `word(e, …)`, but for `list`, and the two that set half of a pair.
const OPERATORS: &[(&str, Primitive)] = &[
    ("-", Primitive::Subtract),
    ("+", Primitive::Add),
    ("*", Primitive::Multiply),
    ("/", Primitive::Quotient),
    ("quotient", Primitive::Quotient),
    ("minus", Primitive::Negate),
    ("zero?", Primitive::IsZero),
    ("equal?", Primitive::Equal),
    ("less?", Primitive::Less),
    ("greater?", Primitive::Greater),
    ("newref", Primitive::New),
    ("deref", Primitive::Read),
    ("setref", Primitive::WriteGiving23),
    ("newpair", Primitive::TwoSlots),
    ("left", Primitive::LeftSlot),
    ("right", Primitive::RightSlot),
    ("setleft", Primitive::SetLeftGiving82),
    ("setright", Primitive::SetRightGiving83),
    ("cons", Primitive::Pair),
    ("car", Primitive::First),
    ("cdr", Primitive::Second),
    ("null?", Primitive::IsNil),
    ("print", Primitive::PrintGiving1),
];
