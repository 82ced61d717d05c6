//! Checks one case, and blesses it if asked to.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::Args;
use super::suite::{Case, Kind};
use crate::cli::files;
use crate::cli::input::Input;
use crate::cli::options::Settings;
use crate::error::Error;
use crate::machine::Rule;
use crate::render::difference::Failure;
use crate::trace::check::{missing_requirement, step_keys};
use crate::trace::{Job, Stored};
use crate::words;

/// `--bless` writes nothing in a folder that has a file of this name.
const FROZEN: &str = ".frozen";

pub struct Judge<'a> {
    pub args: &'a Args,
    /// The run that every trace must describe, whatever its own header says.
    pub against: Option<Job>,
}

/// What became of one case.
pub struct Finding {
    pub path: PathBuf,
    pub program: Option<PathBuf>,
    pub verdict: Verdict,
    pub warnings: Vec<String>,
    /// With `--coverage`, the rules that its run fires.
    pub rules: BTreeSet<Rule>,
}

pub enum Verdict {
    Passed,
    Blessed,
    Differs(Box<Failure>),
    /// There is no trace to compare with, for this reason.
    Lacking(String),
    Broken(Error),
}

impl Verdict {
    pub fn exit_status(&self) -> u8 {
        match self {
            Verdict::Passed | Verdict::Blessed => 0,
            Verdict::Differs(_) | Verdict::Lacking(_) => 1,
            Verdict::Broken(error) => error.kind().exit_status(),
        }
    }
}

impl Judge<'_> {
    pub fn examine(&self, case: &Case) -> Finding {
        let mut finding = Finding {
            path: case.path.clone(),
            program: None,
            verdict: Verdict::Passed,
            warnings: Vec::new(),
            rules: BTreeSet::new(),
        };
        let verdict = match &case.kind {
            Kind::Trace(program) => {
                finding.program = self.args.against.clone().or(program.clone());
                self.examine_trace(&mut finding)
            }
            Kind::ProgramWithoutTrace => self.examine_program(&mut finding),
            Kind::EmptyFolder | Kind::Instructors => {
                Ok(Verdict::Lacking("it has no program or trace to check".to_owned()))
            }
            Kind::Unreadable(message) => Err(Error::input(message)),
        };
        Finding { verdict: verdict.unwrap_or_else(Verdict::Broken), ..finding }
    }

    fn examine_program(&self, finding: &mut Finding) -> Result<Verdict, Error> {
        let input = Input::read(&finding.path)?;
        if let Input::Trace(_) = input {
            return self.examine_trace(finding);
        }
        if self.against.is_some() {
            return Ok(Verdict::Lacking("it is not a JSON trace".to_owned()));
        }
        if !self.args.bless {
            return Ok(Verdict::Lacking(
                "it has no stored trace; `cek check --bless` stores one".to_owned(),
            ));
        }
        finding.program = Some(finding.path.clone());
        finding.path.as_mut_os_string().push(".json");
        let job = self.args.steps.applied_to(input.load(&self.args.settings)?.job)?;
        self.note_coverage(&job, finding)?;
        bless(&job, &finding.path, None)
    }

    fn note_coverage(&self, job: &Job, finding: &mut Finding) -> Result<(), Error> {
        if self.args.coverage {
            finding.rules = job.rules_fired()?;
        }
        Ok(())
    }

    fn examine_trace(&self, finding: &mut Finding) -> Result<Verdict, Error> {
        let Input::Trace(stored) = Input::read(&finding.path)? else {
            return Err(Error::input(format!("{} is not a JSON trace", finding.path.display())));
        };
        let job = self.job(&stored, finding.program.as_deref())?;
        if let Some(key) = missing_requirement(&stored, &self.args.require) {
            return Ok(Verdict::Lacking(format!("it leaves out `{key}`, which is required")));
        }
        let compared = job.check(&stored, &self.args.require)?;
        self.note_coverage(&job.bounded_by(&stored), finding)?;
        for key in &compared.unknown_keys {
            let near = words::did_you_mean(key, step_keys()).map(|near| format!("; {near}"));
            finding.warnings.push(format!(
                "the key `{key}` is unknown, so it is not compared{}",
                near.unwrap_or_default()
            ));
        }
        let labels =
            if self.against.is_some() { ["hand-in", "correct"] } else { ["expected", "actual"] };
        match compared.difference {
            None => Ok(Verdict::Passed),
            Some(_) if self.args.bless && finding.path.is_file() => {
                bless(&job, &finding.path, Some(&stored))
            }
            Some(difference) => Ok(Verdict::Differs(Box::new(Failure {
                difference,
                source: job.program.source,
                labels,
            }))),
        }
    }

    /// The run that `stored` describes.
    fn job(&self, stored: &Stored, program: Option<&Path>) -> Result<Job, Error> {
        if let Some(job) = &self.against {
            return Ok(job.clone());
        }
        let settings = Settings {
            lang: stored.language()?.or(self.args.settings.lang),
            ..self.args.settings.clone()
        };
        let input = match program {
            Some(program) => Input::read(program)?,
            None => Input::Program(stored.source()?, None),
        };
        self.args.steps.applied_to(input.load(&settings)?.job)?.following(stored)
    }
}

fn bless(job: &Job, path: &Path, old: Option<&Stored>) -> Result<Verdict, Error> {
    if path.with_file_name(FROZEN).exists() {
        return Ok(Verdict::Lacking(format!(
            "it would change, but its folder has a `{FROZEN}` file"
        )));
    }
    let as_lines = old.is_some_and(|old| old.is_lines);
    files::replace(path, |file| job.bless(old, &path.display().to_string(), as_lines, file))?;
    Ok(Verdict::Blessed)
}
