//! What a student is told. It shows the right step, so it gives answers away.

use super::super::Grade;
use super::super::grade::QuestionGrade;
use super::Report;
use crate::check::mark::MistakeKind;
use crate::render::Terminal;
use crate::wording::words::{counted, harmless, listed, one_line};

impl Report<'_> {
    /// The text of a student's feedback file.
    pub fn feedback(&self, grade: &Grade) -> String {
        let (points, possible) = (grade.points(), self.assignment.possible());
        let mut text =
            format!("{}\n{}: {points} out of {possible}\n", self.assignment.title, grade.student);
        for (number, question) in (1..).zip(&grade.questions) {
            let QuestionGrade { points, possible, .. } = question;
            text += &format!(
                "\nQuestion {number}: {points} out of {possible}\n{}",
                question.explanation()
            );
        }
        if !grade.warnings.is_empty() {
            text += "\nNotes\n";
            text.extend(grade.warnings.iter().map(|warning| format!("- {}\n", warning.text)));
        }
        harmless(&text).into_owned()
    }
}

impl QuestionGrade {
    /// The marks that it has earned, each mistake, and the first of those beside the right step.
    pub fn explanation(&self) -> String {
        let QuestionGrade { mark, file: Some(file), .. } = self else {
            return "No answer could be marked.\n".to_owned();
        };
        let marks = counted(mark.total, "mark");
        let mut text =
            format!("The answer in {} earns {} of {marks}.\n", one_line(file), mark.right);
        let kinds = [
            (MistakeKind::Wrong, "Wrong or not filled in"),
            (MistakeKind::Missing, "Missing"),
            (MistakeKind::Extra, "Followed by an extra step"),
        ];
        for (kind, heading) in kinds {
            let steps = mark.mistakes.iter().filter(|it| it.kind == kind).map(|it| it.step);
            text.extend(list_of_steps(heading, steps.collect()));
        }
        text.extend(list_of_steps("Right, given an earlier slip", mark.carried.clone()));
        if let Some(feedback) = &mark.feedback {
            text += &format!("First mistake: {}.\n\n", feedback.summary);
            text += &feedback.details(Terminal::default());
        }
        harmless(&text).into_owned()
    }

    /// The same in one line, without the steps.
    pub fn remark(&self) -> String {
        match (&self.file, &self.mark.feedback) {
            (None, _) => "no answer could be marked".to_owned(),
            (_, Some(feedback)) => feedback.summary.clone(),
            (_, None) => "every step is right".to_owned(),
        }
    }
}

/// `Missing: steps 3 and 7 to 12.`
fn list_of_steps(heading: &str, mut steps: Vec<u64>) -> Option<String> {
    steps.dedup();
    let stretch = |stretch: &[u64]| match stretch {
        [first, _, .., last] => vec![format!("{first} to {last}")],
        _ => stretch.iter().map(u64::to_string).collect(),
    };
    let stretches = steps.chunk_by(|&step, &next| step + 1 == next).flat_map(stretch);
    let noun = if steps.len() == 1 { "step" } else { "steps" };
    let list = listed(&Vec::from_iter(stretches), "and");
    (!steps.is_empty()).then(|| format!("{heading}: {noun} {list}.\n"))
}
