//! A trace as one web page that needs no network. The page only replays the JSON inside it.

mod guide;
mod viewer;

use serde::Serialize;
use serde_json::{Map, json};

use crate::machine::Rule;
use crate::run::calls::Calls;
use crate::run::{Checkpoints, Run};
use crate::stepper::ErrorScene;
use crate::trace::format::{Header, Outcome, Step};
use crate::trace::{Detail, JsonWriter, TraceWriter, escape_unsafe};
use crate::wording::words::markup_escaped;

pub use guide::{Entering, Guide};

pub struct WebPage {
    title: String,
    /// The run at step 0.
    start: Run,
    json: JsonWriter,
    buffer: Vec<u8>,
}

impl WebPage {
    pub fn new(title: &str, start: Run) -> WebPage {
        WebPage { title: title.to_owned(), start, json: JsonWriter::new(false), buffer: Vec::new() }
    }

    /// What the viewer needs to be told about each step.
    pub fn detail() -> Detail {
        Detail { explain: true, labels: true, ..Detail::default() }
    }

    fn guide(&self, outcome: &Outcome) -> Guide {
        let start = &self.start;
        let first = start.options().first_step();
        if first > outcome.steps {
            return Guide::default();
        }
        let calls = Calls::at(first.saturating_sub(1), start);
        let mut guide = Guide::of(first..=outcome.steps, calls, start);
        if outcome.error.is_some() {
            let stuck = start.replayed(outcome.steps);
            if let Some((machine, env)) = ErrorScene::of(&stuck, start).environment(stuck.machine())
            {
                guide.add_failure(start.program(), machine, env, first);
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
    fn begin(&mut self, header: &Header, out: &mut Vec<u8>) {
        out.extend(viewer::opening(&markup_escaped(&self.title)).bytes());
        self.json.begin(header, &mut self.buffer);
        self.embed(out);
    }

    fn step(&mut self, step: &Step, out: &mut Vec<u8>) {
        self.json.step(step, &mut self.buffer);
        self.embed(out);
    }

    fn end(&mut self, outcome: &Outcome, out: &mut Vec<u8>) {
        self.json.end(outcome, &mut self.buffer);
        self.embed(out);
        let guide = self.guide(outcome);
        out.extend(viewer::closing(&embedded(&rules()), &embedded(&guide)).bytes());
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
