//! The blanks on a sheet of an assignment. Each is required, and only a step with one earns a mark.

use super::entry::{Entry, has_blank};
use super::judge::{Candidate, Judge};
use super::key::Key;
use super::marker::Marker;
use super::tally::{Marked, Outcome};
use crate::check::pins::require_keys_of;
use crate::check::{Path, requirement};
use crate::error::Error;
use crate::machine::Rule;
use crate::notation::Name;
use crate::notation::read::agreement::{Findings, Subject};
use crate::render::{Blank, Line, Lines, Note, Worksheet};
use crate::run::{Detail, Job};

/// Where one step of a sheet has blanks.
#[derive(Clone, Copy, Default)]
pub struct Blanks {
    rule: bool,
    control: bool,
    env: bool,
    k: bool,
    store: bool,
    /// In a definition beside the step, or in place of one.
    notes: bool,
    output: bool,
    /// Whether environments are blank, wherever they stand.
    hides_envs: bool,
}

/// The keys that a hand-in for `sheet` may not leave out.
pub fn required_by(sheet: &Worksheet, job: &Job) -> Vec<Path> {
    let keys = sheet.blanks.iter().flat_map(|blank| match blank {
        Blank::Rule => &["rule"][..],
        Blank::Expr => &["expr"],
        Blank::Value => &["value"],
        Blank::Env => &["env"],
        Blank::K => &["k"],
        Blank::Store => &["store", "alloc", "write"],
        Blank::Notes => &["env", "value", "store", "alloc", "write"],
        // A sheet with blank values has no line for the answer.
        Blank::Output if sheet.has(Blank::Value) => &[],
        Blank::Output => &["output"],
    });
    let is_in_run = |path: &Path| {
        let recorder = job.recorder(Detail::default());
        recorder.and_then(|it| require_keys_of(it, std::slice::from_ref(path))).is_ok()
    };
    keys.filter_map(|key| requirement(key).ok()).filter(is_in_run).collect()
}

impl Blanks {
    pub fn has_any(&self) -> bool {
        self.rule || self.has_any_in_configuration() || self.notes || self.output
    }

    fn has_any_in_configuration(&self) -> bool {
        self.control || self.env || self.k || self.store
    }

    /// The blanks that `sheet` makes in `line`. Unless it `has_every_step`, a name may have been
    /// defined in a step that is left out, and so no note is asked for.
    fn of(mut line: Line, sheet: &Worksheet, has_every_step: bool) -> Blanks {
        let lacks_note = has_every_step
            && sheet.has(Blank::Notes)
            && line.notes.iter().any(|note| is_needed(note, &line));
        sheet.apply_to(&mut line);
        let (prints, definitions): (Vec<&Note>, Vec<&Note>) =
            line.notes.iter().chain(&line.reminder).partition(|it| matches!(it, Note::Prints(_)));
        let is_blank = |note: &&Note| has_blank(note.text().as_str());
        let has_blank_reply =
            line.reply.is_some() && sheet.has(Blank::Output) && !sheet.has(Blank::Value);
        Blanks {
            rule: sheet.has(Blank::Rule),
            control: has_blank(line.control.as_str()),
            env: has_blank(line.env_text.as_str()) && has_blank(line.whole().as_str()),
            k: has_blank(&line.continuation()),
            store: line.store.is_some() && sheet.has(Blank::Store),
            notes: lacks_note || definitions.iter().any(is_blank),
            output: has_blank_reply || prints.iter().any(is_blank),
            hides_envs: sheet.has(Blank::Env),
        }
    }
}

/// Whether the configuration of `line` cannot be understood without `note`.
fn is_needed(note: &Note, line: &Line) -> bool {
    match note {
        Note::Defines(name @ Name::Env(_), _) => line.env == Some(*name),
        Note::Defines(name @ Name::Store(_), _) => line.store == Some(*name),
        Note::Defines(Name::Closure(_) | Name::Continuation(_) | Name::Stack(_), _)
        | Note::Labels(..)
        | Note::Holds { .. }
        | Note::TopLevel(_)
        | Note::Prints(_)
        | Note::Returns(_) => false,
    }
}

