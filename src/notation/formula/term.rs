//! Configurations with metavariables in them, which is what the two sides of a rule are.

use super::forms::Form;
use crate::notation::definition::Part;

/// A metavariable, such as `e′`. Its letter says what it ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variable {
    pub letter: char,
    /// This tells it from others with the same letter. Primes are chosen when it is written.
    pub index: usize,
}

/// A term nests only as deep as a few rules put together, so it may be walked by recursion.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Variable(Variable),
    Literal(String),
    /// Text that every notation writes alike, with metavariables in it.
    Words(Vec<Term>),
    Form(Form, Vec<(Part, Term)>),
}

impl Term {
    pub fn variable(letter: char, index: usize) -> Term {
        Term::Variable(Variable { letter, index })
    }

    pub fn literal(text: &str) -> Term {
        Term::Literal(text.to_owned())
    }

    pub fn form(&self) -> Option<Form> {
        if let Term::Form(form, _) = self { Some(*form) } else { None }
    }

    /// One of its own parts. A frame's function, a closure and a lambda lend theirs too.
    pub fn part(&self, part: Part) -> Option<&Term> {
        let Term::Form(_, parts) = self else { return None };
        let own = |part| parts.iter().find(|(own, _)| *own == part).map(|(_, term)| term);
        own(part).or_else(|| own(Part::Function).or_else(|| own(Part::Code))?.part(part))
    }

    pub fn children(&self) -> Vec<&Term> {
        match self {
            Term::Variable(_) | Term::Literal(_) => Vec::new(),
            Term::Words(words) => words.iter().collect(),
            Term::Form(_, parts) => parts.iter().map(|(_, term)| term).collect(),
        }
    }

    /// The term and all that is inside it.
    pub fn subterms(&self) -> Vec<&Term> {
        [self].into_iter().chain(self.children().into_iter().flat_map(Term::subterms)).collect()
    }

    /// Puts what `replacement` gives in the place of the outermost terms for which it gives one.
    pub fn replace(&mut self, replacement: &impl Fn(&Term) -> Option<Term>) {
        match (replacement(self), self) {
            (Some(term), place) => *place = term,
            (None, Term::Variable(_) | Term::Literal(_)) => {}
            (None, Term::Words(words)) => words.iter_mut().for_each(|it| it.replace(replacement)),
            (None, Term::Form(_, parts)) => {
                parts.iter_mut().for_each(|(_, term)| term.replace(replacement));
            }
        }
    }
}
