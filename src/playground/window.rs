//! A few steps of a run, in the form that the viewer replays. However long the run and however large
//! the machine, a window is small.

use serde::Serialize;

use crate::page::{Guide, Sketch, WebPage};
use crate::run::{Observer, Output};
use crate::stepper::{Stepper, Timeline};
use crate::trace::format::Step;

/// Windows start at multiples of this, so that stepping either way stays in one.
const LENGTH: u64 = 256;

/// The guide goes this much further, since only a later step can tell which redex is next.
const STEPS_AHEAD: u64 = 64;

/// The viewer draws only the end of the output.
const OUTPUT_BYTES: usize = 40_000;

#[derive(Serialize)]
pub struct Window {
    /// The first step that can be shown. Unless it is 0, `steps` starts with the state before it.
    first: u64,
    steps: Vec<Step>,
    /// The number of frames at each of `steps`, listed or not.
    depths: Vec<usize>,
    /// Whether every reachable object is listed.
    whole: bool,
    /// The end of what has been printed by the last step.
    output: String,
    guide: Guide,
}

impl Window {
    /// A window that has `step`, and no step after `last`.
    pub fn around(step: u64, last: u64, stepper: &mut Stepper) -> Window {
        stepper.seek_with_calls(step.saturating_sub(1));
        if Sketch::can_hold(stepper.run().machine()) {
            let first = step - step % LENGTH;
            let window = Window::of(first, last.min(first + LENGTH - 1), stepper);
            if window.steps.last().is_some_and(|latest| latest.step >= step) {
                return window;
            }
        }
        Window::of(step, step, stepper)
    }

    /// The window from `first` to `last`. It ends early if a step leaves out an object, since later
    /// steps might refer to that object.
    fn of(first: u64, last: u64, stepper: &mut Stepper) -> Window {
        let calls = stepper.seek_with_calls(first.saturating_sub(1));
        let timeline = stepper.timeline();
        let mut window = Window {
            first,
            steps: Vec::new(),
            depths: Vec::new(),
            whole: true,
            output: tail_of(timeline.output()).to_owned(),
            guide: Guide::of(first..=last + STEPS_AHEAD, calls, timeline),
        };
        let Some(phrase) = timeline.run().phrase() else { return window };
        let machine = timeline.run().machine();
        let observer = &mut Observer::new(timeline.run().program(), machine, WebPage::detail());
        let opening = match first {
            0 => Sketch::of_step(machine, phrase, Output::default(), observer),
            _ => Sketch::of_state(machine, observer),
        };
        window.add(opening, timeline);
        while timeline.position() < if window.whole { last } else { first } && timeline.step() {
            let run = timeline.run();
            let output = timeline.latest_output().clone();
            output.append_to(&mut window.output);
            let phrase = run.phrase().unwrap_or(phrase);
            window.add(Sketch::of_step(run.machine(), phrase, output, observer), timeline);
        }
        stepper.find_scene();
        if let Some((machine, env)) = stepper.error_environment() {
            window.guide.add_failure(stepper.program(), machine, env, first);
        }
        window
    }

    fn add(&mut self, sketch: Sketch, timeline: &Timeline) {
        self.steps.push(sketch.step);
        self.depths.push(timeline.run().machine().depth());
        self.whole &= sketch.is_whole;
    }
}

pub fn tail_of(output: &str) -> &str {
    &output[output.ceil_char_boundary(output.len().saturating_sub(OUTPUT_BYTES))..]
}
