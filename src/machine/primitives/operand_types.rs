//! The kinds of operand that a primitive or a frame can ask for, each as the type that it gets.

use crate::machine::{Big, Cell, Computed, Expected, Id, Pair, Record, Str, Value, Vector};

pub trait OperandType: Sized {
    const EXPECTED: Expected;

    /// `value`, which is the operand at `position`, if it is of this kind.
    fn check(value: Value, position: usize) -> Computed<Self>;
}

#[derive(Clone, Copy)]
pub enum Integer {
    Small(i64),
    Big(Id<Big>),
}

impl From<Integer> for Value {
    fn from(integer: Integer) -> Value {
        match integer {
            Integer::Small(small) => Value::Int(small),
            Integer::Big(big) => Value::Big(big),
        }
    }
}

/// Any number.
#[derive(Clone, Copy)]
pub struct Number(pub Value);

#[derive(Clone, Copy)]
pub struct Symbol(pub usize);

#[derive(Clone, Copy)]
pub struct Function(pub Value);

/// A list that is not made of pairs.
#[derive(Clone, Copy)]
pub struct List(pub Value);

/// Such a list that is not empty.
#[derive(Clone, Copy)]
pub struct NonEmptyList(pub Id<Pair>);

macro_rules! operand_types {
    ($($type:ty: $kind:ident { $($value:pat => $operand:expr),* })*) => {$(
        impl OperandType for $type {
            const EXPECTED: Expected = Expected::$kind;

            #[inline(always)]
            #[allow(unreachable_patterns)]
            fn check(value: Value, position: usize) -> Computed<Self> {
                match value {
                    $($value => Ok($operand),)*
                    _ => Err(Self::EXPECTED.but_found(value, position)),
                }
            }
        }
    )*};
}

operand_types! {
    Value: Any { value => value }
    Integer: Integer { Value::Int(small) => Integer::Small(small), Value::Big(big) => Integer::Big(big) }
    Number: Number { number @ (Value::Int(_) | Value::Big(_) | Value::Fraction(_) | Value::Float(_)) => Number(number) }
    Function: Function { code @ (Value::Closure(_) | Value::Primitive(_) | Value::Continuation(_)) => Function(code) }
    Symbol: Symbol { Value::Symbol(index) => Symbol(index) }
    Id<Str>: String { Value::String(string) => string }
    Id<Vector>: Vector { Value::Vector(vector) => vector }
    f64: Float { Value::Float(bits) => f64::from_bits(bits) }
    Id<Record>: Record { Value::Record(record) => record }
    List: AnyList { list @ (Value::Nil | Value::List(_)) => List(list) }
    NonEmptyList: ListWithItems { Value::List(pair) => NonEmptyList(pair) }
    bool: Boolean { Value::True => true, Value::False => false }
    Id<Pair>: Pair { Value::Pair(pair) => pair }
    Id<Cell>: Address { Value::Address(cell) => cell }
}
