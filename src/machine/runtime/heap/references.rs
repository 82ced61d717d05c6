//! Which objects each object refers to. Marking and moving both follow this one description.
//!
//! The link to the rest of a chain comes first. Marking follows it last, which keeps its to-do list short.

use super::{Id, Object};
use crate::machine::frame::{Held, Operand};
use crate::machine::runtime::index::{Branch, Index};
use crate::machine::value::{Big, Fraction, Pair, Record, Str, Thunk, Vector};
use crate::machine::{Binding, Cell, Closure, Control, Frame, SavedContinuation, Value};

/// Looks at references, and may change them.
pub trait Visitor {
    fn reference<T: Object>(&mut self, id: &mut Id<T>);

    /// A vector refers to a row of cells, by the first of them.
    fn slots(&mut self, vector: &mut Vector);
}

pub trait References {
    fn visit(&mut self, visitor: &mut impl Visitor);
}

impl References for Value {
    #[inline(always)]
    fn visit(&mut self, visitor: &mut impl Visitor) {
        match self {
            Value::Big(big) => visitor.reference(big),
            Value::Fraction(fraction) => visitor.reference(fraction),
            Value::String(string) => visitor.reference(string),
            Value::Vector(vector) => visitor.reference(vector),
            Value::Record(record) => visitor.reference(record),
            Value::Pair(pair) | Value::List(pair) => visitor.reference(pair),
            Value::Closure(closure) => visitor.reference(closure),
            Value::Address(cell) | Value::Place(cell) => visitor.reference(cell),
            Value::Continuation(saved) => visitor.reference(saved),
            Value::Delayed(thunk) => visitor.reference(thunk),
            Value::Int(_)
            | Value::Float(_)
            | Value::Symbol(_)
            | Value::True
            | Value::False
            | Value::Unit
            | Value::Nil
            | Value::Primitive(_)
            | Value::Unset
            | Value::Failed => {}
        }
    }
}

impl References for Frame {
    #[inline]
    fn visit(&mut self, visitor: &mut impl Visitor) {
        let (env, held) = self.references();
        if let Some(env) = env {
            visitor.reference(env);
        }
        match held {
            Held::Nothing => {}
            Held::Value(value) => value.visit(visitor),
            Held::Values(operands) => visitor.reference(operands),
            Held::Cell(cell) => visitor.reference(cell),
        }
    }
}

impl References for Control {
    fn visit(&mut self, visitor: &mut impl Visitor) {
        match self {
            Control::Eval(_, env) => visitor.reference(env),
            Control::Apply(value) => value.visit(visitor),
        }
    }
}

impl References for Binding {
    fn visit(&mut self, visitor: &mut impl Visitor) {
        visitor.reference(&mut self.parent);
        self.value.visit(visitor);
        self.index.visit(visitor);
    }
}

impl References for Index {
    fn visit(&mut self, visitor: &mut impl Visitor) {
        match self {
            Index::Empty => {}
            Index::One(binding) => visitor.reference(binding),
            Index::Many(branch) => visitor.reference(branch),
        }
    }
}

impl References for Branch {
    fn visit(&mut self, visitor: &mut impl Visitor) {
        self.0.iter_mut().for_each(|slot| slot.visit(visitor));
    }
}

impl References for Closure {
    fn visit(&mut self, visitor: &mut impl Visitor) {
        visitor.reference(&mut self.env);
    }
}

impl References for Thunk {
    fn visit(&mut self, visitor: &mut impl Visitor) {
        visitor.reference(&mut self.env);
    }
}

impl References for Pair {
    fn visit(&mut self, visitor: &mut impl Visitor) {
        self.tail.visit(visitor);
        self.head.visit(visitor);
    }
}

impl References for Big {
    fn visit(&mut self, _: &mut impl Visitor) {}
}

impl References for Fraction {
    fn visit(&mut self, _: &mut impl Visitor) {}
}

impl References for Str {
    fn visit(&mut self, _: &mut impl Visitor) {}
}

impl References for Vector {
    fn visit(&mut self, visitor: &mut impl Visitor) {
        visitor.slots(self);
    }
}

impl References for Record {
    fn visit(&mut self, visitor: &mut impl Visitor) {
        self.values.iter_mut().for_each(|latest| visitor.reference(latest));
    }
}

impl References for Cell {
    #[inline]
    fn visit(&mut self, visitor: &mut impl Visitor) {
        self.content.visit(visitor);
    }
}

impl References for Operand {
    fn visit(&mut self, visitor: &mut impl Visitor) {
        self.value.visit(visitor);
        self.first.visit(visitor);
        if let Some(earlier) = &mut self.earlier {
            visitor.reference(earlier);
        }
    }
}

impl References for SavedContinuation {
    fn visit(&mut self, visitor: &mut impl Visitor) {
        visitor.reference(&mut self.below);
        self.top.frame.visit(visitor);
    }
}
