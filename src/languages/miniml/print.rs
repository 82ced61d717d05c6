//! From the core back to MiniML.

use super::{APPLY, ASSIGN, NEGATE, OPERATORS, SEQUENCE};
use crate::languages::Piece::{Inline, Name, Part};
use crate::languages::{ATOM, Layout, Level};
use crate::machine::{Expr, Primitive};
use crate::syntax::{BinderId, ExprId};

pub fn layout(out: &mut Layout, expr: ExprId) -> Level {
    let tree = out.tree;
    let alternate = tree.spelling(expr).alternate;
    let any = |part| Part(part, SEQUENCE);
    let local = |out: &mut Layout, keyword, name, value, body| {
        binding(out, keyword, name, value);
        out.form(SEQUENCE, " in $", [Part(body, SEQUENCE)])
    };
    match tree[expr] {
        Expr::Constant(_) if let Some(word) = tree.spelling(expr).word => {
            let literal = tree.name(word);
            out.form(if literal.starts_with('-') { NEGATE } else { ATOM }, literal, [])
        }
        Expr::Lambda(lambda) => {
            // The parameters of `let f a b = e` end in `=`, and those of `fun a b -> e` in `->`.
            let defines = out.inline && alternate;
            out.text(if out.inline { "" } else { "fun " });
            let name = out.nth_name(lambda.parameters, 0);
            let goes_on = tree.lambda(lambda.body).is_some() && out.merges(lambda.body);
            if goes_on && defines == alternate {
                return out.form(SEQUENCE, "$ $", [name, Inline(lambda.body)]);
            }
            out.form(SEQUENCE, if defines { "$ = $" } else { "$ -> $" }, [name, any(lambda.body)])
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
        Expr::Unary { op: Primitive::FloatNegate, operand, .. } => {
            out.form(NEGATE, if alternate { "-. $" } else { "~-. $" }, [Part(operand, APPLY)])
        }
        Expr::Unary { operand, .. } => {
            out.form(NEGATE, if alternate { "-$" } else { "~-$" }, [Part(operand, APPLY)])
        }
        Expr::If { condition, then, otherwise, .. } => out.form(
            ASSIGN,
            "if $ then $ else $",
            [any(condition), Part(then, ASSIGN), Part(otherwise, ASSIGN)],
        ),
        Expr::Sequence { first, second } => {
            out.form(SEQUENCE, "$; $", [Part(first, ASSIGN), any(second)])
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

fn binding(out: &mut Layout, keyword: &'static str, name: BinderId, value: ExprId) -> Level {
    out.text(keyword);
    match out.merges(value) {
        true => out.form(SEQUENCE, "$ $", [Name(name), Inline(value)]),
        false => out.form(SEQUENCE, "$ = $", [Name(name), Part(value, SEQUENCE)]),
    }
}
