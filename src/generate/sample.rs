//! Chooses generated terms that are fit to be tests.

use std::mem::{Discriminant, discriminant};

use rand_pcg::Pcg32;

use super::aim::Aim;
use super::generator::Generator;
use super::term::Term;
use super::{Vocabulary, print};
use crate::error::{Error, ErrorKind};
use crate::languages::Program;
use crate::machine::{Control, Value};
use crate::run::{Job, Options};
use crate::syntax::Source;

/// The most steps that a sample takes, so that its trace can be read.
const MOST_STEPS: u64 = 400;

/// The largest integer that a sample computes, so that a machine with 32-bit integers can run it.
const LARGEST_INTEGER: u64 = 1_000_000_000;

/// How many terms are tried for one that has its aim, and for one that will do at all.
const AIMED_ATTEMPTS: usize = 60;
const MOST_ATTEMPTS: usize = 400;

/// The fewest and the most forms that a term is meant to have.
const SIZES: std::ops::Range<usize> = 6..24;

/// A generated program that keeps to its vocabulary, soon ends, and has something to show for it.
pub struct Sample<'v> {
    pub job: Job,
    pub(super) term: Term<'v>,
    pub(super) outcome: Outcome,
}

#[derive(PartialEq)]
pub(super) struct Outcome {
    output: String,
    pub error: Option<ErrorKind>,
    /// The kinds of value that its expressions end in, other than integers.
    answers: Vec<Discriminant<Value>>,
}

impl Outcome {
    /// Whether a machine that can report `other` can report this too. A new error, or a function for
    /// an answer, might show only that the machine does not print it as we do.
    pub fn is_as_plain_as(&self, other: &Outcome) -> bool {
        (self.error.is_none() || self.error == other.error)
            && self.answers.iter().all(|kind| other.answers.contains(kind))
    }
}

impl Vocabulary {
    /// The sample with this `number` in the series that `seed` chooses.
    pub fn sample(&self, seed: u64, number: u64) -> Result<Sample<'_>, Error> {
        let aim = Aim::of_sample(number, self);
        let mut generator = Generator::new(self, Pcg32::new(seed, number));
        let mut fallback = None;
        for attempt in 0..MOST_ATTEMPTS {
            let is_aiming = attempt < AIMED_ATTEMPTS;
            if fallback.is_some() && !is_aiming {
                break;
            }
            // If large terms keep failing, smaller ones may not.
            let size = SIZES.start + generator.below(SIZES.len());
            let size = size * (MOST_ATTEMPTS - attempt) / MOST_ATTEMPTS;
            let term = generator.program(size, Some(aim).filter(|_| is_aiming));
            let Some(sample) = term.and_then(|term| self.admit(term)) else { continue };
            if aim.is_met_by(&sample, self) {
                return Ok(sample);
            }
            fallback = fallback.or(Some(sample).filter(|sample| sample.outcome.error.is_none()));
        }
        fallback.ok_or_else(|| {
            let title = self.language.title;
            Error::unsupported(format!("the {title} programs have too few forms to make others of"))
                .hint("add a program that has a number in it")
        })
    }

    /// `term` as a sample, if it is fit to be one.
    pub(super) fn admit<'v>(&'v self, term: Term<'v>) -> Option<Sample<'v>> {
        let program = self.parsed(&print::phrases(&term, self.language)?)?;
        self.covers(&program).then_some(())?;
        let job = Job::new(program, self.options);
        let outcome = outcome(&job).filter(|it| it.error.is_some() || !it.output.is_empty())?;
        Some(Sample { job, term, outcome })
    }

    /// The program of these `phrases`. In some languages a new line starts a phrase, and the others
    /// need `;;`.
    fn parsed(&self, phrases: &[String]) -> Option<Program> {
        ["\n", ";;\n"].into_iter().find_map(|ending| {
            let text = format!("{}{}{ending}", self.header, phrases.join(ending));
            let source = Source::checked("the generated program", &text).ok()?;
            let program = Program::switched(self.language, self.options.lambda_switches(), source);
            program.ok().filter(|program| program.phrases.len() == phrases.len())
        })
    }
}

/// How `job` ends, unless it takes too long or computes too large an integer.
pub(super) fn outcome(job: &Job) -> Option<Outcome> {
    let mut run =
        job.with(Options { max_output: Some(MOST_STEPS * 10), ..job.options }).start().ok()?;
    let mut answers = Vec::new();
    while run.step() {
        let answer = run.machine().answer().filter(|_| !run.machine().rule().is_definition());
        answers.extend(answer.filter(|answer| !answer.is_integer()).as_ref().map(discriminant));
        let is_too_large = match run.machine().control() {
            Control::Apply(Value::Int(small)) => small.unsigned_abs() > LARGEST_INTEGER,
            Control::Apply(_) | Control::Eval(..) => false,
        };
        if is_too_large || run.steps() > MOST_STEPS {
            return None;
        }
    }
    let error = run.error().map(Error::kind);
    let output = run.take_output().to_string();
    (error != Some(ErrorKind::Limit)).then_some(Outcome { output, error, answers })
}
