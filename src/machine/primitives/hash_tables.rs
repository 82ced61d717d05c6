//! Hash tables, which keep the order in which their keys were added.
//!
//! A table never changes. It is a list of entries, latest first, so adding a key shares the old
//! list. A mutable table is a cell that holds a table, whose values are cells too. So assigning to
//! a key that is already there is one write, which a watchpoint can see.

use super::operand_types::optionals;
use crate::machine::runtime::keys::Search;
use crate::machine::{
    Computed, Expected, Fault, HigherOrderCall, Id, Machine, Outcome, Pair, Record, RecordKind,
    Value,
};

/// Whether an operation is for the tables that can change, or for the others.
#[derive(Clone, Copy, PartialEq)]
pub enum Mutability {
    Mutable,
    Immutable,
}

impl Machine {
    pub fn is_table(&self, value: Value) -> bool {
        matches!(self.record_kind(value), Some(RecordKind::Table { .. } | RecordKind::MutableTable))
    }

    /// The table that `value` is, or that it holds now.
    pub fn table(&self, value: Value) -> Computed<Id<Record>> {
        let held = self.held_by(value, RecordKind::MutableTable, 0);
        match held.map_or(value, |cell| self.heap.dereference(cell)) {
            table @ Value::Record(record) if self.is_table(table) => Ok(record),
            _ => Err(Expected::Table.but_found(value, 0)),
        }
    }

    /// The entries of `table`, oldest first.
    pub fn entries(&self, table: Id<Record>) -> Vec<Id<Pair>> {
        let links = self.heap.spine(self.heap.field_at(table, 0));
        let mut entries =
            Vec::from_iter(links.flat_map(|link| self.heap.spine(self.heap[link].head).next()));
        entries.reverse();
        entries
    }

    /// `(hash key value …)`
    pub fn table_of_arguments(&mut self, arguments: &[Value], by_identity: bool) -> Computed {
        let (entries, []) = arguments.as_chunks() else {
            return Err(Fault::BadFormat("needs a value after each key").into());
        };
        self.new_table(entries, by_identity, Mutability::Immutable)
    }

    /// `(make-hash)` or `(make-hash '((key . value) …))`
    pub fn table_of_pairs(
        &mut self,
        more: &[Value],
        by_identity: bool,
        mutability: Mutability,
    ) -> Computed {
        let [pairs] = optionals(0, more)?;
        let items = self.items(pairs.unwrap_or(Value::Nil), 0)?;
        let halves =
            |&item: &Value| Ok([self.follow_path(item, "a")?, self.follow_path(item, "d")?]);
        let entries: Vec<[Value; 2]> = items.iter().map(halves).collect::<Computed<_>>()?;
        self.new_table(&entries, by_identity, mutability)
    }

    /// `(hash-copy table)`, which is mutable.
    pub fn copy_table(&mut self, value: Value) -> Computed {
        let kind = self.heap[self.table(value)?].kind;
        let entries = self.keys_and_values(value)?;
        self.new_table(
            &entries,
            kind == RecordKind::Table { by_identity: true },
            Mutability::Mutable,
        )
    }

    /// `(hash-ref table key)`, or with a third operand, what to give or call if the key is not there.
    pub fn table_ref(&mut self, table: Value, key: Value, more: &[Value]) -> Computed<Outcome> {
        Ok(match (optionals(2, more)?, self.look_up(table, key)?) {
            (_, Some(value)) => Outcome::Value(value),
            ([Some(default)], None) if default.is_function() => Outcome::Apply(vec![default]),
            ([default], None) => Outcome::Value(default.ok_or(Fault::NoKey(key))?),
        })
    }

    pub fn look_up(&mut self, table: Value, key: Value) -> Computed<Option<Value>> {
        let search = self.search_keys(self.table(table)?, key, 0)?;
        Ok(search.found.map(|entry| self.heap.head_and_tail(entry)[1]))
    }

    /// `hash-set`, or with no value, `hash-remove`.
    pub fn with_entry(&mut self, value: Value, key: Value, new: Option<Value>) -> Computed {
        let table = self.table_of_kind(value, Mutability::Immutable)?;
        let search = self.search_keys(table, key, 0)?;
        self.changed_table(table, &search, key, new)
    }

    /// `hash-set!`, or with no value, `hash-remove!`.
    pub fn write_entry(&mut self, value: Value, key: Value, new: Option<Value>) -> Computed {
        let table = self.table_of_kind(value, Mutability::Mutable)?;
        let search = self.search_keys(table, key, 0)?;
        if let (Some(entry), Some(new)) = (search.found, new) {
            return self.set_component(self.heap[entry].tail, new);
        }
        let cell = new.map(|new| Value::Place(self.allocate(new)));
        let changed = self.changed_table(table, &search, key, cell)?;
        self.set_component(self.held_by(value, RecordKind::MutableTable, 0)?, changed)
    }

