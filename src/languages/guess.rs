//! The languages in which a text can be read. `run/guess.rs` chooses between them.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::scheme::SCHEME;
use super::{LANGUAGES, Language, Program};
use crate::error::{Error, ErrorKind, Hint, Remedy};
use crate::machine::Expr;
use crate::syntax::{Reach, Source, Symbol};

/// What one language makes of a text.
pub(crate) struct Reading {
    pub language: &'static Language,
    pub parsed: Result<Program, Error>,
}

/// The text in each language that is worth trying, in order. Each is parsed when it is asked for.
pub(crate) fn readings(source: &Arc<Source>) -> impl Iterator<Item = Reading> {
    let mut is_fun = false;
    LANGUAGES.iter().filter_map(move |&language| {
        // Nearly any text with matching brackets is Scheme, a faulty Fun program included.
        let yields_to_fun = is_fun && *language == SCHEME;
        if yields_to_fun || !(language.could_be)(source.plain()) {
            return None;
        }
        let parsed = Program::from_source(language, source.clone());
        is_fun |= language == Language::fun() && parsed.is_ok();
        Some(Reading { language, parsed })
    })
}

impl Reading {
    /// Whether the whole text was read. A parser finds what is `unsupported` only after that.
    pub fn is_whole(&self) -> bool {
        self.parsed.as_ref().err().is_none_or(|error| error.kind() == ErrorKind::Unsupported)
    }

    /// How far the language read. One that stopped at a limit found nothing wrong.
    pub fn progress(&self) -> impl Ord + use<> {
        let error = self.parsed.as_ref().err();
        let is_at_limit = error.is_some_and(|error| error.kind() == ErrorKind::Limit);
        (self.is_whole(), is_at_limit, error.and_then(Error::span).map(|span| span.start))
    }

    /// The program, or else the error, which says whose it is.
    pub fn into_program(self) -> Result<Program, Error> {
        let title = self.language.title;
        let hint = Hint::naming("", Remedy::AnyLanguage, " chooses another language")
            .led_by(&format!("this was read as {title}; "));
        self.parsed
            .map_err(|error| error.hint_if((self.language != Language::fun()).then_some(hint)))
    }
}

impl Program {
    /// How many different names it uses where nothing binds them.
    pub(crate) fn unbound_names(&self) -> usize {
        let tree = &*self.tree;
        // A variable that goes by name can only find a definition, or another indexed binder.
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
        unbound.len()
    }
}
