//! Lays terms out as a person would write them.

use pretty::{Arena, DocAllocator, DocBuilder};

use super::term::{Definition, Form, Phrase, Term, Terms, Var};
use crate::languages::fun::{CALL, COND, EXPR, OPERATORS, PREFIX, SEQUENCE};
use crate::languages::{ATOM, Language, Level, Meaning};
use crate::machine::{Initial, Primitive};
use crate::theory::deeper;

const WIDTH: usize = 80;

/// Indentation stops growing here, or a deep program would take quadratic space.
const MOST_INDENTS: usize = 16;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// A place in the output, some number of indents in.
#[derive(Clone, Copy)]
struct Page<'a> {
    arena: &'a Arena<'a>,
    terms: &'a Terms,
    indents: usize,
}

pub fn program(terms: &Terms, phrases: &[Phrase]) -> String {
    let mut text = String::new();
    let mut was_long = false;
    for phrase in phrases {
        let arena = Arena::new();
        let page = Page { arena: &arena, terms, indents: 0 };
        let doc = match *phrase {
            Phrase::Define(definition) => page.definition(definition),
            Phrase::Evaluate(term) => page.term(term, EXPR),
        };
        let written = doc.append(";;").pretty(WIDTH).to_string();
        let is_long = written.contains('\n');
        text.extend([
            if !text.is_empty() && (is_long || was_long) { "\n" } else { "" },
            &written,
            "\n",
        ]);
        was_long = is_long;
    }
    text
}

impl<'a> Page<'a> {
    /// What `inner` lays out, one indent further in.
    fn indented(self, inner: impl FnOnce(Page<'a>) -> Doc<'a>) -> Doc<'a> {
        inner(Page { indents: self.indents + 1, ..self }).nest(if self.indents < MOST_INDENTS {
            2
        } else {
            0
        })
    }

    /// A term after a space, or indented on the next line if its group does not fit.
    fn hanging(self, term: Term, level: Level) -> Doc<'a> {
        self.indented(|page| self.arena.line() + page.term(term, level))
    }

    fn text(self, text: impl Into<String>) -> Doc<'a> {
        self.arena.text(text.into())
    }

    fn term(self, term: Term, wanted: Level) -> Doc<'a> {
        self.open_term(term, wanted).group()
    }

    /// As `term`, but its lines break with those of the term around it.
    fn open_term(self, term: Term, wanted: Level) -> Doc<'a> {
        match deeper(|| self.form(term)) {
            (level, doc) if level < wanted => {
                doc.nest(isize::from(self.indents < MOST_INDENTS)).group().parens()
            }
            (_, doc) => doc,
        }
    }

    /// The start of a chain of calls or operators. Each link groups its own lines, and a group
    /// around every start as well would take quadratic time to fit.
    fn leftmost(self, term: Term, wanted: Level) -> Doc<'a> {
        match self.terms[term] {
            Form::Call(..) | Form::Primitive(..) | Form::Orelse(..) => self.open_term(term, wanted),
            _ => self.term(term, wanted),
        }
    }

    fn form(self, term: Term) -> (Level, Doc<'a>) {
        let line = || self.arena.line();
        match self.terms[term] {
            Form::Atom(ref text) => (ATOM, self.text(text)),
            Form::Var(var) => (ATOM, self.text(self.terms.name(var))),
            Form::Lambda(ref parameters, body) => (
                EXPR,
                self.text("lambda ") + self.parameters(parameters) + self.hanging(body, EXPR),
            ),
            Form::Call(function, ref arguments) => {
                (CALL, self.leftmost(function, CALL) + self.arguments(arguments))
            }
            Form::Primitive(op, ref operands) => self.primitive(op, operands),
            Form::Orelse(first, second) => {
                self.infix(Meaning::Orelse, first, second).unwrap_or((ATOM, self.arena.nil()))
            }
            Form::Let(definition, body) => {
                let start = self.text("let ") + self.definition(definition) + " in";
                (EXPR, start + line() + self.open_term(body, EXPR))
            }
            Form::Sequence(first, second) => {
                (SEQUENCE, self.term(first, COND) + ";" + line() + self.open_term(second, SEQUENCE))
            }
            Form::While(condition, body) => (
                COND,
                self.text("while ") + self.term(condition, COND) + " do" + self.hanging(body, COND),
            ),
            Form::If(condition, then, otherwise) => {
                let first = (self.text("if ")
                    + self.term(condition, COND)
                    + " then"
                    + self.hanging(then, COND))
                .group();
                let rest = match self.terms[otherwise] {
                    Form::If(..) => self.text(" ") + self.open_term(otherwise, COND),
                    _ => self.hanging(otherwise, COND).group(),
                };
                (COND, first + line() + "else" + rest)
            }
        }
    }

    fn definition(self, Definition { is_recursive, name, value }: Definition) -> Doc<'a> {
        let start = self.text(if is_recursive { "rec " } else { "val " })
            + self.text(self.terms.name(name));
        match self.terms[value] {
            Form::Lambda(ref parameters, body) => {
                start + self.parameters(parameters) + " =" + self.hanging(body, EXPR)
            }
            _ => start + " =" + self.hanging(value, EXPR),
        }
        .group()
    }

    fn parameters(self, parameters: &[Var]) -> Doc<'a> {
        self.text(parameters.iter().map(|&var| self.terms.name(var)).collect::<Vec<_>>().join(", "))
            .parens()
    }

    /// A lambda among the arguments starts on the call's line, as a continuation usually does.
    fn arguments(self, arguments: &[Term]) -> Doc<'a> {
        let argument = |(index, &argument): (usize, &Term)| match self.terms[argument] {
            _ if index == 0 => self.term(argument, EXPR),
            Form::Lambda(..) => self.text(", ") + self.term(argument, EXPR),
            _ => self.text(",") + self.hanging(argument, EXPR).group(),
        };
        self.arena.concat(arguments.iter().enumerate().map(argument)).parens()
    }

    fn primitive(self, op: Primitive, operands: &[Term]) -> (Level, Doc<'a>) {
        match (op, operands) {
            (Primitive::Read, &[cell]) => (PREFIX, self.text("!") + self.term(cell, PREFIX)),
            (Primitive::Negate, &[number]) => (PREFIX, self.text("-") + self.term(number, CALL)),
            (_, &[left, right])
                if let Some(written) = self.infix(Meaning::Primitive(op), left, right) =>
            {
                written
            }
            _ => {
                let is_it = |initial: &&Initial| matches!(initial, Initial::Function(builtin) if builtin.op == op);
                let initial = Language::fun().conventions.initial;
                let name = initial.iter().find(is_it).map_or("?", Initial::name);
                (CALL, self.text(name) + self.arguments(operands))
            }
        }
    }

    fn infix(self, meaning: Meaning, left: Term, right: Term) -> Option<(Level, Doc<'a>)> {
        let operator = OPERATORS.iter().find(|operator| operator.meaning == meaning)?;
        let [left_level, right_level] = operator.operand_levels();
        let start = self.leftmost(left, left_level) + " " + operator.symbol;
        Some((operator.level, start + self.hanging(right, right_level).group()))
    }
}