impl Key {
    /// This key, for a question that is set as `sheet`.
    pub fn on_sheet(mut self, sheet: &Worksheet) -> Result<Key, Error> {
        let mut blanks = self.blanks_on(sheet)?;
        // Blanks are longer on paper, so other things get names, and a step may then have no blank.
        if !sheet.has(Blank::Rule) && !sheet.has(Blank::K) {
            let on_paper = self.blanks_on(&Worksheet { is_on_paper: true, ..sheet.clone() })?;
            let given_on_paper = blanks.iter_mut().zip(on_paper).filter(|(_, it)| !it.has_any());
            given_on_paper.for_each(|(blanks, _)| *blanks = Blanks::default());
        }
        self.blanks = Some(blanks);
        Ok(self)
    }

    fn blanks_on(&self, sheet: &Worksheet) -> Result<Vec<Blanks>, Error> {
        let mut blanks = vec![Blanks::default(); self.track.steps.len()];
        let mut recorder = self.job.recorder(sheet.whole_detail(&self.job))?;
        let mut lines = Lines::default();
        while let Some(line) = recorder.next_step(|step, printer| lines.next(step, printer)) {
            let Some(line) = line else { continue };
            let is_given = self.job.starts_midway() && line.step == self.job.options.first_step();
            if let Some(position) = self.position(line.step)
                && !is_given
            {
                blanks[position] = Blanks::of(line, sheet, self.only.is_empty());
            }
        }
        Ok(blanks)
    }
}

impl Judge<'_> {
    /// A part that the sheet has blank, and that the entry at `index` does not fill in.
    pub(super) fn unfilled_part(
        &self,
        index: usize,
        candidate: Candidate,
        findings: &Findings,
    ) -> Option<&'static str> {
        let blanks = self.key.blanks.as_ref()?.get(candidate.position)?;
        let entry = &self.entries[index];
        let is_eval = candidate.track.state(candidate.step).env().is_some();
        let prints = &candidate.track.steps[candidate.step].prints;
        let has_unfilled_place = entry.transcript.places().any(|place| has_blank(place.text()));
        let has_prints = !entry.prints.is_empty() && !entry.prints.iter().any(|it| has_blank(it));
        // A student who writes things in place has no use for the names that the notes define.
        let needs_notes = blanks.notes && !blanks.has_any_in_configuration() && !blanks.rule;
        let lacks_env = (blanks.hides_envs && findings.leaves_out(Subject::Env))
            || (blanks.env && !entry.has_part(Subject::Env));
        if blanks.control && !entry.has_part(Subject::Value) {
            Some(if is_eval { "expr" } else { "value" })
        } else if blanks.k && (!entry.has_part(Subject::K) || findings.leaves_out(Subject::K)) {
            Some("k")
        } else if lacks_env {
            Some("env")
        } else if blanks.has_any_in_configuration() && has_unfilled_place {
            Some("configuration")
        } else if blanks.output && !prints.is_empty() && !has_prints {
            Some("output")
        } else if needs_notes && (!entry.has_configuration() || self.has_blank_note(entry)) {
            Some("notes")
        } else {
            None
        }
    }

    fn has_blank_note(&self, entry: &Entry) -> bool {
        let definitions = entry.definitions.iter().map(|&id| &self.reader.definition(id).text);
        let cells = entry.cells.iter().map(|(_, content)| content);
        definitions.chain(cells).any(|place| has_blank(place.text()))
    }
}

impl Marker<'_> {
    /// Whether some blank is filled in rightly. A `start` that is left out is free only if so.
    pub fn has_filled_a_blank(&self) -> bool {
        let Judge { key, entries, .. } = &self.judge;
        let is_filled = |&Marked { position, entry, ref outcome }: &Marked| {
            let Some(blanks) = key.blanks.as_ref().and_then(|all| all.get(position)) else {
                return false;
            };
            let asks_only_start =
                key.track.steps[position].rule == Rule::Start && !blanks.has_any_in_configuration();
            let has_rule = entry.is_some_and(|index| entries[index].rule.is_some());
            matches!(outcome, Outcome::Right | Outcome::Carried)
                && blanks.has_any()
                && (has_rule || !asks_only_start)
        };
        self.tally.marked.iter().any(is_filled)
    }
}
