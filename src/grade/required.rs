//! Whether an entry has the parts that `--require` asks for.

use super::judge::{Candidate, Judge};
use crate::check::keys::Path;
use crate::machine::{CellName, Rule};
use crate::notation::read::agreement::{Findings, Subject};
use crate::state::{Control, Thing, Value};

impl Judge<'_> {
    /// Whether an entry says what a key of the JSON trace would.
    pub(super) fn gives(
        &self,
        index: usize,
        candidate: Candidate,
        path: &Path,
        findings: &Findings,
        is_as_printed: bool,
    ) -> bool {
        let Candidate { track, step, position, .. } = candidate;
        let entry = &self.entries[index];
        let truth = &track.steps[step];
        let state = track.state(step);
        let are_dots_ours = || self.key.are_dots_ours(&self.reader, entry, position);
        let has = |subject: Subject| match is_as_printed {
            true => entry.has_part(subject) && !entry.has_blank() && are_dots_ours(),
            false => {
                !findings.leaves_out(subject) && (!findings.shortens(subject) || are_dots_ours())
            }
        };
        let is_eval = state.env().is_some();
        let has_control = || has(if is_eval { Subject::Expr } else { Subject::Value });
        let changes_store =
            state.store_version != track.history.state(truth.previous).store_version;
        let notes_store = || {
            !entry.cells.is_empty()
                || (findings.has_seen(Thing::Store(state.store_version)) && !entry.has_blank())
        };
        let has_replies = truth.replies.is_empty() || !entry.answers.is_empty();
        match path.step_key() {
            Some("step") => entry.number.is_some(),
            // No rule has been used at the start.
            Some("rule") => {
                entry.rule.is_some() || (truth.rule == Rule::Start && !entry.has_blank())
            }
            Some("mode") => entry.transcript.whole.is_some() || entry.transcript.is_eval.is_some(),
            Some("expr") => !is_eval || has(Subject::Expr),
            // A frame may have a blank for a value too.
            Some(
                "value" | "closures" | "pairs" | "integers" | "fractions" | "strings" | "records",
            ) => {
                if is_eval {
                    !findings.leaves_out(Subject::Value)
                } else {
                    has(Subject::Value) && self.defines_new_thunk(index, candidate, findings)
                }
            }
            Some("env" | "envs" | "assigned" | "toplevel") => !is_eval || has(Subject::Env),
            Some("k" | "push" | "pop") => has(Subject::K),
            Some("store") => state.store_version == 0 || has(Subject::Store),
            Some("alloc" | "write" | "cells") => {
                !changes_store || has(Subject::Store) || notes_store()
            }
            Some("output") => has_replies && (truth.prints.is_empty() || !entry.prints.is_empty()),
            Some(_) => false,
            None => step + 1 < track.steps.len() || !entry.answers.is_empty() || has_control(),
        }
    }

    /// If the step has put off an argument in a cell such as `t1`, whether some note says what that holds.
    fn defines_new_thunk(&self, index: usize, candidate: Candidate, findings: &Findings) -> bool {
        let state = candidate.track.state(candidate.step);
        let (Rule::Delay, Control::Apply(Value::Place(address))) = (state.rule, &state.control)
        else {
            return true;
        };
        let cell = address.name;
        let (earlier, later) = self.entries.split_at(index);
        matches!(cell, CellName::Address(_))
            || candidate.meanings.are_ours
            || findings.has_seen_cell(cell)
            || later.iter().chain(earlier).any(|entry| entry.has_note_on(cell))
    }
}
