//! Lays terms out as a person would write them.

mod fun;
mod lambda;

use pretty::{Arena, DocAllocator, DocBuilder};

use super::term::{Form, Phrase, Term, Terms};
use crate::languages::{Language, Level, Meaning, Operator};
use crate::theory::deeper;

const WIDTH: usize = 80;

/// Indentation stops growing here, or a deep program would take quadratic space.
const MOST_INDENTS: usize = 16;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// How one language writes terms.
struct Dialect {
    phrase: for<'a> fn(Printer<'a>, Phrase) -> Doc<'a>,
    /// Lays out one term, and gives its level.
    form: for<'a> fn(Printer<'a>, Term) -> (Level, Doc<'a>),
    operators: &'static [Operator],
}

/// Lays out terms at some depth of indentation.
#[derive(Clone, Copy)]
struct Printer<'a> {
    arena: &'a Arena<'a>,
    dialect: &'a Dialect,
    terms: &'a Terms,
    indents: usize,
}

pub fn program(language: &Language, terms: &Terms, phrases: &[Phrase]) -> String {
    let dialect = if language == Language::lambda() { &lambda::LAMBDA } else { &fun::FUN };
    let mut text = String::new();
    let mut was_long = false;
    for phrase in phrases {
        let arena = Arena::new();
        let out = Printer { arena: &arena, dialect, terms, indents: 0 };
        let written = (dialect.phrase)(out, *phrase).pretty(WIDTH).to_string();
        let is_long = written.contains('\n');
        if !text.is_empty() && (is_long || was_long) {
            text.push('\n');
        }
        text += &(written + "\n");
        was_long = is_long;
    }
    text
}

impl<'a> Printer<'a> {
    /// What `inner` lays out, one indent further in.
    fn indented(self, inner: impl FnOnce(Printer<'a>) -> Doc<'a>) -> Doc<'a> {
        let columns = if self.indents < MOST_INDENTS { 2 } else { 0 };
        inner(Printer { indents: self.indents + 1, ..self }).nest(columns)
    }

    /// A term after a space, or indented on the next line if its group does not fit.
    fn hanging(self, term: Term, level: Level) -> Doc<'a> {
        self.indented(|out| self.arena.line() + out.term(term, level))
    }

    fn text(self, text: impl Into<String>) -> Doc<'a> {
        self.arena.text(text.into())
    }

    fn term(self, term: Term, wanted: Level) -> Doc<'a> {
        self.open_term(term, wanted).group()
    }

    /// As `term`, but its lines break with those of the term around it.
    fn open_term(self, term: Term, wanted: Level) -> Doc<'a> {
        match deeper(|| (self.dialect.form)(self, term)) {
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

    /// Lays out an `if`. Both it and its parts have the precedence `level`.
    fn conditional(
        self,
        level: Level,
        condition: Term,
        then: Term,
        otherwise: Term,
    ) -> (Level, Doc<'a>) {
        let first =
            self.text("if ") + self.term(condition, level) + " then" + self.hanging(then, level);
        let rest = match self.terms[otherwise] {
            Form::If(..) => self.text(" ") + self.open_term(otherwise, level),
            _ => self.hanging(otherwise, level).group(),
        };
        (level, first.group() + self.arena.line() + "else" + rest)
    }

    fn infix(self, meaning: Meaning, left: Term, right: Term) -> Option<(Level, Doc<'a>)> {
        let operator =
            self.dialect.operators.iter().find(|operator| operator.meaning == meaning)?;
        let [left_level, right_level] = operator.operand_levels();
        let start = self.leftmost(left, left_level) + " " + operator.symbol;
        Some((operator.level, start + self.hanging(right, right_level).group()))
    }
}
