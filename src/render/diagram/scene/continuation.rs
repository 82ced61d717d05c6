//! The control, the continuation, and continuations that have been captured.

use std::sync::Arc;

use super::code::{NARROW, wrapped};
use super::scopes::Scope;
use super::survey::{self, Survey};
use super::{Content, Form, Key, Node, Part, Slot, Status};
use crate::notation::{Name, Words};
use crate::state::{Continuation, Control, Frame, Value};
use crate::syntax::ExprId;
use crate::wording::text::{ELLIPSIS, Text};
use crate::wording::words;

/// The most frames of a captured continuation.
const MOST_CAPTURED_FRAMES: usize = 12;

/// The most values of a frame that are looked at.
const MOST_VALUES: usize = 8;

/// The most characters of a frame, on all its lines.
const FRAME_LENGTH: usize = 72;

impl Survey<'_> {
    pub fn add_control(&mut self) {
        let (title, slot) = match self.state.control.clone() {
            Control::Eval(expr, _) => {
                ("evaluate", self.code(expr, Some(self.watch.scopes.current), NARROW))
            }
            Control::Apply(value) => {
                // What has just been defined has an arrow from its name.
                let arrow = self.arrow_to_kept(&value).filter(|_| !self.state.rule.is_definition());
                let text = self.printer.held(&self.state, &value);
                let slot = match arrow {
                    Some(arrow) => Slot::named(self.brief(&text), arrow),
                    None if matches!(value, Value::String(_) | Value::Term(_)) => Slot {
                        label: wrapped(&text, NARROW, self.measure),
                        content: Content::Nothing,
                    },
                    None => Slot::named(self.brief(&text), Content::Nothing),
                };
                ("value", slot)
            }
        };
        self.add(Node::new(Key::Control, Form::Control, vec![slot]).titled(title));
    }

    /// The top frames, down to `Show` if there is room.
    pub fn add_continuation(&mut self) {
        let mut depth = self.state.depth;
        for frame in self.state.frames(MOST_VALUES).take(self.most_objects / 3) {
            let slots = self.slots_of(&frame);
            // See the note "Frames that the machine does not keep".
            if let Some(scope) = self.watch.scopes.of_frame(&frame) {
                self.find_frame(scope);
            }
            let status = if depth == self.state.depth { Status::Current } else { Status::Live };
            let node = Node { status, ..Node::new(Key::Pending(depth), Form::Pending, slots) };
            let mut title = Name::Continuation(frame.number).to_string();
            if self.printer.notation().has_stack() {
                title += &format!(" {}", Name::Stack(frame.number));
            }
            self.add(node.titled(title));
            depth -= 1;
        }
        self.is_cut |= depth > 0;
        let last = self.end_of_continuation(depth);
        self.add(Node::new(Key::Pending(0), Form::Pending, vec![last]));
    }

    /// Its frames are in the same order as those of the continuation itself: the top one is last.
    pub fn captured(&mut self, key: Key, k: Continuation) -> Node {
        let mut slots = Vec::new();
        let mut rest = k;
        for frame in self.state.frames_of(k, MOST_VALUES).take(MOST_CAPTURED_FRAMES) {
            slots.extend(self.slots_of(&frame).into_iter().rev());
            rest = frame.below;
        }
        self.is_cut |= rest.name() != Name::SHOW;
        slots.push(match rest.name() {
            Name::SHOW => self.end_of_continuation(0),
            _ => Slot::named(ELLIPSIS, Content::Nothing),
        });
        slots.reverse();
        let remark = self.printer.name_text(k.name()).into();
        Node { remark, ..Node::new(key, Form::Suspended, slots).titled("continuation") }
    }

    /// Some code, with an arrow to its environment if it has one.
    pub fn code(&mut self, expr: ExprId, scope: Option<Scope>, columns: usize) -> Slot {
        let text = self.printer.expr(expr);
        let content = scope.map_or(Content::Nothing, |scope| self.pointer_to(scope));
        Slot { label: wrapped(&text, columns, self.measure), content }
    }

    fn slots_of(&mut self, frame: &Frame) -> Vec<Slot> {
        let mut slots = vec![self.waiting(frame)];
        slots.extend(frame.values.iter().filter_map(|value| self.kept_by_frame(value)));
        slots
    }

    /// A frame's text, with an arrow to the environment that it keeps.
    fn waiting(&mut self, frame: &Frame) -> Slot {
        let scope = frame.env.and(self.watch.scopes.of_frame(frame));
        let mut content = scope.map_or(Content::Nothing, |scope| self.pointer_to(scope));
        let text = match self.printer.notation().has_frame_templates() {
            true => {
                // The template has the environment's name in it.
                content = content.target().map_or(Content::Nothing, Content::pointer);
                self.by_template(frame, scope)
            }
            false => self.printer.context(&self.state, frame),
        };
        Slot {
            label: wrapped(&text.fitted(FRAME_LENGTH, self.measure), NARROW, self.measure),
            content,
        }
    }

    /// A frame as the notation writes it, with its environment called what its box is.
    fn by_template(&mut self, frame: &Frame, scope: Option<Scope>) -> Text {
        let scope = scope.filter(|_| self.selection.has(Part::Env));
        let renamed =
            scope.and_then(|it| Some((it.env.name(), self.frame_name(self.frame_id(it))?)));
        let words = Arc::new(Words::new(renamed.into_iter().collect()));
        let mut printer = survey::printer(self.watch, self.selection).in_words(&words);
        printer.listed_frame(&self.state, frame)
    }

    /// A line with an arrow to a value that a frame holds.
    fn kept_by_frame(&mut self, value: &Value) -> Option<Slot> {
        let arrow = self.arrow_to_kept(value)?;
        Some(Slot::named(format!("  {}", self.value_text(value)), arrow))
    }

    /// An arrow to a value that is also written out. A cell, a continuation, or a closure that a
    /// definition names, is easy to find by its name and needs none.
    fn arrow_to_kept(&mut self, value: &Value) -> Option<Content> {
        let to = self.content(value, None).target()?;
        let has_name = match value {
            Value::Closure(closure) => self.printer.label(closure).is_some(),
            _ => matches!(to, Key::Cell(_) | Key::Captured(_)),
        };
        (!has_name).then(|| Content::pointer(to))
    }

    /// `Show`, or how many frames are left out.
    fn end_of_continuation(&mut self, omitted: usize) -> Slot {
        let text = match omitted {
            0 => self.printer.listed_empty_continuation(),
            _ => format!("{ELLIPSIS} {}", words::counted(omitted as u64, "more frame")).into(),
        };
        Slot::named(self.brief(&text), Content::Nothing)
    }
}
