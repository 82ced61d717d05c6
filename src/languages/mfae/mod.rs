//! MFAE, from Korea University's COSE212: functions and mutable variables.

mod lower;
mod print;

use super::operators::{Level, Operator};
use super::{Grouping, Homework, Language, ValueStyle, parse};
use crate::machine::{Conventions, Passing, Primitive};

pub static MFAE: Language = Language {
    name: "mfae",
    title: "MFAE",
    extensions: &[("mfae", Passing::Value)],
    could_be: |_| true,
    parse: parse::parse::<lower::Mfae>,
    lexemes: parse::lexemes::<lower::Mfae>,
    layout: print::layout,
    brackets: |level| if level == SEQUENCE { ("{ ", " }") } else { ("(", ")") },
    grouping: Grouping::Round,
    homework: Homework::NONE,
    values: ValueStyle::REFERENCES,
    conventions: Conventions {
        variables_in_store: true,
        checks_function_first: true,
        ..Conventions::USUAL
    },
};

/// `;` and `var`
const SEQUENCE: Level = 0;
/// Assignments and functions.
const ITEM: Level = 1;
const CALL: Level = 4;

const OPERATORS: &[Operator] =
    &[Operator::new("+", 2, Primitive::Add), Operator::new("*", 3, Primitive::Multiply)];

const COMPOUNDS: &[(&str, Primitive)] = &[("+=", Primitive::Add), ("*=", Primitive::Multiply)];
