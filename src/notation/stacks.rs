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
        let known = self.memory.stacks.get(&k.number).copied();
        if let Some(name) = known.filter(|&name| name == Name::Stack(0) || self.has_defined(name)) {
            return self.name_text(name);
        }
        let adds_nothing =
            |frame: &Frame| self.notation.frame_form(&self.program, frame).in_stack.is_none();
        let above = state.frames_of(k, 1).take(FRAMES_SEARCHED).take_while(adds_nothing);
        let first = above.last().map_or(k, |frame| frame.below);
        if first.name() != Name::SHOW {
            self.note_mention(Mention::Stack(first));
        }
        self.memory.remember_stack(k.number, Name::Stack(first.number));
        self.name_text(Name::Stack(first.number))
    }
}
