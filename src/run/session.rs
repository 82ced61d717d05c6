//! What the REPL remembers from one entry to the next.
//!
//! Fun's entries are appended to one text, and their nodes to one tree. Each phrase runs on a copy
//! of the machine, so undoing one is just not keeping the copy.

use std::collections::BTreeSet;

use super::{Options, Run};
use crate::error::{Error, ErrorKind};
use crate::languages::{Language, Program};
use crate::machine::Semantics;
use crate::syntax::Source;

const NAME: &str = "<repl>";

pub struct Session {
    language: &'static Language,
    options: Options,
    /// Every phrase so far, in a language that has phrases.
    program: Program,
    /// The indices of those that were not undone when they were entered.
    kept: BTreeSet<usize>,
    /// The latest run that was kept, at its end.
    latest: Run,
}

/// One phrase of an entry.
#[derive(Clone)]
pub struct Phrase {
    program: Program,
    index: usize,
}

impl Session {
    pub fn new(language: &'static Language, options: Options) -> Result<Session, Error> {
        let program = Program::empty(language, NAME);
        let latest = Run::new(&program, options)?;
        Ok(Session { language, options, program, kept: BTreeSet::new(), latest })
    }

    pub fn language(&self) -> &'static Language {
        self.language
    }

    pub fn semantics(&self) -> Semantics {
        self.options.semantics()
    }

    pub fn latest(&self) -> &Run {
        &self.latest
    }

    /// An empty session under other semantics, and the phrases that would rebuild this one there.
    pub fn under(&self, semantics: Semantics) -> Result<(Session, Vec<Phrase>), Error> {
        let session = Session {
            program: self.program.clone(),
            kept: self.kept.clone(),
            ..Session::new(self.language, self.options.under(semantics))?
        };
        let phrase = |&index| Phrase { program: self.program.clone(), index };
        Ok((session, self.kept.iter().map(phrase).collect()))
    }

    /// Whether `text` is an entry, right or wrong, and not just the start of one.
    pub fn is_whole(&self, text: &str) -> bool {
        let parse = |text: &str| {
            Source::checked(NAME, text)
                .and_then(|source| Program::from_source(self.language, source))
        };
        match parse(text) {
            // A phrase could still go on, unless it has its `;;` and so cannot take another.
            Ok(program) if self.language.values.has_phrases => {
                program.phrases.is_empty() || parse(&format!("{text}\n;;")).is_err()
            }
            Ok(_) => true,
            Err(error) => error.kind() != ErrorKind::Syntax || !error.0.is_unfinished,
        }
    }

    /// Parses an entry. `name` is what its syntax errors call it.
    pub fn enter(&mut self, name: Option<&str>, text: &str) -> Result<Vec<Phrase>, Error> {
        let alone =
            Program::from_source(self.language, Source::checked(name.unwrap_or(NAME), text)?)?;
        if !self.language.values.has_phrases {
            return Ok(vec![Phrase { program: alone, index: 0 }]);
        }
        let ending = if self.is_whole(text) { "" } else { "\n;;" };
        let earlier = self.program.phrases.len();
        self.program =
            self.program.followed_by(&format!("{}{ending}\n", alone.source.text().trim_end()))?;
        Ok((earlier..self.program.phrases.len())
            .map(|index| Phrase { program: self.program.clone(), index })
            .collect())
    }

    /// A run of `phrase` at step 0. The session does not change unless the run is kept.
    pub fn start(&self, phrase: &Phrase) -> Result<Run, Error> {
        match self.language.values.has_phrases {
            true => Ok(self.latest.continuing(&phrase.program, phrase.index)),
            false => Run::new(&phrase.program, self.options),
        }
    }

    /// Goes on from a run of `phrase` that has finished.
    pub fn keep(&mut self, phrase: &Phrase, run: Run) {
        self.kept.extend(self.language.values.has_phrases.then_some(phrase.index));
        self.latest = run;
    }
}
