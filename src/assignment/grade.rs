//! One student's grade: the answer that counts for each question, and what a person should know.

use std::mem;

use super::answer::{Answer, AnswerFinder, Claim};
use super::class::{Class, OwnedFile, Standing, Submission};
use super::download::{Allowance, Text};
use super::paper::{Origin, Paper};
use super::points::Points;
use super::{Assignment, Question, Student, sections};
use crate::check::mark::{Mark, MistakeKind};
use crate::error::Error;
use crate::wording::words::{counted, listed, one_line};

pub struct Grade {
    pub student: Student,
    pub(super) standing: Standing,
    pub(super) questions: Vec<QuestionGrade>,
    /// The names of the files that they handed in.
    pub(super) files: Vec<String>,
    pub(super) warnings: Vec<Warning>,
    /// The ids on the sheets that they used, where those are nobody's in the class.
    pub(super) strangers_sheets: Vec<String>,
}

pub struct QuestionGrade {
    pub points: Points,
    pub possible: Points,
    pub mark: Mark,
    /// The file with the answer that counts, if there is one.
    pub file: Option<String>,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Warning {
    pub text: String,
    /// Whether the grade may be unfair, so that someone should look at the hand-in.
    pub needs_person: bool,
    /// Whether it is about the files alone, and says nothing of what is right.
    pub is_about_files: bool,
}

impl Warning {
    pub fn for_person(text: String) -> Warning {
        Warning { text: one_line(&text), needs_person: true, is_about_files: false }
    }

    fn aside(text: String) -> Warning {
        Warning { needs_person: false, ..Warning::for_person(text) }
    }

    fn about_files(self) -> Warning {
        Warning { is_about_files: true, ..self }
    }

    fn of_error(error: &Error) -> Warning {
        Warning::for_person(error.on_one_line()).about_files()
    }
}

impl Grade {
    pub(super) fn points(&self) -> Points {
        self.questions.iter().map(|question| question.points).sum()
    }

    pub(super) fn has_answer(&self) -> bool {
        self.questions.iter().any(|question| question.file.is_some())
    }
}

impl Assignment {
    pub fn grade(&self, class: &Class, submission: &Submission) -> Grade {
        let mut grade = Grade {
            student: submission.student.clone(),
            standing: submission.standing,
            questions: Vec::new(),
            files: Vec::new(),
            warnings: submission.warnings.clone(),
            strangers_sheets: Vec::new(),
        };
        if submission.standing != Standing::Enrolled {
            grade.warn(Warning::for_person("this id is not on the roster".to_owned()));
        }
        if submission.files.iter().any(|file| file.is_late) {
            grade.warn(Warning::for_person("it was handed in late".to_owned()));
        }
        let finder = AnswerFinder::new(Paper::new(self, class, submission));
        let mut answers = grade.answers_in(&submission.files, finder);
        let has_files = !grade.files.is_empty();
        if !has_files {
            grade.warn(Warning::for_person("nothing was handed in".to_owned()).about_files());
        }
        let is_untouched =
            !answers.is_empty() && answers.iter().all(|it| it.0.claim == Claim::Blank);
        if is_untouched {
            grade.warn(Warning::for_person("nothing is filled in".to_owned()).about_files());
        }
        let reports_gaps = !answers.is_empty() && !is_untouched;
        for (index, question) in self.questions.iter().enumerate() {
            let own =
                Vec::from_iter(answers.extract_if(.., |(answer, _)| answer.question == index));
            let answer = grade.chosen(own);
            let graded = grade.question_grade(question, answer);
            if graded.file.is_none() && reports_gaps {
                let warning = format!("question {} has no answer that can be marked", index + 1);
                grade.warn(Warning::for_person(warning).about_files());
            }
            grade.questions.push(graded);
        }
        grade
    }
}

impl Grade {
    fn warn(&mut self, warning: Warning) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// The answers in `files`, from the earliest to the latest, and whether each is surely theirs.
    fn answers_in(&mut self, files: &[OwnedFile], mut finder: AnswerFinder) -> Vec<(Answer, bool)> {
        let mut allowance = Allowance::default();
        let mut answers = Vec::new();
        let mut unanswering = Vec::new();
        // A file that only seems to be theirs may not use up the allowance before those that are.
        let (guessed, own): (Vec<&OwnedFile>, Vec<&OwnedFile>) =
            files.iter().partition(|file| file.is_guessed);
        for OwnedFile { file, is_guessed, .. } in own.into_iter().chain(guessed) {
            let texts = file.texts(&mut allowance);
            self.files.extend((texts.is_empty() && !file.is_folder()).then(|| file.name()));
            for Text { name, content } in texts {
                match &content {
                    Ok(text) => {
                        finder.read(&name, text, &finder.paper.origin(sections::sheet_owner(text)))
                    }
                    Err(error) => finder.errors.push(error.clone()),
                }
                if finder.answers.is_empty() && finder.errors.is_empty() {
                    let is_empty = content.is_ok_and(|text| text.trim().is_empty());
                    unanswering.push(format!(
                        "{name} {}",
                        if is_empty { "is empty" } else { "holds no answer" }
                    ));
                }
                finder.errors.drain(..).for_each(|error| self.warn(Warning::of_error(&error)));
                answers.extend(finder.answers.drain(..).map(|answer| (answer, !is_guessed)));
                self.files.push(name);
            }
        }
        for text in unanswering {
            self.warn(Warning {
                needs_person: answers.is_empty(),
                ..Warning::aside(text).about_files()
            });
        }
        if allowance.unread > 0 {
            let (files, limits) = (counted(allowance.unread, "file"), Allowance::limits());
            let warning = format!("{files} went unread, since a student may hand in {limits}");
            self.warn(Warning::for_person(warning).about_files());
        }
        if finder.sections_left == 0 {
            let warning = "there are too many headings and files to mark them all".to_owned();
            self.warn(Warning::for_person(warning).about_files());
        }
        answers
    }

