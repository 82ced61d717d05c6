//! The class list: a table with `id` and `name`, Canvas's gradebook export, or Moodle's grading worksheet.

use std::collections::HashMap;
use std::fmt;
use std::path::Path;

use super::file_names::file_stem;
use crate::error::Error;
use crate::input::read_text;
use crate::render::unguarded;
use crate::syntax::Position;
use crate::wording::words::one_line;

const MOST_BYTES: u64 = 64 << 20;

/// The headings of each column, in lower case. Where a roster has several, the first here wins.
const ID: &[&str] = &["identifier", "id", "student id", "student_id", "sid", "id number"];
const NAME: &[&str] = &["name", "full name", "student", "student name"];
const FIRST_NAME: &[&str] = &["first name"];
const LAST_NAME: &[&str] = &["last name", "surname"];
const EMAIL: &[&str] = &["email", "email address"];
const STATUS: &[&str] = &["status"];
const SECTION: &[&str] = &["section"];

/// The rows of Canvas's export that are about the assignments, and not about a student.
const CANVAS_ROWS: [&str; 2] = ["points possible", ""];

#[derive(Clone, Default)]
pub struct Student {
    pub id: String,
    pub name: String,
    pub email: String,
    pub section: String,
    /// Whether Moodle's worksheet says that they handed in late.
    pub is_late: bool,
}

#[derive(Default)]
pub struct Roster {
    pub students: Vec<Student>,
    /// The table as it was, with a row for each student, to fill in and send back.
    pub headings: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// These find a student by their id, and by the name of their file, in lower case.
    by_id: HashMap<String, usize>,
    by_file: HashMap<String, usize>,
}

/// `101 student-1`
impl fmt::Display for Student {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(format!("{} {}", self.id, self.name).trim_end())
    }
}

impl Roster {
    pub fn read(path: &Path) -> Result<Roster, Error> {
        let (name, text) = read_text(path, MOST_BYTES, "a roster").map_err(|error| {
            error.hint("a roster is a CSV file with the columns `id` and `name`")
        })?;
        // A spreadsheet may have a title above its header.
        let from_header = |&separator: &u8| {
            let mut rows = rows(&text, separator).into_iter();
            let (_, headings) = rows.find(|(_, cells)| column(cells, ID).is_some())?;
            Some((headings, rows))
        };
        let Some((headings, rows)) = b",;\t".iter().find_map(from_header) else {
            let error = Error::input(format!("{name} has no column of ids"));
            return Err(error.in_file(&name, Position { line: 1, column: 1 }).hint(
                "its header must be `id,name`, or that of Canvas's gradebook export or Moodle's grading worksheet",
            ));
        };
        let mut roster = Roster { headings, ..Roster::default() };
        for (line, row) in rows {
            let added = roster.add(row);
            added.map_err(|error| error.in_file(&name, Position { line, column: 1 }))?;
        }
        if roster.students.is_empty() {
            return Err(Error::input(format!("{name} lists no student")));
        }
        Ok(roster)
    }

    /// The student with this `id`, in any case.
    pub fn find(&self, id: &str) -> Option<&Student> {
        Some(&self.students[*self.by_id.get(&id.to_lowercase())?])
    }

    /// The student whose sheet has this `name`, without the extension, or else whose id that is.
    pub fn owner_of_file(&self, name: &str) -> Option<&Student> {
        let owner = self.by_file.get(&name.to_lowercase()).map(|&index| &self.students[index]);
        owner.or_else(|| self.find(name))
    }

    pub fn is_moodles(&self) -> bool {
        self.column(&["identifier"]).is_some()
    }

    /// The column with one of these `headings`, which are in lower case.
    pub fn column(&self, headings: &[&str]) -> Option<usize> {
        column(&self.headings, headings)
    }

    fn add(&mut self, row: Vec<String>) -> Result<(), Error> {
        let student = self.student_in(&row);
        if student.id.is_empty() {
            return match CANVAS_ROWS.contains(&student.name.to_lowercase().as_str()) {
                true => Ok(()),
                false => Err(Error::input(format!("{} has no id", student.name))),
            };
        }
        if self.find(&student.id).is_some() {
            let error = Error::input(format!("two students have the id `{}`", student.id));
            return Err(error.hint("ids must differ by more than their case"));
        }
        let index = self.students.len();
        self.by_id.insert(student.id.to_lowercase(), index);
        self.by_file.insert(file_stem(&student.id).to_lowercase(), index);
        self.students.push(student);
        self.rows.push(row);
        Ok(())
    }

    fn student_in(&self, row: &[String]) -> Student {
        let cell = |headings: &[&str]| {
            let cell = self.column(headings).and_then(|at| row.get(at));
            cell.map_or_else(String::new, |cell| one_line(unguarded(cell)))
        };
        let mut id = cell(ID);
        // Moodle writes `Participant 12`, in the language of its user.
        if self.is_moodles() && id.ends_with(|it: char| it.is_ascii_digit()) {
            id.drain(..id.trim_end_matches(|it: char| it.is_ascii_digit()).len());
        }
        let name = match self.column(NAME) {
            Some(_) => cell(NAME),
            None => one_line(&format!("{} {}", cell(FIRST_NAME), cell(LAST_NAME))),
        };
        let is_late = self.is_moodles() && cell(STATUS).split(' ').any(|word| word == "late");
        Student { id, name, email: cell(EMAIL), section: cell(SECTION), is_late }
    }
}

fn column(headings: &[String], wanted: &[&str]) -> Option<usize> {
    let place =
        |wanted: &&str| headings.iter().position(|it| it.trim().eq_ignore_ascii_case(wanted));
    wanted.iter().find_map(place)
}

/// Each row that is not empty, with its line.
fn rows(text: &str, separator: u8) -> Vec<(u32, Vec<String>)> {
    let mut builder = csv::ReaderBuilder::new();
    let reader = builder.delimiter(separator).has_headers(false).flexible(true);
    let records = reader.from_reader(text.as_bytes()).into_records().map_while(Result::ok);
    let numbered = |record: csv::StringRecord| {
        let line = record.position().map_or(1, |position| position.line() as u32);
        (line, record.iter().map(str::to_owned).collect())
    };
    records
        .filter(|record| record.iter().any(|cell| !cell.trim().is_empty()))
        .map(numbered)
        .collect()
}
