//! Terms as the λ-calculus. A function of several parameters is curried.

use pretty::DocAllocator;

use super::{Dialect, Doc, Page};
use crate::languages::lambda::{APPLY, NEGATE, OPEN, OPERATORS};
use crate::languages::{ATOM, Level, Meaning};
use crate::machine::Primitive;
use crate::theory::transform::term::{Definition, Form, Phrase, Term, Var};

pub const LAMBDA: Dialect = Dialect { phrase, form, operators: OPERATORS };

fn phrase<'a>(page: Page<'a>, phrase: Phrase) -> Doc<'a> {
    match phrase {
        Phrase::Define(defined) => definition(page, defined),
        // A phrase that starts `x =` would define.
        Phrase::Evaluate(term)
            if matches!(page.terms[term], Form::Primitive(Primitive::Equal, _)) =>
        {
            page.term(term, ATOM)
        }
        Phrase::Evaluate(term) => page.term(term, OPEN),
    }
}

fn form<'a>(page: Page<'a>, term: Term) -> (Level, Doc<'a>) {
    match page.terms[term] {
        Form::Atom(ref text) => (ATOM, page.text(text)),
        Form::Var(var) => (ATOM, page.text(page.terms.name(var))),
        Form::Lambda(ref names, body) => (OPEN, binders(page, names) + page.hanging(body, OPEN)),
        Form::Call(function, ref given) => {
            let arguments = given.iter().map(|&each| argument(page, each));
            (APPLY, page.leftmost(function, APPLY) + page.arena.concat(arguments))
        }
        Form::Primitive(Primitive::Negate, ref operands) if let [number] = operands[..] => {
            (NEGATE, page.text("-") + page.term(number, APPLY))
        }
        Form::Primitive(op, ref operands)
            if let [left, right] = operands[..]
                && let Some(written) = page.infix(Meaning::Primitive(op), left, right) =>
        {
            written
        }
        Form::Let(defined, body) => {
            let keyword = page.text(if defined.is_recursive { "let rec " } else { "let " });
            let start = keyword + definition(page, defined) + " in";
            (OPEN, start + page.arena.line() + page.open_term(body, OPEN))
        }
        Form::If(condition, then, otherwise) => page.conditional(OPEN, condition, then, otherwise),
        // No transform makes these from a program that lacks them.
        Form::Primitive(..) | Form::While(..) | Form::Sequence(..) | Form::Orelse(..) => {
            (ATOM, page.text("?"))
        }
    }
}

fn definition<'a>(page: Page<'a>, Definition { name, value, .. }: Definition) -> Doc<'a> {
    let start = page.text(page.terms.name(name)) + " =";
    match page.terms[value] {
        Form::Lambda(ref names, body) => {
            start + " " + binders(page, names) + page.hanging(body, OPEN)
        }
        _ => start + page.hanging(value, OPEN),
    }
    .group()
}

fn binders<'a>(page: Page<'a>, names: &[Var]) -> Doc<'a> {
    let names: Vec<&str> = names.iter().map(|&var| page.terms.name(var)).collect();
    page.text(format!("λ{}.", names.join(" ")))
}

/// A lambda starts on the call's line, as a continuation usually does. Any other argument is
/// indented if it starts a line, since column 1 would start a phrase.
fn argument<'a>(page: Page<'a>, term: Term) -> Doc<'a> {
    match page.terms[term] {
        Form::Lambda(..) => page.text(" ") + page.term(term, ATOM),
        _ => page.hanging(term, ATOM).group(),
    }
}
