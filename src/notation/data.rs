//! Lists, tuples, vectors and records, written without recursion and only up to a limit.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::records::Records;
use crate::languages::Data;
use crate::machine::Tree;
use crate::state::{Compound, State, Value, Vector};
use crate::syntax::Field;
use crate::wording::text::{CHARACTERS, ELLIPSIS, Text, clipped};

/// How to write a structure.
#[derive(Clone, Copy)]
pub struct Style {
    pub data: Data,
    /// Past this many bytes, the rest is `…`.
    pub limit: usize,
    /// Whether to mark the parts that shortening may drop.
    pub with_parts: bool,
    /// Whether to write what each cell holds now. If not, the text never changes.
    pub reads_cells: bool,
    /// Whether the whole is written as an expression, so that a list is quoted.
    pub is_expression: bool,
}

/// What is left to write.
pub(super) enum Task {
    Value(Value),
    /// A value where an expression belongs, as in a constructor's call.
    Expression(Value),
    Text(&'static str),
    /// What comes before another item. Past the limit, that one and those after it are left out.
    Another(&'static str),
    /// What follows the head of a mutable pair, given its tail.
    MutableTail(Value),
    /// What follows the head of this pair.
    Tail(Compound, Data),
    /// What comes before a field's value, and whether it is the first field.
    Label(Field, bool),
    /// What comes after it.
    AfterField,
    /// The slots of a vector from this one.
    Slots(Vector, usize),
    /// Closes a bracket, and this many droppable parts.
    End(usize, &'static str),
}

/// What tells one pair or vector from another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Identity {
    Pair(u64),
    Vector(u64),
    Record(u64),
}

/// Writes nested pairs, vectors and records, with `item` for everything else.
pub fn structure(
    tree: &Tree,
    state: &State,
    value: &Value,
    style: Style,
    mut item: impl FnMut(&mut Text, &Value),
) -> Text {
    let in_braces = style.data == Data::Braces;
    let read = |held: Value| if style.reads_cells { state.contents(held) } else { held };
    let halves = |pair: Compound, data: Data| {
        let head = state.pair(pair).map_or(Value::Unset, |pair| read(pair.head));
        [Task::Tail(pair, data), Task::Value(head)]
    };
    // Only cells can make a cycle. Each of its entrances gets a number when it is first written.
    // A text that is to be shortened ends anyway, and must not take a walk over the whole value.
    let has_cells = style.reads_cells && !style.with_parts && style.data.is_like_scheme();
    let entrances = if has_cells { cycles(state, value) } else { FxHashSet::default() };
    let entrance = |value: &Value| identity(value).filter(|it| entrances.contains(it));
    let mut labels = FxHashMap::default();
    let mut text = Text::default();
    let mut tasks =
        vec![if style.is_expression { Task::Expression } else { Task::Value }(value.clone())];
    let another = |text: &mut Text, tasks: &mut Vec<Task>, separator: &str| {
        text.push_str(separator);
        if let (true, Some(Task::End(parts, _))) = (style.with_parts, tasks.last_mut()) {
            *parts += 1;
            text.open();
        }
    };
    while let Some(task) = tasks.pop() {
        let is_full = text.as_str().len() > style.limit;
        match task {
            Task::Value(_) | Task::Expression(_) if is_full => _ = text.write_char(ELLIPSIS),
            Task::Text(words) => _ = text.push_str(words),
            Task::Another(separator) => {
                another(&mut text, &mut tasks, separator);
                if is_full {
                    _ = text.write_char(ELLIPSIS);
                    while tasks.pop_if(|task| !matches!(task, Task::End(..))).is_some() {}
                }
            }
            Task::Expression(value) => {
                let records = Records { tree, state, style };
                match records.expression(&value, entrances.is_empty()) {
                    Some(spelled) => spelled.start(&mut text, &mut tasks),
                    None => {
                        text.push_str(if records.is_quoted(&value) { "'" } else { "" });
                        tasks.push(Task::Value(value));
                    }
                }
            }
            Task::MutableTail(tail) => {
                let records = Records { tree, state, style };
                let next = records.mutable_pair(&tail).filter(|_| entrance(&tail).is_none());
                tasks.extend(match (next, tail) {
                    (Some([head, tail]), _) => {
                        vec![Task::MutableTail(tail), Task::Value(head), Task::Another(" ")]
                    }
                    (None, Value::Nil) => Vec::new(),
                    (None, tail) => vec![Task::Value(tail), Task::Another(" . ")],
                });
            }
            Task::Value(value)
                if let Some(label) = entrance(&value).and_then(|it| labels.get(&it)) =>
            {
                _ = write!(text, "#{label}#")
            }
            // A program prints nothing of what this holds.
            Task::Value(whole @ Value::Pair(_)) if style.reads_cells && in_braces => {
                item(&mut text, &whole)
            }
            Task::Value(whole @ Value::Record(record)) => {
                let spelled =
                    state.record(record).and_then(|it| Records { tree, state, style }.spelled(it));
                let Some(spelled) = spelled else {
                    item(&mut text, &whole);
                    continue;
                };
                if let Some(entrance) = entrance(&whole) {
                    _ = write!(text, "#{}=", labels.len());
                    labels.insert(entrance, labels.len());
                }
                spelled.start(&mut text, &mut tasks);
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
                // Past the limit, the later fields are left out.
                if is_full {
                    while tasks.pop_if(|task| !matches!(task, Task::End(..))).is_some() {}
                }
            }
            Task::Value(whole @ (Value::Pair(_) | Value::List(_) | Value::Vector(_))) => {
                let data = if matches!(whole, Value::List(_)) { Data::Lists } else { style.data };
                let (open, _, close) = punctuation(data);
                if let Some(entrance) = entrance(&whole) {
                    let _ = write!(text, "#{}=", labels.len());
                    labels.insert(entrance, labels.len());
                }
                text.push_str(if matches!(whole, Value::Vector(_)) { "#(" } else { open });
                if style.with_parts {
                    text.open();
                }
                tasks.push(Task::End(usize::from(style.with_parts), close));
                match whole {
                    Value::Vector(vector) => tasks.push(Task::Slots(vector, 0)),
                    Value::Pair(pair) | Value::List(pair) => tasks.extend(halves(pair, data)),
                    _ => {}
                }
            }
            Task::Value(value) => item(&mut text, &value),
            Task::Tail(pair, data) => {
                let tail = state.pair(pair).map_or(Value::Unset, |pair| read(pair.tail));
                let as_lists =
                    matches!(data, Data::Lists | Data::SExpressions | Data::Parenthesised);
                if as_lists && matches!(tail, Value::Nil) {
                    continue;
                }
                let is_pair = matches!(tail, Value::Pair(_) | Value::List(_));
                let continues = as_lists && is_pair && entrance(&tail).is_none();
                let separator = if as_lists && !continues { " . " } else { punctuation(data).1 };
                another(&mut text, &mut tasks, separator);
                match tail {
                    Value::Pair(pair) | Value::List(pair) if continues && !is_full => {
                        tasks.extend(halves(pair, data));
                    }
                    _ => tasks.push(Task::Value(tail)),
                }
            }
            Task::Slots(vector, index) => {
                let Some(cell) = vector.slot(index) else { continue };
                if index > 0 {
                    another(&mut text, &mut tasks, " ");
                }
                tasks.extend((!is_full).then_some(Task::Slots(vector, index + 1)));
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
        Data::SExpressions | Data::Parenthesised => ("(", " ", ")"),
        Data::Braces => ("{pair ", " ", "}"),
    }
}

fn identity(value: &Value) -> Option<Identity> {
    match value {
        Value::Pair(pair) => Some(Identity::Pair(pair.number)),
        Value::Vector(vector) => Some(Identity::Vector(vector.number)),
        Value::Record(record) => Some(Identity::Record(record.number)),
        _ => None,
    }
}

/// The half of a pair, the slot of a vector or the field of a record at `index`.
fn child(state: &State, parent: &Value, index: usize) -> Option<Value> {
    let held = match (parent, index) {
        (Value::Pair(pair), 0) => state.pair(*pair)?.head,
        (Value::Pair(pair), 1) => state.pair(*pair)?.tail,
        (Value::Vector(vector), _) => Value::Place(vector.slot(index)?),
        (Value::Record(record), _) => state.record(*record)?.values.get(index)?.clone(),
        _ => return None,
    };
    Some(state.contents(held))
}

/// The pairs and vectors that are met again inside themselves. Mere sharing does not count.
fn cycles(state: &State, root: &Value) -> FxHashSet<Identity> {
    let mut entrances = FxHashSet::default();
    // For each that has been met, whether the search is still inside it.
    let mut is_open = FxHashMap::from_iter(identity(root).map(|root| (root, true)));
    // The way from the root, with the next child to look at in each.
    let mut path = vec![(root.clone(), 0)];
    while let Some((parent, index)) = path.last_mut() {
        let Some(child) = child(state, parent, *index) else {
            is_open.extend(identity(parent).map(|parent| (parent, false)));
            path.pop();
            continue;
        };
        *index += 1;
        let Some(identity) = identity(&child) else { continue };
        match is_open.get(&identity) {
            Some(true) => _ = entrances.insert(identity),
            Some(false) => {}
            None => {
                is_open.insert(identity, true);
                path.push((child, 0));
            }
        }
    }
    entrances
}
