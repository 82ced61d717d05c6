//! Values: those that are written in their slots, and those that have boxes of their own.

use super::code::WIDE;
use super::survey::{Found, Survey};
use super::{Content, Form, Key, Node, Slot};
use crate::machine::{CellName, RecordKind};
use crate::state::{Address, Closure, Record, Value, Vector};
use crate::wording::text::ELLIPSIS;

/// The most slots of a vector, fields of a record, or entries of a hash table.
const MOST_SLOTS: usize = 24;

impl Survey<'_> {
    /// What a variable or a part of some data holds. That may be its cell, which is then drawn in
    /// place unless it `is_in_store`.
    pub fn held(&mut self, held: Value, is_in_store: bool) -> Content {
        match held {
            Value::Place(address) if !is_in_store => {
                self.in_place.insert(address.name);
                let content = self.state.contents(held);
                self.content(&content, Some(address.name))
            }
            value => self.content(&value, None),
        }
    }

    /// An arrow to `value`, or its text. A delayed argument is known by its `cell`.
    pub fn content(&mut self, value: &Value, cell: Option<CellName>) -> Content {
        let key = key_of(value, cell);
        match (key, value) {
            (Some(key), Value::Address(address) | Value::Place(address)) => {
                self.find(key, Found::Cell(*address))
            }
            (Some(key), _) => self.find(key, Found::Object(value.clone())),
            (None, _) => {}
        }
        match key.filter(|&key| self.selection.draws(key)) {
            Some(to @ Key::Cell(name)) => Content::Pointer { text: name.to_string(), to },
            Some(to) => Content::pointer(to),
            // Its bare name would look like a symbol.
            None if matches!(value, Value::Primitive(_) | Value::StructFunction(_)) => {
                Content::Text(format!("<{}>", self.value_text(value)))
            }
            None => Content::Text(self.value_text(value)),
        }
    }

    pub fn value_text(&mut self, value: &Value) -> String {
        let text = self.printer.held(&self.state, value);
        self.brief(&text)
    }

    pub fn cell(&mut self, address: Address) -> Node {
        let held = self.state.contents(Value::Place(address));
        let slot = Slot::unnamed(self.content(&held, Some(address.name)));
        Node::new(Key::Cell(address.name), Form::Cell, vec![slot]).titled(address.name.to_string())
    }

    pub fn object(&mut self, key: Key, value: &Value) -> Option<Node> {
        Some(match *value {
            Value::Closure(closure) => self.closure(key, closure),
            Value::Delayed(code) => {
                let cell = if let Key::Delayed(cell) = key { cell } else { None };
                let scope = self.watch.scopes.of_delayed(code, cell);
                let slot = self.code(code.expr, Some(scope), WIDE);
                Node::new(key, Form::Suspended, vec![slot]).titled("delayed")
            }
            Value::Continuation(k) => self.captured(key, k),
            Value::Pair(pair) | Value::List(pair) => {
                let pair = self.state.pair(pair)?;
                self.pair(key, [pair.head, pair.tail])
            }
            Value::Vector(vector) => self.vector(key, vector),
            Value::Record(record) => self.record(key, self.state.record(record)?)?,
            _ => return None,
        })
    }

    fn closure(&mut self, key: Key, closure: Closure) -> Node {
        let slot = self.code(closure.lambda, self.watch.scopes.of_closure(&closure), WIDE);
        let name = self.value_text(&Value::Closure(closure));
        Node::new(key, Form::Closure, vec![slot]).titled(name)
    }

    fn pair(&mut self, key: Key, halves: [Value; 2]) -> Node {
        let slots = halves.map(|half| match self.state.contents(half.clone()) {
            Value::Nil if !self.selection.has_data_in_store() => {
                self.part(half);
                Slot::unnamed(Content::Slash)
            }
            _ => Slot::unnamed(self.part(half)),
        });
        Node::new(key, Form::Pair, slots.into())
    }

    fn vector(&mut self, key: Key, vector: Vector) -> Node {
        let cells = (0..).map_while(|index| Some((index, vector.slot(index)?)));
        let slots = self.first_slots(vector.length, cells, |this, (index, cell)| {
            Slot::named(index.to_string(), this.part(Value::Place(cell)))
        });
        match vector.length {
            0 => Node::new(key, Form::Vector, vec![Slot::named("empty", Content::Nothing)]),
            _ => Node::new(key, Form::Vector, slots),
        }
    }

    fn record(&mut self, key: Key, record: Record) -> Option<Node> {
        let tree = &self.program.tree;
        let kind = record.kind;
        let title = self.name(kind.name(tree).unwrap_or("record"));
        let node = match (kind, &record.values[..]) {
            (RecordKind::MutablePair, [head, tail]) => {
                return Some(self.pair(key, [head.clone(), tail.clone()]));
            }
            (RecordKind::Table { .. }, _) => self.table(key, &record),
            (RecordKind::MutableTable, [cell @ Value::Place(address)]) => {
                self.in_place.insert(address.name);
                let Value::Record(table) = self.state.contents(cell.clone()) else { return None };
                self.table(key, &self.state.record(table)?)
            }
            (_, fields) => {
                let slots =
                    self.first_slots(fields.len(), fields.iter().zip(0..), |this, field| {
                        let (held, index) = field;
                        Slot::named(
                            this.name(&kind.field_name(tree, index)),
                            this.part(held.clone()),
                        )
                    });
                Node::new(key, Form::Record, slots)
            }
        };
        Some(node.titled(title))
    }

    /// A key is written out, and never points at a box.
    fn table(&mut self, key: Key, table: &Record) -> Node {
        let mut entries: Vec<_> = self.state.entries(table).take(MOST_SLOTS + 1).collect();
        let has_earlier = entries.len() > MOST_SLOTS;
        entries.truncate(MOST_SLOTS);
        self.is_cut |= has_earlier;
        let mut slots =
            Vec::from_iter(has_earlier.then(|| Slot::named(ELLIPSIS, Content::Nothing)));
        for [name, value] in entries.into_iter().rev() {
            slots.push(Slot::named(self.value_text(&name) + ":", self.part(value)));
        }
        Node::new(key, Form::Table, slots)
    }

    /// A slot for each of the first `items`, and one that says how many of the `count` are left out.
    fn first_slots<T>(
        &mut self,
        count: usize,
        items: impl Iterator<Item = T>,
        mut slot: impl FnMut(&mut Self, T) -> Slot,
    ) -> Vec<Slot> {
        let mut slots: Vec<_> = items.take(MOST_SLOTS).map(|item| slot(self, item)).collect();
        if count > MOST_SLOTS {
            self.is_cut = true;
            let label = format!("{} more", count - MOST_SLOTS);
            slots.push(Slot::named(label, Content::Text(ELLIPSIS.into())));
        }
        slots
    }

    fn part(&mut self, held: Value) -> Content {
        self.held(held, self.selection.has_data_in_store())
    }
}

/// The box of `value`, if it is a value that can have one.
fn key_of(value: &Value, cell: Option<CellName>) -> Option<Key> {
    Some(match value {
        Value::Address(address) | Value::Place(address) => Key::Cell(address.name),
        Value::Closure(closure) => Key::Closure(closure.number),
        Value::Delayed(_) => Key::Delayed(cell),
        Value::Continuation(k) => Key::Captured(k.number),
        Value::Pair(pair) | Value::List(pair) => Key::Pair(pair.number),
        Value::Vector(vector) => Key::Vector(vector.number),
        Value::Record(record) => Key::Record(record.number),
        Value::Int(_)
        | Value::Big(_)
        | Value::Float(_)
        | Value::Fraction(_)
        | Value::String(_)
        | Value::Symbol(_)
        | Value::MadeSymbol(_)
        | Value::Char(_)
        | Value::Bool(_)
        | Value::Unit
        | Value::Nil
        | Value::Term(_)
        | Value::Primitive(_)
        | Value::StructFunction(_)
        | Value::Unset
        | Value::Failed => return None,
    })
}
