//! The record of each kind of object that the machine has.

use super::Scribe;
use crate::languages::Program;
use crate::machine::{
    Big, Binding, Cell, CellName, Closure, Entry, Env, Fraction, Heap, Machine, Pair, Record,
    Scope, Str, Value,
};
use crate::syntax::{ExprId, Field, Span};
use crate::trace::format::{self, Kind};
use crate::wording::text::Text;

impl Scribe {
    /// A frame, with the latest `count` of its values.
    pub(super) fn frame(
        &mut self,
        machine: &Machine,
        entry: &Entry,
        next: u64,
        count: usize,
    ) -> format::Frame {
        let held = entry.frame.values(machine.heap()).take(count);
        let mut values: Vec<_> = held.map(|value| self.value(machine, value)).collect();
        values.reverse();
        values.shrink_to_fit();
        let text = self.notation.frame(machine, entry);
        format::Frame {
            id: entry.pushed_at,
            text: self.kept(text),
            span: self.span_of(entry.site),
            env: entry.frame.env().map(|env| machine.heap()[env].number),
            extends: None,
            values,
            next,
        }
    }

    /// Gathers bindings, oldest first, into the environments that they make up.
    pub fn environments<'b>(
        &mut self,
        machine: &Machine,
        bindings: impl IntoIterator<Item = &'b Binding>,
    ) -> Vec<format::Environment> {
        let mut envs: Vec<format::Environment> = Vec::new();
        for binding in bindings {
            let record = self.binding(machine, binding);
            match envs.last_mut() {
                Some(env) if env.id == binding.number => env.bindings.push(record),
                _ => {
                    let parent = machine.heap()[binding.parent].number;
                    envs.push(format::Environment {
                        id: binding.number,
                        bindings: vec![record],
                        parent,
                    });
                }
            }
        }
        envs.iter_mut().for_each(|env| env.bindings.reverse());
        envs
    }

    /// The record of `env`, which may bind several names.
    pub fn environment(&mut self, machine: &Machine, env: Env) -> Option<format::Environment> {
        let number = machine.heap()[env].number;
        let own: Vec<_> =
            machine.heap().bindings_of(env).take_while(|each| each.number == number).collect();
        self.environments(machine, own.into_iter().rev()).pop()
    }

    pub(super) fn binding(&mut self, machine: &Machine, binding: &Binding) -> format::Binding {
        let name = self.notation.name(binding).to_owned();
        self.named(machine, name, binding.value)
    }

    fn named(&mut self, machine: &Machine, name: String, held: Value) -> format::Binding {
        match (held, cell_name(machine.heap(), held)) {
            (Value::Place(_), Some(CellName::Address(address))) => {
                format::Binding { name, value: None, address: Some(address) }
            }
            (value, _) => {
                format::Binding { name, value: Some(self.content(machine, value)), address: None }
            }
        }
    }

    pub(super) fn closures<'h>(
        &mut self,
        machine: &Machine,
        closures: impl IntoIterator<Item = &'h Closure>,
    ) -> Vec<format::Closure> {
        let is_lexical = machine.semantics().scope == Scope::Lexical;
        let record = |closure: &Closure| format::Closure {
            id: closure.number,
            name: self.notation.label(closure).map(Into::into),
            code: self.notation.expr(closure.site),
            span: self.span_of(closure.site),
            env: is_lexical.then(|| machine.heap()[closure.env].number),
        };
        closures.into_iter().map(record).collect()
    }

    /// The readable formats write a pair where it is used, and need no record of it.
    pub(super) fn pairs<'h>(
        &mut self,
        machine: &Machine,
        pairs: impl IntoIterator<Item = &'h Pair>,
    ) -> Vec<format::Pair> {
        if self.detail.readable {
            return Vec::new();
        }
        let record = |pair: &Pair| {
            let [head, tail] = [pair.head, pair.tail].map(|half| self.value(machine, half));
            format::Pair { id: pair.number, head, tail }
        };
        pairs.into_iter().map(record).collect()
    }

    /// As with pairs, the readable formats need no record of a big integer.
    pub(super) fn integers<'h>(
        &mut self,
        bigs: impl IntoIterator<Item = &'h Big>,
    ) -> Vec<format::Integer> {
        if self.detail.readable {
            return Vec::new();
        }
        let record =
            |big: &Big| format::Integer { id: big.number, digits: self.notation.digits(big) };
        bigs.into_iter().map(record).collect()
    }

    pub(super) fn fractions<'h>(
        &self,
        fractions: impl IntoIterator<Item = &'h Fraction>,
    ) -> Vec<format::Fraction> {
        let record = |fraction: &Fraction| {
            let [numerator, denominator] = fraction.terms.each_ref().map(ToString::to_string);
            format::Fraction { id: fraction.number, numerator, denominator }
        };
        fractions.into_iter().take_while(|_| !self.detail.readable).map(record).collect()
    }

    pub(super) fn strings<'h>(
        &self,
        strings: impl IntoIterator<Item = &'h Str>,
    ) -> Vec<format::Str> {
        let record =
            |string: &Str| format::Str { id: string.number, characters: string.text().into() };
        strings.into_iter().take_while(|_| !self.detail.readable).map(record).collect()
    }

    pub(super) fn records<'h>(
        &mut self,
        machine: &Machine,
        records: impl IntoIterator<Item = &'h Record>,
    ) -> Vec<format::Record> {
        if self.detail.readable {
            return Vec::new();
        }
        let tree = self.program.tree.clone();
        let record = |record: &Record| {
            let field = |(field, held): (Field, Value)| {
                self.named(machine, tree.name(field.name).to_owned(), held)
            };
            format::Record {
                id: record.number,
                fields: record.fields(&tree, machine.heap()).map(field).collect(),
            }
        };
        records.into_iter().map(record).collect()
    }

    pub(super) fn cells<'h>(
        &mut self,
        machine: &Machine,
        cells: impl IntoIterator<Item = &'h Cell>,
    ) -> Vec<format::Cell> {
        cells.into_iter().map(|cell| self.cell(machine, cell)).collect()
    }

    pub(super) fn cell(&mut self, machine: &Machine, cell: &Cell) -> format::Cell {
        let (address, thunk) = numbers(Some(cell.name));
        format::Cell { address, thunk, value: self.content(machine, cell.content) }
    }

    fn content(&mut self, machine: &Machine, content: Value) -> Option<format::Value> {
        (!matches!(content, Value::Unset)).then(|| self.value(machine, content))
    }

    /// A text as a record keeps it.
    fn kept(&self, text: Text) -> Text {
        if self.is_saving_memory { text.without_parts() } else { text }
    }

    pub fn value(&mut self, machine: &Machine, value: Value) -> format::Value {
        let heap = machine.heap();
        let (address, thunk) = numbers(cell_name(heap, value));
        let (kind, id) = match value {
            Value::Int(_) => (Kind::Int, None),
            Value::Big(big) => (Kind::Int, Some(heap[big].number)),
            Value::Float(_) => (Kind::Float, None),
            Value::Fraction(fraction) => (Kind::Fraction, Some(heap[fraction].number)),
            Value::String(string) => (Kind::String, Some(heap[string].number)),
            Value::Symbol(_) => (Kind::Symbol, None),
            Value::Vector(_) => (Kind::Vector, None),
            Value::True | Value::False => (Kind::Bool, None),
            Value::Unit | Value::Unset | Value::Failed => (Kind::Unit, None),
            Value::Nil => (Kind::Nil, None),
            Value::Record(record) => (Kind::Record, Some(heap[record].number)),
            Value::Pair(pair) | Value::List(pair) => (Kind::Pair, Some(heap[pair].number)),
            Value::Closure(closure) => (Kind::Closure, Some(heap[closure].number)),
            Value::Primitive(_) => (Kind::Primitive, None),
            Value::Continuation(k) => (Kind::Continuation, Some(heap[k].top.pushed_at)),
            Value::Address(_) | Value::Place(_) if address.is_some() => (Kind::Address, None),
            Value::Address(_) | Value::Place(_) | Value::Delayed(_) => (Kind::Thunk, None),
        };
        let delayed = if let Value::Delayed(delayed) = value { Some(&heap[delayed]) } else { None };
        let (env, span) =
            delayed.map(|delayed| (heap[delayed.env].number, self.span_of(delayed.expr))).unzip();
        let text = self.notation.value(machine, value);
        let length =
            if let Value::Vector(vector) = value { Some(heap[vector].length as u64) } else { None };
        let label = if let Value::Closure(closure) = value {
            self.notation.label(&heap[closure]).map(Into::into)
        } else {
            None
        };
        format::Value { kind, text: self.kept(text), label, id, address, length, thunk, env, span }
    }

    pub(super) fn span_of(&self, expr: ExprId) -> format::Span {
        span_in(&self.program, self.program.span(expr))
    }
}

pub fn span_in(program: &Program, span: Span) -> format::Span {
    program.source.corners(span)
}

fn cell_name(heap: &Heap, value: Value) -> Option<CellName> {
    match value {
        Value::Address(cell) | Value::Place(cell) => Some(heap[cell].name),
        Value::Vector(vector) => heap[vector].cell(0).map(|cell| heap[cell].name),
        _ => None,
    }
}

/// The keys `address` and `thunk`.
fn numbers(name: Option<CellName>) -> (Option<u64>, Option<u64>) {
    match name {
        Some(CellName::Address(address)) => (Some(address), None),
        Some(CellName::Thunk(number)) => (None, Some(number)),
        None => (None, None),
    }
}
