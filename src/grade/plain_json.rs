//! JSON whose steps have only a rule and the texts of parts. It is marked as a table of those is.

use serde_json::Value as Json;

use super::Exercise;
use super::read::gather;
use super::rows::{Row, StepRow};
use crate::check::keys::Record;
use crate::check::mark::Mark;
use crate::error::Error;
use crate::notation::read::Reader;
use crate::notation::read::agreement::Meanings;
use crate::trace::Stored;

impl Exercise {
    /// The mark for `stored`, unless that says more than a table could.
    pub(super) fn mark_plain_json(&self, stored: &Stored) -> Result<Option<Mark>, Error> {
        let key = self.key()?;
        let is_small = stored.step_count.is_some_and(|count| count <= 1000 + 2 * key.total());
        if !is_small || stored.result.is_some() || stored.header.keys().any(|key| key != "steps") {
            return Ok(None);
        }
        let mut reader = key.reader(&self.job.notation);
        let mut rows = Vec::new();
        let mut steps = stored.steps()?;
        while steps.advance()? {
            let line = steps.line() as usize;
            let Some(row) = row(&Record::Step.normalized(steps.json()?), &reader) else {
                return Ok(None);
            };
            rows.push(Row::Step(Box::new(StepRow { line, ..row })));
        }
        let worked = gather(rows, &mut reader, key);
        self.mark_entries(&stored.name, worked, reader, Meanings::ours()).map(Some)
    }
}

fn row(step: &Json, reader: &Reader) -> Option<StepRow> {
    let mut row = StepRow { text: step.to_string(), ..StepRow::default() };
    for (key, json) in step.as_object()? {
        let (is_eval, text) = match key.as_str() {
            "step" => {
                row.number = Some(json.as_u64()?);
                continue;
            }
            "rule" => {
                row.rule = Some(json.as_str()?.to_owned());
                continue;
            }
            "env" | "k" | "store" => {
                let part = Some(reader.tidy(&text_of(json)?));
                match key.as_str() {
                    "env" => row.env = part,
                    "k" => row.k = part,
                    _ => row.store = part,
                }
                continue;
            }
            "expr" => (true, json),
            "value" if json.as_object()?.len() == 1 => (false, json.get("text")?),
            _ => return None,
        };
        row.is_eval.replace(is_eval).is_none().then_some(())?;
        row.control = Some(reader.tidy(text.as_str()?));
    }
    Some(row)
}

/// The text of a part. An environment or a store may be an object, as in `{"x": 1}`.
fn text_of(part: &Json) -> Option<String> {
    let Some(object) = part.as_object() else { return part.as_str().map(str::to_owned) };
    let binding = |(name, value): (&String, &Json)| match value {
        Json::String(text) => Some(format!("{name} ↦ {text}")),
        Json::Number(_) | Json::Bool(_) => Some(format!("{name} ↦ {value}")),
        Json::Null | Json::Array(_) | Json::Object(_) => None,
    };
    let bindings: Vec<String> = object.iter().map(binding).collect::<Option<_>>()?;
    Some(format!("{{{}}}", bindings.join(", ")))
}
