//! From EOPL's grammar to the core.

use std::borrow::Cow;
use std::collections::HashSet;

use super::{EOPL, OPERATORS, words};
use crate::error::{Error, Hint};
use crate::languages::homework::LeftOut;
use crate::languages::operators::meaning_of;
use crate::languages::parse::{self, Builder, Grammar, Lowered, Mistake};
use crate::machine::{Expr, Primitive, Value};
use crate::syntax::{Constant, ExprId, Fits, Shape, Span, Test, TreeSize};
use crate::wording::words::counted;

#[derive(pest_derive::Parser)]
#[cfg_attr(not(target_family = "wasm"), grammar = "src/languages/parse/limit.pest")]
#[cfg_attr(target_family = "wasm", grammar = "src/languages/parse/browser_limit.pest")]
#[grammar = "src/languages/eopl/tokens.pest"]
#[grammar = "src/languages/parse/common.pest"]
#[grammar = "src/languages/eopl/grammar.pest"]
pub struct Eopl;

type Node<'s> = parse::Node<'s, Rule>;

impl Grammar for Eopl {
    type Rule = Rule;

    const TOKENS: &str = include_str!("tokens.pest");
    const PROGRAM: Rule = Rule::program;
    const LEXEMES: Rule = Rule::lexemes;
    const TOO_DEEP: Rule = Rule::too_deep;
    const NESTING: &[Rule] = &[
        Rule::operation,
        Rule::call,
        Rule::if_else,
        Rule::let_in,
        Rule::let_star,
        Rule::proc,
        Rule::letrec,
        Rule::block,
        Rule::set,
        Rule::set_half,
        Rule::try_catch,
        Rule::raise,
        Rule::cond,
        Rule::unpack,
    ];
    const LEFT_OUT: fn(&Mistake) -> Option<LeftOut> = words::left_out;

    fn marked<'t>(text: &'t str, rebound_words: &HashSet<String>) -> Cow<'t, str> {
        words::with_names_marked(text, rebound_words)
    }

    fn hint(mistake: &Mistake) -> Option<Hint> {
        let is_infix = |word| matches!(word, "-" | "+" | "*" | "/");
        Some(match mistake.found {
            _ if is_infix(mistake.found) || is_infix(mistake.previous) => {
                "an operator comes before its operands, as in `-(a, b)`".into()
            }
            _ if let Some(shape) =
                words::WORDS.shape(mistake.previous).filter(|_| mistake.expects("(")) =>
            {
                format!("write `{shape}`").into()
            }
            "{" => "a procedure's body takes no braces: write `proc (x) e`".into(),
            "(" if !mistake.expects_expression() => "a call is written `(f x)`".into(),
            "," if mistake.expects_expression() => {
                "only spaces go between a call's arguments: `(f a b)`".into()
            }
            "end" if mistake.previous == ";" => {
                "`;` goes between expressions, not before `end`".into()
            }
            ";" => "a sequence is written `begin a; b end`, and a comment starts with `%`".into(),
            _ => return None,
        })
    }

    fn lower(builder: &mut Builder, program: &Node) -> Result<Vec<ExprId>, Error> {
        let earlier = builder.tree.size();
        let phrases = builder.each(&program.parts, expr)?;
        Ok(phrases.into_iter().map(|phrase| with_initial_cells(builder, phrase, earlier)).collect())
    }
}

