//! The questions as one student has them, and whose variant an answer is marked against.

use std::collections::HashMap;

use super::class::{Class, Standing, Submission};
use super::sheet::EVERYONE;
use super::{Assignment, Question};
use crate::check::mark::Mark;
use crate::error::Error;
use crate::grade::Exercise;
use crate::grade::hand_in::{HandIn, too_large};

/// Marking takes time in proportion to the text, so an answer may have only so many bytes for each
/// step of its question, and so many besides.
const BYTES_PER_STEP: usize = 2 << 10;
const SPARE_BYTES: usize = 256 << 10;

/// A student's answers may be marked so many times over, at their largest.
const MOST_MARKINGS: usize = 2;

pub struct Paper<'p> {
    pub assignment: &'p Assignment,
    class: &'p Class,
    submission: &'p Submission,
    /// Each variant that has been needed, by its question and its owner, and whether it carries slips.
    variants: HashMap<(usize, String, bool), Exercise>,
    /// How many more bytes may be marked, for each [`Purpose`].
    bytes_left: [usize; 2],
}

/// Why a text is marked as some question. Each has its own limit, so that files which turn out to hold
/// no answer cannot crowd out those that do.
#[derive(Clone, Copy)]
pub enum Purpose {
    Headed,
    Guess,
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
        let bytes_left = [MOST_MARKINGS * most_bytes_in_all(assignment); 2];
        Paper { assignment, class, submission, variants: HashMap::new(), bytes_left }
    }

    pub fn check_size_of_file(&self, name: &str, text: &str) -> Result<(), Error> {
        match text.len() > most_bytes_in_all(self.assignment) {
            true => Err(too_large(name, "it has far more text than all the answers need")),
            false => Ok(()),
        }
    }

    /// Takes what marking `text` costs, if it can be an answer to the question with this `index`.
    fn spend(
        &mut self,
        index: usize,
        name: &str,
        text: &str,
        purpose: Purpose,
    ) -> Result<(), Error> {
        let bytes = text.trim_start().len();
        if bytes > most_bytes(&self.assignment.questions[index]) {
            return Err(too_large(name, "it has far more text than an answer needs"));
        }
        let left = &mut self.bytes_left[purpose as usize];
        let spent = left.checked_sub(bytes).map(|rest| *left = rest);
        spent.ok_or_else(|| too_large(name, "with the other files, it is too much text to mark"))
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
        purpose: Purpose,
    ) -> Result<Marked, Error> {
        self.spend(index, name, text, purpose)?;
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

fn most_bytes(question: &Question) -> usize {
    SPARE_BYTES + BYTES_PER_STEP * question.original.step_count()
}

fn most_bytes_in_all(assignment: &Assignment) -> usize {
    assignment.questions.iter().map(most_bytes).sum()
}
