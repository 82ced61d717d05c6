//! Finds the first place where two runs differ. Each is either live or a stored trace.

use std::collections::{BTreeSet, VecDeque};

use serde_json::{Value as Json, json};

use super::keys::{Path, Record};
use super::mismatch::{Mismatch, mismatches};
use super::stored_line::stored_line;
use super::unabridged::Unabridged;
use crate::error::Error;
use crate::render::Line;
use crate::run::Recorder;
use crate::trace::format::{Frame, Step};
use crate::trace::{Steps, Stored, append_json};

/// How many steps before a difference are shown.
pub const CONTEXT: usize = 3;

/// How many steps are remembered, to find the frames that the shown ones refer to.
const REMEMBERED: usize = 500;

/// What a first step is compared by when the two traces start at different steps.
const CONFIGURATION_KEYS: &[&str] = &["step", "rule", "mode", "expr", "value", "env", "k", "store"];

/// One of the two runs.
pub enum Side<'s> {
    Live { recorder: Box<Recorder>, text: Vec<u8>, unabridged: Box<Unabridged> },
    Stored { stored: &'s Stored, steps: Box<Steps<'s>> },
}

/// Where two runs first differ.
pub struct Difference {
    /// The first step that differs, or `None` if only the results do.
    pub step: Option<u64>,
    /// The last few steps that agree.
    pub context: Vec<Line>,
    /// That step on each side, unless the side has ended or the step is too partial to show.
    pub steps: [Option<Line>; 2],
    /// Whether each side ends before that step.
    pub ended: [bool; 2],
    pub mismatches: Vec<Mismatch>,
}

pub struct Compared {
    pub difference: Option<Difference>,
    /// The keys of a partial trace that the format does not have.
    pub unknown_keys: BTreeSet<String>,
}

impl<'s> Side<'s> {
    pub fn live(recorder: Recorder) -> Side<'s> {
        Side::Live { recorder: Box::new(recorder), text: Vec::new(), unabridged: Box::default() }
    }

    pub fn stored(stored: &'s Stored) -> Result<Side<'s>, Error> {
        Ok(Side::Stored { stored, steps: Box::new(stored.steps()?) })
    }

    /// The number of its first step.
    pub fn first_step(&mut self) -> Result<u64, Error> {
        match self {
            Side::Live { recorder, .. } => Ok(recorder.run().options().first_step()),
            Side::Stored { stored, .. } => Ok(stored.range()?.first_step()),
        }
    }

    fn is_complete(&self) -> bool {
        !matches!(self, Side::Stored { stored, .. } if !stored.is_complete)
    }

    fn has_steps(&self) -> bool {
        !matches!(self, Side::Stored { stored, .. } if stored.step_count.is_none())
    }

    fn has_result(&self) -> bool {
        !matches!(self, Side::Stored { stored, .. } if stored.result.is_none())
    }

    fn advance(&mut self) -> Result<bool, Error> {
        match self {
            Side::Live { recorder, text, .. } => {
                text.clear();
                Ok(recorder.next_record().inspect(|step| append_json(step, text)).is_some())
            }
            Side::Stored { steps, .. } => steps.advance(),
        }
    }

    fn text(&self) -> &[u8] {
        match self {
            Side::Live { text, .. } => text,
            Side::Stored { steps, .. } => steps.text(),
        }
    }

    fn json(&self) -> Result<Json, Error> {
        match self {
            Side::Live { text, .. } => Ok(serde_json::from_slice(text).unwrap_or_default()),
            Side::Stored { steps, .. } => Ok(Record::Step.normalized(steps.json()?)),
        }
    }

    /// The side's `result`, or null if it has none. A run goes on to its end first.
    pub fn result(&mut self) -> Json {
        match self {
            Side::Live { recorder, .. } => json!(recorder.outcome()),
            Side::Stored { stored, .. } => {
                Record::Result.normalized(stored.result.clone().unwrap_or_default())
            }
        }
    }
}

/// Compares two runs, whose first steps have the numbers in `starts`, from the later start.
/// The first may not leave out the `required` keys.
pub fn compare(
    sides: &mut [Side; 2],
    starts: [u64; 2],
    required: &[Path],
) -> Result<Compared, Error> {
    let mut comparer = Comparer {
        complete: [sides[0].is_complete(), sides[1].is_complete()],
        required,
        unknown: BTreeSet::new(),
        recent: VecDeque::new(),
    };
    let mut difference = match sides.iter().all(Side::has_steps) {
        true => comparer.steps(sides, starts)?,
        false => None,
    };
    if difference.is_none() && sides.iter().all(Side::has_result) {
        let results = [sides[0].result(), sides[1].result()];
        let mismatches = comparer.mismatches(sides, None, results.each_ref());
        difference =
            (!mismatches.is_empty()).then(|| comparer.difference(None, [None, None], mismatches));
    }
    Ok(Compared { difference, unknown_keys: comparer.unknown })
}

