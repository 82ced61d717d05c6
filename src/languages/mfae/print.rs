//! From the core back to MFAE.

use super::{CALL, COMPOUNDS, ITEM, OPERATORS, SEQUENCE};
use crate::languages::Piece::{Name, Part, Text};
use crate::languages::{Layout, Level, operators};
use crate::machine::Expr;
use crate::syntax::ExprId;

pub fn layout(out: &mut Layout, expr: ExprId) -> Level {
    let item = |part| Part(part, ITEM);
    match out.tree[expr] {
        Expr::Lambda(lambda) => {
            out.form(ITEM, "$ => $", [out.nth_name(lambda.parameters, 0), item(lambda.body)])
        }
        Expr::Call { function, arguments } => out.call(CALL, function, arguments, SEQUENCE),
        Expr::Let { name, value, body } => {
            out.form(SEQUENCE, "var $ = $; $", [Name(name), item(value), Part(body, SEQUENCE)])
        }
        Expr::Sequence { first, second } => {
            out.form(SEQUENCE, "$; $", [item(first), Part(second, SEQUENCE)])
        }
        Expr::Set { target, value } => out.form(ITEM, "$ = $", [item(target), item(value)]),
        Expr::Compound { op, target, value } => out.form(
            ITEM,
            "$ $ $",
            [item(target), Text(operators::word_for(COMPOUNDS, op).into()), item(value)],
        ),
        _ => out.common(expr, OPERATORS),
    }
}
