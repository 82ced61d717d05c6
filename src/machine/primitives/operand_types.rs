//! The types of operand that a primitive or a rule can require.

use super::Primitive;
use crate::machine::{
    Arity, Big, Cell, Computed, Expected, Id, Machine, OperandCheck, Pair, Record, Str, Value,
    Vector, character,
};

pub trait OperandType: Sized {
    const EXPECTED: Expected;

    /// Converts `value`, the operand at `position`, or reports that it has the wrong type.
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

#[derive(Clone, Copy)]
pub struct Number(pub Value);

pub struct Symbol(pub Value);

pub struct Function(pub Value);

/// A list that is not made of pairs.
pub struct List(pub Value);

pub struct NonEmptyList(pub Id<Pair>);

macro_rules! operand_types {
    ($($type:ty: $kind:ident { $($value:pat $(if $guard:expr)? => $operand:expr),* })*) => {$(
        impl OperandType for $type {
            const EXPECTED: Expected = Expected::$kind;

            #[inline(always)]
            #[allow(unreachable_patterns)]
            fn check(value: Value, position: usize) -> Computed<Self> {
                match value {
                    $($value $(if $guard)? => Ok($operand),)*
                    _ => Err(Self::EXPECTED.but_found(value, position)),
                }
            }
        }
    )*};
}

operand_types! {
    Value: Any { value => value }
    Integer: Integer { Value::Int(small) => Integer::Small(small), Value::Big(big) => Integer::Big(big) }
    Number: Number { value if value.is_number() => Number(value) }
    Function: Function { value if value.is_function() => Function(value) }
    Symbol: Symbol { value if value.is_symbol() => Symbol(value) }
    char: Char { Value::Char(code) => character(code) }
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

impl Machine {
    /// Whether `value` counts as true in a condition.
    #[inline(always)]
    pub fn truth(&self, value: Value) -> Computed<bool> {
        match value {
            Value::True => Ok(true),
            Value::False => Ok(false),
            _ if self.conventions.only_false_is_false => Ok(true),
            _ => Err(Expected::Boolean.but_found(value, 0)),
        }
    }

    /// Checks a left operand now, in the languages that do not wait for the right one.
    #[inline(always)]
    pub fn check_left_operand(&self, op: Primitive, left: Value) -> Computed<()> {
        match (left, op) {
            _ if left.is_integer() && op != Primitive::Write => Ok(()),
            (Value::Address(_), Primitive::Write) => Ok(()),
            _ if self.conventions.operand_check == OperandCheck::Late => Ok(()),
            _ => self.check_left_type(op, left),
        }
    }

    #[inline(never)]
    fn check_left_type(&self, op: Primitive, left: Value) -> Computed<()> {
        match (self.conventions.operand_check, op.operand_types()) {
            (_, [Expected::Address, _]) => Id::<Cell>::check(left, 0).map(drop),
            (OperandCheck::Early, [Expected::Integer, _]) => Integer::check(left, 0).map(drop),
            _ => Ok(()),
        }
    }
}

pub fn at_least_one(operands: &[Value]) -> Computed<&[Value]> {
    if operands.is_empty() { Err(Arity::AtLeast(1).but_given(0)) } else { Ok(operands) }
}

/// The optional second operand of a built-in, given all the operands after its first.
pub fn optional(more: &[Value]) -> Computed<Option<Value>> {
    optionals(1, more).map(|[second]| second)
}

/// Each of a built-in's optional operands, given those after the ones that are `required`.
pub fn optionals<const N: usize>(required: usize, more: &[Value]) -> Computed<[Option<Value>; N]> {
    match more.len() <= N {
        true => Ok(std::array::from_fn(|index| more.get(index).copied())),
        false => Err(Arity::Between(required, required + N).but_given(required + more.len())),
    }
}
