//! How each kind of record is written. `data.rs` writes the parts.

use std::iter;

use super::data::{Style, Task};
use crate::languages::Data;
use crate::machine::{RecordKind, Tree};
use crate::state::{Record, State, Value};
use crate::wording::text::{CHARACTERS, Text, clipped};

#[derive(Clone, Copy)]
pub struct Records<'r> {
    pub tree: &'r Tree,
    pub state: &'r State<'r>,
    pub style: Style,
}

/// Some parts, in order, between two brackets.
pub struct Spelled {
    open: String,
    parts: Vec<Task>,
    close: &'static str,
}

impl Spelled {
    pub fn start(self, text: &mut Text, tasks: &mut Vec<Task>) {
        text.push_str(&self.open);
        tasks.push(Task::End(0, self.close));
        tasks.extend(self.parts.into_iter().rev());
    }
}

impl Records<'_> {
    /// It gives `None` for a record of which a program prints nothing.
    pub fn spelled(self, record: Record) -> Option<Spelled> {
        let is_output = self.style.reads_cells;
        Some(match record.kind {
            RecordKind::Literal(_) | RecordKind::Promise if is_output => return None,
            RecordKind::Literal(site) => {
                let open = if self.style.data == Data::Braces { "{record" } else { "{" };
                let fields = self.tree.fields(site).iter().zip(record.values).enumerate();
                let parts = fields.take(self.style.limit).flat_map(|(index, (&field, held))| {
                    [Task::Label(field, index == 0), Task::Value(held), Task::AfterField]
                });
                Spelled { open: open.to_owned(), parts: parts.collect(), close: "}" }
            }
            RecordKind::MutableTable if is_output => {
                let Value::Record(table) = self.read(record.values.first()?) else { return None };
                self.table(&self.state.record(table)?)
            }
            RecordKind::Table { .. } => self.table(&record),
            RecordKind::MutablePair if is_output && let [head, tail] = &record.values[..] => {
                let parts = vec![Task::Value(self.read(head)), Task::MutableTail(self.read(tail))];
                Spelled { open: "{".to_owned(), parts, close: "}" }
            }
            kind => self.call(kind.name(self.tree)?, record.values),
        })
    }

    /// The call that makes `value`, where a quotation would not: a list with a struct in it.
    pub fn expression(self, value: &Value, has_no_cycles: bool) -> Option<Spelled> {
        (self.style.reads_cells && has_no_cycles).then_some(())?;
        if let Some(halves) = self.mutable_pair(value) {
            return Some(self.call("mcons", halves.into()));
        }
        let mut items = Vec::new();
        let mut rest = value.clone();
        while let (Value::Pair(pair), true) = (&rest, items.len() <= self.style.limit) {
            let pair = self.state.pair(*pair)?;
            items.push(self.read(&pair.head));
            rest = self.read(&pair.tail);
        }
        let is_built = |item: &Value| matches!(item, Value::Record(_)) && !self.is_quoted(item);
        (!items.is_empty() && items.iter().chain([&rest]).any(is_built)).then(|| match rest {
            Value::Nil => self.call("list", items),
            _ if items.len() == 1 => self.call("cons", [items, vec![rest]].concat()),
            _ => self.call("list*", [items, vec![rest]].concat()),
        })
    }

    /// Whether `value` needs a quotation mark to be an expression. What is written by its cells is
    /// no datum, and has none.
    pub fn is_quoted(self, value: &Value) -> bool {
        match *value {
            Value::Symbol(_) | Value::MadeSymbol(_) | Value::Nil => true,
            Value::Pair(pair) => {
                let is_by_cells = |head| matches!(head, Value::Place(_));
                self.style.reads_cells
                    || self.state.pair(pair).is_some_and(|it| !is_by_cells(it.head))
            }
            Value::Vector(_) => self.style.reads_cells,
            Value::Record(record) if self.style.reads_cells => {
                let kind = self.state.record(record).map(|record| record.kind);
                matches!(kind, Some(RecordKind::Table { .. } | RecordKind::MutableTable))
            }
            _ => false,
        }
    }

    pub fn mutable_pair(self, value: &Value) -> Option<[Value; 2]> {
        let Value::Record(record) = *value else { return None };
        let record = self.state.record(record).filter(|it| it.kind == RecordKind::MutablePair)?;
        let [head, tail] = &record.values[..] else { return None };
        Some([self.read(head), self.read(tail)])
    }

    /// `(point 1 2)`
    fn call(self, name: &str, arguments: Vec<Value>) -> Spelled {
        let argument = |held: Value| [Task::Another(" "), Task::Expression(self.read(&held))];
        let open = format!("({}", clipped(name, self.style.limit, CHARACTERS));
        Spelled { open, parts: arguments.into_iter().flat_map(argument).collect(), close: ")" }
    }

    /// `(hash 'a 1)`, or as a program prints it, `#hash((a . 1))`. The entries are kept latest first,
    /// so a text that is to be shortened looks only at the latest.
    fn table(self, table: &Record) -> Spelled {
        let name = table.kind.name(self.tree).unwrap_or_default();
        let mut entries = Vec::from_iter(self.state.entries(table).take(self.style.limit));
        let has_earlier = entries.len() == self.style.limit;
        entries.reverse();
        if !self.style.reads_cells {
            let mut call = self.call(name, entries.concat());
            call.open += if has_earlier { " …" } else { "" };
            return call;
        }
        let separators = iter::once("").chain(iter::repeat(" "));
        let parts = separators.zip(entries).flat_map(|(separator, [key, value])| {
            let [key, value] = [key, self.read(&value)].map(Task::Value);
            [
                Task::Another(separator),
                Task::Text("("),
                key,
                Task::Text(" . "),
                value,
                Task::Text(")"),
            ]
        });
        let open = format!("#{name}({}", if has_earlier { "… " } else { "" });
        Spelled { open, parts: parts.collect(), close: ")" }
    }

    fn read(self, held: &Value) -> Value {
        if self.style.reads_cells { self.state.contents(held.clone()) } else { held.clone() }
    }
}
