//! Chooses generated terms that are fit to be tests.

use rand_pcg::Pcg32;

use super::generator::Generator;
use super::term::Term;
use super::{Vocabulary, print};
use crate::error::{Error, ErrorKind};
use crate::languages::Program;
use crate::machine::{Control, Scope, Semantics, Value};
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
const SIZES: std::ops::Range<usize> = 6..28;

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
}

/// What would make a sample a good test.
#[derive(Clone, Copy, PartialEq)]
enum Aim {
    /// It comes out differently under the other scope, so it matters which environment is used.
    Scope,
    /// Likewise under another way of passing, so it matters when and how often things are evaluated.
    Passing,
    /// It ends in an error that some given program does.
    Error,
    None,
}

impl Vocabulary {
    /// The sample with this `number` in the series that `seed` chooses.
    pub fn sample(&self, seed: u64, number: u64) -> Result<Sample<'_>, Error> {
        let aim = match number % 10 {
            2 | 5 | 8 => Aim::Scope,
            3 | 7 => Aim::Passing,
            0 if !self.errors.is_empty() => Aim::Error,
            _ => Aim::None,
        };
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
            let term = generator.program(size, is_aiming && aim == Aim::Error);
            let Some(sample) = term.and_then(|term| self.admit(term)) else { continue };
            if self.achieves(&sample, aim) {
                return Ok(sample);
            }
            fallback = fallback.or(Some(sample).filter(|sample| sample.outcome.error.is_none()));
        }
        fallback.ok_or_else(|| {
            let title = self.language.title;
            Error::unsupported(format!("the {title} programs have too few forms to make others of"))
                .hint("add a program that computes a number")
        })
    }

    fn achieves(&self, sample: &Sample, aim: Aim) -> bool {
        let own = self.options.semantics();
        let differs_under = |other: Semantics| {
            let job = sample.job.with(sample.job.options.under(other));
            outcome(&job).is_some_and(|outcome| outcome != sample.outcome)
        };
        let mut others = sample.job.program.all_semantics().into_iter().filter(|&it| it != own);
        match (aim, sample.outcome.error) {
            (Aim::Error, error) => error.is_some_and(|error| self.errors.contains(&error)),
            (_, Some(_)) => false,
            (Aim::Scope, None) => {
                let mut scopes = Scope::ALL.into_iter().filter(|&scope| scope != own.scope);
                scopes.any(|scope| differs_under(Semantics { scope, ..own }))
            }
            (Aim::Passing, None) => others.any(|it| it.scope == own.scope && differs_under(it)),
            (Aim::None, None) => true,
        }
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
fn outcome(job: &Job) -> Option<Outcome> {
    let mut run =
        job.with(Options { max_output: Some(MOST_STEPS * 10), ..job.options }).start().ok()?;
    while run.step() {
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
    (error != Some(ErrorKind::Limit)).then_some(Outcome { output, error })
}
