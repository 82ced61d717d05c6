//! One program's run. It is taken in slices, so that the page can show it, or stop it, at any time.

use serde::{Deserialize, Serialize};

use super::overview::{Column, Overview};
use super::report::{Report, on_the_page};
use super::window::{Window, tail_of};
use crate::error::{Error, ErrorKind};
use crate::machine::{CellName, Control, Scope};
use crate::notation::LineWidth;
use crate::page::{CallRecord, Guide, Narrator};
use crate::render::diagram::Steps;
use crate::run::guess::alternatives;
use crate::run::{Ending, Job, Run};
use crate::stepper::{Move, Stepper};
use crate::wording::words;

/// How many steps have their calls indexed between two looks at the time.
const SURVEYED_STEPS: u64 = 1 << 18;

pub struct Session {
    pub job: Job,
    stepper: Stepper,
    overview: Overview,
    line_width: LineWidth,
    /// The number of the last step so far.
    last: u64,
    /// By the machine's own count: the last step so far, and how far the calls have been indexed.
    reached: u64,
    surveyed: u64,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum MoveName {
    Over,
    BackOver,
    Out,
    BackOut,
    NextCall,
    PreviousCall,
}

/// The run so far.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Progress<'s> {
    /// A program with no phrase has no last step.
    last: Option<u64>,
    machine_steps: u64,
    ended: bool,
    error: Option<Report>,
    /// What the last answer is known as, or that it could be reduced further.
    note: Option<String>,
    output: &'s str,
    overview: &'s [Column],
    has: Contents,
}

/// Which panes the run has a use for.
#[derive(Serialize)]
struct Contents {
    term: bool,
    calls: bool,
    output: bool,
    store: bool,
    closures: bool,
    data: bool,
}

impl Session {
    pub fn new(job: Job) -> Result<Session, Error> {
        let stepper = Stepper::new(job.start()?);
        let line_width = Narrator::line_width(&job);
        Ok(Session {
            job,
            stepper,
            overview: Overview::new(),
            line_width,
            last: 0,
            reached: 0,
            surveyed: 0,
        })
    }

