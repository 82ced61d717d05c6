//! Marks a hand-in that is a text or a table.

use std::mem;
use std::sync::Arc;

use super::Exercise;
use super::entry::{Entry, WorkedTrace};
use super::feedback::{feedback, quoted};
use super::hand_in::too_large;
use super::judge::{Flaw, Judge};
use super::key::Key;
use super::marker::Marker;
use super::read::read;
use crate::check::mark::Mark;
use crate::error::Error;
use crate::notation::Notation;
use crate::notation::read::agreement::Meanings;
use crate::notation::read::{DefinitionId, Reader};
use crate::wording::words::counted;

/// How many things may be compared for each byte of a hand-in, and how many besides.
const WORK_PER_BYTE: usize = 200;
const SPARE_WORK: usize = 5_000_000;

/// How many lines show which notation a hand-in is written in.
const SAMPLED_LINES: usize = 60;

/// The most remarks that are listed one by one.
const MOST_LISTED_REMARKS: usize = 20;

impl Exercise {
    pub(super) fn mark_worked(&self, name: &str, text: &str) -> Result<Mark, Error> {
        let key = self.key()?;
        let mut reader = key.reader(&key.job.notation);
        let worked = read(name, text, &mut reader, key)?;
        let mark = self.mark_entries(name, worked, reader, Meanings::default());
        if mark.as_ref().is_ok_and(|mark| 10 * mark.right >= 9 * mark.total) {
            return mark;
        }
        other_notation(name, text, key).map_or(mark, Err)
    }

    pub(super) fn mark_entries(
        &self,
        name: &str,
        mut worked: WorkedTrace,
        mut reader: Reader,
        meanings: Meanings,
    ) -> Result<Mark, Error> {
        let key = self.key()?;
        let entries = mem::take(&mut worked.entries);
        if key.blanks.is_some() && !entries.iter().any(Entry::pins_something) {
            return Ok(Mark { total: key.total(), is_unattempted: true, ..Mark::default() });
        } else if entries.is_empty() {
            let hint =
                "a step is `[number] [rule] [configuration] [notes]`, as `cek trace` prints it";
            return Err(
                Error::input(format!("{name} has no line that is a step of a trace")).hint(hint)
            );
        } else if !entries.iter().any(Entry::pins_something) {
            return Err(Error::input(format!("{name} pins nothing, so any run would pass")));
        }
        self.check_requirements()?;
        let bytes: usize = entries.iter().map(|entry| entry.text.len()).sum::<usize>()
            + worked.definitions.iter().map(|it| it.2.len()).sum::<usize>();
        reader.allow_work(SPARE_WORK + WORK_PER_BYTE * bytes);
        let judge = Judge { key, required: &self.required, reader, entries };
        let mut marker = Marker::new(judge, meanings, self.carries);
        marker.mark_all();
        for (id, line, text) in mem::take(&mut worked.definitions) {
            worked
                .remarks
                .extend(marker.settle_definition(id, line, &text).map(|remark| (line, remark)));
        }
        if !marker.judge.reader.spend(1) {
            return Err(too_large(name, "it takes too much work to compare with the run"));
        }
        marker.tally.excuse_given_steps(key);
        let mut mark = marker.mark();
        if key.blanks.is_some() && !marker.has_filled_a_blank() {
            mark.right = 0;
            mark.is_unattempted = !marker.tally.has_false_step();
        }
        mark.warnings = marker.warnings(worked, mark.mistakes.is_empty());
        Ok(mark)
    }
}

impl Key {
    pub fn reader(&self, notation: &Arc<Notation>) -> Reader {
        Reader::new(notation, &self.job.program, self.job.options.semantics())
    }
}

