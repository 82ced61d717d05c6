//! The frames of the calls that built-ins make. No expression of the program has their shape.

use super::Notation;
use crate::languages::Data;
use crate::machine::{Machine, Value, Walk};
use crate::wording::text::{ELLIPSIS, Text};

impl Notation {
    /// `(f 1 □)`, with `next` in place of the hole.
    pub(super) fn ready_call(&mut self, machine: &Machine, done: &[Value], next: &Text) -> Text {
        let is_bracketed = self.program.language.values.data == Data::SExpressions;
        let mut text = Text::from(if is_bracketed { "(" } else { "" });
        self.operands(machine, done.iter().copied(), &mut text);
        text.push(next).push_str(if is_bracketed { ")" } else { "" });
        text
    }

    /// What is left of `map` or its kin, as an expression that would do the same.
    pub(super) fn walk(
        &mut self,
        machine: &Machine,
        walk: Walk,
        is_calling: bool,
        state: &[Value],
        next: &Text,
    ) -> Text {
        let heap = machine.heap();
        // A pair that can change is written by its cells, so the frame does not say what is in them.
        let halves = |list: Value| {
            heap.spine(list).next().map_or([list; 2], |pair| [heap[pair].head, heap[pair].tail])
        };
        let mut hole = next.clone();
        if is_calling {
            let mut call = vec![state[0]];
            call.extend(state[2..].iter().map(|&list| halves(list)[0]));
            call.truncate(call.len() - usize::from(walk != Walk::Fold));
            hole = self.ready_call(machine, &call, next);
        }
        let mut gathered: Vec<Value> =
            heap.spine(state[1]).take(self.room / 2).map(|pair| heap[pair].head).collect();
        gathered.reverse();
        let mut text = Text::default();
        let earlier = |this: &mut Notation, text: &mut Text| {
            text.push_str(if gathered.is_empty() { "(cons " } else { "(cons* " });
            if gathered.len() == this.room / 2 {
                text.push_str(&format!("{ELLIPSIS} "));
            }
            this.operands(machine, gathered.iter().copied(), text);
        };
        let name = match walk {
            Walk::Map => {
                earlier(self, &mut text);
                text.push(&hole).push_str(" ");
                "map"
            }
            Walk::ForEach => {
                text.push_str("(begin ").push(&hole).push_str(" ");
                "for-each"
            }
            Walk::Filter => {
                text.push_str("(append ");
                if !gathered.is_empty() {
                    self.operands(
                        machine,
                        gathered.iter().copied(),
                        text.push_str("(list ").open(),
                    );
                    text.trim_end().close().push_str(") ");
                }
                let item = self.operand(machine, halves(state[2])[0]);
                text.push_str("(if ")
                    .push(&hole)
                    .push_str(" (list ")
                    .push(&item)
                    .push_str(") '()) ");
                "filter"
            }
            Walk::Fold => "foldl",
        };
        self.operands(
            machine,
            [state[0]].into_iter(),
            text.push_str("(").push_str(name).push_str(" "),
        );
        if walk == Walk::Fold {
            text.push(&hole).push_str(" ");
        }
        self.operands(machine, state[2..].iter().map(|&list| halves(list)[1]), &mut text);
        text.trim_end().push_str(if walk == Walk::Fold { ")" } else { "))" });
        text
    }

    /// Each value, and a space after it.
    fn operands(
        &mut self,
        machine: &Machine,
        mut values: impl Iterator<Item = Value>,
        text: &mut Text,
    ) {
        for value in values.by_ref().take(self.room / 2) {
            text.push(&self.operand(machine, value)).push_str(" ");
        }
        if values.next().is_some() {
            text.push_str(&format!("{ELLIPSIS} "));
        }
    }
}