    pub fn run(&mut self, has_time: &dyn Fn() -> bool) -> Progress<'_> {
        let timeline = self.stepper.timeline();
        timeline.seek(self.reached, &mut |_| true);
        self.overview.follow(timeline, &mut |_| has_time());
        self.reached = timeline.position();
        self.last = timeline.run().shown_steps();
        let ending = timeline.ending_here().cloned();
        let error = ending.as_ref().and_then(Ending::error).map(|error| self.reported(error));
        let note = (ending.is_some() && error.is_none()).then(|| self.note()).flatten();
        let run = self.stepper.run();
        Progress {
            last: run.phrase().map(|_| self.last),
            machine_steps: self.reached,
            ended: ending.is_some(),
            error,
            note,
            output: tail_of(self.stepper.output()),
            overview: self.overview.columns(),
            has: Contents::of(run, self.stepper.output()),
        }
    }

    /// Runs on, keeping no step after `last`, and says whether that is now done.
    pub fn retrace(&mut self, last: u64, has_time: &dyn Fn() -> bool) -> bool {
        let has_ended = self.run(has_time).ended;
        if self.last > last {
            self.reached = self.run_at(last).steps();
            self.last = last;
        }
        has_ended || self.last == last
    }

    /// Indexes more of the run's calls, and says whether that is now done.
    pub fn survey(&mut self, has_time: &dyn Fn() -> bool) -> bool {
        loop {
            self.surveyed = self.reached.min(self.surveyed + SURVEYED_STEPS);
            self.stepper.index_calls(self.surveyed);
            if self.surveyed == self.reached || !has_time() {
                return self.surveyed == self.reached;
            }
        }
    }

    pub fn run_at(&mut self, step: u64) -> &Run {
        self.stepper.timeline().seek_shown(step.min(self.last), &mut |_| true);
        self.stepper.run()
    }

    pub fn steps_to_draw(&mut self, step: u64) -> Steps<'_> {
        let run = self.run_at(step);
        Steps { start: run.steps(), last: run.shown_steps(), checkpoints: self.stepper.timeline() }
    }

    /// The number of the latest step that is shown at or before the machine's `position`.
    pub fn number(&mut self, position: u64) -> u64 {
        self.stepper.timeline().seek(position.min(self.reached), &mut |_| true);
        self.stepper.step()
    }

    pub fn window(&mut self, step: u64) -> Window {
        Window::around(step.min(self.last), self.last, self.line_width, &mut self.stepper)
    }

    pub fn calls(&mut self, step: u64, level: usize) -> Vec<CallRecord> {
        let (_, calls) = self.stepper.copy_with_calls(step.min(self.last));
        Guide::calls_from(level, &calls, self.stepper.timeline())
    }

    pub fn destination(&mut self, name: MoveName, step: u64) -> u64 {
        let chosen = match name {
            MoveName::Over => Move::Over,
            MoveName::BackOver => Move::BackOver,
            MoveName::Out => Move::Out,
            MoveName::BackOut => Move::BackOut,
            MoveName::NextCall => Move::NextCall,
            MoveName::PreviousCall => Move::PreviousCall,
        };
        let last = self.last;
        self.stepper.make(Move::To(step.min(last)), &mut |_| true);
        self.stepper.make(chosen, &mut |step| step <= last);
        self.stepper.step().min(last)
    }

    /// The nearest step that evaluates an expression which starts on `line`, or else `step`.
    pub fn find_line(&mut self, line: u32, step: u64, is_forward: bool) -> u64 {
        let is_on_line = |run: &Run| match run.machine().control() {
            Control::Eval(expr, _) => run.program().place(expr).line == line,
            Control::Apply(_) => false,
        };
        self.find(is_on_line, step, is_forward)
    }

    /// The nearest step that allocates or writes the cell with this name, or else `step`.
    pub fn find_write(&mut self, name: &str, step: u64, is_forward: bool) -> u64 {
        let Some(name) = CellName::named(name) else { return step };
        let changes_it = |run: &Run| {
            let machine = run.machine();
            let cells = machine.heap().cells.iter().rev().map(|(_, cell)| cell);
            let new = cells.take_while(|cell| cell.changed_at == run.steps());
            new.chain(machine.written_cell()).any(|cell| cell.name == name)
        };
        self.find(changes_it, step, is_forward)
    }

    fn find(&mut self, test: impl Fn(&Run) -> bool, step: u64, is_forward: bool) -> u64 {
        self.run_at(step);
        self.stepper.find_around(test, is_forward, self.last).unwrap_or(step)
    }

    /// Takes the last step of a finished run again, to hear its remark on the answer.
    fn note(&mut self) -> Option<String> {
        let has_terms = self.job.program.language.values.functions_are_terms;
        let before = self.reached.checked_sub(1).filter(|_| has_terms)?;
        let timeline = self.stepper.timeline();
        timeline.seek(before, &mut |_| true);
        let mut run = timeline.run().clone();
        timeline.seek(self.reached, &mut |_| true);
        run.make_remarks();
        run.advance(self.reached);
        Some(format!("note: {}", run.take_remark()?.worded(on_the_page)))
    }

    /// The viewer has its own chain of calls, so only a limit needs explaining.
    fn reported(&mut self, error: &Error) -> Report {
        if error.kind() == ErrorKind::Limit {
            let timeline = self.stepper.timeline();
            return Report::of(&timeline.run().explained(error.clone(), timeline));
        }
        let Job { program, options, .. } = &self.job;
        let others =
            options.language.map_or_else(|| alternatives(program, *options), |_| Vec::new());
        let titles: Vec<_> = others.iter().map(|other| other.title.to_owned()).collect();
        let hint = format!(
            "this was read as {}; it is also {}, in the Language menu",
            program.language.title,
            words::listed(&titles, "and")
        );
        Report::of(&error.clone().hint_if((!titles.is_empty()).then_some(hint)))
    }
}

impl Contents {
    fn of(run: &Run, output: &str) -> Contents {
        let heap = run.machine().heap();
        Contents {
            term: run.options().semantics().scope == Scope::Lexical,
            calls: heap.closures.made() > 0,
            output: !output.is_empty(),
            store: heap.cells.made() > 0,
            // The first continuation in the heap is `Show`.
            closures: heap.closures.made() > 0 || heap.saved.made() > 1,
            // The records of a run that normalises are terms, which are written out.
            data: !run.options().normalizes
                && heap.pairs.made() + heap.records.made() + heap.vectors.made() > 0,
        }
    }
}