impl Marker<'_> {
    pub fn mark(&self) -> Mark {
        let Judge { key, reader, entries, .. } = &self.judge;
        let has_own_style = entries.iter().any(Entry::has_configuration) && !self.meanings.are_ours;
        let written = |index: usize| (entries[index].line, entries[index].text.clone());
        Mark {
            feedback: feedback(key, reader, &self.tally, has_own_style, written),
            ..self.tally.mark(key)
        }
    }

    /// Compares a definition that no step has used. It gives what there is of a remark in it.
    fn settle_definition(&mut self, id: DefinitionId, line: usize, text: &str) -> Option<String> {
        let Judge { key, reader, entries, .. } = &mut self.judge;
        let is_known = self.meanings.knows(reader, id) || self.tally.compared.contains(&id);
        let index = reader.definition(id).step;
        if !(is_known || reader.definition(id).is_vouched_for || reader.is_used(id)) {
            if !reader.defines_a_thing(id) {
                return (line >= entries[0].line).then(|| text.to_owned());
            }
            let position = self.tally.marked.iter().find(|it| it.entry == Some(index))?.position;
            let target = (position < key.track.steps.len())
                .then(|| key.track.target(position, &self.meanings))?;
            if !reader.is_true_of_something(id, target) {
                self.tally.fault(index, Flaw::FalseNote(text.to_owned()));
            }
        }
        Some(reader.definition(id).remark.clone())
            .filter(|remark| remark.contains(char::is_alphanumeric))
    }

    fn warnings(&self, mut worked: WorkedTrace, has_passed: bool) -> Vec<String> {
        let column = |heading: &String| match heading.as_str() {
            "" => "a column with no heading is not marked".to_owned(),
            _ => format!("the column {} is not marked", quoted(heading)),
        };
        let mut warnings = Vec::from_iter(worked.unmarked_columns.iter().map(column));
        worked.remarks.sort();
        let remark = |(line, text): &(usize, String)| {
            format!("line {line} has a remark, which is not marked: {}", quoted(text))
        };
        warnings.extend(worked.remarks.iter().take(MOST_LISTED_REMARKS).map(remark));
        if let Some(more) =
            worked.remarks.get(MOST_LISTED_REMARKS..).filter(|more| !more.is_empty())
        {
            warnings.push(format!("there are {} besides", counted(more.len() as u64, "remark")));
        }
        let unfilled = self.judge.entries.iter().filter(|entry| entry.has_blank()).count();
        if unfilled > 0 && has_passed && self.judge.key.blanks.is_none() {
            let steps = counted(unfilled as u64, "step");
            warnings
                .push(format!("blanks are not filled in at {steps}; `--require` makes them count"));
        }
        let unfollowed = |line| {
            format!(
                "there are too many slips to follow, so those after line {line} are not carried on"
            )
        };
        warnings.extend(self.tally.last_followed_line.map(unfollowed));
        warnings
    }
}

/// The error for a hand-in that reads far better in a built-in notation than in the default one.
fn other_notation(name: &str, text: &str, key: &Key) -> Option<Error> {
    key.job.notation.is_default().then_some(())?;
    let lines = text.lines().filter(|line| !line.is_empty());
    let sample = Vec::from_iter(lines.take(SAMPLED_LINES)).join("\n");
    let readable = |notation: &Arc<Notation>| {
        let mut reader = key.reader(notation);
        let entries =
            read(name, &sample, &mut reader, key).map_or(Vec::new(), |worked| worked.entries);
        let with_text = Vec::from_iter(
            entries.iter().filter(|entry| entry.has_configuration() || entry.is_unreadable),
        );
        let count = with_text
            .iter()
            .filter(|entry| !entry.is_unreadable && reader.can_read(&entry.transcript))
            .count();
        (count, with_text.len())
    };
    let (own, written) = readable(&key.job.notation);
    if own == written && own > 1 {
        return None;
    }
    let others = Notation::built_in_names()
        .filter_map(|other| Some((readable(&Notation::built_in(other)?).0, other)));
    let (count, other) = others.max_by_key(|&(count, _)| count)?;
    let message = format!(
        "{name} seems to be in the notation {other}; `--notation {other}` marks it in that"
    );
    (count >= own + (count / 4).max(2)).then(|| Error::input(message))
}
