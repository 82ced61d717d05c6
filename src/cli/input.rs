//! Loads the program that a command is given, and says how it was read.

use std::path::Path;

use super::options::ProgramArgs;
use super::{SUCCESS, Status, output};
use crate::error::Error;
use crate::languages::{Language, Program};
use crate::run::{Ending, Options, Run};
use crate::trace::{Input, Job};
use crate::wording::words;

impl ProgramArgs {
    pub fn load(&self) -> Result<Job, Error> {
        let input = match (&self.text, &self.file) {
            (Some(text), _) => Input::from_text(text)?,
            (None, file) => Input::read(file.as_deref().unwrap_or(Path::new("-")))?,
        };
        announced(&input, self.flags.options())
    }
}

/// Loads a program, and says on standard error what the user could not know about how it was read.
pub fn announced(input: &Input, options: Options) -> Result<Job, Error> {
    let job = input.load(options)?;
    let Program { language, source, phrases, .. } = &job.program;
    if job.options.language.is_none() && *language != Language::fun() {
        output::note(&format!("read as {} (`--lang {}`)", language.title, language.name));
    }
    if phrases.is_empty() {
        output::note(&format!(
            "{} is empty, or all comments: there is nothing to run",
            source.name()
        ));
    }
    Ok(job)
}

/// The exit status of a run that has stopped.
pub fn status(job: &Job, run: &Run) -> Status {
    run.ending()
        .and_then(Ending::error)
        .map_or(SUCCESS, |error| Err(with_other_readings(job, error.clone())))
}

/// Adds a hint to the error of a guessed run, if the guess could have gone another way.
pub fn with_other_readings(job: &Job, error: Error) -> Error {
    let mut others =
        if job.options.language.is_none() { job.program.other_readings() } else { Vec::new() };
    // One language may parse another's keywords as names. A reading that runs is the likelier.
    if others.iter().any(starts_well) {
        others.retain(starts_well);
    }
    let flags: Vec<_> = others
        .iter()
        .map(|other| format!("{} (`--lang {}`)", other.language.title, other.language.name))
        .collect();
    let guess = job.program.language.title;
    let hint = format!("this was read as {guess}; it is also {}", words::listed(&flags, "and"));
    error.hint_if((!flags.is_empty()).then_some(hint))
}

fn starts_well(program: &Program) -> bool {
    Run::new(program, Options::default()).is_ok_and(|mut run| {
        run.skip_to(100);
        run.ending().and_then(Ending::error).is_none()
    })
}
