//! What the final project adds to MiniML: floats, strings, and some names that go with them.

use super::left_out::LEFT_OUT;
use crate::languages::function;
use crate::languages::homework::Homework;
use crate::machine::{Expected, Expr, Initial, Primitive, Tree, Value};
use crate::syntax::ExprId;

pub const HOMEWORK: Homework =
    Homework { words: &[], left_out: LEFT_OUT, type_hint, ..Homework::NONE };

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

fn type_hint(tree: &Tree, site: ExprId, expected: Expected, found: Value) -> Option<&'static str> {
    let op = match tree[site] {
        Expr::Unary { op, .. } | Expr::Binary { op, .. } => Some(op),
        _ => None,
    };
    Some(match (expected, found) {
        (Expected::Float, Value::Int(_) | Value::Big(_)) => match op {
            Some(Primitive::FloatAdd) => "integers are added with `+`",
            Some(Primitive::FloatSubtract) => "integers are subtracted with `-`",
            Some(Primitive::FloatMultiply) => "integers are multiplied with `*`",
            Some(Primitive::FloatDivide) => "integers are divided with `/`",
            Some(Primitive::FloatNegate) => "an integer is negated with `~-`",
            _ => "write the number with a point, as in `2.`, or use `float_of_int`",
        },
        (Expected::Integer, Value::Float(_)) => match op {
            Some(Primitive::Add) => "floats are added with `+.`",
            Some(Primitive::Subtract) => "floats are subtracted with `-.`",
            Some(Primitive::Multiply) => "floats are multiplied with `*.`",
            Some(Primitive::Quotient) => "floats are divided with `/.`",
            Some(Primitive::Negate) => "a float is negated with `~-.`",
            _ => "`int_of_float` makes an integer of a float",
        },
        (Expected::Integer, Value::String(_)) if op == Some(Primitive::Add) => {
            "strings are joined with `^`"
        }
        _ => return None,
    })
}
