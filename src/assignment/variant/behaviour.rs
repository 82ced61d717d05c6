//! What a variant must have in common with the original, to be the same question.

use std::mem::{self, Discriminant};

use crate::error::{Error, ErrorKind};
use crate::machine::{Control, Rule, Semantics, Value};
use crate::run::{Job, MaxSteps, Options};

/// A variant's numbers may be this many times the original's largest, or else up to `SMALL`.
const GROWTH: f64 = 3.0;
const SMALL: f64 = 50.0;

/// Under another semantics, a run is followed for this many times its own steps, and some more.
const OTHER_STEPS_PER_STEP: u64 = 20;
const SPARE_STEPS: u64 = 2000;

pub struct Behaviour {
    course: Course,
    /// The answer under each semantics. It is empty if they all agree.
    answers: Vec<(Semantics, Answer)>,
}

/// The steps that a question asks for.
struct Course {
    steps: Vec<StepForm>,
    /// The machine's number for the last.
    last_step: u64,
    error: Option<ErrorKind>,
    largest_number: f64,
}

/// A step without its constants. An integer may not become a fraction, or a negative number.
#[derive(PartialEq)]
struct StepForm {
    rule: Rule,
    kind_of_value: Option<Discriminant<Value>>,
    is_negative: bool,
}

#[derive(PartialEq)]
struct Answer {
    output: String,
    error: Option<ErrorKind>,
}

impl Behaviour {
    pub fn of(job: &Job) -> Result<Behaviour, Error> {
        let course = Course::of(job)?;
        let mut answers = Vec::new();
        for semantics in job.program.all_semantics().into_iter().filter(|_| job.origin.is_none()) {
            answers.push((semantics, course.answer_under(semantics, job)?));
        }
        if answers.iter().all(|(_, answer)| *answer == answers[0].1) {
            answers.clear();
        }
        Ok(Behaviour { course, answers })
    }

    /// Whether `variant` fires the same rules, on numbers that are about as small, and gives different
    /// answers under any two semantics that the original tells apart.
    pub fn is_kept_by(&self, variant: &Job) -> bool {
        let own = &self.course;
        let max_steps = Some(MaxSteps::Limit(own.last_step.saturating_add(SPARE_STEPS)));
        let is_alike = |course: Course| {
            (&course.steps, course.last_step, course.error)
                == (&own.steps, own.last_step, own.error)
                && course.largest_number <= SMALL.max(GROWTH * own.largest_number)
        };
        Course::of(&variant.with(Options { max_steps, ..variant.options })).is_ok_and(is_alike)
            && self.is_told_apart_by(variant)
    }

    fn is_told_apart_by(&self, variant: &Job) -> bool {
        let mut seen: Vec<(&Answer, Answer)> = Vec::new();
        for (semantics, original) in &self.answers {
            let Ok(answer) = self.course.answer_under(*semantics, variant) else { return false };
            if seen
                .iter()
                .any(|(other_original, other)| *other_original != original && *other == answer)
            {
                return false;
            }
            seen.push((original, answer));
        }
        true
    }
}

impl Course {
    fn of(job: &Job) -> Result<Course, Error> {
        let mut steps = Vec::new();
        let mut largest_number: f64 = 0.0;
        let run = job.watch(|run, _| {
            let machine = run.machine();
            let value = match machine.control() {
                Control::Apply(value) => Some(value),
                Control::Eval(..) => None,
            };
            let number = match value {
                Some(Value::Int(integer)) => integer as f64,
                Some(Value::Float(bits)) => f64::from_bits(bits),
                _ => 0.0,
            };
            largest_number = largest_number.max(number.abs());
            steps.push(StepForm {
                rule: machine.rule(),
                kind_of_value: value.as_ref().map(mem::discriminant),
                is_negative: number < 0.0,
            });
        })?;
        let error = run.error().map(Error::kind);
        Ok(Course { steps, last_step: run.steps(), error, largest_number })
    }

    fn answer_under(&self, semantics: Semantics, job: &Job) -> Result<Answer, Error> {
        let steps = self.last_step.saturating_mul(OTHER_STEPS_PER_STEP).saturating_add(SPARE_STEPS);
        let mut run = job.with(job.options.under(semantics).or_within(steps)).start()?;
        let mut output = String::new();
        while run.ending().is_none() {
            run.advance(u64::MAX);
            run.take_output().append_to(&mut output);
        }
        run.take_output().append_to(&mut output);
        Ok(Answer { output, error: run.error().map(Error::kind) })
    }
}
