//! The choices that a user or a language makes about how the machine behaves.

use std::sync::Arc;

use super::{Builtin, Tree, Value};
use crate::syntax::Symbol;

/// The switches that a program runs under. The default is lexical scope and call by value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Semantics {
    /// `--scope`
    pub scope: Scope,
    /// `--passing`
    pub passing: Passing,
}

impl Semantics {
    /// The semantics with these two switches.
    pub fn new(scope: Scope, passing: Passing) -> Semantics {
        Semantics { scope, passing }
    }
}

/// Which environment a function's body runs in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// The one where the function was made.
    #[default]
    Lexical,
    /// The caller's.
    Dynamic,
}

/// How arguments reach a function's parameters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Passing {
    /// Each is evaluated before the call.
    #[default]
    Value,
    /// As `Value`, but a variable shares its cell with the parameter.
    Reference,
    /// Each is evaluated whenever the parameter is read.
    Name,
    /// Each is evaluated when the parameter is first read.
    Need,
}

impl Scope {
    pub(crate) const ALL: [Scope; 2] = [Scope::Lexical, Scope::Dynamic];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Scope::Lexical => "lexical",
            Scope::Dynamic => "dynamic",
        }
    }
}

impl Passing {
    pub(crate) const ALL: [Passing; 4] =
        [Passing::Value, Passing::Reference, Passing::Name, Passing::Need];

    pub(crate) const fn name(self) -> &'static str {
        match self {
            Passing::Value => "value",
            Passing::Reference => "reference",
            Passing::Name => "name",
            Passing::Need => "need",
        }
    }

    /// Whether arguments are passed unevaluated.
    pub(crate) fn delays(self) -> bool {
        matches!(self, Passing::Name | Passing::Need)
    }
}

/// The small ways in which courses differ.
#[derive(Clone, Copy, Debug)]
pub struct Conventions {
    /// What ρ0 binds.
    pub initial: &'static [Initial],
    /// Whether a name is left out of ρ0 if the program binds it anywhere.
    pub initial_gives_way: bool,
    /// More of ρ0. A name here is left out if the program's top level defines it.
    pub library: &'static [Initial],
    /// As `library`, for the names that one dialect has, or means something else by.
    pub dialect: &'static [Initial],
    pub first_address: u64,
    /// Whether a name maps to an address, so that every binding allocates a cell.
    pub variables_in_store: bool,
    /// Whether a call checks its function before it evaluates the arguments.
    pub checks_function_first: bool,
    pub operand_check: OperandCheck,
    pub comparable: Comparable,
    pub assignment_gives: AssignmentResult,
    /// Whether `let` passes its value as a call would.
    pub let_follows_passing: bool,
    /// Whether a variable can be assigned, though not every one has a cell.
    pub has_assignment: bool,
    /// Whether each half of a pair is a cell.
    pub pairs_have_cells: bool,
    /// Whether any value but false counts as true.
    pub only_false_is_false: bool,
    /// Whether a function sees later definitions too, and defining a name again assigns it.
    pub has_open_top_level: bool,
    /// Whether a handler also catches the fault of a built-in, such as a division by zero.
    pub catches_faults: bool,
    /// Whether two string literals with one text are `eq?`.
    pub interns_literals: bool,
    /// Whether the literal `0.1` is the fraction 1/10.
    pub decimals_are_exact: bool,
    /// `--normalize`: whether evaluation goes on under a λ, and around a free variable.
    pub normalizes: bool,
    /// `--letters`: whether `xy` is two names.
    pub names_are_letters: bool,
}

/// The value of an assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AssignmentResult {
    Written,
    Unit,
    Integer(u8),
}

/// A binding of ρ0.
#[derive(Debug)]
pub enum Initial {
    Constant(&'static str, Value),
    Function(Builtin),
}

/// When an operator checks its left operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperandCheck {
    /// Once both operands have values.
    Late,
    /// As `Late`, except that an assignment checks its address at once.
    AddressFirst,
    /// Before it evaluates the right one.
    Early,
}

/// What the comparisons accept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparable {
    Integers,
    /// Two integers, booleans, floats or strings.
    Scalars,
    /// Integers, but `=` and `<>` take any values.
    Structures,
}

impl Conventions {
    /// The commonest choices, for a language to start from.
    pub const USUAL: Conventions = Conventions {
        initial: &[],
        initial_gives_way: false,
        library: &[],
        dialect: &[],
        first_address: 0,
        variables_in_store: false,
        checks_function_first: false,
        operand_check: OperandCheck::Late,
        comparable: Comparable::Integers,
        assignment_gives: AssignmentResult::Written,
        let_follows_passing: false,
        has_assignment: false,
        pairs_have_cells: false,
        only_false_is_false: false,
        has_open_top_level: false,
        catches_faults: false,
        interns_literals: false,
        decimals_are_exact: false,
        normalizes: false,
        names_are_letters: false,
    };

    /// The bindings of ρ0. Of two with one name, the first counts.
    pub fn all_initial(&self) -> impl Iterator<Item = &'static Initial> + use<> {
        self.dialect.iter().chain(self.initial).chain(self.library)
    }

    /// With this before its name, a built-in can be reached where the program has hidden it.
    pub const STANDARD: &str = "std:";

    /// What `name` means in ρ0.
    pub fn initial_value(&self, name: &str) -> Option<Value> {
        let name = name.strip_prefix(Conventions::STANDARD).unwrap_or(name);
        self.all_initial().find(|initial| initial.name() == name).map(|initial| match initial {
            Initial::Constant(_, value) => *value,
            Initial::Function(builtin) => Value::Primitive(builtin),
        })
    }

    /// As `initial_value`, in one program.
    pub fn initial_value_in(&self, tree: &Tree, name: Symbol) -> Option<Value> {
        let word = tree.name(name);
        let gives_way = (self.initial_gives_way && tree.binds(name))
            || (tree.defines(name) && self.initial.iter().all(|initial| initial.name() != word));
        self.initial_value(word).filter(|_| !gives_way)
    }

    pub(super) fn initial_values(&self, tree: &Tree) -> Arc<[Option<Value>]> {
        let mut values = vec![None; tree.names().len()];
        for symbol in self.all_initial().filter_map(|initial| tree.symbol(initial.name())) {
            values[symbol.index()] = self.initial_value_in(tree, symbol);
        }
        for (index, value) in values.iter_mut().enumerate() {
            if tree.name_at(index).starts_with(Conventions::STANDARD) {
                *value = self.initial_value(tree.name_at(index));
            }
        }
        values.into()
    }
}

impl Initial {
    pub fn name(&self) -> &'static str {
        match self {
            Initial::Constant(name, _) | Initial::Function(Builtin { name, .. }) => name,
        }
    }
}
