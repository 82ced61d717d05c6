//! From MFAE's grammar to the core.

use super::{COMPOUNDS, OPERATORS};
use crate::error::{Error, Hint, Remedy};
use crate::languages::fae::FAE;
use crate::languages::operators;
use crate::languages::parse::{self, Builder, Grammar, Lowered, Mistake};
use crate::machine::Expr;
use crate::syntax::ExprId;

#[derive(pest_derive::Parser)]
#[cfg_attr(not(target_family = "wasm"), grammar = "src/languages/parse/limit.pest")]
#[cfg_attr(target_family = "wasm", grammar = "src/languages/parse/browser_limit.pest")]
#[grammar = "src/languages/mfae/tokens.pest"]
#[grammar = "src/languages/parse/common.pest"]
#[grammar = "src/languages/scala_tokens.pest"]
#[grammar = "src/languages/mfae/grammar.pest"]
pub struct Mfae;

type Node<'s> = parse::Node<'s, Rule>;

impl Grammar for Mfae {
    type Rule = Rule;

    const TOKENS: &str = include_str!("tokens.pest");
    const PROGRAM: Rule = Rule::program;
    const LEXEMES: Rule = Rule::lexemes;
    const TOO_DEEP: Rule = Rule::too_deep;
    const PHRASE: parse::Lower<Rule> = expr;
    const NESTING: &[Rule] = &[Rule::group, Rule::block, Rule::lambda, Rule::scope];
    const BLOCK_COMMENTS: &[(&str, &str)] = &[("/*", "*/")];

    fn hint(mistake: &Mistake) -> Option<Hint> {
        let hint = match (mistake.previous, mistake.found) {
            ("val", name) if name.starts_with(char::is_alphabetic) => {
                let advice = "MFAE declares a variable with `var`; `val` belongs to ";
                return Some(Hint::naming(advice, Remedy::TitledLanguage(FAE.choice()), ""));
            }
            (_, "-" | "-=" | "/") => "MFAE has only `+` and `*`: subtract with `a + -1 * b`",
            (";", "" | "}" | ")") if mistake.needs_expression() => {
                "a `var` needs an expression after it"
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
        (Rule::group | Rule::block, [inner]) => expr(builder, inner),
        (Rule::chain, _) => builder.chain(node, OPERATORS, expr),
        (Rule::lambda, _) => builder.function(node, expr),
        (Rule::call, [head, arguments @ ..]) => builder.calls(head, arguments, expr),
        (Rule::sequence | Rule::scope | Rule::item, _) => builder.statements(node, expr, before),
        _ => Err(builder.unexpected(node)),
    }
}

/// A declaration, an assignment or a plain statement, with `rest` coming after it.
fn before(builder: &mut Builder, node: &Node, rest: ExprId) -> Result<Expr, Error> {
    Ok(match (node.rule, &node.parts[..]) {
        (Rule::variable, [name, value]) => {
            Expr::Let { name: builder.binder(name), value: expr(builder, value)?, body: rest }
        }
        (Rule::target, [name, assign]) => {
            let target = builder.variable(name);
            let value = rest;
            match operators::meaning_of(COMPOUNDS, assign.text) {
                Some(op) => Expr::Compound { op, target, value },
                None => Expr::Set { target, value },
            }
        }
        _ => Expr::Sequence { first: expr(builder, node)?, second: rest },
    })
}
