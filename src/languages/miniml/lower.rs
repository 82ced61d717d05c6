//! From MiniML's grammar to the core.

use std::borrow::Cow;
use std::collections::HashSet;

use num_bigint::BigInt;

use super::left_out::{self, RECORDS, STANDARD_ML};
use super::{OPERATORS, tokens};
use crate::error::{Error, Hint};
use crate::languages::homework::LeftOut;
use crate::languages::parse::{self, Builder, Escape, Grammar, Lowered, Mistake};
use crate::machine::{Expr, Primitive};
use crate::syntax::{BinderId, Constant, ExprId, Span, Spelling, Test};

#[derive(pest_derive::Parser)]
#[cfg_attr(not(target_family = "wasm"), grammar = "src/languages/parse/limit.pest")]
#[cfg_attr(target_family = "wasm", grammar = "src/languages/parse/browser_limit.pest")]
#[grammar = "src/languages/miniml/tokens.pest"]
#[grammar = "src/languages/parse/common.pest"]
#[grammar = "src/languages/miniml/grammar.pest"]
pub struct MiniMl;

type Node<'s> = parse::Node<'s, Rule>;

impl Grammar for MiniMl {
    type Rule = Rule;

    const TOKENS: &str = include_str!("tokens.pest");
    const PROGRAM: Rule = Rule::program;
    const LEXEMES: Rule = Rule::lexemes;
    const TOO_DEEP: Rule = Rule::too_deep;
    const NESTING: &[Rule] = &[
        Rule::group,
        Rule::lambda,
        Rule::let_in,
        Rule::let_rec,
        Rule::define,
        Rule::define_rec,
        Rule::if_else,
        Rule::negated,
    ];
    const BLOCK_COMMENTS: &[(&str, &str)] = &[("(*", "*)"), ("{", "}")];
    const LEFT_OUT: fn(&Mistake) -> Option<LeftOut> = left_out::cause_of;

    fn lower(builder: &mut Builder, program: &Node) -> Result<Vec<ExprId>, Error> {
        let nodes: Vec<&Node> =
            program.parts.iter().filter(|part| part.rule != Rule::prompt).collect();
        match nodes[..] {
            [only] if is_definition(only) && !builder.open_ended => {
                return Err(nothing_to_run(builder, only));
            }
            _ => builder.needs_homework |= program.parts.len() > 1,
        }
        warn_of_records(builder);
        nodes.into_iter().map(|node| phrase(builder, node)).collect()
    }

    fn marked<'t>(text: &'t str, _: &HashSet<String>) -> Cow<'t, str> {
        tokens::marked(text)
    }

    fn hint(mistake: &Mistake) -> Option<Hint> {
        let hint = match mistake.found {
            "" if mistake.expects("in") && mistake.expects(";;") => {
                "a definition ends with `;;`, and a local one goes on with `in`"
            }
            ";;" | "" if mistake.expects("in") => {
                "a `let` inside an expression needs `in`; if it starts a new phrase, put `;;` before it"
            }
            "(" if mistake.previous == "let" => "write `let _ = e;;`, or just `e;;`",
            ";" if mistake.expects("else") && mistake.is_followed_by("else") => {
                "a sequence in a branch needs parentheses: `(a; b)`"
            }
            "&" | "|" if mistake.follows_operand => "the connectives are `&&` and `||`",
            "." if mistake.rest[1..].starts_with(|next: char| next.is_ascii_digit()) => {
                "a float starts with a digit: write `0.5`"
            }
            "=" if mistake.follows_comparison() => "MiniML compares with a single `=`",
            _ => return None,
        };
        Some(hint.into())
    }
}

fn is_definition(node: &Node) -> bool {
    matches!(node.rule, Rule::define | Rule::define_rec)
}

/// A program of one definition has most likely lost its `in`.
fn nothing_to_run(builder: &Builder, definition: &Node) -> Error {
    let end = Span { start: definition.span.end, ..definition.span };
    let error = builder.error(end, "this program is one definition, and never uses it");
    error.hint("write `in` and an expression before the `;;`, or another phrase after it")
}

fn warn_of_records(builder: &mut Builder) {
    let source = builder.source.clone();
    for comment in tokens::record_like_comments(source.plain()) {
        let message = format!("this is read as a comment, since {}", RECORDS.cause);
        builder.warn(source.span(comment), message);
    }
}

fn phrase(builder: &mut Builder, node: &Node) -> Lowered {
    let ([name, parameters @ .., defined], true) = (&node.parts[..], is_definition(node)) else {
        return expr(builder, node);
    };
    let (binder, value) = binding(builder, name, parameters, defined)?;
    let definition = match (node.rule, builder.tree.lambda(value)) {
        (Rule::define, _) => Expr::Define { name: binder, value },
        (_, Some(_)) => Expr::DefineRec { name: binder, function: value },
        // `let rec x = e;;` is `let x = let rec x = e in x;;`.
        (_, None) => {
            let body = builder.variable(name);
            let value = builder.add(Expr::RecValue { name: binder, value, body }, node.span);
            Expr::Define { name: builder.binder(name), value }
        }
    };
    Ok(builder.add(definition, node.span))
}

