//! The answer key: the true run, and what else has been worked out about it for some hand-in.

use std::sync::{Arc, OnceLock};

use super::blanks::Blanks;
use super::track::{Recording, Track};
use crate::error::Error;
use crate::machine::Semantics;
use crate::notation::{Notation, Words};
use crate::render::{Filter, Line, Lines, Terminal, Worksheet};
use crate::run::{Detail, Ending, Job, Kept, MaxSteps, Observer, Options, Run};

/// How many steps before the first are recorded too, so that a store may list their garbage.
const EARLIER_STEPS: u64 = 10_000;

pub struct Key {
    pub job: Job,
    pub only: Vec<Filter>,
    pub track: Track,
    /// Whether the program has letters that `--ascii` cannot spell as they are.
    pub has_other_letters: bool,
    /// For a sheet of an assignment, what each step has blank.
    pub blanks: Option<Vec<Blanks>>,
    /// The run just before its first step.
    start: Run,
    /// The lines of the text trace, with `fact#1` and with `c1`, as the first release had it.
    printed: [OnceLock<Vec<Line>>; 2],
    /// The same steps under each other semantics.
    others: Vec<(Semantics, OnceLock<Option<Track>>)>,
}

impl Key {
    pub fn of(job: &Job, only: &[Filter]) -> Result<Key, Error> {
        let mut start = job.start_traced()?;
        start
            .skip_to_shown(job.options.first_step().saturating_sub(1).min(job.options.last_step()));
        let mut others = job.program.all_semantics();
        let own = job.options.semantics();
        others.retain(|&other| other != own && job.origin.is_none());
        others.sort_by_key(|other| other.scope != own.scope && other.passing != own.passing);
        Ok(Key {
            track: record(job, only)?,
            job: job.clone(),
            only: only.to_vec(),
            has_other_letters: job.program.tree.names().any(|name| !name.is_ascii() && name != "λ"),
            blanks: None,
            start,
            printed: Default::default(),
            others: others.into_iter().map(|other| (other, OnceLock::new())).collect(),
        })
    }

    /// How many marks there are.
    pub fn total(&self) -> u64 {
        (0..self.track.steps.len()).filter(|&position| self.earns_mark(position)).count() as u64
    }

    /// Whether the step at this `position` is worth a mark. On a sheet, only one with a blank is.
    pub fn earns_mark(&self, position: usize) -> bool {
        match &self.blanks {
            Some(blanks) => blanks.get(position).is_some_and(Blanks::has_any),
            None => self.track.steps.get(position).is_some_and(|step| !step.is_given),
        }
    }

    /// The number of the step at this `position`, or of the last if there are not so many.
    pub fn number(&self, position: usize) -> u64 {
        self.track.steps.get(position).or(self.track.steps.last()).map_or(0, |step| step.number)
    }

    /// The position of the step with this `number`.
    pub fn position(&self, number: u64) -> Option<usize> {
        self.track.steps.binary_search_by_key(&number, |step| step.number).ok()
    }

    /// The run under each other semantics, the nearest first.
    pub fn others(&self) -> impl Iterator<Item = (Semantics, &Track)> {
        self.others.iter().filter_map(|(semantics, track)| {
            let to = Some(self.number(usize::MAX));
            let job = self.job.with(Options { to, ..self.job.options.under(*semantics) });
            Some((*semantics, track.get_or_init(|| record(&job, &self.only).ok()).as_ref()?))
        })
    }

    /// The step at this `position` as the text trace has it, with labels for closures or without.
    pub fn printed(&self, position: usize, has_labels: bool) -> Option<&Line> {
        let lines = self.printed[usize::from(has_labels)]
            .get_or_init(|| self.print(has_labels).unwrap_or_default());
        let number = self.track.steps.get(position)?.number;
        lines.get(lines.binary_search_by_key(&number, |line| line.step).ok()?)
    }

    /// The step at this `position` with its explanation, for a student who uses these `words`.
    pub fn line_in(
        &self,
        position: usize,
        notation: &Arc<Notation>,
        words: &Arc<Words>,
    ) -> Option<Line> {
        let number = self.track.steps.get(position)?.number;
        let mut run = self.start.clone();
        run.skip_to_shown(number.saturating_sub(1));
        let mut observer = Observer::in_words(
            &run,
            Detail { explain: true, ..Detail::for_people() },
            notation,
            words,
        );
        let mut lines = Lines::default();
        loop {
            (number == 0 || run.step()).then_some(())?;
            let output = run.take_output();
            let step = observer.observe(run.machine(), run.phrase()?, output);
            if let Some(line) = lines.next(step, &mut observer.printer) {
                return Some(line);
            }
        }
    }

    fn print(&self, has_labels: bool) -> Option<Vec<Line>> {
        let line_width = Terminal::default().line_width_for(&self.job, &Worksheet::default());
        let mut recorder = self
            .job
            .recorder(Detail { labels: has_labels, line_width, ..Detail::for_people() })
            .ok()?;
        let mut maker = Lines::default();
        let mut lines = Vec::new();
        while let Some(line) = recorder.next_step(|step, printer| maker.next(step, printer)) {
            recorder.run().keep(Kept::Record, 2);
            lines.extend(line);
        }
        Some(lines)
    }
}

fn record(job: &Job, only: &[Filter]) -> Result<Track, Error> {
    let options = job.options;
    let first = options.first_step();
    let max_steps = Some(MaxSteps::Limit(options.traced_step_limit()));
    let earlier =
        job.with(Options { from: Some(first.saturating_sub(EARLIER_STEPS)), max_steps, ..options });
    let mut recording = Recording::new(&earlier, first, only, job.starts_midway())?;
    let mut track = Track::default();
    while recording.advance(&mut track) {}
    match recording.run().ending() {
        Some(Ending::CutOff(error)) => {
            Err(error.clone().hint("`--from` and `--to` choose the steps to mark"))
        }
        _ => Ok(track),
    }
}
