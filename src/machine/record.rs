//! Records: a row of values, of some kind. Structs, promises, hash tables and terms are all records.

use std::borrow::Cow;

use super::runtime::keys::KeyNode;
use super::{Heap, HeldValues, Id, Machine, Tree, Value};
use crate::syntax::{ExprId, StructId, Symbol};

/// A field that can be assigned holds its cell.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    pub number: u64,
    pub kind: RecordKind,
    pub values: Option<Id<HeldValues>>,
    /// The index of a hash table's keys.
    pub(super) keys: Option<Id<KeyNode>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RecordKind {
    /// `{a = 1; b <= 2}`, whose fields are those of the expression at this site.
    Literal(ExprId),
    Struct(StructId),
    Posn,
    MutablePair,
    /// Its cell holds a delayed expression, and then that one's value.
    Promise,
    /// What a handler gets for an error: its message.
    Exception(ExceptionClass),
    /// It holds a list of its entries, latest first. Each is a pair of a key and a value.
    Table {
        by_identity: bool,
    },
    /// Its cell holds a table, in which each value has a cell of its own.
    MutableTable,
    /// A term: a variable that stands for itself. Its primes tell it from others of that name.
    Variable {
        name: Symbol,
        primes: u32,
    },
    /// A term: the form at this site, with terms for its parts. A λ has its variable and its body.
    Form(ExprId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ExceptionClass {
    /// The program has called `error`.
    Error,
    /// A built-in was used wrongly.
    Contract,
    DivisionByZero,
}

impl Record {
    pub fn new(number: u64, kind: RecordKind, values: Option<Id<HeldValues>>) -> Record {
        Record { number, kind, values, keys: None }
    }

    /// What each field holds: its value, or its cell.
    pub fn held(&self, heap: &Heap) -> Vec<Value> {
        heap.operands_up_to(self.values)
    }
}

impl RecordKind {
    /// Its name, which is also how its constructor is called. A literal record has none.
    pub fn name(self, tree: &Tree) -> Option<&str> {
        Some(match self {
            RecordKind::Literal(_) => return None,
            RecordKind::Struct(id) => tree.name(tree.structs.get(id).constructor),
            RecordKind::Posn => "make-posn",
            RecordKind::MutablePair => "mcons",
            RecordKind::Promise => "promise",
            RecordKind::Exception(ExceptionClass::Error) => "exn:fail",
            RecordKind::Exception(ExceptionClass::Contract) => "exn:fail:contract",
            RecordKind::Exception(ExceptionClass::DivisionByZero) => {
                "exn:fail:contract:divide-by-zero"
            }
            RecordKind::Table { by_identity: false } => "hash",
            RecordKind::Table { by_identity: true } => "hasheq",
            RecordKind::MutableTable => "mutable-hash",
            RecordKind::Variable { .. } => "variable",
            RecordKind::Form(_) => "term",
        })
    }

    pub fn field_name(self, tree: &Tree, index: usize) -> Cow<'_, str> {
        let built_in = |names: &[&'static str]| names.get(index).copied();
        let name = match self {
            RecordKind::Literal(site) => tree.fields(site).get(index).map(|it| tree.name(it.name)),
            RecordKind::Struct(id) => {
                tree.structs.get(id).fields.get(index).map(|it| tree.name(it.name))
            }
            RecordKind::Posn => built_in(&["x", "y"]),
            RecordKind::MutablePair => built_in(&["mcar", "mcdr"]),
            RecordKind::Promise => built_in(&["value"]),
            RecordKind::Exception(_) => built_in(&["message"]),
            RecordKind::Table { .. } => built_in(&["entries"]),
            RecordKind::MutableTable => built_in(&["table"]),
            RecordKind::Variable { .. } | RecordKind::Form(_) => None,
        };
        name.map_or_else(|| (index + 1).to_string().into(), Cow::Borrowed)
    }

    /// How many fields it has. A term has as many as its form has parts.
    pub fn field_count(self, tree: &Tree) -> usize {
        match self {
            RecordKind::Literal(site) => tree.fields(site).len(),
            RecordKind::Struct(id) => tree.structs.get(id).fields.len(),
            RecordKind::Posn | RecordKind::MutablePair => 2,
            RecordKind::Promise
            | RecordKind::Exception(_)
            | RecordKind::Table { .. }
            | RecordKind::MutableTable => 1,
            RecordKind::Variable { .. } | RecordKind::Form(_) => 0,
        }
    }

    /// Whether the field at `index` holds a cell.
    pub fn has_cell(self, tree: &Tree, index: usize) -> bool {
        match self {
            RecordKind::Literal(site) => tree.fields(site).get(index).is_some_and(|it| it.has_cell),
            RecordKind::Struct(id) => {
                tree.structs.get(id).fields.get(index).is_some_and(|it| it.has_cell)
            }
            RecordKind::MutablePair | RecordKind::Promise | RecordKind::MutableTable => true,
            RecordKind::Posn
            | RecordKind::Exception(_)
            | RecordKind::Table { .. }
            | RecordKind::Variable { .. }
            | RecordKind::Form(_) => false,
        }
    }
}

impl Machine {
    /// A new record with these `values`, and a fresh cell for each field that needs one.
    pub fn record(&mut self, kind: RecordKind, values: &[Value]) -> Value {
        Value::Record(self.add_record(kind, values))
    }

    pub(super) fn add_record(&mut self, kind: RecordKind, values: &[Value]) -> Id<Record> {
        let mut held = None;
        for (index, &value) in values.iter().enumerate() {
            let needs_cell = kind.has_cell(&self.tree, index) && !matches!(value, Value::Place(_));
            let value = if needs_cell { Value::Place(self.allocate(value)) } else { value };
            held = Some(self.heap.hold_operand(held, value));
        }
        let number = self.heap.records.made() + 1;
        self.heap.records.add(Record::new(number, kind, held))
    }

    /// The kind of `value`, if it is a record.
    pub(super) fn record_kind(&self, value: Value) -> Option<RecordKind> {
        if let Value::Record(record) = value { Some(self.heap[record].kind) } else { None }
    }
}

impl Heap {
    /// What the field of `record` at `index` holds: its value, or its cell.
    pub(super) fn field_at(&self, record: Id<Record>, index: usize) -> Value {
        let field = |latest: Id<HeldValues>| {
            self.operands_from(latest).nth(self[latest].count.checked_sub(index + 1)?)
        };
        self[record].values.and_then(field).unwrap_or(Value::Unset)
    }
}
