//! The run that goes on from a student's own state, after a slip.

use super::judge::{Candidate, Judge};
use super::track::{Recording, Track};
use crate::notation::read::agreement::{Findings, Meanings, Thoroughness};
use crate::run::{Job, MaxSteps, Options, Origin};
use crate::state::History;

/// The most memory and output for a run from a student's state.
const MOST_BYTES: u64 = 32 << 20;

/// It may take this many steps for each of the true run's, and so many besides.
const STEPS_PER_TRUE_STEP: u64 = 4;
const SPARE_STEPS: u64 = 1000;

pub struct OwnRun {
    pub track: Track,
    recording: Recording,
    pub meanings: Meanings,
    /// The position, in the true run, of the step that was wrong.
    pub start: usize,
}

impl OwnRun {
    /// The run from what the entry at `index` has in place of `right`, given its `survey` against
    /// that. There is none if what it has is no configuration.
    pub fn after_slip(
        judge: &mut Judge,
        index: usize,
        right: Candidate,
        survey: &Findings,
    ) -> Option<OwnRun> {
        let key = judge.key;
        let step = &right.track.steps[right.step];
        let repairs = survey.repairs();
        let repairs = if step.rule.is_definition() { repairs } else { repairs.keeping_top_level() };
        let target = right.track.target(right.step, right.meanings);
        let state =
            judge.reader.own_state(judge.entries[index].statement(index), target, &repairs)?;
        let true_steps = key.number(usize::MAX) - key.number(0);
        let limits = key.job.options;
        let options = Options {
            from: None,
            to: limits.to.map(|last| last.saturating_sub(key.number(right.position))),
            max_steps: Some(MaxSteps::Limit(STEPS_PER_TRUE_STEP * true_steps + SPARE_STEPS)),
            max_memory: Some(limits.memory_limit().min(MOST_BYTES)),
            max_output: Some(limits.output_limit().min(MOST_BYTES)),
            ..limits
        };
        let track = Track { history: History::starting_at(&state), ..Track::default() };
        let job = Job::new(judge.reader.program().clone(), options).in_notation(&key.job.notation);
        let job = job.starting_from(Origin { state, phrase: step.phrase });
        let recording =
            Recording::new(&job, 0, &key.only, true).ok()?.after(right.track, right.step);
        let meanings = right.meanings.branching(&right.track.history, step.index);
        let mut own = OwnRun { track, recording, meanings, start: right.position };
        own.reach(right.position);
        // The entry's new names stand for the things that have been built from them.
        let findings = judge.compare(index, own.candidate(right.position)?, Thoroughness::Survey);
        match findings.difference() {
            None => own.meanings.adopt(&findings),
            Some(_) => own.meanings.forgive(&findings),
        }
        own.meanings.note_continuation(key.number(right.position), own.track.state(0).k.name());
        Some(own)
    }

    /// Runs past the step at `position`, so that any reply after that is known too.
    pub fn reach(&mut self, position: usize) {
        while self.end() <= position + 1 && self.recording.advance(&mut self.track) {}
    }

    /// The position after the last step that has been run.
    pub fn end(&self) -> usize {
        self.start + self.track.steps.len()
    }

    /// The step at `position`, if that has been reached.
    pub fn candidate(&self, position: usize) -> Option<Candidate<'_>> {
        let step =
            position.checked_sub(self.start).filter(|&step| step < self.track.steps.len())?;
        Some(Candidate { track: &self.track, step, meanings: &self.meanings, position })
    }
}
