//! Continuations: each frame by its template, and beside them the stack of values that they hold.

use std::sync::Arc;

use super::definition::{Filling, FrameForm, Part, Slot, Template};
use super::links::Link;
use super::naming::{Mention, Naming};
use super::{Name, Notation, Printer};
use crate::state::{Continuation, Frame, State};
use crate::wording::text::Text;

/// A stack is known to be empty only under so few frames.
const FRAMES_SEARCHED: usize = 16;

/// A continuation as text.
#[derive(Clone, Default)]
pub struct WrittenContinuation {
    /// The frames, which may be shortened.
    pub frames: Text,
    /// What follows them, such as ` : k2`.
    pub rest: String,
    pub stack: Text,
}

/// How many frames are written in place, before the rest goes by name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Frames {
    Top,
    /// As many as fit in this width, and at least one.
    Within(usize),
    /// If they do not fit, the attempt fails.
    All,
}

/// The links so far, outermost first.
#[derive(Default)]
struct Links {
    k: Vec<Link>,
    stack: Vec<Link>,
}

impl WrittenContinuation {
    pub fn whole(&self) -> Text {
        let mut text = self.frames.clone();
        text.push_str(&self.rest);
        text
    }
}

impl Printer {
    /// `frame` on the name of its rest, as in `(3 * □) : k2`.
    pub fn link(&mut self, state: &State, frame: &Frame) -> Text {
        let mut links = Links::default();
        self.add_links(state, frame, &mut links);
        let [rest, _] = self.names_of(state, frame.below);
        Link::around(&links.k, &rest)
    }

    /// What `frame` adds to the stack, on the name of the rest of that.
    pub fn stack_link(&mut self, state: &State, frame: &Frame) -> Text {
        let mut links = Links::default();
        self.add_links(state, frame, &mut links);
        self.around_name(state, &links, frame.below).stack
    }

    /// The continuation `k`, with so many of its frames in place.
    pub(super) fn continuation(
        &mut self,
        state: &State,
        k: Continuation,
        extent: Frames,
    ) -> WrittenContinuation {
        let measure = self.line_width.measure;
        let mut frames = state.frames_of(k, self.most_values());
        let mut links = Links::default();
        let mut rest = k;
        let mut width = 0;
        while self.attempt.room >= 0
            && (links.k.is_empty() || !(extent == Frames::Top || self.is_known(rest.name())))
            && let Some(frame) = frames.next()
        {
            let room = self.attempt.room;
            let counts = [links.k.len(), links.stack.len(), self.glossary.mentions.len()];
            self.add_links(state, &frame, &mut links);
            let added = links.k[counts[0]..].iter().chain(&links.stack[counts[1]..]);
            let added = added.map(|link| link.width(measure)).sum::<usize>().max(1);
            width += added;
            if let Frames::Within(most) = extent
                && counts[0] > 0
                && width + self.width_of_rest(frame.below) > most
            {
                links.k.truncate(counts[0]);
                links.stack.truncate(counts[1]);
                self.glossary.mentions.truncate(counts[2]);
                self.attempt.room = room;
                break;
            }
            self.use_room(room, added);
            rest = frame.below;
        }
        self.around_name(state, &links, rest)
    }

    /// How many frames the current attempt writes, if they have this `width` to themselves.
    pub(super) fn frames_within(&self, width: usize) -> Frames {
        match self.attempt.naming {
            Naming::Nothing | Naming::LongThings => Frames::All,
            Naming::Everything if self.notation.names && self.is_whole() => Frames::All,
            Naming::Everything if self.notation.names => Frames::Top,
            Naming::Everything => Frames::Within(width),
        }
    }

    /// What the name of `k` stands for.
    pub(super) fn continuation_definition(
        &mut self,
        state: &State,
        k: Continuation,
    ) -> WrittenContinuation {
        let measure = self.line_width.measure;
        let first = if self.is_whole() { Naming::Nothing } else { Naming::LongThings };
        self.first_that_fits(first, |this| {
            let columns = this.columns().saturating_sub(format!("{} = ", k.name()).len());
            let written = this.continuation(state, k, this.frames_within(columns));
            let width = written.whole().width(measure);
            (written, width)
        })
    }

