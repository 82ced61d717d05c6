//! A trace as one web page that needs no network. The page only replays the JSON inside it.

mod guide;
mod shown;
mod sketch;
mod viewer;

use serde::Serialize;
use serde_json::{Map, json};

use crate::machine::Rule;
use crate::notation::{LineWidth, Printer};
use crate::run::calls::Calls;
use crate::run::{Checkpoints, Detail, Recorder, Run, Step, TraceWriter};
use crate::stepper::ErrorScene;
use crate::trace::{JsonWriter, escape_unsafe};
use crate::wording::words::markup_escaped;

pub use guide::{CallRecord, Guide};
pub use shown::{Narrator, Shown};
pub use sketch::Sketch;

pub struct WebPage {
    title: String,
    /// The run at step 0.
    start: Run,
    /// The first step that is written, by the machine's own count.
    first: Option<u64>,
    /// If there is a narrator, a second run that keeps pace with the trace.
    follower: Option<(Run, Narrator)>,
    json: JsonWriter,
    buffer: Vec<u8>,
}

impl WebPage {
    pub fn new(title: &str, start: Run) -> WebPage {
        WebPage {
            title: title.to_owned(),
            start,
            first: None,
            follower: None,
            json: JsonWriter::new(false),
            buffer: Vec::new(),
        }
    }

    /// What the viewer needs to be told about each step.
    pub fn detail() -> Detail {
        Detail { explain: true, labels: true, ..Detail::default() }
    }

    /// Has the notation show `step`, unless the trace itself does.
    fn narrate(&mut self, step: &Step) {
        let position = step.state.step;
        if self.first.is_none() && Narrator::is_needed_for(&self.start) {
            let run = self.start.replayed(position.saturating_sub(1));
            self.follower = Narrator::of(&run, Narrator::line_width(&run.job()))
                .map(|narrator| (run, narrator));
        }
        self.first.get_or_insert(position);
        if let Some((run, narrator)) = &mut self.follower {
            run.skip_to(position);
            narrator.watch(run);
            narrator.add_frames_of(step);
        }
    }

    /// `last` is the last step that is shown, by the machine's own count.
    fn guide(&self, ended: &Run, last: u64) -> Guide {
        let start = &self.start;
        let Some(first) = self.first.filter(|&first| first <= ended.steps()) else {
            return Guide::default();
        };
        let calls = Calls::at(first.saturating_sub(1), start);
        let mut guide =
            Guide::of(first..=ended.steps(), start.replayed(calls.step()), calls, start);
        if ended.error().is_some() {
            let stuck = start.replayed(ended.steps());
            if let Some((machine, env)) = ErrorScene::of(&stuck, start).environment(stuck.machine())
            {
                guide.add_failure(start.program(), machine, env, first..=last);
            }
        }
        guide
    }

    /// Moves the JSON to `out`. With no `<` left in it, nothing can end its `<script>` early.
    fn embed(&mut self, out: &mut Vec<u8>) {
        for (index, stretch) in self.buffer.split(|&byte| byte == b'<').enumerate() {
            out.extend(if index == 0 { &b""[..] } else { br"\u003c" });
            out.extend(stretch);
        }
        self.buffer.clear();
    }
}

impl TraceWriter for WebPage {
    fn begin(&mut self, run: &Run, out: &mut Vec<u8>) {
        out.extend(viewer::opening(&markup_escaped(&self.title)).bytes());
        self.json.begin(run, &mut self.buffer);
        self.embed(out);
    }

    fn step(&mut self, step: Step, printer: &mut Printer, out: &mut Vec<u8>) {
        self.narrate(&step);
        self.json.step(step, printer, &mut self.buffer);
        self.embed(out);
    }

    fn end(&mut self, recorder: &mut Recorder, out: &mut Vec<u8>) {
        self.json.end(recorder, &mut self.buffer);
        self.embed(out);
        let ended = &*recorder.run();
        let shown = match &self.follower {
            Some((_, narrator)) => Some(narrator.shown_until(ended)),
            None => Narrator::of(&self.start, LineWidth::default())
                .map(|narrator| narrator.shown_until(ended)),
        };
        let last = shown.as_ref().and_then(Shown::last_position).unwrap_or(ended.steps());
        let guide = self.guide(ended, last);
        let closing = viewer::closing(&embedded(&rules()), &embedded(&shown), &embedded(&guide));
        out.extend(closing.bytes());
    }

    fn bytes_to_repeat(&mut self, output: &str) -> u64 {
        let shown = self.follower.as_ref().map_or(0, |(_, narrator)| narrator.bytes());
        self.json.bytes_to_repeat(output) + shown as u64
    }
}

/// What the viewer is told of the rules: their statements, and which one enters a function.
pub fn rules() -> serde_json::Value {
    let formal: Map<_, _> =
        Rule::ALL.iter().map(|rule| (rule.name().to_owned(), rule.formal().into())).collect();
    json!({"formal": formal, "call": Rule::Call.name()})
}

fn embedded(value: &impl Serialize) -> String {
    escape_unsafe(&serde_json::to_string(value).unwrap_or_default()).replace('<', r"\u003c")
}
