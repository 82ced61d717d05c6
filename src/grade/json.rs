//! Marks a hand-in that is JSON. Its ids are ours, so its steps are compared key by key.

use std::collections::BTreeSet;

use serde_json::Value as Json;

use super::Exercise;
use super::align::{Pairing, align_with_optional_starts};
use super::feedback::{Flaw, Judged};
use super::hand_in::too_large;
use super::key::record;
use crate::check::difference::{describe, subject};
use crate::check::keys::{Path, Record};
use crate::check::mark::{Feedback, Mark, Mistake, MistakeKind};
use crate::check::mismatch::{Mismatch, mismatches};
use crate::check::pins::{missing_requirement, unknown_header_keys, unknown_key_warning};
use crate::check::unabridged::Unabridged;
use crate::error::Error;
use crate::machine::Rule;
use crate::run::{Detail, Recorder};
use crate::trace::{Stored, append_json, format};
use crate::wording::words::counted;

/// Compares a hand-in's records with the true ones.
struct JsonMarker<'e> {
    stored: &'e Stored,
    recorder: Recorder,
    unabridged: Unabridged,
    unknown: BTreeSet<String>,
}

impl Exercise {
    pub(super) fn mark_json(&self, stored: &Stored) -> Result<Mark, Error> {
        if let Some(reason) = missing_requirement(stored, &self.required) {
            let feedback = Feedback::saying(reason);
            return Ok(Mark { total: self.total(), feedback: Some(feedback), ..Mark::default() });
        }
        // A right hand-in is read as a stream, so it can be of any length.
        let compared =
            self.job.bounded_by(stored, self.job.options).check(stored, &self.required)?;
        let (mut mark, unknown) = match compared.difference {
            Some(_) => self.align_json(stored)?,
            None => {
                let total = stored.step_count.unwrap_or_else(|| self.total());
                (Mark { right: total, total, ..Mark::default() }, compared.unknown_keys)
            }
        };
        mark.warnings.extend(unknown.iter().map(|key| unknown_key_warning(key)));
        Ok(mark)
    }

    fn align_json(&self, stored: &Stored) -> Result<(Mark, BTreeSet<String>), Error> {
        let key = self.key()?;
        let total = key.lines.len() as u64;
        if let Some(count) = stored.step_count.filter(|&count| count > 1000 + 2 * total) {
            let sizes = format!("it has {}, and the run has {total}", counted(count, "step"));
            return Err(too_large(&stored.name, &sizes));
        }
        let recorder = self.job.recorder_like(stored)?;
        let unknown = unknown_header_keys(stored).collect();
        let mut marker =
            JsonMarker { stored, recorder, unabridged: Unabridged::default(), unknown };
        let result = stored.result.clone().map(|result| Record::Result.normalized(result));
        let wrong_result = result.and_then(|result| {
            let truth = serde_json::json!(marker.recorder.outcome());
            marker.flaw(Record::Result, Unabridged::RESULT, [&result, &truth], &self.required)
        });
        let result_feedback = wrong_result
            .as_ref()
            .map(|flaw| Feedback::saying(format!("the results differ: {flaw}")));
        if stored.step_count.is_none() {
            let step = key.lines.last().map_or(0, |last| last.step);
            let mistakes = vec![Mistake { step, kind: MistakeKind::Wrong }];
            let mark = Mark { total, mistakes, feedback: result_feedback, ..Mark::default() };
            return Ok((mark, marker.unknown));
        }

        let mut entries: Vec<(usize, Json)> = Vec::new();
        let mut steps = stored.steps()?;
        while steps.advance()? {
            entries.push((steps.line() as usize, Record::Step.normalized(steps.json()?)));
        }
        let records = self.records(stored.is_full)?;
        let mut flaw = |entry: usize, step: usize, required: &[Path]| {
            let own = &entries[entry].1;
            let line = &key.lines[step];
            if required.is_empty()
                && own["rule"].as_str().is_some_and(|rule| rule != line.rule.as_str())
            {
                return Some(Flaw::WrongRule);
            }
            let truth = serde_json::from_slice(records.get(step)?).unwrap_or_default();
            marker.flaw(Record::Step, line.step, [own, &truth], required)
        };
        let says_start = |entry: usize| entries[entry].1["rule"] == Rule::Start.name();
        let fits = |entry: usize, step: usize| flaw(entry, step, &[]).is_none();
        let pairings = align_with_optional_starts(entries.len(), &key.lines, says_start, fits);
        let judged = pairings.into_iter().map(|pairing| {
            let Pairing::Both(entry, step) = pairing else { return Judged { pairing, flaw: None } };
            let at_end = || wrong_result.clone().filter(|_| step + 1 == key.lines.len());
            Judged { pairing, flaw: flaw(entry, step, &self.required).or_else(at_end) }
        });
        let mut mark =
            Mark::of(key, judged, |entry| (entries[entry].0, entries[entry].1.to_string()));
        // A wrong result is reported at the last step, or here if the run has no steps.
        mark.feedback = mark.feedback.or(result_feedback);
        Ok((mark, marker.unknown))
    }

    fn records(&self, full: bool) -> Result<&[Vec<u8>], Error> {
        let made = self.records[usize::from(full)].get_or_init(|| {
            let mut records = Vec::new();
            record(&self.job, Detail { full, ..Detail::default() }, |step, printer| {
                let mut text = Vec::new();
                append_json(&format::Step::of(step, printer), &mut text);
                let bytes = text.len();
                records.push(text);
                bytes / 4
            })?;
            Ok(records)
        });
        made.as_deref().map_err(Error::clone)
    }
}

impl JsonMarker<'_> {
    fn flaw(
        &mut self,
        record: Record,
        step: u64,
        sides: [&Json; 2],
        required: &[Path],
    ) -> Option<Flaw> {
        let whole = &mut |side: usize, path: &Path, [own, ours]: [&str; 2]| {
            (side == 1).then(|| self.unabridged.text(&self.recorder, step, path, ours, own))
        };
        let complete = [self.stored.is_complete, true];
        let found = mismatches(record, sides, complete, required, &mut self.unknown, whole);
        // A student may number the steps in any way.
        let is_number = |mismatch: &Mismatch| {
            mismatch.path.step_key() == Some("step") && mismatch.sides[0].is_u64()
        };
        let first = found.into_iter().find(|mismatch| !is_number(mismatch))?;
        Some(match first.sides[0] {
            Json::Null => Flaw::LeftOut(first.path.to_string()),
            _ => Flaw::Key {
                subject: subject(&first),
                detail: describe(&first, ["hand-in", "correct"]),
            },
        })
    }
}
