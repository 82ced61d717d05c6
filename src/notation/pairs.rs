//! Lists, tuples, vectors and records, written without recursion and only as far as there is room.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::languages::Data;
use crate::machine::{Heap, Id, Tree, Value, Vector};
use crate::syntax::Field;
use crate::wording::text::{CHARACTERS, ELLIPSIS, Text, clipped};

/// How to write a structure.
#[derive(Clone, Copy)]
pub struct Style {
    pub data: Data,
    /// Past this many bytes, the rest is `…`.
    pub limit: usize,
    pub with_parts: bool,
    /// Whether to write what each cell holds now. If not, the text never changes.
    pub reads_cells: bool,
}

/// What is left to write.
enum Task {
    Value(Value),
    /// What follows an item of a list, or the first half of a tuple.
    Tail(Value, Data),
    /// What comes before a field's value, and whether it is the first field.
    Label(Field, bool),
    /// What comes after it.
    AfterField,
    /// The slots of a vector from this one.
    Slots(Id<Vector>, usize),
    /// Closes a bracket, and this many droppable parts.
    End(usize, &'static str),
}

/// Writes nested pairs and vectors, with `item` for everything else.
pub fn structure(
    tree: &Tree,
    heap: &Heap,
    value: Value,
    style: Style,
    mut item: impl FnMut(&mut Text, Value),
) -> Text {
    let in_braces = style.data == Data::Braces;
    let read = |half: Value| if style.reads_cells { heap.dereference(half) } else { half };
    // Only cells can make a cycle. Each of its entrances gets a number when it is first written.
    // A text that is to be shortened ends anyway, and must not take a walk over the whole value.
    let has_cells = style.reads_cells && !style.with_parts && style.data == Data::SExpressions;
    let entrances = if has_cells { cycles(heap, value) } else { FxHashSet::default() };
    let mut labels = FxHashMap::default();
    let mut text = Text::default();
    let mut tasks = vec![Task::Value(value)];
    let another = |text: &mut Text, tasks: &mut Vec<Task>, separator: &str| {
        text.push_str(separator);
        if let (true, Some(Task::End(parts, _))) = (style.with_parts, tasks.last_mut()) {
            *parts += 1;
            text.open();
        }
    };
    while let Some(task) = tasks.pop() {
        let full = text.as_str().len() > style.limit;
        match task {
            Task::Value(_) if full => _ = text.write_char(ELLIPSIS),
            Task::Value(value) if let Some(label) = labels.get(&value) => {
                _ = write!(text, "#{label}#")
            }
            // A program prints nothing of what these hold.
            Task::Value(whole @ Value::Record(_)) if style.reads_cells => item(&mut text, whole),
            Task::Value(whole @ Value::Pair(_)) if style.reads_cells && in_braces => {
                item(&mut text, whole)
            }
            Task::Value(Value::Record(record)) => {
                text.push_str(if in_braces { "{record" } else { "{" });
                tasks.push(Task::End(0, "}"));
                let fields: Vec<_> = heap[record].fields(tree, heap).take(style.limit).collect();
                for (index, (field, held)) in fields.into_iter().enumerate().rev() {
                    tasks.extend([
                        Task::AfterField,
                        Task::Value(held),
                        Task::Label(field, index == 0),
                    ]);
                }
            }
            Task::Label(field, is_first) => {
                let name = clipped(tree.name(field.name), style.limit, CHARACTERS);
                let separator = if is_first { "" } else { "; " };
                let sign = if field.has_cell { "<=" } else { "=" };
                _ = match in_braces {
                    true => write!(text, " {{{name} "),
                    false => write!(text, "{separator}{name} {sign} "),
                };
                if style.with_parts {
                    text.open();
                }
            }
            Task::AfterField => {
                if style.with_parts {
                    text.close();
                }
                text.push_str(if in_braces { "}" } else { "" });
                // Once there is no more room, the later fields are left out.
                if full {
                    while tasks.pop_if(|task| !matches!(task, Task::End(..))).is_some() {}
                }
            }
            Task::Value(whole @ (Value::Pair(_) | Value::List(_) | Value::Vector(_))) => {
                let data = if matches!(whole, Value::List(_)) { Data::Lists } else { style.data };
                let (open, _, close) = punctuation(data);
                if entrances.contains(&whole) {
                    let _ = write!(text, "#{}=", labels.len());
                    labels.insert(whole, labels.len());
                }
                text.push_str(if matches!(whole, Value::Vector(_)) { "#(" } else { open });
                if style.with_parts {
                    text.open();
                }
                tasks.push(Task::End(usize::from(style.with_parts), close));
                match whole {
                    Value::Vector(vector) => tasks.push(Task::Slots(vector, 0)),
                    Value::Pair(pair) | Value::List(pair) => tasks.extend([
                        Task::Tail(read(heap[pair].tail), data),
                        Task::Value(read(heap[pair].head)),
                    ]),
                    _ => {}
                }
            }
            Task::Value(value) => item(&mut text, value),
            Task::Tail(Value::Nil, Data::Lists | Data::SExpressions) => {}
            Task::Tail(tail, data) => {
                let as_lists = matches!(data, Data::Lists | Data::SExpressions);
                let (_, separator, _) = punctuation(data);
                let continues = as_lists
                    && matches!(tail, Value::Pair(_) | Value::List(_))
                    && !entrances.contains(&tail);
                another(
                    &mut text,
                    &mut tasks,
                    if as_lists && !continues { " . " } else { separator },
                );
                match tail {
                    Value::Pair(pair) | Value::List(pair) if continues && !full => {
                        tasks.extend([
                            Task::Tail(read(heap[pair].tail), data),
                            Task::Value(read(heap[pair].head)),
                        ]);
                    }
                    _ => tasks.push(Task::Value(tail)),
                }
            }
            Task::Slots(vector, index) => {
                let Some(cell) = heap[vector].cell(index) else { continue };
                if index > 0 {
                    another(&mut text, &mut tasks, " ");
                }
                tasks.extend((!full).then_some(Task::Slots(vector, index + 1)));
                tasks.push(Task::Value(read(Value::Place(cell))));
            }
            Task::End(parts, close) => {
                for _ in 0..parts {
                    text.close();
                }
                text.push_str(close);
            }
        }
    }
    text
}

/// What comes before, between and after the items.
fn punctuation(data: Data) -> (&'static str, &'static str, &'static str) {
    match data {
        Data::Tuples => ("(", ", ", ")"),
        Data::Lists => ("[", ", ", "]"),
        Data::SExpressions => ("(", " ", ")"),
        Data::Braces => ("{pair ", " ", "}"),
    }
}

/// The pairs and vectors that are met again inside themselves. Mere sharing does not count.
fn cycles(heap: &Heap, root: Value) -> FxHashSet<Value> {
    let mut entrances = FxHashSet::default();
    // Whether each that has been met is still being looked into.
    let mut is_open = FxHashMap::default();
    let mut pending = vec![(root, false)];
    while let Some((value, is_leaving)) = pending.pop() {
        match (value, is_open.get(&value)) {
            _ if is_leaving => _ = is_open.insert(value, false),
            (_, Some(true)) => _ = entrances.insert(value),
            (Value::Pair(_) | Value::Vector(_), None) => {
                is_open.insert(value, true);
                pending.push((value, true));
                match value {
                    Value::Vector(vector) => pending
                        .extend(heap[vector].cells().rev().map(|cell| (heap[cell].content, false))),
                    Value::Pair(pair) => pending.extend(
                        heap.head_and_tail(pair).into_iter().rev().map(|half| (half, false)),
                    ),
                    _ => {}
                }
            }
            _ => {}
        }
    }
    entrances
}
