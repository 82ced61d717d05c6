//! Turns the table of primitives into code.

/// Declares `Primitive`, and the machine's two ways to work one out, from the table's two parts.
macro_rules! primitives {
    ($machine:ident; common { $($common:tt)* } others { $($others:tt)* }) => {
        primitives!(@declare $($common)* $($others)*);

        impl Machine {
            /// [(v + □) : k, v′] → [k, v + v′]. The common primitives are worked out in place.
            /// `usual` is the rule for one that has no effect.
            #[inline(always)]
            pub(super) fn operate(&mut self, usual: Rule, op: Primitive, operands: &[Value]) -> Stepped {
                let $machine = self;
                primitives!(
                    @match (op, operands)
                    |value, effect| $machine.pop().give(effect.unwrap_or(usual), Value::from(value)),
                    $machine.operate_out_of_line(usual, op, operands),
                    $($common)*
                )
            }

            /// What `op` comes to on `operands`.
            #[inline(never)]
            pub fn compute(&mut self, op: Primitive, operands: &[Value]) -> Result<Outcome, Box<Fault>> {
                let $machine = self;
                let wrong_arity = Fault::WrongArity { closure: None, expected: op.takes(), given: operands.len() };
                primitives!(@match (op, operands) |value, _effect| Ok(Outcome::from(value)), Err(wrong_arity)?, $($common)* $($others)*)
            }
        }
    };

    (@match $call:tt |$value:ident, $effect:ident| $finish:expr, $otherwise:expr, $(
        $(#[$doc:meta])*
        $op:ident $name:literal ($($operand:ident: $kind:ty),* $(; $rest:ident)?) $(by $rule:ident)? => $meaning:expr;
    )*) => {
        match $call {
            $((Primitive::$op, &[$($operand,)* $(ref $rest @ ..)?]) => {
                let _position = &mut (0..);
                $(let $operand = <$kind>::check($operand, _position.next().unwrap_or(0))?;)*
                let $value = $meaning;
                let $effect = Primitive::$op.effect();
                $finish
            })*
            _ => $otherwise,
        }
    };

    (@declare $(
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
    };
}

pub(super) use primitives;
