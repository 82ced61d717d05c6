//! One student's grade.

use std::collections::{BTreeSet, HashSet};

use super::answer::{Answer, Claim};
use super::class::{Class, OwnedFile, Standing, Submission};
use super::counting::counting;
use super::download::{Allowance, Text};
use super::finder::AnswerFinder;
use super::paper::{Marked, Origin, Paper};
use super::points::Points;
use super::warning::Warning;
use super::{Assignment, Question, Student};
use crate::check::mark::Mark;
use crate::wording::words::counted;

pub struct Grade {
    pub student: Student,
    pub(super) standing: Standing,
    pub(super) questions: Vec<QuestionGrade>,
    /// The names of the files that they handed in.
    pub(super) files: Vec<String>,
    pub(super) warnings: Vec<Warning>,
    /// The ids on the sheets that they were marked by, where those are nobody's in the class.
    pub(super) strangers_sheets: BTreeSet<String>,
}

pub struct QuestionGrade {
    pub points: Points,
    pub possible: Points,
    pub mark: Mark,
    /// The file with the answer that counts, if there is one.
    pub file: Option<String>,
}

impl Assignment {
    pub fn grade(&self, class: &Class, submission: &Submission) -> Grade {
        let mut grade = Grade::of(submission);
        let finder = AnswerFinder::new(Paper::new(self, class, submission));
        let mut answers = grade.read(&submission.files, finder);
        let is_attempted = answers.iter().any(|answer| answer.claim != Claim::Blank);
        if grade.files.is_empty() {
            grade.warn_of_files("nothing was handed in");
        } else if !answers.is_empty() && !is_attempted {
            grade.warn_of_files("no step has all its blanks filled in");
        }
        for (index, question) in self.questions.iter().enumerate() {
            let own = Vec::from_iter(answers.extract_if(.., |answer| answer.question == index));
            let lack = match own.iter().any(|answer| answer.claim == Claim::Blank) {
                true => "no step with all its blanks filled in",
                false => "no answer that can be marked",
            };
            let answer = counting(own, &mut grade.warnings);
            if answer.is_none() && is_attempted {
                grade.warn_of_files(&format!("question {} has {lack}", index + 1));
            }
            grade.add(question, answer);
        }
        // What is wrong with a file has been found once for each question in it.
        let mut seen = HashSet::new();
        grade.warnings.retain(|warning| seen.insert(warning.text.clone()));
        grade
    }
}

impl Grade {
    pub(super) fn points(&self) -> Points {
        self.questions.iter().map(|question| question.points).sum()
    }

    pub(super) fn has_answer(&self) -> bool {
        self.questions.iter().any(|question| question.file.is_some())
    }

    /// The grade before any file has been read.
    fn of(submission: &Submission) -> Grade {
        let mut warnings = submission.warnings.clone();
        if submission.standing != Standing::Enrolled {
            warnings.push(Warning::for_person("this id is not on the roster"));
        }
        if submission.student.is_late || submission.files.iter().any(|file| file.is_late) {
            warnings.push(Warning::for_person("it was handed in late"));
        }
        Grade {
            student: submission.student.clone(),
            standing: submission.standing,
            questions: Vec::new(),
            files: Vec::new(),
            warnings,
            strangers_sheets: BTreeSet::new(),
        }
    }

    fn warn_of_files(&mut self, text: &str) {
        self.warnings.push(Warning::for_person(text).about_files());
    }

    /// Lists the `files`, and gives the answers in them.
    fn read(&mut self, files: &[OwnedFile], mut finder: AnswerFinder) -> Vec<Answer> {
        let mut allowance = Allowance::default();
        let mut answers = Vec::new();
        let mut without_answers = Vec::new();
        for &OwnedFile { ref file, is_guessed, .. } in files {
            let texts = file.texts(&mut allowance);
            self.files.extend((texts.is_empty() && !file.is_folder()).then(|| file.name()));
            for Text { name, content } in texts {
                match &content {
                    Ok(text) => finder.read(&name, text),
                    Err(error) => finder.errors.push(error.clone()),
                }
                if finder.answers.is_empty() && finder.errors.is_empty() {
                    let is_empty = content.is_ok_and(|text| text.trim().is_empty());
                    let lack = if is_empty { "is empty" } else { "holds no answer" };
                    without_answers.push(format!("{name} {lack}"));
                }
                self.warnings
                    .extend(finder.errors.drain(..).map(|error| Warning::of_error(&error)));
                answers
                    .extend(finder.answers.drain(..).map(|answer| Answer { is_guessed, ..answer }));
                self.files.push(name);
            }
        }
        let warning = |text: &String| Warning::new(text, answers.is_empty()).about_files();
        self.warnings.extend(without_answers.iter().map(warning));
        if allowance.unread > 0 {
            let (files, limits) = (counted(allowance.unread, "file"), Allowance::limits());
            self.warn_of_files(&format!(
                "{files} went unread, since a student may hand in {limits}"
            ));
        }
        if finder.sections_left == 0 {
            self.warn_of_files("there are too many headings and files to mark them all");
        }
        finder.join_parts(answers)
    }

    /// Adds the points for the `answer` that counts for `question`.
    fn add(&mut self, question: &Question, answer: Option<Answer>) {
        self.warnings.extend(answer.iter().flat_map(|answer| answer.warnings(question)));
        let (mark, file) = match answer {
            Some(Answer {
                marked: Ok(Marked { mark, is_for_other_variant }),
                file,
                origin,
                ..
            }) => {
                if let (Origin::Stranger(id), true) = (origin, is_for_other_variant) {
                    self.strangers_sheets.insert(id);
                }
                (mark, Some(file))
            }
            _ => (Mark { total: question.original.total(), ..Mark::default() }, None),
        };
        let possible = question.points;
        let points = possible.share(mark.right, mark.total);
        self.questions.push(QuestionGrade { points, possible, mark, file });
    }
}
