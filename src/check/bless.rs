//! Writes the trace that a program would pass, with the same keys as the one that it replaces.

use std::io::{self, Write};

use serde_json::{Value as Json, json};

use super::keys::Record;
use crate::error::{Error, ErrorKind};
use crate::run::{Detail, Ending, Job, Recorder, write_trace};
use crate::trace::{JsonWriter, Stored, append_json};

impl Job {
    /// Writes a trace that passes: one with the same keys as `old`, or a complete one. It
    /// gives whether the run met the limit on steps.
    pub fn bless(
        &self,
        old: Option<&Stored>,
        name: &str,
        as_lines: bool,
        sink: &mut dyn Write,
    ) -> Result<bool, Error> {
        let mut recorder =
            old.map_or_else(|| self.recorder(Detail::default()), |old| self.recorder_like(old))?;
        let mut writer = JsonWriter::new(as_lines);
        let written = match old {
            Some(old) if !old.is_complete => {
                sink.write_all(&self.partial_like(old, &mut recorder, writer)?)
            }
            _ => write_trace(&mut recorder, &mut writer, sink, |_| {}),
        };
        written.map_err(|error: io::Error| Error::unwritable(name, &error))?;
        match recorder.run().ending().cloned() {
            Some(Ending::CutOff(error)) => {
                Err(error.hint("such a run cannot be reproduced, so it is not stored"))
            }
            Some(Ending::Failed(error)) => {
                Ok(error.kind() == ErrorKind::Limit && recorder.run().is_out_of_steps())
            }
            _ => Ok(false),
        }
    }

    fn partial_like(
        &self,
        old: &Stored,
        recorder: &mut Recorder,
        mut writer: JsonWriter,
    ) -> Result<Vec<u8>, Error> {
        let mut out = Vec::new();
        let mut header = old.header.clone();
        if let Some(source) = header.get_mut("source") {
            *source = self.program.source.text().into();
        }
        if old.step_count.is_some() {
            writer.begin_with(&header, &mut out);
            // Steps past the old end take the keys that all of the old steps had.
            let mut steps = old.steps()?;
            let mut common = None::<Json>;
            for step in recorder.records() {
                let model = if steps.advance()? {
                    Record::Step.normalized(steps.json()?)
                } else {
                    common.clone().unwrap_or(json!({"rule": ""}))
                };
                if let Json::Object(common) = common.get_or_insert_with(|| model.clone()) {
                    common.retain(|key, _| model.get(key).is_some());
                }
                writer.step_with(&Record::Step.shape().project(&model, &json!(step)), &mut out);
            }
        }
        let outcome = json!(recorder.outcome());
        let result = old.result.as_ref().map(|model| {
            let mut result =
                Record::Result.shape().project(&Record::Result.normalized(model.clone()), &outcome);
            // A trace that pinned only the value of what is now an error must still pin something.
            if !Record::Result.shape().is_pinned_by(&result) {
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
