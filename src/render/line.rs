//! What the readable formats say about one step: its configuration, and notes on what changed.

use std::fmt::Write;

use super::Blank;
use crate::machine::{CellName, Rule};
use crate::notation::{continuation_name, mention_of_closure};
use crate::text::{Measure, Text};
use crate::trace::format::{Binding, Cell, Configuration, Frame, Step, Value};

/// One step, in the notation of the whiteboard.
pub struct Line {
    pub step: u64,
    pub rule: String,
    /// The expression, or in apply mode the value.
    pub control: Text,
    /// The environment's name, in eval mode.
    pub env: Option<String>,
    /// The top frame, if the continuation is more than a name.
    pub frame: Option<Text>,
    /// What follows it: ` : k7`, or the continuation's name if there is no frame.
    pub rest: String,
    /// A name that can stand for the whole continuation, if its top frame is not what matters.
    known_as: Option<String>,
    pub store: Option<String>,
    /// In a trace that starts late, the names that its first line relies on.
    pub preamble: Vec<Text>,
    /// Definitions of the names that the step made.
    pub notes: Vec<Text>,
    /// The name that the previous line's continuation goes by from here on.
    pub reminder: Option<Text>,
    pub explanation: Option<String>,
    /// The reply to a phrase that ends here.
    pub reply: Option<String>,
}

impl Line {
    /// `opens_late` says that this is the first step of a trace that does not start at 0.
    pub fn new(step: &Step, opens_late: bool) -> Line {
        let full = step.configuration.as_ref();
        let (frame, rest) = match (full, step.top.first()) {
            (Some(full), _) => (
                None,
                full.k.iter().map(|frame| frame.text.as_str()).collect::<Vec<_>>().join(" : "),
            ),
            (_, Some(top)) => {
                (Some(top.text.clone()), format!(" : {}", continuation_name(top.next)))
            }
            (_, None) => (None, continuation_name(step.k)),
        };
        let names = Names { whole: full.is_some() };
        let control =
            step.expr.as_deref().cloned().or(step.value.as_ref().map(|value| names.value(value)));
        let mut printed = step.output.lines();
        let print = (step.rule == Rule::Print.name()).then(|| printed.next()).flatten();

        let (mut preamble, mut notes) = (Vec::new(), names.definitions(step));
        if opens_late {
            preamble.append(&mut notes);
            preamble.extend(names.reachable(step));
        }
        notes.extend(full.into_iter().flat_map(|full| names.spelled_out(step, full)));
        notes.extend(print.map(|text| format!("prints {text}").into()));
        let previous = step.top.iter().find(|frame| Some(frame.id) == step.step.checked_sub(1));
        Line {
            step: step.step,
            rule: step.rule.to_string(),
            control: control.unwrap_or_default(),
            env: step.env.filter(|_| step.expr.is_some()).map(|env| format!("ρ{env}")),
            frame,
            rest,
            known_as: (step.expr.is_some() && step.k < step.step && full.is_none())
                .then(|| continuation_name(step.k)),
            store: (step.store > 0).then(|| format!("σ{}", step.store)),
            preamble,
            notes,
            reminder: previous
                .filter(|_| step.expr.is_some() && full.is_none() && !opens_late)
                .map(define_continuation),
            explanation: step.explanation.clone(),
            reply: printed.next().map(str::to_owned),
        }
    }

    /// `⟨e, ρ1, k, σ1⟩` or `[k, v, σ1]`, shortened to `room` if at all possible.
    pub fn configuration(&self, room: usize, measure: Measure) -> Text {
        let nothing = Text::default();
        let (mut frame, mut rest) = (self.frame.as_ref().unwrap_or(&nothing), &self.rest);
        let whole = self.whole();
        if whole.width(measure) <= room {
            return whole;
        }
        if let Some(name) = &self.known_as {
            (frame, rest) = (&nothing, name);
        }
        // The two share the room, and each may use what the other does not need.
        let room = room.saturating_sub(self.around(&nothing, &nothing, rest).width(measure));
        let fair = frame.least_width(measure).max(room / 2).min(room - room / 4);
        let frame =
            frame.fitted(room.saturating_sub(self.control.width(measure)).max(fair), measure);
        let control = self.control.fitted(room.saturating_sub(frame.width(measure)), measure);
        self.around(&control, &frame, rest)
    }

    /// The configuration, with nothing more left out.
    pub fn whole(&self) -> Text {
        self.around(&self.control, self.frame.as_ref().unwrap_or(&Text::default()), &self.rest)
    }

    /// Leaves one part for a student to fill in, along with the notes that would give it away.
    pub fn blank(&mut self, part: Blank) {
        const SPACE: &str = "__________";
        let mut blank_notes = |start: char| {
            for note in self.notes.iter_mut().filter(|note| note.as_str().starts_with(start)) {
                *note =
                    format!("{} = {SPACE}", note.as_str().split(' ').next().unwrap_or_default())
                        .into();
            }
        };
        match (part, self.env.is_some()) {
            (Blank::Rule, _) => self.rule.clear(),
            (Blank::Expr, true) => self.control = SPACE.repeat(2).into(),
            (Blank::Value, false) => {
                (self.control, self.explanation) = (SPACE.into(), None);
                self.blank(Blank::Output);
            }
            (Blank::Expr | Blank::Value, _) => {}
            (Blank::Env, _) => {
                blank_notes('ρ');
                self.env = self.env.as_ref().map(|_| SPACE[..4].to_owned());
            }
            (Blank::Store, _) => {
                blank_notes('σ');
                self.store = self.store.as_ref().map(|_| SPACE[..4].to_owned());
            }
            (Blank::K, _) => {
                (self.frame, self.rest, self.known_as, self.reminder) =
                    (None, SPACE.repeat(2), None, None)
            }
            (Blank::Notes, _) => {
                (self.notes, self.reminder, self.explanation) = (Vec::new(), None, None)
            }
            (Blank::Output, _) => {
                self.notes.retain(|note| !note.as_str().starts_with("prints "));
                self.reply = None;
            }
        }
    }

