//! Checks one case, and blesses it if asked to.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::difference::Failure;
use super::evidence::Evidence;
use super::keys;
use super::mark::{Feedback, Mark};
use super::pins::{missing_requirement, unknown_key_warning};
use super::suite::{Case, CaseKind};
use crate::error::Error;
use crate::input::Input;
use crate::machine::Rule;
use crate::run::{Job, Options};
use crate::trace::Stored;

/// `--bless` writes nothing in a folder that has a file of this name.
const FROZEN: &str = ".frozen";

/// Replaces a file with what a function writes.
pub type Replace =
    fn(&Path, &mut dyn FnMut(&mut dyn Write) -> Result<(), Error>) -> Result<(), Error>;

#[derive(Default)]
pub struct Checker {
    /// The options to use where a trace's header has none.
    pub options: Options,
    pub required: Vec<keys::Path>,
    /// How to store a trace that differs or is missing, if that is wanted.
    pub bless: Option<Replace>,
    pub wants_coverage: bool,
}

/// The result of checking one case.
pub struct Finding {
    pub path: PathBuf,
    pub program: Option<PathBuf>,
    pub verdict: Verdict,
    /// With `--against`. One that could not be marked has nothing right.
    pub mark: Option<Mark>,
    /// With `--generate`, the text of the program.
    pub source: Option<String>,
    /// With `--run`, what the command wrote, and what it should have.
    pub evidence: Vec<Evidence>,
    pub warnings: Vec<String>,
    /// With `--coverage`, the rules that its run fires.
    pub rules: BTreeSet<Rule>,
    /// How long the check took, if the caller has timed it.
    pub time: Duration,
}

pub enum Verdict {
    Passed,
    Blessed,
    Differs(Box<Failure>),
    /// A hand-in has mistakes.
    Mistaken(Box<Feedback>),
    /// There is no trace to compare with, for this reason.
    Missing(String),
    Broken(Error),
}

impl Finding {
    /// A finding that starts as a pass, for the check to fill in.
    pub fn of(case: &Case) -> Finding {
        Finding::at(&case.path)
    }

    pub fn at(path: &Path) -> Finding {
        Finding {
            path: path.to_owned(),
            program: None,
            verdict: Verdict::Passed,
            mark: None,
            source: None,
            evidence: Vec::new(),
            warnings: Vec::new(),
            rules: BTreeSet::new(),
            time: Duration::ZERO,
        }
    }
}

impl Verdict {
    pub fn exit_status(&self) -> u8 {
        match self {
            Verdict::Passed | Verdict::Blessed => 0,
            Verdict::Differs(_) | Verdict::Mistaken(_) | Verdict::Missing(_) => 1,
            Verdict::Broken(error) => error.kind().exit_status(),
        }
    }
}

impl Checker {
    pub fn check(&self, case: &Case) -> Finding {
        let mut finding = Finding::of(case);
        let verdict = match &case.kind {
            CaseKind::Trace(program) => {
                finding.program = program.clone();
                self.check_trace(&mut finding)
            }
            CaseKind::ProgramWithoutTrace => self.check_program(&mut finding),
            CaseKind::Empty => {
                Ok(Verdict::Missing("it has no program or trace to check".to_owned()))
            }
            CaseKind::Unreadable(message) => Err(Error::input(message)),
        };
        Finding { verdict: verdict.unwrap_or_else(Verdict::Broken), ..finding }
    }

    fn check_program(&self, finding: &mut Finding) -> Result<Verdict, Error> {
        let input = Input::read(&finding.path)?;
        if let Input::Trace(_) = input {
            return self.check_trace(finding);
        }

        let Some(replace) = self.bless else {
            return Ok(Verdict::Missing(
                "it has no stored trace; `--bless` stores one, and `--against PROGRAM` marks a hand-in".to_owned(),
            ));
        };
        finding.program = Some(finding.path.clone());
        finding.path.as_mut_os_string().push(".json");
        let job = input.load(self.options)?;
        self.note_coverage(&job, finding)?;
        bless(replace, &job, finding, None)
    }

    fn note_coverage(&self, job: &Job, finding: &mut Finding) -> Result<(), Error> {
        if self.wants_coverage {
            finding.rules = job.rules_fired()?;
        }
        Ok(())
    }

    fn check_trace(&self, finding: &mut Finding) -> Result<Verdict, Error> {
        let Input::Trace(stored) = Input::read(&finding.path)? else {
            return Err(Error::input(format!("{} is not a JSON trace", finding.path.display())));
        };
        let job = self.job(&stored, finding.program.as_deref())?;
        if let Some(reason) = missing_requirement(&stored, &self.required) {
            return Ok(Verdict::Missing(reason));
        }
        let bounded = job.bounded_by(&stored, self.options);
        let compared = bounded.check(&stored, &self.required)?;
        self.note_coverage(&bounded, finding)?;
        finding.warnings.extend(compared.unknown_keys.iter().map(|key| unknown_key_warning(key)));
        match compared.difference {
            None => Ok(Verdict::Passed),
            Some(_)
                if let Some(replace) = self.bless
                    && finding.path.is_file() =>
            {
                bless(replace, &job, finding, Some(&stored))
            }
            Some(difference) => {
                Ok(Verdict::Differs(Box::new(Failure { difference, source: job.program.source })))
            }
        }
    }

    /// The run that `stored` describes.
    fn job(&self, stored: &Stored, program: Option<&Path>) -> Result<Job, Error> {
        let language = stored.language()?.or(self.options.language);
        let input = match program {
            Some(program) => Input::read(program)?,
            None => Input::Program(stored.source()?, None),
        };
        input.load(Options { language, ..self.options })?.following(stored)
    }
}

fn bless(
    replace: Replace,
    job: &Job,
    finding: &mut Finding,
    old: Option<&Stored>,
) -> Result<Verdict, Error> {
    let path = &finding.path;
    if path.with_file_name(FROZEN).exists() {
        return Ok(Verdict::Missing(format!(
            "it would change, but its folder has a `{FROZEN}` file"
        )));
    }
    let as_lines = old.is_some_and(|old| old.is_lines);
    let mut is_cut_short = false;
    replace(path, &mut |file| {
        is_cut_short = job.bless(old, &path.display().to_string(), as_lines, file)?;
        Ok(())
    })?;
    if is_cut_short {
        let limit =
            "the run met the limit on steps, so the trace stores `error[limit]` and no answer";
        let advice = "`--max-steps` raises the limit, and `--to` stores just a start";
        finding.warnings.push(format!("{limit}; {advice}"));
    }
    Ok(Verdict::Blessed)
}
