//! A few steps of a run, in the form that the viewer replays. However long the run and however large
//! the machine, a window is small.

use std::mem;

use serde::Serialize;

use crate::notation::LineWidth;
use crate::page::{Guide, Narrator, Shown, Sketch, WebPage};
use crate::run::calls::Calls;
use crate::run::{Observer, Output, Run};
use crate::stepper::{Stepper, Timeline};
use crate::trace::format::Step;

/// Windows start at multiples of this, so that stepping either way stays in one.
const LENGTH: u64 = 256;

/// If the notation leaves steps out, a window has room for this many of the machine's for each that
/// is shown. A window of one step has room for `MOST_HIDDEN_STEPS`.
const STEPS_PER_SHOWN: u64 = 4;
const MOST_HIDDEN_STEPS: u64 = 32;

/// The guide goes this much further, since only a later step can tell which redex is next.
const STEPS_AHEAD: u64 = 64;

/// The viewer draws only the end of the output.
const OUTPUT_BYTES: usize = 40_000;

#[derive(Serialize)]
pub struct Window {
    /// The first step that can be shown. Unless it is 0, `steps` starts with the state before it.
    first: u64,
    #[serde(skip)]
    last: Option<u64>,
    /// Every step of the machine, shown or not.
    steps: Vec<Step>,
    /// The number of frames at each of `steps`, listed or not.
    depths: Vec<usize>,
    /// Whether every reachable object is listed.
    whole: bool,
    /// The end of what has been printed by the last step.
    output: String,
    guide: Guide,
    shown: Option<Shown>,
}

/// Which steps a window is to have.
#[derive(Clone, Copy)]
struct Plan {
    first: u64,
    last: u64,
    /// By the machine's own count.
    most_steps: u64,
    line_width: LineWidth,
}

impl Window {
    /// A window that has `step`, and no step after `last`.
    pub fn around(step: u64, last: u64, line_width: LineWidth, stepper: &mut Stepper) -> Window {
        let skips = !stepper.run().notation().skip.is_empty();
        let mut before = stepper.copy_with_calls(step.saturating_sub(1));
        if Sketch::can_hold(before.0.machine()) {
            let length = if skips { LENGTH / STEPS_PER_SHOWN } else { LENGTH };
            let first = step - step % length;
            let plan =
                Plan { first, last: last.min(first + length - 1), most_steps: LENGTH, line_width };
            let window =
                Window::of(plan, stepper.copy_with_calls(first.saturating_sub(1)), stepper);
            if window.last >= Some(step) {
                return window;
            }
            before = stepper.copy_with_calls(step.saturating_sub(1));
        }
        let most_steps = if skips { MOST_HIDDEN_STEPS } else { 1 };
        let plan = Plan { first: step, last: step, most_steps, line_width };
        let window = Window::of(plan, before, stepper);
        if window.last >= Some(step) || !skips {
            return window;
        }
        // So many steps are left out before this one that the window starts after them.
        stepper.timeline().seek_shown(step, &mut |_| true);
        let position = stepper.run().steps();
        let (mut run, mut calls) = stepper.copy_with_calls(step.saturating_sub(1));
        calls.follow(&mut run, position.saturating_sub(1));
        Window::of(plan, (run, calls), stepper)
    }

    /// The window after the step that `run` and `calls` are at, or else from step 0. It ends early
    /// if a step leaves out an object, since later steps might refer to that object.
    fn of(plan: Plan, (run, calls): (Run, Calls), stepper: &mut Stepper) -> Window {
        let Plan { first, last, most_steps, line_width } = plan;
        let timeline = stepper.timeline();
        let position = run.steps();
        let start = if first == 0 { 0 } else { position + 1 };
        let end = start + most_steps - 1;
        let guide = Guide::of(start..=end + STEPS_AHEAD, run, calls, timeline);
        timeline.seek(position, &mut |_| true);
        let mut window = Window {
            first,
            last: None,
            steps: Vec::new(),
            depths: Vec::new(),
            whole: true,
            output: tail_of(timeline.output()).to_owned(),
            guide,
            shown: None,
        };
        let run = timeline.run();
        let Some(phrase) = run.phrase() else { return window };
        let observer = &mut Observer::new(run.program(), run.machine(), WebPage::detail());
        let mut narrator = Narrator::of(run, line_width);
        let opening = match first {
            0 => Sketch::of_step(run, phrase, Output::default(), observer, narrator.as_mut()),
            _ => Sketch::of_state(run.machine(), observer, narrator.as_mut()),
        };
        window.add(opening, timeline);
        let mut hidden_output = String::new();
        while timeline.run().shown_steps() < if window.whole { last } else { first }
            && timeline.position() < end
            && timeline.step()
        {
            let run = timeline.run();
            let output = timeline.latest_output().clone();
            output.append_to(&mut hidden_output);
            if run.machine().is_shown() {
                window.output.push_str(&mem::take(&mut hidden_output));
            }
            let phrase = run.phrase().unwrap_or(phrase);
            window.add(Sketch::of_step(run, phrase, output, observer, narrator.as_mut()), timeline);
        }
        window.last = Some(timeline.run().shown_steps());
        window.shown = narrator.map(|narrator| narrator.shown_until(timeline.run()));
        if timeline.run().machine().is_shown() {
            window.close(start, stepper);
        }
        window
    }

    /// Adds the run's error, and what hidden steps print, if a phrase or the run ends where the stepper is.
    fn close(&mut self, start: u64, stepper: &mut Stepper) {
        let position = stepper.run().steps();
        stepper.find_scene();
        if let Some((machine, env)) = stepper.error_environment() {
            self.guide.add_failure(stepper.program(), machine, env, start..=position);
        }
        let timeline = stepper.timeline();
        let has_answer = timeline.run().machine().shows_answer_beforehand();
        let end = timeline.end().filter(|_| timeline.last_shown() == self.last);
        let end = end.map_or(position + u64::from(has_answer), |(end, _)| end);
        timeline.output_between(position, end).append_to(&mut self.output);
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
