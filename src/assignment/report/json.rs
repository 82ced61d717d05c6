//! The grades as JSON: our own report, and the `results.json` of Gradescope's autograder.

use serde::Serialize;
use serde_json::{Value as Json, json};

use super::super::Grade;
use super::super::grade::QuestionGrade;
use super::Report;
use crate::error::Error;
use crate::trace::escape_unsafe;

/// When Gradescope shows a student the result of a question.
#[derive(Clone, Copy, Serialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
#[value(rename_all = "snake_case")]
pub enum Visibility {
    Hidden,
    AfterDueDate,
    AfterPublished,
    Visible,
}

impl Report<'_> {
    pub(super) fn json(&self) -> String {
        let student = |grade: &Grade| {
            json!({
                "id": grade.student.id,
                "name": grade.student.name,
                "points": grade.points(),
                "possible": self.assignment.possible(),
                "questions": Vec::from_iter(grade.questions.iter().map(question)),
                "files": grade.files,
                "warnings": Vec::from_iter(grade.warnings.iter().map(|warning| &warning.text)),
                "needs_review": grade.warnings.iter().any(|warning| warning.needs_person),
            })
        };
        let students = Vec::from_iter(self.grades.iter().map(student));
        printed(&json!({"students": students, "stray_files": self.strays}))
    }

    pub(super) fn gradescope(&self, visibility: Visibility) -> Result<String, Error> {
        let is_handed_in = |grade: &&Grade| self.grades.len() == 1 || !grade.files.is_empty();
        let [grade] = Vec::from_iter(self.grades.iter().filter(is_handed_in))[..] else {
            let error =
                Error::input("Gradescope's `results.json` is for one student, and this is a class");
            return Err(error
                .hint("`--format csv` lists a class; an autograder grades one student's folder"));
        };
        let test = |(number, question): (usize, &QuestionGrade)| {
            json!({
                "name": format!("Question {number}"),
                "score": question.points,
                "max_score": question.possible,
                "output": question.explanation(),
                "output_format": "text",
                "visibility": visibility,
            })
        };
        // This is shown at once, so that a student who has sent the wrong file can send another.
        let notes = grade.warnings.iter().filter(|warning| warning.is_about_files);
        let output: String = notes.map(|warning| format!("Note: {}.\n", warning.text)).collect();
        Ok(printed(&json!({
            "score": grade.points(),
            "output": if output.is_empty() { "Your answers have been read." } else { &output },
            "output_format": "text",
            "stdout_visibility": "hidden",
            "tests": Vec::from_iter((1..).zip(&grade.questions).map(test)),
        })))
    }
}

fn question(QuestionGrade { points, possible, mark, file }: &QuestionGrade) -> Json {
    let mut question = json!({
        "points": points,
        "possible": possible,
        "score": mark.score_as_json(),
        "mistakes": mark.mistakes_as_json(),
        "file": file,
        "message": mark.feedback.as_ref().map(|feedback| &feedback.summary),
    });
    mark.add_follow_through_to(&mut question);
    question
}

fn printed(json: &Json) -> String {
    escape_unsafe(&format!("{json:#}\n"))
}