    /// A continuation that a program has captured, by the template for such a value.
    pub(super) fn captured(&mut self, state: &State, k: Continuation) -> Text {
        let notation = self.notation.clone();
        let text_of = |k: &Text, stack: &Text| {
            let part = |slot: Slot| if slot.part == Part::K { k } else { stack };
            notation.value.continuation.filled(|text, slot| _ = text.push(part(slot)))
        };
        let write = |this: &mut Printer| {
            let written = this.continuation(state, k, Frames::All);
            Some(text_of(&written.whole(), &written.stack))
        };
        let in_place = match self.attempt.naming {
            Naming::Nothing => self.in_place(write),
            Naming::LongThings => self.if_short(write),
            Naming::Everything => None,
        };
        in_place.unwrap_or_else(|| {
            let [k, stack] = self.names_of(state, k);
            text_of(&k, &stack)
        })
    }

    /// The whole continuation from the texts of its `frames`, top first, in a notation that has no
    /// template for any.
    pub fn joined<'t>(&self, frames: impl Iterator<Item = &'t Arc<Text>>) -> WrittenContinuation {
        let links: Vec<Link> = frames.map(|frame| self.notation.other_link(frame)).collect();
        let rest = Link::around(&links, &self.name_text(Name::SHOW)).into();
        WrittenContinuation { rest, stack: self.name_text(Name::Stack(0)), frames: Text::default() }
    }

    fn add_links(&mut self, state: &State, frame: &Frame, links: &mut Links) {
        let notation = self.notation.clone();
        if !notation.has_frame_templates() {
            return links.k.push(notation.other_link(&self.kept_frame(state, frame)));
        }
        let FrameForm { in_k, in_stack, parts } = notation.frame_form(&self.program, frame);
        let mut link = |template: &Template, rest: Part| {
            Link::new(template, rest, |text, slot| match parts.get(slot.part) {
                Some(filling) => self.fill(state, text, slot, filling),
                None => _ = text.push(&self.kept_frame(state, frame)),
            })
        };
        links.k.push(link(in_k, Part::K));
        links.stack.extend(in_stack.map(|entry| link(entry, Part::Stack)));
    }

    fn kept_frame(&mut self, state: &State, frame: &Frame) -> Text {
        let text = self.frame(state, frame);
        if self.keeps_parts { text } else { text.without_parts() }
    }

    /// Adds one part of a frame or of a closure to `text`.
    pub(super) fn fill(&mut self, state: &State, text: &mut Text, slot: Slot, filling: &Filling) {
        match filling {
            Filling::Expr(expr) => self.push_expr(text, *expr, slot, false),
            Filling::Parameters(lambda) => self.push_parameters(text, *lambda),
            Filling::Name(name) => _ = text.push_str(self.name(*name)),
            Filling::Operator(operator) => _ = text.push_str(operator),
            Filling::Value(value) => _ = text.push(&self.mention(state, value)),
            Filling::Env(env) => _ = text.push(&self.env(state, *env)),
        }
    }

    fn around_name(
        &mut self,
        state: &State,
        links: &Links,
        rest: Continuation,
    ) -> WrittenContinuation {
        let [rest, rest_of_stack] = self.names_of(state, rest);
        let (frames, rest) = Link::before_rest(&links.k, &rest);
        let stack = match links.stack.is_empty() {
            true => rest_of_stack,
            false => Link::around(&links.stack, &rest_of_stack),
        };
        WrittenContinuation { frames, rest, stack }
    }

    /// The names of `k` and of its stack.
    fn names_of(&mut self, state: &State, k: Continuation) -> [Text; 2] {
        if k.name() != Name::SHOW {
            self.note_mention(Mention::Continuation(k));
        }
        let stack = if self.has_stack_entries(state, k) { k.number } else { 0 };
        [self.name_text(k.name()), self.name_text(Name::Stack(stack))]
    }

    /// Whether `k` may have something on its stack. If it has nothing, that needs no name.
    pub(super) fn has_stack_entries(&self, state: &State, k: Continuation) -> bool {
        let has_entry = |(index, frame): (usize, Frame)| {
            index == FRAMES_SEARCHED
                || self.notation.frame_form(&self.program, &frame).in_stack.is_some()
        };
        self.notation.has_stack() && state.frames_of(k, 1).enumerate().any(has_entry)
    }

    /// How much wider the text gets if it ends in the name of `rest`.
    fn width_of_rest(&self, rest: Continuation) -> usize {
        let width = |name| self.name_text(name).width(self.line_width.measure);
        let stack = self.notation.has_stack().then(|| width(Name::Stack(rest.number)));
        width(rest.name()) + stack.unwrap_or(0)
    }
}

impl Notation {
    /// A `frame` that is written in the program's own syntax, to go around the rest.
    pub fn other_link(&self, frame: &Text) -> Link {
        Link::new(&self.k.other, Part::K, |text, _| _ = text.push(frame))
    }
}
