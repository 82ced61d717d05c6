//! The forms that the homework adds to Curly. One of the wrong shape is read as the call that it
//! is in the lectures' language, and so is an error only if it is reached.

use std::collections::HashSet;

use super::lower::{Node, expr, function, is_name, operation};
use crate::error::{Hint, Remedy};
use crate::languages::homework::{BY_NEED, Homework, LeftOut};
use crate::languages::parse::{Builder, Lowered};
use crate::languages::scheme::SCHEME;
use crate::machine::Expr;
use crate::syntax::{Field, Test};

pub const HOMEWORK: Homework = Homework {
    words: &[
        ("true", "true"),
        ("false", "false"),
        ("=", "{= e e}"),
        ("if", "{if e e e}"),
        ("λ", "{λ {name …} e}"),
        ("letrec", "{letrec name e e}` or `{letrec {[name e]} e}"),
        ("let/cc", "{let/cc name e}"),
        ("pair", "{pair e e}"),
        ("fst", "{fst e}"),
        ("snd", "{snd e}"),
        ("record", "{record {field e} …}"),
        ("get", "{get e field}"),
        ("set!", "{set! e field e}` for a field, or `{set-var! name e}"),
        ("set-var!", "{set-var! name e}"),
        ("get-loc", "{get-loc name}"),
    ],
    left_out: &[
        LeftOut {
            words: &["unlet"],
            cause: "Curly has no `unlet`",
            instead: Hint::plain("give the inner variable another name"),
        },
        LeftOut {
            words: &["neg"],
            cause: "Curly has no `neg`",
            instead: Hint::plain("write `{- 0 e}`"),
        },
        LeftOut {
            words: &["avg"],
            cause: "Curly has no `avg`, and no division",
            instead: Hint::naming("", Remedy::Language(SCHEME.choice()), " has `/`"),
        },
        LeftOut {
            words: &["delay", "force"],
            cause: "Curly has no `delay` or `force`",
            instead: Hint::naming("leave them out, and run with ", BY_NEED, ""),
        },
        LeftOut {
            words: &["object", "send", "this"],
            cause: "Curly has no `object` or `send`",
            instead: Hint::plain("use a `record` whose fields are functions"),
        },
    ],
    ..Homework::NONE
};

/// Notes which of the homework's words `program` binds, and whether its variables need cells.
pub fn survey(builder: &mut Builder, program: &Node) {
    let mut lists = Vec::new();
    let mut pending = vec![program];
    while let Some(node) = pending.pop() {
        lists.extend(node.parts.split_first());
        pending.extend(&node.parts);
    }
    // The lectures' forms come first, since they may bind the word of a form that itself binds.
    for words in [&["letvar", "let", "fun", "lambda"][..], &["λ", "letrec", "let/cc"]] {
        let forms = lists.iter().filter(|(head, _)| {
            words.contains(&head.text) && !builder.rebound_words.contains(head.text)
        });
        let names =
            forms.flat_map(|(head, operands)| bound_by(head.text, operands)).map(|name| name.text);
        let is_word =
            |name: &&str| HOMEWORK.shape(name).is_some() || HOMEWORK.left_out(name).is_some();
        let rebound: HashSet<String> = names.filter(is_word).map(str::to_owned).collect();
        builder.rebound_words.extend(rebound);
    }
    builder.conventions.variables_in_store = lists.iter().any(|&(head, operands)| {
        matches!((head.text, operands), ("set-var!", [name, _]) | ("get-loc", [name]) if is_name(name) && is_special(builder, head) && !is_special(builder, name))
    });
}

fn bound_by<'n>(word: &str, operands: &'n [Node<'n>]) -> &'n [Node<'n>] {
    match (word, operands) {
        ("letvar" | "letrec", [_, _, _]) | ("let/cc", [_, _]) => &operands[..1],
        ("let" | "letrec", [bindings, _]) => {
            bindings.parts.first().and_then(|binding| binding.parts.get(..1)).unwrap_or_default()
        }
        ("fun" | "lambda" | "λ", [names, _]) => &names.parts,
        _ => &[],
    }
}

pub fn is_special(builder: &Builder, word: &Node) -> bool {
    HOMEWORK.shape(word.text).is_some() && !builder.rebound_words.contains(word.text)
}

/// The form that starts with `word`, unless it has the wrong shape.
pub fn form(builder: &mut Builder, node: &Node, word: &str, operands: &[Node]) -> Option<Lowered> {
    let is_variable = |name: &Node| is_name(name) && !is_special(builder, name);
    let is_field = |field: &Node| matches!(&field.parts[..], [name, _] if is_name(name));
    let span = node.span;
    Some(match (word, operands) {
        ("=" | "fst" | "snd", _) => operation(builder, node, word, operands)?,
        ("if", [_, _, _]) => builder.conditional(Test::True, node, operands, expr),
        ("λ", _) => function(builder, node, word, operands)?,
        ("letrec", [name, value, body]) if is_name(name) => {
            letrec(builder, node, [name, value, body])
        }
        ("letrec", [bindings, body])
            if let [binding] = &bindings.parts[..]
                && let [name, value] = &binding.parts[..]
                && is_name(name) =>
        {
            letrec(builder, node, [name, value, body]).map(|whole| builder.alternate(whole, true))
        }
        ("let/cc", [name, body]) if is_name(name) => expr(builder, body).map(|body| {
            let name = builder.binder(name);
            let capture = builder.add(Expr::Capture { name, body }, span);
            builder.worded(capture, word)
        }),
        ("pair", [_, _]) => builder
            .each(operands, expr)
            .map(|halves| builder.add(Expr::Pair { head: halves[0], tail: halves[1] }, span)),
        ("record", _) if operands.iter().all(is_field) => record(builder, node, operands),
        ("get", [record, name]) if is_name(name) => {
            expr(builder, record).map(|record| builder.field(name, &[record], span))
        }
        ("set!", [record, name, value]) if is_name(name) => {
            expr(builder, record).and_then(|record| {
                let value = expr(builder, value)?;
                Ok(builder.field(name, &[record, value], span))
            })
        }
        ("set-var!", [name, value]) if is_variable(name) => {
            let target = builder.variable(name);
            expr(builder, value).map(|value| builder.add(Expr::Set { target, value }, span))
        }
        ("get-loc", [name]) if is_variable(name) => {
            let variable = builder.variable(name);
            Ok(builder.add(Expr::Location { variable }, span))
        }
        _ => return None,
    })
}

fn letrec(builder: &mut Builder, node: &Node, [name, value, body]: [&Node; 3]) -> Lowered {
    let name = builder.binder(name);
    let value = expr(builder, value)?;
    let body = expr(builder, body)?;
    Ok(match builder.tree.lambda(value) {
        Some(_) => builder.rec(name, &[value], body, node.span),
        None => builder.add(Expr::RecValue { name, value, body }, node.span),
    })
}

fn record(builder: &mut Builder, node: &Node, members: &[Node]) -> Lowered {
    let mut fields = Vec::new();
    let mut values = Vec::new();
    for member in members {
        fields.push(Field { name: builder.tree.intern(member.parts[0].text), has_cell: true });
        values.push(expr(builder, &member.parts[1])?);
    }
    Ok(builder.tree.add_record(&fields, &values, node.span))
}
