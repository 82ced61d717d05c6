//! What the REPL remembers from one entry to the next.
//!
//! Where a language has phrases, entries are appended to one text, and their nodes to one tree. One
//! machine runs them all, and undoes those that fail. None of these is copied, so an entry's cost is
//! its own.

use std::sync::Arc;

use super::calls::STEPS_WATCHED;
use super::{Budget, Options, Run};
use crate::error::{Error, ErrorKind};
use crate::languages::{Language, Phrases, Program};
use crate::machine::{Machine, Semantics};
use crate::notation::Notation;
use crate::syntax::{ExprId, Source};

const NAME: &str = "<repl>";

/// How far a text has got towards being an entry.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Completeness {
    #[default]
    Unfinished,
    /// It needs only its `;;`.
    LacksTerminator,
    /// It is finished, though it may have a syntax error.
    Whole,
}

pub struct Session {
    language: &'static Language,
    options: Options,
    /// The phrases that were not undone when they were entered.
    kept: Vec<ExprId>,
    /// The latest run that was kept, at its end.
    latest: Run,
    /// The phrase that ran last, kept or not.
    last: Option<Phrase>,
}

/// One phrase of an entry.
#[derive(Clone)]
pub enum Phrase {
    /// It is in the session's tree, and goes on from the earlier ones.
    Appended(ExprId),
    /// A program in a language that has no phrases.
    Alone(Program),
}

/// How a phrase ended.
pub enum Outcome {
    Kept,
    Failed(Error),
    Interrupted { step: u64 },
}

impl Session {
    pub fn new(language: &'static Language, options: Options) -> Result<Session, Error> {
        let latest =
            Run::new(&Program::empty_with(language, options.lambda_switches(), NAME)?, options)?;
        Ok(Session { language, options, kept: Vec::new(), latest, last: None })
    }