    /// The least room in which the configuration loses only whole parts.
    pub fn least_room(&self, measure: Measure) -> usize {
        let frame = self.frame.as_ref().filter(|_| self.known_as.is_none());
        let parts = frame.into_iter().chain([&self.control]).map(|part| part.least_width(measure));
        self.around(&Text::default(), &Text::default(), &self.rest).width(measure)
            + parts.sum::<usize>()
    }

    fn around(&self, control: &Text, frame: &Text, rest: &str) -> Text {
        let store = self.store.as_ref().map(|store| format!(", {store}")).unwrap_or_default();
        match &self.env {
            Some(env) => format!("⟨{control}, {env}, {frame}{rest}{store}⟩").into(),
            None => format!("[{frame}{rest}, {control}{store}]").into(),
        }
    }
}

/// Writes definitions. With `whole`, closures are spelled out and not named.
#[derive(Clone, Copy)]
struct Names {
    whole: bool,
}

impl Names {
    fn value(self, value: &Value) -> Text {
        if self.whole { value.text.clone() } else { value.mention() }
    }

    /// A note for each thing that the step made or changed.
    fn definitions(self, step: &Step) -> Vec<Text> {
        let mut notes = Vec::new();
        for env in step
            .envs
            .iter()
            .chain(&step.assigned)
            .filter(|env| !self.whole || step.env != Some(env.id))
        {
            notes.push(self.environment(env.id, &env.bindings, env.parent));
        }
        for closure in step.closures.iter().filter(|_| !self.whole) {
            let mut text = Text::from("(");
            text.push(&closure.code)
                .push_str(&closure.env.map(|env| format!(", ρ{env}")).unwrap_or_default());
            if let Some(mut name) = mention_of_closure(text.push_str(")"), closure.id) {
                name.push_str(" = ").push(&text);
                notes.push(name);
            }
        }
        let (changed, thunks): (Vec<_>, Vec<_>) = step
            .alloc
            .iter()
            .chain(&step.write)
            .partition(|cell| matches!(cell.name(), CellName::Address(_)));
        if !changed.is_empty() && !self.whole {
            let before =
                if step.store > 1 { format!("σ{}", step.store - 1) } else { String::new() };
            notes.push(self.store(step.store, &before, changed));
        }
        notes.extend(thunks.into_iter().filter(|_| !self.whole).map(|thunk| self.cell(thunk)));
        notes
    }

    /// The continuations and cells of a step that lists all that is reachable.
    fn reachable(self, step: &Step) -> Vec<Text> {
        let frames = step.push.iter().map(define_continuation);
        let cells = step.cells.iter().map(|cell| {
            let mut text = Text::from(if cell.address.is_some() {
                format!("σ{} has ", step.store)
            } else {
                String::new()
            });
            text.push(&self.cell(cell));
            text
        });
        frames.chain(cells).filter(|_| !self.whole).collect()
    }

    /// The whole environment and store.
    fn spelled_out(self, step: &Step, full: &Configuration) -> Vec<Text> {
        let env = step.env.filter(|&env| env > 0).map(|env| self.environment(env, &full.env, 0));
        let store = (step.store > 0).then(|| self.store(step.store, "", &full.store));
        env.into_iter()
            .chain(store)
            .chain(full.thunks.iter().map(|thunk| self.cell(thunk)))
            .collect()
    }

    /// `ρ2 = (y, 2) : (x ↦ a1) : ρ1`
    fn environment(self, id: u64, bindings: &[Binding], parent: u64) -> Text {
        let mut text = Text::from(format!("ρ{id} = "));
        for binding in bindings {
            let _ = write!(
                text,
                "({}{}",
                binding.name,
                if binding.address.is_some() { " ↦ " } else { ", " }
            );
            let value = binding.value.as_ref().and_then(Option::as_ref);
            text.push(&value.map_or_else(|| binding.target(), |value| self.value(value)))
                .push_str(") : ");
        }
        let _ = write!(text, "ρ{parent}");
        text
    }

    /// `σ3 = σ2[a1 ↦ 8]`
    fn store<'c>(
        self,
        version: u64,
        before: &str,
        cells: impl IntoIterator<Item = &'c Cell>,
    ) -> Text {
        let mut text = Text::from(format!("σ{version} = {before}["));
        for (index, cell) in cells.into_iter().enumerate() {
            text.push_str(if index == 0 { "" } else { ", " }).push(&self.cell(cell));
        }
        text.push_str("]");
        text
    }

    fn cell(self, cell: &Cell) -> Text {
        let mut text = Text::from(format!("{} ↦ ", cell.name()));
        text.push(&cell.value.as_ref().map_or_else(|| cell.content(), |value| self.value(value)));
        text
    }
}

/// `k7 = (3 * □) : k2`
fn define_continuation(frame: &Frame) -> Text {
    let mut text = Text::from(format!("k{} = ", frame.id));
    text.push(&frame.text).push_str(" : ").push_str(&continuation_name(frame.next));
    text
}