    /// The one of the `answers` to a question that counts. Of those with the best claim, it is the latest.
    fn chosen(&mut self, mut answers: Vec<(Answer, bool)>) -> Option<Answer> {
        for (answer, _) in &answers {
            if let Err(error) = &answer.marked {
                self.warn(Warning::of_error(error));
            }
        }
        answers.retain(|(answer, _)| answer.claim > Claim::Unreadable);
        answers.sort_by_key(|(answer, is_theirs)| (*is_theirs, answer.claim));
        let (chosen, is_theirs) = answers.pop()?;
        let number = chosen.question + 1;
        let right = |answer: &Answer| answer.mark().map_or(0, |mark| mark.right);
        for (other, _) in
            answers.iter().filter(|(it, _)| it.claim == Claim::Sure || it.file != chosen.file)
        {
            let is_later = answers.iter().all(|it| (it.1, it.0.claim) == (is_theirs, chosen.claim));
            let counting = match (other.file == chosen.file, is_later) {
                (true, _) => format!("the later one in {}", chosen.file),
                (false, true) => {
                    format!("the later one, in {}, and not the one in {}", chosen.file, other.file)
                }
                (false, false) => {
                    format!("the one in {}, and not the one in {}", chosen.file, other.file)
                }
            };
            let text =
                format!("question {number} is answered more than once; what counts is {counting}");
            self.warn(Warning {
                needs_person: right(other) != right(&chosen),
                ..Warning::aside(text).about_files()
            });
        }
        Some(chosen)
    }

    fn question_grade(&mut self, question: &Question, answer: Option<Answer>) -> QuestionGrade {
        let possible = question.points;
        let Some(Answer { question: index, file, claim, origin, marked: Ok(marked) }) = answer
        else {
            let mark = Mark { total: question.original.total(), ..Mark::default() };
            return QuestionGrade { points: Points::default(), possible, mark, file: None };
        };
        let number = index + 1;
        let mut mark = marked.mark;
        match origin {
            Origin::Classmate(id) => {
                self.warn(Warning::for_person(format!(
                    "{file} is the sheet of another student, {id}"
                )));
            }
            Origin::Stranger(id) if marked.is_for_other_variant => {
                self.warn(Warning::for_person(format!(
                    "{file} is the sheet for {id}, and was marked as that"
                )));
                self.strangers_sheets.push(id);
            }
            Origin::Common | Origin::Unknown if marked.is_for_other_variant => {
                let warning = format!(
                    "{file} was marked against the questions as you wrote them, and not against a variant"
                );
                self.warn(Warning::aside(warning));
            }
            Origin::Own
            | Origin::Unknown
            | Origin::Common
            | Origin::Partner(_)
            | Origin::Stranger(_) => {}
        }
        if let Claim::Moved(heading) = claim {
            let warning = format!(
                "the answer under question {} was marked as question {number}, which it fits",
                heading + 1
            );
            self.warn(Warning::for_person(warning));
        }
        for doubt in doubts(question, &mark) {
            self.warn(Warning::for_person(format!("question {number} {doubt}")));
        }
        for warning in mem::take(&mut mark.warnings) {
            self.warn(Warning::aside(format!("question {number}: {warning}")));
        }
        QuestionGrade {
            points: possible.share(mark.right, mark.total),
            possible,
            mark,
            file: Some(file),
        }
    }
}

/// Why a person should look at an answer to `question` that has this `mark`.
fn doubts(question: &Question, mark: &Mark) -> Vec<String> {
    const MOST_LISTED: usize = 5;
    let mut doubts = Vec::new();
    if let Some(feedback) = mark.feedback.as_ref().filter(|_| 2 * mark.right < mark.total) {
        doubts.push(format!("earns under half of its marks: {}", feedback.summary));
    } else if 2 * mark.right < mark.total {
        doubts.push("earns under half of its marks".to_owned());
    }
    let first_step = question.original.job.options.first_step();
    let starts_wrong = (mark.mistakes.first())
        .is_some_and(|first| first.step == first_step && first.kind == MistakeKind::Wrong);
    if question.variants.is_some() && starts_wrong && !mark.carried.is_empty() {
        doubts.push(
            "starts from another program, which may be miscopied or someone else's".to_owned(),
        );
    }
    let steps = Vec::from_iter(mark.unreadable.iter().map(u64::to_string));
    match &steps[..] {
        [] => {}
        [step] => doubts.push(format!("cannot be read at step {step}")),
        _ if steps.len() > MOST_LISTED => {
            doubts.push(format!("cannot be read at {} steps", steps.len()))
        }
        _ => doubts.push(format!("cannot be read at steps {}", listed(&steps, "and"))),
    }
    doubts
}
