//! What the readable formats say about one step: its configuration, and notes on what changed.

use super::{Blank, Note, Notes, Worksheet};
use crate::notation::Name;
use crate::run::Printed;
use crate::trace::format::{FrameText, RuleName, Step};

use crate::wording::sentence::Sentence;
use crate::wording::text::{Measure, Text};

/// One step, in the notation of the whiteboard.
#[derive(Clone)]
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
    /// The name that the previous line's continuation goes by from here on.
    pub reminder: Option<Note>,
    pub explanation: Option<Sentence>,
    /// The reply to a phrase that ends here.
    pub reply: Option<Printed>,
    pub worksheet: Worksheet,
    pub depth: usize,
    /// The line and column of its expression.
    pub place: [u32; 2],
}

#[derive(Clone)]
pub enum Continuation {
    Named(Name),
    /// A frame on a named rest. `known_as` can stand for both, if the frame is not what matters.
    Top {
        frame: Text,
        rest: Name,
        known_as: Option<Name>,
    },
    Whole(Vec<FrameText>),
}

impl Line {
    /// `opens_late` says that this is the first step of a trace that does not start at 0.
    pub fn new(step: &Step, opens_late: bool) -> Line {
        Line::on(&Worksheet::default(), step, opens_late)
    }

    /// As `new`, for a step that was described with what `worksheet` hides left out.
    pub fn on(worksheet: &Worksheet, step: &Step, opens_late: bool) -> Line {
        let full = step.configuration.as_ref();
        let is_eval = step.expr.is_some();
        let k = match (full, step.top.first()) {
            (Some(full), _) => Continuation::Whole(full.k.clone()),
            (_, Some(top)) => Continuation::Top {
                frame: top.text.clone(),
                rest: Name::Continuation(top.next),
                known_as: (is_eval && step.k < step.step).then_some(Name::Continuation(step.k)),
            },
            (_, None) => Continuation::Named(Name::Continuation(step.k)),
        };
        let writer = Notes { whole: full.is_some(), hidden: worksheet.hidden() };
        let control =
            step.expr.as_deref().cloned().or(step.value.as_ref().map(|value| writer.value(value)));
        let (prints, replies) = step.output.clone().prints_and_replies();

        let mut preamble = Vec::new();
        let mut notes = writer.definitions(step);
        if opens_late {
            preamble.append(&mut notes);
            preamble.extend(writer.reachable(step));
        }
        notes.extend(full.into_iter().flat_map(|full| writer.spelled_out(step, full)));
        notes.extend(writer.top_level(step));
        notes.extend(prints.into_iter().map(Note::Prints));
        let previous = step.top.iter().find(|frame| Some(frame.id) == step.step.checked_sub(1));
        let mut line = Line {
            step: step.step,
            rule: step.rule.clone(),
            control: control.unwrap_or_default(),
            env: step.env.filter(|_| is_eval).map(Name::Env),
            k,
            store: (step.store > 0).then_some(Name::Store(step.store)),
            preamble,
            notes,
            reminder: previous
                .filter(|_| is_eval && full.is_none() && !opens_late)
                .map(Note::of_frame),
            explanation: step.explanation.clone(),
            reply: replies.into_iter().next(),
            worksheet: Worksheet::default(),
            depth: step.depth,
            place: [step.span[0], step.span[1]],
        };
        worksheet.apply_to(&mut line);
        line
    }

    /// The rule's name, unless it is left blank.
    pub fn rule_name(&self) -> Option<&str> {
        (!self.worksheet.has(Blank::Rule)).then(|| self.rule.as_str())
    }

    /// `⟨e, ρ1, k, σ1⟩` or `[k, v, σ1]`, shortened to `room` if at all possible.
    pub fn configuration(&self, room: usize, measure: Measure) -> Text {
        let whole = self.whole();
        if whole.width(measure) <= room {
            return whole;
        }
        let nothing = Text::default();
        let control = &self.control;
        let (frame, rest) = self.shown_continuation(true);
        let frame = frame.unwrap_or(&nothing);
        // The two share the room, and each may use what the other does not need.
        let room = room.saturating_sub(self.around(&nothing, None, &rest).width(measure));
        let fair = frame.least_width(measure).max(room / 2).min(room - room / 4);
        let frame = frame.fitted(room.saturating_sub(control.width(measure)).max(fair), measure);
        let control = control.fitted(room.saturating_sub(frame.width(measure)), measure);
        self.around(&control, Some(&frame), &rest)
    }

    /// The configuration, with nothing more left out.
    pub fn whole(&self) -> Text {
        let (frame, rest) = self.shown_continuation(false);
        self.around(&self.control, frame, &rest)
    }

    /// As `whole`, but with the continuation's name if that can stand for it.
    pub fn by_name(&self) -> Text {
        let (frame, rest) = self.shown_continuation(true);
        self.around(&self.control, frame, &rest)
    }

    pub fn continuation(&self) -> String {
        let (frame, rest) = self.shown_continuation(false);
        format!("{}{rest}", frame.map_or("", Text::as_str))
    }

    /// The least room in which the configuration loses only whole parts.
    pub fn least_room(&self, measure: Measure) -> usize {
        let frame = self.shown_continuation(true).0.map_or(0, |frame| frame.least_width(measure));
        let outline = self.around(&Text::default(), None, &self.shown_continuation(false).1);
        outline.width(measure) + frame + self.control.least_width(measure)
    }

    /// The frame that can be shortened, and what follows it.
    fn shown_continuation(&self, is_cramped: bool) -> (Option<&Text>, String) {
        let (frame, rest) = self.true_continuation(is_cramped);
        if !self.worksheet.has(Blank::K) {
            return (frame, rest);
        }
        let answer = format!("{}{rest}", frame.map_or("", Text::as_str));
        (None, self.worksheet.hidden().blank(&answer.into(), 20).into())
    }

    fn true_continuation(&self, is_cramped: bool) -> (Option<&Text>, String) {
        match &self.k {
            Continuation::Top { known_as: Some(name), .. } if is_cramped => {
                (None, name.to_string())
            }
            Continuation::Top { frame, rest, .. } => (Some(frame), format!(" : {rest}")),
            Continuation::Named(name) => (None, name.to_string()),
            Continuation::Whole(frames) => (
                None,
                frames.iter().map(|frame| frame.text.as_str()).collect::<Vec<_>>().join(" : "),
            ),
        }
    }

    pub fn shown_name(&self, name: Option<Name>, part: Blank) -> Option<String> {
        let name = Text::from(name?);
        Some(
            if self.worksheet.has(part) { self.worksheet.hidden().blank(&name, 4) } else { name }
                .into(),
        )
    }

    fn around(&self, control: &Text, frame: Option<&Text>, rest: &str) -> Text {
        let frame = frame.map_or("", Text::as_str);
        let store = self
            .shown_name(self.store, Blank::Store)
            .map(|store| format!(", {store}"))
            .unwrap_or_default();
        match self.shown_name(self.env, Blank::Env) {
            Some(env) => format!("⟨{control}, {env}, {frame}{rest}{store}⟩").into(),
            None => format!("[{frame}{rest}, {control}{store}]").into(),
        }
    }
}
