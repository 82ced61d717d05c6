//! Whether two states are the same up to renaming.
//!
//! They are if nothing that can be reached from one differs from what the same path reaches from the
//! other. Cells must correspond one to one. Environments, closures, continuations and data never
//! change, so it does not matter which of them are shared. The top level is no part of a
//! configuration, and is not compared. Each pair of environments costs as much as they are long.

use std::collections::{HashMap, HashSet};

use crate::languages::{Data, Program};
use crate::machine::{CellName, RecordKind, Tree};
use crate::state::{
    Action, Address, Binding, Continuation, Control, Env, Frame, Head, Remainder, State, Value,
    field_names, still_needed, without_empty_let,
};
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
            [Value::MadeSymbol(one), Value::Symbol(other)] => {
                agree(one.text() == self.tree(1).name_at(other))
            }
            [Value::Record(one), Value::Record(other)] | [Value::Term(one), Value::Term(other)] => {
                if self.is_new(Kind::Record, [one.number, other.number]) {
                    let [one, other] = [one_state.record(one)?, other_state.record(other)?];
                    let trees = [self.tree(0), self.tree(1)];
                    agree(match (one.kind, other.kind) {
                        (RecordKind::Literal(one), RecordKind::Literal(other)) => {
                            field_names(trees[0], one) == field_names(trees[1], other)
                        }
                        // A term is written with the fewest primes, so its own binders may differ.
                        (RecordKind::Form(one), RecordKind::Form(other)) => {
                            (trees[0].lambda(one).is_some() && trees[1].lambda(other).is_some())
                                || Head::of(trees[0], one) == Head::of(trees[1], other)
                        }
                        (
                            RecordKind::Variable { name: one, .. },
                            RecordKind::Variable { name: other, .. },
                        ) => {
                            trees[0].name(one).trim_end_matches('\'')
                                == trees[1].name(other).trim_end_matches('\'')
                        }
                        (one, other) => one == other,
                    })?;
                    let fields = one.values.into_iter().zip(other.values);
                    self.pending.extend(fields.map(|values| Task::Values(values.into())));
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

    fn code(&mut self, exprs: [ExprId; 2]) -> Option<()> {
        if !self.is_new(Kind::Code, exprs.map(|expr| expr.index() as u64)) {
            return Some(());
        }
        let trees = [self.tree(0), self.tree(1)];
        let exprs = [0, 1].map(|side| without_empty_let(trees[side], exprs[side]));
        agree(Head::of(trees[0], exprs[0]) == Head::of(trees[1], exprs[1]))?;
        self.all_code([0, 1].map(|side| trees[side][exprs[side]].parts(trees[side]).collect()))
    }

    fn all_code(&mut self, [one, other]: [Vec<ExprId>; 2]) -> Option<()> {
        agree(one.len() == other.len())?;
        self.pending.extend(one.into_iter().zip(other).map(|pair| Task::Code(pair.into())));
        Some(())
    }

    fn continuations(&mut self, ks: [Continuation; 2]) -> Option<()> {
        if !self.is_new(Kind::Frame, ks.map(|k| k.number)) {
            return Some(());
        }
        let top = |side: usize| self.states[side].frames_of(ks[side], usize::MAX).next();
        let (one, other) = match (top(0), top(1)) {
            (Some(one), Some(other)) => (one, other),
            (one, other) => return agree(one == other),
        };
        self.pending.push(Task::Continuations([one.below, other.below]));
        agree(one.env.is_some() == other.env.is_some())?;
        self.pending.extend(one.env.zip(other.env).map(|envs| Task::Envs(envs.into())));
        let [(one, own), (other, others)] = [self.remainder(0, one)?, self.remainder(1, other)?];
        agree(one.action == other.action && own.len() == others.len())?;
        self.pending.extend(own.into_iter().zip(others).map(|values| Task::Values(values.into())));
        self.all_code([one.code, other.code])
    }

    fn remainder(&self, side: usize, frame: Frame) -> Option<(Remainder<'c>, Vec<Value>)> {
        let Frame { site, context, values, .. } = frame;
        let mut remainder = Remainder::of(self.tree(side), site, context, values.len())?;
        let is_scheme = self.programs[side].language.values.data == Data::SExpressions;
        let values = match (&remainder.action, &values[..]) {
            (&Action::HigherOrder(kind, is_calling), _) => {
                still_needed(kind, is_calling, &values, |list| split(self.states[side], list))?
            }
            (Action::Call, [Value::Primitive(builtin), operands @ ..]) if is_scheme => {
                remainder.action = Action::Operator(builtin.op);
                operands.to_vec()
            }
            _ => values,
        };
        Some((remainder, values))
    }

    fn tree(&self, side: usize) -> &'c Tree {
        &self.programs[side].tree
    }

    fn is_new(&mut self, kind: Kind, numbers: [u64; 2]) -> bool {
        self.seen.insert((kind, numbers))
    }
}

fn agree(is_same: bool) -> Option<()> {
    is_same.then_some(())
}

/// The first item of `list`, and the rest.
fn split(state: &State, list: &Value) -> Option<[Value; 2]> {
    let (&Value::Pair(pair) | &Value::List(pair)) = list else { return None };
    let pair = state.pair(pair)?;
    Some([state.contents(pair.head), pair.tail])
}
