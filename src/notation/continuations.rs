//! Continuations: each frame by its template, and beside them the stack of values that they hold.

use std::sync::Arc;

use super::definition::{Filling, FrameForm, Part, Slot, Template};
use super::glossary::Mention;
use super::links::Link;
use super::naming::Naming;
use super::{Name, Notation, Printer};
use crate::state::{Continuation, Frame, State, Value};
use crate::wording::text::{Text, width};

/// A continuation as text.
#[derive(Clone, Default)]
pub struct WrittenContinuation {
    /// The frames, which may be shortened.
    pub frames: Text,
    /// What follows them, such as ` : k2`.
    pub rest: String,
    pub stack: Text,
    /// How many bytes the top frame takes at the start, and how many at the end.
    pub top_frame_bytes: [usize; 2],
}

/// How many frames are written in place, before the rest goes by name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Frames {
    Top,
    /// As many as fit in this `width`, and `at_least` so many.
    Within {
        width: usize,
        at_least: usize,
    },
    /// If they do not fit, the attempt fails.
    All,
}

/// What one frame adds to the continuation and to the stack.
pub(super) struct FrameLinks {
    in_k: Link,
    pub in_stack: Option<Link>,
    width: usize,
}

/// The frames that are written in place, top first, and the continuation below them.
#[derive(Clone)]
pub(super) struct TopFrames {
    links: Vec<Arc<FrameLinks>>,
    pub rest: Continuation,
    pub width: usize,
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
        let links = self.recalled_links(state, frame);
        Link::around(links.as_ref().map(|links| &links.in_k), &self.name_of(frame.below))
    }

    /// The continuation `k` and its stack, with so many frames in place, unless the room runs out.
    pub(super) fn continuation(
        &mut self,
        state: &State,
        k: Continuation,
        extent: Frames,
    ) -> Option<WrittenContinuation> {
        let top = self.top_frames(state, k, extent)?;
        Some(self.on_named_rest(state, &top))
    }

    /// The links for so many of the frames of `k`, unless the room runs out.
    pub(super) fn top_frames(
        &mut self,
        state: &State,
        k: Continuation,
        extent: Frames,
    ) -> Option<TopFrames> {
        let mut frames = state.frames_of(k, self.most_values());
        let mut written: Vec<Arc<FrameLinks>> = Vec::new();
        let mut rest = k;
        let mut width = 0;
        while (written.is_empty() || !(extent == Frames::Top || self.is_known(rest.name())))
            && let Some(frame) = frames.next()
        {
            let room = self.attempt.room;
            let mentions = self.glossary.mentions.len();
            let links = self.recalled_links(state, &frame)?;
            width += links.width;
            if let Frames::Within { width: most, at_least } = extent
                && written.len() >= at_least
                && width + self.width_of_name(frame.below) > most
            {
                self.glossary.mentions.truncate(mentions);
                break;
            }
            self.use_room(room, links.width);
            written.push(links);
            rest = frame.below;
        }
        if extent == Frames::All {
            self.use_room(self.attempt.room, self.width_of_name(rest));
        }
        (self.attempt.room >= 0).then_some(TopFrames { links: written, rest, width })
    }

    /// How many frames the current attempt writes, if they have this `width` to themselves.
    pub(super) fn frames_within(&self, width: usize, at_least: usize) -> Frames {
        match self.attempt.naming {
            Naming::Nothing | Naming::LongThings => Frames::All,
            Naming::Everything if self.notation.names && self.is_whole() => Frames::All,
            Naming::Everything if self.notation.names => Frames::Top,
            Naming::Everything => Frames::Within { width, at_least },
        }
    }

    /// What the name of `k` stands for.
    pub(super) fn continuation_definition(&mut self, state: &State, k: Continuation) -> Text {
        let first = if self.is_whole() { Naming::Nothing } else { Naming::Everything };
        self.first_that_fits(first, |this| {
            let frames = this.frames_within(this.columns(), 1);
            let top = this.top_frames(state, k, frames)?;
            Some(Link::around(top.links.iter().map(|links| &links.in_k), &this.name_of(top.rest)))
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
            let written = this.continuation(state, k, Frames::All)?;
            Some(text_of(&written.whole(), &written.stack))
        };
        let in_place = match self.attempt.naming {
            _ if notation.names => None,
            Naming::Nothing => self.in_place(write),
            Naming::LongThings => self.if_short(write),
            Naming::Everything => None,
        };
        in_place.unwrap_or_else(|| text_of(&self.name_of(k), &self.name_of_stack(state, k)))
    }

    /// The whole continuation from the texts of its `frames`, top first, in a notation that has no
    /// template for any.
    pub fn joined<'t>(&self, frames: impl Iterator<Item = &'t Arc<Text>>) -> WrittenContinuation {
        let links: Vec<Link> = frames.map(|frame| self.notation.other_link(frame)).collect();
        let rest = Link::around(&links, &self.name_text(Name::SHOW)).into();
        WrittenContinuation {
            rest,
            stack: self.name_text(Name::Stack(0)),
            ..WrittenContinuation::default()
        }
    }

    /// The links for `frame`, unless the room runs out.
    pub(super) fn recalled_links(
        &mut self,
        state: &State,
        frame: &Frame,
    ) -> Option<Arc<FrameLinks>> {
        let write = |this: &mut Printer| {
            (this.attempt.room >= 0).then(|| Arc::new(this.links(state, frame)))
        };
        // Inside something else, more may go by name than usual.
        match self.attempt.first_named_env == u64::MAX && self.keeps_parts {
            true => self.recalled(|memory| &mut memory.frames, frame.number, write),
            false => write(self),
        }
    }

    fn links(&mut self, state: &State, frame: &Frame) -> FrameLinks {
        let notation = self.notation.clone();
        let (in_k, in_stack) = match notation.has_frame_templates() {
            true => self.links_by_form(state, frame, &notation.frame_form(&self.program, frame)),
            false => (notation.other_link(&self.kept_frame(state, frame)), None),
        };
        let width_of = |link: &Link| link.width(self.line_width.measure);
        // Where everything goes by name, nothing depends on widths.
        let width = if notation.names {
            0
        } else {
            width_of(&in_k) + in_stack.as_ref().map_or(0, width_of)
        };
        FrameLinks { in_k, in_stack, width: width.max(1) }
    }

    fn links_by_form(
        &mut self,
        state: &State,
        frame: &Frame,
        form: &FrameForm,
    ) -> (Link, Option<Link>) {
        let mut link = |template: &Template, rest: Part| {
            Link::new(template, rest, |text, slot| match form.parts.get(slot.part) {
                Some(filling) if self.hidden.values && form.parts.is_of_function(slot.part) => {
                    let answer = self.unseen(|this| {
                        let mut answer = Text::default();
                        this.fill(state, &mut answer, slot, filling);
                        answer
                    });
                    text.push(&self.hidden.value(answer));
                }
                Some(filling) => self.fill(state, text, slot, filling),
                None => _ = text.push(&self.kept_frame(state, frame)),
            })
        };
        (link(form.in_k, Part::K), form.in_stack.map(|entry| link(entry, Part::Stack)))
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
            // A term in normal form may have spaces, as code does.
            Filling::Value(term @ Value::Term(_)) => _ = text.push(&self.operand(state, term)),
            Filling::Value(value) => _ = text.push(&self.mention(state, value)),
            Filling::Env(env) => self.push_env(text, state, *env),
        }
    }

    pub(super) fn on_named_rest(&mut self, state: &State, top: &TopFrames) -> WrittenContinuation {
        let links = top.links.iter();
        let (frames, rest) =
            Link::before_rest(links.clone().map(|it| &it.in_k), &self.name_of(top.rest));
        let mut stack = self.name_of_stack(state, top.rest);
        if self.notation.has_stack() {
            stack = Link::around(links.filter_map(|it| it.in_stack.as_ref()), &stack);
        }
        let top_frame_bytes = top.links.first().map_or([0; 2], |top| top.in_k.own_bytes());
        WrittenContinuation { frames, rest, stack, top_frame_bytes }
    }

    fn name_of(&mut self, k: Continuation) -> Text {
        if k.name() != Name::SHOW {
            self.note_mention(Mention::Continuation(k));
        }
        self.name_text(k.name())
    }

    /// The width of the names of `k` and of its stack.
    pub(super) fn width_of_name(&self, k: Continuation) -> usize {
        let measure = self.line_width.measure;
        let [of_k, of_stack] = match k.number.checked_ilog10() {
            Some(digits) => [digits as usize + 2; 2],
            None => [&self.notation.k.empty, &self.notation.stack.empty]
                .map(|word| width(word, measure)),
        };
        of_k + if self.notation.has_stack() { of_stack } else { 0 }
    }
}

impl Notation {
    /// A `frame` that is written in the program's own syntax, to go around the rest.
    pub fn other_link(&self, frame: &Text) -> Link {
        Link::new(&self.k.other, Part::K, |text, _| _ = text.push(frame))
    }
}
