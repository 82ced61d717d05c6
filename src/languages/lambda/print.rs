//! From the core back to the λ-calculus.

use super::{APPLY, COMPARE, NEGATE, OPEN, OPERATORS};
use crate::languages::Piece::{Name, Part};
use crate::languages::{ATOM, Layout, Level};
use crate::machine::{Expr, Primitive};
use crate::syntax::ExprId;

pub fn layout(out: &mut Layout, expr: ExprId) -> Level {
    let tree = out.tree;
    let open = |part| Part(part, OPEN);
    match tree[expr] {
        Expr::Lambda(lambda) => {
            out.form(OPEN, "λ$. $", [out.nth_name(lambda.parameters, 0), open(lambda.body)])
        }
        Expr::Call { function, arguments } => {
            out.form(APPLY, "$ ", [Part(function, APPLY)]);
            out.parts(&tree[arguments], ATOM, " ");
            APPLY
        }
        Expr::Unary { op: Primitive::Raise, operand, .. } => {
            out.form(APPLY, "raise $", [Part(operand, ATOM)])
        }
        Expr::Try { name, body, handler, .. } => {
            out.form(OPEN, "try $ catch $. $", [open(body), Name(name), open(handler)])
        }
        // A second minus goes in brackets, since `--` would start a comment.
        Expr::Unary { operand, .. } => {
            let is_number = matches!(tree[operand], Expr::Constant(_));
            out.form(if is_number { OPEN } else { NEGATE }, "-$", [Part(operand, APPLY)])
        }
        Expr::Binary { left, right, .. } if tree.spelling(expr).alternate => {
            out.form(COMPARE, "$ == $", [left, right].map(|part| Part(part, COMPARE + 1)))
        }
        Expr::If { condition, then, otherwise, .. } => {
            out.form(OPEN, "if $ then $ else $", [condition, then, otherwise].map(open))
        }
        Expr::Define { name, value } | Expr::DefineRec { name, function: value } => {
            out.form(OPEN, "$ = $", [Name(name), open(value)])
        }
        Expr::Let { name, value, body } => {
            out.form(OPEN, "let $ = $ in $", [Name(name), open(value), open(body)])
        }
        Expr::Rec { names, functions, body } if let &[value] = &tree[functions] => {
            out.form(OPEN, "let rec $ = $ in $", [out.nth_name(names, 0), open(value), open(body)])
        }
        _ => out.common(expr, OPERATORS),
    }
}
