//! From S-expressions to the core.

use super::atoms::{Atom, classify};
use super::{SHAPES, WORDS};
use crate::languages::operators;
use crate::languages::parse::{self, Builder, Grammar, Lowered, Mistake};
use crate::machine::Expr;
use crate::syntax::{ExprId, Test};
use crate::wording::text::{CHARACTERS, clipped};

#[derive(pest_derive::Parser)]
#[grammar = "src/languages/tokens.pest"]
#[grammar = "src/languages/curly/grammar.pest"]
pub struct Curly;

type Node<'s> = parse::Node<'s, Rule>;

impl Grammar for Curly {
    type Rule = Rule;

    const PROGRAM: Rule = Rule::program;
    const BRACKETS: Rule = Rule::brackets;
    const TOO_DEEP: Rule = Rule::too_deep;
    const PHRASE: parse::Lower<Rule> = expr;
    const NESTING: &[Rule] = &[Rule::list, Rule::skipped];
    const IGNORED: &[Rule] = &[Rule::skipped, Rule::lang_line];
    const BLOCK_COMMENTS: &[(&str, &str)] = &[("#|", "|#")];

    fn hint(mistake: &Mistake) -> Option<String> {
        let is_second = mistake.could_end && !matches!(mistake.found, ")" | "}" | "]" | "|" | "\\");
        is_second.then(|| "a program is one expression: put several in `{begin …}`".into())
    }
}

fn expr(builder: &mut Builder, node: &Node) -> Lowered {
    if node.rule == Rule::atom {
        return atom(builder, node);
    }
    let [head, operands @ ..] = &node.parts[..] else {
        return Err(builder
            .error(node.span, "empty brackets are not an expression")
            .hint("a call is written `{f x}`"));
    };
    let Some((word, shape)) = SHAPES.iter().find(|&&(word, _)| word == head.text) else {
        return call(builder, node, head, operands);
    };
    special_form(builder, node, word, operands).unwrap_or_else(|| {
        Err(builder
            .error(node.span, format!("this `{word}` has the wrong shape"))
            .hint(format!("write `{shape}`")))
    })
}

/// The form that starts with `word`, unless it has the wrong shape.
fn special_form(
    builder: &mut Builder,
    node: &Node,
    word: &str,
    operands: &[Node],
) -> Option<Lowered> {
    let is_name = |node: &Node| node.rule == Rule::atom && classify(node.text) == Atom::Name;
    Some(match (word, operands) {
        ("if0", [_, _, _]) => builder.conditional(Test::Zero, node, operands, expr),
        ("letvar", [name, value, body]) if is_name(name) => {
            local(builder, node, [name, value, body], false)
        }
        ("let", [bindings, body]) => match &bindings.parts[..] {
            [binding]
                if let [name, value] = &binding.parts[..]
                    && is_name(name) =>
            {
                local(builder, node, [name, value, body], true)
            }
            _ => return None,
        },
        ("fun" | "lambda", [names, body])
            if names.rule == Rule::list && names.parts.iter().all(is_name) =>
        {
            function(builder, node, &names.parts, body, word == "lambda")
        }
        ("begin", [_, ..]) => builder
            .sequence(node, operands, expr)
            .inspect(|&whole| mark_rest(builder, whole, operands.len())),
        _ => {
            let op = operators::meaning_of(WORDS, word)
                .filter(|op| op.arity() == Some(operands.len()))?;
            builder.each(operands, expr).map(|operands| match operands[..] {
                [left, right] => builder.binary(op, left, right, node.span),
                _ => builder.unary(op, operands[0], node.span),
            })
        }
    })
}

fn atom(builder: &mut Builder, node: &Node) -> Lowered {
    match classify(node.text) {
        Atom::Integer => builder.integer(node),
        Atom::Name => Ok(builder.variable(node)),
        Atom::Unsupported(what) => {
            let message = format!(
                "`{}` is {what}, which Curly does not have",
                clipped(node.text, 40, CHARACTERS)
            );
            Err(builder
                .error(node.span, message)
                .hint("Curly supports integers, functions and boxes, and tests with `if0`"))
        }
    }
}

/// `{f a b}` is `{{f a} b}`.
fn call(builder: &mut Builder, node: &Node, head: &Node, arguments: &[Node]) -> Lowered {
    let mut lowered = expr(builder, head)?;
    for (index, argument) in arguments.iter().enumerate() {
        let lowered_argument = expr(builder, argument)?;
        let is_last = index + 1 == arguments.len();
        let span = if is_last { node.span } else { head.span.to(argument.span) };
        lowered = builder.call(lowered, &[lowered_argument], span);
        builder.tree.spelling_mut(lowered).merged = !is_last;
    }
    Ok(lowered)
}

fn local(
    builder: &mut Builder,
    node: &Node,
    [name, value, body]: [&Node; 3],
    as_in_utah: bool,
) -> Lowered {
    let local = Expr::Let {
        name: builder.binder(name),
        value: expr(builder, value)?,
        body: expr(builder, body)?,
    };
    let local = builder.add(local, node.span);
    Ok(builder.alternate(local, as_in_utah))
}

fn function(
    builder: &mut Builder,
    node: &Node,
    names: &[Node],
    body: &Node,
    as_in_utah: bool,
) -> Lowered {
    let body = expr(builder, body)?;
    let outermost = builder.curried(names, body, node.span);
    builder.alternate_lambdas(outermost, names.len(), as_in_utah);
    Ok(outermost)
}

/// Records that the sequences inside `{begin a b c}` had no `begin` of their own.
fn mark_rest(builder: &mut Builder, mut sequence: ExprId, items: usize) {
    for _ in 2..items {
        if let Expr::Sequence { second, .. } = builder.tree[sequence] {
            sequence = builder.merged(second);
        }
    }
}
