//! The shape of a configuration: all that its future depends on, with no names or addresses.
//! A run that comes back to a shape will come back to it for ever.

use std::collections::VecDeque;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;

use rustc_hash::{FxHashMap, FxHasher};

use crate::machine::{Binding, Control, Entry, Env, Frame, Machine, Scope, Value};

/// How many bindings, and how many frames, a glance takes in.
const NEARBY: usize = 8;

/// Something that a configuration can reach.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Value(Value),
    Env(Env),
    /// One binding, without the rest of its environment.
    Binding(Env),
}

struct Outline {
    hasher: DefaultHasher,
    /// Each part by the order in which it was first met, which stands for its address.
    met: FxHashMap<Part, usize>,
    pending: VecDeque<Part>,
    /// How many more times a part may be met.
    room: usize,
}

impl Machine {
    /// A hash of the place in the program, and of the small integers close at hand. It takes next
    /// to no time, and configurations with the same shape have the same one.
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

    /// A hash of the shape, unless that takes a look at more parts than `room`, which it counts down.
    pub fn fingerprint(&self, room: &mut usize) -> Option<u64> {
        let mut outline = Outline {
            hasher: DefaultHasher::new(),
            met: FxHashMap::default(),
            pending: VecDeque::new(),
            room: *room,
        };
        let shape = self.outline(&mut outline).map(|()| outline.hasher.finish());
        *room = outline.room;
        shape
    }

    fn outline(&self, outline: &mut Outline) -> Option<()> {
        match self.control {
            Control::Eval(expr, env) => outline.note(expr).meet(Part::Env(env))?,
            Control::Apply(value) => outline.meet(Part::Value(value))?,
        }
        outline.meet(Part::Env(self.top_level))?;
        outline.note((self.literals.len(), self.depth())).expect_parts(self.depth())?;
        self.literals.values().try_for_each(|value| outline.meet(Part::Value(value)))?;
        self.frames().try_for_each(|entry| self.outline_frame(entry, outline))?;
        while let Some(part) = outline.pending.pop_front() {
            match part {
                Part::Env(env) if env == Env::INITIAL => _ = outline.note("initial"),
                // A loop under dynamic scope piles up shadowed bindings, which nothing can read.
                Part::Env(env) if self.semantics.scope == Scope::Dynamic => {
                    let visible = self.index_bindings(self.heap[env].index);
                    outline.note(visible.len());
                    visible.into_iter().try_for_each(|it| outline.meet(Part::Binding(it)))?;
                }
                Part::Env(env) => {
                    self.outline_binding(env, outline)?;
                    outline.meet(Part::Env(self.heap[env].parent))?;
                }
                Part::Binding(binding) => self.outline_binding(binding, outline)?,
                Part::Value(value) => {
                    self.outline_value(value, outline.note(discriminant(&value)))?
                }
            }
        }
        Some(())
    }

    fn outline_binding(&self, binding: Env, outline: &mut Outline) -> Option<()> {
        let Binding { binder, value, .. } = self.heap[binding];
        outline.note(self.tree[binder].name).meet(Part::Value(value))
    }

    fn outline_frame(&self, entry: &Entry, outline: &mut Outline) -> Option<()> {
        outline.note((
            entry.site,
            discriminant(&entry.frame),
            entry.frame.values(&self.heap).count(),
        ));
        match entry.frame {
            Frame::Block { item, .. } => _ = outline.note(item),
            Frame::HigherOrderCall { walk, is_calling, .. } => {
                _ = outline.note((walk as u8, is_calling))
            }
            _ => {}
        }
        outline.meet(Part::Env(entry.frame.env().unwrap_or(Env::INITIAL)))?;
        entry.frame.values(&self.heap).try_for_each(|value| outline.meet(Part::Value(value)))
    }

    fn outline_value(&self, value: Value, outline: &mut Outline) -> Option<()> {
        let heap = &self.heap;
        match value {
            Value::Big(big) => {
                outline.note(&heap[big].value).spend(heap[big].value.bits() as usize / 512)
            }
            Value::Fraction(fraction) => {
                outline.note(&heap[fraction].terms).spend(self.word_count(value) / 8)
            }
            Value::String(string) => {
                outline.note(heap[string].text()).spend(heap[string].text().len() / 64)
            }
            Value::Closure(closure) => {
                outline.note(heap[closure].site).meet(Part::Env(heap[closure].env))
            }
            Value::Delayed(thunk) => {
                outline.note(heap[thunk].expr).meet(Part::Env(heap[thunk].env))
            }
            Value::Pair(pair) | Value::List(pair) => [heap[pair].head, heap[pair].tail]
                .into_iter()
                .try_for_each(|half| outline.meet(Part::Value(half))),
            Value::Address(cell) => outline.meet(Part::Value(Value::Place(cell))),
            Value::Place(cell) => outline.meet(Part::Value(heap[cell].content)),
            Value::Vector(vector) => {
                outline.note(heap[vector].length).expect_parts(heap[vector].length)?;
                heap[vector]
                    .cells()
                    .try_for_each(|cell| outline.meet(Part::Value(Value::Place(cell))))
            }
            Value::Record(record) => {
                outline.note(heap[record].site);
                heap[record]
                    .fields(&self.tree, heap)
                    .try_for_each(|(_, held)| outline.meet(Part::Value(held)))
            }
            Value::Continuation(k) if heap[k].depth > 0 => {
                self.outline_frame(&heap[k].top, outline)?;
                outline.meet(Part::Value(Value::Continuation(heap[k].below)))
            }
            Value::Continuation(_)
            | Value::Int(_)
            | Value::Float(_)
            | Value::Symbol(_)
            | Value::Primitive(_)
            | Value::True
            | Value::False
            | Value::Unit
            | Value::Nil
            | Value::Unset
            | Value::Failed => outline.note(value).spend(0),
        }
    }
}

impl Outline {
    fn note(&mut self, fact: impl Hash) -> &mut Outline {
        fact.hash(&mut self.hasher);
        self
    }

    fn spend(&mut self, parts: usize) -> Option<()> {
        self.room = self.room.saturating_sub(parts);
        (self.room > 0).then_some(())
    }

    /// Gives up at once if so many parts cannot fit, which saves looking at those that can.
    fn expect_parts(&mut self, parts: usize) -> Option<()> {
        if parts < self.room { Some(()) } else { self.spend(parts) }
    }

    fn meet(&mut self, part: Part) -> Option<()> {
        let count = self.met.len();
        let order = *self.met.entry(part).or_insert(count);
        self.pending.extend((order == count).then_some(part));
        self.note(order).spend(1)
    }
}
