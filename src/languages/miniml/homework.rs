//! What the final project adds to MiniML: floats, strings, and some names that go with them.

use super::left_out::LEFT_OUT;
use crate::languages::homework::Homework;
use crate::machine::{Builtin, Expected, Expr, Initial, Primitive, Tree, Value};
use crate::syntax::ExprId;

pub const HOMEWORK: Homework = Homework { words: &[], left_out: LEFT_OUT, type_hint };

pub const INITIAL: &[Initial] = &[
    function("not", Primitive::Not),
    function("sqrt", Primitive::FloatRoot),
    function("sin", Primitive::FloatSin),
    function("cos", Primitive::FloatCos),
    function("tan", Primitive::FloatTan),
    function("exp", Primitive::FloatExp),
    function("log", Primitive::FloatLog),
    function("float_of_int", Primitive::ToFloat),
    function("int_of_float", Primitive::Truncate),
];

/// An operation on integers, its twin on floats, and the advice to use each in place of the other.
const TWINS: &[([Primitive; 2], [&str; 2])] = &[
    (
        [Primitive::Add, Primitive::FloatAdd],
        ["integers are added with `+`", "floats are added with `+.`"],
    ),
    (
        [Primitive::Subtract, Primitive::FloatSubtract],
        ["integers are subtracted with `-`", "floats are subtracted with `-.`"],
    ),
    (
        [Primitive::Multiply, Primitive::FloatMultiply],
        ["integers are multiplied with `*`", "floats are multiplied with `*.`"],
    ),
    (
        [Primitive::Quotient, Primitive::FloatDivide],
        ["integers are divided with `/`", "floats are divided with `/.`"],
    ),
    (
        [Primitive::Negate, Primitive::FloatNegate],
        ["an integer is negated with `~-`", "a float is negated with `~-.`"],
    ),
];

const fn function(name: &'static str, op: Primitive) -> Initial {
    Initial::Function(Builtin { name, op })
}

fn type_hint(tree: &Tree, site: ExprId, expected: Expected, found: Value) -> Option<&'static str> {
    let op = if let Expr::Unary { op, .. } | Expr::Binary { op, .. } = tree[site] {
        Some(op)
    } else {
        None
    };
    let advice = TWINS
        .iter()
        .find(|(twins, _)| op.is_some_and(|op| twins.contains(&op)))
        .map(|&(_, advice)| advice);
    match (expected, found) {
        (Expected::Float, Value::Int(_) | Value::Big(_)) => Some(advice.map_or(
            "write the number with a point, as in `2.`, or use `float_of_int`",
            |advice| advice[0],
        )),
        (Expected::Integer, Value::Float(_)) => {
            Some(advice.map_or("`int_of_float` makes an integer of a float", |advice| advice[1]))
        }
        (Expected::Integer, Value::String(_)) if op == Some(Primitive::Add) => {
            Some("strings are joined with `^`")
        }
        _ => None,
    }
}