/// The `f x y = e` of a `let`.
fn binding(
    builder: &mut Builder,
    name: &Node,
    parameters: &[Node],
    defined: &Node,
) -> Result<(BinderId, ExprId), Error> {
    let spelling = Spelling { alternate: true, merged: true, word: None };
    let value = function(builder, parameters, defined, name.span.to(defined.span), spelling)?;
    if name.text == "val" && !parameters.is_empty() {
        let message = format!("this defines a function named `val`; {}", STANDARD_ML.cause);
        builder.warn(name.span, message);
    }
    Ok((builder.binder(name), value))
}

fn expr(builder: &mut Builder, node: &Node) -> Lowered {
    let lowered = match (node.rule, &node.parts[..]) {
        (Rule::number, _) => return integer(builder, node),
        (Rule::float, _) => return float(builder, "", node, node.span),
        (Rule::hex, _) => return hexadecimal(builder, node),
        (Rule::string, _) => {
            builder.needs_homework = true;
            return builder.string(node.span, escape);
        }
        (Rule::name, _) => return Ok(builder.variable(node)),
        (Rule::truth, _) => Expr::Constant(Constant::Bool(node.text == "true")),
        (Rule::raise, _) => Expr::Raise,
        (Rule::group, []) => Expr::Constant(Constant::Unit),
        (Rule::group, [inner]) => return expr(builder, inner),
        (Rule::sequence, items) => return builder.sequence(node, items, expr),
        (Rule::chain, parts) => {
            builder.needs_homework |= parts.iter().any(|part| matches!(part.text, "&&" | "||"));
            return builder.chain(node, OPERATORS, expr);
        }
        (Rule::if_else, parts) => return builder.conditional(Test::True, node, parts, expr),
        (Rule::reference, [content]) => {
            Expr::Unary { op: Primitive::New, operand: expr(builder, content)?, call: None }
        }
        (Rule::operand | Rule::negated | Rule::read, [prefixes @ .., operand]) => {
            // `-2.5` is a literal.
            let (prefixes, operand) = match prefixes {
                [outer @ .., sign] if sign.text == "-" && operand.rule == Rule::float => {
                    (outer, float(builder, "-", operand, sign.span.to(operand.span))?)
                }
                _ => (prefixes, expr(builder, operand)?),
            };
            return Ok(builder.prefixed(prefixes, operand, node.span, |prefix| match prefix {
                "!" => (Primitive::Read, false),
                "-." | "~-." => (Primitive::FloatNegate, prefix == "-."),
                _ => (Primitive::Negate, prefix == "-"),
            }));
        }
        (Rule::apply, [head, arguments @ ..]) => return builder.calls(head, arguments, expr),
        (Rule::lambda, [parameters @ .., body]) => {
            return function(builder, parameters, body, node.span, Spelling::default());
        }
        (Rule::let_in | Rule::let_rec, [name, parameters @ .., defined, body]) => {
            let (name, value) = binding(builder, name, parameters, defined)?;
            let body = expr(builder, body)?;
            match node.rule {
                Rule::let_rec => builder.let_rec(name, value, body),
                _ => Expr::Let { name, value, body },
            }
        }
        _ => return Err(builder.unexpected(node)),
    };
    Ok(builder.add(lowered, node.span))
}

fn integer(builder: &mut Builder, literal: &Node) -> Lowered {
    let digits = literal.text.replace('_', "");
    if !digits.bytes().all(|digit| digit.is_ascii_digit()) {
        return Err(builder.unexpected(literal));
    }
    builder.needs_homework |= digits != literal.text;
    builder.integer(&Node { text: &digits, parts: Vec::new(), ..*literal })
}

/// A float literal keeps its text for the printer, since its value may print with fewer digits.
fn float(builder: &mut Builder, sign: &str, literal: &Node, span: Span) -> Lowered {
    builder.needs_homework = true;
    let text = format!("{sign}{}", literal.text);
    let number: f64 = text.replace('_', "").parse().map_err(|_| builder.unexpected(literal))?;
    let constant = builder.constant(Constant::Float(number.to_bits()), span);
    Ok(builder.worded(constant, &text))
}

fn hexadecimal(builder: &mut Builder, literal: &Node) -> Lowered {
    let number = literal.text.strip_prefix("0x").or(literal.text.strip_prefix("0X"));
    let number = number
        .and_then(|digits| BigInt::parse_bytes(digits.as_bytes(), 16))
        .ok_or_else(|| builder.unexpected(literal))?;
    let constant = builder.within_limit(Some(number), literal.span)?;
    let digits = constant.to_string();
    let constant = builder.tree.add_integer(constant, &digits, literal.span);
    Ok(builder.worded(constant, literal.text))
}

/// OCaml's escapes, but for the numbered ones.
fn escape(escaped: char) -> Escape {
    Escape::Character(match escaped {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        '"' | '\\' | '\'' => escaped,
        _ => return Escape::Unknown,
    })
}

/// The parameter `()` binds a name that no variable can spell.
fn function(
    builder: &mut Builder,
    parameters: &[Node],
    body: &Node,
    span: Span,
    spelling: Spelling,
) -> Lowered {
    let named = parameters.iter().map(|parameter| {
        let text = if parameter.rule == Rule::ignored { "()" } else { parameter.text };
        Node { text, parts: Vec::new(), ..*parameter }
    });
    let body = expr(builder, body)?;
    Ok(builder.curried(&Node::words(&named.collect::<Vec<_>>()), body, span, spelling))
}
