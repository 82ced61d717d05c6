//! What the readable formats say about one step: its configuration, and notes on what changed.

use super::notes::{Names, define_continuation};
use crate::machine::Rule;
use crate::notation::continuation_name;
use crate::text::{Measure, Text};
use crate::trace::format::Step;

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
    pub(super) known_as: Option<String>,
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
