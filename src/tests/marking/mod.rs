//! Marking, on generated programs in every language and built-in notation.

mod freedoms;
mod printed;
mod slips;

use std::sync::Arc;

use super::{described, generated_jobs};
use crate::check::mark::Mark;
use crate::check::requirement;
use crate::grade::Exercise;
use crate::notation::{Notation, Words};
use crate::render::{Line, Lines, Terminal};
use crate::run::{Detail, Job, Observer, Options};

/// So many programs in each language, each in every built-in notation. They stop at step `last`.
fn jobs(count: u64, last: u64) -> impl Iterator<Item = Job> {
    generated_jobs(count, 100_000).flat_map(move |job| {
        let job = job.with(Options { to: Some(last), ..job.options });
        let notations = Notation::built_in_names().filter_map(Notation::built_in);
        notations.map(move |notation| job.clone().in_notation(&notation))
    })
}

/// An exercise that requires every part which its run has.
fn exercise(job: &Job, steps: &[Line]) -> Exercise {
    let has_value = steps.iter().any(|line| line.env.is_none());
    let keys = ["rule", "expr", "env"].into_iter().chain(has_value.then_some("value"));
    let keys = keys.chain(steps.iter().any(|line| line.depth > 0).then_some("k"));
    let keys = keys.chain(steps.iter().any(|line| line.store.is_some()).then_some("store"));
    Exercise::new(job.clone(), keys.map(|key| requirement(key).unwrap()).collect())
}

/// The steps of `job`, with nothing shortened, as someone writes them in this `style` and these `words`.
fn written_steps(job: &Job, style: &Arc<Notation>, words: &Arc<Words>) -> Vec<Line> {
    let detail = Detail { max_width: 1 << 16, ..Detail::for_people() };
    let mut run = job.start_traced().unwrap();
    let mut observer = Observer::in_words(&run, detail, style, words);
    let mut maker = Lines::default();
    let mut lines: Vec<Line> = Vec::new();
    loop {
        let output = run.take_output();
        let reply = output.clone().prints_and_replies().1.pop();
        let phrase = run.phrase().unwrap();
        let step = match run.origin().is_some() && lines.is_empty() {
            true => {
                observer.observe_late_start(run.machine(), phrase, output, run.budget()).unwrap()
            }
            false => observer.observe(run.machine(), phrase, output),
        };
        lines.extend(maker.next(step, &mut observer.printer));
        if let Some((last, reply)) = lines.last_mut().zip(reply) {
            last.reply = Some(reply);
        }
        if run.shown_steps() == job.options.last_step() || !run.step() {
            return lines;
        }
    }
}

fn true_steps(job: &Job) -> Vec<Line> {
    written_steps(job, &job.notation, &Arc::default())
}

/// The texts of the notes of `line`.
fn notes(line: &Line) -> Vec<String> {
    let notes = line.preamble.iter().chain(&line.notes).chain(&line.reminder);
    notes.map(|note| note.text().into()).collect()
}

/// `steps`, one a line, each with its notes and its reply below it.
fn hand_in(steps: &[Line]) -> String {
    let mut text = String::new();
    for line in steps {
        text += &format!("{}  {}  {}\n", line.step, line.rule_name().unwrap(), line.whole());
        text.extend(notes(line).iter().map(|note| format!("      {note}\n")));
        text.extend(line.reply.iter().map(|reply| format!("{reply}\n")));
    }
    text
}

/// What to say when `mark` is not as it should be.
fn about(job: &Job, mark: &Mark) -> String {
    let terminal = Terminal { width: 400, ..Terminal::default() };
    let told = mark.feedback.as_ref().map(|told| told.details(terminal) + &told.summary);
    let mistakes = Vec::from_iter(mark.mistakes.iter().take(5));
    format!(
        "{}\n{mistakes:?} in {}, {}",
        told.unwrap_or_default(),
        job.notation.name,
        described(job)
    )
}

/// Collects the cases that fail, so that one run shows them all.
#[derive(Default)]
struct Failures {
    tried: usize,
    reports: Vec<String>,
}

impl Failures {
    fn check(&mut self, holds: bool, report: impl FnOnce() -> String) {
        self.tried += 1;
        self.reports.extend((!holds).then(report));
    }

    #[track_caller]
    fn assert_none_in(&self, at_least: usize) {
        let shown =
            self.reports.iter().take(10).map(String::as_str).collect::<Vec<_>>().join("\n\n");
        assert!(self.reports.is_empty(), "{} of {} fail:\n{shown}", self.reports.len(), self.tried);
        assert!(self.tried >= at_least, "only {} cases were tried", self.tried);
    }
}
