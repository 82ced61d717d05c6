//! From the core back to FAE.

use super::{ITEM, OPERATORS, POSTFIX, PREFIX, SEQUENCE};
use crate::languages::Piece::{Name, Part};
use crate::languages::{ATOM, Layout, Level};
use crate::machine::{Expr, Primitive};
use crate::syntax::ExprId;

pub fn layout(out: &mut Layout, expr: ExprId) -> Level {
    let tree = out.tree;
    let item = |part| Part(part, ITEM);
    let any = |part| Part(part, SEQUENCE);
    match tree[expr] {
        Expr::Lambda(lambda) => {
            out.form(ITEM, "$ => $", [out.nth_name(lambda.parameters, 0), item(lambda.body)])
        }
        Expr::Call { function, arguments } => out.call(POSTFIX, function, arguments, SEQUENCE),
        Expr::Unary { op: Primitive::New, operand, .. } => out.form(ATOM, "Box($)", [any(operand)]),
        Expr::Unary { op: Primitive::Read, operand, .. } => {
            out.form(POSTFIX, "$.get", [Part(operand, POSTFIX)])
        }
        Expr::Unary { op, operand, .. } => out.form(
            PREFIX,
            if op == Primitive::Not { "!$" } else { "-$" },
            [Part(operand, PREFIX)],
        ),
        Expr::Binary { op: Primitive::Write, left, right, .. } => {
            out.form(POSTFIX, "$.set($)", [Part(left, POSTFIX), any(right)])
        }
        Expr::If { condition, then, otherwise, .. } => {
            out.form(ITEM, "if ($) $ else $", [any(condition), item(then), item(otherwise)])
        }
        Expr::Let { name, value, body } => {
            out.form(SEQUENCE, "val $ = $; $", [Name(name), item(value), any(body)])
        }
        Expr::Rec { names, functions, body }
            if let Some(lambda) = tree[functions].first().and_then(|&only| tree.lambda(only)) =>
        {
            let pieces = [
                out.nth_name(names, 0),
                out.nth_name(lambda.parameters, 0),
                item(lambda.body),
                any(body),
            ];
            out.form(SEQUENCE, "def $($) = $; $", pieces)
        }
        Expr::Capture { name, body } => out.form(SEQUENCE, "vcc $; $", [Name(name), any(body)]),
        Expr::Sequence { first, second } => out.form(SEQUENCE, "$; $", [item(first), any(second)]),
        _ => out.common(expr, OPERATORS),
    }
}
