//! Reads a configuration that someone wrote, as the job that goes on from it.

use std::sync::Arc;

use super::Input;
use crate::error::{Error, ErrorKind, Remedy, on_the_command_line};
use crate::languages::{LANGUAGES, Language, Program};
use crate::notation::Notation;
use crate::notation::read::Reader;
use crate::run::guess::TRIAL_STEPS;
use crate::run::{Budget, Job, Options, Origin};
use crate::state::{Control, State};
use crate::syntax::{ExprId, Source};

impl Input {
    /// As `load`, for a text that is a configuration in `notation`. If the language is guessed, the
    /// job's options name none.
    pub fn load_state(&self, given: Options, notation: &Arc<Notation>) -> Result<Job, Error> {
        let Input::Program(source, _) = self else {
            let error = Error::input("this is a JSON trace, and not a configuration");
            return Err(error.hint("`--from` starts a trace at a later step"));
        };
        if source.text().trim().is_empty() {
            let name = source.name();
            return Err(Error::input(format!("{name} is empty: there is no configuration in it")));
        }
        let options = given.or(self.implied_options(given)?);
        Budget::new(options).check_parse_fits(source)?;
        let read_in = |language| job_in(language, source, options, notation);
        options.language.map_or_else(|| guess(read_in), read_in)
    }
}

/// The first reading that runs without an error, or else the first of all. If no language reads the
/// text, it gives the error of the one that got furthest.
fn guess(read_in: impl Fn(&'static Language) -> Result<Job, Error>) -> Result<Job, Error> {
    let mut first_stuck = None;
    let mut errors = Vec::new();
    for &language in LANGUAGES {
        match read_in(language) {
            Ok(job) if gets_stuck(&job) => _ = first_stuck.get_or_insert(job),
            Ok(job) => return Ok(job),
            Err(error) => errors.push((language, error)),
        }
    }
    first_stuck.ok_or_else(|| {
        // Of those that got equally far, the last in this order is chosen.
        let furthest = errors.into_iter().rev().max_by_key(|(_, error)| progress(error));
        let Some((language, error)) = furthest else {
            return Error::input("no language could read the configuration");
        };
        let tried = on_the_command_line(Remedy::TitledLanguage(language.choice()));
        error.hint(format!("this was read as {tried}, and no other language gets further"))
    })
}

fn gets_stuck(job: &Job) -> bool {
    let Ok(mut run) = job.start() else { return true };
    run.limit_steps(TRIAL_STEPS);
    run.skip_to(u64::MAX);
    run.error().is_some_and(|error| error.kind() != ErrorKind::Limit)
}

/// How far a reading got. One that stops at a limit has found nothing wrong.
fn progress(error: &Error) -> impl Ord + use<> {
    let is_allowed = error.kind() != ErrorKind::Unsupported;
    (is_allowed, error.kind() == ErrorKind::Limit, error.span().map(|span| span.start))
}

fn job_in(
    language: &'static Language,
    source: &Arc<Source>,
    options: Options,
    notation: &Arc<Notation>,
) -> Result<Job, Error> {
    let empty = Program::for_fragments_of(language, options.lambda_switches(), source)?;
    empty.require(options.semantics())?;
    let mut reader = Reader::new(notation, &empty, options.semantics());
    let state = reader.whole_state(source)?;
    let program = reader.program().clone().taken_from(source, phrase_of(&state));
    Ok(Job::new(program, options).in_notation(notation).starting_from(Origin { state, phrase: 0 }))
}

/// What is left of the phrase that `state` is part of. Its form decides how the answer is printed.
fn phrase_of(state: &State) -> Option<ExprId> {
    let outermost = state.frames(0).last().map(|frame| frame.site);
    outermost.or(match state.control {
        Control::Eval(expr, _) => Some(expr),
        Control::Apply(_) => None,
    })
}
