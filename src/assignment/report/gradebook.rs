//! The grades as CSV: our own sheet, and those that Canvas and Moodle import.

use super::super::Grade;
use super::super::class::Standing;
use super::super::download::names::is_number;
use super::super::points::Points;
use super::Report;
use crate::render::{csv_guarded, csv_row, csv_row_as_it_is};
use crate::wording::words::{harmless, listed, markup_escaped, one_line};

const GRADE: &str = "Grade";
const COMMENTS: &str = "Feedback comments";

impl Report<'_> {
    pub(super) fn csv(&self) -> String {
        let questions = (1..=self.assignment.questions.len()).map(|it| format!("question {it}"));
        let header = ["id", "name", "points", "possible"].map(str::to_owned).into_iter();
        let mut sheet =
            csv_row(header.chain(questions).chain(["files", "warnings"].map(str::to_owned)));
        for grade @ Grade { student, questions, files, warnings, .. } in &self.grades {
            let mut row = vec![student.id.clone(), student.name.clone()];
            let totals = [grade.points(), self.assignment.possible()].into_iter();
            row.extend(totals.chain(questions.iter().map(|it| it.points)).map(|it| it.to_string()));
            row.push(one_line(&files.join(", ")));
            row.push(Vec::from_iter(warnings.iter().map(|it| it.text.as_str())).join(". "));
            sheet += &csv_row(row);
        }
        sheet
    }

    pub(super) fn canvas(&self) -> (String, Vec<String>) {
        let mut sheet = csv_row(["Student", "ID", "Section", &self.assignment.title]);
        sheet += &csv_row(["Points Possible", "", "", &self.assignment.possible().to_string()]);
        // A stray file's name is no id of Canvas's.
        let (known, strays): (Vec<&Grade>, Vec<&Grade>) =
            self.grades.iter().partition(|grade| grade.standing != Standing::Stray);
        for grade @ Grade { student, .. } in &known {
            sheet += &csv_row([
                &student.name,
                &student.id,
                &student.section,
                &grade.points().to_string(),
            ]);
        }
        let mut warnings = Vec::from_iter(left_out(&strays));
        if let Some(grade) = known.iter().find(|grade| !is_number(&grade.student.id)) {
            let id = &grade.student.id;
            warnings.push(format!("Canvas's ids are numbers, and `{id}` is not; give its gradebook export as `--roster`"));
        }
        (sheet, warnings)
    }

    /// The roster's own worksheet, whose rows are in the order of the first grades.
    pub(super) fn moodle(&self) -> (String, Vec<String>) {
        let Some(roster) = self.roster else { return Default::default() };
        let mut headings = roster.headings.clone();
        let [grade_at, comments_at] = [GRADE, COMMENTS].map(|heading| {
            roster.column(&[heading]).unwrap_or_else(|| {
                headings.push(heading.to_owned());
                headings.len() - 1
            })
        });
        let mut sheet = csv_row(headings.iter().map(|it| harmless(it)));
        for (row, grade) in roster.rows.iter().zip(&self.grades) {
            let mut row = row.clone();
            row.resize(row.len().max(headings.len()), String::new());
            row[grade_at] = grade.points().to_string();
            row[comments_at] = comments(grade);
            // Moodle writes `-` for no date, and reads it back.
            let guarded = |cell: &String| {
                if cell == "-" { cell.clone() } else { csv_guarded(&harmless(cell)) }
            };
            sheet += &csv_row_as_it_is(row.iter().map(guarded));
        }
        let unlisted = Vec::from_iter(self.grades.iter().skip(roster.rows.len()));
        let mut warnings = Vec::from_iter(left_out(&unlisted));
        let maximum = roster.column(&["maximum grade"]).and_then(|at| roster.rows.first()?.get(at));
        let maximum = maximum.and_then(|it| Points::new(it.replace(',', ".").parse().ok()?));
        let possible = self.assignment.possible();
        warnings.extend(maximum.filter(|&maximum| maximum != possible).map(|maximum| {
            format!("the grades are out of {possible}, but Moodle's maximum is {maximum}; change one of them before you upload")
        }));
        (sheet, warnings)
    }
}

/// Moodle takes a comment as HTML.
fn comments(grade: &Grade) -> String {
    let questions = (1..).zip(&grade.questions).map(|(number, question)| {
        format!(
            "Question {number}: {} out of {}; {}.",
            question.points,
            question.possible,
            question.remark()
        )
    });
    let notes = grade
        .warnings
        .iter()
        .filter(|it| it.is_about_files)
        .map(|it| format!("Note: {}.", it.text));
    Vec::from_iter(questions.chain(notes).map(|line| markup_escaped(&one_line(&line)))).join("<br>")
}

fn left_out(grades: &[&Grade]) -> Option<String> {
    let each = grades.iter().map(|it| format!("{} ({} points)", it.student.id, it.points()));
    let list = listed(&Vec::from_iter(each), "and");
    (!grades.is_empty())
        .then(|| format!("the gradebook leaves out those who are not on the roster: {list}"))
}
