//! The kinds of operand that a primitive or a frame can ask for, each as the type that it gets.

use super::{Big, Cell, Expected, Fault, Id, Pair, Value};

pub trait Kind: Sized {
    const KIND: Expected;

    /// `value`, which is the operand at `position`, if it is of this kind.
    fn check(value: Value, position: usize) -> Result<Self, Box<Fault>>;
}

#[derive(Clone, Copy)]
pub enum Integer {
    Small(i64),
    Big(Id<Big>),
}

macro_rules! kinds {
    ($($type:ty: $kind:ident { $($value:pat => $operand:expr),* })*) => {$(
        impl Kind for $type {
            const KIND: Expected = Expected::$kind;

            #[inline(always)]
            #[allow(unreachable_patterns)]
            fn check(value: Value, position: usize) -> Result<Self, Box<Fault>> {
                match value {
                    $($value => Ok($operand),)*
                    _ => Err(Self::KIND.but_found(value, position)),
                }
            }
        }
    )*};
}

kinds! {
    Value: Any { value => value }
    Integer: Integer { Value::Int(small) => Integer::Small(small), Value::Big(big) => Integer::Big(big) }
    bool: Boolean { Value::True => true, Value::False => false }
    Id<Pair>: Pair { Value::Pair(pair) => pair }
    Id<Cell>: Address { Value::Address(cell) => cell }
}
