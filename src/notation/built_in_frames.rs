//! The frames of the calls that built-ins make. No expression of the program has their shape.

use std::iter;

use super::higher_order::{Slot, slots};
use crate::languages::Data;
use crate::machine::HigherOrderCall;
use crate::state::{Context, Frame, Pair, State, Value};
use crate::wording::text::{ELLIPSIS, Text};

pub struct BuiltInFrame<'w> {
    pub state: &'w State<'w>,
    pub data: Data,
    /// The most values of one list that are written.
    pub most_values: usize,
    /// Writes a value where it stands for an expression.
    pub operand: &'w mut dyn FnMut(&Value) -> Text,
}

impl BuiltInFrame<'_> {
    /// `frame`, with `plug` in its hole. Any other kind of frame adds nothing to the plug.
    pub fn write(&mut self, frame: &Frame, plug: &Text) -> Text {
        match (frame.context, &frame.values[..]) {
            (Context::BuiltInCall, done) => self.call(done, plug),
            (Context::UnderLambda, [variable]) => {
                let mut text = Text::from("λ");
                text.push(&(self.operand)(variable)).push_str(". ").push(plug);
                text
            }
            (Context::HigherOrder { kind, is_calling }, [function, so_far, lists @ ..]) => {
                self.higher_order(kind, is_calling, [function, so_far], lists, plug)
            }
            _ => plug.clone(),
        }
    }

    fn higher_order(
        &mut self,
        kind: HigherOrderCall,
        is_calling: bool,
        [function, so_far]: [&Value; 2],
        lists: &[Value],
        plug: &Text,
    ) -> Text {
        let (items, rests): (Vec<_>, Vec<_>) =
            lists.iter().map(|list| self.head_and_tail(list)).unzip();
        // The hole is the last argument of the call that is about to be made.
        let mut call = kind.call_on(function.clone(), so_far.clone(), &items);
        call.pop();
        let plug = if is_calling { self.call(&call, plug) } else { plug.clone() };
        let pairs = iter::successors(self.pair(so_far), |pair| self.pair(&pair.tail));
        let mut results: Vec<Value> = pairs.take(self.most_values).map(|pair| pair.head).collect();
        results.reverse();
        let mut text = Text::default();
        for slot in slots(kind, !results.is_empty()) {
            _ = match slot {
                Slot::Text(words) => text.push_str(words),
                Slot::Plug => text.push(&plug),
                Slot::Function => self.row([function], &mut text),
                Slot::SoFar => self.row([so_far], &mut text),
                Slot::Results if results.len() == self.most_values => {
                    self.row(&results, text.push_str(&format!("{ELLIPSIS} ")))
                }
                Slot::Results => self.row(&results, &mut text),
                Slot::Kept => self.row(&results, text.open()).close(),
                Slot::Items => self.row(&items, &mut text),
                Slot::Rests => self.row(&rests, &mut text),
                Slot::Lists => self.row(lists, &mut text),
            };
        }
        text
    }

    /// `(f 1 □)`
    fn call(&mut self, done: &[Value], plug: &Text) -> Text {
        let is_bracketed = self.data == Data::SExpressions;
        let mut text = Text::from(if is_bracketed { "(" } else { "" });
        self.row(done, &mut text).push_str(if done.is_empty() { "" } else { " " });
        text.push(plug).push_str(if is_bracketed { ")" } else { "" });
        text
    }

    fn pair(&self, value: &Value) -> Option<Pair> {
        if let Value::Pair(pair) = *value { self.state.pair(pair) } else { None }
    }

    /// A pair that can change gives its cells, so the frame does not say what is in them.
    fn head_and_tail(&self, list: &Value) -> (Value, Value) {
        self.pair(list).map_or((list.clone(), list.clone()), |pair| (pair.head, pair.tail))
    }

    /// The values, with spaces between them.
    fn row<'v, 't>(
        &mut self,
        values: impl IntoIterator<Item = &'v Value>,
        text: &'t mut Text,
    ) -> &'t mut Text {
        let mut values = values.into_iter();
        for (index, value) in values.by_ref().take(self.most_values).enumerate() {
            text.push_str(if index > 0 { " " } else { "" }).push(&(self.operand)(value));
        }
        if values.next().is_some() {
            text.push_str(&format!(" {ELLIPSIS}"));
        }
        text
    }
}
