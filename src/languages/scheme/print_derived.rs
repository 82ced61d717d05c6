//! The forms of `derived.rs` and `patterns.rs`, as they were written. Each looks inside its own
//! lowering for the parts that the program wrote.

use super::print::{body, is_unwritten, later_clauses, part, word_of};
use crate::languages::Piece::{Inline, Name, Text};
use crate::languages::{ATOM, Layout, Piece};
use crate::machine::{Expr, Primitive};
use crate::syntax::{Clause, ExprId, Fits, Lambda};

/// What follows the word `do`.
pub fn do_loop(out: &mut Layout, code: Lambda, values: &[ExprId]) {
    let tree = out.tree;
    let Expr::If { condition, then, otherwise, .. } = tree[code.body] else { return };
    let (commands, again) = match tree[otherwise] {
        Expr::Sequence { first, second } => (Some(first), second),
        _ => (None, otherwise),
    };
    let Expr::Call { arguments: steps, .. } = tree[again] else { return };
    out.text("(");
    out.list(values.len(), out.centre(values), " ", |out, index| {
        let name = code.parameters.get(index).map_or(Text("?".into()), Name);
        match tree[steps][index] {
            step if out.merges(step) => out.form(ATOM, "[$ $]", [name, part(values[index])]),
            step => out.form(ATOM, "[$ $ $]", [name, part(values[index]), part(step)]),
        };
    });
    out.form(ATOM, ") ($", [part(condition)]);
    if !is_unwritten(out, then) {
        body(out, then);
    }
    out.text(")");
    commands.into_iter().for_each(|commands| body(out, commands));
}

/// `[test => function]`, and the clauses after it.
pub fn arrow_clause(out: &mut Layout, test: ExprId, choice: ExprId) {
    let Expr::If { then, otherwise, .. } = out.tree[choice] else { return };
    out.form(ATOM, "[$ => $", [part(test), callee(out, then)]);
    later_clauses(out, otherwise);
}

/// What follows the word of a form that catches exceptions.
pub fn handlers(out: &mut Layout, word: &str, guarded: ExprId, handler: ExprId) {
    let tree = out.tree;
    match (word, tree[handler]) {
        ("check-exn", Expr::Binary { op, left, right, .. }) => {
            match op {
                Primitive::CheckContains => out.form(ATOM, "#rx$ (lambda ()", [part(right)]),
                _ => out.form(ATOM, "$ (lambda ()", [part(left)]),
            };
            body(out, guarded);
            out.text(")");
        }
        ("check-error" | "test/exn", Expr::Binary { right, .. }) => {
            out.form(ATOM, "$ $", [part(guarded), part(right)]);
        }
        ("check-error", _) => out.pieces.push(part(guarded)),
        _ => {
            let mut clauses = Vec::new();
            let mut rest = handler;
            while let Expr::If { condition, then, otherwise, .. } = tree[rest] {
                clauses.push([condition, then]);
                rest = otherwise;
            }
            out.text("(");
            out.list(clauses.len(), 0, " ", |out, index| {
                _ = out.form(ATOM, "[$ $]", clauses[index].map(|call| callee(out, call)));
            });
            out.text(")");
            body(out, guarded);
        }
    }
}

/// What follows the word `match` or `case`. While a guard is tested, the earlier clauses are gone.
pub fn matching(out: &mut Layout, site: ExprId, subject: ExprId, all: &[ExprId]) {
    let tree = out.tree;
    let is_guard = |&hole: &ExprId| {
        let own = tree.clauses_from(site, hole).first().and_then(|&own| tree.clause(own));
        own.is_some_and(|own| own.guard == Some(hole))
    };
    let clauses = out.hole.filter(is_guard).map_or(all, |guard| tree.clauses_from(site, guard));
    let written = clauses.len() - usize::from(clauses.last().is_some_and(|&last| out.merges(last)));
    out.form(ATOM, if written == 0 { "$" } else { "$ " }, [part(subject)]);
    out.list(written, 0, " ", |out, index| out.pieces.push(Inline(clauses[index])));
}

pub fn clause(out: &mut Layout, Clause { pattern, mut guard, body: last, .. }: Clause) {
    let tree = out.tree;
    // Shortening drops a body or a whole clause, and never a part of a pattern.
    out.form(ATOM, "[$", [Inline(pattern)]);
    // The tests of the pattern's own predicates come first in the guard, and are not written there.
    while let Some(test) =
        guard.filter(|&test| tree.spelling(test).alternate && out.hole != Some(test))
    {
        guard = if let Expr::Logic { right, .. } = tree[test] { Some(right) } else { None };
    }
    guard.into_iter().for_each(|guard| _ = out.form(ATOM, " #:when $", [part(guard)]));
    body(out, last);
    out.text("]");
}

pub fn pattern(out: &mut Layout, expr: ExprId, fits: Fits<Primitive>, items: &[ExprId]) {
    let word = word_of(out, expr);
    let items =
        if items.first().is_some_and(|&first| out.merges(first)) { &items[1..] } else { items };
    match fits {
        Fits::All if word != "and" => return out.text(word),
        Fits::Repeated { .. } => {
            out.form(ATOM, "$ $", [part(items[0]), Text(word.into())]);
            return;
        }
        Fits::Predicate(_) | Fits::Instance(_) => _ = out.form(ATOM, "(? $", [Text(word.into())]),
        Fits::Guarded(predicate) => _ = out.form(ATOM, "(? $", [part(predicate)]),
        Fits::Data(_) | Fits::All | Fits::Any | Fits::None | Fits::Struct(_) | Fits::Fields(_) => {
            _ = out.form(ATOM, "($", [Text(word.into())]);
        }
    }
    out.text(if word.is_empty() || items.is_empty() { "" } else { " " });
    out.list(items.len(), 0, " ", |out, index| out.pieces.push(Inline(items[index])));
    out.text(")");
}

/// The function of `call`, which is now an operator if it is built in.
fn callee<'t>(out: &Layout<'t>, call: ExprId) -> Piece<'t> {
    match out.tree[call] {
        Expr::Call { function, .. } => part(function),
        _ => Text(word_of(out, call).into()),
    }
}
