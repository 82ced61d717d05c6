//! Finds the answers in a student's files: which question each section is about, and what it earns there.

use super::answer::{Answer, Claim};
use super::download::names::is_number;
use super::headings;
use super::paper::{Origin, Paper, Purpose};
use super::sections::{self, Section};
use crate::error::Error;

/// An answer that earns this share of its marks is not tried as any other question.
const FITS: f64 = 0.5;

/// To be moved to another question, an answer must earn this much more there.
const FAR_BETTER: f64 = 0.25;

/// A section that earns this share is not searched for several traces.
const NEARLY_ALL: f64 = 0.9;

/// How many sections of one student are marked: so many for each question, and so many besides.
const SECTIONS_PER_QUESTION: usize = 10;
const SPARE_SECTIONS: usize = 200;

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

impl<'f> AnswerFinder<'f> {
    pub fn new(paper: Paper<'f>) -> AnswerFinder<'f> {
        let questions = paper.assignment.questions.len();
        let sections_left = SPARE_SECTIONS + SECTIONS_PER_QUESTION * questions;
        AnswerFinder { paper, answers: Vec::new(), errors: Vec::new(), sections_left }
    }

    /// Adds the answers in the `text` of a `file`.
    pub fn read(&mut self, file: &str, text: &str) {
        let origin = &self.paper.origin(headings::sheet_owner(text));
        let questions = self.paper.assignment.questions.len();
        if let Err(error) = self.paper.check_size_of_file(file, text) {
            return self.errors.push(error);
        }
        let mut sections = sections::sections(text, questions);
        sections.truncate(self.sections_left);
        self.sections_left -= sections.len();
        let has_heading = |number| sections.iter().any(|it| it.number == Some(number));
        // If every question has a heading, what comes before them all is only a title.
        let titles = usize::from((1..=questions).all(has_heading));
        let hint = self.question_in_name(file);
        for section in sections.iter().skip(titles) {
            let index = section.number.and_then(|number| number.checked_sub(1));
            let index = index.filter(|&index| index < questions);
            // A second trace under a heading is likeliest to be for that question too.
            let candidate = |part: &Section| {
                let heading = part.number.and(index);
                Candidate { file, text: part.text(), origin, heading, hint: index.or(hint) }
            };
            if section.is_empty() && section.number.is_none() {
                continue;
            }
            let (mut answers, error) = self.answers_in(&candidate(section));
            let is_settled = answers.iter().any(|answer| answer.share() >= NEARLY_ALL);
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

    /// Makes one answer of each two in a row that earn more together, as when one goes on in another file.
    pub fn join_parts(&mut self, answers: Vec<Answer>) -> Vec<Answer> {
        let mut joined: Vec<Answer> = Vec::new();
        for answer in answers {
            let is_part =
                |it: &Answer| it.question == answer.question && it.share() > 0.0 && it.has_gap();
            let earlier =
                joined.iter().rposition(|it| is_part(it) && it.is_guessed == answer.is_guessed);
            let whole = earlier
                .filter(|_| is_part(&answer))
                .and_then(|at| Some((at, self.joined(&joined[at], &answer)?)));
            match whole {
                Some((at, whole)) => joined[at] = whole,
                None => joined.push(answer),
            }
        }
        joined
    }

    fn joined(&mut self, one: &Answer, other: &Answer) -> Option<Answer> {
        let file = match one.file == other.file {
            true => one.file.clone(),
            false => format!("{} and {}", one.file, other.file),
        };
        let in_order = |[first, second]: [&Answer; 2]| {
            let text = format!("{}\n{}", first.text, second.text.trim_start());
            let heading = Some(one.question);
            let candidate =
                Candidate { file: &file, text, origin: &one.origin, heading, hint: None };
            Answer { is_guessed: one.is_guessed, ..self.answer_to(one.question, &candidate) }
        };
        let mut orders = [[one, other], [other, one]].into_iter().map(in_order);
        orders.find(|whole| whole.share() > one.share().max(other.share()))
    }

    /// The questions that `candidate` may answer, or else the reason why it could not be marked.
    fn answers_in(&mut self, candidate: &Candidate) -> (Vec<Answer>, Option<Error>) {
        let questions = self.paper.assignment.questions.len();
        let named = candidate.heading.or(candidate.hint);
        let own = named.map(|question| self.answer_to(question, candidate));
        let is_settled = |own: &Answer| {
            own.share() >= FITS || (own.is_unattempted() && candidate.heading.is_some())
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
        let fits_far_better = |best: &Answer, own: &Answer| {
            best.share() >= FITS && best.share() >= own.share() + FAR_BETTER
        };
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
            let is_attempt = is_aimed && it.claim > Claim::Unreadable;
            candidate.heading.is_some() || it.share() > 0.0 || is_attempt
        });
        (answers, error)
    }

    fn answer_to(&mut self, question: usize, candidate: &Candidate) -> Answer {
        let &Candidate { file, origin, heading, .. } = candidate;
        let purpose = if heading == Some(question) { Purpose::Headed } else { Purpose::Guess };
        let text = candidate.text.clone();
        let marked = self.paper.mark(question, file, &text, origin, purpose);
        let claim = Claim::of(&marked, heading == Some(question));
        Answer {
            question,
            file: file.to_owned(),
            is_guessed: false,
            claim,
            origin: origin.clone(),
            text,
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
            headings::number_in_name(name).or(bare_number).and_then(|it| it.checked_sub(1));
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
