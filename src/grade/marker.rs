//! Goes down a hand-in as a teaching assistant would.
//!
//! An entry is right if it is the next step of the true run. After a slip there is also the
//! student's [own run](OwnRun), and an entry that is the next step of that is *carried*. Where an
//! entry is neither, the ones after it show whether it is wrong, or extra, or whether steps are missing.

use super::judge::{Candidate, Flaw, Judge, Judgement};
use super::own_run::OwnRun;
use super::resemblance::resemblance;
use super::resync::{Plan, Slip};
use super::tally::{Outcome, Tally};
use super::track::{Track, TrackStep};
use crate::notation::read::agreement::{Cause, Findings, Meanings, Thoroughness};

/// How many objects may be copied to follow the slips of one hand-in, and how many more for each entry.
const COPIES: usize = 2_000_000;
const COPIES_PER_ENTRY: usize = 100;

pub struct Marker<'m> {
    pub judge: Judge<'m>,
    /// What the student's names stand for in the true run.
    pub meanings: Meanings,
    pub own: Option<OwnRun>,
    pub tally: Tally,
    pub(super) plan: Plan,
    /// The next entry, and the position of the next step.
    pub(super) index: usize,
    pub(super) position: usize,
    /// Zero if slips are not to be followed.
    copies_left: usize,
}