    pub fn language(&self) -> &'static Language {
        self.language
    }

    pub fn semantics(&self) -> Semantics {
        self.options.semantics()
    }

    pub fn notation(&self) -> &Arc<Notation> {
        self.latest.notation()
    }

    /// From now on, shows its phrases in `notation`. The definitions and the store stay.
    pub fn set_notation(&mut self, notation: &Arc<Notation>) {
        self.latest = self.latest.clone().in_notation(notation);
    }

    pub fn latest(&self) -> &Run {
        &self.latest
    }

    /// An empty session under other semantics, and the phrases that would rebuild this one there.
    pub fn under(&self, semantics: Semantics) -> Result<(Session, Vec<Phrase>), Error> {
        let options = self.options.under(semantics);
        let program = Program { phrases: [].into(), ..self.latest.program().clone() };
        let latest = Run::new(&program, options)?.in_notation(self.notation());
        let session =
            Session { options, latest, kept: self.kept.clone(), last: self.last.clone(), ..*self };
        Ok((session, self.kept.iter().copied().map(Phrase::Appended).collect()))
    }

    pub fn completeness(&self, text: &str) -> Completeness {
        let takes_terminator = || self.parse(NAME, &format!("{text}\n;;")).is_ok();
        match self.parse(NAME, text) {
            // If `;;` can be added, the phrase lacks it, and so could still go on.
            Ok(program)
                if self.language.values.phrases == Phrases::Replied
                    && !program.phrases.is_empty()
                    && takes_terminator() =>
            {
                Completeness::LacksTerminator
            }
            Err(error) if error.kind() == ErrorKind::Syntax && error.0.is_unfinished => {
                if takes_terminator() {
                    Completeness::LacksTerminator
                } else {
                    Completeness::Unfinished
                }
            }
            Ok(_) | Err(_) => Completeness::Whole,
        }
    }

    /// Parses an entry, and gives its phrases, and the entry as a program of its own, for its
    /// warnings. `name` is what its syntax errors call it.
    pub fn enter(
        &mut self,
        name: Option<&str>,
        text: &str,
    ) -> Result<(Vec<Phrase>, Option<Program>), Error> {
        let name = name.unwrap_or(NAME);
        let alone = match self.parse(name, text) {
            Ok(alone) if self.language.values.phrases == Phrases::One => {
                return Ok((vec![Phrase::Alone(alone.clone())], Some(alone)));
            }
            Err(error) if !self.language.conventions.has_open_top_level => return Err(error),
            // An earlier entry may have defined a name that is otherwise a keyword, or is left out.
            alone => alone,
        };
        let source = Source::checked(name, text)?;
        let ending = if self.completeness(text) == Completeness::Whole { "" } else { "\n;;" };
        let appended = self.latest.append(&format!("{}{ending}\n", source.text().trim_end()));
        let phrases = appended.map_err(|error| match &alone {
            Err(own) if own.kind() != ErrorKind::Unsupported => own.clone(),
            _ => error,
        })?;
        Ok((phrases.into_iter().map(Phrase::Appended).collect(), alone.ok()))
    }

    /// Calls `drive` to run `phrase` from step 0. The phrase is undone unless it finishes.
    pub fn run(
        &mut self,
        phrase: &Phrase,
        drive: impl FnOnce(&mut Run) -> Result<(), Error>,
    ) -> Result<Outcome, Error> {
        self.last = Some(phrase.clone());
        let outcome_of = |run: &mut Run| {
            run.machine_mut().keep_latest_cells(Machine::LISTED_CELLS);
            drive(run)?;
            Ok(match run.ending() {
                Some(ending) => ending.error().cloned().map_or(Outcome::Kept, Outcome::Failed),
                None => Outcome::Interrupted { step: run.shown_steps() },
            })
        };
        match phrase {
            Phrase::Alone(program) => {
                let mut run = Run::new(program, self.options)?.in_notation(self.notation());
                let outcome = outcome_of(&mut run);
                if let Ok(Outcome::Kept) = outcome {
                    self.latest = run;
                }
                outcome
            }
            &Phrase::Appended(expr) => {
                self.latest.restart(expr);
                let outcome = outcome_of(&mut self.latest);
                // Phrases that are run again under other semantics are already listed.
                let is_new = self.kept.last().is_none_or(|last| last.index() < expr.index());
                match outcome {
                    Ok(Outcome::Kept) => self.kept.extend(is_new.then_some(expr)),
                    _ => self.latest.undo(),
                }
                outcome
            }
        }
    }

    /// A run of `phrase` at step 0, which leaves the session as it is.
    pub fn dry_run(&self, phrase: &Phrase) -> Result<Run, Error> {
        self.started(phrase, self.latest.clone())
    }

    /// The phrase that ran last, at step 0 again.
    pub fn last(&self) -> Option<Result<Run, Error>> {
        let mut before = self.latest.clone();
        before.undo();
        Some(self.started(self.last.as_ref()?, before))
    }

    /// `error`, which the last phrase has ended in, with notes on how it got there.
    pub fn explained(&self, error: Error) -> Error {
        let Some(Ok(mut start)) = self.last() else { return error };
        start.stop_if_endless();
        let mut stopped = start.clone();
        // The cause of a runaway is plain long before the limit, so only its start is replayed.
        match error.kind() == ErrorKind::Limit {
            true => stopped.skip_to_shown(error.0.step.unwrap_or(0).min(STEPS_WATCHED)),
            false => stopped.skip_to(u64::MAX),
        }
        stopped.explained(error, &start)
    }

    fn started(&self, phrase: &Phrase, mut run: Run) -> Result<Run, Error> {
        match phrase {
            Phrase::Appended(expr) => run.restart(*expr),
            Phrase::Alone(program) => {
                run = Run::new(program, self.options)?.in_notation(self.notation())
            }
        }
        run.machine_mut().keep_latest_cells(Machine::LISTED_CELLS);
        Ok(run)
    }

    fn parse(&self, name: &str, text: &str) -> Result<Program, Error> {
        let source = Source::checked(name, text)?;
        Budget::new(self.options).check_parse_fits(&source)?;
        Program::from_entry(self.language, self.options.lambda_switches(), source)
    }
}
