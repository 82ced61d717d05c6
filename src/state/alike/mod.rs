//! Whether two states are the same up to renaming.
//!
//! They are if nothing that can be reached from one differs from what the same path reaches from the
//! other. Cells must correspond one to one. Environments, closures, continuations and data never
//! change, so it does not matter which of them are shared. The top level is no part of a
//! configuration, and is not compared. Each pair of environments costs as much as they are long.

mod code;
mod frames;

use std::collections::{HashMap, HashSet};

use super::{Address, Binding, Continuation, Control, Env, State, Value};
use crate::languages::Program;
use crate::machine::CellName;
use crate::syntax::ExprId;

/// Compares two states. Each comes with the program whose code it has.
pub struct Comparison<'c> {
    programs: [&'c Program; 2],
    states: [&'c State<'c>; 2],
    hidden: Hidden,
    pending: Vec<Task>,
    /// The pairs of things that are being compared, or have been.
    seen: HashSet<(Kind, [u64; 2])>,
    /// For each state, the other's cell for each of its own.
    cells: [HashMap<CellName, CellName>; 2],
}

/// Whether a binding counts when an inner one has the same name.
#[derive(Clone, Copy, PartialEq)]
pub enum Hidden {
    Compared,
    /// As in a map, where the order of the bindings does not count either.
    Ignored,
}

/// The kind of thing in which two states differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Control,
    Code,
    Value,
    Env,
    Frame,
    Cell,
    Pair,
    Record,
}

enum Task {
    Code([ExprId; 2]),
    Values([Value; 2]),
    Envs([Env; 2]),
    Continuations([Continuation; 2]),
}

impl<'c> Comparison<'c> {
    /// A kind of thing in which the `states` differ, if there is one.
    pub fn difference(
        programs: [&'c Program; 2],
        states: [&'c State<'c>; 2],
        hidden: Hidden,
    ) -> Option<Kind> {
        let pending = vec![Task::Continuations(states.map(|state| state.k))];
        let mut this = Comparison {
            programs,
            states,
            hidden,
            pending,
            seen: HashSet::new(),
            cells: Default::default(),
        };
        match states.map(|state| state.control.clone()) {
            [Control::Eval(one, own), Control::Eval(other, others)] => {
                this.pending.extend([Task::Envs([own, others]), Task::Code([one, other])]);
            }
            [Control::Apply(one), Control::Apply(other)] => {
                this.pending.push(Task::Values([one, other]))
            }
            _ => return Some(Kind::Control),
        }
        while let Some(task) = this.pending.pop() {
            let (kind, agreement) = match task {
                Task::Code(exprs) => (Kind::Code, this.code(exprs)),
                Task::Values(values) => (Kind::Value, this.values(values)),
                Task::Envs(envs) => (Kind::Env, this.envs(envs)),
                Task::Continuations(ks) => (Kind::Frame, this.continuations(ks)),
            };
            if agreement.is_none() {
                return Some(kind);
            }
        }
        None
    }

    /// Like the other methods that compare, it gives `None` if the two differ in themselves, and
    /// leaves their parts pending.
    fn values(&mut self, values: [Value; 2]) -> Option<()> {
        let [one_state, other_state] = self.states;
        match values {
            [Value::Big(one), Value::Big(other)] => agree(one.value == other.value),
            [Value::Fraction(one), Value::Fraction(other)] => agree(one.terms == other.terms),
            [Value::String(one), Value::String(other)] => agree(one.text() == other.text()),
            // A language may print fewer digits than a float has.
            [Value::Float(one), Value::Float(other)] => {
                let written = |bits| (self.programs[0].language.values.float)(f64::from_bits(bits));
                agree(written(one) == written(other))
            }
            [Value::Symbol(one), Value::Symbol(other)] => {
                agree(self.programs[0].tree.name_at(one) == self.programs[1].tree.name_at(other))
            }
            [Value::Pair(one), Value::Pair(other)] | [Value::List(one), Value::List(other)] => {
                if self.is_new(Kind::Pair, [one.number, other.number]) {
                    let [one, other] = [one_state.pair(one)?, other_state.pair(other)?];
                    self.pending.push(Task::Values([one.tail, other.tail]));
                    self.pending.push(Task::Values([one.head, other.head]));
                }
                Some(())
            }
            [Value::Record(one), Value::Record(other)] => {
                if self.is_new(Kind::Record, [one.number, other.number]) {
                    let [one, other] = [one_state.record(one)?, other_state.record(other)?];
                    agree(self.fields(0, one.site) == self.fields(1, other.site))?;
                    let fields = one.fields.into_iter().zip(other.fields);
                    self.pending
                        .extend(fields.map(|((_, one), (_, other))| Task::Values([one, other])));
                }
                Some(())
            }
            [Value::Vector(one), Value::Vector(other)] => {
                agree(one.length == other.length)?;
                let length = if self.is_new(Kind::Cell, [one.number, other.number]) {
                    one.length
                } else {
                    0
                };
                (0..length)
                    .try_for_each(|index| self.addresses([one.slot(index)?, other.slot(index)?]))
            }
            [Value::Address(one), Value::Address(other)]
            | [Value::Place(one), Value::Place(other)] => self.addresses([one, other]),
            [Value::Continuation(one), Value::Continuation(other)] => {
                self.pending.push(Task::Continuations([one, other]));
                Some(())
            }
            [ref one @ Value::Closure(_), ref other @ Value::Closure(_)]
            | [ref one @ Value::Delayed(_), ref other @ Value::Delayed(_)] => {
                let [one, other] = [one.code()?, other.code()?];
                self.pending
                    .extend([Task::Envs([one.env, other.env]), Task::Code([one.expr, other.expr])]);
                Some(())
            }
            [one, other] => agree(one == other),
        }
    }

    fn addresses(&mut self, [one, other]: [Address; 2]) -> Option<()> {
        let earlier = [
            self.cells[0].insert(one.name, other.name),
            self.cells[1].insert(other.name, one.name),
        ];
        if earlier != [None, None] {
            return agree(earlier == [Some(other.name), Some(one.name)]);
        }
        let [one, other] = [self.states[0].cell(one)?, self.states[1].cell(other)?];
        agree(one.is_in_store() == other.is_in_store())?;
        self.pending.push(Task::Values([one.content, other.content]));
        Some(())
    }

    fn envs(&mut self, envs: [Env; 2]) -> Option<()> {
        if self.is_new(Kind::Env, envs.map(|env| env.number)) {
            let [one, other] = [0, 1].map(|side| self.bindings(side, envs[side]));
            agree(one.iter().map(|(name, _)| name).eq(other.iter().map(|(name, _)| name)))?;
            let values = one.into_iter().zip(other).map(|((_, one), (_, other))| [one, other]);
            self.pending.extend(values.map(Task::Values));
        }
        Some(())
    }

    fn bindings(&self, side: usize, env: Env) -> Vec<(&'c str, Value)> {
        let tree = &self.programs[side].tree;
        let named = |Binding { name, value, .. }| (tree.name(name), value);
        let mut bindings = Vec::from_iter(self.states[side].bindings(env).map(named));
        if self.hidden == Hidden::Ignored {
            bindings.sort_by_key(|&(name, _)| name);
            bindings.dedup_by_key(|&mut (name, _)| name);
        }
        bindings
    }

    fn is_new(&mut self, kind: Kind, numbers: [u64; 2]) -> bool {
        self.seen.insert((kind, numbers))
    }
}

fn agree(is_same: bool) -> Option<()> {
    is_same.then_some(())
}