impl<'m> Marker<'m> {
    pub fn new(judge: Judge<'m>, mut meanings: Meanings, carries: bool) -> Marker<'m> {
        let track = &judge.key.track;
        if let Some(first) = track.steps.first() {
            meanings.given = Some(first.previous);
            // The first environment needs no definition.
            meanings
                .excuse(track.state(0).env().map(|env| env.name()).filter(|_| !meanings.are_ours));
        }
        let copies_left = if carries { COPIES + COPIES_PER_ENTRY * judge.entries.len() } else { 0 };
        Marker {
            judge,
            meanings,
            own: None,
            tally: Tally::default(),
            plan: Plan::default(),
            index: 0,
            position: 0,
            copies_left,
        }
    }

    pub fn mark_all(&mut self) {
        while self.index < self.judge.entries.len() && self.judge.reader.spend(1) {
            self.mark_next();
        }
        let steps = self.judge.key.track.steps.len();
        if let Some(own) = self.own.take() {
            self.tally.place_avoided_steps(&self.judge.key.track, &own, &mut self.position);
        }
        while self.position < steps {
            self.pass_missing_step();
        }
    }

    /// Marks the only entry as the only step.
    pub fn mark_alone(&mut self) {
        let judgements = self.judgements();
        match judgements.iter().flatten().any(Judgement::is_true) {
            true => self.take_as_true(judgements),
            false => self.take_as_wrong(judgements, None),
        }
    }

    fn mark_next(&mut self) {
        self.excuse_unmarked_steps();
        let judgements = self.judgements();
        if judgements.iter().flatten().any(Judgement::is_true) {
            return self.take_as_true(judgements);
        }
        let (slip, branch) = self.slip();
        if matches!(slip, Slip::Wrong | Slip::Extra) && self.tally.is_faultless() {
            self.tally.resembles = resemblance(&mut self.judge, self.index, self.position);
        }
        match slip {
            Slip::Wrong => self.take_as_wrong(judgements, branch),
            Slip::Extra => {
                self.record(Outcome::Extra);
                self.index += 1;
            }
            Slip::Missing(count) => (0..count).for_each(|_| self.pass_missing_step()),
            Slip::Back(position) => {
                self.position = position;
                self.own = None;
            }
        }
    }

    /// The next entry, judged as the next step of the true run and of the student's own.
    fn judgements(&mut self) -> [Option<Judgement>; 2] {
        self.own.iter_mut().for_each(|own| own.reach(self.position));
        let steps = candidates(&self.judge.key.track, &self.meanings, &self.own, self.position);
        steps.map(|step| Some(self.judge.judge(self.index, step?)))
    }

    /// Takes an entry that says only what is true of the next step, in one run or in both.
    fn take_as_true(&mut self, judgements: [Option<Judgement>; 2]) {
        let [is_in_true_run, is_in_own_run] =
            judgements.each_ref().map(|it| it.as_ref().is_some_and(Judgement::is_true));
        // Where the true run finds a part left out, the student's own may know it.
        let flaws = judgements.iter().flatten().filter(|it| it.is_true()).map(|it| it.flaw.clone());
        let flaw = flaws.min_by_key(Option::is_some).flatten();
        self.learn_names(&judgements, false);
        self.record(match flaw {
            Some(flaw) => Outcome::Wrong(flaw),
            None if is_in_true_run => Outcome::Right,
            None => Outcome::Carried,
        });
        self.own.take_if(|_| !is_in_own_run);
        self.advance();
    }

    fn take_as_wrong(&mut self, judgements: [Option<Judgement>; 2], branch: Option<OwnRun>) {
        let has_state = |at: usize| judgements[at].as_ref().is_some_and(|it| it.findings.is_some());
        let follows_own = has_state(1) || judgements[0].is_none();
        let flaw = judgements[usize::from(follows_own)].as_ref().and_then(|it| it.flaw.clone());
        self.learn_names(&judgements, true);
        self.record(Outcome::Wrong(flaw.unwrap_or(Flaw::Unreadable)));
        self.excuse_step();
        if branch.is_some() || (has_state(0) && !has_state(1)) {
            self.own = branch;
        }
        self.advance();
    }

    /// The run from the next entry's own state, taken as a slip at the next step.
    pub(super) fn branch(&mut self) -> Option<OwnRun> {
        let index = self.index;
        let is_unreadable = self.judge.entries[index].is_unreadable;
        if self.copies_left == 0 || is_unreadable || self.tally.has_never_agreed() {
            return None;
        }
        let candidates =
            candidates(&self.judge.key.track, &self.meanings, &self.own, self.position);
        let surveys = candidates
            .into_iter()
            .rev()
            .flatten()
            .map(|it| (it, self.judge.compare(index, it, Thoroughness::Survey)));
        // A name for the wrong thing leaves the state as it should be.
        let slips = |survey: &Findings| {
            survey.differences().filter(|it| !matches!(it.cause, Cause::SecondName { .. })).count()
        };
        let (nearest, survey) = surveys
            .min_by_key(|(_, survey)| slips(survey))
            .filter(|(_, survey)| slips(survey) > 0)?;
        self.copies_left = self.copies_left.saturating_sub(
            nearest.track.history.size()
                + nearest.meanings.size()
                + self.judge.reader.program().tree.exprs().count(),
        );
        if self.copies_left == 0 {
            self.tally.last_followed_line = Some(self.judge.entries[index].line);
        }
        OwnRun::after_slip(&mut self.judge, index, nearest, &survey)
    }

    fn pass_missing_step(&mut self) {
        self.excuse_unmarked_steps();
        let track = &self.judge.key.track;
        let steps = candidates(track, &self.meanings, &self.own, self.position);
        let is_free = followed(steps).is_some_and(TrackStep::is_optional);
        if !is_free && self.position < track.steps.len() {
            self.record(Outcome::Missing);
        }
        self.excuse_step();
        self.note_continuation();
        self.position += 1;
    }

    fn advance(&mut self) {
        self.note_continuation();
        self.index += 1;
        self.position += 1;
    }

    fn record(&mut self, outcome: Outcome) {
        let entry = Some(self.index).filter(|_| !matches!(outcome, Outcome::Missing));
        if self.tally.is_faultless() && !matches!(outcome, Outcome::Right | Outcome::Carried) {
            self.tally.words = self.meanings.words(&self.judge.reader);
        }
        self.tally.add(self.position, entry, outcome);
    }
}

/// The step at `position` in the true run, and in the student's own.
pub(super) fn candidates<'c>(
    track: &'c Track,
    meanings: &'c Meanings,
    own: &'c Option<OwnRun>,
    position: usize,
) -> [Option<Candidate<'c>>; 2] {
    let in_true_run = (position < track.steps.len()).then_some(Candidate {
        track,
        step: position,
        meanings,
        position,
    });
    [in_true_run, own.as_ref().and_then(|own| own.candidate(position))]
}

/// Of the [`candidates`] at one position, the step that the student should come to.
pub(super) fn followed<'c>(
    [true_step, own_step]: [Option<Candidate<'c>>; 2],
) -> Option<&'c TrackStep> {
    own_step.or(true_step).map(|it| &it.track.steps[it.step])
}
