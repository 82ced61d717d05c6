//! A program as the page sends it, and the limits that it runs within.

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::notation;
use super::report::Report;
use super::typing::TypingAids;
use crate::error::Error;
use crate::input::Input;
use crate::languages::{LANGUAGES, Language, MAX_NESTING};
use crate::machine::{Passing, Scope};
use crate::notation::Notation;
use crate::notation::definition::MAX_NOTATION_BYTES;
use crate::page;
use crate::run::{Job, MaxSteps, Options};
use crate::syntax::Source;
use crate::wording::words;

const MAX_STEPS: u64 = 100_000_000;
const MAX_MEMORY: u64 = 128 << 20;
const MAX_OUTPUT: u64 = 1 << 20;

/// A choice that is left out is guessed, or is the default.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Submitted {
    code: String,
    lang: Option<String>,
    scope: Option<String>,
    passing: Option<String>,
    #[serde(default)]
    normalize: bool,
    #[serde(default)]
    letters: bool,
    /// The name of a built-in notation.
    notation: Option<String>,
    /// The text of a notation's file. It wins over a name.
    notation_text: Option<String>,
}

/// How a program was read.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Reading {
    language: &'static str,
    /// The languages that a guess passed over, although they give another answer.
    dissenters: Vec<&'static str>,
    warnings: Vec<Report>,
    typing: TypingAids,
}

impl Submitted {
    pub fn load(&self) -> Result<(Job, Reading), Report> {
        let (notation, notation_warnings) = match (&self.notation_text, &self.notation) {
            (Some(text), _) => notation::read(text)?,
            (None, Some(name)) => (notation::built_in(name)?, Vec::new()),
            (None, None) => (Notation::oxford().clone(), Vec::new()),
        };
        let options = Options {
            language: chosen("language", self.lang.as_deref(), LANGUAGES, Language::name)?,
            scope: chosen("scope", self.scope.as_deref(), &Scope::ALL, Scope::name)?,
            passing: chosen("passing", self.passing.as_deref(), &Passing::ALL, Passing::name)?,
            normalizes: self.normalize,
            letters: self.letters,
            max_steps: Some(MaxSteps::Limit(MAX_STEPS)),
            max_memory: Some(MAX_MEMORY),
            max_output: Some(MAX_OUTPUT),
            ..Options::default()
        };
        let input = Input::Program(Source::checked("the program", &self.code)?, None);
        let (job, dissenters) = input.load_with_other_answers(options)?;
        let program = &job.program;
        let warnings = program
            .warnings
            .iter()
            .map(|caution| Report::warning(&caution.message, program.source.corners(caution.span)));
        let reading = Reading {
            language: program.language.name,
            dissenters: dissenters.into_iter().map(Language::name).collect(),
            warnings: warnings.chain(notation_warnings).collect(),
            typing: TypingAids::of(&notation),
        };
        Ok((job.in_notation(&notation), reading))
    }
}

/// What the page needs before it has any program.
pub fn about() -> serde_json::Value {
    let languages = LANGUAGES.iter().map(|language| {
        let extensions = language.extensions.iter().map(|(end, passing)| [*end, passing.name()]);
        json!({
            "name": language.name,
            "title": language.title,
            "extensions": extensions.collect::<Vec<_>>(),
        })
    });
    json!({
        "languages": languages.collect::<Vec<_>>(),
        "scopes": Scope::ALL.map(Scope::name),
        "passings": Passing::ALL.map(Passing::name),
        "notations": notation::about(),
        "mostNotationBytes": MAX_NOTATION_BYTES,
        "rules": page::rules(),
        "limits": format!(
            "{} steps, {} of memory, {} of output and {MAX_NESTING} levels of nesting",
            words::grouped(MAX_STEPS),
            words::bytes(MAX_MEMORY),
            words::bytes(MAX_OUTPUT),
        ),
    })
}

fn chosen<T: Copy>(
    what: &str,
    wanted: Option<&str>,
    all: &[T],
    name: fn(T) -> &'static str,
) -> Result<Option<T>, Error> {
    let find = |wanted: &str| {
        all.iter().copied().find(|&each| name(each) == wanted).ok_or_else(|| {
            let names: Vec<_> = all.iter().map(|&each| format!("`{}`", name(each))).collect();
            Error::input(format!("`{wanted}` is no {what}"))
                .hint(format!("choose {}", words::listed(&names, "or")))
        })
    };
    wanted.map(find).transpose()
}
