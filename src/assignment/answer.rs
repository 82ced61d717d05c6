//! Finds the answers in one file: which question each section is about, and what it earns there.

use super::download::names::is_number;
use super::paper::{Marked, Origin, Paper};
use super::sections::{self, Section};
use crate::check::mark::Mark;
use crate::error::Error;

/// With no heading, a text that earns fewer marks than this may be a note that mentions some rules.
const LEAST_SURE_MARKS: u64 = 3;

/// How many sections of one student are marked: so many for each question, and so many besides.
const SECTIONS_PER_QUESTION: usize = 10;
const SPARE_SECTIONS: usize = 200;

/// A section of a file, as the answer to one question.
pub struct Answer {
    /// The index of the question.
    pub question: usize,
    pub file: String,
    /// Whether its file only seems to be this student's.
    pub is_guessed: bool,
    pub claim: Claim,
    pub origin: Origin,
    pub marked: Result<Marked, Error>,
}

/// How sure it is that a section is the student's answer to a question, from the least to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    /// It is under the question's heading, but nothing is filled in.
    Blank,
    /// It is under the question's heading, but cannot be marked.
    Unreadable,
    /// It has no heading and little that is right, or it fits another question far better.
    Doubtful,
    /// It is under the heading of the question with this index, but fits this one far better.
    Moved(usize),
    Sure,
}

/// Finds the answers of one student.
pub struct AnswerFinder<'f> {
    paper: Paper<'f>,
    pub answers: Vec<Answer>,
    /// Why a text with no heading could not be marked.
    pub errors: Vec<Error>,
    pub sections_left: usize,
}

/// A section, and what is known of it from its file.
struct Candidate<'c> {
    file: &'c str,
    text: String,
    origin: &'c Origin,
    /// The indices of the questions that its heading names, and that its file's name does.
    heading: Option<usize>,
    hint: Option<usize>,
}

impl Answer {
    fn mark(&self) -> Option<&Mark> {
        self.marked.as_ref().ok().map(|marked| &marked.mark)
    }

    /// The share of its question's marks that it earns.
    pub fn share(&self) -> f64 {
        self.mark().map_or(0.0, |mark| mark.right as f64 / mark.total.max(1) as f64)
    }

    fn is_unattempted(&self) -> bool {
        self.mark().is_some_and(|mark| mark.is_unattempted)
    }
}

