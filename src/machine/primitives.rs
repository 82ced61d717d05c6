//! The operators and built-in functions, one row each.
//!
//! A row has the primitive, what to call it in any language, its operands, and its meaning. The
//! operands' types are their [kinds](Kind), and are checked from left to right before the meaning
//! is asked for. After a `;`, a name takes any number of further operands. A primitive with an effect
//! steps `by` a rule of its own.

use num_integer::Integer as _;

use super::kinds::{Integer, Kind};
use super::{Cell, Effect, Expected, Fault, Id, Machine, Pair, Rule, Value};

/// Declares [`Primitive`] and [`Machine::compute`] from the table.
macro_rules! primitives {
    ($machine:ident; $(
        $(#[$doc:meta])*
        $op:ident $name:literal ($($operand:ident: $kind:ty),* $(; $rest:ident)?) $(by $rule:ident)? => $meaning:expr;
    )*) => {
        /// What an operator or a built-in function means, whatever a language calls it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Primitive { $($(#[$doc])* $op,)* }

        impl Primitive {
            pub fn name(self) -> &'static str {
                match self { $(Primitive::$op => $name,)* }
            }

            /// The kind of each operand that it must have.
            pub fn kinds(self) -> &'static [Expected] {
                match self { $(Primitive::$op => &[$(<$kind>::KIND),*],)* }
            }

            /// How many operands it takes, or `None` if it can take more.
            pub fn arity(self) -> Option<usize> {
                let rest: &[&str] = match self { $(Primitive::$op => &[$(stringify!($rest))?],)* };
                rest.is_empty().then_some(self.kinds().len())
            }

            /// The rule for its effect, if it has one.
            #[inline(always)]
            pub fn effect(self) -> Option<Rule> {
                match self { $(Primitive::$op => None$(.or(Some(Rule::$rule)))?,)* }
            }
        }

        impl Machine {
            /// The value of `op` on `operands`, and the rule for its effect.
            #[inline(always)]
            #[allow(clippy::redundant_at_rest_pattern)]
            pub fn compute(&mut self, op: Primitive, operands: &[Value]) -> Result<(Value, Option<Rule>), Box<Fault>> {
                let $machine = self;
                match (op, operands) {
                    $((Primitive::$op, &[$($operand,)* $(ref $rest @ ..)?]) => {
                        let _position = &mut (0..);
                        $(let $operand = <$kind>::check($operand, _position.next().unwrap_or(0))?;)*
                        Ok((Value::from($meaning), Primitive::$op.effect()))
                    })*
                    _ => Err(Fault::WrongArity { closure: None, expected: op.kinds().len(), given: operands.len() })?,
                }
            }
        }
    };
}

primitives! { machine;
    Add "plus" (a: Integer, b: Integer) => machine.arithmetic(a, b, i64::checked_add, |a, b| a + b)?;
    Subtract "minus" (a: Integer, b: Integer) => machine.arithmetic(a, b, i64::checked_sub, |a, b| a - b)?;
    Multiply "times" (a: Integer, b: Integer) => machine.arithmetic(a, b, i64::checked_mul, |a, b| a * b)?;
    /// Division that rounds down.
    Divide "divide" (a: Integer, b: Integer) => machine.divide(a, b, i64::div_euclid, |a, b| a.div_floor(b))?;
    Modulo "modulo" (a: Integer, b: Integer) => machine.divide(a, b, i64::rem_euclid, |a, b| a.mod_floor(b))?;
    /// Division that rounds toward zero.
    Quotient "quotient" (a: Integer, b: Integer) => machine.divide(a, b, |a, b| a / b, |a, b| a / b)?;
    Remainder "remainder" (a: Integer, b: Integer) => machine.divide(a, b, |a, b| a % b, |a, b| a % b)?;
    Negate "negate" (a: Integer) => machine.arithmetic(Integer::Small(0), a, i64::checked_sub, |a, b| a - b)?;
    IsZero "zero" (a: Integer) => matches!(a, Integer::Small(0));
    IsInteger "integer" (value: Value) => value.is_integer();
    Not "not" (truth: bool) => !truth;

    // What can be compared is up to the language.
    Less "less" (a: Value, b: Value) => machine.order(a, b)?.is_lt();
    AtMost "atmost" (a: Value, b: Value) => machine.order(a, b)?.is_le();
    Greater "greater" (a: Value, b: Value) => machine.order(a, b)?.is_gt();
    AtLeast "atleast" (a: Value, b: Value) => machine.order(a, b)?.is_ge();
    Equal "equal" (a: Value, b: Value) => machine.equal(a, b)?;
    Unequal "unequal" (a: Value, b: Value) => !machine.equal(a, b)?;

    Pair "pair" (head: Value, tail: Value) => machine.pair(head, tail);
    First "head" (pair: Id<Pair>) => machine.heap[pair].head;
    Second "tail" (pair: Id<Pair>) => machine.heap[pair].tail;
    List "list" (; items) => items.iter().rfold(Value::Nil, |tail, &head| machine.pair(head, tail));

    New "ref" (content: Value) by New => Value::Address(machine.allocate(content));
    NewEmpty "new" () by New => Value::Address(machine.allocate(Value::Unset));
    Read "bang" (cell: Id<Cell>) by Read => machine.read(cell)?;
    Write "assign" (cell: Id<Cell>, value: Value) by Write => machine.assign(cell, value);
    Print "print" (value: Value) by Print => { machine.emit(Effect::Print(value)); value };
    /// Its caller drops frames as far as an `orelse`.
    Fail "fail" () => Value::Failed;
}
