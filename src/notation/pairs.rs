//! Lists and tuples, written without recursion and only as far as there is room.

use std::fmt::Write;

use crate::machine::{Heap, Value};
use crate::wording::text::{ELLIPSIS, Text};

/// What is left to write of a value made of pairs.
enum Task {
    Value(Value),
    /// What follows an item of a list, or the first half of a tuple.
    Tail(Value),
    /// Closes a bracket, and this many droppable parts.
    End(usize),
}

/// Writes nested pairs, with `item` for everything else. Past `limit` bytes, the rest is `…`.
pub fn structure(
    heap: &Heap,
    value: Value,
    as_lists: bool,
    limit: usize,
    with_parts: bool,
    mut item: impl FnMut(&mut Text, Value),
) -> Text {
    let (open, close) = if as_lists { ("[", "]") } else { ("(", ")") };
    let mut text = Text::default();
    let mut tasks = vec![Task::Value(value)];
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
                for _ in 0..parts {
                    text.close();
                }
                text.push_str(close);
            }
        }
    }
    text
}
