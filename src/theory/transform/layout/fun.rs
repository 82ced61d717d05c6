//! Terms as Fun.

use pretty::DocAllocator;

use super::{Dialect, Doc, Printer};
use crate::languages::fun::{CALL, COND, EXPR, OPERATORS, PREFIX, SEQUENCE};
use crate::languages::{ATOM, Language, Level, Meaning};
use crate::machine::{Initial, Primitive};
use crate::theory::transform::term::{Definition, Form, Phrase, Term, Var};

pub const FUN: Dialect = Dialect { phrase, form, operators: OPERATORS };

fn phrase<'a>(out: Printer<'a>, phrase: Phrase) -> Doc<'a> {
    match phrase {
        Phrase::Define(defined) => definition(out, defined) + ";;",
        Phrase::Evaluate(term) => out.term(term, EXPR) + ";;",
    }
}

fn form<'a>(out: Printer<'a>, term: Term) -> (Level, Doc<'a>) {
    let line = || out.arena.line();
    match out.terms[term] {
        Form::Atom(ref text) => (ATOM, out.text(text)),
        Form::Var(var) => (ATOM, out.text(out.terms.name(var))),
        Form::Lambda(ref names, body) => {
            (EXPR, out.text("lambda ") + parameters(out, names) + out.hanging(body, EXPR))
        }
        Form::Call(function, ref given) => {
            (CALL, out.leftmost(function, CALL) + arguments(out, given))
        }
        Form::Primitive(op, ref operands) => primitive(out, op, operands),
        Form::Orelse(first, second) => {
            out.infix(Meaning::Orelse, first, second).unwrap_or((ATOM, out.arena.nil()))
        }
        Form::Let(defined, body) => {
            let start = out.text("let ") + definition(out, defined) + " in";
            (EXPR, start + line() + out.open_term(body, EXPR))
        }
        Form::Sequence(first, second) => {
            (SEQUENCE, out.term(first, COND) + ";" + line() + out.open_term(second, SEQUENCE))
        }
        Form::While(condition, body) => {
            (COND, out.text("while ") + out.term(condition, COND) + " do" + out.hanging(body, COND))
        }
        Form::If(condition, then, otherwise) => out.conditional(COND, condition, then, otherwise),
    }
}

fn definition<'a>(
    out: Printer<'a>,
    Definition { is_recursive, name, value }: Definition,
) -> Doc<'a> {
    let start =
        out.text(if is_recursive { "rec " } else { "val " }) + out.text(out.terms.name(name));
    match out.terms[value] {
        Form::Lambda(ref names, body) => {
            start + parameters(out, names) + " =" + out.hanging(body, EXPR)
        }
        _ => start + " =" + out.hanging(value, EXPR),
    }
    .group()
}

fn parameters<'a>(out: Printer<'a>, names: &[Var]) -> Doc<'a> {
    out.text(names.iter().map(|&var| out.terms.name(var)).collect::<Vec<_>>().join(", ")).parens()
}

/// A lambda among the arguments starts on the call's line, as a continuation usually does.
fn arguments<'a>(out: Printer<'a>, given: &[Term]) -> Doc<'a> {
    let argument = |(index, &argument): (usize, &Term)| match out.terms[argument] {
        _ if index == 0 => out.term(argument, EXPR),
        Form::Lambda(..) => out.text(", ") + out.term(argument, EXPR),
        _ => out.text(",") + out.hanging(argument, EXPR).group(),
    };
    out.arena.concat(given.iter().enumerate().map(argument)).parens()
}

fn primitive<'a>(out: Printer<'a>, op: Primitive, operands: &[Term]) -> (Level, Doc<'a>) {
    match (op, operands) {
        (Primitive::Read, &[cell]) => (PREFIX, out.text("!") + out.term(cell, PREFIX)),
        (Primitive::Negate, &[number]) => (PREFIX, out.text("-") + out.term(number, CALL)),
        (_, &[left, right])
            if let Some(written) = out.infix(Meaning::Primitive(op), left, right) =>
        {
            written
        }
        _ => {
            let is_it = |initial: &&Initial| matches!(initial, Initial::Function(builtin) if builtin.op == op);
            let initial = Language::fun().conventions.initial;
            let name = initial.iter().find(is_it).map_or("?", Initial::name);
            (CALL, out.text(name) + arguments(out, operands))
        }
    }
}
