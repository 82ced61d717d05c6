//! The records that a program writes out, whose fields go by name.

use super::operand_types::OperandType;
use crate::machine::{Computed, Expected, Fault, Id, Machine, Record, RecordKind, Value};
use crate::syntax::Symbol;

impl Machine {
    pub fn read_field(&mut self, record: Value, name: Symbol) -> Computed {
        self.field(record, name).map(|held| self.heap.dereference(held))
    }

    pub fn write_field(&mut self, record: Value, name: Symbol, value: Value) -> Computed {
        match self.field(record, name)? {
            Value::Place(cell) => Ok(self.assign(cell, value)),
            _ => Err(Fault::FixedField(name))?,
        }
    }

    /// What the first field called `name` holds.
    fn field(&mut self, record: Value, name: Symbol) -> Computed {
        let id = Id::<Record>::check(record, 0)?;
        let RecordKind::Literal(site) = self.heap[id].kind else {
            return Err(Expected::Record.but_found(record, 0));
        };
        self.spend(self.tree.fields(site).len() / 8)?;
        let index = self.tree.fields(site).iter().position(|field| field.name == name);
        Ok(self.heap.field_at(id, index.ok_or(Fault::NoField { record: site, name })?))
    }
}
