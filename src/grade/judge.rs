//! Whether one entry of a hand-in is one step of a run.

use super::answers;
use super::entry::Entry;
use super::key::Key;
use super::rule_words::is_same_rule;
use super::track::Track;
use crate::check::keys::Path;
use crate::notation::read::Reader;
use crate::notation::read::agreement::{Difference, Findings, Meanings, Thoroughness};
use crate::wording::pattern::{self, squeezed};

/// A hand-in, and what is needed to judge its entries.
pub struct Judge<'j> {
    pub key: &'j Key,
    /// The keys that a hand-in may not leave out.
    pub required: &'j [Path],
    pub reader: Reader,
    pub entries: Vec<Entry>,
}

/// A step of the true run or of the student's own, and what the names have meant in that run.
#[derive(Clone, Copy)]
pub struct Candidate<'c> {
    pub track: &'c Track,
    pub step: usize,
    pub meanings: &'c Meanings,
    /// The step of the true run that it takes the place of.
    pub position: usize,
}

/// What is wrong with an entry.
#[derive(Clone)]
pub enum Flaw {
    Unreadable,
    WrongRule,
    Differs(Difference),
    WrongDepth,
    /// A note, or a stated answer, with this text.
    FalseNote(String),
    WrongAnswer(String),
    /// It is right as far as it goes, but lacks this key.
    LeftOut(String),
    /// A key of a JSON step differs.
    Key {
        subject: &'static str,
        detail: String,
    },
}

pub struct Judgement {
    /// Absent if the state is not right. If the entry is only as we print it, they say little.
    pub findings: Option<Findings>,
    pub flaw: Option<Flaw>,
}

impl Judgement {
    /// Whether all that the entry says is true.
    pub fn is_true(&self) -> bool {
        matches!(self.flaw, None | Some(Flaw::LeftOut(_)))
    }
}

impl Judge<'_> {
    /// Whether the entry at `index` looks like `candidate`, whatever its names stand for.
    pub fn glance(&mut self, index: usize, candidate: Candidate) -> bool {
        self.has_rule_of(index, candidate) && self.glance_at_state(index, candidate)
    }

    /// As `glance`, whatever the rule.
    pub fn glance_at_state(&mut self, index: usize, candidate: Candidate) -> bool {
        let entry = &self.entries[index];
        let is_alike = |this: &mut Self| {
            this.compare(index, candidate, Thoroughness::Glance).difference().is_none()
        };
        !entry.is_unreadable
            && self.reader.spend(1)
            && (!entry.has_configuration() && entry.transcript.is_eval.is_none()
                || is_alike(self)
                || self.key.is_as_printed(&self.entries[index], candidate.position))
    }

    pub fn has_rule_of(&self, index: usize, candidate: Candidate) -> bool {
        let step = &candidate.track.steps[candidate.step];
        let is_it =
            |own: &str| is_same_rule(own, &step.rule_name) || is_same_rule(own, step.rule.name());
        self.entries[index].rule.as_deref().is_none_or(is_it)
    }

    pub fn compare(
        &mut self,
        index: usize,
        candidate: Candidate,
        thoroughness: Thoroughness,
    ) -> Findings {
        let target = candidate.track.target(candidate.step, candidate.meanings);
        self.reader.compare(self.entries[index].statement(index), target, thoroughness)
    }

    pub fn judge(&mut self, index: usize, candidate: Candidate) -> Judgement {
        if self.entries[index].is_unreadable {
            return Judgement { findings: None, flaw: Some(Flaw::Unreadable) };
        }
        self.key.vouch_for_notes(&mut self.reader, &mut self.entries[index], candidate.position);
        let mut findings = self.compare(index, candidate, Thoroughness::Check);
        let is_as_printed = findings.difference().is_some()
            && self.key.is_as_printed(&self.entries[index], candidate.position);
        if is_as_printed {
            let statement = self.entries[index].statement(index);
            findings = self.reader.compare_notes(
                statement,
                candidate.track.target(candidate.step, candidate.meanings),
            );
        }
        let wrong_rule = (!self.has_rule_of(index, candidate)).then_some(Flaw::WrongRule);
        if let Some(difference) = findings.difference() {
            return Judgement {
                findings: None,
                flaw: wrong_rule.or(Some(Flaw::Differs(difference.clone()))),
            };
        }
        let flaw = wrong_rule.or_else(|| self.false_note(index, candidate)).or_else(|| {
            let is_left_out =
                |path: &&Path| !self.gives(index, candidate, path, &findings, is_as_printed);
            let path = self.required.iter().find(is_left_out);
            let part = path.map(|path| path.step_key().unwrap_or("result"));
            let part = part.or_else(|| self.unfilled_part(index, candidate, &findings))?;
            Some(Flaw::LeftOut(part.to_owned()))
        });
        Judgement { findings: Some(findings), flaw }
    }

    /// What is untrue among the things that an entry says besides its rule and its state.
    fn false_note(&mut self, index: usize, candidate: Candidate) -> Option<Flaw> {
        let Candidate { track, step, meanings, .. } = candidate;
        let entry = &self.entries[index];
        let truth = &track.steps[step];
        if entry.depth.is_some_and(|depth| depth != track.state(step).depth as u64) {
            return Some(Flaw::WrongDepth);
        }
        let is_printed = |own: &&String| {
            let forms = [squeezed(own), squeezed(&format!("\"{own}\""))];
            truth
                .prints
                .iter()
                .any(|text| forms.iter().any(|own| pattern::matches(own, &squeezed(text))))
        };
        if let Some(own) = entry.prints.iter().find(|own| !is_printed(own)) {
            return Some(Flaw::FalseNote(format!("prints {own}")));
        }
        let is_last = step + 1 == track.steps.len();
        let wrong = entry.answers.iter().find(|answer| match &truth.replies[..] {
            // It may be about a later step, which is missing, or be a remark about this one's value.
            [] => {
                (answer.is_reply || (is_last && track.is_stuck))
                    && !answers::is_some_reply(track, &answer.text)
            }
            replies => {
                let target = track.target(step, meanings);
                !replies
                    .iter()
                    .any(|reply| answers::is_right(&mut self.reader, answer, reply, index, target))
            }
        });
        wrong.map(|answer| Flaw::WrongAnswer(answer.text.clone()))
    }
}
