//! A generated program, as a tree that is easy to change. It is a few dozen nodes, so functions
//! recurse on it freely.

use std::collections::HashMap;

use super::form::{Construct, Form};

pub type Name = &'static str;

#[derive(Clone, PartialEq)]
pub struct Term<'v> {
    pub form: &'v Form,
    /// The name of a variable, or those that the form binds. A function's own name comes first.
    pub names: Vec<Name>,
    /// Which literal, or which field of a record, it is.
    pub number: usize,
    /// In the order in which they are written.
    pub parts: Vec<Term<'v>>,
}

impl<'v> Term<'v> {
    pub fn new(form: &'v Form, parts: Vec<Term<'v>>) -> Term<'v> {
        Term { form, names: Vec::new(), number: 0, parts }
    }

    pub fn named(self, names: Vec<Name>) -> Term<'v> {
        Term { names, ..self }
    }

    pub fn numbered(self, number: usize) -> Term<'v> {
        Term { number, ..self }
    }

    pub fn construct(&self) -> &'v Construct {
        &self.form.construct
    }

    /// Itself and all that is inside it, each node before its parts.
    pub fn subterms(&self) -> Vec<&Term<'v>> {
        [self].into_iter().chain(self.parts.iter().flat_map(Term::subterms)).collect()
    }

    /// Whether `name` is anywhere in it.
    pub fn mentions(&self, name: Name) -> bool {
        self.names.contains(&name) || self.parts.iter().any(|part| part.mentions(name))
    }

    /// What shrinking makes less: the number of nodes and names, and then the sum of the literals.
    pub fn size(&self) -> (usize, usize) {
        let subterms = self.subterms();
        let nodes = subterms.iter().map(|term| 1 + term.names.len()).sum();
        (nodes, subterms.iter().map(|term| term.number).sum())
    }

    /// This term, with each subterm replaced for which `replacement` gives one. That is asked in
    /// the order of [`subterms`](Self::subterms), and never about the inside of what it replaces.
    pub fn rewritten(
        &self,
        replacement: &mut dyn FnMut(&Term<'v>) -> Option<Term<'v>>,
    ) -> Term<'v> {
        replacement(self).unwrap_or_else(|| Term {
            form: self.form,
            names: self.names.clone(),
            number: self.number,
            parts: self.parts.iter().map(|part| part.rewritten(replacement)).collect(),
        })
    }

    pub fn with_names(&self, new_names: &HashMap<Name, Name>) -> Term<'v> {
        Term {
            names: self.names.iter().map(|name| *new_names.get(name).unwrap_or(name)).collect(),
            parts: self.parts.iter().map(|part| part.with_names(new_names)).collect(),
            ..*self
        }
    }

    /// This term, with `new` in place of the subterm at `position`.
    pub fn with_subterm(&self, position: usize, new: &Term<'v>) -> Term<'v> {
        let mut positions = 0..;
        self.rewritten(&mut |_| (positions.next() == Some(position)).then(|| new.clone()))
    }
}
