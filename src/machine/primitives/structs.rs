//! Structs, and the built-in kinds of record that behave as they do.

use crate::machine::{
    Arity, Computed, Env, Expected, Id, Machine, Outcome, Record, RecordKind, Rule, Value,
};
use crate::syntax::{ExprId, Role, StructId};

impl Machine {
    /// Applies the struct function with this `index`, and gives the rule for that with the result.
    pub fn use_struct_function(
        &mut self,
        index: usize,
        arguments: &[Value],
    ) -> Computed<(Rule, Value)> {
        let function = self.tree.structs.function(index);
        let instance = |value: Value| match value {
            Value::Record(record) if self.is_a(value, function.of) => Ok(record),
            _ => Err(Expected::Struct(function.of).but_found(value, 0)),
        };
        let field_count = self.tree.structs.get(function.of).fields.len();
        let result = match (function.role, arguments) {
            (Role::Constructor, _) if arguments.len() == field_count => {
                self.record(RecordKind::Struct(function.of), arguments)
            }
            (Role::Predicate, &[value]) => self.is_a(value, function.of).into(),
            (Role::Accessor(field), &[value]) => {
                self.heap.dereference(self.heap.field_at(instance(value)?, field))
            }
            (Role::Mutator(field), &[record, value]) => {
                let held = self.heap.field_at(instance(record)?, field);
                return Ok((Rule::Write, self.set_component(held, value)?));
            }
            _ => return Err(self.struct_function_arity(index).but_given(arguments.len())),
        };
        Ok((Rule::Primitive, result))
    }

    pub(super) fn struct_function_arity(&self, index: usize) -> Arity {
        let function = self.tree.structs.function(index);
        Arity::Exactly(match function.role {
            Role::Constructor => self.tree.structs.get(function.of).fields.len(),
            Role::Predicate | Role::Accessor(_) => 1,
            Role::Mutator(_) => 2,
        })
    }

    /// Whether `value` is a struct of the type `id`, or of one that extends it.
    pub fn is_a(&self, value: Value, id: StructId) -> bool {
        let Some(RecordKind::Struct(own)) = self.record_kind(value) else { return false };
        self.tree.structs.lineage(own).any(|ancestor| ancestor == id)
    }

    /// Whether `record` is equal to another of its kind with equal fields.
    pub fn is_transparent(&self, record: Id<Record>) -> bool {
        match self.heap[record].kind {
            RecordKind::Struct(id) => {
                let structs = &self.tree.structs;
                structs.lineage(id).all(|ancestor| structs.get(ancestor).is_transparent)
            }
            RecordKind::Posn
            | RecordKind::MutablePair
            | RecordKind::Table { .. }
            | RecordKind::MutableTable => true,
            RecordKind::Literal(_)
            | RecordKind::Promise
            | RecordKind::Exception(_)
            | RecordKind::Variable { .. }
            | RecordKind::Form(_) => false,
        }
    }

    /// What the field at `index` holds, of a `value` that must be of a built-in `kind`.
    pub fn held_by(&self, value: Value, kind: RecordKind, index: usize) -> Computed {
        let expected = match kind {
            RecordKind::Posn => Expected::Posn,
            RecordKind::MutablePair => Expected::MutablePair,
            RecordKind::MutableTable => Expected::MutableTable,
            _ => Expected::Record,
        };
        match value {
            Value::Record(record) if self.heap[record].kind == kind => {
                Ok(self.heap.field_at(record, index))
            }
            _ => Err(expected.but_found(value, 0)),
        }
    }

    pub fn promise(&mut self, body: ExprId, env: Env) -> Value {
        let cell = self.allocate_delayed(body, env);
        self.record(RecordKind::Promise, &[Value::Place(cell)])
    }

    /// `force`, which gives anything but a promise as it is.
    pub fn force_value(&self, value: Value) -> Outcome {
        match self.held_by(value, RecordKind::Promise, 0) {
            Ok(Value::Place(cell)) if matches!(self.heap[cell].content, Value::Delayed(_)) => {
                Outcome::ForcePromise(cell)
            }
            held => Outcome::Value(held.map_or(value, |held| self.heap.dereference(held))),
        }
    }

    /// The first item of a stream, and the promise of the rest.
    pub fn stream(&self, value: Value) -> Computed<[Value; 2]> {
        match self.heap.spine(value).next().map(|pair| self.heap.head_and_tail(pair)) {
            Some([head, tail]) if self.record_kind(tail) == Some(RecordKind::Promise) => {
                Ok([head, tail])
            }
            _ => Err(Expected::Stream.but_found(value, 0)),
        }
    }
}
