//! Marks a hand-in that is JSON. Its ids are ours, so its steps are compared key by key.

use std::collections::BTreeSet;
use std::mem;

use serde_json::Value as Json;

use super::Exercise;
use super::align::{Pairing, align_with_optional_starts};
use super::entry::{Entry, place};
use super::feedback::feedback;
use super::hand_in::too_large;
use super::judge::Flaw;
use super::key::Key;
use super::tally::{Outcome, Tally};
use crate::check::difference::{describe, subject};
use crate::check::keys::{Path, Record};
use crate::check::mark::{Feedback, Mark, Mistake, MistakeKind};
use crate::check::mismatch::{Mismatch, mismatches};
use crate::check::pins::{missing_requirement, unknown_header_keys, unknown_key_warning};
use crate::check::unabridged::Unabridged;
use crate::error::Error;
use crate::machine::Rule;
use crate::notation::Notation;
use crate::notation::read::Reader;
use crate::notation::read::agreement::{Meanings, Thoroughness};
use crate::run::{Detail, Ending, Kept, Options, Recorder};
use crate::trace::{Stored, append_json, format};
use crate::wording::words::counted;

/// Compares a hand-in's records with the true ones.
struct JsonMarker<'e> {
    stored: &'e Stored,
    key: &'e Key,
    reader: Reader,
    recorder: Recorder,
    unabridged: Unabridged,
    unknown: BTreeSet<String>,
}

impl Exercise {
    pub(super) fn mark_json(&self, stored: &Stored) -> Result<Mark, Error> {
        let is_as_json_has_it =
            self.job.notation.is_default() && self.only.is_empty() && self.job.origin.is_none();
        if !is_as_json_has_it {
            return self
                .mark_plain_json(stored)?
                .map_or_else(|| self.in_json()?.mark_json(stored), Ok);
        }
        if let Some(reason) = missing_requirement(stored, &self.required) {
            let feedback = Feedback::saying(reason);
            return Ok(Mark { total: self.total(), feedback: Some(feedback), ..Mark::default() });
        }
        // A right hand-in is read as a stream, so it can be of any length.
        let compared =
            self.job.bounded_by(stored, self.job.options).check(stored, &self.required)?;
        let (mut mark, unknown) = match compared.difference {
            Some(_) if let Some(mark) = self.mark_plain_json(stored)? => return Ok(mark),
            Some(_) => self.align_json(stored)?,
            None => {
                let total = stored.step_count.unwrap_or_else(|| self.total());
                (Mark { right: total, total, ..Mark::default() }, compared.unknown_keys)
            }
        };
        mark.warnings.extend(unknown.iter().map(|key| unknown_key_warning(key)));
        Ok(mark)
    }

    /// The exercise that a JSON trace is marked by. It has all the machine's steps, from the first.
    fn in_json(&self) -> Result<&Exercise, Error> {
        let Options { from, to, .. } = self.job.options;
        let is_renumbered = !self.job.notation.skip.is_empty() && from.or(to).is_some();
        if !self.only.is_empty() || self.job.origin.is_some() || is_renumbered {
            let error = Error::unsupported(
                "a JSON trace does not have the steps that this exercise asks for",
            );
            return Err(
                error.hint("hand in text or a table, or JSON with only `rule`, `expr` and `value`")
            );
        }
        let job = self.job.clone().in_notation(Notation::oxford());
        Ok(self.in_json.get_or_init(|| {
            Box::new(Exercise::new(job, self.required.clone()).carrying(self.carries))
        }))
    }

    fn align_json(&self, stored: &Stored) -> Result<(Mark, BTreeSet<String>), Error> {
        let key = self.key()?;
        let total = key.total();
        if let Some(count) = stored.step_count.filter(|&count| count > 1000 + 2 * total) {
            let sizes = format!("it has {}, and the run has {total}", counted(count, "step"));
            return Err(too_large(&stored.name, &sizes));
        }
        let recorder = self.job.recorder_like(stored)?;
        let unknown = unknown_header_keys(stored).collect();
        let mut marker = JsonMarker {
            stored,
            key,
            reader: key.reader(&self.job.notation),
            recorder,
            unabridged: Unabridged::default(),
            unknown,
        };
        let result = stored.result.clone().map(|result| Record::Result.normalized(result));
        let wrong_result = result.and_then(|result| {
            let truth = serde_json::json!(marker.recorder.outcome());
            marker.flaw(
                Record::Result,
                key.track.steps.len().saturating_sub(1),
                [&result, &truth],
                &self.required,
            )
        });
        let result_feedback = wrong_result.as_ref().map(|flaw| {
            Feedback::saying(match flaw {
                Flaw::Key { subject, .. } => format!("the results differ: its {subject} differs"),
                _ => "the results differ: a part is left out".to_owned(),
            })
        });
        if stored.step_count.is_none() && wrong_result.is_none() {
            return Ok((Mark { right: total, total, ..Mark::default() }, marker.unknown));
        } else if stored.step_count.is_none() {
            let mistakes = vec![Mistake { step: key.number(usize::MAX), kind: MistakeKind::Wrong }];
            let mark = Mark { total, mistakes, feedback: result_feedback, ..Mark::default() };
            return Ok((mark, marker.unknown));
        }

        let mut entries: Vec<(usize, Json)> = Vec::new();
        let mut steps = stored.steps()?;
        while steps.advance()? {
            entries.push((steps.line() as usize, Record::Step.normalized(steps.json()?)));
        }
        let mut tally =
            marker.tally(&entries, self.records(stored.is_full)?, &self.required, wrong_result);
        tally.excuse_given_steps(key);
        let written = |entry: usize| (entries[entry].0, entries[entry].1.to_string());
        // A wrong result is reported at the last step, or here if the run has no steps.
        let feedback = feedback(key, &marker.reader, &tally, false, written).or(result_feedback);
        Ok((Mark { feedback, ..tally.mark(key) }, marker.unknown))
    }

