//! Checks a program against a stored trace, and that the trace pins enough to be a test.

use super::keys::{Path, Record, TRACE, step_keys};
use super::walk::{Compared, Side, compare};
use crate::error::Error;
use crate::trace::{Job, Stored};
use crate::wording::words;

impl Job {
    /// Compares `stored`, as the first side, with a fresh run. It may not leave out `required` keys.
    pub fn check(&self, stored: &Stored, required: &[Path]) -> Result<Compared, Error> {
        require_some_pin(stored)?;
        let mut recorder = self.recorder_like(stored)?;
        let mut sides = [Side::stored(stored)?, Side::live(&mut recorder)];
        let mut compared = compare(&mut sides, [self.options.first_step(); 2], required)?;
        if !stored.is_complete {
            compared
                .unknown_keys
                .extend(stored.header.keys().filter(|key| TRACE.get(key).is_none()).cloned());
        }
        Ok(compared)
    }
}

/// A trace that any run would pass is a mistake, not a test.
pub fn require_some_pin(stored: &Stored) -> Result<(), Error> {
    if stored.is_complete
        || stored.result.as_ref().is_some_and(|result| Record::Result.shape().is_pinned_by(result))
    {
        return Ok(());
    }
    let mut steps = stored.steps()?;
    while steps.advance()? {
        if Record::Step.shape().is_pinned_by(&steps.json()?) {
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

/// The kind of record that some of `required` are in, if `stored` leaves it out altogether.
pub fn missing_requirement(stored: &Stored, required: &[Path]) -> Option<Record> {
    required.iter().map(|path| path.record).find(|&record| match record {
        Record::Result => {
            !stored.result.as_ref().is_some_and(|result| record.shape().is_pinned_by(result))
        }
        Record::Step => stored.step_count.is_none(),
    })
}
