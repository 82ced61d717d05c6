//! Terms as Fun.

use pretty::DocAllocator;

use super::{Dialect, Doc, Page};
use crate::languages::fun::{CALL, COND, EXPR, OPERATORS, PREFIX, SEQUENCE};
use crate::languages::{ATOM, Language, Level, Meaning};
use crate::machine::{Initial, Primitive};
use crate::theory::transform::term::{Definition, Form, Phrase, Term, Var};

pub const FUN: Dialect = Dialect { phrase, form, operators: OPERATORS };

fn phrase<'a>(page: Page<'a>, phrase: Phrase) -> Doc<'a> {
    match phrase {
        Phrase::Define(defined) => definition(page, defined) + ";;",
        Phrase::Evaluate(term) => page.term(term, EXPR) + ";;",
    }
}

fn form<'a>(page: Page<'a>, term: Term) -> (Level, Doc<'a>) {
    let line = || page.arena.line();
    match page.terms[term] {
        Form::Atom(ref text) => (ATOM, page.text(text)),
        Form::Var(var) => (ATOM, page.text(page.terms.name(var))),
        Form::Lambda(ref names, body) => {
            (EXPR, page.text("lambda ") + parameters(page, names) + page.hanging(body, EXPR))
        }
        Form::Call(function, ref given) => {
            (CALL, page.leftmost(function, CALL) + arguments(page, given))
        }
        Form::Primitive(op, ref operands) => primitive(page, op, operands),
        Form::Orelse(first, second) => {
            page.infix(Meaning::Orelse, first, second).unwrap_or((ATOM, page.arena.nil()))
        }
        Form::Let(defined, body) => {
            let start = page.text("let ") + definition(page, defined) + " in";
            (EXPR, start + line() + page.open_term(body, EXPR))
        }
        Form::Sequence(first, second) => {
            (SEQUENCE, page.term(first, COND) + ";" + line() + page.open_term(second, SEQUENCE))
        }
        Form::While(condition, body) => (
            COND,
            page.text("while ") + page.term(condition, COND) + " do" + page.hanging(body, COND),
        ),
        Form::If(condition, then, otherwise) => page.conditional(COND, condition, then, otherwise),
    }
}

fn definition<'a>(page: Page<'a>, Definition { is_recursive, name, value }: Definition) -> Doc<'a> {
    let start =
        page.text(if is_recursive { "rec " } else { "val " }) + page.text(page.terms.name(name));
    match page.terms[value] {
        Form::Lambda(ref names, body) => {
            start + parameters(page, names) + " =" + page.hanging(body, EXPR)
        }
        _ => start + " =" + page.hanging(value, EXPR),
    }
    .group()
}

fn parameters<'a>(page: Page<'a>, names: &[Var]) -> Doc<'a> {
    page.text(names.iter().map(|&var| page.terms.name(var)).collect::<Vec<_>>().join(", ")).parens()
}

/// A lambda among the arguments starts on the call's line, as a continuation usually does.
fn arguments<'a>(page: Page<'a>, given: &[Term]) -> Doc<'a> {
    let argument = |(index, &argument): (usize, &Term)| match page.terms[argument] {
        _ if index == 0 => page.term(argument, EXPR),
        Form::Lambda(..) => page.text(", ") + page.term(argument, EXPR),
        _ => page.text(",") + page.hanging(argument, EXPR).group(),
    };
    page.arena.concat(given.iter().enumerate().map(argument)).parens()
}

fn primitive<'a>(page: Page<'a>, op: Primitive, operands: &[Term]) -> (Level, Doc<'a>) {
    match (op, operands) {
        (Primitive::Read, &[cell]) => (PREFIX, page.text("!") + page.term(cell, PREFIX)),
        (Primitive::Negate, &[number]) => (PREFIX, page.text("-") + page.term(number, CALL)),
        (_, &[left, right])
            if let Some(written) = page.infix(Meaning::Primitive(op), left, right) =>
        {
            written
        }
        _ => {
            let is_it = |initial: &&Initial| matches!(initial, Initial::Function(builtin) if builtin.op == op);
            let initial = Language::fun().conventions.initial;
            let name = initial.iter().find(is_it).map_or("?", Initial::name);
            (CALL, page.text(name) + arguments(page, operands))
        }
    }
}
