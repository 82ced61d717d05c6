//! From S-expressions to the core.

use super::atoms::{Atom, classify};
use super::homework::{self, HOMEWORK};
use super::{SHAPES, WORDS};
use crate::error::{Error, ErrorKind, Hint, Remedy};
use crate::languages::operators;
use crate::languages::parse::{self, Builder, Grammar, Lowered, Mistake};
use crate::languages::scheme::SCHEME;
use crate::machine::{Expr, Primitive};
use crate::syntax::{BinderId, Constant, ExprId, Spelling, Test};
use crate::wording::text::{CHARACTERS, clipped};

#[derive(pest_derive::Parser)]
#[cfg_attr(not(target_family = "wasm"), grammar = "src/languages/parse/limit.pest")]
#[cfg_attr(target_family = "wasm", grammar = "src/languages/parse/browser_limit.pest")]
#[grammar = "src/languages/curly/tokens.pest"]
#[grammar = "src/languages/parse/common.pest"]
#[grammar = "src/languages/curly/grammar.pest"]
pub struct Curly;

pub type Node<'s> = parse::Node<'s, Rule>;

/// The result of lowering a special form, which is `Ok(None)` if the form has the wrong shape.
pub type IfWellShaped = Result<Option<ExprId>, Error>;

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
        let error = builder.error(node.span, "empty brackets are not an expression");
        return Err(error.hint("a call is written `{f x}`"));
    };
    let Some((word, shape)) = SHAPES.iter().find(|&&(word, _)| word == head.text) else {
        if homework::is_special(builder, head)
            && let Some(lowered) = homework::form(builder, node, head.text, operands)?
        {
            return Ok(lowered);
        }
        let left_out =
            HOMEWORK.left_out(head.text).filter(|_| !builder.rebound_words.contains(head.text));
        return call(builder, node, head, operands).map_err(|error| match left_out {
            Some(feature) if error.kind() == ErrorKind::Syntax => {
                feature.syntax_error().at(&builder.source, head.span)
            }
            _ => error,
        });
    };
    special_form(builder, node, word, operands)?.ok_or_else(|| {
        let error = builder.error(node.span, format!("this `{word}` has the wrong shape"));
        error.hint(format!("write `{shape}`"))
    })
}

fn special_form(builder: &mut Builder, node: &Node, word: &str, operands: &[Node]) -> IfWellShaped {
    match (word, operands) {
        ("if0", [_, _, _]) => builder.conditional(Test::Zero, node, operands, expr).map(Some),
        ("letvar", [_, _, _]) | ("let", [_, _]) => {
            local(builder, node, operands, |_, name, value, body| Expr::Let { name, value, body })
        }
        ("fun" | "lambda", _) => function(builder, node, word, operands),
        ("begin", [_, ..]) => builder.sequence(node, operands, expr).map(Some),
        _ => operation(builder, node, word, operands),
    }
}

/// A form that applies a primitive.
pub fn operation(
    builder: &mut Builder,
    node: &Node,
    word: &str,
    operands: &[Node],
) -> IfWellShaped {
    let op = match operators::meaning_of(WORDS, word) {
        Some(op) if op.arity() != Some(operands.len()) => return Ok(None),
        Some(Primitive::Read) if builder.conventions.variables_in_store => Primitive::ForceRead,
        Some(op) => op,
        None => return Ok(None),
    };
    Ok(match builder.each(operands, expr)?[..] {
        [operand] => Some(builder.unary(op, operand, node.span)),
        [left, right] => Some(builder.binary(op, left, right, node.span)),
        _ => None,
    })
}

fn atom(builder: &mut Builder, node: &Node) -> Lowered {
    match classify(node.text) {
        Atom::Integer => builder.integer(node),
        Atom::Name
            if matches!(node.text, "true" | "false") && homework::is_special(builder, node) =>
        {
            Ok(builder.constant(Constant::Bool(node.text == "true"), node.span))
        }
        Atom::Name => Ok(builder.variable(node)),
        Atom::Unsupported(what) => {
            let text = clipped(node.text, 40, CHARACTERS);
            let message = format!("`{text}` is {what}, which Curly does not have");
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

/// A form that binds one name, written `{word name e body}`, or as in Utah, `{word {[name e]} body}`.
pub fn local(
    builder: &mut Builder,
    node: &Node,
    operands: &[Node],
    form: fn(&mut Builder, BinderId, ExprId, ExprId) -> Expr,
) -> IfWellShaped {
    let (binding, body, as_in_utah) = match operands {
        [bindings, body] if let [binding] = &bindings.parts[..] => (&binding.parts[..], body, true),
        [binding @ .., body] => (binding, body, false),
        [] => return Ok(None),
    };
    let [name, value] = binding else { return Ok(None) };
    if !is_name(name) {
        return Ok(None);
    }
    let name = builder.binder(name);
    let value = expr(builder, value)?;
    let body = expr(builder, body)?;
    let form = form(builder, name, value, body);
    let local = builder.add(form, node.span);
    Ok(Some(builder.alternate(local, as_in_utah)))
}

/// A function. With no parameters it is just its body.
pub fn function(builder: &mut Builder, node: &Node, word: &str, operands: &[Node]) -> IfWellShaped {
    let [names, body] = operands else { return Ok(None) };
    if names.rule != Rule::list || !names.parts.iter().all(is_name) {
        return Ok(None);
    }
    if names.parts.is_empty() && word != "fun" {
        let words = "in Curly, a `lambda` with no parameters is just its body; Utah's course makes it a function, and so does ";
        builder.warn(node.span, Hint::naming(words, Remedy::Language(SCHEME.choice()), ""));
    }
    let body = expr(builder, body)?;
    let spelling = Spelling { word: Some(builder.tree.intern(word)), ..Spelling::default() };
    Ok(Some(builder.curried(&Node::words(&names.parts), body, node.span, spelling)))
}