    /// `(hash-update table key function default)`, and likewise `hash-update!`.
    pub fn update_entry(
        &mut self,
        [table, key, function]: [Value; 3],
        more: &[Value],
        mutability: Mutability,
    ) -> Computed<Outcome> {
        self.table_of_kind(table, mutability)?;
        let old = match (optionals(3, more)?, self.look_up(table, key)?) {
            ([Some(default)], None) if default.is_function() => {
                Err(Fault::Unsupported("has a function for its default; give the value itself"))?
            }
            ([default], found) => found.or(default).ok_or(Fault::NoKey(key))?,
        };
        let kind = match mutability {
            Mutability::Mutable => HigherOrderCall::WriteEntry,
            Mutability::Immutable => HigherOrderCall::WithEntry,
        };
        Ok(Outcome::HigherOrderCall(kind, vec![function, table, self.immutable_pair(old, key)]))
    }

    /// A list of what `item` makes of each key and its value.
    pub fn list_entries(
        &mut self,
        table: Value,
        item: fn(&mut Machine, [Value; 2]) -> Value,
    ) -> Computed {
        let entries = self.keys_and_values(table)?;
        let items = Vec::from_iter(entries.into_iter().map(|entry| item(self, entry)));
        self.long_list(&items, Value::Nil)
    }

    /// `hash-map` or `hash-for-each`: a call on the list of keys and the list of values.
    pub fn iterate_table(
        &mut self,
        kind: HigherOrderCall,
        start: Value,
        table: Value,
        function: Value,
    ) -> Computed<Outcome> {
        let keys = self.list_entries(table, |_, [key, _]| key)?;
        let values = self.list_entries(table, |_, [_, value]| value)?;
        self.iterate(kind, [function, start, keys], &[values])
    }

    fn keys_and_values(&mut self, table: Value) -> Computed<Vec<[Value; 2]>> {
        let entries = self.entries(self.table(table)?);
        self.reserve(entries.len(), 4 * size_of::<Pair>())?;
        Ok(entries.into_iter().map(|entry| self.heap.head_and_tail(entry)).collect())
    }

    fn table_of_kind(&self, value: Value, wanted: Mutability) -> Computed<Id<Record>> {
        let table = self.table(value)?;
        match (wanted, Value::Record(table) == value) {
            (Mutability::Mutable, true) => Err(Expected::MutableTable.but_found(value, 0)),
            (Mutability::Immutable, false) => Err(Expected::ImmutableTable.but_found(value, 0)),
            _ => Ok(table),
        }
    }

    fn new_table(
        &mut self,
        entries: &[[Value; 2]],
        by_identity: bool,
        mutability: Mutability,
    ) -> Computed {
        self.reserve(entries.len(), 32 * size_of::<Pair>())?;
        let table = self.add_record(RecordKind::Table { by_identity }, &[Value::Nil]);
        // The table is filled in place, since nothing can see it yet.
        for &[key, value] in entries {
            let search = self.search_keys(table, key, 0)?;
            match search.found.map(|entry| (entry, self.heap[entry].tail)) {
                Some((_, Value::Place(cell))) => self.heap.cells[cell].content = value,
                Some((entry, _)) => self.heap.pairs[entry].tail = value,
                None => {
                    let is_mutable = mutability == Mutability::Mutable;
                    let held = if is_mutable { Value::Place(self.allocate(value)) } else { value };
                    let entry = self.add_pair(key, held);
                    let list =
                        self.immutable_pair(Value::Pair(entry), self.heap.field_at(table, 0));
                    self.heap.records[table].values = self.heap.hold_operands(&[list]);
                    self.heap.records[table].keys = self.index_with(&search, Some(entry));
                }
            }
        }
        Ok(match mutability {
            Mutability::Mutable => self.record(RecordKind::MutableTable, &[Value::Record(table)]),
            Mutability::Immutable => Value::Record(table),
        })
    }

    /// A table like `table`, where the key that was searched for has a `new` value, or is gone. If
    /// the key was there, the entries that are later than its own are copied.
    fn changed_table(
        &mut self,
        table: Id<Record>,
        search: &Search,
        key: Value,
        new: Option<Value>,
    ) -> Computed {
        let mut rest = self.heap.field_at(table, 0);
        let mut later = Vec::new();
        while let (Some(old), Value::Pair(link)) = (search.found, rest) {
            rest = self.heap[link].tail;
            if self.heap[link].head == Value::Pair(old) {
                break;
            }
            later.push(self.heap[link].head);
        }
        if search.found.is_none() && new.is_none() {
            return Ok(Value::Record(table));
        }
        self.reserve(later.len(), size_of::<Pair>())?;
        let entry = new.map(|value| self.add_pair(key, value));
        later.extend(entry.map(Value::Pair));
        let list = later.into_iter().rfold(rest, |rest, entry| self.immutable_pair(entry, rest));
        let changed = self.add_record(self.heap[table].kind, &[list]);
        self.heap.records[changed].keys = self.index_with(search, entry);
        Ok(Value::Record(changed))
    }
}
