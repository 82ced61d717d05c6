//! From FAE's grammar to the core.

use super::OPERATORS;
use crate::error::{Error, Hint, Remedy};
use crate::languages::mfae::MFAE;
use crate::languages::parse::{self, Builder, Grammar, Lowered, Mistake};
use crate::machine::{Expr, Primitive};
use crate::syntax::{Constant, ExprId, Test};

#[derive(pest_derive::Parser)]
#[cfg_attr(not(target_family = "wasm"), grammar = "src/languages/parse/limit.pest")]
#[cfg_attr(target_family = "wasm", grammar = "src/languages/parse/browser_limit.pest")]
#[grammar = "src/languages/fae/tokens.pest"]
#[grammar = "src/languages/parse/common.pest"]
#[grammar = "src/languages/scala_tokens.pest"]
#[grammar = "src/languages/fae/grammar.pest"]
pub struct Fae;

type Node<'s> = parse::Node<'s, Rule>;

impl Grammar for Fae {
    type Rule = Rule;

    const TOKENS: &str = include_str!("tokens.pest");
    const PROGRAM: Rule = Rule::program;
    const LEXEMES: Rule = Rule::lexemes;
    const TOO_DEEP: Rule = Rule::too_deep;
    const PHRASE: parse::Lower<Rule> = expr;
    const NESTING: &[Rule] = &[Rule::group, Rule::block, Rule::lambda, Rule::scope, Rule::if_else];
    const BLOCK_COMMENTS: &[(&str, &str)] = &[("/*", "*/")];

    fn hint(mistake: &Mistake) -> Option<Hint> {
        let hint = match (mistake.previous, mistake.found) {
            ("var", name) if name.starts_with(char::is_alphabetic) => {
                let advice = "FAE names a value with `val`; `var` belongs to ";
                return Some(Hint::naming(advice, Remedy::TitledLanguage(MFAE.choice()), ""));
            }
            (_, "=") if mistake.follows_operand => {
                "FAE compares with `==`, and changes a box with `b.set(e)`"
            }
            ("if", _) => "the condition goes in parentheses: `if (c) a else b`",
            (_, ".")
                if mistake.follows_operand && !mistake.previous.starts_with(char::is_numeric) =>
            {
                "a box is read with `.get`, and written with `.set(e)`"
            }
            (";", "" | "}" | ")") if mistake.needs_expression() => {
                "a definition needs an expression after it"
            }
            _ => return None,
        };
        Some(hint.into())
    }
}

fn expr(builder: &mut Builder, node: &Node) -> Lowered {
    match (node.rule, &node.parts[..]) {
        (Rule::number, _) => builder.integer(node),
        (Rule::name, _) => Ok(builder.variable(node)),
        (Rule::truth, _) => Ok(builder.constant(Constant::Bool(node.text == "true"), node.span)),
        (Rule::group | Rule::block, [inner]) => expr(builder, inner),
        (Rule::item, _) => builder.chain(node, OPERATORS, expr),
        (Rule::operand, _) => operand(builder, node),
        (Rule::if_else, parts) => builder.conditional(Test::True, node, parts, expr),
        (Rule::sequence | Rule::scope, _) => builder.statements(node, expr, before),
        (Rule::new_box, [content]) => {
            let content = expr(builder, content)?;
            Ok(builder.unary(Primitive::New, content, node.span))
        }
        (Rule::lambda, _) => builder.function(node, expr),
        _ => Err(builder.unexpected(node)),
    }
}

/// A binder or a plain statement, with `body` coming after it.
fn before(builder: &mut Builder, node: &Node, body: ExprId) -> Result<Expr, Error> {
    Ok(match (node.rule, &node.parts[..]) {
        (Rule::val, [name, value]) => {
            Expr::Let { name: builder.binder(name), value: expr(builder, value)?, body }
        }
        (Rule::vcc, [name]) => Expr::Capture { name: builder.binder(name), body },
        (Rule::def, [name, ..]) => {
            let function = builder.function(node, expr)?;
            let name = builder.binder(name);
            builder.let_rec(name, function, body)
        }
        _ => Expr::Sequence { first: expr(builder, node)?, second: body },
    })
}

/// `prefix* atom postfix*`. The postfixes bind tighter than the prefixes.
fn operand(builder: &mut Builder, node: &Node) -> Lowered {
    let (prefixes, rest) = node.split_leading(Rule::prefix);
    let [atom, postfixes @ ..] = rest else { return Err(builder.unexpected(node)) };
    let mut lowered = expr(builder, atom)?;
    for postfix in postfixes {
        let span = atom.span.to(postfix.span);
        lowered = match (postfix.rule, &builder.each(&postfix.parts, expr)?[..]) {
            (Rule::get, _) => builder.unary(Primitive::Read, lowered, span),
            (Rule::set, &[content]) => builder.binary(Primitive::Write, lowered, content, span),
            (_, arguments) => builder.call(lowered, arguments, span),
        };
    }
    let meaning =
        |prefix: &str| (if prefix == "!" { Primitive::Not } else { Primitive::Negate }, false);
    Ok(builder.prefixed(prefixes, lowered, node.span, meaning))
}
