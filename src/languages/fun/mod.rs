//! Fun, from Oxford's Principles of Programming Languages. Its grammar is `grammar.pest`.

mod homework;
mod lower;
mod print;

use super::operators::{Level, Meaning, Operator};
use super::{Data, Grouping, Language, Phrases, ValueStyle, function, parse};
use crate::machine::{Comparable, Conventions, Initial, OperandCheck, Passing, Primitive, Value};

pub static FUN: Language = Language {
    name: "fun",
    title: "Fun",
    extensions: &[("fun", Passing::Value)],
    could_be: |_| true,
    parse: parse::parse::<lower::Fun>,
    lexemes: parse::lexemes::<lower::Fun>,
    layout: print::layout,
    brackets: |_| ("(", ")"),
    grouping: Grouping::Round,
    homework: homework::HOMEWORK,
    values: ValueStyle {
        phrases: Phrases::Replied,
        data: Data::Lists,
        address: |address| format!("<address {address}>"),
        address_noun: "an address",
        ..ValueStyle::REFERENCES
    },
    conventions: Conventions {
        initial: INITIAL,
        first_address: 1,
        operand_check: OperandCheck::AddressFirst,
        comparable: Comparable::Structures,
        ..Conventions::USUAL
    },
};

/// `let` and `lambda`
pub const EXPR: Level = 0;
pub const SEQUENCE: Level = 1;
/// `if` and `while`
pub const COND: Level = 2;
pub const PREFIX: Level = 9;
pub const CALL: Level = 10;

pub const OPERATORS: &[Operator] = &[
    Operator::new(":=", 3, Primitive::Write).right_associative(),
    Operator::meaning("orelse", 4, Meaning::Orelse).right_associative(),
    Operator::new("=", 5, Primitive::Equal),
    Operator::new("<>", 5, Primitive::Unequal),
    Operator::new("<", 5, Primitive::Less),
    Operator::new("<=", 5, Primitive::AtMost),
    Operator::new(">", 5, Primitive::Greater),
    Operator::new(">=", 5, Primitive::AtLeast),
    Operator::new("+", 6, Primitive::Add),
    Operator::new("-", 6, Primitive::Subtract),
    Operator::new("*", 7, Primitive::Multiply),
    Operator::new("div", 7, Primitive::Divide),
    Operator::new("mod", 7, Primitive::Modulo),
    Operator::new(":", 8, Primitive::Pair).right_associative(),
];

/// ρ0. An operator's name is spelled as a program spells it, in parentheses.
const INITIAL: &[Initial] = &[
    Initial::Constant("nil", Value::Nil),
    Initial::Constant("true", Value::True),
    Initial::Constant("false", Value::False),
    function("(+)", Primitive::Add),
    function("(-)", Primitive::Subtract),
    function("(*)", Primitive::Multiply),
    function("(div)", Primitive::Divide),
    function("(mod)", Primitive::Modulo),
    function("(~)", Primitive::Negate),
    function("(<)", Primitive::Less),
    function("(<=)", Primitive::AtMost),
    function("(>)", Primitive::Greater),
    function("(>=)", Primitive::AtLeast),
    function("(=)", Primitive::Equal),
    function("(<>)", Primitive::Unequal),
    function("(!)", Primitive::Read),
    function("head", Primitive::First),
    function("tail", Primitive::Second),
    function("list", Primitive::List),
    function("integer", Primitive::IsInteger),
    function("new", Primitive::NewEmpty),
    function("print", Primitive::Print),
    function("fail", Primitive::Fail),
];
