//! Guessing which language a text is in, by trying it in each that can read it.

use std::sync::Arc;

use super::{MaxSteps, Options, Run};
use crate::error::{Error, ErrorKind};
use crate::languages::{Language, Program, Reading, Sign, readings};
use crate::notation;
use crate::state::{State, Value};
use crate::syntax::Source;

/// How far a reading is run.
pub const TRIAL_STEPS: u64 = 100_000;

/// Answers longer than this are not compared.
const COMPARED_BYTES: usize = 1 << 20;

pub struct Guess {
    pub program: Program,
    /// The other languages in which the text runs, and gives a different answer.
    pub disagreeing: Vec<&'static Language>,
}

/// How a reading did when it was tried.
enum Trial {
    /// The answer is written in the same way for every language.
    Answered(Option<String>),
    /// It ended in a definition, or reached a limit, which says nothing against it.
    Unanswered,
    Failed {
        unbound_names: usize,
    },
}

/// Chooses the first reading that runs without an error, or else the first with the fewest unbound
/// names. If no language can parse the text and allows the options, it chooses the one that got
/// furthest. But if the choice goes wrong on a form of another language, that language is chosen.
pub fn guess(source: &Arc<Source>, options: Options) -> Result<Guess, Error> {
    let mut candidates = Vec::new();
    let mut furthest: Option<Reading> = None;
    for reading in readings(source) {
        if is_candidate(&reading, options) {
            candidates.push(reading);
        } else if furthest.as_ref().is_none_or(|best| reading.progress() > best.progress()) {
            furthest = Some(reading);
        }
    }
    let (chosen, disagreeing) = match candidates.len() {
        0 | 1 => (candidates.pop().or(furthest), Vec::new()),
        _ => best_of(candidates, options),
    };
    let chosen = chosen.ok_or_else(|| Error::input("no language could read the program"))?;
    let chosen = intended(source, &chosen, options).unwrap_or(chosen);
    Ok(Guess { program: chosen.into_program()?, disagreeing })
}

/// The reading in another language, if `chosen` goes wrong on a form that is that language's.
fn intended(source: &Arc<Source>, chosen: &Reading, options: Options) -> Option<Reading> {
    let is_sound =
        |program: &Program| !program.phrases.is_empty() && program.unbound_names().is_empty();
    if chosen.parsed.as_ref().is_ok_and(is_sound) {
        return None;
    }
    let sign = Sign::find(source.plain()).filter(|it| !it.languages.contains(&chosen.language))?;
    let is_misread = match &chosen.parsed {
        Ok(program) => {
            sign.is_misread_by(program)
                && (program.phrases.is_empty() || Trial::of(chosen, options).rank().is_some())
        }
        Err(error) => error.kind() == ErrorKind::Syntax,
    };
    let readings = sign.languages.iter().rev().map(|language| Reading::new(language, source));
    is_misread.then(|| readings.max_by_key(Reading::progress))?
}

/// The other languages to suggest when a guessed program goes wrong: those in which it runs, or if
/// there are none, those that leave the fewest names unbound and no more than the guess does.
pub fn alternatives(guessed: &Program, options: Options) -> Vec<&'static Language> {
    let others = readings(&guessed.source)
        .filter(|reading| reading.language != guessed.language && is_candidate(reading, options));
    let ranked: Vec<_> =
        others.map(|reading| (reading.language, Trial::of(&reading, options).rank())).collect();
    let own = Trial::Failed { unbound_names: guessed.unbound_names().len() }.rank();
    let best = ranked.iter().map(|&(_, rank)| rank).fold(own, Ord::min);
    ranked.into_iter().filter(|&(_, rank)| rank == best).map(|(language, _)| language).collect()
}

fn is_candidate(reading: &Reading, options: Options) -> bool {
    match &reading.parsed {
        Ok(program) => Run::new(program, options).is_ok(),
        Err(_) => reading.is_whole() && reading.language.allows(options.semantics().passing),
    }
}

/// The best of several candidates, and the languages of those whose answer differs from its.
fn best_of(
    candidates: Vec<Reading>,
    options: Options,
) -> (Option<Reading>, Vec<&'static Language>) {
    let mut tried: Vec<(Trial, Reading)> =
        candidates.into_iter().map(|reading| (Trial::of(&reading, options), reading)).collect();
    // One language's comment may be the whole of another's program.
    let is_empty =
        |reading: &Reading| reading.parsed.as_ref().is_ok_and(|it| it.phrases.is_empty());
    tried.sort_by_key(|(trial, reading)| (trial.rank(), is_empty(reading), reading.is_last_resort));
    let mut tried = tried.into_iter();
    let (best, chosen) = tried.next().unzip();
    let disagreeing = tried.filter(|(other, _)| match (&best, other) {
        (Some(Trial::Answered(own)), Trial::Answered(other)) => own != other,
        _ => false,
    });
    (chosen, disagreeing.map(|(_, reading)| reading.language).collect())
}

impl Trial {
    fn of(reading: &Reading, options: Options) -> Trial {
        let options = Options { max_steps: Some(MaxSteps::Limit(TRIAL_STEPS)), ..options };
        let Some(mut run) = reading.parsed.as_ref().ok().and_then(|it| Run::new(it, options).ok())
        else {
            // The language knows the text's forms, though it does not support them.
            return Trial::Failed { unbound_names: 0 };
        };
        run.skip_to(u64::MAX);
        let machine = run.machine();
        match (run.error(), machine.answer()) {
            (None, Some(answer)) if !machine.rule().is_definition() => {
                let as_fun = Program { language: Language::fun(), ..run.program().clone() };
                let answer = &Value::of(machine, answer);
                let state = &State::of(machine);
                Trial::Answered(notation::answer(&as_fun, state, answer, COMPARED_BYTES))
            }
            (Some(error), _) if error.kind() != ErrorKind::Limit => {
                Trial::Failed { unbound_names: run.program().unbound_names().len() }
            }
            _ => Trial::Unanswered,
        }
    }

    /// A lower rank is a likelier language. `None`, for a trial that did not fail, is the lowest.
    fn rank(&self) -> Option<usize> {
        if let Trial::Failed { unbound_names } = *self { Some(unbound_names) } else { None }
    }
}
