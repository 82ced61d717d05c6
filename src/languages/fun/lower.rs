//! From Fun's grammar to the core.

use std::borrow::Cow;

use super::{INITIAL, OPERATORS, homework};
use crate::error::{Error, Hint};
use crate::languages::homework::LeftOut;
use crate::languages::parse::{self, Builder, Grammar, Lowered, Mistake};
use crate::machine::{Expr, Initial, Primitive};
use crate::syntax::{BinderId, ExprId, Test};

#[derive(pest_derive::Parser)]
#[cfg_attr(not(target_family = "wasm"), grammar = "src/languages/parse/limit.pest")]
#[cfg_attr(target_family = "wasm", grammar = "src/languages/parse/browser_limit.pest")]
#[grammar = "src/languages/fun/tokens.pest"]
#[grammar = "src/languages/parse/common.pest"]
#[grammar = "grammar.pest"]
pub struct Fun;

type Node<'s> = parse::Node<'s, Rule>;

impl Grammar for Fun {
    type Rule = Rule;

    const TOKENS: &str = include_str!("tokens.pest");
    const PROGRAM: Rule = Rule::program;
    const LEXEMES: Rule = Rule::lexemes;
    const TOO_DEEP: Rule = Rule::too_deep;

    const NESTING: &[Rule] =
        &[Rule::group, Rule::arguments, Rule::let_in, Rule::lambda, Rule::if_else, Rule::while_do];
    const LEFT_OUT: fn(&Mistake) -> Option<LeftOut> = homework::left_out;

    fn hint(mistake: &Mistake) -> Option<Hint> {
        let &Mistake { found, previous, before, .. } = mistake;
        Some(match found {
            "let" | "lambda" | "if" | "while" if mistake.expects_expression() => {
                let place =
                    if previous.is_empty() { "here".into() } else { format!("after `{previous}`") };
                format!("`{found}` needs parentheses {place}: write `({found} …)`").into()
            }
            "[" if mistake.expects_expression() => {
                "Fun has no list literals: write `list(1, 2)` or `1 : 2 : nil`".into()
            }
            _ if found.starts_with('"') => "Fun has no strings".into(),
            "/" | "%" if mistake.follows_operand => "Fun divides with `div` and `mod`".into(),
            "=" if mistake.follows_comparison() => "Fun compares with a single `=`".into(),
            ";" if mistake.expects("else") && mistake.is_followed_by("else") => {
                "a sequence in a branch needs parentheses: `(a; b)`".into()
            }
            "val" | "rec" if previous == ";" && mistake.could_start(&format!("{before};")) => {
                "a phrase ends with `;;`, not `;`".into()
            }
            "val" | "rec" if mistake.expects(";;") => "end the phrase before it with `;;`".into(),
            "in" if mistake.expects(";;") => "a local definition starts with `let`".into(),
            _ if mistake.expects("val") => {
                "write `let val x = … in …` or `let rec f(x) = … in …`".into()
            }
            _ if previous == "lambda" => "parameters go in parentheses: `lambda (x) …`".into(),
            _ => return None,
        })
    }

    fn lower(builder: &mut Builder, program: &Node) -> Result<Vec<ExprId>, Error> {
        // Only a program that names an operator can rebind it.
        let operators = program.descendants().filter(|node| node.rule == Rule::operator_name);
        let named: Vec<_> = operators.map(spelled).collect();
        for initial in INITIAL {
            if let Initial::Function(builtin) = initial
                && (builder.open_ended || named.iter().any(|name| name == builtin.name))
            {
                builder.rebindable.push((builtin.name, builtin.op));
            }
        }
        builder.each(&program.parts, phrase)
    }
}

fn phrase(builder: &mut Builder, node: &Node) -> Lowered {
    if !matches!(node.rule, Rule::val | Rule::rec) {
        return expr(builder, node);
    }
    let phrase = match definition(builder, node)? {
        (name, function) if node.rule == Rule::rec => Expr::DefineRec { name, function },
        (name, value) => Expr::Define { name, value },
    };
    Ok(builder.add(phrase, node.span))
}

/// The name and the right side of a `val` or a `rec`.
fn definition(builder: &mut Builder, node: &Node) -> Result<(BinderId, ExprId), Error> {
    let (name, value) = match &node.parts[..] {
        [name, value] => (name, expr(builder, value)?),
        [name, names, body] => {
            let lambda = lambda(builder, node, names, body)?;
            (name, builder.merged(lambda))
        }
        _ => return Err(builder.unexpected(node)),
    };
    if node.rule == Rule::rec && builder.tree.lambda(value).is_none() {
        let error =
            builder.error(builder.tree.span(value), "the right side of `rec` must be a function");
        return Err(error.hint("write `rec f(x) = …`, or use `val` for other values"));
    }
    Ok((builder.tree.add_binder(&spelled(name), name.span), value))
}

fn expr(builder: &mut Builder, node: &Node) -> Lowered {
    let lowered = match (node.rule, &node.parts[..]) {
        (Rule::number, _) => return builder.integer(node),
        (Rule::identifier | Rule::operator_name, _) => {
            return Ok(builder.tree.add_variable(&spelled(node), node.span));
        }
        (Rule::group, [inner]) => return expr(builder, inner),
        (Rule::sequence, items) => return builder.sequence(node, items, expr),
        (Rule::chain, _) => return builder.chain(node, OPERATORS, expr),
        (Rule::operand, _) => return operand(builder, node),
        (Rule::lambda, [names, body]) => return lambda(builder, node, names, body),
        (Rule::let_in, [defined, body]) => {
            let (name, value) = definition(builder, defined)?;
            let body = expr(builder, body)?;
            match defined.rule {
                Rule::rec => builder.let_rec(name, value, body),
                _ => Expr::Let { name, value, body },
            }
        }
        (Rule::if_else, parts) => return builder.conditional(Test::True, node, parts, expr),
        (Rule::while_do, [condition, body]) => {
            Expr::While { condition: expr(builder, condition)?, body: expr(builder, body)? }
        }
        _ => return Err(builder.unexpected(node)),
    };
    Ok(builder.add(lowered, node.span))
}

/// `prefix* atom arguments*`. The calls bind tighter than the prefixes.
fn operand(builder: &mut Builder, node: &Node) -> Lowered {
    let (prefixes, rest) = node.split_leading(Rule::prefix);
    let [atom, calls @ ..] = rest else { return Err(builder.unexpected(node)) };
    let mut lowered = expr(builder, atom)?;
    for call in calls {
        let arguments = builder.each(&call.parts, expr)?;
        lowered = builder.call(lowered, &arguments, atom.span.to(call.span));
    }
    let meaning = |prefix: &str| {
        (if prefix == "!" { Primitive::Read } else { Primitive::Negate }, prefix == "~")
    };
    Ok(builder.prefixed(prefixes, lowered, node.span, meaning))
}

fn lambda(builder: &mut Builder, whole: &Node, names: &Node, body: &Node) -> Lowered {
    let names: Vec<_> = names.parts.iter().map(|name| (spelled(name), name.span)).collect();
    let parameters = builder.tree.add_binders(&names);
    let body = expr(builder, body)?;
    Ok(builder.lambda(parameters, body, whole.span))
}

/// An identifier, or an operator in parentheses with no space inside.
fn spelled<'s>(name: &Node<'s>) -> Cow<'s, str> {
    match &name.parts[..] {
        [operator] => format!("({})", operator.text).into(),
        _ => name.text.into(),
    }
}