/// ρ0 has no cells. So a program that may assign `i`, `v` or `x` there gets a `let` of its own for it.
fn with_initial_cells(builder: &mut Builder, phrase: ExprId, earlier: TreeSize) -> ExprId {
    let tree = &builder.tree;
    let has_set = tree.exprs_beyond(earlier).any(|expr| matches!(tree[expr], Expr::Set { .. }));
    builder.conventions.variables_in_store |= has_set;
    if !has_set || builder.is_fragment {
        return phrase;
    }
    // An argument may be passed by reference.
    let assignable = |expr: ExprId| match tree[expr] {
        Expr::Set { target, .. } => vec![target],
        Expr::Call { arguments, .. } => tree[arguments].to_vec(),
        _ => Vec::new(),
    };
    let assignable: HashSet<ExprId> = tree.exprs_beyond(earlier).flat_map(assignable).collect();
    let free = tree.free_variables(phrase).into_iter().filter(|site| assignable.contains(site));
    let needed: HashSet<&str> =
        free.filter_map(|site| Some(tree.name(tree.variable(site)?.name))).collect();
    let initial = EOPL.conventions.all_initial().map(|initial| initial.name());
    let names = Vec::from_iter(initial.filter(|name| needed.contains(name)));
    let span = tree.span(phrase);
    names.into_iter().rfold(phrase, |body, name| {
        let Some(Value::Int(integer)) = EOPL.conventions.initial_value(name) else { return body };
        let value = builder.constant(Constant::Int(integer), span);
        let name = builder.tree.add_binder(name, span);
        builder.add(Expr::Let { name, value, body }, span)
    })
}

fn expr(builder: &mut Builder, node: &Node) -> Lowered {
    let form = match (node.rule, &node.parts[..]) {
        (Rule::number, _) => return builder.integer(node),
        (Rule::name, _) => return Ok(builder.variable(node)),
        (Rule::empty, _) => Expr::Constant(Constant::Nil),
        (Rule::operation, [word, items @ ..]) if word.text == "list" => {
            return list(builder, items, node.span);
        }
        (Rule::operation | Rule::set_half, [word, operands @ ..]) => {
            let form = operation(builder, node, word, operands)?;
            let operation = builder.add(form, node.span);
            return Ok(builder.worded(operation, word.text));
        }
        (Rule::call, [function, arguments @ ..]) => {
            let function = expr(builder, function)?;
            let arguments = builder.each(arguments, expr)?;
            return Ok(builder.call(function, &arguments, node.span));
        }
        (Rule::if_else, parts) => return builder.conditional(Test::True, node, parts, expr),
        (Rule::cond, parts) => return cond(builder, parts, node.span),
        (Rule::unpack, [names @ .., list, body]) => unpack(builder, names, list, body)?,
        (Rule::block, items) => return builder.sequence(node, items, expr),
        (Rule::proc, [parameters, body]) => return procedure(builder, parameters, body, node.span),
        (Rule::let_star, [_, bindings @ .., body]) if !bindings.is_empty() => {
            return let_star(builder, bindings, body, node.span);
        }
        (Rule::let_in, [bindings @ .., body]) | (Rule::let_star, [_, bindings @ .., body]) => {
            let (names, values) = names_and_values(builder, bindings)?;
            let body = expr(builder, body)?;
            let names = Vec::from_iter(names.iter().map(|name| (name.text, name.span)));
            builder.parallel_let(&names, &values, body)
        }
        (Rule::letrec, [declarations @ .., body]) => {
            let (names, functions) = names_and_values(builder, declarations)?;
            let body = expr(builder, body)?;
            Expr::Rec {
                names: builder.binders(names),
                functions: builder.tree.add_list(&functions),
                body,
            }
        }
        (Rule::set, [name, value]) => {
            Expr::Set { target: builder.variable(name), value: expr(builder, value)? }
        }
        (Rule::try_catch, [body, name, handler]) => Expr::Try {
            body: expr(builder, body)?,
            handler: expr(builder, handler)?,
            name: builder.binder(name),
            must_raise: false,
        },
        (Rule::raise, [value]) => {
            Expr::Unary { op: Primitive::Raise, operand: expr(builder, value)?, call: None }
        }
        _ => return Err(builder.unexpected(node)),
    };
    Ok(builder.add(form, node.span))
}

fn operation(
    builder: &mut Builder,
    node: &Node,
    word: &Node,
    operands: &[Node],
) -> Result<Expr, Error> {
    let op = meaning_of(OPERATORS, word.text).ok_or_else(|| builder.unexpected(word))?;
    let wanted = op.operand_types().len();
    match builder.each(operands, expr)?[..] {
        [operand] if wanted == 1 => Ok(Expr::Unary { op, operand, call: None }),
        [left, right] if wanted == 2 => Ok(Expr::Binary { op, left, right, call: None }),
        _ => {
            let message = format!("`{}` takes {}", word.text, counted(wanted as u64, "operand"));
            Err(builder
                .error(node.span, message)
                .hint_if((word.text == "-").then_some("a negation is `minus(e)`")))
        }
    }
}

