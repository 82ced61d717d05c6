//! Makes a failing sample smaller, for as long as it still fails.
//!
//! A change need not keep the program's meaning, or even its types. One that spoils the program is
//! not [admitted](Vocabulary::admit), and so costs no run of the student's machine.

use std::collections::hash_map::{Entry, HashMap};

use super::form::Construct;
use super::term::{Name, Term};
use super::types::Type;
use super::{Sample, Vocabulary};

/// The terms that might stand in place of the subterm at some position of a whole term.
type Replacements = for<'v> fn(&'v Vocabulary, &Term<'v>, &Term<'v>) -> Vec<Term<'v>>;

impl Vocabulary {
    /// A sample that `fails`, as `sample` does, while none that is one change smaller does.
    pub fn shrunk<'v>(
        &'v self,
        mut sample: Sample<'v>,
        mut fails: impl FnMut(&Sample) -> bool,
    ) -> Sample<'v> {
        // A few changes at each place do most of the work. All the others are tried on what is left.
        loop {
            let has_shrunk = [likely as Replacements, unlikely]
                .into_iter()
                .any(|replacements| self.shrink_once(&mut sample, replacements, &mut fails));
            if !has_shrunk {
                let renamed = self.renamed(&sample.term).and_then(|term| self.admit(term));
                return renamed.filter(|it| it.term != sample.term && fails(it)).unwrap_or(sample);
            }
        }
    }

    /// Goes through `sample` from its root, and returns whether it has made it smaller.
    fn shrink_once<'v>(
        &'v self,
        sample: &mut Sample<'v>,
        replacements: Replacements,
        fails: &mut dyn FnMut(&Sample) -> bool,
    ) -> bool {
        let first_size = sample.term.size();
        let mut position = 0;
        while let Some(&subterm) = sample.term.subterms().get(position) {
            let mut candidates = replacements(self, &sample.term, subterm);
            candidates.retain(|candidate| candidate.size() < subterm.size());
            candidates.sort_by_key(Term::size);
            let smaller = (candidates.iter())
                .filter_map(|candidate| self.admit(sample.term.with_subterm(position, candidate)))
                .filter(|it| it.outcome.is_as_plain_as(&sample.outcome))
                .find(|candidate| fails(candidate));
            match smaller {
                Some(smaller) => *sample = smaller,
                None => position += 1,
            }
        }
        sample.term.size() < first_size
    }

    /// `term` with the first names in turn, so that terms which differ only in theirs become one.
    fn renamed<'v>(&self, term: &Term<'v>) -> Option<Term<'v>> {
        let subterms = term.subterms();
        let is_called = |name: Name| {
            let mut calls =
                subterms.iter().filter(|it| matches!(it.construct(), Construct::Call(_)));
            let is_name = |it: &Term| *it.construct() == Construct::Variable && it.names == [name];
            calls.any(|call| call.parts.first().is_some_and(is_name))
        };
        let function = Type::Function(Vec::new(), Box::new(Type::Integer));
        let mut unused = [Type::Integer, function].map(|own| self.names_for(&own).into_iter());
        let mut new_names = HashMap::new();
        for &name in subterms.iter().flat_map(|subterm| &subterm.names) {
            if let Entry::Vacant(entry) = new_names.entry(name) {
                entry.insert(unused[usize::from(is_called(name))].next()?);
            }
        }
        Some(term.with_names(&new_names))
    }

    fn literals(&self, numbers: std::ops::Range<usize>) -> impl Iterator<Item = Term<'_>> {
        let form = self.form(&Construct::Integer);
        numbers.filter_map(move |number| Some(Term::new(form?, Vec::new()).numbered(number)))
    }
}

/// One of the subterm's own parts, or 0.
fn likely<'v>(vocabulary: &'v Vocabulary, _: &Term<'v>, subterm: &Term<'v>) -> Vec<Term<'v>> {
    let zero = vocabulary.literals(0..1).filter(|_| !subterm.parts.is_empty());
    subterm.parts.iter().cloned().chain(zero).collect()
}

fn unlikely<'v>(vocabulary: &'v Vocabulary, whole: &Term<'v>, subterm: &Term<'v>) -> Vec<Term<'v>> {
    let leaves = whole.subterms().into_iter().filter(|term| term.parts.is_empty());
    let mut candidates = Vec::from_iter(vocabulary.literals(0..3));
    let others = (subterm.subterms().into_iter().chain(leaves).cloned())
        .chain(inlined(subterm))
        .chain(as_let(vocabulary, subterm))
        .chain(with_a_parameter_less(vocabulary, subterm))
        .chain(with_a_call_less(subterm))
        .chain(without_call_and_lambda(subterm));
    for candidate in others {
        if !candidates.contains(&candidate) {
            candidates.push(candidate);
        }
    }
    candidates
}

