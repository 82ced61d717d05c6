//! Marks an answer to "what is the next step?": a rule, a configuration, or both.

use std::iter;

use super::align::Pairing;
use super::entry::{Entry, is_given};
use super::feedback::Judged;
use super::fits::Answers;
use super::names::Renaming;
use super::{Exercise, lines};
use crate::check::mark::Mark;
use crate::error::Error;
use crate::notation::Name;
use crate::run::{Job, Options};
use crate::trace::format::Mode;

const FORMS: &str =
    "a configuration is ⟨e, ρ, k⟩ or [k, v]; `<`, `>`, `_` and `p1` will do for ⟨, ⟩, □ and ρ1";

/// Marks `text` as the step with this number. The student sees the steps before it, so names are
/// the run's own. A text that is no answer at all is an error, and not a mistake.
pub fn mark_step(job: &Job, step: u64, text: &str) -> Result<Mark, Error> {
    let entry = lines::entry(1, text);
    require_whole(&entry)?;
    let range = Options { from: Some(step.saturating_sub(1)), to: Some(step), ..job.options };
    let exercise = Exercise::new(job.with(range), Vec::new());
    let key = exercise.key()?;
    let index = key.lines.iter().position(|line| line.step == step);
    let index = index.ok_or_else(|| Error::input(format!("the run has no step {step}")))?;
    let templates = exercise.templates_for(text)?;
    let fit = Answers { key, templates: &templates }.fit(&entry, index, &Renaming::ours());
    if fit.iter().flat_map(|fit| &fit.k).any(|&(_, thing)| thing == Name::Continuation(step)) {
        let error = Error::input(format!("k{step} is only the name of what this step makes"));
        return Err(error.hint("write out the frame on top"));
    }
    let judged = Judged { pairing: Pairing::Both(0, index), flaw: fit.err() };
    Ok(Mark::of(key, iter::once(judged), |_| (1, entry.text.clone())))
}

fn require_whole(entry: &Entry) -> Result<(), Error> {
    let given = &entry.configuration;
    let has_env = given.mode == Some(Mode::Apply) || is_given(&given.env);
    let complaint = if entry.is_unreadable || given.is_cut || !entry.is_step() {
        "that cannot be read as a rule or a configuration"
    } else if !entry.remarks.is_empty() {
        "the configuration is all that is asked for, without notes"
    } else if given.mode.is_some() && !(is_given(&given.control) && has_env && is_given(&given.k)) {
        "a part of that configuration is left out"
    } else {
        return Ok(());
    };
    Err(Error::input(complaint).hint(FORMS))
}
