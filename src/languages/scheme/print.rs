//! From the core back to Scheme, with each form as it was written.

use super::forms::{Form, form_named};
use super::print_derived as derived;
use crate::languages::Piece::{Close, Inline, Name, Open, Part, Text};
use crate::languages::{ATOM, Layout, Level, Piece};
use crate::machine::Expr;
use crate::syntax::{Binders, Constant, ExprId, Lambda, Shape};

pub fn layout(out: &mut Layout, expr: ExprId) -> Level {
    let tree = out.tree;
    // The frame `(cons-stream v □)` waits for a promise, and not for an expression to delay.
    let word = match (word_of(out, expr), tree[expr]) {
        ("cons-stream", Expr::Binary { right, .. }) if out.hole == Some(right) => "cons",
        ("expect", Expr::Binary { right, .. }) if out.hole == Some(right) => "check-equal?",
        (word, _) => word,
    };
    let form = form_named(word).map(|(form, _)| form);
    // An inline form goes on from its parent, which has the brackets and the word.
    let (open, close) = if out.inline { (String::new(), "") } else { (format!("({word} "), ")") };
    match tree[expr] {
        Expr::Constant(Constant::Bool(truth)) => {
            return out.form(ATOM, if truth { "#t" } else { "#f" }, []);
        }
        Expr::Constant(Constant::Unit) => return out.form(ATOM, "(void)", []),
        Expr::Constant(Constant::Nil) => return out.form(ATOM, "()", []),
        Expr::Constant(_) | Expr::Struct { .. } if !word.is_empty() => {
            return out.form(ATOM, "$", [Text(word.into())]);
        }
        Expr::Lambda(_) if form.is_none() && !word.is_empty() => {
            return out.form(ATOM, "$", [Text(word.into())]);
        }
        Expr::Clause { .. } if let Some(clause) = tree.clause(expr) => {
            derived::clause(out, clause);
            return ATOM;
        }
        Expr::Pattern { fits, items } => {
            derived::pattern(out, expr, fits, &tree[items]);
            return ATOM;
        }
        Expr::Constant(_) | Expr::Variable(_) => return out.common(expr, &[]),
        Expr::Quote { datum, .. } => return out.form(ATOM, "$$", [Text(word.into()), part(datum)]),
        Expr::Datum { shape, items } => return datum(out, shape, &tree[items]),
        Expr::Call { function, arguments } => {
            out.form(ATOM, if arguments.is_empty() { "($" } else { "($ " }, [part(function)]);
            out.parts(&tree[arguments], ATOM, " ");
            return out.form(ATOM, ")", []);
        }
        Expr::Rec { body: last, .. } | Expr::Block { body: last, .. }
            if form == Some(Form::Define) =>
        {
            out.text(if out.inline { "" } else { "(let () " });
            definitions(out, expr);
            body(out, last);
            return out.form(ATOM, close, []);
        }

        Expr::Define { name, value } | Expr::DefineRec { name, function: value } => {
            return definition(out, word, Name(name), value);
        }
        _ => {}
    }
    let is_let_star = form == Some(Form::LetStar) && matches!(tree[expr], Expr::Let { .. });
    out.text(if is_let_star && !out.inline { open + "(" } else { open });
    contents(out, expr, form);
    out.form(ATOM, close, [])
}

