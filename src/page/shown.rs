//! What a notation shows of some steps. The page has this beside its trace, which is always in the
//! default notation, so that it needs no printer of its own.

use std::collections::BTreeMap;
use std::ops::Not;

use serde::Serialize;

use crate::machine::Rule;
use crate::notation::definition::Part;
use crate::notation::{Form, LineWidth, Printer};
use crate::render::{Line, Lines, Terminal, Worksheet};
use crate::run::{Detail, Job, Observer, Output, Run, Step};
use crate::state::{Frame, State};
use crate::syntax::ExprId;

/// A line defines few names, since the panes have them all.
const MOST_DEFINITIONS: usize = 3;

/// About how many bytes a line's or a frame's record takes besides its texts.
const LINE_BYTES: usize = 80;
const FRAME_BYTES: usize = 16;

#[derive(Clone, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Shown {
    notation: String,
    /// The numbers of the first line, and of the latest step that was taken.
    first: u64,
    steps: u64,
    lines: Vec<ShownLine>,
    formulas: Vec<String>,
    /// Each frame on the name of its rest, with its part of any stack, by its own number.
    frames: BTreeMap<u64, String>,
    empty_env: String,
    empty_k: String,
    hole: String,
}

#[derive(Clone, Serialize)]
#[serde(rename_all = "camelCase")]
struct ShownLine {
    /// The machine's own count.
    step: u64,
    rule: String,
    /// A place in `formulas`.
    formula: usize,
    text: String,
    /// The environment that it has beside a value, where the machine has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    env: Option<u64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
    sentence: String,
    /// Whether it already shows the value that the next step, which is left out, gives.
    #[serde(skip_serializing_if = "Not::not")]
    has_value: bool,
}

/// Watches each step of a run, and gathers what its notation shows.
pub struct Narrator {
    shown: Shown,
    observer: Observer,
    lines: Lines,
    /// The panes have a box for each environment and closure, so their frames go by names.
    frame_printer: Printer,
    /// The place in `formulas` of each rule, with its operator.
    formula_places: BTreeMap<(Rule, Option<String>), usize>,
    /// What the next step works on.
    site: Option<ExprId>,
    bytes: usize,
}

impl Shown {
    /// The last step that has a line, by the machine's own count.
    pub fn last_position(&self) -> Option<u64> {
        self.lines.last().map(|line| line.step)
    }
}

impl Narrator {
    /// With this width, the lines have the names that the text trace has in a pipe.
    pub fn line_width(job: &Job) -> LineWidth {
        Terminal::default().line_width_for(job, &Worksheet::default())
    }

    /// Whether `run` is shown in another way than its trace has it, or with other numbers.
    pub fn is_needed_for(run: &Run) -> bool {
        !run.notation().is_default() || run.origin().is_some()
    }

    /// A narrator of the step that `run` takes next, or of step 0 if it is there, if it needs one.
    pub fn of(run: &Run, line_width: LineWidth) -> Option<Narrator> {
        let notation = Some(run.notation()).filter(|_| Narrator::is_needed_for(run))?;
        let with_names = notation.with_names();
        let detail = Detail {
            explain: true,
            line_width,
            most_definitions: MOST_DEFINITIONS,
            ..Detail::for_people()
        };
        let shown = Shown {
            // The folder is left out, since the page may be published.
            notation: notation.name.rsplit(['/', '\\']).next().unwrap_or_default().to_owned(),
            empty_env: notation.env.empty.clone(),
            empty_k: notation.k.empty.clone(),
            hole: notation.k.hole.clone(),
            ..Shown::default()
        };
        Some(Narrator {
            shown,
            observer: Observer::of(run, detail),
            lines: Lines::default(),
            frame_printer: Printer::for_people(run.program()).in_notation(&with_names),
            formula_places: BTreeMap::new(),
            site: run.machine().focus(),
            bytes: 0,
        })
    }

    /// Takes note of the step that `run` has just taken.
    pub fn watch(&mut self, run: &Run) {
        let Some(phrase) = run.phrase() else { return };
        // What is printed has a pane of its own.
        let step = self.observer.observe(run.machine(), phrase, Output::default());
        if let Some(line) = self.lines.next(step, &mut self.observer.printer) {
            self.add_line(&line, run);
        }
        self.site = run.machine().focus();
    }

    /// Adds the frames that the record of `step` lists.
    pub fn add_frames_of(&mut self, step: &Step) {
        let state = &step.state;
        let top = state.frames(self.frame_printer.most_values()).next();
        self.add_frames(state, step.change.made.frames.iter().chain(&top));
    }

    pub fn add_frames<'f>(&mut self, state: &State, frames: impl IntoIterator<Item = &'f Frame>) {
        for frame in frames {
            self.shown.frames.entry(frame.number).or_insert_with(|| {
                let printer = &mut self.frame_printer;
                let mut text = String::from(printer.link(state, frame));
                if printer.notation().frame_form(printer.program(), frame).in_stack.is_some() {
                    text += &format!(" || {}", printer.stack_link(state, frame));
                }
                self.bytes += FRAME_BYTES + text.len();
                text
            });
        }
    }

    /// About how long its JSON is.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// What is shown of the steps up to where `run` is.
    pub fn shown_until(&self, run: &Run) -> Shown {
        let mut shown = Shown { steps: run.shown_steps(), ..self.shown.clone() };
        shown.lines.retain(|line| line.step <= run.steps());
        shown
    }

    fn add_line(&mut self, line: &Line, run: &Run) {
        if self.shown.lines.is_empty() {
            self.shown.first = line.step;
        }
        let machine = run.machine();
        let has_env = line.form == Form::Apply && run.notation().state.apply.has(Part::Env);
        let record = ShownLine {
            step: run.steps(),
            rule: line.rule_name().unwrap_or_default().to_owned(),
            formula: self.formula_place(run),
            text: line.whole().into(),
            env: machine.latest_env().filter(|_| has_env).map(|env| machine.heap()[env].number),
            notes: line.notes.iter().map(|note| note.text().into()).collect(),
            sentence: line.explanation.as_ref().map(ToString::to_string).unwrap_or_default(),
            has_value: machine.shows_value_beforehand(),
        };
        let texts = [&record.rule, &record.text, &record.sentence].into_iter().chain(&record.notes);
        self.bytes += LINE_BYTES + texts.map(String::len).sum::<usize>();
        self.shown.lines.push(record);
    }

    fn formula_place(&mut self, run: &Run) -> usize {
        let operator = self.site.and_then(|site| run.program().operator(site));
        let key = (run.machine().rule(), operator);
        *self.formula_places.entry(key).or_insert_with_key(|(rule, operator)| {
            self.shown.formulas.push(run.notation().formula(*rule, operator.as_deref()));
            self.shown.formulas.len() - 1
        })
    }
}
