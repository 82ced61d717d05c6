//! The operations that the machine does itself.

/// What an operator or a built-in function means, whatever a language calls it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Add,
    Subtract,
    Multiply,
    /// Division that rounds down.
    Divide,
    /// What `Divide` leaves over.
    Modulo,
    /// Division that rounds toward zero.
    Quotient,
    /// What `Quotient` leaves over.
    Remainder,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    Negate,
    Not,
    IsZero,
    IsInteger,
    Pair,
    First,
    Second,
    List,
    /// A fresh cell with nothing in it.
    NewEmpty,
    /// A fresh cell that holds the operand.
    New,
    Read,
    Write,
    Print,
    Fail,
}

impl Primitive {
    /// How many operands it takes, or `None` for any number.
    pub fn arity(self) -> Option<usize> {
        use Primitive::*;
        match self {
            List => None,
            NewEmpty | Fail => Some(0),
            Negate | Not | IsZero | IsInteger | First | Second | New | Read | Print => Some(1),
            _ => Some(2),
        }
    }

    /// Whether it makes an integer from two integers.
    pub fn is_arithmetic(self) -> bool {
        use Primitive::*;
        matches!(self, Add | Subtract | Multiply | Divide | Modulo | Quotient | Remainder)
    }
}
