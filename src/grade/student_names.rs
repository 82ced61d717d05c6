//! Keeps track of what a student's names stand for, in the true run and in their own.

use super::judge::{Candidate, Judgement};
use super::marker::{Marker, candidates};
use super::track::Track;
use crate::notation::read::DefinitionId;
use crate::notation::read::agreement::{Findings, Meanings, Thoroughness};
use crate::render::Note;
use crate::state::Thing;

impl Marker<'_> {
    /// Pins the new names of the next entry, in each run. Where it is wrong, they are forgiven.
    pub(super) fn learn_names(&mut self, judgements: &[Option<Judgement>; 2], is_wrong: bool) {
        let [in_true_run, in_own_run] = judgements;
        let is_own_run_left = !is_wrong && !in_own_run.as_ref().is_some_and(Judgement::is_true);
        let [true_step, own_step] =
            candidates(&self.judge.key.track, &self.meanings, &self.own, self.position);
        let mut survey = |judgement: &Option<Judgement>, step: Option<Candidate>| {
            let step = step.filter(|_| judgement.as_ref().is_some_and(|it| it.findings.is_none()));
            Some(self.judge.compare(self.index, step?, Thoroughness::Survey))
        };
        let true_survey = survey(in_true_run, true_step);
        let own_survey = survey(in_own_run, own_step.filter(|_| !is_own_run_left));
        let has_differed = is_wrong || true_survey.is_some();
        learn(&mut self.meanings, in_true_run, true_survey);
        let mut own = self.own.as_mut().filter(|_| !is_own_run_left);
        if let Some(own) = &mut own {
            learn(&mut own.meanings, in_own_run, own_survey);
        }
        let is_settled = |id: &&DefinitionId| {
            has_differed
                || own.as_ref().is_some_and(|own| own.meanings.knows(&self.judge.reader, **id))
        };
        self.tally
            .compared
            .extend(self.judge.entries[self.index].definitions.iter().filter(is_settled));
    }

    /// The names that a lost step would have defined need no definition, or one slip would cost more.
    pub(super) fn excuse_step(&mut self) {
        let key = self.judge.key;
        let needs_line = !self.judge.required.is_empty()
            && key.job.notation.defines_names_when_used()
            && self.index < self.judge.entries.len();
        let line = needs_line.then(|| key.printed(self.position, false)).flatten();
        let notes = line.into_iter().flat_map(|line| line.preamble.iter().chain(&line.notes));
        let defined =
            Vec::from_iter(notes.filter_map(|note| {
                if let Note::Defines(name, _) = note { Some(*name) } else { None }
            }));
        self.in_each_run(|track, step, meanings| {
            // On a page of another width, its environment may have needed a name.
            meanings.excuse(track.state(step).env().map(|env| env.name()));
            let step = &track.steps[step];
            meanings.excuse(
                track.history.made_between(step.previous, step.index).into_iter().map(Thing::name),
            );
            meanings.excuse(defined.iter().copied());
        });
    }

    /// Nor do those of the steps that `--only` leaves out.
    pub(super) fn excuse_unmarked_steps(&mut self) {
        self.in_each_run(|track, step, meanings| {
            let latest = step.checked_sub(1).map(|before| track.steps[before].index);
            if let Some(latest) = latest.filter(|&latest| latest < track.steps[step].previous) {
                meanings.excuse(
                    track
                        .history
                        .made_between(latest, track.steps[step].previous)
                        .into_iter()
                        .map(Thing::name),
                );
            }
        });
    }

    pub(super) fn note_continuation(&mut self) {
        let number = self.judge.key.number(self.position);
        self.in_each_run(|track, step, meanings| {
            meanings.note_continuation(number, track.state(step).k.name())
        });
    }

    /// Calls `change` with the next step of each run that has one.
    fn in_each_run(&mut self, mut change: impl FnMut(&Track, usize, &mut Meanings)) {
        let track = &self.judge.key.track;
        if self.position < track.steps.len() {
            change(track, self.position, &mut self.meanings);
        }
        if let Some(own) = &mut self.own {
            own.reach(self.position);
            if (own.start..own.end()).contains(&self.position) {
                change(&own.track, self.position - own.start, &mut own.meanings);
            }
        }
    }
}

/// Takes in the names of an entry: from its `judgement` if its state is right, or from its `survey`.
fn learn(meanings: &mut Meanings, judgement: &Option<Judgement>, survey: Option<Findings>) {
    judgement.iter().flat_map(|it| &it.findings).for_each(|findings| meanings.adopt(findings));
    survey.iter().for_each(|survey| meanings.forgive(survey));
}