impl<'f> AnswerFinder<'f> {
    pub fn new(paper: Paper<'f>) -> AnswerFinder<'f> {
        let questions = paper.assignment.questions.len();
        let sections_left = SPARE_SECTIONS + SECTIONS_PER_QUESTION * questions;
        AnswerFinder { paper, answers: Vec::new(), errors: Vec::new(), sections_left }
    }

    /// Adds the answers in the `text` of a `file`.
    pub fn read(&mut self, file: &str, text: &str) {
        let origin = &self.paper.origin(sections::sheet_owner(text));
        let questions = self.paper.assignment.questions.len();
        let sections = Vec::from_iter(sections::sections(text).take(self.sections_left));
        self.sections_left -= sections.len();
        let has_heading = |number| sections.iter().any(|it| it.number == Some(number));
        // If every question has a heading, what comes before them all is only a title.
        let titles = usize::from((1..=questions).all(has_heading));
        let hint = self.question_in_name(file);
        for section in sections.iter().skip(titles) {
            let candidate = |section: &Section| {
                let heading = section.number.and_then(|number| number.checked_sub(1));
                let heading = heading.filter(|&index| index < questions);
                Candidate { file, text: section.text(), origin, heading, hint }
            };
            if section.is_empty() && section.number.is_none() {
                continue;
            }
            let (mut answers, error) = self.answers_in(&candidate(section));
            let is_settled = titles > 0 || answers.iter().any(|answer| answer.share() >= 0.9);
            let traces = if is_settled { Vec::new() } else { section.traces() };
            if (2..=self.sections_left).contains(&traces.len()) {
                self.sections_left -= traces.len();
                let parts = traces.iter().flat_map(|trace| self.answers_in(&candidate(trace)).0);
                answers = better(answers, parts.collect());
            }
            self.errors.extend(error.filter(|_| answers.is_empty()));
            self.answers.append(&mut answers);
        }
    }

    /// The questions that `candidate` may answer, or else the reason why it could not be marked.
    fn answers_in(&mut self, candidate: &Candidate) -> (Vec<Answer>, Option<Error>) {
        let questions = self.paper.assignment.questions.len();
        let named = candidate.heading.or(candidate.hint);
        let own = named.map(|question| self.answer_to(question, candidate));
        let is_settled = |own: &Answer| {
            own.share() >= 0.5 || (own.is_unattempted() && candidate.heading.is_some())
        };
        let mut others = Vec::new();
        if !own.as_ref().is_some_and(is_settled) {
            let unnamed = (0..questions).filter(|&question| Some(question) != named);
            others.extend(unnamed.map(|question| self.answer_to(question, candidate)));
        }
        let error = own.iter().chain(&others).find_map(|it| it.marked.as_ref().err()).cloned();
        // Of two that fit equally well, the first question is taken.
        let best =
            others.into_iter().rev().max_by(|one, other| one.share().total_cmp(&other.share()));
        let fits_far_better =
            |best: &Answer, own: &Answer| best.share() >= 0.5 && best.share() >= own.share() + 0.25;
        let mut answers = match (own, best) {
            (Some(own), Some(best)) if fits_far_better(&best, &own) => {
                let claim = candidate.heading.map_or(best.claim, Claim::Moved);
                vec![
                    Answer { claim: own.claim.min(Claim::Doubtful), ..own },
                    Answer { claim, ..best },
                ]
            }
            (Some(own), _) => vec![own],
            (None, best) => Vec::from_iter(best),
        };
        // With no heading, a text in which nothing is right is no answer, unless it can have only one aim.
        let is_aimed = named.is_some() || questions == 1;
        answers.retain(|it| {
            let is_attempt = is_aimed && it.mark().is_some_and(|mark| !mark.is_unattempted);
            candidate.heading.is_some() || it.share() > 0.0 || is_attempt
        });
        (answers, error)
    }

    fn answer_to(&mut self, question: usize, candidate: &Candidate) -> Answer {
        let &Candidate { file, origin, heading, .. } = candidate;
        let marked = self.paper.mark(question, file, &candidate.text, origin);
        let claim = match marked.as_ref().map(|marked| &marked.mark) {
            Err(_) => Claim::Unreadable,
            Ok(mark) if mark.is_unattempted => Claim::Blank,
            Ok(_) if heading == Some(question) => Claim::Sure,
            Ok(mark) if mark.right >= LEAST_SURE_MARKS.min(mark.total) => Claim::Sure,
            Ok(_) => Claim::Doubtful,
        };
        Answer {
            question,
            file: file.to_owned(),
            is_guessed: false,
            claim,
            origin: origin.clone(),
            marked,
        }
    }

    /// The index of the question that a file is named after: `q2.txt`, `101/2.txt` or `scope.txt`.
    fn question_in_name(&self, file: &str) -> Option<usize> {
        let questions = &self.paper.assignment.questions;
        let (is_in_folder, name) = file.rsplit_once('/').map_or((false, file), |it| (true, it.1));
        let stem = name.split('.').next().unwrap_or(name);
        let bare_number = stem.parse().ok().filter(|_| is_in_folder && is_number(stem));
        let numbered =
            sections::number_in_name(name).or(bare_number).and_then(|it| it.checked_sub(1));
        let named =
            (0..questions.len()).filter(|&it| questions[it].program_name.as_deref() == Some(stem));
        let only_named = if let [index] = Vec::from_iter(named)[..] { Some(index) } else { None };
        numbered.filter(|&index| index < questions.len()).or(only_named)
    }
}

/// A section is taken as several traces only if its `parts` then earn more than the `whole` does.
fn better(whole: Vec<Answer>, parts: Vec<Answer>) -> Vec<Answer> {
    let worth = |answers: &[Answer]| answers.iter().map(Answer::share).sum::<f64>();
    if worth(&parts) > worth(&whole) { parts } else { whole }
}
