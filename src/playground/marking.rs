//! Marking an answer in Practice.

use serde::Serialize;

use super::session::Session;
use crate::error::{Error, ErrorKind};
use crate::grade::mark_step;

#[derive(Serialize)]
pub struct Mistake {
    summary: String,
    advice: Option<String>,
}

/// What is wrong with `answer` as the step with this number, if anything is.
pub fn mistake(session: &mut Session, step: u64, answer: &str) -> Result<Option<Mistake>, Error> {
    if !session.job.notation.is_default() {
        return Ok(mistake_in_rule(session, step, answer));
    }
    let feedback = mark_step(&session.job, step, answer).map_err(with_limit_reworded)?.feedback;
    Ok(feedback.map(|told| Mistake { advice: told.advice(), summary: told.summary }))
}

/// Only the default notation's configurations can be marked, so in any other the answer is a rule.
fn mistake_in_rule(session: &mut Session, step: u64, answer: &str) -> Option<Mistake> {
    let rule = session.run_at(step).rule_name();
    let mistake = || Mistake {
        summary: "rule differs".to_owned(),
        advice: Some(format!("Step {step} is `{rule}`.")),
    };
    (answer != rule).then(mistake)
}

/// Replaces marking's message about a limit, which names flags that the playground does not have.
fn with_limit_reworded(error: Error) -> Error {
    match error.kind() {
        ErrorKind::Limit => Error::limit("this step holds too much data to be marked in a browser"),
        _ => error,
    }
}
