//! Records. A field that can be assigned has a cell, and the others hold their values.

use super::operand_types::OperandType;
use crate::machine::{Computed, Fault, Heap, Id, Machine, Record, Tree, Value};
use crate::syntax::{ExprId, Field, Symbol};

impl Record {
    /// Each field, with its value or its cell.
    pub fn fields(
        &self,
        tree: &Tree,
        heap: &Heap,
    ) -> impl DoubleEndedIterator<Item = (Field, Value)> {
        tree.fields(self.site).iter().copied().zip(heap.operands_up_to(self.values))
    }
}

impl Machine {
    /// The value of the record expression at `site`, whose parts have these `values`.
    pub fn record(&mut self, site: ExprId, values: &[Value]) -> Value {
        let tree = self.tree.clone();
        let mut held = None;
        for (field, &value) in tree.fields(site).iter().zip(values) {
            let value = if field.has_cell { Value::Place(self.allocate(value)) } else { value };
            held = Some(self.heap.hold_operand(held, value));
        }
        let number = self.heap.records.made() + 1;
        Value::Record(self.heap.records.add(Record { number, site, values: held }))
    }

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
        let Record { site, values, .. } = self.heap[Id::<Record>::check(record, 0)?];
        self.spend(self.tree.fields(site).len() / 8)?;
        let latest_first = values.into_iter().flat_map(|latest| self.heap.operands_from(latest));
        let fields = self.tree.fields(site).iter().rev().zip(latest_first);
        let found = fields.filter(|(field, _)| field.name == name).last();
        Ok(found.ok_or(Fault::NoField { record: site, name })?.1)
    }
}
