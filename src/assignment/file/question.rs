//! The keys of a question, and the question that they make.

use std::path::Path;
use std::sync::Arc;

use clap::ValueEnum;

use super::super::Question;
use super::super::points::Points;
use super::super::variant::Variants;
use super::values::{Value, with_choices};
use super::{FileReader, unknown_key};
use crate::error::{Error, ErrorKind};
use crate::input::{Input, read_notation};
use crate::languages::LANGUAGES;
use crate::machine::{Passing, Scope};
use crate::notation::Notation;
use crate::render::{Blank, Filter, Worksheet};
use crate::run::{Job, Options};
use crate::syntax::Source;

pub const QUESTION_KEYS: [&str; 15] = [
    "program",
    "source",
    "lang",
    "points",
    "blank",
    "vary",
    "notation",
    "scope",
    "passing",
    "normalize",
    "letters",
    "only",
    "from",
    "to",
    "state",
];

const USUAL_POINTS: Points = Points::whole(10);

/// Every part of a step. The notes stay, since their blanks show which names to define.
const EVERYTHING: [Blank; 7] =
    [Blank::Rule, Blank::Expr, Blank::Value, Blank::Env, Blank::K, Blank::Store, Blank::Output];

/// What the file has said of a question so far.
#[derive(Clone)]
pub struct Settings<'d> {
    /// The value of `program` or of `source`.
    program: Option<Value<'d>>,
    options: Options,
    is_state: bool,
    notation: Arc<Notation>,
    only: Vec<(&'d str, Value<'d>)>,
    blanks: Vec<Blank>,
    points: Points,
    varies: bool,
}

impl Default for Settings<'_> {
    fn default() -> Self {
        Settings {
            program: None,
            options: Options::default(),
            is_state: false,
            notation: Notation::oxford().clone(),
            only: Vec::new(),
            blanks: EVERYTHING.to_vec(),
            points: USUAL_POINTS,
            varies: false,
        }
    }
}

impl FileReader {
    pub fn set<'d>(&mut self, settings: &mut Settings<'d>, value: Value<'d>) -> Result<(), Error> {
        let options = &mut settings.options;
        match value.key() {
            "program" | "source" => settings.program = Some(value),
            "lang" => options.language = Some(value.one_of(LANGUAGES, |language| language.name)?),
            "scope" => options.scope = Some(value.one_of(&Scope::ALL, Scope::name)?),
            "passing" => options.passing = Some(value.one_of(&Passing::ALL, Passing::name)?),
            "normalize" => options.normalizes = value.flag()?,
            "letters" => options.letters = value.flag()?,
            "from" => options.from = Some(value.count()?),
            "to" => options.to = Some(value.count()?),
            "state" if value.text().is_ok() => {
                (settings.program, settings.is_state) = (Some(value), true)
            }
            "state" => settings.is_state = value.flag()?,
            "notation" => settings.notation = self.notation(value)?,
            "only" => settings.only = value.words()?,
            "blank" => {
                settings.blanks =
                    value.words()?.into_iter().map(blank).collect::<Result<_, _>>()?;
            }
            "points" => settings.points = value.points()?,
            "vary" => settings.varies = value.flag()?,
            _ => return Err(unknown_key(value)),
        }
        Ok(())
    }

    /// Adds the question under this `heading`, if it can be run and has something to mark.
    pub fn add_question(&mut self, settings: &Settings, heading: Value) -> Result<(), Error> {
        let number = self.assignment.questions.len() + 1;
        let Some(program) = settings.program else {
            let error = heading.error(format!("question {number} has no program"));
            return Err(error.hint("give it `program = \"FILE\"`, or `source = \"TEXT\"`"));
        };
        let job = self.job(settings, program, number).map_err(|error| program.locate(error))?;
        let mut only = Vec::new();
        for &(name, value) in &settings.only {
            let filters = Filter::named(&[name.to_owned()], &job.notation);
            only.extend(filters.map_err(|error| value.locate(error))?);
        }
        let sheet = Worksheet { blanks: settings.blanks.clone(), is_on_paper: false };
        let mut question = Question::new(job.clone(), settings.points, sheet, only);
        question.original.prepare().map_err(|error| too_long(error, program))?;
        if question.original.total() == 0 {
            let error = heading.error(format!("question {number} has no step with a blank"));
            return Err(error.hint("look at its `blank`, `only`, `from` and `to`"));
        }
        self.check_ending(&job, number).map_err(|error| too_long(error, program))?;
        if program.key() == "program" {
            let stem = Path::new(program.text()?).file_stem();
            question.program_name = stem.map(|stem| stem.to_string_lossy().into_owned());
        }
        if settings.varies {
            question.variants = Some(Variants::of(&job, self.seed, number)?);
        }
        self.assignment.questions.push(question);
        Ok(())
    }

    fn job(&mut self, settings: &Settings, program: Value, number: usize) -> Result<Job, Error> {
        let Settings { options, notation, .. } = settings;
        let text = program.text()?;
        let input = if program.key() == "program" {
            let path = self.folder.join(text);
            self.assignment.files.push(path.clone());
            Input::read(&path)?
        } else {
            Input::Program(Source::checked(&format!("question {number}"), text)?, None)
        };
        let job = match settings.is_state {
            true => input.load_state(*options, notation)?,
            false => input.load(*options)?.in_notation(notation),
        };
        let language = job.program.language;
        if job.options.language.is_none() {
            let name = language.name;
            let advice = format!("write `lang = \"{name}\"` if that is right");
            self.warn(format!("question {number} was read as {}; {advice}", language.title));
        }
        Ok(job.with(Options { language: Some(language), ..job.options }))
    }

    fn notation(&mut self, value: Value) -> Result<Arc<Notation>, Error> {
        let name = value.text()?;
        if let Some(notation) = Notation::built_in(name) {
            return Ok(notation);
        }
        let path = self.folder.join(name);
        let (notation, warnings) = read_notation(name, &path).map_err(|it| value.locate(it))?;
        self.assignment.warnings.extend(warnings.iter().map(ToString::to_string));
        self.assignment.files.push(path);
        Ok(notation)
    }

    /// A run that gets stuck makes a fair question, but is more often a slip in the program.
    fn check_ending(&mut self, job: &Job, number: usize) -> Result<(), Error> {
        match job.watch(|_, _| ())?.error() {
            Some(error) if error.kind() == ErrorKind::Limit => return Err(error.clone()),
            Some(error) => self.warn(format!("question {number} ends in {}", error.headline())),
            None => {}
        }
        Ok(())
    }

    fn warn(&mut self, warning: String) {
        self.assignment.warnings.push(warning);
    }
}

fn blank((word, value): (&str, Value)) -> Result<Blank, Error> {
    Blank::from_str(word, true).map_err(|_| {
        let parts =
            Vec::from_iter(Blank::value_variants().iter().flat_map(Blank::to_possible_value));
        let names = Vec::from_iter(parts.iter().map(|part| part.get_name()));
        with_choices(value.error(format!("a step has no part `{word}`")), word, &names)
    })
}

/// The hints of a limit name flags, which a question does not have.
fn too_long(error: Error, program: Value) -> Error {
    match error.kind() {
        ErrorKind::Limit => {
            let error = program.locate(Error::limit(error.message()));
            error.hint("`from` and `to` choose the steps to ask for")
        }
        _ => program.locate(error),
    }
}
