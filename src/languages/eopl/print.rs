//! From the core back to EOPL. Every form starts with a token of its own, so none needs brackets.

use super::OPERATORS;
use crate::languages::Piece::{self, Close, Inline, Name, Open, Part, Text};
use crate::languages::operators::word_for;
use crate::languages::{ATOM, Layout, Level};
use crate::machine::{Expr, Primitive};
use crate::syntax::{Binders, Constant, ExprId};

pub fn layout(out: &mut Layout, expr: ExprId) -> Level {
    let tree = out.tree;
    let is_alternate = tree.spelling(expr).alternate;
    let written = tree.spelling(expr).word.map(|word| tree.name(word));
    let word = |op| Text(written.unwrap_or_else(|| word_for(OPERATORS, op)).into());
    match tree[expr] {
        Expr::Constant(Constant::Nil) => {
            out.form(ATOM, if is_alternate { "list()" } else { "emptylist" }, [])
        }
        Expr::Unary { op: Primitive::Raise, operand, .. } => {
            out.form(ATOM, "raise $", [part(operand)])
        }
        Expr::Unary { op, operand, .. } => out.form(ATOM, "$($)", [word(op), part(operand)]),
        // Once the first item of a `list` has its value, what is left is a `cons`.
        Expr::Binary { left, right, .. } if is_alternate && out.hole != Some(right) => {
            out.form(ATOM, if out.inline { "$" } else { "list($" }, [part(left)]);
            if matches!(tree[right], Expr::Binary { .. }) {
                out.form(ATOM, ", $$$", [Open, Inline(right), Close]);
            }
            out.form(ATOM, if out.inline { "" } else { ")" }, [])
        }
        Expr::Binary {
            op: op @ (Primitive::SetLeftGiving82 | Primitive::SetRightGiving83),
            left,
            right,
            ..
        } => out.form(ATOM, "$ $ = $", [word(op), part(left), part(right)]),
        Expr::Binary { op, left, right, .. } => {
            out.form(ATOM, "$($, $)", [word(op), part(left), part(right)])
        }
        Expr::Call { function, arguments } => {
            out.form(ATOM, if arguments.is_empty() { "($" } else { "($ " }, [part(function)]);
            out.parts(&tree[arguments], ATOM, " ");
            out.form(ATOM, ")", [])
        }
        Expr::Lambda(code) => {
            out.text("proc ");
            parameters(out, code.parameters);
            out.form(ATOM, " $", [part(code.body)])
        }
        Expr::If { condition, then, otherwise, .. } if is_alternate => {
            out.form(
                ATOM,
                if out.inline { "$ ==> $" } else { "cond $ ==> $" },
                [condition, then].map(part),
            );
            if matches!(tree[otherwise], Expr::If { .. }) {
                out.form(ATOM, " $$$", [Open, Inline(otherwise), Close]);
            }
            out.form(ATOM, if out.inline { "" } else { " end" }, [])
        }
        Expr::Raise => out.form(ATOM, "cond end", []),
        Expr::Match { subject, clauses } if let Some(clause) = tree.clause(tree[clauses][0]) => {
            out.text("unpack");
            clause
                .names
                .iter()
                .take(out.window)
                .for_each(|name| _ = out.form(ATOM, " $", [Name(name)]));
            out.form(ATOM, " = $ in $", [part(subject), Inline(tree[clauses][0])])
        }
        Expr::Clause { .. } if let Some(clause) = tree.clause(expr) => {
            out.form(ATOM, "$", [part(clause.body)])
        }
        Expr::If { condition, then, otherwise, .. } => {
            out.form(ATOM, "if $ then $ else $", [condition, then, otherwise].map(part))
        }
        Expr::Let { name, value, body } => {
            out.text(match (out.inline, is_alternate) {
                (true, _) => "",
                (false, true) => "let* ",
                (false, false) => "let ",
            });
            out.form(ATOM, "$ = $", [Name(name), part(value)]);
            match out.merges(body) && matches!(tree[body], Expr::Let { .. }) {
                true => out.form(ATOM, " $", [Inline(body)]),
                false => out.form(ATOM, " in $", [part(body)]),
            }
        }
        Expr::Bind { names, values, body } => {
            out.text("let ");
            out.list(names.len(), out.centre(&tree[values]), " ", |out, index| {
                _ = out.form(
                    ATOM,
                    "$ = $",
                    [out.nth_name(names, index), part(tree[values][index])],
                );
            });
            out.form(ATOM, if values.is_empty() { "in $" } else { " in $" }, [part(body)])
        }
        Expr::Rec { names, functions, body } => {
            out.text("letrec ");
            out.list(names.len(), 0, " ", |out, index| {
                let Some(code) = tree.lambda(tree[functions][index]) else { return };
                out.pieces.push(out.nth_name(names, index));
                parameters(out, code.parameters);
                out.form(ATOM, " = $", [part(code.body)]);
            });
            out.form(ATOM, if functions.is_empty() { "in $" } else { " in $" }, [part(body)])
        }
        Expr::Sequence { first, second } => {
            let goes_on = matches!(tree[second], Expr::Sequence { .. }) && out.merges(second);
            let rest = if goes_on { Inline(second) } else { part(second) };
            let template = if out.inline { "$; $$$" } else { "begin $; $$$ end" };
            out.form(ATOM, template, [part(first), Open, rest, Close])
        }
        Expr::Set { target, value } => out.form(ATOM, "set $ = $", [target, value].map(part)),
        Expr::Try { name, body, handler, .. } => {
            out.form(ATOM, "try $ catch ($) $", [part(body), Name(name), part(handler)])
        }
        _ => out.common(expr, &[]),
    }
}

fn part<'t>(expr: ExprId) -> Piece<'t> {
    Part(expr, ATOM)
}

fn parameters(out: &mut Layout, names: Binders) {
    out.text("(");
    out.list(names.len(), 0, ", ", |out, index| out.pieces.push(out.nth_name(names, index)));
    out.text(")");
}
