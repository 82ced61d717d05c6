//! A trace as one web page that needs no network. The page only replays the JSON trace inside it.

use serde_json::{Map, json};

use crate::machine::Rule;
use crate::trace::format::{Header, Outcome, Step};
use crate::trace::{JsonWriter, TraceWriter};
use crate::wording::words::markup_escaped;

const PAGE: &str = include_str!("../../web/viewer/page.html");
const STYLE: &str = include_str!("../../web/viewer/page.css");

/// The script's modules, each after those that it imports.
const MODULES: &[&str] = &[
    include_str!("../../web/viewer/dom.js"),
    include_str!("../../web/viewer/replay.js"),
    include_str!("../../web/viewer/moves.js"),
    include_str!("../../web/viewer/mentions.js"),
    include_str!("../../web/viewer/diagram.js"),
    include_str!("../../web/viewer/arrows.js"),
    include_str!("../../web/viewer/source.js"),
    include_str!("../../web/viewer/timeline.js"),
    include_str!("../../web/viewer/story.js"),
    include_str!("../../web/viewer/main.js"),
];

/// Where `page.html` has the trace.
const TRACE: &str = "/* trace */";

pub struct WebPage {
    title: String,
    json: JsonWriter,
    buffer: Vec<u8>,
}

impl WebPage {
    pub fn new(title: &str) -> WebPage {
        WebPage { title: title.to_owned(), json: JsonWriter::new(false), buffer: Vec::new() }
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

/// The page before the trace, and the page after it.
fn halves() -> (&'static str, &'static str) {
    PAGE.split_once(TRACE).unwrap_or((PAGE, ""))
}

impl TraceWriter for WebPage {
    fn begin(&mut self, header: &Header, out: &mut Vec<u8>) {
        let styled = halves().0.replace("/* style */", STYLE);
        out.extend(styled.replace("<!-- title -->", &markup_escaped(&self.title)).bytes());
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
        let formal: Map<_, _> =
            Rule::ALL.iter().map(|rule| (rule.name().to_owned(), rule.formal().into())).collect();
        let rules = json!({"formal": formal, "call": Rule::Call.name()})
            .to_string()
            .replace('<', r"\u003c");
        out.extend(
            halves().1.replace("/* rules */", &rules).replace("/* script */", &script()).bytes(),
        );
    }
}

/// The modules as one script. They share one scope there, so each import must take a single line.
fn script() -> String {
    let lines = MODULES
        .iter()
        .flat_map(|module| module.lines())
        .filter(|line| !line.starts_with("import "));
    lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect()
}
