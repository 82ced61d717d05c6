//! From the core back to MiniML.

use super::{APPLY, ASSIGN, NEGATE, OPERATORS, SEQUENCE};
use crate::languages::Piece::{Inline, Name, Part};
use crate::languages::{ATOM, Layout, Level};
use crate::machine::{Expr, Primitive};
use crate::syntax::{BinderId, ExprId};

pub fn layout(out: &mut Layout, expr: ExprId) -> Level {
    let tree = out.tree;
    match tree[expr] {
        Expr::Constant(_) if let Some(word) = tree.spelling(expr).word => {
            let literal = tree.name(word);
            out.form(if literal.starts_with('-') { NEGATE } else { ATOM }, literal, [])
        }
        Expr::Lambda(lambda) => {
            // The parameters of `let f a b = e` end in `=`, and those of `fun a b -> e` in `->`.
            let defines = out.inline && tree.spelling(expr).alternate;
            out.text(if out.inline { "" } else { "fun " });
            let name = out.nth_name(lambda.parameters, 0);
            match tree
                .lambda(lambda.body)
                .filter(|_| out.merges(lambda.body) && defines == tree.spelling(expr).alternate)
            {
                Some(_) => out.form(SEQUENCE, "$ $", [name, Inline(lambda.body)]),
                None if defines => out.form(SEQUENCE, "$ = $", [name, Part(lambda.body, SEQUENCE)]),
                None => out.form(SEQUENCE, "$ -> $", [name, Part(lambda.body, SEQUENCE)]),
            }
        }
        Expr::Call { function, arguments } => {
            out.form(APPLY, "$ ", [Part(function, APPLY)]);
            out.parts(&tree[arguments], ATOM, " ");
            APPLY
        }
        Expr::Unary { op: Primitive::New, operand, .. } => {
            out.form(APPLY, "ref $", [Part(operand, ATOM)])
        }
        Expr::Unary { op: Primitive::Read, operand, .. } => {
            out.form(ATOM, "!$", [Part(operand, ATOM)])
        }
        Expr::Unary { op: Primitive::FloatNegate, operand, .. } => out.form(
            NEGATE,
            if tree.spelling(expr).alternate { "-. $" } else { "~-. $" },
            [Part(operand, APPLY)],
        ),
        Expr::Unary { operand, .. } => out.form(
            NEGATE,
            if tree.spelling(expr).alternate { "-$" } else { "~-$" },
            [Part(operand, APPLY)],
        ),
        Expr::If { condition, then, otherwise, .. } => out.form(
            ASSIGN,
            "if $ then $ else $",
            [Part(condition, SEQUENCE), Part(then, ASSIGN), Part(otherwise, ASSIGN)],
        ),
        Expr::Sequence { first, second } => {
            out.form(SEQUENCE, "$; $", [Part(first, ASSIGN), Part(second, SEQUENCE)])
        }
        Expr::Let { name, value, body } => local(out, "let ", name, value, body),
        Expr::RecValue { name, value, body } => local(out, "let rec ", name, value, body),
        Expr::Rec { names, functions, body }
            if let (Some(name), &[value]) = (names.get(0), &tree[functions]) =>
        {
            local(out, "let rec ", name, value, body)
        }
        Expr::Define { name, value } => binding(out, "let ", name, value),
        Expr::DefineRec { name, function } => binding(out, "let rec ", name, function),
        Expr::Raise => out.form(ATOM, "raise", []),
        _ => out.common(expr, OPERATORS),
    }
}

fn local(
    out: &mut Layout,
    keyword: &'static str,
    name: BinderId,
    value: ExprId,
    body: ExprId,
) -> Level {
    binding(out, keyword, name, value);
    out.form(SEQUENCE, " in $", [Part(body, SEQUENCE)])
}

fn binding(out: &mut Layout, keyword: &'static str, name: BinderId, value: ExprId) -> Level {
    out.text(keyword);
    match out.merges(value) {
        true => out.form(SEQUENCE, "$ $", [Name(name), Inline(value)]),
        false => out.form(SEQUENCE, "$ = $", [Name(name), Part(value, SEQUENCE)]),
    }
}
