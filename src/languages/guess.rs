//! The languages in which a text can be read. `run/guess.rs` chooses between them.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::eopl::EOPL;
use super::scheme::SCHEME;
use super::signs::{Sign, has_attached_call};
use super::{LANGUAGES, Language, Program};
use crate::error::{Error, ErrorKind, Hint, Remedy};
use crate::machine::Expr;
use crate::syntax::{Reach, Source, Symbol};

/// The result of parsing a text in one language.
pub(crate) struct Reading {
    pub language: &'static Language,
    pub parsed: Result<Program, Error>,
    /// Whether it loses a tie with any other reading. So a language that needs no homework forms is
    /// preferred, and a Fun program is not taken for Scheme.
    pub is_last_resort: bool,
}

/// The text in each language that is worth trying, in order. Each is parsed when it is asked for.
pub(crate) fn readings(source: &Arc<Source>) -> impl Iterator<Item = Reading> {
    let mut as_fun: Option<Program> = None;
    let worth_trying = LANGUAGES.iter().filter(|language| (language.could_be)(source.plain()));
    worth_trying.filter_map(move |&language| {
        let mut reading = Reading::new(language, source);
        if language == Language::fun() {
            as_fun = reading.parsed.as_ref().ok().cloned();
        }
        // Otherwise a typo such as `x + 1` with no `x` would run in silence, since EOPL's ρ0 has one.
        if *language == EOPL
            && Sign::find(source.plain()).is_none_or(|sign| !sign.languages.contains(&language))
        {
            reading.is_last_resort = true;
            return reading
                .parsed
                .as_ref()
                .is_ok_and(|it| !it.uses_initial_names())
                .then_some(reading);
        }
        if let Some(as_fun) = as_fun.as_ref().filter(|_| *language == SCHEME) {
            reading.is_last_resort = true;
            return reading.could_rival(as_fun).then_some(reading);
        }
        Some(reading)
    })
}

impl Reading {
    pub fn new(language: &'static Language, source: &Arc<Source>) -> Reading {
        let parsed = Program::from_source(language, source.clone());
        let is_last_resort = parsed.as_ref().is_ok_and(|program| program.needs_homework);
        Reading { language, parsed, is_last_resort }
    }

    /// Nearly any text with matching brackets is Scheme, a faulty Fun program included. So one that
    /// writes its calls `f(x)` is Scheme only if that leaves fewer names unbound.
    fn could_rival(&self, as_fun: &Program) -> bool {
        let has_call = has_attached_call(as_fun.source.plain());
        self.parsed.as_ref().is_ok_and(|program| {
            !has_call || program.unbound_names().len() < as_fun.unbound_names().len()
        })
    }

    /// Whether the whole text was read. A parser finds what is `unsupported` only after that.
    pub fn is_whole(&self) -> bool {
        self.parsed.as_ref().err().is_none_or(|error| error.kind() == ErrorKind::Unsupported)
    }

    /// A key for ordering readings by how far they got. Stopping at a limit ranks above a syntax
    /// error, since nothing wrong was found.
    pub fn progress(&self) -> impl Ord + use<> {
        let error = self.parsed.as_ref().err();
        let is_at_limit = error.is_some_and(|error| error.kind() == ErrorKind::Limit);
        (self.is_whole(), is_at_limit, error.and_then(Error::span).map(|span| span.start))
    }

    /// Returns the program, or the error with a hint that says which language was tried.
    pub fn into_program(self) -> Result<Program, Error> {
        let title = self.language.title;
        let hint = Hint::naming("", Remedy::AnyLanguage, " chooses another language")
            .with_prefix(&format!("this was read as {title}; "));
        self.parsed
            .map_err(|error| error.hint_if((self.language != Language::fun()).then_some(hint)))
    }
}

impl Program {
    fn uses_initial_names(&self) -> bool {
        let mut names = self.conventions.all_initial().filter_map(|it| self.tree.symbol(it.name()));
        names.any(|name| self.tree.has_free(name))
    }

    /// The names that it uses where nothing binds them.
    pub(crate) fn unbound_names(&self) -> HashSet<Symbol> {
        let tree = &*self.tree;
        // A variable that is looked up by name can only find a definition, or another indexed
        // binder.
        let mut indexed: HashMap<Symbol, usize> = HashMap::new();
        for binder in tree.binders().filter(|binder| binder.indexed) {
            *indexed.entry(binder.name).or_default() += 1;
        }
        let mut unbound = HashSet::new();
        for &phrase in self.phrases.iter() {
            let undefined_yet = match tree[phrase] {
                Expr::Define { name, .. } if !self.conventions.has_open_top_level => {
                    Some(tree[name].name)
                }
                _ => None,
            };
            let is_bound = |name| {
                indexed.get(&name).is_some_and(|&count| count > 1 || undefined_yet != Some(name))
            };
            let mut pending = vec![phrase];
            while let Some(expr) = pending.pop() {
                let far = tree.variable(expr).filter(|variable| variable.reach == Reach::ByName);
                unbound.extend(far.map(|variable| variable.name).filter(|&name| !is_bound(name)));
                pending.extend(tree[expr].parts(tree));
            }
        }
        unbound.retain(|&name| self.conventions.initial_value_in(tree, name).is_none());
        unbound
    }
}
