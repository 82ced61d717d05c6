//! Reads programs and traces, and decides which language a program is in.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use super::options::{ProgramArgs, Settings};
use super::{SUCCESS, Status, output};
use crate::error::Error;
use crate::languages::Language;
use crate::machine::Semantics;
use crate::program::{Program, too_large};
use crate::run::{Ending, Limits, Run};
use crate::syntax::{self, MAX_SOURCE_BYTES, Source};
use crate::trace::{Job, MAX_TRACE_BYTES, Range, Stored, looks_like_json};
use crate::words;

/// The most bytes that a program within the limit can take: UTF-16 with CRLF endings.
const MAX_FILE_BYTES: u64 = 4 * MAX_SOURCE_BYTES as u64 + 2;

/// What a file turned out to hold.
pub enum Input {
    /// A program's text, and what its extension says about it.
    Program(Arc<Source>, Option<(&'static Language, Semantics)>),
    Trace(Box<Stored>),
}

/// A program that is ready to run.
pub struct Loaded {
    pub job: Job,
    guessed: bool,
}

impl Input {
    pub fn from_text(text: &str) -> Result<Input, Error> {
        match looks_like_json(text) {
            true => Ok(Input::Trace(Box::new(Stored::from_bytes("-e", text.as_bytes().into())?))),
            false => Ok(Input::Program(Source::checked("-e", text)?, None)),
        }
    }

    /// Reads a file, or standard input for `-`.
    pub fn read(path: &Path) -> Result<Input, Error> {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { "<stdin>".to_owned() } else { path.display().to_string() };
        let unreadable = |error: io::Error| Error::unreadable(&name, &error);
        let mut file: Box<dyn Read> = if is_stdin {
            Box::new(io::stdin())
        } else {
            Box::new(File::open(path).map_err(unreadable)?)
        };
        let mut bytes = Vec::new();
        // The start of a file is enough to tell a trace, which may be far larger than a program.
        file.by_ref().take(4096).read_to_end(&mut bytes).map_err(unreadable)?;
        if is_trace_name(path)
            || syntax::decode(&bytes).is_some_and(|start| looks_like_json(&start))
        {
            let stored = if !is_stdin && path.is_file() {
                let path = path.to_owned();
                Stored::read(&name, Box::new(move || Ok(Box::new(File::open(&path)?))))
            } else {
                // A pipe can be read only once.
                file.take(MAX_TRACE_BYTES).read_to_end(&mut bytes).map_err(unreadable)?;
                Stored::from_bytes(&name, bytes.into())
            };
            return Ok(Input::Trace(Box::new(stored?)));
        }
        file.take(MAX_FILE_BYTES).read_to_end(&mut bytes).map_err(unreadable)?;
        let Some(text) = syntax::decode(&bytes) else {
            let error = Error::input(format!("cannot read {name}: it is a binary file, not text"));
            return Err(error.hint("save the program as plain text"));
        };
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return Err(too_large(&name));
        }
        Ok(Input::Program(Source::checked(&name, &text)?, language_of(path)))
    }

    /// The program, under the flags that were given. Those of a trace are its defaults.
    pub fn load(&self, settings: &Settings) -> Result<Loaded, Error> {
        let (source, language, semantics) = match self {
            Input::Program(source, implied) => {
                let implied = implied
                    .filter(|&(language, _)| settings.lang.is_none_or(|given| given == language));
                let (language, semantics) = implied.unzip();
                (source.clone(), language, semantics.unwrap_or_default())
            }
            Input::Trace(stored) => {
                (stored.source()?, stored.language()?, stored.semantics(Semantics::default())?)
            }
        };
        let language = settings.lang.or(language);
        let program = match language {
            Some(language) => Program::from_source(language, source)?,
            None => Program::guess(&source)?,
        };
        let range = Range { max_steps: settings.max_steps, ..Range::default() };
        let job = Job {
            program,
            semantics: settings.semantics(semantics),
            limits: settings.limits(),
            range,
        };
        Ok(Loaded { job, guessed: language.is_none() })
    }
}

impl ProgramArgs {
    pub fn load(&self) -> Result<Loaded, Error> {
        let input = match (&self.text, &self.file) {
            (Some(text), _) => Input::from_text(text)?,
            (None, file) => Input::read(file.as_deref().unwrap_or(Path::new("-")))?,
        };
        Ok(input.load(&self.settings)?.announced())
    }
}

impl Loaded {
    /// Says on standard error what the user could not know about how the program was read.
    pub fn announced(self) -> Loaded {
        let program = &self.job.program;
        if self.guessed && program.language != Language::fun() {
            output::note(&format!(
                "read as {} (`--lang {}`)",
                program.language.title, program.language.name
            ));
        }
        if program.phrases.is_empty() {
            output::note(&format!(
                "{} is empty, or all comments: there is nothing to run",
                program.source.name()
            ));
        }
        self
    }

    /// The exit status of a run that has stopped.
    pub fn status(&self, run: &Run) -> Status {
        run.ending()
            .and_then(Ending::error)
            .map_or(SUCCESS, |error| Err(self.with_other_readings(error.clone())))
    }

    /// Adds a hint to the error of a guessed run, if the guess could have gone another way.
    pub fn with_other_readings(&self, error: Error) -> Error {
        let mut others = if self.guessed { self.job.program.other_readings() } else { Vec::new() };
        // One language may parse another's keywords as names. A reading that runs is the likelier.
        if others.iter().any(starts_well) {
            others.retain(starts_well);
        }
        let flags: Vec<_> = others
            .iter()
            .map(|other| format!("{} (`--lang {}`)", other.language.title, other.language.name))
            .collect();
        let guess = self.job.program.language.title;
        error.hint_if((!flags.is_empty()).then(|| {
            format!("this was read as {guess}; it is also {}", words::listed(&flags, "and"))
        }))
    }
}

fn starts_well(program: &Program) -> bool {
    Run::new(program, Semantics::default(), Limits::default()).is_ok_and(|mut run| {
        run.skip_to(100);
        run.ending().and_then(Ending::error).is_none()
    })
}

pub fn language_of(path: &Path) -> Option<(&'static Language, Semantics)> {
    Language::of_extension(path.extension()?.to_str()?)
}

pub fn is_trace_name(path: &Path) -> bool {
    path.extension().is_some_and(|extension| {
        ["json", "jsonl"].iter().any(|known| extension.eq_ignore_ascii_case(known))
    })
}
