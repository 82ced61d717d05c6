//! The index of a hash table, which finds an entry without a walk along the table's list.
//!
//! It is a digital search tree: each node has one entry, and the next bit of a key's hash says which
//! child to try. A new table copies one path, and shares the rest with the old one.

use std::hash::{Hash, Hasher};
use std::mem::discriminant;

use rustc_hash::FxHasher;

use crate::machine::primitives::equality::one_nan;
use crate::machine::{Computed, Id, Machine, Pair, Record, RecordKind, Value};

/// How many parts of a key its hash looks at.
const HASHED_PARTS: usize = 32;

#[derive(Clone, Copy, Debug)]
pub struct KeyNode {
    hash: u64,
    /// A pair of a key and a value. A node whose key was removed has none.
    pub(super) entry: Option<Id<Pair>>,
    pub(super) even: Option<Id<KeyNode>>,
    pub(super) odd: Option<Id<KeyNode>>,
    /// How many entries it and the nodes below it have.
    count: usize,
}

/// The way down to where a key is, or would be.
pub struct Search {
    hash: u64,
    path: Vec<Id<KeyNode>>,
    /// The key's entry, which is in the last node of the path.
    pub found: Option<Id<Pair>>,
}

impl Machine {
    pub fn key_count(&self, table: Id<Record>) -> usize {
        self.heap[table].keys.map_or(0, |root| self.heap[root].count)
    }

    /// Looks for `key` in `table`. This is `depth` comparisons of tables inside another.
    pub fn search_keys(&mut self, table: Id<Record>, key: Value, depth: usize) -> Computed<Search> {
        let Record { kind, keys: root, .. } = self.heap[table];
        let by_identity = kind == RecordKind::Table { by_identity: true };
        let mut search = self.way_down(root, key, by_identity);
        self.spend(search.path.len())?;
        for (index, &node) in search.path.iter().enumerate() {
            let KeyNode { hash, entry, .. } = self.heap[node];
            let Some(entry) = entry.filter(|_| hash == search.hash) else { continue };
            let own = self.heap[entry].head;
            if self.identical(own, key) || (!by_identity && self.same_within(own, key, depth)?) {
                search.path.truncate(index + 1);
                search.found = Some(entry);
                break;
            }
        }
        Ok(search)
    }

    /// The root of an index like the one searched, but with this `entry` for the key.
    pub fn index_with(&mut self, search: &Search, entry: Option<Id<Pair>>) -> Option<Id<KeyNode>> {
        let Search { hash, ref path, found } = *search;
        let is_vacant = |&node: &Id<KeyNode>| self.heap[node].entry.is_none();
        let depth = match found {
            Some(_) => path.len() - 1,
            None => path.iter().position(is_vacant).unwrap_or(path.len()),
        };
        let recount =
            |count: usize| count + usize::from(entry.is_some()) - usize::from(found.is_some());
        let leaf = KeyNode { hash, entry: None, even: None, odd: None, count: 0 };
        let old = path.get(depth).map_or(leaf, |&node| self.heap[node]);
        let mut below =
            self.heap.keys.add(KeyNode { hash, entry, count: recount(old.count), ..old });
        for (level, &node) in path[..depth].iter().enumerate().rev() {
            let mut copy = self.heap[node];
            copy.count = recount(copy.count);
            *if is_odd(hash, level) { &mut copy.odd } else { &mut copy.even } = Some(below);
            below = self.heap.keys.add(copy);
        }
        Some(below)
    }

    /// Gives `table` an index of its entries, whose keys all differ.
    pub fn index_table(&mut self, table: Id<Record>) {
        let by_identity = self.heap[table].kind == RecordKind::Table { by_identity: true };
        let mut root = None;
        for entry in self.entries(table) {
            let search = self.way_down(root, self.heap[entry].head, by_identity);
            root = self.index_with(&search, Some(entry));
        }
        self.heap.records[table].keys = root;
    }

    pub(super) fn index_tables_anew(&mut self) {
        let records = self.heap.records.iter();
        let tables = records.filter(|(_, record)| matches!(record.kind, RecordKind::Table { .. }));
        for table in Vec::from_iter(tables.map(|(id, _)| id)) {
            self.index_table(table);
        }
    }

    /// Every node that could hold `key`.
    fn way_down(&self, root: Option<Id<KeyNode>>, key: Value, by_identity: bool) -> Search {
        let hash = self.hash_key(key, by_identity);
        let mut path = Vec::with_capacity(24);
        let mut next = root;
        while let Some(node) = next {
            next =
                if is_odd(hash, path.len()) { self.heap[node].odd } else { self.heap[node].even };
            path.push(node);
        }
        Search { hash, path, found: None }
    }

    /// Equal keys have equal hashes. No hash depends on where an object is, since objects move.
    fn hash_key(&self, key: Value, by_identity: bool) -> u64 {
        let heap = &self.heap;
        let hasher = &mut FxHasher::default();
        let mut next = Some(key);
        let mut pending = Vec::new();
        for _ in 0..HASHED_PARTS {
            let Some(part) = next.take().or_else(|| pending.pop()) else { break };
            let part = heap.dereference(part);
            if !part.is_symbol() {
                discriminant(&part).hash(hasher);
            }
            match part {
                Value::Int(small) => small.hash(hasher),
                Value::Float(bits) => one_nan(bits).hash(hasher),
                Value::Char(code) => code.hash(hasher),
                Value::Big(big) => heap[big].value.hash(hasher),
                Value::Fraction(fraction) => heap[fraction].terms.hash(hasher),
                Value::Symbol(index) => self.tree.name_at(index).hash(hasher),
                Value::String(text) | Value::MadeSymbol(text) => heap[text].text().hash(hasher),
                Value::Closure(closure) => heap[closure].number.hash(hasher),
                Value::Address(cell) if by_identity => heap[cell].name.hash(hasher),
                Value::Pair(pair) if by_identity => heap[pair].number.hash(hasher),
                Value::Vector(vector) if by_identity => heap[vector].number.hash(hasher),
                Value::Record(record) if by_identity || !self.is_transparent(record) => {
                    heap[record].number.hash(hasher);
                }
                Value::Address(cell) => next = Some(heap[cell].content),
                Value::Pair(pair) => pending.extend([heap[pair].tail, heap[pair].head]),
                Value::Vector(vector) => {
                    pending.extend(heap[vector].cells().take(HASHED_PARTS).map(Value::Place));
                }
                // Two tables may be equal with their entries in different orders.
                Value::Record(_) if self.is_table(part) => {}
                Value::Record(record) => pending.extend(heap[record].held(heap)),
                Value::True
                | Value::False
                | Value::Unit
                | Value::Nil
                | Value::List(_)
                | Value::Term(_)
                | Value::Primitive(_)
                | Value::StructFunction(_)
                | Value::Continuation(_)
                | Value::Place(_)
                | Value::Delayed(_)
                | Value::Unset
                | Value::Failed => {}
            }
        }
        hasher.finish()
    }
}

fn is_odd(hash: u64, level: usize) -> bool {
    hash >> (level % 64) & 1 == 1
}
