//! What the readable formats say about one step: its configuration, and notes on what changed.

use std::sync::Arc;

use super::{Blank, Note, Notes, Worksheet};
use crate::notation::{Name, Printer, RuleName};
use crate::run::{Printed, Step};
use crate::state::Control;
use crate::wording::sentence::Sentence;
use crate::wording::text::{Measure, Text};

/// One step, as a lecturer would write it: `⟨e, ρ, k⟩` or `[k, v]`, with notes.
#[derive(Clone, Default)]
pub struct Line {
    pub step: u64,
    pub rule: RuleName,
    /// The expression, or in apply mode the value.
    pub control: Text,
    /// The environment, in eval mode.
    pub env: Option<Name>,
    pub k: Continuation,
    pub store: Option<Name>,
    /// In a trace that starts late, the names that its first line relies on.
    pub preamble: Vec<Note>,
    pub notes: Vec<Note>,
    /// Defines the name of the frame that the previous step pushed.
    pub reminder: Option<Note>,
    pub explanation: Option<Sentence>,
    /// The reply to a phrase that ends here.
    pub reply: Option<Printed>,
    pub worksheet: Worksheet,
    pub depth: usize,
    /// The first line and column of its expression, and the last.
    pub span: [u32; 4],
}

#[derive(Clone)]
pub enum Continuation {
    Named(Name),
    /// The top frame, and the name of the rest. On a narrow line, `known_as` may replace both.
    Top {
        frame: Text,
        rest: Name,
        known_as: Option<Name>,
    },
    /// Every frame, top first.
    Whole(Vec<Arc<Text>>),
}

impl Default for Continuation {
    fn default() -> Continuation {
        Continuation::Named(Name::SHOW)
    }
}

impl Line {
    pub fn of(step: Step, printer: &mut Printer) -> Line {
        let state = &step.state;
        let change = &step.change;
        let is_eval = state.env().is_some();
        let mut line = Line {
            step: state.step,
            rule: RuleName::Known(state.rule),
            control: match &state.control {
                Control::Eval(expr, _) => (*printer.expr(*expr)).clone(),
                Control::Apply(value) => printer.mention(state, value),
            },
            env: state.env().map(|env| env.name()),
            store: (state.store_version > 0).then_some(Name::Store(state.store_version)),
            explanation: step.explanation,
            depth: state.depth,
            span: printer.program().source.corners(printer.program().span(step.focus)),
            ..Line::default()
        };
        let mut frames = state.frames(printer.most_values());
        let mut writer = Notes { printer, state, is_large: step.is_large };
        if let Some(whole) = step.spelled_out {
            line.k = Continuation::Whole(whole.continuation().collect());
            let others = writer.environments(change, state.env().map(|env| env.number));
            match step.is_late_start {
                true => line.preamble = others,
                false => line.notes = others,
            }
            line.notes.extend(writer.spelled_out(whole));
        } else {
            let top = frames.next();
            line.k = top.as_ref().map_or(Continuation::default(), |top| Continuation::Top {
                frame: writer.printer.frame(state, top),
                rest: top.below.name(),
                known_as: (is_eval && top.number < state.step).then_some(state.k.name()),
            });
            if step.is_late_start {
                line.preamble = writer.reachable(&change.made);
            } else {
                line.notes = writer.definitions(change);
                let mut top_two = top.into_iter().chain(frames).take(if is_eval { 2 } else { 0 });
                let previous = top_two.find(|frame| frame.number + 1 == state.step);
                line.reminder = previous.map(|frame| writer.frame(&frame));
            }
        }
        line.notes.extend(writer.top_level(change));
        let (prints, replies) = step.output.prints_and_replies();
        line.notes.extend(prints.into_iter().map(Note::Prints));
        line.reply = replies.into_iter().next();
        line
    }

