//! The stack of values that some notations draw from the frames of a continuation.
//!
//! Most frames add nothing to it. So a stack is named after the first frame that does: if that is the
//! top frame of k7, the stack is s7.

use super::glossary::Mention;
use super::links::Link;
use super::{Name, Printer};
use crate::state::{Continuation, Frame, State};
use crate::wording::text::Text;

/// How many frames are searched for one that adds to the stack. The next then gives it its name.
const FRAMES_SEARCHED: usize = 32;

impl Printer {
    /// What `frame` adds to the stack, on the name of the rest of that.
    pub fn stack_link(&mut self, state: &State, frame: &Frame) -> Text {
        let links = self.recalled_links(state, frame);
        let entry = links.as_ref().and_then(|links| links.in_stack.as_ref());
        Link::around(entry, &self.name_of_stack(state, frame.below))
    }

    /// The name of the stack that is drawn from `k`.
    pub(super) fn name_of_stack(&mut self, state: &State, k: Continuation) -> Text {
        if !self.notation.has_stack() {
            return self.notation.stack.empty.clone().into();
        }
        let name = self.known_stack(k).unwrap_or_else(|| self.find_stack(state, k));
        self.memory.remember_stack(k.number, name);
        self.name_text(name)
    }

    /// The first frame that adds to the stack, if one is near the top.
    pub fn top_of_stack(&self, state: &State) -> Option<Frame> {
        state.frames(1).take(FRAMES_SEARCHED).find(|frame| self.adds_to_stack(frame))
    }

    fn adds_to_stack(&self, frame: &Frame) -> bool {
        self.notation.frame_form(&self.program, frame).in_stack.is_some()
    }

    /// The name of the stack of `k`, if a line has had it already.
    fn known_stack(&self, k: Continuation) -> Option<Name> {
        let name = self.memory.stacks.get(&k.number).copied();
        name.filter(|&name| name == Name::Stack(0) || self.has_defined(name))
    }

    fn find_stack(&mut self, state: &State, mut k: Continuation) -> Name {
        for frame in state.frames_of(k, 1).take(FRAMES_SEARCHED) {
            if self.adds_to_stack(&frame) {
                break;
            }
            k = frame.below;
            if let Some(name) = self.known_stack(k) {
                return name;
            }
        }
        if k.name() != Name::SHOW {
            self.note_mention(Mention::Stack(k));
        }
        Name::Stack(k.number)
    }
}
