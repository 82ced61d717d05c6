//! Decides what has happened where an entry is not the next step. The simplest account that the
//! entries after it bear out is taken.

use std::collections::VecDeque;

use super::align::{Pairing, align};
use super::marker::{Marker, candidates, followed};
use super::own_run::OwnRun;
use super::rule_words::is_same_rule;
use crate::machine::Rule;

/// How many entries are looked at to explain a slip among right steps.
const NEARBY: usize = 12;

/// The most steps that are searched for the one that a student has jumped to.
const LONGEST_JUMP: usize = 500;

pub enum Slip {
    Wrong,
    Extra,
    /// So many steps come before the entry.
    Missing(usize),
    /// The student has given up a detour, and has gone back to this position in the true run.
    Back(usize),
}

/// An alignment of all that was left of the hand-in when it was made.
#[derive(Default)]
pub struct Plan(VecDeque<(usize, usize, Pairing)>);

impl Marker<'_> {
    /// What has happened at the next entry. If it is wrong, the run from its own state comes too.
    pub(super) fn slip(&mut self) -> (Slip, Option<OwnRun>) {
        if self.skips_optional_step() {
            return (Slip::Missing(1), None);
        }
        let has_step = self.position < self.end_of_steps(self.position);
        let has_configuration = self.judge.entries[self.index].has_configuration();
        let plain =
            has_configuration.then(|| self.among_right_steps().or_else(|| self.jump())).flatten();
        match plain {
            None | Some(Slip::Wrong) if !has_step => return (Slip::Extra, None),
            None | Some(Slip::Wrong) => {}
            Some(other) => return (other, None),
        }
        let mut branch = self.branch();
        let is_followed = branch.as_mut().is_some_and(|own| self.follows(own));
        match if plain.is_some() || is_followed { Slip::Wrong } else { self.planned() } {
            Slip::Wrong => (Slip::Wrong, branch),
            other => (other, None),
        }
    }

    /// Whether the next step is a `start` that the hand-in leaves out.
    fn skips_optional_step(&mut self) -> bool {
        let Marker { index, position, .. } = *self;
        self.end_of_steps(position + 2);
        let steps = candidates(&self.judge.key.track, &self.meanings, &self.own, position);
        let Some(step) = followed(steps).filter(|it| it.is_optional()) else { return false };
        let rule = self.judge.entries[index].rule.clone();
        let is_given = step.is_given;
        let has_its_state = self.judge.entries[index].has_configuration()
            && steps.into_iter().flatten().any(|it| self.judge.glance_at_state(index, it));
        if has_its_state
            || (!is_given && rule.as_deref().is_some_and(|it| is_same_rule(it, Rule::Start.name())))
        {
            return false;
        }
        if index + 1 < self.judge.entries.len() && self.fits(index + 1, position) {
            return false;
        }
        let following = candidates(&self.judge.key.track, &self.meanings, &self.own, position + 1);
        let has_following_rule = rule.is_some()
            && following.into_iter().flatten().any(|it| self.judge.has_rule_of(index, it));
        if is_given || has_following_rule || self.fits(index, position + 1) {
            return true;
        }
        // It is wrong either way, so the entry after it shows which step it is meant for.
        index + 1 < self.judge.entries.len()
            && !self.fits(index + 1, position + 1)
            && (self.fits(index + 1, position + 2) || rule.is_some())
    }

    /// A slip that is followed at once by a right step.
    fn among_right_steps(&mut self) -> Option<Slip> {
        let Marker { index, position, .. } = *self;
        let pairings = self.aligned(NEARBY);
        let missing = pairings.iter().take_while(|it| matches!(it, Pairing::Missing(_))).count();
        match pairings[missing..] {
            [Pairing::Both(..), ..] if missing > 0 => {
                self.is_true_at(position + missing).then_some(Slip::Missing(missing))
            }
            _ if missing > 0 => None,
            [Pairing::Extra(_), Pairing::Both(..), ..] => {
                self.fits(index + 1, position).then_some(Slip::Extra)
            }
            [Pairing::Both(..), Pairing::Both(..), ..] => {
                self.fits(index + 1, position + 1).then_some(Slip::Wrong)
            }
            _ => None,
        }
    }

    /// The next entry may be right for a step far ahead, or after a detour, for one behind.
    fn jump(&mut self) -> Option<Slip> {
        let Marker { index, position, .. } = *self;
        let end = self.end_of_steps(position + LONGEST_JUMP).min(position + LONGEST_JUMP);
        let behind = self
            .own
            .as_ref()
            .map_or(position, |own| own.start + 1)
            .max(position.saturating_sub(LONGEST_JUMP));
        let is_last = index + 1 == self.judge.entries.len();
        let landing = (position + 1..end).chain(behind..position).find(|&at| {
            self.fits(index, at)
                && (is_last || at == position + 1 || self.fits(index + 1, at + 1))
                && self.is_true_at(at)
        })?;
        let track = &self.judge.key.track;
        let is_in_true_run = candidates(track, &self.meanings, &None, landing)[0]
            .is_some_and(|it| self.judge.judge(index, it).is_true());
        match landing.checked_sub(position) {
            Some(count) => Some(Slip::Missing(count)),
            None => is_in_true_run.then_some(Slip::Back(landing)),
        }
    }

    /// Whether one of the next two entries goes on from the run `own`.
    fn follows(&mut self, own: &mut OwnRun) -> bool {
        own.reach(self.position + 2);
        [(1, 1), (1, 2), (2, 2)].into_iter().any(|(entries, steps)| {
            let index = self.index + entries;
            let candidate =
                own.candidate(self.position + steps).filter(|_| index < self.judge.entries.len());
            candidate.is_some_and(|it| {
                self.judge.entries[index].pins_something() && self.judge.glance(index, it)
            })
        })
    }

    /// What the alignment with the fewest mistakes has here.
    fn planned(&mut self) -> Slip {
        let here = (self.index, self.position);
        while self
            .plan
            .0
            .pop_front_if(|&mut (index, position, _)| (index, position) < here)
            .is_some()
        {}
        if self.plan.0.front().is_none_or(|&(index, position, _)| (index, position) != here) {
            let (mut index, mut position) = here;
            self.plan.0.clear();
            for pairing in self.aligned(usize::MAX / 2) {
                self.plan.0.push_back((index, position, pairing));
                index += usize::from(!matches!(pairing, Pairing::Missing(_)));
                position += usize::from(!matches!(pairing, Pairing::Extra(_)));
            }
        }
        match self.plan.0.front() {
            Some((.., Pairing::Missing(_))) => Slip::Missing(1),
            Some((.., Pairing::Extra(_))) => Slip::Extra,
            Some((.., Pairing::Both(..))) | None => Slip::Wrong,
        }
    }

    /// Aligns up to so many of the next entries with as many of the next steps.
    fn aligned(&mut self, most: usize) -> Vec<Pairing> {
        let Marker { index, position, .. } = *self;
        let entries = (self.judge.entries.len() - index).min(most);
        let steps =
            self.end_of_steps(position + entries + NEARBY).saturating_sub(position).min(most);
        align(entries, steps, |entry, step| self.fits(index + entry, position + step))
    }

    /// The position after the last step of either run. The student's own is run up to `wanted`.
    fn end_of_steps(&mut self, wanted: usize) -> usize {
        let own_end = self.own.as_mut().map_or(0, |own| {
            own.reach(wanted);
            own.end()
        });
        own_end.max(self.judge.key.track.steps.len())
    }

    /// Whether the entry at `index` looks like the step at `position`, in either run.
    fn fits(&mut self, index: usize, position: usize) -> bool {
        let candidates = candidates(&self.judge.key.track, &self.meanings, &self.own, position);
        candidates.into_iter().flatten().any(|it| self.judge.glance(index, it))
    }

    /// Whether all that the next entry says is true of the step at `position`, in either run.
    fn is_true_at(&mut self, position: usize) -> bool {
        let candidates = candidates(&self.judge.key.track, &self.meanings, &self.own, position);
        candidates.into_iter().flatten().any(|it| self.judge.judge(self.index, it).is_true())
    }
}
