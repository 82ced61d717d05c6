//! Values, as a trace shows them and as a program prints them.

use std::fmt::Write;
use std::sync::Arc;

use super::{Notation, UNSET, WHOLE, continuation_name, env_name};
use crate::languages::Language;
use crate::machine::{Big, CellName, Closure, Heap, Machine, Scope, Value};
use crate::text::{CHARACTERS, ELLIPSIS, Text, clipped, width};

/// The longest closure that is written out wherever it is used. Longer ones go by name.
const SHORT_CLOSURE: usize = 24;

/// How to refer to the closure with this text and number: by the text if it is short, or as `c1`.
pub fn mention_of_closure(text: &Text, number: u64) -> Option<Text> {
    (width(text.as_str(), CHARACTERS) > SHORT_CLOSURE).then(|| format!("c{number}").into())
}

impl Notation {
    /// A value on its own.
    pub fn value(&mut self, machine: &Machine, value: Value) -> Text {
        let (heap, room) = (machine.heap(), self.room);
        match value {
            Value::Closure(closure) => self.closure(machine, &heap[closure]),
            Value::Pair(_) => {
                let as_lists = self.program.language.values.pairs_are_lists;
                let item = |text: &mut Text, item| _ = text.push(&self.mention(machine, item));
                // A character is at most 4 bytes, so this is past the room.
                structure(heap, value, as_lists, (4 * room).min(WHOLE), room < WHOLE, item)
                    .into_fitted(room)
            }
            Value::Big(big) => {
                clipped(&self.digits(&heap[big]), room, CHARACTERS).into_owned().into()
            }
            Value::Primitive(builtin) => builtin.name.into(),
            Value::Address(cell) | Value::Place(cell) => heap[cell].name.to_string().into(),
            Value::Continuation(k) => {
                format!("<{}>", continuation_name(heap[k].top.pushed_at)).into()
            }
            Value::Delayed(thunk) => {
                let mut text = Text::from("delay(");
                text.push(&self.expr(heap[thunk].expr)).push_str(", ");
                text.push_str(&env_name(heap, heap[thunk].env)).push_str(")");
                text.into_fitted(room)
            }
            _ => plain(heap, value).into(),
        }
    }

    /// A value inside something else, where a long closure goes by its name.
    pub fn mention(&mut self, machine: &Machine, value: Value) -> Text {
        let text = self.value(machine, value);
        match value {
            Value::Closure(closure) if self.room < WHOLE => {
                mention_of_closure(&text, machine.heap()[closure].number).unwrap_or(text)
            }
            _ => text,
        }
    }

    /// `(lambda (x) x, ρ0)`, or without the environment under dynamic scope.
    pub fn closure(&mut self, machine: &Machine, closure: &Closure) -> Text {
        let mut text = Text::from("(");
        text.open().push(&self.expr(closure.site)).close();
        if machine.semantics().scope == Scope::Lexical {
            let _ = write!(text, ", ρ{}", machine.heap()[closure.env].number);
        }
        text.push_str(")");
        text.into_fitted(self.room)
    }

    /// All the digits of a big integer.
    pub fn digits(&mut self, big: &Big) -> Arc<str> {
        self.digits.take_if(|(cached, _)| *cached != big.number);
        self.digits.get_or_insert_with(|| (big.number, big.value.to_string().into())).1.clone()
    }
}

/// A value as the program prints it, or `None` if that takes over `limit` bytes.
pub fn answer(language: &Language, heap: &Heap, value: Value, limit: usize) -> Option<String> {
    let item = |text: &mut Text, item: Value| {
        match item {
            Value::Closure(_) | Value::Primitive(_) => text.push_str("<function>"),
            Value::Continuation(_) => text.push_str("<continuation>"),
            Value::Address(cell) => {
                let (CellName::Address(address) | CellName::Thunk(address)) = heap[cell].name;
                text.push_str(&(language.values.address)(address))
            }
            _ => text.push_str(&plain(heap, item)),
        };
    };
    let text = structure(heap, value, language.values.pairs_are_lists, limit, false, item);
    (text.as_str().len() <= limit).then(|| text.into())
}

/// The values that are written in the same way everywhere.
fn plain(heap: &Heap, value: Value) -> String {
    match value {
        Value::Int(small) => small.to_string(),
        Value::Big(big) => heap[big].value.to_string(),
        Value::True => "true".into(),
        Value::False => "false".into(),
        Value::Unit => "()".into(),
        Value::Nil => "[]".into(),
        Value::Failed => "*failed*".into(),
        _ => UNSET.into(),
    }
}

/// What is left to write of a value made of pairs.
enum Task {
    Value(Value),
    /// What follows an item of a list, or the first half of a tuple.
    Tail(Value),
    /// Closes a bracket, and this many droppable parts.
    End(usize),
}

/// Writes nested pairs, with `item` for everything else. Past `limit` bytes, the rest is `…`.
fn structure(
    heap: &Heap,
    value: Value,
    as_lists: bool,
    limit: usize,
    with_parts: bool,
    mut item: impl FnMut(&mut Text, Value),
) -> Text {
    let (open, close) = if as_lists { ("[", "]") } else { ("(", ")") };
    let (mut text, mut tasks) = (Text::default(), vec![Task::Value(value)]);
    while let Some(task) = tasks.pop() {
        let full = text.as_str().len() > limit;
        match task {
            Task::Value(_) if full => _ = text.write_char(ELLIPSIS),
            Task::Value(Value::Pair(pair)) => {
                text.push_str(open);
                if with_parts {
                    text.open();
                }
                let end = Task::End(usize::from(with_parts));
                tasks.extend([end, Task::Tail(heap[pair].tail), Task::Value(heap[pair].head)]);
            }
            Task::Value(value) => item(&mut text, value),
            Task::Tail(Value::Nil) if as_lists => {}
            Task::Tail(tail) => {
                let continues = as_lists && matches!(tail, Value::Pair(_));
                text.push_str(if as_lists && !continues { " . " } else { ", " });
                if let (true, Some(Task::End(parts))) = (with_parts, tasks.last_mut()) {
                    *parts += 1;
                    text.open();
                }
                match tail {
                    Value::Pair(pair) if continues && !full => {
                        tasks.extend([Task::Tail(heap[pair].tail), Task::Value(heap[pair].head)]);
                    }
                    _ => tasks.push(Task::Value(tail)),
                }
            }
            Task::End(parts) => {
                (0..parts).for_each(|_| _ = text.close());
                text.push_str(close);
            }
        }
    }
    text
}
