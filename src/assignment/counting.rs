//! Which of a student's answers to a question counts, and why a person might doubt its mark.

use super::Question;
use super::answer::{Answer, Claim};
use super::paper::{Marked, Origin};
use super::warning::Warning;
use crate::check::mark::{Mark, MistakeKind};
use crate::wording::words::listed;

/// The most unreadable steps that a warning lists.
const MOST_LISTED_STEPS: usize = 5;

/// The one of the `answers` to a question that counts. They are in the order in which they were
/// given, and of those with the best claim, it is the latest.
pub fn counting(mut answers: Vec<Answer>, warnings: &mut Vec<Warning>) -> Option<Answer> {
    let errors = answers.iter().filter_map(|answer| answer.marked.as_ref().err());
    warnings.extend(errors.map(Warning::of_error));
    answers.retain(|answer| answer.claim > Claim::Unreadable);
    let rank = |answer: &Answer| (!answer.is_guessed, answer.claim);
    answers.sort_by_key(rank);
    let chosen = answers.pop()?;
    // A section that fits another question better is no second answer to this one.
    for other in answers.iter().filter(|it| it.claim == Claim::Sure || it.file != chosen.file) {
        let which = if rank(other) == rank(&chosen) { "the later one" } else { "the one" };
        let mut text = format!(
            "question {} is answered more than once; what counts is {which} in {}",
            chosen.question + 1,
            chosen.file,
        );
        if other.file != chosen.file {
            text += &format!(", and not the one in {}", other.file);
        }
        warnings.push(Warning::new(&text, other.share() != chosen.share()).about_files());
    }
    Some(chosen)
}

impl Answer {
    /// What there is to say about this answer to `question`, if it counts.
    pub fn warnings(&self, question: &Question) -> Vec<Warning> {
        let Ok(marked @ Marked { mark, .. }) = &self.marked else { return Vec::new() };
        let number = self.question + 1;
        let mut warnings = Vec::from_iter(self.origin_warning(marked));
        if let Claim::Moved(heading) = self.claim {
            let under = heading + 1;
            let text = format!(
                "the answer under question {under} was marked as question {number}, which it fits"
            );
            warnings.push(Warning::for_person(&text));
        }
        for doubt in doubts(question, mark) {
            warnings.push(Warning::for_person(&format!("question {number} {doubt}")));
        }
        for doubt in &mark.doubts {
            warnings.push(Warning::for_person(&format!("question {number}: {doubt}")));
        }
        for aside in mark.warnings.iter().filter(|it| !mark.doubts.contains(it)) {
            warnings.push(Warning::new(&format!("question {number}: {aside}"), false));
        }
        warnings
    }

    fn origin_warning(&self, marked: &Marked) -> Option<Warning> {
        let file = &self.file;
        match &self.origin {
            Origin::Own | Origin::Partner(_) => None,
            Origin::Classmate(id) => {
                let text = format!("{file} is the sheet of another student, {id}");
                Some(Warning::for_person(&text).about_files())
            }
            Origin::Stranger(id) => marked.is_for_other_variant.then(|| {
                Warning::for_person(&format!(
                    "{file} is the sheet for {id}, and was marked as that"
                ))
            }),
            Origin::Common | Origin::Unknown => marked.is_for_other_variant.then(|| {
                let text = format!(
                    "{file} was marked against the original questions, and not against a variant"
                );
                Warning::new(&text, false)
            }),
        }
    }
}

/// Why a person should look at an answer to `question` that has this `mark`.
fn doubts(question: &Question, mark: &Mark) -> Vec<String> {
    let mut doubts = Vec::new();
    if 2 * mark.right < mark.total {
        let reason = mark.feedback.as_ref().map(|feedback| format!(": {}", feedback.summary));
        doubts.push(format!("earns under half of its marks{}", reason.unwrap_or_default()));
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
    let unreadable = match steps.len() {
        0 => None,
        1 => Some(format!("step {}", steps[0])),
        2..=MOST_LISTED_STEPS => Some(format!("steps {}", listed(&steps, "and"))),
        count => Some(format!("{count} steps")),
    };
    doubts.extend(unreadable.map(|steps| format!("cannot be read at {steps}")));
    doubts
}
