//! What the tree calls an operator. These names are part of the format.

use crate::languages::{Language, Program};
use crate::machine::{Initial, Primitive};
use crate::syntax::ExprId;

/// One meaning has one name, however a language spells it.
const NAMES: &[(Primitive, &str)] = &[
    (Primitive::Add, "+"),
    (Primitive::Subtract, "-"),
    (Primitive::Multiply, "*"),
    (Primitive::Divide, "div"),
    (Primitive::Modulo, "mod"),
    (Primitive::Quotient, "quotient"),
    (Primitive::Remainder, "remainder"),
    (Primitive::Negate, "negate"),
    (Primitive::Magnitude, "abs"),
    (Primitive::Equal, "="),
    (Primitive::Unequal, "<>"),
    (Primitive::Less, "<"),
    (Primitive::AtMost, "<="),
    (Primitive::Greater, ">"),
    (Primitive::AtLeast, ">="),
    (Primitive::IsZero, "zero?"),
    (Primitive::IsInteger, "number?"),
    (Primitive::Not, "not"),
    (Primitive::FloatAdd, "+."),
    (Primitive::FloatSubtract, "-."),
    (Primitive::FloatMultiply, "*."),
    (Primitive::FloatDivide, "/."),
    (Primitive::FloatPower, "**"),
    (Primitive::FloatNegate, "negate."),
    (Primitive::Join, "^"),
    (Primitive::New, "newref"),
    (Primitive::Read, "deref"),
    (Primitive::ForceRead, "deref"),
    (Primitive::Write, "setref"),
    (Primitive::WriteGiving23, "setref"),
    (Primitive::Pair, "pair"),
    (Primitive::First, "fst"),
    (Primitive::ForceFirst, "fst"),
    (Primitive::Second, "snd"),
    (Primitive::ForceSecond, "snd"),
    (Primitive::IsNil, "null?"),
    (Primitive::Cons, "cons"),
    (Primitive::Head, "hd"),
    (Primitive::Tail, "tl"),
    (Primitive::IsEmpty, "empty?"),
    (Primitive::TwoSlots, "newpair"),
    (Primitive::LeftSlot, "left"),
    (Primitive::RightSlot, "right"),
    (Primitive::SetLeftGiving82, "setleft"),
    (Primitive::SetRightGiving83, "setright"),
    (Primitive::PrintGiving1, "print"),
    (Primitive::Raise, "raise"),
];

/// The name of `op`, which is the operator of `expr`.
pub fn name(program: &Program, expr: ExprId, op: Primitive) -> &str {
    let name = match program.language == Language::scheme() {
        true => scheme_name(program, expr, op),
        false => NAMES.iter().find(|&&(known, _)| known == op).map(|&(_, name)| name),
    };
    name.unwrap_or(op.name())
}

/// Scheme's operators are its built-in functions, so they keep their names. The word of a form such
/// as `cons-stream` gives way to that of the function which it applies.
fn scheme_name(program: &Program, expr: ExprId, op: Primitive) -> Option<&str> {
    let written = program.tree.spelling(expr).word.map(|word| program.tree.name(word));
    let functions = program.conventions.all_initial().filter_map(|initial| match initial {
        Initial::Function(builtin) if builtin.op == op => Some(builtin.name),
        Initial::Function(_) | Initial::Constant(..) => None,
    });
    functions.min_by_key(|&name| Some(name) != written).or(written)
}