struct Comparer<'r> {
    required: &'r [Path],
    complete: [bool; 2],
    unknown: BTreeSet<String>,
    /// The latest steps that agreed. They are parsed only if there is a difference to show.
    recent: VecDeque<Vec<u8>>,
}

impl Comparer<'_> {
    fn steps(
        &mut self,
        sides: &mut [Side; 2],
        starts: [u64; 2],
    ) -> Result<Option<Difference>, Error> {
        let start = starts[0].max(starts[1]);
        for (side, mut at) in sides.iter_mut().zip(starts) {
            while at < start && side.advance()? {
                at += 1;
            }
        }
        for number in start..=u64::MAX {
            let has_step = [sides[0].advance()?, sides[1].advance()?];
            if has_step == [false, false] {
                break;
            }
            if has_step[0] != has_step[1] || sides[0].text() != sides[1].text() {
                let json = |side: usize| has_step[side].then(|| sides[side].json()).transpose();
                let records = [json(0)?, json(1)?];
                let [Some(first), Some(second)] = &records else {
                    return Ok(Some(self.difference(Some(number), records, Vec::new())));
                };
                let mut mismatches = self.mismatches(sides, Some(number), [first, second]);
                if number == start && starts[0] != starts[1] {
                    let is_shared = |key| CONFIGURATION_KEYS.contains(&key);
                    mismatches.retain(|mismatch| mismatch.path.step_key().is_some_and(is_shared));
                }
                if !mismatches.is_empty() {
                    return Ok(Some(self.difference(Some(number), records, mismatches)));
                }
            }
            self.remember(sides[usize::from(self.complete[1])].text());
        }
        Ok(None)
    }

    fn remember(&mut self, step: &[u8]) {
        let oldest = (self.recent.len() == REMEMBERED).then(|| self.recent.pop_front());
        let mut buffer = oldest.flatten().unwrap_or_default();
        step.clone_into(&mut buffer);
        self.recent.push_back(buffer);
    }

    /// Compares the records of one step, or else the results.
    fn mismatches(
        &mut self,
        sides: &mut [Side; 2],
        step: Option<u64>,
        records: [&Json; 2],
    ) -> Vec<Mismatch> {
        let record = step.map_or(Record::Result, |_| Record::Step);
        let step = step.unwrap_or(Unabridged::RESULT);
        let whole = &mut |side: usize, path: &Path, texts: [&str; 2]| match &mut sides[side] {
            Side::Live { recorder, unabridged, .. } => {
                Some(unabridged.text(recorder, step, path, texts[side], texts[1 - side]))
            }
            Side::Stored { .. } => None,
        };
        mismatches(record, records, self.complete, self.required, &mut self.unknown, whole)
    }

    fn difference(
        &self,
        step: Option<u64>,
        records: [Option<Json>; 2],
        mismatches: Vec<Mismatch>,
    ) -> Difference {
        let recent: Vec<Step> =
            self.recent.iter().filter_map(|text| serde_json::from_slice(text).ok()).collect();
        let frames: Vec<Frame> = recent.iter().flat_map(|step| step.push.clone()).collect();
        let latest = &recent[recent.len().saturating_sub(CONTEXT)..];
        let context = latest.iter().map(|step| stored_line(step, &frames)).collect();

        // A partial step is shown with the other side's keys in place of those that it leaves out.
        let shown = |side: usize| {
            let mut record = records[side].clone()?;
            if let (false, Some(other)) = (self.complete[side], &records[1 - side]) {
                fill_in(&mut record, other);
            }
            Some(stored_line(&serde_json::from_value(record).ok()?, &frames))
        };
        let ended = [0, 1].map(|side| step.is_some() && records[side].is_none());
        Difference { step, context, steps: [shown(0), shown(1)], ended, mismatches }
    }
}

/// Adds what `partial` leaves out. It recurses no deeper than serde_json reads, 128 levels.
fn fill_in(partial: &mut Json, whole: &Json) {
    match (partial, whole) {
        (Json::Object(partial), Json::Object(whole)) => {
            for (key, value) in whole {
                fill_in(partial.entry(key).or_insert_with(|| value.clone()), value);
            }
        }
        (Json::Array(partial), Json::Array(whole)) => {
            partial.iter_mut().zip(whole).for_each(|(partial, whole)| fill_in(partial, whole));
        }
        _ => {}
    }
}
