//! The outcome of each step of a hand-in, and the mark that they add up to.

use rustc_hash::{FxHashMap, FxHashSet};

use super::judge::Flaw;
use super::key::Key;
use super::own_run::OwnRun;
use super::track::Track;
use crate::check::mark::{Mark, Mistake, MistakeKind};
use crate::machine::Semantics;
use crate::notation::Name;
use crate::notation::read::DefinitionId;
use crate::notation::read::agreement::Cause;

#[derive(Clone)]
pub enum Outcome {
    Right,
    /// It is right only as a step from the student's own state.
    Carried,
    Wrong(Flaw),
    Missing,
    Extra,
}

pub struct Marked {
    /// In the true run. An extra entry has that of the step after it.
    pub position: usize,
    pub entry: Option<usize>,
    pub outcome: Outcome,
}

#[derive(Default)]
pub struct Tally {
    pub marked: Vec<Marked>,
    mistakes: usize,
    pub resembles: Option<Semantics>,
    /// The student's names, at the first mistake.
    pub words: FxHashMap<Name, String>,
    /// The definitions beside steps that were not right. They cost nothing more.
    pub compared: FxHashSet<DefinitionId>,
    /// The line after which there were too many slips to follow.
    pub last_followed_line: Option<usize>,
}

impl Outcome {
    fn is_omission(&self) -> bool {
        matches!(self, Outcome::Missing | Outcome::Wrong(Flaw::LeftOut(_)))
    }

    fn is_unreadable(&self) -> bool {
        match self {
            Outcome::Wrong(Flaw::Differs(it)) => matches!(it.cause, Cause::Unreadable(_)),
            other => matches!(other, Outcome::Wrong(Flaw::Unreadable)),
        }
    }

    fn mistake(&self) -> Option<MistakeKind> {
        match self {
            Outcome::Right | Outcome::Carried => None,
            Outcome::Wrong(_) => Some(MistakeKind::Wrong),
            Outcome::Missing => Some(MistakeKind::Missing),
            Outcome::Extra => Some(MistakeKind::Extra),
        }
    }
}

impl Tally {
    pub fn add(&mut self, position: usize, entry: Option<usize>, outcome: Outcome) {
        self.mistakes += usize::from(outcome.mistake().is_some());
        self.marked.push(Marked { position, entry, outcome });
    }

    pub fn is_faultless(&self) -> bool {
        self.mistakes == 0
    }

    pub fn first_mistake(&self) -> Option<&Marked> {
        self.marked.iter().find(|marked| marked.outcome.mistake().is_some())
    }

    /// Makes the entry at `index` wrong, if it was right.
    pub fn fault(&mut self, index: usize, flaw: Flaw) {
        let is_it =
            |it: &&mut Marked| it.entry == Some(index) && matches!(it.outcome, Outcome::Right);
        if let Some(marked) = self.marked.iter_mut().find(is_it) {
            marked.outcome = Outcome::Wrong(flaw);
            self.mistakes += 1;
        }
    }

    /// If the student's `own` run ends at `position`, and the true one is longer, the steps that the
    /// slip let them avoid are missing. Those come before the steps that both runs end with.
    pub fn place_avoided_steps(&mut self, truth: &Track, own: &OwnRun, position: &mut usize) {
        let avoided = truth.steps.len().saturating_sub(*position);
        if own.end() != *position || own.track.is_stuck || avoided == 0 {
            return;
        }
        let endings = own.track.steps[1..].iter().rev().zip(truth.steps.iter().rev());
        let shared = endings.take_while(|(own, true_step)| own.rule == true_step.rule).count();
        let first_avoided = *position - shared;
        let ending =
            self.marked.split_off(self.marked.partition_point(|it| it.position < first_avoided));
        for position in (first_avoided..).take(avoided).filter(|&at| !truth.steps[at].is_optional())
        {
            self.add(position, None, Outcome::Missing);
        }
        self.marked
            .extend(ending.into_iter().map(|it| Marked { position: it.position + avoided, ..it }));
        *position += avoided;
    }

    /// What a sheet gives need not be copied out. To say something false of it is still a mistake.
    pub fn excuse_given_steps(&mut self, key: &Key) {
        if key.blanks.is_none() {
            return;
        }
        self.marked.retain(|it| !it.outcome.is_omission() || key.earns_mark(it.position));
        self.mistakes = self.marked.iter().filter_map(|it| it.outcome.mistake()).count();
    }

    pub fn has_false_step(&self) -> bool {
        self.marked.iter().any(|it| it.outcome.mistake().is_some() && !it.outcome.is_omission())
    }

    /// Whether several steps are wrong, and none is right. Such work is no slip from the true run.
    pub fn has_never_agreed(&self) -> bool {
        let is_left_out = |it: &Marked| matches!(it.outcome, Outcome::Wrong(Flaw::LeftOut(_)));
        self.mistakes > 2
            && self.mistakes == self.marked.len()
            && !self.marked.iter().any(is_left_out)
    }

    /// Whether the first mistake is a missing step, and no later one has been written either.
    pub fn stops_early(&self) -> bool {
        let mut rest = self.marked.iter().skip_while(|it| it.outcome.mistake().is_none());
        self.mistakes > 1 && rest.all(|it| it.entry.is_none())
    }

    /// Whether so little is right that the hand-in may be about another program.
    pub fn is_mostly_wrong(&self) -> bool {
        let count =
            |test: fn(&Outcome) -> bool| self.marked.iter().filter(|it| test(&it.outcome)).count();
        let fitting = count(|it| matches!(it, Outcome::Right | Outcome::Wrong(Flaw::LeftOut(_))));
        let written = count(|it| !matches!(it, Outcome::Missing | Outcome::Carried));
        written - fitting > 4 * fitting + 3
    }

    /// The mark, without its feedback.
    pub fn mark(&self, key: &Key) -> Mark {
        let mut mark = Mark { total: key.total(), resembles: self.resembles, ..Mark::default() };
        for Marked { position, outcome, .. } in &self.marked {
            let step =
                key.number(position.saturating_sub(usize::from(matches!(outcome, Outcome::Extra))));
            mark.mistakes.extend(outcome.mistake().map(|kind| Mistake { step, kind }));
            mark.unreadable.extend(outcome.is_unreadable().then_some(step));
            // A run of the student's own may have more steps than the true one.
            if matches!(outcome, Outcome::Carried) && *position < key.track.steps.len() {
                mark.carried.push(step);
            }
        }
        mark.right = mark.total.saturating_sub(mark.mistakes.len() as u64);
        mark
    }
}
