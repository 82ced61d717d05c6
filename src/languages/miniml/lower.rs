//! From MiniML's grammar to the core.

use super::OPERATORS;
use crate::languages::parse::{self, Builder, Grammar, Lowered, Mistake};
use crate::machine::{Expr, Primitive};
use crate::syntax::{Constant, Span, Test};

#[derive(pest_derive::Parser)]
#[grammar = "src/languages/tokens.pest"]
#[grammar = "src/languages/miniml/grammar.pest"]
pub struct MiniMl;

type Node<'s> = parse::Node<'s, Rule>;

impl Grammar for MiniMl {
    type Rule = Rule;

    const PROGRAM: Rule = Rule::program;
    const BRACKETS: Rule = Rule::brackets;
    const TOO_DEEP: Rule = Rule::too_deep;
    const PHRASE: parse::Lower<Rule> = expr;
    const NESTING: &[Rule] =
        &[Rule::group, Rule::lambda, Rule::let_in, Rule::let_rec, Rule::if_else, Rule::negated];
    const BLOCK_COMMENTS: &[(&str, &str)] = &[("(*", "*)"), ("{", "}")];

    fn hint(mistake: &Mistake) -> Option<String> {
        let hint = match mistake.found {
            _ if mistake.previous == ";;" => {
                "a program is one expression, so nothing can follow `;;`"
            }
            ";;" | "" if mistake.expects("in") => {
                "MiniML has no top-level definitions: write `let x = … in …`"
            }
            ";" if mistake.expects("else") && mistake.is_followed_by("else") => {
                "a sequence in a branch needs parentheses: `(a; b)`"
            }
            "&&" | "||" => "MiniML has no `&&` or `||`: use `if`",
            "=" if mistake.follows_comparison() => "MiniML compares with a single `=`",
            "[" | "\"" | "," => {
                "MiniML has integers, booleans, functions and references, and no other data"
            }
            _ => return None,
        };
        Some(hint.to_owned())
    }
}

fn expr(builder: &mut Builder, node: &Node) -> Lowered {
    let lowered = match (node.rule, &node.parts[..]) {
        (Rule::number, _) => return builder.integer(node),
        (Rule::name, _) => return Ok(builder.variable(node)),
        (Rule::truth, _) => Expr::Constant(Constant::Bool(node.text == "true")),
        (Rule::raise, _) => Expr::Raise,
        (Rule::group, []) => Expr::Constant(Constant::Unit),
        (Rule::group, [inner]) => return expr(builder, inner),
        (Rule::sequence, items) => return builder.sequence(node, items, expr),
        (Rule::chain, _) => return builder.chain(node, OPERATORS, expr),
        (Rule::if_else, parts) => return builder.conditional(Test::True, node, parts, expr),
        (Rule::reference, [content]) => {
            Expr::Unary { op: Primitive::New, operand: expr(builder, content)?, call: None }
        }
        (Rule::operand | Rule::negated | Rule::read, [prefixes @ .., operand]) => {
            let operand = expr(builder, operand)?;
            return Ok(builder.prefixed(prefixes, operand, node.span, |prefix| match prefix {
                "!" => (Primitive::Read, false),
                _ => (Primitive::Negate, prefix == "-"),
            }));
        }
        (Rule::apply, [head, arguments @ ..]) => return builder.calls(head, arguments, expr),
        (Rule::lambda, [parameters @ .., body]) => {
            return function(builder, parameters, body, node.span);
        }
        (Rule::let_in | Rule::let_rec, [name, parameters @ .., defined, body]) => {
            let value = function(builder, parameters, defined, name.span.to(defined.span))?;
            if !parameters.is_empty() {
                builder.merged(value);
                builder.alternate_lambdas(value, parameters.len(), true);
            }
            let name = builder.binder(name);
            let body = expr(builder, body)?;
            match (node.rule, builder.tree.lambda(value)) {
                (Rule::let_in, _) => Expr::Let { name, value, body },
                (_, Some(_)) => return Ok(builder.rec(name, &[value], body, node.span)),
                (_, None) => Expr::RecValue { name, value, body },
            }
        }
        _ => return Err(builder.unexpected(node)),
    };
    Ok(builder.add(lowered, node.span))
}

/// The parameter `()` binds a name that no variable can spell.
fn function(builder: &mut Builder, parameters: &[Node], body: &Node, span: Span) -> Lowered {
    let named = |parameter: &Node<'_>| {
        if parameter.rule == Rule::ignored { "()".to_owned() } else { parameter.text.to_owned() }
    };
    let names: Vec<String> = parameters.iter().map(named).collect();
    let parameters: Vec<Node> = parameters
        .iter()
        .zip(&names)
        .map(|(at, text)| Node { rule: at.rule, text, span: at.span, parts: Vec::new() })
        .collect();
    let body = expr(builder, body)?;
    Ok(builder.curried(&parameters, body, span))
}
