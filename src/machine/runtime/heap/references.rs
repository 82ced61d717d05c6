//! Which objects each object refers to. Marking and moving both follow this one description.
//!
//! A list's link to its rest comes first, so marking follows it last and keeps a short work list.

use super::{Id, Object};
use crate::machine::frame::{Held, HeldValues};
use crate::machine::runtime::index::{Branch, Index};
use crate::machine::runtime::keys::KeyNode;
use crate::machine::{
    Big, Binding, Cell, Closure, Control, Entry, Fraction, Frame, Pair, Record, SavedContinuation,
    Str, Thunk, Value, Vector,
};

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
            Value::String(string) | Value::MadeSymbol(string) => visitor.reference(string),
            Value::Vector(vector) => visitor.reference(vector),
            Value::Record(record) | Value::Term(record) => visitor.reference(record),
            Value::Pair(pair) | Value::List(pair) => visitor.reference(pair),
            Value::Closure(closure) => visitor.reference(closure),
            Value::Address(cell) | Value::Place(cell) => visitor.reference(cell),
            Value::Continuation(saved) => visitor.reference(saved),
            Value::Delayed(thunk) => visitor.reference(thunk),
            Value::Int(_)
            | Value::Float(_)
            | Value::Symbol(_)
            | Value::Char(_)
            | Value::StructFunction(_)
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

impl References for Vector {
    fn visit(&mut self, visitor: &mut impl Visitor) {
        visitor.slots(self);
    }
}

impl<T: Object> References for Id<T> {
    fn visit(&mut self, visitor: &mut impl Visitor) {
        visitor.reference(self);
    }
}

impl<T: References> References for Option<T> {
    fn visit(&mut self, visitor: &mut impl Visitor) {
        self.iter_mut().for_each(|present| present.visit(visitor));
    }
}

/// Implements `References` for structs, from the fields that can hold one.
macro_rules! references {
    ($($object:ident { $($field:ident),* })*) => {$(
        impl References for $object {
            #[inline]
            fn visit(&mut self, _visitor: &mut impl Visitor) {
                $(self.$field.visit(_visitor);)*
            }
        }
    )*};
}

references! {
    Binding { parent, value, index }
    Closure { env }
    Thunk { env }
    Pair { tail, head }
    Record { keys, values }
    KeyNode { entry, even, odd }
    Cell { content }
    HeldValues { value, first, earlier }
    SavedContinuation { below, top }
    Entry { frame }
    Big {}
    Fraction {}
    Str {}
}
