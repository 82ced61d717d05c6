//! From the core back to the two refs languages.

use super::{EXPR, OPERATORS, WORDS};
use crate::languages::Piece::{Close, Inline, Name, Open, Part, Text};
use crate::languages::{ATOM, Layout, Level, operators};
use crate::machine::{Expr, Primitive};
use crate::syntax::{Constant, ExprId};

pub fn layout(out: &mut Layout, expr: ExprId) -> Level {
    let tree = out.tree;
    let alternate = out.tree.spelling(expr).alternate;
    let any = |part| Part(part, EXPR);
    let word = |op| Text(operators::word_for(WORDS, op).into());
    match tree[expr] {
        Expr::Constant(Constant::Unit) if alternate => out.form(ATOM, "begin end", []),
        Expr::Constant(Constant::Nil) => {
            out.form(ATOM, if alternate { "emptylist()" } else { "emptylist" }, [])
        }
        Expr::Record { values, .. } => {
            out.text("{");
            out.fields(expr, values, "; ", |field| if field.has_cell { "$ <= $" } else { "$ = $" });
            out.form(ATOM, "}", [])
        }
        Expr::Field { name, operands } => {
            out.form(ATOM, "$.$", [Part(tree[operands][0], ATOM), Text(tree.name(name).into())])
        }
        Expr::SetField { name, operands } => out.form(
            EXPR,
            "$.$ <= $",
            [Part(tree[operands][0], ATOM), Text(tree.name(name).into()), any(tree[operands][1])],
        ),
        Expr::Lambda(lambda) => {
            out.form(ATOM, "proc ($) { $ }", [out.nth_name(lambda.parameters, 0), any(lambda.body)])
        }
        Expr::Call { function, arguments } => {
            out.form(ATOM, "($ ", [Part(function, ATOM)]);
            out.parts(&tree[arguments], ATOM, " ");
            out.form(ATOM, ")", [])
        }
        Expr::Unary { op: Primitive::Negate, operand, .. } => {
            out.form(ATOM, "(-$)", [Part(operand, ATOM)])
        }
        Expr::Unary { op, operand, .. } => out.form(ATOM, "$($)", [word(op), any(operand)]),
        Expr::Binary { left, right, .. } if alternate => {
            out.form(ATOM, "($, $)", [any(left), any(right)])
        }
        Expr::Binary {
            op: op @ (Primitive::Pair | Primitive::Write | Primitive::Cons),
            left,
            right,
            ..
        } => out.form(ATOM, "$($, $)", [word(op), any(left), any(right)]),
        Expr::If { condition, then, otherwise, .. } => {
            out.form(EXPR, "if $ then $ else $", [condition, then, otherwise].map(any))
        }
        Expr::Let { name, value, body } => {
            out.form(EXPR, "let $ = $ in $", [Name(name), any(value), any(body)])
        }
        Expr::Rec { names, functions, body } => {
            out.text("letrec ");
            out.list(names.len(), 0, " ", |out, index| {
                let Some(lambda) = tree.lambda(tree[functions][index]) else { return };
                let name = out.nth_name(names, index);
                let parameter = out.nth_name(lambda.parameters, 0);
                out.form(EXPR, "$($) = $", [name, parameter, any(lambda.body)]);
            });
            out.form(EXPR, " in $", [any(body)])
        }
        Expr::Unpair { names, value, body } => out.form(
            EXPR,
            "unpair ($, $) = $ in $",
            [out.nth_name(names, 0), out.nth_name(names, 1), any(value), any(body)],
        ),
        Expr::Sequence { first, second } => {
            let goes_on = matches!(tree[second], Expr::Sequence { .. });
            let rest = if goes_on { Inline(second) } else { any(second) };
            let template = if out.inline { "$; $$$" } else { "begin $; $$$ end" };
            out.form(ATOM, template, [any(first), Open, rest, Close])
        }
        Expr::Debug { body } => out.form(ATOM, "debug($)", [any(body)]),
        Expr::Set { target, value } if alternate => {
            out.form(EXPR, "$ := $", [target, value].map(any))
        }
        Expr::Set { target, value } => out.form(EXPR, "set $ = $", [target, value].map(any)),
        _ => out.common(expr, OPERATORS),
    }
}