/// What follows a form's word.
fn contents(out: &mut Layout, expr: ExprId, form: Option<Form>) {
    let tree = out.tree;
    match (tree[expr], form) {
        (Expr::Lambda(code), Some(Form::Thunk)) => statements(out, code.body),
        (Expr::Let { value, body: rest, .. }, Some(Form::FirstOf))
            if let Expr::Sequence { first, .. } = tree[rest] =>
        {
            out.pieces.push(part(value));
            body(out, first);
        }
        (Expr::Lambda(code), _) if code.has_rest && code.parameters.len() == 1 => {
            out.pieces.push(out.nth_name(code.parameters, 0));
            body(out, code.body);
        }
        (Expr::Lambda(code), _) => {
            out.text("(");
            parameters(out, code);
            out.text(")");
            body(out, code.body);
        }
        (Expr::Loop { function, values, .. }, Some(Form::Do))
            if let Some(code) = tree.lambda(function) =>
        {
            derived::do_loop(out, code, &tree[values]);
        }
        (Expr::Let { value, body, .. }, Some(Form::Cond)) => {
            derived::arrow_clause(out, value, body)
        }
        (Expr::Try { body, handler, .. }, _) => {
            derived::handlers(out, word_of(out, expr), body, handler)
        }
        (Expr::Match { subject, clauses }, _) => {
            derived::matching(out, expr, subject, &tree[clauses])
        }
        (Expr::Rec { body: last, .. } | Expr::Block { body: last, .. }, Some(Form::Local)) => {
            out.text("[");
            definitions(out, expr);
            out.text("]");
            body(out, last);
        }
        (Expr::Sequence { first, second }, Some(Form::TestCase)) => {
            out.pieces.push(part(first));
            body(out, second);
        }
        (Expr::Binary { left, right, .. }, Some(Form::Stream | Form::Expect))
            if let (Expr::Promise { body: inner } | Expr::Quote { datum: inner, .. }, true) =
                (tree[right], out.merges(right)) =>
        {
            _ = out.form(ATOM, "$ $", [left, inner].map(part));
        }
        (Expr::If { condition, then, otherwise, .. }, Some(Form::Cond)) => {
            out.form(ATOM, "[$", [part(condition)]);
            body(out, then);
            later_clauses(out, otherwise);
        }
        (Expr::Logic { left, right, .. }, Some(Form::Cond)) => {
            out.form(ATOM, "[$", [part(left)]);
            later_clauses(out, right);
        }
        (Expr::If { condition, then: only, .. }, Some(Form::When))
        | (Expr::If { condition, otherwise: only, .. }, Some(Form::Unless)) => {
            out.pieces.push(part(condition));
            body(out, only);
        }
        (Expr::If { condition, then, otherwise, .. }, _) if is_unwritten(out, otherwise) => {
            _ = out.form(ATOM, "$ $", [condition, then].map(part))
        }
        (
            Expr::Logic { left: first, right: rest, .. } | Expr::Sequence { first, second: rest },
            _,
        ) => {
            let rest = if continues(out, expr, rest) { Inline(rest) } else { part(rest) };
            out.form(ATOM, "$ $$$", [part(first), Open, rest, Close]);
        }
        (Expr::Let { name, value, body: rest }, Some(Form::LetStar)) => {
            out.form(ATOM, "[$ $]", [Name(name), part(value)]);
            if continues(out, expr, rest) {
                out.form(ATOM, " $", [Inline(rest)]);
            } else {
                out.text(")");
                body(out, rest);
            }
        }
        (Expr::Let { name, value, body }, _) => bindings(out, name.into(), &[value], body),
        (Expr::Bind { names, values, body } | Expr::Rec { names, functions: values, body }, _) => {
            bindings(out, names, &tree[values], body)
        }
        (Expr::Loop { name, function, values }, _) if let Some(code) = tree.lambda(function) => {
            out.form(ATOM, "$ ", [Name(name)]);
            bindings(out, code.parameters, &tree[values], code.body);
        }
        (Expr::Block { items, body: last, .. }, _) => {
            let items = remaining(out, &tree[items]);
            out.text("(");
            out.list(items.len(), 0, " ", |out, index| {
                if let Expr::Item { target, value } = tree[items[index]] {
                    out.form(ATOM, "[$ $]", [part(target), part(value)]);
                }
            });
            out.text(")");
            body(out, last);
        }
        (Expr::Capture { name, body: inner }, _) => {
            out.pieces.push(Name(name));
            body(out, inner);
        }
        // An operator, `if` and `set!` are just their parts.
        (plain, _) => {
            for (index, each) in plain.parts(tree).enumerate() {
                out.form(ATOM, if index == 0 { "$" } else { " $" }, [part(each)]);
            }
        }
    }
}

pub fn part<'t>(expr: ExprId) -> Piece<'t> {
    Part(expr, ATOM)
}

pub fn word_of<'t>(out: &Layout<'t>, expr: ExprId) -> &'t str {
    out.tree.spelling(expr).word.map_or("", |word| out.tree.name(word))
}

/// Whether `rest` is more of the form that `expr` is.
fn continues(out: &Layout, expr: ExprId, rest: ExprId) -> bool {
    out.merges(rest) && word_of(out, rest) == word_of(out, expr)
}

pub fn is_unwritten(out: &Layout, branch: ExprId) -> bool {
    out.merges(branch)
        && matches!(out.tree[branch], Expr::Constant(Constant::Unit) | Expr::Unary { .. })
}

