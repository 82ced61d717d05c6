//! From the core back to Curly.

use super::{SHAPES, WORDS};
use crate::languages::Piece::{Close, Inline, Name, Open, Part, Text};
use crate::languages::{ATOM, Layout, Level, operators};
use crate::machine::Expr;
use crate::syntax::{ExprId, Test};

pub fn layout(out: &mut Layout, expr: ExprId) -> Level {
    let tree = out.tree;
    let inline = out.inline;
    let as_in_utah = out.tree.spelling(expr).alternate;
    let part = |part| Part(part, ATOM);
    let word = |op| Text(operators::word_for(WORDS, op).into());
    let letrec = if as_in_utah { "{letrec {[$ $]} $}" } else { "{letrec $ $ $}" };
    match tree[expr] {
        Expr::Lambda(lambda) => {
            if !inline {
                let word = tree.spelling(expr).word.map_or("fun", |word| tree.name(word));
                out.form(ATOM, "{$ {", [Text(word.into())]);
            }
            let name = out.nth_name(lambda.parameters, 0);
            match tree.lambda(lambda.body).is_some() && out.merges(lambda.body) {
                true => out.form(ATOM, "$ $", [name, Inline(lambda.body)]),
                false => out.form(ATOM, "$} $}", [name, part(lambda.body)]),
            }
        }
        Expr::Call { function, arguments } => {
            // `{{begin box} 1}` calls a variable, where `{box 1}` would be the special form.
            let is_special = |name: &str| SHAPES.iter().any(|&(word, _)| word == name);
            let needs_brackets = out.hole.is_none()
                && tree.variable(function).is_some_and(|f| is_special(tree.name(f.name)));
            out.text(if inline { "" } else { "{" });
            match matches!(tree[function], Expr::Call { .. }) && out.merges(function) {
                true => out.form(ATOM, "$ ", [Inline(function)]),
                false if needs_brackets => out.form(ATOM, "{begin $} ", [part(function)]),
                false => out.form(ATOM, "$ ", [part(function)]),
            };
            out.parts(&tree[arguments], ATOM, " ");
            out.form(ATOM, if inline { "" } else { "}" }, [])
        }
        Expr::Unary { op, operand, .. } => out.form(ATOM, "{$ $}", [word(op), part(operand)]),
        Expr::Binary { op, left, right, .. } => {
            out.form(ATOM, "{$ $ $}", [word(op), part(left), part(right)])
        }
        Expr::Pair { head, tail } => out.form(ATOM, "{pair $ $}", [head, tail].map(part)),
        Expr::Record { values, .. } => {
            out.text(if values.is_empty() { "{record" } else { "{record " });
            out.fields(expr, values, " ", |_| "{$ $}");
            out.form(ATOM, "}", [])
        }
        Expr::Field { name, operands } => {
            out.form(ATOM, "{get $ $}", [part(tree[operands][0]), Text(tree.name(name).into())])
        }
        Expr::SetField { name, operands } => out.form(
            ATOM,
            "{set! $ $ $}",
            [part(tree[operands][0]), Text(tree.name(name).into()), part(tree[operands][1])],
        ),
        Expr::Set { target, value } => out.form(ATOM, "{set-var! $ $}", [target, value].map(part)),
        Expr::Location { variable } => out.form(ATOM, "{get-loc $}", [part(variable)]),
        Expr::Capture { name, body } => out.form(ATOM, "{let/cc $ $}", [Name(name), part(body)]),
        Expr::RecValue { name, value, body } => {
            out.form(ATOM, letrec, [Name(name), part(value), part(body)])
        }
        Expr::Rec { names, functions, body } => {
            out.form(ATOM, letrec, [out.nth_name(names, 0), part(tree[functions][0]), part(body)])
        }
        Expr::If { test, condition, then, otherwise } => out.form(
            ATOM,
            if test == Test::Zero { "{if0 $ $ $}" } else { "{if $ $ $}" },
            [condition, then, otherwise].map(part),
        ),
        Expr::Let { name, value, body } => {
            let template = if as_in_utah { "{let {[$ $]} $}" } else { "{letvar $ $ $}" };
            out.form(ATOM, template, [Name(name), part(value), part(body)])
        }
        Expr::Sequence { first, second } => {
            let rest = if out.merges(second) { Inline(second) } else { part(second) };
            let template = if inline { "$ $$$" } else { "{begin $ $$$}" };
            out.form(ATOM, template, [part(first), Open, rest, Close])
        }
        _ => out.common(expr, &[]),
    }
}