/// The name, the value and the body of `let x = e in b` or of `(λx. b) e`.
fn binding<'t, 'v>(term: &'t Term<'v>) -> Option<(Name, &'t Term<'v>, &'t Term<'v>)> {
    match (term.construct(), &term.parts[..]) {
        (Construct::Let | Construct::Define, [value, body]) => {
            Some((term.names.first()?, value, body))
        }
        (Construct::Call(1), [function, value])
            if *function.construct() == Construct::Lambda(1) =>
        {
            Some((function.names.first()?, value, function.parts.first()?))
        }
        _ => None,
    }
}

/// The body of a binding, with the value in place of the name.
fn inlined<'v>(term: &Term<'v>) -> Option<Term<'v>> {
    let (name, value, body) = binding(term)?;
    Some(body.rewritten(&mut |inner| match inner.construct() {
        _ if !inner.names.contains(&name) => None,
        Construct::Variable => Some(value.clone()),
        // It binds the name again.
        _ => Some(inner.clone()),
    }))
}

/// `(λx. b) e` as `let x = e in b`.
fn as_let<'v>(vocabulary: &'v Vocabulary, term: &Term<'v>) -> Option<Term<'v>> {
    let (name, value, body) = binding(term)?;
    let parts = vec![value.clone(), body.clone()];
    Some(Term::new(vocabulary.form(&Construct::Let)?, parts).named(vec![name]))
}

/// `let f = λx. b in … f e …` as `let f = b in … f …`.
fn with_a_call_less<'v>(term: &Term<'v>) -> Option<Term<'v>> {
    let (name, value, body) = binding(term)?;
    let Construct::Lambda(_) = value.construct() else { return None };
    let body = body.rewritten(&mut |inner| {
        let function = inner.parts.first().filter(|function| function.names == [name]);
        function.filter(|_| matches!(inner.construct(), Construct::Call(_))).cloned()
    });
    let parts = vec![value.parts.first()?.clone(), body];
    Some(Term::new(term.form, parts).named(term.names.clone()))
}

/// `(… λx. b) e` as `… b`, for each lambda that the function could come from.
fn without_call_and_lambda<'v>(term: &Term<'v>) -> Vec<Term<'v>> {
    let (Construct::Call(_), [function, ..]) = (term.construct(), &term.parts[..]) else {
        return Vec::new();
    };
    let inner = function.subterms().into_iter().enumerate();
    let lambdas = inner.filter(|(_, it)| matches!(it.construct(), Construct::Lambda(_)));
    lambdas.filter_map(|(at, it)| Some(function.with_subterm(at, it.parts.first()?))).collect()
}

/// `term` with one parameter, and the argument for it, gone from all its functions of some arity.
fn with_a_parameter_less<'v>(vocabulary: &'v Vocabulary, term: &Term<'v>) -> Vec<Term<'v>> {
    let arities = term.subterms().into_iter().filter_map(|inner| match *inner.construct() {
        Construct::Call(arity) | Construct::LetParallel(arity) => Some(arity),
        _ => None,
    });
    let places = arities.flat_map(|arity| (0..arity).map(move |index| (arity, index)));
    places.map(|(arity, index)| without_parameter(vocabulary, term, arity, index)).collect()
}

fn without_parameter<'v>(
    vocabulary: &'v Vocabulary,
    term: &Term<'v>,
    arity: usize,
    index: usize,
) -> Term<'v> {
    let fewer = arity - 1;
    let parts = term.parts.iter().map(|part| without_parameter(vocabulary, part, arity, index));
    let mut new = Term { parts: parts.collect(), names: term.names.clone(), ..*term };
    // The smaller construct, and the positions of the name and the part that it lacks.
    let (construct, name, part) = match *term.construct() {
        Construct::Call(own) if own == arity => (Construct::Call(fewer), None, Some(1 + index)),
        Construct::Lambda(own) if own == arity => (Construct::Lambda(fewer), Some(index), None),
        Construct::LetParallel(2) if arity == 2 => (Construct::Let, Some(index), Some(index)),
        Construct::LetFunction(own) if own == arity => {
            (Construct::LetFunction(fewer), Some(1 + index), None)
        }
        Construct::LetRec(own) if own == arity => (Construct::LetRec(fewer), Some(1 + index), None),
        Construct::DefineFunction(own) if own == arity => {
            (Construct::DefineFunction(fewer), Some(1 + index), None)
        }
        Construct::DefineRec(own) if own == arity => {
            (Construct::DefineRec(fewer), Some(1 + index), None)
        }
        _ => return new,
    };
    if let Some(form) = vocabulary.form(&construct) {
        new.form = form;
        name.into_iter().for_each(|position| _ = new.names.remove(position));
        part.into_iter().for_each(|position| _ = new.parts.remove(position));
    }
    new
}
