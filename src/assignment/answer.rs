//! A section of a hand-in, marked as the answer to one question.

use super::paper::{Marked, Origin};
use crate::check::mark::{Mark, MistakeKind};
use crate::error::Error;

/// With no heading, a text that earns fewer marks than this may be a note that mentions some rules.
const LEAST_SURE_MARKS: u64 = 3;

const MOST_STEPS_IN_FRAGMENT: u64 = 2;

/// A section of a file, as the answer to one question.
pub struct Answer {
    /// The index of the question.
    pub question: usize,
    pub file: String,
    /// Whether its file only seems to be this student's.
    pub is_guessed: bool,
    pub claim: Claim,
    pub origin: Origin,
    pub text: String,
    pub marked: Result<Marked, Error>,
}

/// How sure it is that a section is the student's answer to a question, from the least to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    /// It is under the question's heading, but no step is wholly filled in.
    Blank,
    /// It is under the question's heading, but cannot be marked.
    Unreadable,
    /// It is a step or two, or has no heading and little that is right, or fits another question far better.
    Doubtful,
    /// It is under the heading of the question with this index, but fits this one far better.
    Moved(usize),
    Sure,
}

impl Claim {
    /// The claim of a section that has been `marked`, and that may be under the question's heading.
    pub fn of(marked: &Result<Marked, Error>, has_heading: bool) -> Claim {
        match marked.as_ref().map(|marked| &marked.mark) {
            Err(_) => Claim::Unreadable,
            Ok(mark) if mark.is_unattempted => Claim::Blank,
            Ok(mark) if is_fragment(mark) => Claim::Doubtful,
            Ok(mark) if has_heading || mark.right >= LEAST_SURE_MARKS.min(mark.total) => {
                Claim::Sure
            }
            Ok(_) => Claim::Doubtful,
        }
    }
}

impl Answer {
    fn mark(&self) -> Option<&Mark> {
        self.marked.as_ref().ok().map(|marked| &marked.mark)
    }

    /// The share of its question's marks that it earns.
    pub fn share(&self) -> f64 {
        self.mark().map_or(0.0, |mark| mark.right as f64 / mark.total.max(1) as f64)
    }

    pub fn has_gap(&self) -> bool {
        self.mark().is_some_and(|mark| missing_steps(mark) > 0)
    }

    pub fn is_unattempted(&self) -> bool {
        self.mark().is_some_and(|mark| mark.is_unattempted)
    }
}

/// Whether it has only a step or two of many, as a note that asks about them would.
fn is_fragment(mark: &Mark) -> bool {
    let missing = missing_steps(mark);
    missing > MOST_STEPS_IN_FRAGMENT && mark.total.saturating_sub(missing) <= MOST_STEPS_IN_FRAGMENT
}

fn missing_steps(mark: &Mark) -> u64 {
    mark.mistakes.iter().filter(|mistake| mistake.kind == MistakeKind::Missing).count() as u64
}
