//! Turns the table of primitives into code.

/// Declares `Primitive`, and the three ways to work one out, from the table's three parts.
macro_rules! primitives {
    ($machine:ident; simple { $($simple:tt)* } common { $($common:tt)* } others { $($others:tt)* }) => {
        primitives!(@declare $($simple)* $($common)* $($others)*);
        primitives!(@simple $machine $($simple)*);
        primitives!(@common $($simple)* $($common)*);

        impl Machine {
            /// For the fast path: as `apply_primitive`, but it declines all but the common ones.
            #[inline(always)]
            pub fn apply_common(&mut self, rule: Rule, op: Primitive, operands: &[Value]) -> Quick<Control> {
                let $machine = self;
                primitives!(
                    @match (op, operands)
                    |value| Ok($machine.give_result(rule, op, Value::from(value))?),
                    Err(Declined),
                    $($simple)* $($common)*
                )
            }

            /// Applies `op` to `operands`.
            #[inline(never)]
            pub fn compute(&mut self, op: Primitive, operands: &[Value]) -> Computed<Outcome> {
                let $machine = self;
                primitives!(
                    @match (op, operands)
                    |value| Ok(Outcome::from(value)),
                    Err(op.miscounted(operands.len())),
                    $($simple)* $($common)* $($others)*
                )
            }
        }
    };

    (@simple $machine:ident $(
        $(#[$doc:meta])* $op:ident $name:literal $operands:tt $(lacks $lacking:literal)? $(by $rule:ident)? => $meaning:expr;
    )*) => {
        impl Primitive {
            /// This primitive on `operands`, as a simple expression, if it is one.
            #[allow(unused_variables)]
            pub fn as_simple(self, operands: &[Simple]) -> Option<Simple> {
                match self {
                    $(Primitive::$op => Simple::operation(
                        operands,
                        #[inline(always)]
                        |$machine: ReadOnly, operands: &[Value]| primitives!(
                            @match (Primitive::$op, operands) |value| Ok(Value::from(value)),
                            Err(Declined),
                            $op $name $operands => $meaning;
                        ),
                    ),)*
                    _ => None,
                }
            }
        }
    };

    (@common $($(#[$doc:meta])* $op:ident $name:literal $operands:tt $(lacks $lacking:literal)? $(by $rule:ident)? => $meaning:expr;)*) => {
        impl Primitive {
            /// Whether it is simple or common. None of those allocates before it is stuck.
            #[inline(always)]
            pub fn is_common(self) -> bool {
                matches!(self, $(Primitive::$op)|*)
            }
        }
    };

    (@match $call:tt |$value:ident| $finish:expr, $otherwise:expr, $(
        $(#[$doc:meta])*
        $op:ident $name:literal ($($operand:ident: $kind:ty),* $(; $rest:ident)?) $(lacks $lacking:literal)? $(by $rule:ident)? => $meaning:expr;
    )*) => {
        match $call {
            $((Primitive::$op, &[$($operand,)* $(ref $rest @ ..)?]) => {
                let _position = &mut (0..);
                $(let $operand = <$kind>::check($operand, _position.next().unwrap_or(0))?;)*
                let $value = $meaning;
                $finish
            })*
            _ => $otherwise,
        }
    };

    (@declare $(
        $(#[$doc:meta])*
        $op:ident $name:literal ($($operand:ident: $kind:ty),* $(; $rest:ident)?) $(lacks $lacking:literal)? $(by $rule:ident)? => $meaning:expr;
    )*) => {
        /// What an operator or a built-in function means, whatever a language calls it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Primitive { $($(#[$doc])* $op,)* }

        impl Primitive {
            pub fn name(self) -> &'static str {
                match self { $(Primitive::$op => $name,)* }
            }

            /// The type of each operand that it must have.
            pub fn operand_types(self) -> &'static [Expected] {
                match self { $(Primitive::$op => &[$(<$kind>::EXPECTED),*],)* }
            }

            /// How many operands it takes, or `None` if it can take more.
            pub fn arity(self) -> Option<usize> {
                let rest: &[&str] = match self { $(Primitive::$op => &[$(stringify!($rest))?],)* };
                rest.is_empty().then_some(self.operand_types().len())
            }

            /// How many more operands it may have in other implementations.
            pub(super) fn lacking_operands(self) -> usize {
                match self { $(Primitive::$op => 0 $(+ $lacking)?,)* }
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
