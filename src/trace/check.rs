//! Checks a program against a stored trace, and writes the trace that would pass.

use std::collections::BTreeSet;
use std::io::{self, Write};

use serde_json::{Value as Json, json};

use super::compare::{self, Compared, Side};
use super::format::MaxSteps;
use super::shape::{NOT_COMPARED, Shape, TRACE};
use super::write::append_json;
use super::{Detail, JsonWriter, MAX_TRACE_BYTES, Range, Recorder, Stored, write_trace};
use crate::error::Error;
use crate::machine::{Rule, Semantics};
use crate::program::Program;
use crate::run::{Ending, Limits};
use crate::words;

/// A program, and how to run it.
#[derive(Clone)]
pub struct Job {
    pub program: Program,
    pub semantics: Semantics,
    pub limits: Limits,
    pub range: Range,
}

impl Job {
    pub fn recorder(&self, detail: Detail) -> Result<Recorder, Error> {
        Recorder::new(&self.program, self.semantics, self.limits, self.range, detail)
    }

    /// This program, under the semantics and for the range that the header of `stored` gives.
    pub fn following(self, stored: &Stored) -> Result<Job, Error> {
        Ok(Job {
            semantics: stored.semantics(self.semantics)?,
            range: stored.range()?.or(self.range),
            ..self
        })
    }

    /// A recorder for the steps and the detail that `stored` has.
    pub fn recorder_like(&self, stored: &Stored) -> Result<Recorder, Error> {
        let mut range = self.range;
        // The limit of a trace's length does not apply when no step is kept.
        let pins_limit = stored.result.as_ref().is_some_and(|result| result["status"] == "limit");
        if stored.step_count.is_none() && !pins_limit {
            range.max_steps.get_or_insert(MaxSteps::Limit(self.limits.steps));
        }
        let detail =
            Detail { full: stored.is_full, explain: stored.is_explained, ..Detail::default() };
        Job { range, ..self.clone() }.recorder(detail)
    }

    /// This job, made safe from a header that lifts the limit on a program that now loops.
    pub fn bounded_by(&self, stored: &Stored) -> Job {
        let claimed = stored.result.as_ref().and_then(|result| result["steps"].as_u64());
        let enough = claimed.unwrap_or(0).max(self.limits.steps);
        let max_steps =
            self.range.max_steps.map(|limit| MaxSteps::Limit(limit.count().min(enough)));
        Job { range: Range { max_steps, ..self.range }, ..self.clone() }
    }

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

    /// The rules that fire in the recorded steps.
    pub fn rules_fired(&self) -> Result<BTreeSet<Rule>, Error> {
        let mut recorder = self.recorder(Detail::default())?;
        let (run, mut rules) = (recorder.run(), BTreeSet::new());
        run.run_to(self.range.first());
        rules.extend(run.phrase().map(|_| run.machine().rule()));
        while self.range.to.is_none_or(|to| run.steps() < to) && run.step() {
            rules.insert(run.machine().rule());
        }
        Ok(rules)
    }

    /// Writes a trace that passes: one with the same keys as `old`, or a complete one.
    pub fn bless(
        &self,
        old: Option<&Stored>,
        name: &str,
        as_lines: bool,
        sink: &mut dyn Write,
    ) -> Result<(), Error> {
        let mut recorder =
            old.map_or_else(|| self.recorder(Detail::default()), |old| self.recorder_like(old))?;
        let mut writer = JsonWriter::new(as_lines);
        let written = match old {
            Some(old) if !old.is_complete => {
                sink.write_all(&self.partial_like(old, &mut recorder, writer)?)
            }
            _ => write_trace(&mut recorder, &mut writer, MAX_TRACE_BYTES, sink, |_| {}).map(drop),
        };
        written.map_err(|error: io::Error| Error::unwritable(name, &error))?;
        match recorder.run().ending() {
            Some(Ending::CutOff(error)) => {
                Err(error.clone().hint("such a run cannot be reproduced, so it is not stored"))
            }
            _ => Ok(()),
        }
    }

    fn partial_like(
        &self,
        old: &Stored,
        recorder: &mut Recorder,
        mut writer: JsonWriter,
    ) -> Result<Vec<u8>, Error> {
        let project = |key: &str, model: &Json, actual: &Json| {
            TRACE.get(key).unwrap_or(&Shape::default()).project(model, actual)
        };
        let (mut out, mut header) = (Vec::new(), old.header.clone());
        if let Some(source) = header.get_mut("source") {
            *source = self.program.source.text().into();
        }
        if old.step_count.is_some() {
            writer.begin_with(&header, &mut out);
            // Steps past the old end take the keys that all of the old steps had.
            let (mut steps, mut common) = (old.steps()?, None::<Json>);
            for step in recorder.by_ref() {
                let model = if steps.advance()? {
                    steps.json()?
                } else {
                    common.clone().unwrap_or(json!({"rule": ""}))
                };
                if let Json::Object(common) = common.get_or_insert_with(|| model.clone()) {
                    common.retain(|key, _| model.get(key).is_some());
                }
                writer.step_with(&project("steps", &model, &json!(step)), &mut out);
            }
        }
        let outcome = json!(recorder.finish());
        let result = old.result.as_ref().map(|model| {
            let mut result = project("result", model, &outcome);
            // A trace that pinned only the value of what is now an error must still pin something.
            if !pins("result", &result) {
                result["status"] = outcome["status"].clone();
            }
            result
        });
        if old.step_count.is_some() {
            writer.end_with(result.as_ref(), &mut out);
        } else {
            let lines = if old.is_lines {
                vec![header.into(), result.into()]
            } else {
                header.insert("result".to_owned(), result.into());
                vec![Json::Object(header)]
            };
            for line in lines {
                append_json(&line, &mut out);
                out.push(b'\n');
            }
        }
        Ok(out)
    }
}

fn pins(key: &str, record: &Json) -> bool {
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
