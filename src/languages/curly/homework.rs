//! The forms that the homework adds to Curly. One of the wrong shape is read as the call that it
//! is in the lectures' language, and so is an error only if it is reached.

use std::collections::HashSet;

use super::lower::{IfWellShaped, Node, expr, function, is_name, local, operation};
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
        LeftOut::new(&["unlet"], "Curly has no `unlet`", "give the inner variable another name"),
        LeftOut::new(&["neg"], "Curly has no `neg`", "write `{- 0 e}`"),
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
        LeftOut::new(
            &["object", "send", "this"],
            "Curly has no `object` or `send`",
            "use a `record` whose fields are functions",
        ),
    ],
    ..Homework::NONE
};

/// Notes which of the homework's words `program` binds, and whether its variables need cells.
pub fn survey(builder: &mut Builder, program: &Node) {
    let lists: Vec<_> = program.descendants().filter_map(|node| node.parts.split_first()).collect();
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
    builder.conventions.variables_in_store |= lists.iter().any(|&(head, operands)| {
        let (("set-var!", [name, _]) | ("get-loc", [name])) = (head.text, operands) else {
            return false;
        };
        is_special(builder, head) && is_variable(builder, name)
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

fn is_variable(builder: &Builder, name: &Node) -> bool {
    is_name(name) && !is_special(builder, name)
}

/// Lowers the form that starts with `word`. Gives `None` if it has the wrong shape.
pub fn form(builder: &mut Builder, node: &Node, word: &str, operands: &[Node]) -> IfWellShaped {
    let is_field = |field: &Node| matches!(&field.parts[..], [name, _] if is_name(name));
    let form = match (word, operands) {
        ("=" | "fst" | "snd", _) => return operation(builder, node, word, operands),
        ("λ", _) => return function(builder, node, word, operands),
        ("if", [_, _, _]) => {
            return builder.conditional(Test::True, node, operands, expr).map(Some);
        }
        ("letrec", _) => return local(builder, node, operands, Builder::let_rec),
        ("record", _) if operands.iter().all(is_field) => {
            return record(builder, node, operands).map(Some);
        }
        ("let/cc", [name, body]) if is_name(name) => {
            let capture = Expr::Capture { body: expr(builder, body)?, name: builder.binder(name) };
            let capture = builder.add(capture, node.span);
            return Ok(Some(builder.worded(capture, word)));
        }
        ("pair", [head, tail]) => {
            Expr::Pair { head: expr(builder, head)?, tail: expr(builder, tail)? }
        }
        ("get", [record, name]) if is_name(name) => {
            let record = expr(builder, record)?;
            builder.field(name, &[record])
        }
        ("set!", [record, name, value]) if is_name(name) => {
            let operands = [expr(builder, record)?, expr(builder, value)?];
            builder.field(name, &operands)
        }
        ("set-var!", [name, value]) if is_variable(builder, name) => {
            Expr::Set { target: builder.variable(name), value: expr(builder, value)? }
        }
        ("get-loc", [name]) if is_variable(builder, name) => {
            Expr::Location { variable: builder.variable(name) }
        }
        _ => return Ok(None),
    };
    Ok(Some(builder.add(form, node.span)))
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
