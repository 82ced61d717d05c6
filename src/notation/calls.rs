//! The frames of the calls that built-ins make. No expression of the program has their shape.

use crate::languages::Data;
use crate::machine::{Frame, Heap, HigherOrderCall, Value};
use crate::wording::text::{ELLIPSIS, Text};

pub struct BuiltInFrame<'w> {
    pub heap: &'w Heap,
    pub data: Data,
    pub room: usize,
    /// Writes a value where it stands for an expression.
    pub operand: &'w mut dyn FnMut(Value) -> Text,
}

impl BuiltInFrame<'_> {
    /// `frame`, which is `Ready` or `Walk`, with `next` in place of its hole.
    pub fn write(&mut self, frame: Frame, next: &Text) -> Text {
        match frame {
            Frame::Ready { done, .. } => self.ready_call(&self.heap.operands_up_to(done), next),
            Frame::HigherOrderCall { walk, is_calling, state, .. } => {
                self.walk(walk, is_calling, &self.heap.operands_up_to(Some(state)), next)
            }
            _ => next.clone(),
        }
    }

    /// `(f 1 □)`, with `next` in place of the hole.
    fn ready_call(&mut self, done: &[Value], next: &Text) -> Text {
        let is_bracketed = self.data == Data::SExpressions;
        let mut text = Text::from(if is_bracketed { "(" } else { "" });
        self.operands(done.iter().copied(), &mut text);
        text.push(next).push_str(if is_bracketed { ")" } else { "" });
        text
    }

    /// What is left of `map` or its kin, as an expression that would do the same.
    fn walk(
        &mut self,
        walk: HigherOrderCall,
        is_calling: bool,
        state: &[Value],
        next: &Text,
    ) -> Text {
        let heap = self.heap;
        // A pair that can change is written by its cells, so the frame does not say what is in them.
        let halves = |list: Value| {
            heap.spine(list).next().map_or([list; 2], |pair| [heap[pair].head, heap[pair].tail])
        };
        let mut hole = next.clone();
        if is_calling {
            let mut call = vec![state[0]];
            call.extend(state[2..].iter().map(|&list| halves(list)[0]));
            call.truncate(call.len() - usize::from(walk != HigherOrderCall::Fold));
            hole = self.ready_call(&call, next);
        }
        let mut gathered: Vec<Value> =
            heap.spine(state[1]).take(self.room / 2).map(|pair| heap[pair].head).collect();
        gathered.reverse();
        let mut text = Text::default();
        let earlier = |this: &mut Self, text: &mut Text| {
            text.push_str(if gathered.is_empty() { "(cons " } else { "(cons* " });
            if gathered.len() == this.room / 2 {
                text.push_str(&format!("{ELLIPSIS} "));
            }
            this.operands(gathered.iter().copied(), text);
        };
        let name = match walk {
            HigherOrderCall::Map => {
                earlier(self, &mut text);
                text.push(&hole).push_str(" ");
                "map"
            }
            HigherOrderCall::ForEach => {
                text.push_str("(begin ").push(&hole).push_str(" ");
                "for-each"
            }
            HigherOrderCall::Filter => {
                text.push_str("(append ");
                if !gathered.is_empty() {
                    self.operands(gathered.iter().copied(), text.push_str("(list ").open());
                    text.trim_end().close().push_str(") ");
                }
                let item = (self.operand)(halves(state[2])[0]);
                text.push_str("(if ")
                    .push(&hole)
                    .push_str(" (list ")
                    .push(&item)
                    .push_str(") '()) ");
                "filter"
            }
            HigherOrderCall::Fold => "foldl",
        };
        self.operands([state[0]].into_iter(), text.push_str("(").push_str(name).push_str(" "));
        if walk == HigherOrderCall::Fold {
            text.push(&hole).push_str(" ");
        }
        self.operands(state[2..].iter().map(|&list| halves(list)[1]), &mut text);
        text.trim_end().push_str(if walk == HigherOrderCall::Fold { ")" } else { "))" });
        text
    }

    /// Each value, and a space after it.
    fn operands(&mut self, mut values: impl Iterator<Item = Value>, text: &mut Text) {
        for value in values.by_ref().take(self.room / 2) {
            text.push(&(self.operand)(value)).push_str(" ");
        }
        if values.next().is_some() {
            text.push_str(&format!("{ELLIPSIS} "));
        }
    }
}
