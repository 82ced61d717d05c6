//! Checks a program against a stored trace, and that the trace pins enough to be a test.

use serde_json::Value as Json;

use super::compare::{self, Compared, Side};
use super::shape::{NOT_COMPARED, Shape, TRACE};
use super::{Job, Stored};
use crate::error::Error;
use crate::words;

impl Job {
    /// Compares `stored`, as the first side, with a fresh run. It may not leave out `required` keys.
    pub fn check(&self, stored: &Stored, required: &[String]) -> Result<Compared, Error> {
        require_some_pin(stored)?;
        let mut recorder = self.bounded_by(stored).recorder_like(stored)?;
        let mut sides = [Side::stored(stored)?, Side::live(&mut recorder)];
        let mut compared = compare::compare(&mut sides, [self.range.first(); 2], required)?;
        if !stored.is_complete {
            compared
                .unknown_keys
                .extend(stored.header.keys().filter(|key| TRACE.get(key).is_none()).cloned());
        }
        Ok(compared)
    }
}

/// Whether `record`, which stands under the top-level `key`, has anything that is compared.
pub(super) fn pins(key: &str, record: &Json) -> bool {
    TRACE.get(key).is_some_and(|shape| shape.is_pinned_by(record))
}

/// A trace that any run would pass is a mistake, not a test.
pub fn require_some_pin(stored: &Stored) -> Result<(), Error> {
    if stored.is_complete || stored.result.as_ref().is_some_and(|result| pins("result", result)) {
        return Ok(());
    }
    let mut steps = stored.steps()?;
    while steps.advance()? {
        if pins("steps", &steps.json()?) {
            return Ok(());
        }
    }
    let near = stored.header.keys().find_map(|key| words::did_you_mean(key, ["steps", "result"]));
    let hint =
        near.unwrap_or_else(|| "give it a `result`, or `steps` that each have a `rule`".to_owned());
    Err(stored.at_key("steps", "it pins nothing, so any run would pass").hint(hint))
}

/// The keys that steps have.
pub fn step_keys() -> Vec<&'static str> {
    TRACE.get("steps").into_iter().flat_map(Shape::keys).collect()
}

/// Reads a key for `--require`: one of a step, such as `value.text`, or of the result.
pub fn requirement(path: &str) -> Result<String, String> {
    let start = if path.starts_with("result") { Some(&*TRACE) } else { TRACE.get("steps") };
    match path.split('.').try_fold(start, |shape, key| Some(Some(shape?.get(key)?))) {
        // A value's type alone says too little.
        Some(_) if path.ends_with("value") => Ok(format!("{path}.text")),
        Some(_) if !NOT_COMPARED.iter().any(|key| path.ends_with(key)) => Ok(path.to_owned()),
        _ => {
            let near = words::did_you_mean(path, step_keys().into_iter().chain(["result"]));
            Err(format!(
                "traces compare no such key; {}",
                near.as_deref().unwrap_or("try rule, expr, value or result")
            ))
        }
    }
}

/// The top-level key that some of `required` are under, if `stored` leaves it out altogether.
pub fn missing_requirement(stored: &Stored, required: &[String]) -> Option<&'static str> {
    required.iter().find_map(|path| match path.starts_with("result") {
        true => (!stored.result.as_ref().is_some_and(|result| pins("result", result)))
            .then_some("result"),
        false => stored.step_count.is_none().then_some("steps"),
    })
}
