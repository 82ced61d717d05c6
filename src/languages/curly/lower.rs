//! From S-expressions to the core.

use super::atoms::{Atom, classify};
use super::homework::{self, HOMEWORK};
use super::{SHAPES, WORDS};
use crate::error::{Error, ErrorKind, Hint, Remedy};
use crate::languages::operators;
use crate::languages::parse::{self, Builder, Grammar, Lowered, Mistake};
use crate::languages::program::Caution;
use crate::languages::scheme::SCHEME;
use crate::machine::{Expr, Primitive};
use crate::syntax::{Constant, ExprId, Test};
use crate::wording::text::{CHARACTERS, clipped};

#[derive(pest_derive::Parser)]
#[cfg_attr(not(target_family = "wasm"), grammar = "src/languages/parse/limit.pest")]
#[cfg_attr(target_family = "wasm", grammar = "src/languages/parse/browser_limit.pest")]
#[grammar = "src/languages/curly/tokens.pest"]
#[grammar = "src/languages/parse/common.pest"]
#[grammar = "src/languages/curly/grammar.pest"]
pub struct Curly;

pub type Node<'s> = parse::Node<'s, Rule>;

impl Grammar for Curly {
    type Rule = Rule;

    const TOKENS: &str = include_str!("tokens.pest");
    const PROGRAM: Rule = Rule::program;
    const LEXEMES: Rule = Rule::lexemes;
    const TOO_DEEP: Rule = Rule::too_deep;

    const NESTING: &[Rule] = &[Rule::list, Rule::skipped];
    const IGNORED: &[Rule] = &[Rule::skipped, Rule::lang_line];
    const BLOCK_COMMENTS: &[(&str, &str)] = &[("#|", "|#")];

    fn lower(builder: &mut Builder, program: &Node) -> Result<Vec<ExprId>, Error> {
        homework::survey(builder, program);
        builder.each(&program.parts, expr)
    }

    fn hint(mistake: &Mistake) -> Option<Hint> {
        let is_second = mistake.could_end && !matches!(mistake.found, ")" | "}" | "]" | "|" | "\\");
        is_second.then(|| "a program is one expression: put several in `{begin …}`".into())
    }
}

pub fn is_name(node: &Node) -> bool {
    node.rule == Rule::atom && classify(node.text) == Atom::Name
}

pub fn expr(builder: &mut Builder, node: &Node) -> Lowered {
    if node.rule == Rule::atom {
        return atom(builder, node);
    }
    let [head, operands @ ..] = &node.parts[..] else {
        return Err(builder
            .error(node.span, "empty brackets are not an expression")
            .hint("a call is written `{f x}`"));
    };
    let Some((word, shape)) = SHAPES.iter().find(|&&(word, _)| word == head.text) else {
        if homework::is_special(builder, head)
            && let Some(lowered) = homework::form(builder, node, head.text, operands)
        {
            return lowered;
        }
        let left_out =
            HOMEWORK.left_out(head.text).filter(|_| !builder.rebound_words.contains(head.text));
        return call(builder, node, head, operands).map_err(|error| match left_out {
            Some(feature) if error.kind() == ErrorKind::Syntax => {
                feature.refusal().at(&builder.source, head.span)
            }
            _ => error,
        });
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
        ("fun" | "lambda", _) => function(builder, node, word, operands)?,
        ("begin", [_, ..]) => builder
            .sequence(node, operands, expr)
            .inspect(|&whole| mark_rest(builder, whole, operands.len())),
        _ => operation(builder, node, word, operands)?,
    })
}

/// A form that applies a primitive, unless it has the wrong number of operands.
pub fn operation(
    builder: &mut Builder,
    node: &Node,
    word: &str,
    operands: &[Node],
) -> Option<Lowered> {
    let op =
        match operators::meaning_of(WORDS, word).filter(|op| op.arity() == Some(operands.len()))? {
            Primitive::Read if builder.conventions.variables_in_store => Primitive::ForceRead,
            op => op,
        };
    Some(builder.each(operands, expr).map(|operands| match operands[..] {
        [left, right] => builder.binary(op, left, right, node.span),
        _ => builder.unary(op, operands[0], node.span),
    }))
}

fn atom(builder: &mut Builder, node: &Node) -> Lowered {
    match classify(node.text) {
        Atom::Integer => builder.integer(node),
        Atom::Name
            if matches!(node.text, "true" | "false") && homework::is_special(builder, node) =>
        {
            Ok(builder.add(Expr::Constant(Constant::Bool(node.text == "true")), node.span))
        }
        Atom::Name => Ok(builder.variable(node)),
        Atom::Unsupported(what) => {
            let message = format!(
                "`{}` is {what}, which Curly does not have",
                clipped(node.text, 40, CHARACTERS)
            );
            Err(builder.error(node.span, message).hint(
                "Curly supports integers, `true` and `false`, functions, boxes, pairs and records",
            ))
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

/// A function, unless it has the wrong shape. With no parameters it is just its body.
pub fn function(
    builder: &mut Builder,
    node: &Node,
    word: &str,
    operands: &[Node],
) -> Option<Lowered> {
    let [names, body] = operands else { return None };
    if names.rule != Rule::list || !names.parts.iter().all(is_name) {
        return None;
    }
    if names.parts.is_empty() && word != "fun" {
        let words = "in Curly, a `lambda` with no parameters is just its body; Utah's course makes it a function, and so does ";
        let message = Hint::naming(words, Remedy::Language(SCHEME.choice()), "");
        builder.cautions.push(Caution { span: node.span, message });
    }
    Some(expr(builder, body).map(|body| {
        let outermost = builder.curried(&names.parts, body, node.span);
        let mut lambda = outermost;
        for _ in &names.parts {
            builder.worded(lambda, word);
            lambda = builder.tree.lambda(lambda).map_or(lambda, |code| code.body);
        }
        outermost
    }))
}

/// Records that the sequences inside `{begin a b c}` had no `begin` of their own.
fn mark_rest(builder: &mut Builder, mut sequence: ExprId, items: usize) {
    for _ in 2..items {
        if let Expr::Sequence { second, .. } = builder.tree[sequence] {
            sequence = builder.merged(second);
        }
    }
}
