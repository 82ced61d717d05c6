//! Loads the program that a command is given, and says how it was read.

use std::path::Path;
use std::sync::Arc;

use super::options::ProgramArgs;
use super::overwrite::Target;
use super::{SUCCESS, Status, output};
use crate::error::{Error, Remedy, on_the_command_line};
use crate::input::Input;
use crate::languages::{Language, Program};
use crate::notation::Notation;
use crate::run::guess::alternatives;
use crate::run::{Job, Options, Run};
use crate::wording::words::{self, harmless};

impl ProgramArgs {
    pub fn load(&self) -> Result<Job, Error> {
        self.load_for_output(None)
    }

    /// Like `load`, for a command that will write to `target`. It is an error if that is the input.
    pub fn load_for_output(&self, target: Option<Target>) -> Result<Job, Error> {
        load_with_notes(&self.read(target)?, self.flags.options())
    }

    /// What the command is given. It is an error if that is the `target` that it will write to.
    pub fn read(&self, target: Option<Target>) -> Result<Input, Error> {
        Ok(match &self.text {
            Some(text) => Input::from_text(text)?,
            None => {
                let origin = self.file.as_deref().unwrap_or(Path::new("-"));
                let input = Input::read(origin)?;
                target.map_or(Ok(()), |target| target.check_overwrite(&input, origin))?;
                input
            }
        })
    }
}

/// Says on standard error which forms probably do not mean what their writer thinks.
pub fn warn(program: &Program) {
    const MOST: usize = 5;
    for warning in program.warnings.iter().take(MOST) {
        let place = format!("{}:{}", program.source.name(), program.source.place(warning.span));
        output::to_stderr(&format!("warning: {}: {}\n", harmless(&place), warning.message));
    }
}

/// Loads a program, and says on standard error what the user could not know about how it was read.
pub fn load_with_notes(input: &Input, options: Options) -> Result<Job, Error> {
    let (job, disagreeing) = input.load_with_other_answers(options)?;
    let Program { language, source, phrases, .. } = &job.program;
    let read_as = format!("read as {}", with_flags(&[language]));
    if !disagreeing.is_empty() {
        output::note(&format!(
            "{read_as}; the answer is different in {}",
            with_flags(&disagreeing)
        ));
    } else if job.options.language.is_none() && *language != Language::fun() {
        output::note(&read_as);
    }
    warn(&job.program);
    if phrases.is_empty() {
        let name = source.name();
        output::note(&format!("{name} is empty, or all comments: there is nothing to run"));
    }
    Ok(job)
}

/// Loads a configuration to go on from, and says on standard error which language was guessed.
pub fn load_state(input: &Input, options: Options, notation: &Arc<Notation>) -> Result<Job, Error> {
    let job = input.load_state(options, notation)?;
    if job.options.language.is_none() {
        output::note(&format!("read as {}", with_flags(&[job.program.language])));
    }
    Ok(job)
}

/// The exit status of a run that has stopped.
pub fn status(job: &Job, run: &Run) -> Status {
    let Some(error) = run.error() else { return SUCCESS };
    let start = run.job().start()?;
    Err(with_other_readings(job, run.explained(error.clone(), &start)))
}

/// Adds a hint to the error of a guessed run, if the guess could have gone another way.
pub fn with_other_readings(job: &Job, error: Error) -> Error {
    if job.options.language.is_some() || job.origin.is_some() {
        return error;
    }
    let others = alternatives(&job.program, job.options);
    let title = job.program.language.title;
    let hint = format!("this was read as {title}; it is also {}", with_flags(&others));
    error.hint_if((!others.is_empty()).then_some(hint))
}

/// ``MiniML (`--lang miniml`) and FAE (`--lang fae`)``
fn with_flags(languages: &[&Language]) -> String {
    let each = languages
        .iter()
        .map(|language| on_the_command_line(Remedy::TitledLanguage(language.choice())));
    words::listed(&each.collect::<Vec<_>>(), "and")
}
