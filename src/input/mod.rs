//! Reads a program, a stored trace or a configuration, and makes it the job to run.

mod files;
mod state;
mod stored;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use crate::error::Error;
use crate::languages::{Language, Program, too_large};
use crate::machine::Passing;
use crate::run::guess::{Guess, guess};
use crate::run::{Budget, Job, Options};
use crate::syntax::{self, MAX_SOURCE_BYTES, Source};
use crate::trace::Stored;

pub use files::{read_notation, read_text};

/// The most bytes that a program within the limit can take: UTF-16 with CRLF endings.
const MAX_FILE_BYTES: u64 = 4 * MAX_SOURCE_BYTES as u64 + 2;

/// What a file turned out to hold.
pub enum Input {
    /// A program's text, and what its extension says about it.
    Program(Arc<Source>, Option<(&'static Language, Passing)>),
    Trace(Box<Stored>),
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
        let (name, mut file) = open(path)?;
        let unreadable = |error: io::Error| Error::unreadable(&name, &error);
        let mut bytes = Vec::new();
        // The start of a file is enough to tell a trace, which may be far larger than a program.
        file.by_ref().take(4096).read_to_end(&mut bytes).map_err(unreadable)?;
        if is_trace_name(path)
            || syntax::decode(&bytes).is_some_and(|start| looks_like_json(&start))
        {
            let stored = if path != Path::new("-") && path.is_file() {
                let path = path.to_owned();
                Stored::read(&name, Box::new(move || Ok(Box::new(File::open(&path)?))))
            } else {
                // A pipe can be read only once.
                file.take(Options::default().trace_limit())
                    .read_to_end(&mut bytes)
                    .map_err(unreadable)?;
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

    /// Parses the program. Options that are not `given` come from the file's extension or the
    /// trace's header. If none of these names a language, it is guessed.
    pub fn load(&self, given: Options) -> Result<Job, Error> {
        Ok(self.load_with_other_answers(given)?.0)
    }

    /// Like `load`. If the language was guessed, also lists the others that give a different
    /// answer.
    pub fn load_with_other_answers(
        &self,
        given: Options,
    ) -> Result<(Job, Vec<&'static Language>), Error> {
        let source = match self {
            Input::Program(source, _) => source.clone(),
            Input::Trace(stored) => stored.source()?,
        };
        let options = given.or(self.implied_options(given)?);
        Budget::new(options).check_parse_fits(&source)?;
        let Guess { program, disagreeing } = match options.language {
            Some(language) => {
                let program = Program::switched(language, options.lambda_switches(), source)?;
                Guess { program, disagreeing: Vec::new() }
            }
            None => guess(&source, options)?,
        };
        Ok((Job::new(program, options), disagreeing))
    }

    /// What the trace's header says, or the file's extension if it is of the language that is `given`.
    fn implied_options(&self, given: Options) -> Result<Options, Error> {
        Ok(match self {
            Input::Program(_, implied) => {
                let (language, passing) = implied
                    .filter(|&(own, _)| given.language.is_none_or(|given| given == own))
                    .unzip();
                let language = language.or(given.lambda_switches().implied_language());
                Options {
                    language,
                    passing: passing.filter(|_| !given.normalizes),
                    ..Options::default()
                }
            }
            Input::Trace(stored) => Options { language: stored.language()?, ..stored.semantics()? },
        })
    }
}

/// A file, or standard input for `-`, and what messages call it.
pub fn open(path: &Path) -> Result<(String, Box<dyn Read>), Error> {
    if path == Path::new("-") {
        return Ok(("<stdin>".to_owned(), Box::new(io::stdin())));
    }
    let name = path.display().to_string();
    // Of a folder, Windows would say only that permission is denied.
    let file =
        if path.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { File::open(path) };
    let file = file.map_err(|error| Error::unreadable(&name, &error))?;
    Ok((name, Box::new(file)))
}

pub fn language_of(path: &Path) -> Option<(&'static Language, Passing)> {
    Language::of_extension(path.extension()?.to_str()?)
}

pub fn is_trace_name(path: &Path) -> bool {
    path.extension().is_some_and(|extension| {
        ["json", "jsonl", "ndjson"].iter().any(|known| extension.eq_ignore_ascii_case(known))
    })
}

/// Whether `text` starts as a JSON object does. No program can.
fn looks_like_json(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}
