//! The stepper: moving through a run in both directions, and showing where it is.
//!
//! It does no I/O. `cli::step` connects it to a terminal or to a pipe.
//!
//! It rests only on steps that the run's notation shows, and goes by their numbers. Its
//! [`Timeline`] and its index of calls go by the machine's own count.

mod arrival;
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
use crate::notation::{Functions, LineWidth};
use crate::render::Line;
use crate::run::Run;
use crate::syntax::Span;
use arrival::Arrival;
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
    arrival: Arrival,
    line_width: LineWidth,
    functions: Functions,
    call_index: CallIndex,
    /// The scene of the run's error with the machine's step, once the stepper has been there.
    error_scene: Option<(u64, ErrorScene)>,
}

impl Stepper {
    /// `run` must be at step 0.
    pub fn new(run: Run) -> Stepper {
        Stepper::within(run, LineWidth::default())
    }

    /// As `new`, where a notation may write so much of a configuration in place.
    pub fn within(run: Run, line_width: LineWidth) -> Stepper {
        let mut stepper = Stepper {
            line_width,
            functions: Functions::of(run.program()),
            call_index: CallIndex::new(&run),
            error_scene: None,
            timeline: Timeline::new(run),
            stops: Stops::default(),
            arrival: Arrival::default(),
        };
        stepper.rest();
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

    /// The number that the current step is shown with.
    pub fn step(&self) -> u64 {
        self.run().shown_steps()
    }

    /// The number of the last step, once it is known.
    pub fn last_step(&self) -> Option<u64> {
        self.timeline.last_shown()
    }

    /// The current step's line of the text trace, with its sentence.
    pub fn line(&self) -> Option<Line> {
        self.arrival.whole_line()
    }

    /// The rule that has just fired, in the run's notation, with its side conditions on later lines.
    pub fn formula(&self) -> String {
        let operator = self.arrival.site.and_then(|site| self.program().operator(site));
        self.run().notation().formula(self.run().machine().rule(), operator.as_deref())
    }

    /// What the program has printed up to the current step.
    pub fn output(&self) -> &str {
        let is_current = self.arrival.position == self.timeline.position();
        self.timeline.output_through(if is_current { self.arrival.printed } else { 0 })
    }

    /// Why the run ends at the current step, if it does and that is not its answer.
    pub fn error(&self) -> Option<&Error> {
        let (_, ending) = self.timeline.end()?;
        ending.error().filter(|_| self.last_step() == Some(self.step()))
    }

    /// The part of the source that the current step is about.
    pub fn span(&self) -> Span {
        let focus = self.run().machine().focus().or(self.arrival.site);
        let span = focus.map(|expr| self.program().span(expr));
        self.error().and_then(Error::span).or(span).unwrap_or_default()
    }

    pub fn has_breakpoint(&self, line: u32) -> bool {
        self.stops.has_line(line)
    }
}
