//! The operators and built-in functions. Each is a row of [`table`], and the other files have what
//! is too long for a row.

pub mod chance;
pub mod checks;
pub mod constants;
mod declare;
pub mod equality;
mod exactness;
mod exceptions;
pub mod formatting;
mod hash_tables;
pub mod higher_order;
pub mod integers;
mod list_library;
mod lists;
pub mod numbers;
pub mod operand_types;
mod records;
mod sorting;
mod strings;
mod structs;
mod table;
mod text;
mod vectors;

use crate::machine::{
    Arity, Cell, Computed, Expected, Failure, Fault, HigherOrderCall, Id, Machine, Value,
};

pub use table::Primitive;

/// The result of a primitive. Most give a value, and the rest say where control should go.
pub enum Outcome {
    Value(Value),
    Fail,
    /// Evaluate the delayed argument that this cell holds.
    Force(Id<Cell>),
    /// Likewise for a promise, which always keeps the value.
    ForcePromise(Id<Cell>),
    Raise(Value),
    /// A test has passed, or has failed.
    Tested(Option<Failure>),
    /// Call this function with the current continuation.
    Capture(Value),
    /// Call the first value with the others.
    Apply(Vec<Value>),
    /// Call a function on each item of some lists. The values are the call's state.
    HigherOrderCall(HigherOrderCall, Vec<Value>),
}

impl Primitive {
    fn takes(self) -> Arity {
        self.arity().map_or(Arity::AtLeast(self.operand_types().len()), Arity::Exactly)
    }

    /// The fault of giving it so many operands, which it does not take.
    #[cold]
    fn miscounted(self, given: usize) -> Box<Fault> {
        let required = self.operand_types().len();
        if (required + 1..=required + self.lacking_operands()).contains(&given) {
            return Fault::Unsupported("has an optional argument that is not supported").into();
        }
        self.takes().but_given(given)
    }

    pub fn is_higher_order(self) -> bool {
        self.operand_types().contains(&Expected::Function)
    }
}

impl<T: Into<Value>> From<T> for Outcome {
    fn from(value: T) -> Outcome {
        Outcome::Value(value.into())
    }
}

impl Machine {
    /// The outcome of reading `part` of some data, which may be the cell of a delayed argument.
    fn forced(&self, part: Value) -> Computed<Outcome> {
        match (part, self.heap.dereference(part)) {
            (Value::Place(cell), Value::Delayed(_)) => Ok(Outcome::Force(cell)),
            (_, Value::Unset) => Err(Fault::Unassigned)?,
            (_, value) => Ok(Outcome::Value(value)),
        }
    }
}