    fn records(&self, full: bool) -> Result<&[Vec<u8>], Error> {
        let made = self.records[usize::from(full)].get_or_init(|| {
            let mut records = Vec::new();
            let mut recorder = self.job.recorder(Detail { full, ..Detail::default() })?;
            let mut text = Vec::new();
            while recorder
                .next_step(|step, printer| append_json(&format::Step::of(step, printer), &mut text))
                .is_some()
            {
                recorder.run().keep(Kept::Byte, 2 * text.len());
                records.push(mem::take(&mut text));
            }
            if let Some(Ending::CutOff(error)) = recorder.run().ending() {
                return Err(error.clone().hint("`--from` and `--to` choose the steps to mark"));
            }
            Ok(records)
        });
        made.as_deref().map_err(Error::clone)
    }
}

impl JsonMarker<'_> {
    /// Aligns the `entries`, each with its line, with the true `records`, and judges each pair.
    fn tally(
        &mut self,
        entries: &[(usize, Json)],
        records: &[Vec<u8>],
        required: &[Path],
        wrong_result: Option<Flaw>,
    ) -> Tally {
        let steps = &self.key.track.steps;
        let mut flaw = |entry: usize, step: usize, required: &[Path]| {
            let own = &entries[entry].1;
            let is_other_rule =
                own["rule"].as_str().is_some_and(|it| it != steps[step].rule.name());
            if required.is_empty() && is_other_rule {
                return Some(Flaw::WrongRule);
            }
            let truth = serde_json::from_slice(records.get(step)?).unwrap_or_default();
            self.flaw(Record::Step, step, [own, &truth], required)
        };
        let says_start = |entry: usize| entries[entry].1["rule"] == Rule::Start.name();
        let fits = |entry: usize, step: usize| flaw(entry, step, &[]).is_none();
        let mut tally = Tally::default();
        let mut next = 0;
        for pairing in align_with_optional_starts(entries.len(), steps, says_start, fits) {
            match pairing {
                Pairing::Both(entry, step) => {
                    let at_end = || wrong_result.clone().filter(|_| step + 1 == steps.len());
                    let flaw = flaw(entry, step, required).or_else(at_end);
                    tally.add(step, Some(entry), flaw.map_or(Outcome::Right, Outcome::Wrong));
                    next = step + 1;
                }
                Pairing::Missing(step) => {
                    tally.add(step, None, Outcome::Missing);
                    next = step + 1;
                }
                Pairing::Extra(entry) => tally.add(next, Some(entry), Outcome::Extra),
            }
        }
        tally
    }

    fn flaw(
        &mut self,
        record: Record,
        position: usize,
        sides: [&Json; 2],
        required: &[Path],
    ) -> Option<Flaw> {
        let step =
            if record == Record::Step { self.key.number(position) } else { Unabridged::RESULT };
        let whole = &mut |side: usize, path: &Path, [own, ours]: [&str; 2]| {
            (side == 1).then(|| self.unabridged.text(&self.recorder, step, path, ours, own))
        };
        let complete = [self.stored.is_complete, true];
        let found = mismatches(record, sides, complete, required, &mut self.unknown, whole);
        // A student may number the steps in any way.
        let is_number = |mismatch: &Mismatch| {
            mismatch.path.step_key() == Some("step") && mismatch.sides[0].is_u64()
        };
        let first = found
            .into_iter()
            .find(|mismatch| !is_number(mismatch) && !self.is_respelled(mismatch, position))?;
        Some(match first.sides[0] {
            Json::Null => Flaw::LeftOut(first.path.to_string()),
            _ => Flaw::Key {
                subject: subject(&first),
                detail: describe(&first, ["hand-in", "correct"]),
            },
        })
    }

    /// Whether an expression or a value differs only as the program's own source might spell it.
    fn is_respelled(&mut self, mismatch: &Mismatch, position: usize) -> bool {
        let keys = Vec::from_iter(mismatch.path.keys.iter().map(|&(key, _)| key));
        let is_eval = match keys[..] {
            ["expr"] => true,
            ["value", "text"] => false,
            _ => return false,
        };
        let Some(text) =
            mismatch.sides[0].as_str().filter(|_| position < self.key.track.steps.len())
        else {
            return false;
        };
        let mut entry = Entry::default();
        entry.transcript.is_eval = Some(is_eval);
        entry.transcript.control = Some(place(&self.reader.tidy(text)));
        let meanings = Meanings::ours();
        let target = self.key.track.target(position, &meanings);
        self.reader.compare(entry.statement(0), target, Thoroughness::Check).difference().is_none()
    }
}
