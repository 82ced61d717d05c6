//! Vectors, which have a cell for each slot.

use super::operand_types::optional;
use crate::machine::{Cell, Computed, Expected, Fault, Id, Machine, Value, Vector};

impl Machine {
    pub fn vector(&mut self, slots: impl ExactSizeIterator<Item = Value>) -> Computed {
        self.reserve(slots.len(), size_of::<Cell>())?;
        let number = self.heap.vectors.made() + 1;
        let vector = Vector { number, first: self.heap.cells.next_id(), length: slots.len() };
        slots.for_each(|content| _ = self.allocate(content));
        Ok(Value::Vector(self.heap.vectors.add(vector)))
    }

    /// `(make-vector size)` or `(make-vector size fill)`
    pub fn filled_vector(&mut self, size: Value, more: &[Value]) -> Computed {
        let fill = optional(more)?.unwrap_or(Value::Unit);
        if !self.is_whole(size) || self.to_float(size) < 0.0 {
            return Err(Expected::Size.but_found(size, 0));
        }
        self.vector(std::iter::repeat_n(fill, self.to_float(size) as usize))
    }

    pub fn vector_of(&mut self, list: Value) -> Computed {
        let items = self.items(list, 0)?;
        self.vector(items.into_iter())
    }

    /// What each slot of `vector` holds now.
    pub fn slots(&mut self, vector: Id<Vector>) -> Computed<Vec<Value>> {
        self.reserve(self.heap[vector].length, size_of::<Value>())?;
        Ok(self.heap[vector].cells().map(|cell| self.heap[cell].content).collect())
    }

    /// The operand at `position` as an index. A negative one is past every end.
    pub fn index(&self, index: Value, position: usize) -> Computed<usize> {
        match index {
            Value::Int(small) => Ok(small.try_into().unwrap_or(usize::MAX)),
            Value::Big(_) => Ok(usize::MAX),
            _ => Err(Expected::Integer.but_found(index, position)),
        }
    }

    #[inline(always)]
    fn slot(&self, vector: Id<Vector>, index: Value) -> Computed<Id<Cell>> {
        let vector = self.heap[vector];
        match vector.cell(self.index(index, 1)?) {
            Some(cell) => Ok(cell),
            None => Err(Fault::OutOfRange { index, length: vector.length })?,
        }
    }

    #[inline(always)]
    pub fn get_slot(&self, vector: Id<Vector>, index: Value) -> Computed {
        Ok(self.heap[self.slot(vector, index)?].content)
    }

    #[inline(always)]
    pub fn set_slot(&mut self, vector: Id<Vector>, index: Value, value: Value) -> Computed {
        Ok(self.assign(self.slot(vector, index)?, value))
    }
}
