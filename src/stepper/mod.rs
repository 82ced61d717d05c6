//! The stepper: moving through a run in both directions, and showing where it is.
//!
//! It does no I/O. `cli::step` connects it to a terminal or to a pipe.

mod call_index;
mod calls;
mod command;
mod error_scene;
mod moves;
mod panes;
mod search;
mod stops;
mod timeline;

use crate::error::Error;
use crate::languages::Program;
use crate::notation::Functions;
use crate::render::Line;
use crate::run::{Detail, Observer, Output, Run};
use crate::syntax::{ExprId, Span};
use call_index::CallIndex;
use stops::Stops;

pub use command::{COMMANDS, Command, Move};
pub use error_scene::ErrorScene;
pub use panes::{Cells, Pane, Row};
pub use timeline::{KeepGoing, Timeline};

/// A run being explored.
pub struct Stepper {
    timeline: Timeline,
    stops: Stops,
    /// The current step's line. A program with no phrase has none.
    line: Option<Line>,
    /// The number of the environment that the current step made or completed.
    new_env: Option<u64>,
    /// What the step before was working on.
    previous_focus: Option<ExprId>,
    functions: Functions,
    call_index: CallIndex,
    /// The scene of the run's error with its step, once the stepper has been there.
    error_scene: Option<(u64, ErrorScene)>,
}

impl Stepper {
    /// `run` must be at step 0.
    pub fn new(run: Run) -> Stepper {
        let mut stepper = Stepper {
            functions: Functions::of(run.program()),
            call_index: CallIndex::new(&run),
            error_scene: None,
            timeline: Timeline::new(run),
            stops: Stops::default(),
            line: None,
            new_env: None,
            previous_focus: None,
        };
        stepper.describe();
        stepper.notice_end();
        stepper
    }

    pub fn run(&self) -> &Run {
        self.timeline.run()
    }

    /// Lends the timeline out. What the stepper shows is then out of date until its next move.
    pub fn timeline(&mut self) -> &mut Timeline {
        &mut self.timeline
    }

    pub fn program(&self) -> &Program {
        self.run().program()
    }

    pub fn step(&self) -> u64 {
        self.timeline.position()
    }

    /// The number of the last step, once it is known.
    pub fn last_step(&self) -> Option<u64> {
        self.timeline.end().map(|(last, _)| last)
    }

    /// The current step's line of the text trace, with its sentence.
    pub fn line(&self) -> Option<Line> {
        self.line.clone()
    }

    /// What the program has printed up to the current step.
    pub fn output(&self) -> &str {
        self.timeline.output()
    }

    /// Why the run ends at the current step, if it does and that is not its answer.
    pub fn error(&self) -> Option<&Error> {
        self.timeline.ending_here()?.error()
    }

    /// The part of the source that the current step is about.
    pub fn span(&self) -> Span {
        let focus = self.run().machine().focus().or(self.previous_focus);
        let span = focus.map(|expr| self.program().span(expr));
        self.error().and_then(Error::span).or(span).unwrap_or_default()
    }

    pub fn has_breakpoint(&self, line: u32) -> bool {
        self.stops.has_line(line)
    }

    /// Makes sure that the line is of the current step, by taking that step again if need be.
    fn describe(&mut self) {
        let step = self.step();
        if self.line.as_ref().is_none_or(|line| line.step != step) {
            self.timeline.seek(step.saturating_sub(1), &mut |_| true);
            self.record_arrival(step);
        }
    }

    /// Makes sure that an error is known as soon as the step that is stuck is reached.
    fn notice_end(&mut self) {
        let step = self.step();
        self.timeline.look_ahead();
        if self.step() != step {
            self.timeline.seek(step.saturating_sub(1), &mut |_| true);
            self.record_arrival(step);
        }
    }

    /// Goes to `step` from the one before, and records it. A checkpoint would not do, as it has
    /// forgotten what its own step changed.
    fn record_arrival(&mut self, step: u64) {
        let detail = Detail { explain: true, ..Detail::for_people() };
        let mut observer = Observer::new(self.program(), self.run().machine(), detail);
        let focus = self.run().machine().focus();
        if step > 0 && !self.timeline.step() {
            return;
        }
        let output =
            if step == 0 { Output::default() } else { self.timeline.latest_output().clone() };
        let run = self.timeline.run();
        let observed = run.phrase().map(|phrase| observer.observe(run.machine(), phrase, output));
        self.new_env = observed.as_ref().and_then(|it| Some(it.change.environment()?.number));
        self.line = observed.map(|it| Line::of(it, &mut observer.printer));
        self.previous_focus = focus;
    }
}
