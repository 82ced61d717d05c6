//! From the λ-calculus's grammar to the core.

use std::borrow::Cow;
use std::collections::HashMap;

use super::{COMPARE, OPERATORS, hints, margin};
use crate::error::{Error, Hint};
use crate::languages::parse::{self, Builder, Grammar, Lowered, Mistake};
use crate::machine::{Expr, Primitive};
use crate::syntax::{Binder, BinderId, ExprId, Spelling, Test};

#[derive(pest_derive::Parser)]
#[cfg_attr(not(target_family = "wasm"), grammar = "src/languages/parse/limit.pest")]
#[cfg_attr(target_family = "wasm", grammar = "src/languages/parse/browser_limit.pest")]
#[grammar = "src/languages/lambda/tokens.pest"]
#[grammar = "src/languages/parse/common.pest"]
#[grammar = "src/languages/lambda/grammar.pest"]
pub struct Lambda;

type Node<'s> = parse::Node<'s, Rule>;

impl Grammar for Lambda {
    type Rule = Rule;

    const TOKENS: &str = include_str!("tokens.pest");
    const PROGRAM: Rule = Rule::program;
    const LEXEMES: Rule = Rule::lexemes;
    const TOO_DEEP: Rule = Rule::too_deep;
    const NESTING: &[Rule] =
        &[Rule::group, Rule::lambda, Rule::top_let, Rule::let_in, Rule::if_else];
    const MARKED: fn(&str) -> Cow<'_, str> = margin::soften_before_subtractions;

    fn hint(mistake: &Mistake) -> Option<Hint> {
        hints::hint(mistake)
    }

    fn lower(builder: &mut Builder, program: &Node) -> Result<Vec<ExprId>, Error> {
        let phrases = builder.each(&program.parts, phrase)?;
        warn_of_second_definitions(builder, &phrases);
        Ok(phrases)
    }
}

/// A second definition is often two names that collide, or a comparison that was meant as a test.
fn warn_of_second_definitions(builder: &mut Builder, phrases: &[ExprId]) {
    let mut latest = HashMap::new();
    for &phrase in phrases {
        let (Expr::Define { name, .. } | Expr::DefineRec { name, .. }) = builder.tree[phrase]
        else {
            continue;
        };
        let Binder { name: symbol, span, .. } = builder.tree[name];
        if let Some(earlier) = latest.insert(symbol, span) {
            let message = format!(
                "`{}` is already defined at {}; this hides that definition from here on, but what was defined in between still uses it",
                builder.tree.name(symbol),
                builder.source.place(earlier),
            );
            builder.warn(span, message);
        }
    }
}

fn phrase(builder: &mut Builder, node: &Node) -> Lowered {
    if !matches!(node.rule, Rule::definition | Rule::top_let) {
        return expr(builder, node);
    }
    let (name, value) = binding(builder, node, &node.parts)?;
    Ok(builder.add(builder.definition(name, value), node.span))
}

fn expr(builder: &mut Builder, node: &Node) -> Lowered {
    match (node.rule, &node.parts[..]) {
        (Rule::number, _) => builder.integer(node),
        (Rule::name, _) => Ok(builder.variable(node)),
        (Rule::group, [inner]) => expr(builder, inner),
        (Rule::chain, _) => chain(builder, node),
        (Rule::operand, _) => operand(builder, node),
        (Rule::if_else, parts) => builder.conditional(Test::True, node, parts, expr),
        (Rule::lambda, [parameters @ .., body]) => {
            let body = expr(builder, body)?;
            Ok(builder.curried(parameters, body, node.span, Spelling::default()))
        }
        (Rule::let_in, [defined @ .., body]) => {
            let (name, value) = binding(builder, node, defined)?;
            let body = expr(builder, body)?;
            let form = match defined[0].rule {
                Rule::rec => builder.let_rec(name, value, body),
                _ => Expr::Let { name, value, body },
            };
            Ok(builder.add(form, node.span))
        }
        _ => Err(builder.unexpected(node)),
    }
}

/// The name and the value in the `rec f x = e` of a `let`.
fn binding(
    builder: &mut Builder,
    whole: &Node,
    parts: &[Node],
) -> Result<(BinderId, ExprId), Error> {
    let is_rec = parts.first().is_some_and(|first| first.rule == Rule::rec);
    let [name, parameters @ .., defined] = &parts[usize::from(is_rec)..] else {
        return Err(builder.unexpected(whole));
    };
    let body = expr(builder, defined)?;
    let value = builder.curried(parameters, body, name.span.to(defined.span), Spelling::default());
    if is_rec && builder.tree.lambda(value).is_none() {
        let error = builder.error(defined.span, "the right side of `let rec` must be a function");
        return Err(error.hint("write `let rec f x = …`, or leave out `rec`"));
    }
    Ok((builder.binder(name), value))
}

/// Operands and operators, of which at most one compares.
fn chain(builder: &mut Builder, node: &Node) -> Lowered {
    let compares = |symbol: &&Node| {
        OPERATORS.iter().any(|known| known.symbol == symbol.text && known.level == COMPARE)
    };
    let mut comparisons = node.parts.iter().skip(1).step_by(2).filter(compares);
    let first = comparisons.next();
    if let Some(second) = comparisons.next() {
        let error = builder.error(second.span, "one comparison cannot follow another");
        return Err(error.hint(match second.text {
            "=" => "if this is a definition, start it in column 1, or put `;` before it",
            _ => "to test both, write `if a < b then b < c else false`",
        }));
    }
    let lowered = builder.chain(node, OPERATORS, expr)?;
    Ok(builder.alternate(lowered, first.is_some_and(|symbol| symbol.text == "==")))
}

/// `minus* atom+`. The calls bind tighter than the minuses.
fn operand(builder: &mut Builder, node: &Node) -> Lowered {
    let (minuses, atoms) = node.split_leading(Rule::minus);
    let [head, arguments @ ..] = atoms else { return Err(builder.unexpected(node)) };
    let applied = builder.calls(head, arguments, expr)?;
    Ok(builder.prefixed(minuses, applied, node.span, |_| (Primitive::Negate, false)))
}
