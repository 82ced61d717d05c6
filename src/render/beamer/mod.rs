//! A trace as Beamer slides: one for the program, one for each step, and one for how the run ends if
//! the last step does not show that.

mod cells;
mod changes;
mod frame;
mod marked;
mod step;
mod transcript;

use std::mem;
use std::ops::RangeInclusive;

use super::readable::{caption, ending};
use super::{Filter, Selection, Worksheet};
use crate::error::Error;
use crate::notation::Printer;
use crate::run::{Detail, Job, Recorder, Run, Step, TraceWriter};
use crate::wording::sentence::Sentence;
use crate::wording::words::{counted, grouped};
use changes::Changes;
use frame::{CLOSING, CUT, OPENING, PROSE_COLUMNS, Pane, ROWS, Slide, Title};
use marked::{Face, Marked};
use step::StepSlide;
use transcript::Transcript;

/// The most steps that get a slide, unless `--to` says where to end.
const MOST_SLIDES: u64 = 500;

/// A program is shrunk so as to keep its lines, down to about 7 points.
const PROGRAM_ROWS: usize = 20;
const PROGRAM_COLUMNS: usize = 84;

/// The most rows for the sentence about how a run ends.
const ENDING_ROWS: usize = 6;

pub struct Deck {
    detail: Detail,
    worksheet: Worksheet,
    selection: Selection,
    changes: Changes,
    transcript: Transcript,
    /// Whether the next slide is the one that a worksheet goes on from.
    is_slide_given: bool,
    slides_left: u64,
    /// The steps that have come after the last slide that is allowed.
    left_out: Option<RangeInclusive<u64>>,
    /// Whether the latest step has a slide.
    is_up_to_date: bool,
}

impl Deck {
    /// With nothing in `only`, every step has a slide.
    pub fn new(
        job: &Job,
        detail: Detail,
        only: &[Filter],
        worksheet: Worksheet,
    ) -> Result<Deck, Error> {
        Ok(Deck {
            detail,
            is_slide_given: !worksheet.blanks.is_empty() && job.starts_midway(),
            worksheet,
            selection: Selection::new(only),
            changes: Changes::at_first_step(job, detail)?,
            transcript: Transcript::default(),
            slides_left: if job.options.to.is_some() { u64::MAX } else { MOST_SLIDES },
            left_out: None,
            is_up_to_date: false,
        })
    }

    /// Says which steps have no slide because there were too many.
    pub fn omission(&self) -> Option<String> {
        let [first, last] =
            self.left_out.as_ref().map(|it| [*it.start(), *it.end()].map(grouped))?;
        Some(format!("steps {first} to {last} are left out, after {MOST_SLIDES} slides"))
    }

    fn step_slide(&mut self, step: &Step, printer: &Printer) -> Slide {
        let whole = Worksheet::default();
        let worksheet = if mem::take(&mut self.is_slide_given) { &whole } else { &self.worksheet };
        let detail = Detail { hidden: worksheet.hidden(), ..self.detail };
        let printer = detail.printer(printer.program()).in_notation(printer.notation());
        let printer = printer.defining_every_name();
        StepSlide { step, printer, worksheet, changes: &self.changes, is_cut: false }
            .slide(&self.transcript, &self.selection.returns)
    }

    fn last_slide(&self, run: &Run) -> Slide {
        let title = match (run.error(), run.ending()) {
            (Some(_), _) => "The run ends in an error",
            (None, Some(_)) => "The run ends",
            (None, None) => "The run goes on",
        };
        let length =
            || Sentence::prose(format!("It takes {}.", counted(run.shown_steps(), "step")));
        let ending = Marked::from(&ending(run, &self.worksheet).unwrap_or_else(length));
        let (ending, is_cut) = ending.first_rows(PROSE_COLUMNS, ENDING_ROWS);
        let omission = self.omission().map(|it| Marked::new(&format!("({it})"), Face::Prose));
        let panes = vec![
            Pane { label: "", rows: Vec::from_iter(omission) },
            Pane { label: "", rows: ending },
            Pane { label: "output", rows: self.transcript.last_rows(ROWS - ENDING_ROWS - 2) },
        ];
        Slide {
            title: Title::Words(title),
            head: Vec::new(),
            panes,
            foot: is_cut.then(|| CUT.into()),
        }
    }
}

impl TraceWriter for Deck {
    fn begin(&mut self, run: &Run, out: &mut Vec<u8>) {
        out.extend(OPENING.bytes().chain(program_slide(run).frame().bytes()));
    }

    fn step(&mut self, step: Step, printer: &mut Printer, out: &mut Vec<u8>) {
        let view = step.state.view;
        self.changes.note(&step);
        self.transcript.add(&step.output, &self.worksheet);
        let is_kept = self.selection.keeps_step(&step, printer) || self.is_slide_given;
        if !view.is_shown {
            self.is_up_to_date &= step.output.is_empty();
            return;
        }
        self.is_up_to_date = is_kept && self.slides_left > 0;
        if self.is_up_to_date {
            self.slides_left -= 1;
            out.extend(self.step_slide(&step, printer).frame().bytes());
        } else if is_kept {
            let first = self.left_out.as_ref().map_or(view.number, |steps| *steps.start());
            self.left_out = Some(first..=view.number);
        }
        self.selection.returns.clear();
        self.changes.pass(&step.state, printer);
        self.transcript.pass();
    }

    fn end(&mut self, recorder: &mut Recorder, out: &mut Vec<u8>) {
        let run = recorder.finish();
        if run.error().is_some() || !self.is_up_to_date {
            self.transcript.pass();
            out.extend(self.last_slide(run).frame().bytes());
        }
        out.extend(CLOSING.bytes());
    }
}

fn program_slide(run: &Run) -> Slide {
    let lines = run.program().source.text().trim_end().lines();
    let mut rows = Vec::new();
    for line in lines.take(PROGRAM_ROWS + 1) {
        let line = Marked::new(if line.is_empty() { " " } else { line }, Face::Code);
        rows.extend(line.rows(PROGRAM_COLUMNS).take(PROGRAM_ROWS + 1));
    }
    let foot = (rows.len() > PROGRAM_ROWS).then(|| CUT.to_owned());
    if foot.is_some() {
        rows.splice(PROGRAM_ROWS - 1.., [Marked::dots()]);
    }
    let key = Marked::new("What a step has changed is marked ", Face::Prose)
        .then(&Marked::new("like this", Face::Changed))
        .then(&Marked::new(".", Face::Prose));
    let about = vec![Marked::default(), Marked::new(&caption(run), Face::Prose), key];
    let title = if run.origin().is_some() { "The given state" } else { "The program" };
    let panes = vec![Pane { label: "", rows }, Pane { label: "", rows: about }];
    Slide { title: Title::Words(title), head: Vec::new(), panes, foot }
}
