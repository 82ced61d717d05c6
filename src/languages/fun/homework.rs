//! The forms that the course's labs add to Fun, all of which stay out.

use crate::languages::homework::{Homework, LeftOut};
use crate::languages::parse::Mistake;
use crate::machine::{Expected, Expr, Primitive, Tree, Value};
use crate::syntax::ExprId;

pub const HOMEWORK: Homework =
    Homework { words: &[], left_out: &[LOOP], type_hint, ..Homework::NONE };

const LOOP: LeftOut = LeftOut::new(
    &["loop", "exit"],
    "Fun has no `loop` or `exit`",
    "write `while … do …`, or a recursive function",
);

const POINTERS: LeftOut = LeftOut::new(
    &[],
    "Fun has no pointers, so no `&x` or `*p`",
    "make a cell with `new()`, read it with `!p`, and write it with `p := e`",
);

pub fn left_out(mistake: &Mistake) -> Option<LeftOut> {
    let operand = mistake.rest.strip_prefix(['&', '*']).map(|rest| rest.trim_start_matches('*'));
    let starts_operand = |first: char| first.is_alphabetic() || first == '(';
    if mistake.expects_expression() && operand.is_some_and(|it| it.starts_with(starts_operand)) {
        return Some(POINTERS);
    }
    (mistake.previous == "loop" && mistake.follows_operand && !mistake.seems_bound("loop"))
        .then_some(LOOP)
}

fn type_hint(tree: &Tree, site: ExprId, expected: Expected, _: Value) -> Option<&'static str> {
    let Expr::Binary { op: Primitive::Write, left, .. } = tree[site] else { return None };
    (expected == Expected::Address && tree.variable(left).is_some()).then_some(
        "Fun has no assignable variables: bind the name to `new()`, and read that cell with `!`",
    )
}
