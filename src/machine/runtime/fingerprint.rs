//! Hashes of a configuration, for finding out that a run will never end.
//!
//! A fingerprint covers all that the future depends on, and no names or addresses. A run that comes
//! back to a fingerprint will keep coming back to it.

use std::collections::VecDeque;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;

use rustc_hash::{FxHashMap, FxHasher};

use crate::machine::{Binding, Control, Entry, Env, Frame, Machine, Scope, Value};

/// How many bindings, and how many frames, a quick hash looks at.
const NEARBY: usize = 8;

/// Something that a configuration can reach.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Value(Value),
    Env(Env),
    /// One binding, without the rest of its environment.
    Binding(Env),
}

/// A search of the heap. Its methods return `None` once `parts_left` has run out.
#[derive(Default)]
struct Fingerprint {
    hasher: DefaultHasher,
    /// The order in which each part was first seen, which is hashed in place of its address.
    seen: FxHashMap<Part, usize>,
    pending: VecDeque<Part>,
    parts_left: usize,
}

impl Machine {
    /// A cheap hash of the place in the program and of the nearest small integers. Configurations
    /// with the same fingerprint have the same quick hash.
    pub fn quick_hash(&self) -> u64 {
        let mut hasher = FxHasher::default();
        (self.focus(), self.depth()).hash(&mut hasher);
        let (value, env) = match self.control {
            Control::Eval(_, env) => (None, Some(env)),
            Control::Apply(value) => {
                (Some(value), self.frames().take(NEARBY).find_map(|entry| entry.frame.env()))
            }
        };
        let bindings = env.into_iter().flat_map(|env| self.heap.bindings_of(env));
        // Under dynamic scope only the innermost binding is sure to be visible.
        let visible = if self.semantics.scope == Scope::Lexical { NEARBY } else { 1 };
        for value in bindings.take(visible).map(|binding| binding.value).chain(value) {
            let content = match value {
                Value::Place(cell) | Value::Address(cell) => self.heap[cell].content,
                _ => value,
            };
            if let Value::Int(integer) = content {
                integer.hash(&mut hasher);
            }
        }
        hasher.finish()
    }

    /// Returns `None` if it would visit more than `parts_left` parts, which it counts down.
    pub fn fingerprint(&self, parts_left: &mut usize) -> Option<u64> {
        let mut hash = Fingerprint { parts_left: *parts_left, ..Fingerprint::default() };
        let finished = self.hash_all(&mut hash);
        *parts_left = hash.parts_left;
        finished.map(|()| hash.hasher.finish())
    }

    fn hash_all(&self, hash: &mut Fingerprint) -> Option<()> {
        match self.control {
            Control::Eval(expr, env) => hash.add(expr).visit(Part::Env(env))?,
            Control::Apply(value) => hash.value(value)?,
        }
        hash.visit(Part::Env(self.top_level))?;
        hash.add((self.chance, self.literals.len(), self.depth())).expect_parts(self.depth())?;
        self.literals.values().try_for_each(|value| hash.value(value))?;
        self.frames().try_for_each(|entry| self.hash_frame(entry, hash))?;
        while let Some(part) = hash.pending.pop_front() {
            match part {
                Part::Env(env) if env == Env::INITIAL => _ = hash.add("initial"),
                // A loop under dynamic scope piles up shadowed bindings, which nothing can read.
                Part::Env(env) if self.semantics.scope == Scope::Dynamic => {
                    let visible = self.index_bindings(self.heap[env].index);
                    hash.add(visible.len());
                    visible.into_iter().try_for_each(|it| hash.visit(Part::Binding(it)))?;
                }
                Part::Env(env) => {
                    self.hash_binding(env, hash)?;
                    hash.visit(Part::Env(self.heap[env].parent))?;
                }
                Part::Binding(binding) => self.hash_binding(binding, hash)?,
                Part::Value(value) => self.hash_value(value, hash.add(discriminant(&value)))?,
            }
        }
        Some(())
    }

