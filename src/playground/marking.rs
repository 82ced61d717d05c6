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
pub fn mistake(session: &Session, step: u64, answer: &str) -> Result<Option<Mistake>, Error> {
    let feedback = mark_step(&session.job, step, answer).map_err(with_limit_reworded)?.feedback;
    Ok(feedback.map(|told| Mistake { advice: told.advice(), summary: told.summary }))
}

/// Replaces marking's message about a limit, which names flags that the playground does not have.
fn with_limit_reworded(error: Error) -> Error {
    match error.kind() {
        ErrorKind::Limit => Error::limit("this step holds too much data to be marked in a browser"),
        _ => error,
    }
}
