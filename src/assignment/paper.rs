//! The questions as one student has them, and whose variant an answer is marked against.

use std::collections::HashMap;

use super::Assignment;
use super::class::{Class, Standing, Submission};
use super::sheet::EVERYONE;
use crate::check::mark::Mark;
use crate::error::Error;
use crate::grade::Exercise;
use crate::grade::hand_in::HandIn;

pub struct Paper<'p> {
    pub assignment: &'p Assignment,
    class: &'p Class,
    submission: &'p Submission,
    /// Each variant that has been needed, by its question and its owner, and whether it carries slips.
    variants: HashMap<(usize, String, bool), Exercise>,
}

/// Whose sheet a hand-in is written on.
#[derive(Clone, PartialEq, Eq)]
pub enum Origin {
    Own,
    /// It does not say.
    Unknown,
    /// The one that was made without a roster.
    Common,
    Partner(String),
    /// Another student's, so it may have been copied.
    Classmate(String),
    /// One for an id that is not in the class. The sheets may have been made with another roster.
    Stranger(String),
}

/// A mark, and whether it is for the variant on the sheet and not for the student's own.
pub struct Marked {
    pub mark: Mark,
    pub is_for_other_variant: bool,
}

impl<'p> Paper<'p> {
    pub fn new(assignment: &'p Assignment, class: &'p Class, submission: &'p Submission) -> Self {
        Paper { assignment, class, submission, variants: HashMap::new() }
    }

    /// What it means that a sheet says it is for `owner`.
    pub fn origin(&self, owner: Option<String>) -> Origin {
        let Submission { student, standing, partners, .. } = self.submission;
        let Some(owner) = owner else { return Origin::Unknown };
        let is_owner = |id: &String| id.replace('\\', "").to_lowercase() == owner.to_lowercase();
        if is_owner(&student.id) && owner == student.id {
            Origin::Own
        } else if owner == EVERYONE {
            Origin::Common
        } else if is_owner(&student.id) || partners.iter().any(is_owner) {
            Origin::Partner(owner)
        } else if *standing == Standing::Enrolled && self.class.has_student(&owner) {
            Origin::Classmate(owner)
        } else {
            Origin::Stranger(owner)
        }
    }

    /// Marks the `text` of the file with this `name` as the answer to the question with this `index`.
    pub fn mark(
        &mut self,
        index: usize,
        name: &str,
        text: &str,
        origin: &Origin,
    ) -> Result<Marked, Error> {
        let mark_as = |exercise: &Exercise| exercise.mark(HandIn::of_text(name, text.to_owned())?);
        // Carried on, a classmate's variant would be right but for its first step.
        let carries = !matches!(origin, Origin::Classmate(_));
        let own = mark_as(self.exercise(index, Some(&self.submission.student.id), carries));
        let other_owner = match origin {
            Origin::Partner(id) | Origin::Stranger(id) => Some(Some(id.as_str())),
            Origin::Common => Some(None),
            Origin::Unknown if self.class.roster.is_none() => Some(None),
            Origin::Unknown | Origin::Own | Origin::Classmate(_) => None,
        };
        let is_full = own.as_ref().is_ok_and(|mark| mark.right == mark.total);
        let may_differ = self.assignment.questions[index].variants.is_some() && !is_full;
        let right = own.as_ref().map_or(0, |mark| mark.right);
        let other =
            other_owner.filter(|_| may_differ).map(|id| mark_as(self.exercise(index, id, true)));
        match other {
            Some(Ok(mark)) if mark.right > right => Ok(Marked { mark, is_for_other_variant: true }),
            _ => own.map(|mark| Marked { mark, is_for_other_variant: false }),
        }
    }

    /// The question with this `index`, as it is on the sheet of `owner` or else on the common one.
    fn exercise(&mut self, index: usize, owner: Option<&str>, carries: bool) -> &Exercise {
        let question = &self.assignment.questions[index];
        let (Some(owner), Some(variants)) = (owner, &question.variants) else {
            return &question.original;
        };
        let variant = || question.exercise_on(variants.for_student(owner)).carrying(carries);
        self.variants.entry((index, owner.to_owned(), carries)).or_insert_with(variant)
    }
}
