//! A homework, from the lecturer's file to the course's gradebook.
//!
//! The [`file`] gives the questions. Each student gets a [`sheet`], with their own [`variant`] of a
//! question that varies. What they hand in is found in a [`download`], sorted by student into a
//! [`class`], and cut into [`sections`]. The [`finder`] marks each as an [`answer`] to some question, the answers
//! that are [`counting`] make the student's [`grade`], and a [`report`] lists the grades.

mod answer;
mod class;
mod counting;
mod download;
mod file;
mod file_names;
mod finder;
mod grade;
mod headings;
mod paper;
mod points;
pub mod report;
mod roster;
mod sections;
mod sheet;
mod variant;
mod warning;

use std::path::PathBuf;

use crate::check;
use crate::grade::{Exercise, required_by};
use crate::render::{Filter, Worksheet};
use crate::run::Job;
use points::Points;
use variant::Variants;

pub use class::{Class, Search};
pub use file_names::file_stem;
pub use grade::Grade;
pub use roster::{Roster, Student};
pub use sheet::{Sheet, SheetFormat};

pub struct Assignment {
    pub title: String,
    /// What the sheets tell the student to do.
    instructions: String,
    questions: Vec<Question>,
    /// The files that it was read from, which no command may write over.
    pub files: Vec<PathBuf>,
    /// What its lecturer should know about it.
    pub warnings: Vec<String>,
}

struct Question {
    points: Points,
    /// The name of its program's file, without the extension. A student may name theirs after it.
    program_name: Option<String>,
    sheet: Worksheet,
    only: Vec<Filter>,
    required: Vec<check::Path>,
    /// The question as the lecturer wrote it.
    original: Exercise,
    /// Present if each student gets their own.
    variants: Option<Variants>,
}

impl Assignment {
    fn possible(&self) -> Points {
        self.questions.iter().map(|question| question.points).sum()
    }

    pub fn varies(&self) -> bool {
        self.questions.iter().any(|question| question.variants.is_some())
    }
}

impl Question {
    fn new(job: Job, points: Points, sheet: Worksheet, only: Vec<Filter>) -> Question {
        let required = required_by(&sheet, &job);
        let original =
            Exercise::new(job, required.clone()).only(only.clone()).on_sheet(sheet.clone());
        Question { points, program_name: None, sheet, only, required, original, variants: None }
    }

    /// The run that the student with this `id` is asked for, if it is not the original.
    fn variant_for(&self, id: &str) -> Option<Job> {
        Some(self.variants.as_ref()?.for_student(id))
    }

    /// This question, set on another program.
    fn exercise_on(&self, job: Job) -> Exercise {
        let exercise = Exercise::new(job, self.required.clone());
        exercise.only(self.only.clone()).on_sheet(self.sheet.clone())
    }
}
