//! Marks an answer to "what is the next step?": a rule, a configuration, or both.

use super::entry::Entry;
use super::judge::{Flaw, Judge};
use super::key::Key;
use super::marker::Marker;
use super::read::read;
use super::tally::Outcome;
use crate::check::mark::Mark;
use crate::check::requirement;
use crate::error::Error;
use crate::notation::read::agreement::Meanings;
use crate::run::{Job, Options};

const FORMS: &str = "write a configuration as the one above is written; `<`, `>`, `_` and `p1` will do for ⟨, ⟩, □ and ρ1";

/// Marks `text` as the step with this number. The student sees the steps before it, so names are
/// the run's own. A text that is no answer at all is an error, and not a mistake.
pub fn mark_step(job: &Job, step: u64, text: &str) -> Result<Mark, Error> {
    let key =
        &Key::of(&job.with(Options { from: Some(step), to: Some(step), ..job.options }), &[])?;
    if key.track.steps.is_empty() {
        return Err(Error::input(format!("the run has no step {step}")));
    }
    let mut reader = key.reader(&job.notation);
    let entries = read("the answer", text, &mut reader, key)?.entries;
    let is_readable = |entry: &Entry| {
        !entry.is_unreadable && (!entry.has_configuration() || reader.can_read(&entry.transcript))
    };
    let [entry] = &entries[..] else { return Err(unreadable()) };
    if !(entry.pins_something() && Some(entry).is_some_and(is_readable)) {
        return Err(unreadable());
    }
    let parts =
        ["expr", "value", "env", "k", "write"].into_iter().filter(|_| entry.has_configuration());
    let required = Vec::from_iter(parts.filter_map(|part| requirement(part).ok()));
    let mut marker =
        Marker::new(Judge { key, required: &required, reader, entries }, Meanings::ours(), false);
    marker.mark_alone();
    if let Some(Outcome::Wrong(Flaw::LeftOut(part))) =
        marker.tally.marked.first_mut().map(|it| &mut it.outcome)
    {
        // To miss a change to the store is a mistake.
        if part != "write" {
            let hint = "write out each part, and the frame that this step pushes";
            return Err(Error::input("a part of that configuration is left out").hint(hint));
        }
        "store".clone_into(part);
    }
    Ok(marker.mark())
}

fn unreadable() -> Error {
    Error::input("that cannot be read as a rule or a configuration").hint(FORMS)
}