/// `list(a, b)` is `cons(a, list(b))`.
fn list(builder: &mut Builder, items: &[Node], span: Span) -> Lowered {
    let lowered = builder.each(items, expr)?;
    let empty = builder.constant(Constant::Nil, span);
    let empty = builder.alternate(empty, true);
    Ok(lowered.into_iter().enumerate().rfold(empty, |rest, (index, item)| {
        let own = if index == 0 { span } else { items[index].span.to(span) };
        let pair = builder.binary(Primitive::Pair, item, rest, own);
        builder.alternate(pair, true)
    }))
}

/// `cond a ==> b … end` is a chain of `if`s, which ends in an error.
fn cond(builder: &mut Builder, parts: &[Node], span: Span) -> Lowered {
    let lowered = builder.each(parts, expr)?;
    let none = builder.add(Expr::Raise, span);
    Ok(lowered.as_chunks().0.iter().enumerate().rfold(
        none,
        |otherwise, (index, &[condition, then])| {
            let own = if index == 0 { span } else { parts[2 * index].span.to(span) };
            let clause =
                builder.add(Expr::If { test: Test::True, condition, then, otherwise }, own);
            builder.alternate(clause, true)
        },
    ))
}

/// `unpack a b = list in body` is a `match` with one clause.
fn unpack(builder: &mut Builder, names: &[Node], list: &Node, body: &Node) -> Result<Expr, Error> {
    let mut seen = HashSet::new();
    if let Some(again) = names.iter().find(|name| !seen.insert(name.text)) {
        return Err(builder.error(again.span, format!("`{}` is bound twice here", again.text)));
    }
    let subject = expr(builder, list)?;
    let variables = Vec::from_iter(names.iter().map(|name| builder.variable(name)));
    let items = builder.tree.add_list(&variables);
    let pattern = builder.add(Expr::Pattern { fits: Fits::Data(Shape::List), items }, list.span);
    let parts = [pattern, expr(builder, body)?];
    let clause =
        Expr::Clause { names: builder.binders(names), parts: builder.tree.add_list(&parts) };
    let clause = builder.add(clause, body.span);
    Ok(Expr::Match { subject, clauses: builder.tree.add_list(&[clause]) })
}

/// `let* a = 1 b = 2 in e` is one `let` inside another.
fn let_star(builder: &mut Builder, bindings: &[Node], body: &Node, span: Span) -> Lowered {
    let (names, values) = names_and_values(builder, bindings)?;
    let body = expr(builder, body)?;
    Ok(names.into_iter().zip(values).enumerate().rfold(body, |body, (index, (name, value))| {
        let own = if index == 0 { span } else { name.span.to(span) };
        let name = builder.binder(name);
        let binding = builder.add(Expr::Let { name, value, body }, own);
        builder.tree.spelling_mut(binding).merged = index > 0;
        builder.alternate(binding, true)
    }))
}

/// The parts of each `name = e`, or of each `name(parameters) = e`.
fn names_and_values<'n>(
    builder: &mut Builder,
    bindings: &'n [Node<'n>],
) -> Result<(Vec<&'n Node<'n>>, Vec<ExprId>), Error> {
    let binding = |binding: &'n Node<'n>| match &binding.parts[..] {
        [name, value] => Ok((name, expr(builder, value)?)),
        [name, parameters, body] => Ok((name, procedure(builder, parameters, body, binding.span)?)),
        _ => Err(builder.unexpected(binding)),
    };
    bindings.iter().map(binding).collect()
}

fn procedure(builder: &mut Builder, parameters: &Node, body: &Node, span: Span) -> Lowered {
    let body = expr(builder, body)?;
    let parameters = builder.binders(&parameters.parts);
    Ok(builder.lambda(parameters, body, span))
}
