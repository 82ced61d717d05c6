//! What the readable formats say about one step: its configuration, and notes on what changed.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::{Blank, Note, Worksheet};
use crate::machine::Rule;
use crate::notation::definition::Part;
use crate::notation::{Form, Name, Notation, RuleName, StateParts, Words, WrittenContinuation};
use crate::run::Printed;
use crate::wording::sentence::Sentence;
use crate::wording::text::{Measure, Text};

/// One step, as a lecturer would write it: a configuration such as `⟨e, ρ, k⟩`, with notes.
#[derive(Clone)]
pub struct Line {
    /// The number that the notation gives it.
    pub step: u64,
    pub rule: RuleName,
    /// The operator that the step works on, if the rule's name depends on that.
    pub operator: Option<String>,
    pub notation: Arc<Notation>,
    pub words: Arc<Words>,
    pub form: Form,
    /// The expression, or in apply mode the value.
    pub control: Text,
    /// The environment, in eval mode.
    pub env: Option<Name>,
    /// What stands in the place of the environment. Some notations have one beside a value too.
    pub env_text: Text,
    pub k: WrittenContinuation,
    /// On a narrow line, this may stand for the whole continuation.
    pub k_name: Option<Name>,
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
    /// Whether a worksheet goes on from this line, so that it must not be shortened.
    pub is_given: bool,
    pub depth: usize,
    /// The first line and column of its expression, and the last, or zeros if it has no place.
    pub span: [u32; 4],
}

/// The continuation as it is shown: frames that can be shortened, what follows them, and the stack.
struct Shown<'l> {
    frames: Option<&'l Text>,
    rest: Cow<'l, str>,
    stack: Cow<'l, str>,
}

impl Line {
    /// A line with nothing in it yet.
    pub fn empty(notation: &Arc<Notation>) -> Line {
        Line {
            step: 0,
            rule: RuleName::Known(Rule::Start),
            operator: None,
            notation: notation.clone(),
            words: Arc::default(),
            form: Form::Eval,
            control: Text::default(),
            env: None,
            env_text: Text::default(),
            k: WrittenContinuation::default(),
            k_name: None,
            store: None,
            preamble: Vec::new(),
            notes: Vec::new(),
            reminder: None,
            explanation: None,
            reply: None,
            worksheet: Worksheet::default(),
            is_given: false,
            depth: 0,
            span: [0; 4],
        }
    }

    /// What the notation calls the rule, unless that is left blank.
    pub fn rule_name(&self) -> Option<&str> {
        (!self.worksheet.has(Blank::Rule)).then(|| match &self.rule {
            RuleName::Known(rule) => self.notation.rule_name(*rule, self.operator.as_deref()),
            RuleName::Unknown(name) => name,
        })
    }

    /// The configuration, shortened to `max_width` if at all possible.
    pub fn configuration(&self, max_width: usize, measure: Measure) -> Text {
        let whole = self.whole();
        if whole.width(measure) <= max_width {
            return whole;
        }
        let nothing = Text::default();
        let control = &self.control;
        let k = self.shown_continuation(true);
        let frames = k.frames.unwrap_or(&nothing);
        // The two share the width, and each may use what the other does not need.
        let max_width = max_width.saturating_sub(self.assembled(&nothing, None, &k).width(measure));
        let fair = frames.least_width(measure).max(max_width / 2).min(max_width - max_width / 4);
        let frames =
            frames.fitted(max_width.saturating_sub(control.width(measure)).max(fair), measure);
        let control = control.fitted(max_width.saturating_sub(frames.width(measure)), measure);
        self.assembled(&control, Some(&frames), &k)
    }

    /// The configuration, not shortened to any width.
    pub fn whole(&self) -> Text {
        let k = self.shown_continuation(false);
        self.assembled(&self.control, k.frames, &k)
    }

    /// As `whole`, with the bytes that each part of the template takes.
    pub fn with_places(&self) -> (Text, Vec<(Part, Range<usize>)>) {
        let k = self.shown_continuation(false);
        let mut places = Vec::new();
        let text =
            self.placed(&self.control, k.frames, &k, |part, bytes| places.push((part, bytes)));
        (text, places)
    }

    /// As `whole`, but with the continuation's name if that can stand for it.
    pub fn by_name(&self) -> Text {
        let k = self.shown_continuation(true);
        self.assembled(&self.control, k.frames, &k)
    }

    /// The continuation, and after `||` its stack, if the notation has one.
    pub fn continuation(&self) -> String {
        let k = self.shown_continuation(false);
        let stack = self.notation.has_stack().then(|| format!(" || {}", k.stack));
        format!("{}{}{}", k.frames.map_or("", Text::as_str), k.rest, stack.unwrap_or_default())
    }

    /// The least width in which the configuration loses only whole parts.
    pub fn least_width(&self, measure: Measure) -> usize {
        let frames = self.shown_continuation(true).frames;
        let outline = self.assembled(&Text::default(), None, &self.shown_continuation(false));
        outline.width(measure)
            + frames.map_or(0, |frames| frames.least_width(measure))
            + self.control.least_width(measure)
    }

    /// The name of the store, or a blank for it.
    pub fn store_text(&self) -> Option<String> {
        let name = Text::from(self.words.spell(self.store?));
        let is_blank = self.worksheet.has(Blank::Store);
        Some(if is_blank { self.worksheet.hidden().blank(&name, 4) } else { name }.into())
    }

    fn shown_continuation(&self, prefers_name: bool) -> Shown<'_> {
        let stack = self.k.stack.as_str().into();
        let k = match self.k_name.filter(|_| prefers_name) {
            Some(name) => Shown { frames: None, rest: self.words.spell(name).into(), stack },
            None => {
                Shown { frames: Some(&self.k.frames), rest: self.k.rest.as_str().into(), stack }
            }
        };
        if !self.worksheet.has(Blank::K) {
            return k;
        }
        let blank = |answer: &str, least| {
            String::from(self.worksheet.hidden().blank(&answer.into(), least))
        };
        let answer = format!("{}{}", k.frames.map_or("", Text::as_str), k.rest);
        Shown { frames: None, rest: blank(&answer, 20).into(), stack: blank(&k.stack, 10).into() }
    }

    fn assembled(&self, control: &Text, frames: Option<&Text>, k: &Shown) -> Text {
        self.placed(control, frames, k, |_, _| ())
    }

    fn placed(
        &self,
        control: &Text,
        frames: Option<&Text>,
        k: &Shown,
        note_place: impl FnMut(Part, Range<usize>),
    ) -> Text {
        let store = self.store_text();
        let parts = StateParts {
            control: control.as_str(),
            env: self.env_text.as_str(),
            k: [frames.map_or("", Text::as_str), &k.rest],
            stack: &k.stack,
            store: store.as_deref(),
        };
        self.notation.assembled(self.form, &parts, note_place)
    }
}
