//! Checks a program against a stored trace. A trace *pins* the keys that it has, and it must pin at
//! least one to be a test.

use serde_json::json;

use super::divergence::{Compared, Side, compare};
use super::keys::{Path, Record, TRACE, step_keys};
use crate::error::Error;
use crate::run::{Job, Recorder};
use crate::trace::Stored;
use crate::wording::words;

impl Job {
    /// Compares `stored`, as the first side, with a fresh run. It may not leave out `required` keys.
    pub fn check(&self, stored: &Stored, required: &[Path]) -> Result<Compared, Error> {
        require_some_pin(stored)?;
        require_keys_of(self.recorder_like(stored)?, required)?;
        let mut sides = [Side::stored(stored)?, Side::live(self.recorder_like(stored)?)];
        let mut compared = compare(&mut sides, [self.options.first_step(); 2], required)?;
        compared.unknown_keys.extend(unknown_header_keys(stored));
        Ok(compared)
    }
}

pub fn unknown_header_keys(stored: &Stored) -> impl Iterator<Item = String> {
    stored.header.keys().filter(|key| !stored.is_complete && TRACE.get(key).is_none()).cloned()
}

pub fn unknown_key_warning(key: &str) -> String {
    let near = words::did_you_mean(key, step_keys()).map(|near| format!("; {near}"));
    format!(
        "the key `{}` is unknown, so it is not compared{}",
        words::harmless(key),
        near.unwrap_or_default()
    )
}

fn pins_result(stored: &Stored) -> bool {
    let result = stored.result.clone().map(|result| Record::Result.normalized(result));
    result.is_some_and(|result| Record::Result.shape().is_pinned_by(&result))
}

/// Refuses a `--require` key that no step of the run has, since it would check nothing.
pub fn require_keys_of(mut recorder: Recorder, required: &[Path]) -> Result<(), Error> {
    let mut unseen: Vec<&Path> = required.iter().filter(|path| path.step_key().is_some()).collect();
    let mut steps = recorder.records().map(|step| json!(step));
    while let Some(first) = unseen.first() {
        let Some(step) = steps.next() else {
            let message = format!("no step of this run has `{first}`, so it cannot be required");
            return Err(Error::input(message).hint("leave it out of `--require`"));
        };
        unseen.retain(|path| path.within(&step).is_none());
    }
    Ok(())
}

/// A trace that any run would pass is a mistake, not a test.
pub fn require_some_pin(stored: &Stored) -> Result<(), Error> {
    if stored.is_complete || pins_result(stored) {
        return Ok(());
    }
    let mut steps = stored.steps()?;
    while steps.advance()? {
        if Record::Step.shape().is_pinned_by(&Record::Step.normalized(steps.json()?)) {
            return Ok(());
        }
    }
    let near = stored.header.keys().find_map(|key| words::did_you_mean(key, ["steps", "result"]));
    let hint =
        near.unwrap_or_else(|| "give it a `result`, or `steps` that each have a `rule`".to_owned());
    Err(stored.at_key("steps", "it pins nothing, so any run would pass").hint(hint))
}

/// Reads a key for `--require`: one of a step, such as `value.text`, or of the result.
pub fn requirement(typed: &str) -> Result<Path, String> {
    let mut keys = typed.split('.').peekable();
    let record = keys.next_if_eq(&Record::Result.key()).map_or(Record::Step, |_| Record::Result);
    let mut path = Path::to(record);
    let mut shape = record.shape();
    // A value's type alone says too little.
    let implied = (typed.rsplit('.').next() == Some("value")).then_some("text");
    for key in keys.chain(implied) {
        let Some((key, below)) = shape.entry(key).filter(|(_, below)| !below.is_ignored) else {
            let keys = step_keys().chain([Record::Result.key()]);
            let advice = words::near_or(typed, keys, "try rule, expr, value or result");
            return Err(format!("traces compare no such key; {advice}"));
        };
        path.keys.push((key, None));
        shape = below;
    }
    Ok(path)
}

/// Says what is missing, if `stored` has no steps or no result although `required` asks for them.
pub fn missing_requirement(stored: &Stored, required: &[Path]) -> Option<String> {
    let missing = required.iter().find(|path| match path.record {
        Record::Result => !pins_result(stored),
        Record::Step => stored.step_count.is_none(),
    })?;
    Some(format!("it leaves out `{}`, which is required", missing.record.key()))
}