/// A space, and the forms of a body.
pub fn body(out: &mut Layout, body: ExprId) {
    out.text(" ");
    statements(out, body);
}

fn statements(out: &mut Layout, body: ExprId) {
    let is_several =
        matches!(out.tree[body], Expr::Sequence { .. } | Expr::Rec { .. } | Expr::Block { .. });
    match is_several && out.merges(body) {
        true => out.form(ATOM, "$$$", [Open, Inline(body), Close]),
        false => out.form(ATOM, "$", [part(body)]),
    };
}

/// The end of one clause of a `cond`, and those after it.
pub fn later_clauses(out: &mut Layout, rest: ExprId) {
    out.text("]");
    if out.merges(rest) && word_of(out, rest) == "cond" {
        out.form(ATOM, " $$$", [Open, Inline(rest), Close]);
    } else if !is_unwritten(out, rest) {
        out.text(" [else");
        body(out, rest);
        out.text("]");
    }
}

fn parameters(out: &mut Layout, code: Lambda) {
    out.list(code.parameters.len(), 0, " ", |out, index| {
        out.text(if code.is_in_rest(index) { ". " } else { "" });
        out.pieces.push(out.nth_name(code.parameters, index));
    });
}

/// `([x e] …) body …`
fn bindings(out: &mut Layout, names: Binders, values: &[ExprId], last: ExprId) {
    out.text("(");
    out.list(values.len(), out.centre(values), " ", |out, index| {
        _ = out.form(ATOM, "[$ $]", [out.nth_name(names, index), part(values[index])])
    });
    out.text(")");
    body(out, last);
}

/// The items of a block from the one with the hole, since those before it are done.
fn remaining<'t>(out: &Layout<'t>, items: &'t [ExprId]) -> &'t [ExprId] {
    let value =
        |item: &ExprId| if let Expr::Item { value, .. } = out.tree[*item] { value } else { *item };
    let hole = out.hole.and_then(|hole| {
        items.binary_search_by_key(&hole.index(), |item| value(item).index()).ok()
    });
    &items[hole.unwrap_or(0)..]
}

/// The definitions of a body or of a `local`.
fn definitions(out: &mut Layout, block: ExprId) {
    let tree = out.tree;
    match tree[block] {
        Expr::Rec { names, functions, .. } => out.list(names.len(), 0, " ", |out, index| {
            let function = tree[functions][index];
            let word = match tree.spelling(function) {
                spelling if !spelling.alternate => "define",
                spelling if spelling.merged => "deffun",
                _ => "defvar",
            };
            definition(out, word, out.nth_name(names, index), function);
        }),
        Expr::Block { items, .. } => {
            let items = remaining(out, &tree[items]);
            out.list(items.len(), 0, " ", |out, index| match tree[items[index]] {
                Expr::Item { target, value } => {
                    _ = definition(out, word_of(out, items[index]), part(target), value)
                }
                _ => out.pieces.push(part(items[index])),
            });
        }
        _ => {}
    }
}

/// `(define name e)`, or `(define ((name a) b) body …)` if that is how it was written.
fn definition<'t>(out: &mut Layout<'t>, word: &'t str, name: Piece<'t>, value: ExprId) -> Level {
    let header = |value: ExprId| out.tree.lambda(value).filter(|_| out.merges(value));
    let headers: Vec<Lambda> =
        std::iter::successors(header(value), |code| header(code.body)).collect();
    out.text(format!("({word} {}", "(".repeat(headers.len())));
    out.pieces.push(name);
    for &code in &headers {
        out.text(if code.parameters.len() > 0 { " " } else { "" });
        parameters(out, code);
        out.text(")");
    }
    body(out, headers.last().map_or(value, |code| code.body));
    out.form(ATOM, ")", [])
}

fn datum(out: &mut Layout, shape: Shape, items: &[ExprId]) -> Level {
    match (shape, items) {
        (Shape::Unquoted, &[only]) => out.form(ATOM, ",$", [part(only)]),
        (Shape::Spliced, &[only]) => out.form(ATOM, ",@$", [part(only)]),
        (Shape::Dotted, &[ref firsts @ .., tail]) => {
            out.text("(");
            out.parts(firsts, ATOM, " ");
            out.form(ATOM, " . $)", [part(tail)])
        }
        _ => {
            out.text(if shape == Shape::Vector { "#(" } else { "(" });
            out.parts(items, ATOM, " ");
            out.form(ATOM, ")", [])
        }
    }
}