    fn hash_binding(&self, binding: Env, hash: &mut Fingerprint) -> Option<()> {
        let Binding { binder, value, .. } = self.heap[binding];
        hash.add(self.tree[binder].name).value(value)
    }

    fn hash_frame(&self, entry: &Entry, hash: &mut Fingerprint) -> Option<()> {
        let values = || entry.frame.values(&self.heap);
        hash.add((entry.site, discriminant(&entry.frame), values().count()));
        // Only these frames hold something that their site and their values do not determine.
        if let Frame::Block { item: part, .. } | Frame::Guard { guard: part, .. } = entry.frame {
            hash.add(part);
        } else if let Frame::HigherOrderCall { kind, is_calling, .. } = entry.frame {
            hash.add((kind as u8, is_calling));
        }
        hash.visit(Part::Env(entry.frame.env().unwrap_or(Env::INITIAL)))?;
        values().try_for_each(|value| hash.value(value))
    }

    fn hash_value(&self, value: Value, hash: &mut Fingerprint) -> Option<()> {
        let heap = &self.heap;
        match value {
            Value::Big(big) => {
                hash.add(&heap[big].value).spend(heap[big].value.bits() as usize / 512)
            }
            Value::Fraction(fraction) => {
                hash.add(&heap[fraction].terms).spend(self.word_count(value) / 8)
            }
            Value::String(string) | Value::MadeSymbol(string) => {
                hash.add(heap[string].text()).spend(heap[string].text().len() / 64)
            }
            Value::Closure(closure) => {
                hash.add(heap[closure].site).visit(Part::Env(heap[closure].env))
            }
            Value::Delayed(thunk) => hash.add(heap[thunk].expr).visit(Part::Env(heap[thunk].env)),
            Value::Pair(pair) | Value::List(pair) => {
                hash.value(heap[pair].head)?;
                hash.value(heap[pair].tail)
            }
            Value::Address(cell) => hash.value(Value::Place(cell)),
            Value::Place(cell) => hash.value(heap[cell].content),
            Value::Vector(vector) => {
                hash.add(heap[vector].length).expect_parts(heap[vector].length)?;
                heap[vector].cells().try_for_each(|cell| hash.value(Value::Place(cell)))
            }
            Value::Record(record) | Value::Term(record) => {
                hash.add(heap[record].kind);
                heap[record].held(heap).into_iter().try_for_each(|held| hash.value(held))
            }
            Value::Continuation(k) if heap[k].depth > 0 => {
                self.hash_frame(&heap[k].top, hash)?;
                hash.value(Value::Continuation(heap[k].below))
            }
            Value::Continuation(_)
            | Value::Int(_)
            | Value::Float(_)
            | Value::Symbol(_)
            | Value::Char(_)
            | Value::StructFunction(_)
            | Value::Primitive(_)
            | Value::True
            | Value::False
            | Value::Unit
            | Value::Nil
            | Value::Unset
            | Value::Failed => hash.add(value).spend(0),
        }
    }
}

impl Fingerprint {
    fn add(&mut self, fact: impl Hash) -> &mut Fingerprint {
        fact.hash(&mut self.hasher);
        self
    }

    fn spend(&mut self, parts: usize) -> Option<()> {
        self.parts_left = self.parts_left.saturating_sub(parts);
        (self.parts_left > 0).then_some(())
    }

    /// Gives up at once if this many parts cannot fit.
    fn expect_parts(&mut self, parts: usize) -> Option<()> {
        if parts < self.parts_left { Some(()) } else { self.spend(parts) }
    }

    fn value(&mut self, value: Value) -> Option<()> {
        self.visit(Part::Value(value))
    }

    fn visit(&mut self, part: Part) -> Option<()> {
        let count = self.seen.len();
        let order = *self.seen.entry(part).or_insert(count);
        self.pending.extend((order == count).then_some(part));
        self.add(order).spend(1)
    }
}
