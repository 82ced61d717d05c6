//! Simple types, which keep most generated programs from going wrong.

use crate::machine::{Primitive, Value};

/// All data holds integers. Each type can be made from those before it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    /// An integer. Where the programs have none, it is a function that is never called.
    Integer,
    /// An integer literal that is not 0.
    Divisor,
    /// 0 or 1.
    Index,
    Float,
    Text,
    Boolean,
    AnyList,
    /// A list that is not empty.
    List,
    Pair,
    Cell,
    Vector,
    Record,
    Promise,
    /// Any value that is not used, such as that of an assignment.
    Effect,
    Function(Vec<Type>, Box<Type>),
}

impl Type {
    pub fn of_constant(value: Value) -> Option<Type> {
        match value {
            Value::True | Value::False => Some(Type::Boolean),
            Value::Nil => Some(Type::AnyList),
            Value::Int(_) => Some(Type::Integer),
            _ => None,
        }
    }

    /// Whether a value of this type will do where one of the type `wanted` is.
    pub fn fits(&self, wanted: &Type) -> bool {
        self == wanted || (self, wanted) == (&Type::List, &Type::AnyList)
    }
}

/// Some primitives, the types of their operands, and the type of their result. With more operands
/// than are listed, the last type is repeated.
type Signature = (&'static [Primitive], &'static [Type], Type);

/// A primitive that is not listed is not generated, except for a few that the generator knows.
#[rustfmt::skip]
static SIGNATURES: &[Signature] = {
    use Primitive as P;
    use Type::*;
    &[
        (&[P::Add, P::Subtract, P::Multiply, P::Sum, P::Difference, P::Product], &[Integer], Integer),
        (&[P::Negate, P::Magnitude, P::Successor, P::Predecessor, P::Square], &[Integer], Integer),
        (&[P::Least, P::Greatest, P::Gcd, P::Print, P::PrintGiving1], &[Integer], Integer),
        (&[P::Divide, P::Modulo, P::Quotient, P::Remainder], &[Integer, Divisor], Integer),
        (&[P::WholeQuotient, P::WholeRemainder, P::WholeModulo], &[Integer, Divisor], Integer),
        (&[P::Less, P::AtMost, P::Greater, P::AtLeast, P::Equal, P::Unequal], &[Integer], Boolean),
        (&[P::Ascending, P::NotDescending, P::Descending, P::NotAscending], &[Integer], Boolean),
        (&[P::NumbersEqual, P::Identical, P::SameContents], &[Integer], Boolean),
        (&[P::IsZero, P::NumberIsZero, P::IsPositive, P::IsNegative], &[Integer], Boolean),
        (&[P::IsEven, P::IsOdd, P::IsInteger, P::IsNumber], &[Integer], Boolean),
        (&[P::Not, P::IsFalse], &[Boolean], Boolean),

        (&[P::FloatAdd, P::FloatSubtract, P::FloatMultiply, P::FloatNegate], &[Float], Float),
        (&[P::ToFloat], &[Integer], Float),
        (&[P::Truncate], &[Float], Integer),
        (&[P::Join], &[Text], Text),
        (&[P::StringLength], &[Text], Integer),

        (&[P::Pair], &[Integer], Pair),
        (&[P::First, P::Second, P::ForceFirst, P::ForceSecond], &[Pair], Integer),
        (&[P::Pair, P::Cons, P::PairOntoList], &[Integer, AnyList], List),
        (&[P::List], &[Integer], List),
        (&[P::First, P::Head], &[List], Integer),
        (&[P::Second, P::Tail], &[List], AnyList),
        (&[P::IsNil, P::IsEmpty, P::IsPair], &[AnyList], Boolean),
        (&[P::Length], &[AnyList], Integer),
        (&[P::Reverse, P::Append, P::AppendLists], &[List], List),

        (&[P::New], &[Integer], Cell),
        (&[P::Read, P::ForceRead], &[Cell], Integer),
        (&[P::Write, P::WriteGiving23], &[Cell, Integer], Effect),
        (&[P::SetFirst], &[List, Integer], Effect),
        (&[P::SetFirst, P::SetSecond], &[Pair, Integer], Effect),
        (&[P::Vector, P::TwoSlots], &[Integer], Vector),
        (&[P::Slot], &[Vector, Index], Integer),
        (&[P::LeftSlot, P::RightSlot, P::VectorLength], &[Vector], Integer),
        (&[P::SetSlot], &[Vector, Index, Integer], Effect),
        (&[P::SetLeftGiving82, P::SetRightGiving83], &[Vector, Integer], Effect),
        (&[P::Force], &[Promise], Integer),
        (&[P::Print, P::PrintGiving1, P::Display, P::DisplayLine], &[Integer], Effect),
    ]
};

/// Each way to use `op` with `count` operands: their types, and that of the result.
pub fn signatures(op: Primitive, count: usize) -> impl Iterator<Item = (Vec<Type>, &'static Type)> {
    SIGNATURES.iter().filter(move |(ops, ..)| ops.contains(&op)).map(
        move |(_, operands, result)| {
            let operands = operands.iter().chain(operands.last().into_iter().cycle());
            (operands.take(count).cloned().collect(), result)
        },
    )
}
