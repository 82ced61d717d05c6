//! The grades of a class, for people and for the course's system.

mod feedback;
mod gradebook;
mod json;
mod summary;

use std::collections::HashMap;

use super::class::Standing;
use super::warning::Warning;
use super::{Assignment, Grade, Roster};
use crate::error::Error;

pub use json::Visibility;

pub struct Report<'r> {
    assignment: &'r Assignment,
    roster: Option<&'r Roster>,
    pub grades: Vec<Grade>,
    /// The files and the folders that are nobody's on the roster, and hold no answer that can be marked.
    strays: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Csv,
    Json,
    Canvas,
    Moodle,
    Gradescope,
}

impl Format {
    /// Refuses to grade a class whose grades could not be written.
    pub fn check(self, roster: Option<&Roster>) -> Result<(), Error> {
        if self == Format::Moodle && !roster.is_some_and(Roster::is_moodles) {
            let error = Error::input("`--format moodle` fills in Moodle's grading worksheet");
            return Err(error.hint("download that from the assignment, and give it as `--roster`"));
        }
        Ok(())
    }

    pub fn is_csv(self) -> bool {
        matches!(self, Format::Csv | Format::Canvas | Format::Moodle)
    }
}

impl<'r> Report<'r> {
    pub fn new(
        assignment: &'r Assignment,
        roster: Option<&'r Roster>,
        mut grades: Vec<Grade>,
    ) -> Self {
        let strays = grades.extract_if(.., |it| it.standing == Standing::Stray && !it.has_answer());
        let names = |grade: Grade| match grade.files.is_empty() {
            true => vec![grade.student.id],
            false => grade.files,
        };
        let strays = strays.flat_map(names).collect();
        warn_of_shared_sheets(&mut grades);
        Report { assignment, roster, grades, strays }
    }

    /// The grades in `format`, and what the lecturer should know about that.
    pub fn written(
        &self,
        format: Format,
        visibility: Visibility,
    ) -> Result<(String, Vec<String>), Error> {
        Ok(match format {
            Format::Text => (format!("{}\n{}", self.table(), self.summary()), Vec::new()),
            Format::Csv => (self.csv(), Vec::new()),
            Format::Json => (self.json(), Vec::new()),
            Format::Canvas => self.canvas(),
            Format::Moodle => self.moodle(),
            Format::Gradescope => (self.gradescope(visibility)?, Vec::new()),
        })
    }
}

/// A sheet for an id that is not in the class is taken on trust, unless two students have used it.
fn warn_of_shared_sheets(grades: &mut [Grade]) {
    let mut users: HashMap<String, usize> = HashMap::new();
    for id in grades.iter().flat_map(|grade| &grade.strangers_sheets) {
        *users.entry(id.clone()).or_default() += 1;
    }
    for Grade { strangers_sheets, warnings, .. } in grades {
        let shared = strangers_sheets.iter().filter(|&id| users[id] > 1);
        let warning =
            |id| Warning::for_person(&format!("someone else has handed in the sheet for {id} too"));
        warnings.extend(shared.map(warning));
    }
}
