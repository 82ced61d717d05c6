//! The continuation: a stack of frames.
//!
//! # Note: capturing a continuation
//!
//! The newest frames are in a `Vec`, where pushing and popping are fastest. `vcc` moves them to
//! an immutable list in the heap, which the machine and the captured value then share. A frame
//! comes back only for the step that uses it up, so capturing at every level of a deep recursion
//! takes linear time.

use std::iter;

use super::runtime::heap::copy_with_room;
use super::runtime::heap::{release_all, release_spare};
use super::{Entry, Env, Frame, Id, Machine, Scope};
use crate::syntax::ExprId;

/// The frames of `stack`, from last to first, and then those of `saved`.
#[derive(Default)]
pub struct Continuation {
    pub(super) stack: Vec<Entry>,
    pub(super) saved: Id<SavedContinuation>,
}

impl Clone for Continuation {
    fn clone(&self) -> Continuation {
        Continuation { stack: copy_with_room(&self.stack), saved: self.saved }
    }
}

/// A continuation in the heap. The first one there is `Show`, which has itself below it.
#[derive(Clone, Copy, Debug)]
pub struct SavedContinuation {
    pub top: Entry,
    pub below: Id<SavedContinuation>,
    pub depth: usize,
}

impl SavedContinuation {
    pub(super) fn show() -> SavedContinuation {
        let top = Entry { frame: Frame::Show, site: ExprId::NONE, pushed_at: 0 };
        SavedContinuation { top, below: Id::FIRST, depth: 0 }
    }
}

impl Drop for Continuation {
    fn drop(&mut self) {
        release_all(&mut self.stack);
    }
}

impl Machine {
    /// The frames of the continuation, top first, without `Show`.
    pub fn frames(&self) -> impl Iterator<Item = &Entry> {
        let saved = iter::successors(Some(&self.heap[self.k.saved]), |k| Some(&self.heap[k.below]));
        self.k.stack.iter().rev().chain(saved.take_while(|k| k.depth > 0).map(|k| &k.top))
    }

    /// The frame at `position`, and the position of the one below it, unless it is `Show`.
    ///
    /// Positions count through the frames in the heap, and then up the stack. So that of a captured
    /// continuation is its index.
    pub fn frame_at(&self, position: usize) -> Option<(&Entry, usize)> {
        match self.heap.saved.id_at(position) {
            Some(k) if k == Id::FIRST => None,
            Some(k) => Some((&self.heap[k].top, self.heap[k].below.index())),
            None => {
                let height = position - self.heap.saved.next_id().index();
                Some((self.k.stack.get(height)?, self.position_of_top(height)))
            }
        }
    }

    pub fn top_position(&self) -> usize {
        self.position_of_top(self.k.stack.len())
    }

    /// The position of the top frame if the stack were this high.
    fn position_of_top(&self, height: usize) -> usize {
        match height {
            0 => self.k.saved.index(),
            _ => self.heap.saved.next_id().index() + height - 1,
        }
    }

    /// How many frames stand on `Show`.
    pub fn depth(&self) -> usize {
        self.k.stack.len() + self.heap[self.k.saved].depth
    }

    #[inline(always)]
    pub(super) fn push(&mut self, site: ExprId, frame: Frame) -> &mut Machine {
        self.k.stack.push(Entry { frame, site, pushed_at: self.this_step() });
        self
    }

    /// Takes the top frame off, from the stack or else from the heap, unless it is `Show`.
    pub(super) fn pop(&mut self) -> Option<Entry> {
        self.k.stack.pop().or_else(|| {
            let SavedContinuation { top, below, depth } = self.heap[self.k.saved];
            self.k.saved = below;
            (depth > 0).then_some(top)
        })
    }

    /// Under dynamic scope, the environment of the call that `top` makes. Otherwise ρ0.
    pub(super) fn callers_env(&self, top: Entry) -> Env {
        let is_dynamic = self.semantics.scope == Scope::Dynamic;
        is_dynamic.then(|| top.frame.env()).flatten().unwrap_or(Env::INITIAL)
    }

    /// The current continuation, as a value.
    pub(super) fn capture(&mut self) -> Id<SavedContinuation> {
        // The stack gives its memory back as it empties, so that the frames are not held twice.
        self.k.stack.reverse();
        while let Some(top) = self.k.stack.pop() {
            if self.k.stack.len().is_multiple_of(1 << 16) {
                release_spare(&mut self.k.stack);
            }
            let below = self.k.saved;
            let depth = self.heap[below].depth + 1;
            self.k.saved = self.heap.saved.add(SavedContinuation { top, below, depth });
        }
        self.k.saved
    }

    /// Drops the current continuation for a captured one.
    pub(super) fn resume(&mut self, captured: Id<SavedContinuation>) -> &mut Machine {
        self.k.stack.clear();
        self.k.saved = captured;
        self
    }
}