    /// The rule's name, unless it is left blank.
    pub fn rule_name(&self) -> Option<&str> {
        (!self.worksheet.has(Blank::Rule)).then(|| self.rule.as_str())
    }

    /// `⟨e, ρ1, k, σ1⟩` or `[k, v, σ1]`, shortened to `max_width` if at all possible.
    pub fn configuration(&self, max_width: usize, measure: Measure) -> Text {
        let whole = self.whole();
        if whole.width(measure) <= max_width {
            return whole;
        }
        let nothing = Text::default();
        let control = &self.control;
        let (frame, rest) = self.shown_continuation(true);
        let frame = frame.unwrap_or(&nothing);
        // The two share the width, and each may use what the other does not need.
        let max_width =
            max_width.saturating_sub(self.assembled(&nothing, None, &rest).width(measure));
        let fair = frame.least_width(measure).max(max_width / 2).min(max_width - max_width / 4);
        let frame =
            frame.fitted(max_width.saturating_sub(control.width(measure)).max(fair), measure);
        let control = control.fitted(max_width.saturating_sub(frame.width(measure)), measure);
        self.assembled(&control, Some(&frame), &rest)
    }

    /// The configuration, not shortened to any width.
    pub fn whole(&self) -> Text {
        let (frame, rest) = self.shown_continuation(false);
        self.assembled(&self.control, frame, &rest)
    }

    /// As `whole`, but with the continuation's name if that can stand for it.
    pub fn by_name(&self) -> Text {
        let (frame, rest) = self.shown_continuation(true);
        self.assembled(&self.control, frame, &rest)
    }

    pub fn continuation(&self) -> String {
        let (frame, rest) = self.shown_continuation(false);
        format!("{}{rest}", frame.map_or("", Text::as_str))
    }

    /// The least width in which the configuration loses only whole parts.
    pub fn least_width(&self, measure: Measure) -> usize {
        let frame = self.shown_continuation(true).0.map_or(0, |frame| frame.least_width(measure));
        let outline = self.assembled(&Text::default(), None, &self.shown_continuation(false).1);
        outline.width(measure) + frame + self.control.least_width(measure)
    }

    /// The frame that can be shortened, and what follows it.
    fn shown_continuation(&self, prefers_name: bool) -> (Option<&Text>, String) {
        let (frame, rest) = self.true_continuation(prefers_name);
        if !self.worksheet.has(Blank::K) {
            return (frame, rest);
        }
        let answer = format!("{}{rest}", frame.map_or("", Text::as_str));
        (None, self.worksheet.hidden().blank(&answer.into(), 20).into())
    }

    fn true_continuation(&self, prefers_name: bool) -> (Option<&Text>, String) {
        match &self.k {
            Continuation::Top { known_as: Some(name), .. } if prefers_name => {
                (None, name.to_string())
            }
            Continuation::Top { frame, rest, .. } => (Some(frame), format!(" : {rest}")),
            Continuation::Named(name) => (None, name.to_string()),
            Continuation::Whole(frames) => {
                (None, frames.iter().map(|frame| frame.as_str()).collect::<Vec<_>>().join(" : "))
            }
        }
    }

    pub fn shown_name(&self, name: Option<Name>, part: Blank) -> Option<String> {
        let name = Text::from(name?);
        let is_blank = self.worksheet.has(part);
        Some(if is_blank { self.worksheet.hidden().blank(&name, 4) } else { name }.into())
    }

    fn assembled(&self, control: &Text, frame: Option<&Text>, rest: &str) -> Text {
        let frame = frame.map_or("", Text::as_str);
        let store = self.shown_name(self.store, Blank::Store);
        let store = store.map(|store| format!(", {store}")).unwrap_or_default();
        match self.shown_name(self.env, Blank::Env) {
            Some(env) => format!("⟨{control}, {env}, {frame}{rest}{store}⟩").into(),
            None => format!("[{frame}{rest}, {control}{store}]").into(),
        }
    }
}
