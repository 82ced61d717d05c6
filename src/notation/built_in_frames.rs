//! The frames of the calls that built-ins make. No expression of the program has their shape.

use std::{iter, slice};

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
            (Context::HigherOrder { kind, is_calling }, [function, results, lists @ ..]) => {
                let (items, rests): (Vec<_>, Vec<_>) =
                    lists.iter().map(|list| self.head_and_tail(list)).unzip();
                let mut plug = plug.clone();
                if is_calling {
                    // The hole is the last argument: the last item, or for a fold, the result so far.
                    let before_hole =
                        &items[..items.len() - usize::from(kind != HigherOrderCall::Fold)];
                    plug = self.call(&[slice::from_ref(function), before_hole].concat(), &plug);
                }
                let mut text = Text::default();
                let name = self.current_item(kind, results, &items, &plug, &mut text);
                self.operands([function], text.push_str("(").push_str(name).push_str(" "));
                if kind == HigherOrderCall::Fold {
                    text.push(&plug).push_str(" ");
                }
                self.operands(&rests, &mut text);
                text.trim_end().push_str(if kind == HigherOrderCall::Fold { ")" } else { "))" });
                text
            }
            _ => plug.clone(),
        }
    }

    /// `(f 1 □)`
    fn call(&mut self, done: &[Value], plug: &Text) -> Text {
        let is_bracketed = self.data == Data::SExpressions;
        let mut text = Text::from(if is_bracketed { "(" } else { "" });
        self.operands(done, &mut text);
        text.push(plug).push_str(if is_bracketed { ")" } else { "" });
        text
    }

    /// Starts an expression that joins the `results` so far and the call on the current `items` to
    /// a call on the rest of the lists. It gives the name of the built-in for that call.
    fn current_item(
        &mut self,
        kind: HigherOrderCall,
        results: &Value,
        items: &[Value],
        plug: &Text,
        text: &mut Text,
    ) -> &'static str {
        let pairs = iter::successors(self.pair(results), |pair| self.pair(&pair.tail));
        let mut results: Vec<Value> = pairs.take(self.most_values).map(|pair| pair.head).collect();
        results.reverse();
        match kind {
            HigherOrderCall::Map => {
                text.push_str(if results.is_empty() { "(cons " } else { "(cons* " });
                if results.len() == self.most_values {
                    text.push_str(&format!("{ELLIPSIS} "));
                }
                self.operands(&results, text);
                text.push(plug).push_str(" ");
                "map"
            }
            HigherOrderCall::ForEach => {
                text.push_str("(begin ").push(plug).push_str(" ");
                "for-each"
            }
            HigherOrderCall::Filter => {
                text.push_str("(append ");
                if !results.is_empty() {
                    self.operands(&results, text.push_str("(list ").open());
                    text.trim_end().close().push_str(") ");
                }
                self.operands(items, text.push_str("(if ").push(plug).push_str(" (list "));
                text.trim_end().push_str(") '()) ");
                "filter"
            }
            HigherOrderCall::Fold => "foldl",
        }
    }

    fn pair(&self, value: &Value) -> Option<Pair> {
        if let Value::Pair(pair) = *value { self.state.pair(pair) } else { None }
    }

    /// A pair that can change gives its cells, so the frame does not say what is in them.
    fn head_and_tail(&self, list: &Value) -> (Value, Value) {
        self.pair(list).map_or((list.clone(), list.clone()), |pair| (pair.head, pair.tail))
    }

    /// Each value, and a space after it.
    fn operands<'v>(&mut self, values: impl IntoIterator<Item = &'v Value>, text: &mut Text) {
        let mut values = values.into_iter();
        for value in values.by_ref().take(self.most_values) {
            text.push(&(self.operand)(value)).push_str(" ");
        }
        if values.next().is_some() {
            text.push_str(&format!("{ELLIPSIS} "));
        }
    }
}
