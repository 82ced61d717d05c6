//! Terms as the λ-calculus. A function of several parameters is curried.

use pretty::DocAllocator;

use super::{Dialect, Doc, Printer};
use crate::languages::lambda::{APPLY, NEGATE, OPEN, OPERATORS};
use crate::languages::{ATOM, Level, Meaning};
use crate::machine::Primitive;
use crate::theory::transform::term::{Definition, Form, Phrase, Term, Var};

pub const LAMBDA: Dialect = Dialect { phrase, form, operators: OPERATORS };

fn phrase<'a>(out: Printer<'a>, phrase: Phrase) -> Doc<'a> {
    match phrase {
        Phrase::Define(defined) => definition(out, defined),
        // A phrase that starts `x =` would define.
        Phrase::Evaluate(term)
            if matches!(out.terms[term], Form::Primitive(Primitive::Equal, _)) =>
        {
            out.term(term, ATOM)
        }
        Phrase::Evaluate(term) => out.term(term, OPEN),
    }
}

fn form<'a>(out: Printer<'a>, term: Term) -> (Level, Doc<'a>) {
    match out.terms[term] {
        Form::Atom(ref text) => (ATOM, out.text(text)),
        Form::Var(var) => (ATOM, out.text(out.terms.name(var))),
        Form::Lambda(ref names, body) => (OPEN, binders(out, names) + out.hanging(body, OPEN)),
        Form::Call(function, ref given) => {
            let arguments = given.iter().map(|&each| argument(out, each));
            (APPLY, out.leftmost(function, APPLY) + out.arena.concat(arguments))
        }
        Form::Primitive(Primitive::Negate, ref operands) if let [number] = operands[..] => {
            (NEGATE, out.text("-") + out.term(number, APPLY))
        }
        Form::Primitive(op, ref operands)
            if let [left, right] = operands[..]
                && let Some(written) = out.infix(Meaning::Primitive(op), left, right) =>
        {
            written
        }
        Form::Let(defined, body) => {
            let keyword = out.text(if defined.is_recursive { "let rec " } else { "let " });
            let start = keyword + definition(out, defined) + " in";
            (OPEN, start + out.arena.line() + out.open_term(body, OPEN))
        }
        Form::If(condition, then, otherwise) => out.conditional(OPEN, condition, then, otherwise),
        // No transform makes these from a program that lacks them.
        Form::Primitive(..) | Form::While(..) | Form::Sequence(..) | Form::Orelse(..) => {
            (ATOM, out.text("?"))
        }
    }
}

fn definition<'a>(out: Printer<'a>, Definition { name, value, .. }: Definition) -> Doc<'a> {
    let start = out.text(out.terms.name(name)) + " =";
    match out.terms[value] {
        Form::Lambda(ref names, body) => {
            start + " " + binders(out, names) + out.hanging(body, OPEN)
        }
        _ => start + out.hanging(value, OPEN),
    }
    .group()
}

fn binders<'a>(out: Printer<'a>, names: &[Var]) -> Doc<'a> {
    let names: Vec<&str> = names.iter().map(|&var| out.terms.name(var)).collect();
    out.text(format!("λ{}.", names.join(" ")))
}

/// A lambda starts on the call's line, as a continuation usually does. Any other argument is
/// indented if it starts a line, since column 1 would start a phrase.
fn argument<'a>(out: Printer<'a>, term: Term) -> Doc<'a> {
    match out.terms[term] {
        Form::Lambda(..) => out.text(" ") + out.term(term, ATOM),
        _ => out.hanging(term, ATOM).group(),
    }
}
