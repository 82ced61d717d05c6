//! From the core back to Fun.

use super::{CALL, COND, EXPR, OPERATORS, PREFIX, SEQUENCE};
use crate::languages::Piece::{Name, Part};
use crate::languages::{Layout, Level};
use crate::machine::{Expr, Primitive};
use crate::syntax::{BinderId, Binders, ExprId};

pub fn layout(out: &mut Layout, expr: ExprId) -> Level {
    let tree = out.tree;
    match tree[expr] {
        Expr::Lambda(lambda) => {
            out.text("lambda ");
            parameters(out, lambda.parameters);
            out.form(EXPR, " $", [Part(lambda.body, EXPR)])
        }
        Expr::Call { function, arguments } => out.call(CALL, function, arguments, EXPR),
        Expr::Unary { op: Primitive::Read, operand, .. } => {
            out.form(PREFIX, "!$", [Part(operand, PREFIX)])
        }
        Expr::Unary { operand, .. } if tree.spelling(expr).alternate => {
            out.form(PREFIX, "~$", [Part(operand, PREFIX)])
        }
        Expr::Unary { operand, .. } => {
            // `--` would start a comment.
            let negated = matches!(tree[operand], Expr::Unary { op: Primitive::Negate, .. });
            out.form(PREFIX, "-$", [Part(operand, if negated { CALL } else { PREFIX })])
        }
        Expr::If { condition, then, otherwise, .. } => out.form(
            COND,
            "if $ then $ else $",
            [condition, then, otherwise].map(|part| Part(part, COND)),
        ),
        Expr::While { condition, body } => {
            out.form(COND, "while $ do $", [Part(condition, COND), Part(body, COND)])
        }
        Expr::Sequence { first, second } => {
            out.form(SEQUENCE, "$; $", [Part(first, COND), Part(second, SEQUENCE)])
        }
        Expr::Define { name, value } => definition(out, "val ", name, value),
        Expr::DefineRec { name, function } => definition(out, "rec ", name, function),
        Expr::Let { name, value, body } => {
            definition(out, "let val ", name, value);
            out.form(EXPR, " in $", [Part(body, EXPR)])
        }
        Expr::Rec { names, functions, body } => {
            for (name, &function) in names.iter().zip(&tree[functions]) {
                definition(out, "let rec ", name, function);
            }
            out.form(EXPR, " in $", [Part(body, EXPR)])
        }
        _ => out.common(expr, OPERATORS),
    }
}

fn definition(out: &mut Layout, keyword: &'static str, name: BinderId, mut value: ExprId) -> Level {
    out.text(keyword);
    out.pieces.push(Name(name));
    if let Some(lambda) = out.tree.lambda(value).filter(|_| out.merges(value)) {
        parameters(out, lambda.parameters);
        value = lambda.body;
    }
    out.form(EXPR, " = $", [Part(value, EXPR)])
}

fn parameters(out: &mut Layout, names: Binders) {
    out.text("(");
    out.list(names.len(), 0, ", ", |out, index| out.pieces.push(out.nth_name(names, index)));
    out.text(")");
}
