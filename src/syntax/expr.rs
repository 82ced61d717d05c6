//! The forms of the core language.

use super::{BinderId, Binders, ExprId, Exprs, StructId, Symbol, Tree};

/// One node of a [`Tree`]. Its parts are indices into the same tree.
///
/// `Op` is the type of primitive operations, which the machine defines.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub enum Expr<Op> {
    /// `42`, `true`, `()`
    Constant(Constant),
    /// `x`
    Variable(Variable),
    /// `lambda (x, y) body`
    Lambda(Lambda),
    /// `function(e, …)`
    Call { function: ExprId, arguments: Exprs },
    /// `-e`, `!e`, `box(e)`. `call` is as for `Binary`.
    Unary { op: Op, operand: ExprId, call: Option<ExprId> },
    /// `left + right`. If the program can rebind the operator, `call` is `(+)(left, right)`.
    Binary { op: Op, left: ExprId, right: ExprId, call: Option<ExprId> },
    /// `left && right`
    Logic { op: Connective, left: ExprId, right: ExprId },
    /// `if condition then then else otherwise`
    If { test: Test, condition: ExprId, then: ExprId, otherwise: ExprId },
    /// `let name = value in body`
    Let { name: BinderId, value: ExprId, body: ExprId },
    /// `letrec f(x) = … g(y) = … in body`. Each of `functions` is a lambda.
    Rec { names: Binders, functions: Exprs, body: ExprId },
    /// `let rec name = value in body`, where `value` is not a lambda.
    RecValue { name: BinderId, value: ExprId, body: ExprId },
    /// `(let ([x e] [y e]) body)`, whose values are evaluated outside all the names.
    Bind { names: Binders, values: Exprs, body: ExprId },
    /// `(let name ([x e] …) body)`, where `function` is `(lambda (x …) body)`.
    Loop { name: BinderId, function: ExprId, values: Exprs },
    /// `(letrec ([x e] …) body)`, or a body with definitions. Its items are evaluated in turn.
    Block { names: Binders, items: Exprs, body: ExprId },
    /// An item of a block that gives one of its names a value. The target is a variable.
    Item { target: ExprId, value: ExprId },
    /// `'datum`, or a quasiquotation, whose `holes` are the expressions in it.
    Quote { datum: ExprId, holes: Exprs },
    /// A part of a quotation: `(a b)`, `(a . b)`, `#(a b)`, `,a` or `,@a`.
    Datum { shape: Shape, items: Exprs },
    /// `{ a = e; b <= e }`. The tree has a [`Field`] for each value, from `first_field` on.
    Record { first_field: u32, values: Exprs },
    /// `record.name`, where `record` is the only operand.
    Field { name: Symbol, operands: Exprs },
    /// `record.name <= value`, which has those two operands.
    SetField { name: Symbol, operands: Exprs },
    /// `{pair head tail}`, whose halves are passed as arguments are.
    Pair { head: ExprId, tail: ExprId },
    /// `{get-loc variable}`
    Location { variable: ExprId },
    /// `val name = value`, a whole phrase.
    Define { name: BinderId, value: ExprId },
    /// `rec name = function`, a whole phrase.
    DefineRec { name: BinderId, function: ExprId },
    /// `unpair (x, y) = value in body`
    Unpair { names: Binders, value: ExprId, body: ExprId },
    /// `first; second`
    Sequence { first: ExprId, second: ExprId },
    /// `while condition do body`
    While { condition: ExprId, body: ExprId },
    /// `first orelse second`
    Orelse { first: ExprId, second: ExprId },
    /// `target = value`. The target is a variable.
    Set { target: ExprId, value: ExprId },
    /// `target += value`. The target is a variable.
    Compound { op: Op, target: ExprId, value: ExprId },
    /// `vcc name; body`
    Capture { name: BinderId, body: ExprId },
    /// `debug(body)`
    Debug { body: ExprId },
    /// `raise`
    Raise,
    /// `try body catch name. handler`. A test that `must_raise` fails if its body gives a value.
    Try { name: BinderId, body: ExprId, handler: ExprId, must_raise: bool },
    /// `(delay body)`
    Promise { body: ExprId },
    /// `(struct point (x y))`, a whole phrase. It binds `names` to the tree's struct functions, from
    /// `first_function` on.
    Struct { names: Binders, first_function: u32 },
    /// `(match subject clause …)`
    Match { subject: ExprId, clauses: Exprs },
    /// `[pattern #:when guard body]`, a clause of a `match`. Its `parts` are those three, or have
    /// no guard. `names` are the variables of the pattern.
    Clause { names: Binders, parts: Exprs },
    /// A pattern such as `(cons a b)`. A variable, a constant and a quotation are patterns too.
    Pattern { fits: Fits<Op>, items: Exprs },
}

/// The values that a [pattern](Expr::Pattern) with some items fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fits<Op> {
    /// `(list a b)`, `(cons a b)` or `(vector a b)`
    Data(Shape),
    /// `a ...`, in a list or a vector: a row of at least so many values, which each fit the item.
    Repeated { least: u8 },
    /// `(and a b)`, and with no items, `_`
    All,
    /// `(or a b)`
    Any,
    /// `(not a b)`
    None,
    /// `(? number? a)`, with a built-in predicate.
    Predicate(Op),
    /// `(? f a)`. The clause's guard calls `f`.
    Guarded(ExprId),
    /// `(point a b)`
    Struct(StructId),
    /// `(? point? a)`
    Instance(StructId),
    /// `(posn a b)`: the fields of a built-in kind of record, which has this predicate.
    Fields(Op),
}

/// A [clause](Expr::Clause), taken apart.
#[derive(Clone, Copy)]
pub struct Clause {
    pub names: Binders,
    pub pattern: ExprId,
    pub guard: Option<ExprId>,
    pub body: ExprId,
}

impl<Op: Copy> Expr<Op> {
    /// Its parts, in the order in which they are written.
    pub fn parts(self, tree: &Tree<Op>) -> impl Iterator<Item = ExprId> {
        (0..).map_while(move |index| self.part(tree, index))
    }

    pub fn part(self, tree: &Tree<Op>, index: usize) -> Option<ExprId> {
        let among = |lists: [&[ExprId]; 2]| lists[0].iter().chain(lists[1]).nth(index).copied();
        match self {
            Expr::Constant(_) | Expr::Variable(_) | Expr::Raise | Expr::Struct { .. } => None,
            Expr::Lambda(Lambda { body: only, .. })
            | Expr::Unary { operand: only, .. }
            | Expr::Define { value: only, .. }
            | Expr::DefineRec { function: only, .. }
            | Expr::Capture { body: only, .. }
            | Expr::Quote { datum: only, .. }
            | Expr::Location { variable: only }
            | Expr::Promise { body: only }
            | Expr::Debug { body: only } => among([&[only], &[]]),
            Expr::Binary { left: first, right: second, .. }
            | Expr::Logic { left: first, right: second, .. }
            | Expr::Let { value: first, body: second, .. }
            | Expr::RecValue { value: first, body: second, .. }
            | Expr::Unpair { value: first, body: second, .. }
            | Expr::Pair { head: first, tail: second }
            | Expr::Sequence { first, second }
            | Expr::Orelse { first, second }
            | Expr::Try { body: first, handler: second, .. }
            | Expr::While { condition: first, body: second }
            | Expr::Set { target: first, value: second }
            | Expr::Item { target: first, value: second }
            | Expr::Compound { target: first, value: second, .. } => among([&[first], &[second]]),
            Expr::If { condition, then, otherwise, .. } => {
                among([&[condition], &[then, otherwise]])
            }
            Expr::Call { function, arguments } => among([&[function], &tree[arguments]]),
            Expr::Match { subject, clauses } => among([&[subject], &tree[clauses]]),
            Expr::Rec { functions: firsts, body: last, .. }
            | Expr::Bind { values: firsts, body: last, .. }
            | Expr::Loop { values: firsts, function: last, .. }
            | Expr::Block { items: firsts, body: last, .. } => among([&tree[firsts], &[last]]),
            Expr::Datum { items, .. }
            | Expr::Pattern { items, .. }
            | Expr::Clause { parts: items, .. }
            | Expr::Record { values: items, .. }
            | Expr::Field { operands: items, .. }
            | Expr::SetField { operands: items, .. } => tree[items].get(index).copied(),
        }
    }

    /// The parts that it evaluates in turn, and then uses all at once.
    pub fn evaluated_parts(self, tree: &Tree<Op>) -> &[ExprId] {
        match self {
            Expr::Bind { values: parts, .. }
            | Expr::Loop { values: parts, .. }
            | Expr::Record { values: parts, .. }
            | Expr::Field { operands: parts, .. }
            | Expr::SetField { operands: parts, .. }
            | Expr::Quote { holes: parts, .. } => &tree[parts],
            _ => &[],
        }
    }

    /// The names that it binds, and the number of its first parts that are outside their scope.
    pub fn scope(self) -> Option<(Binders, usize)> {
        match self {
            Expr::Lambda(Lambda { parameters: names, .. })
            | Expr::Rec { names, .. }
            | Expr::Struct { names, .. }
            | Expr::Clause { names, .. }
            | Expr::Block { names, .. } => Some((names, 0)),
            Expr::RecValue { name, .. }
            | Expr::DefineRec { name, .. }
            | Expr::Capture { name, .. } => Some((name.into(), 0)),
            Expr::Let { name, .. } | Expr::Define { name, .. } | Expr::Try { name, .. } => {
                Some((name.into(), 1))
            }
            Expr::Unpair { names, .. } => Some((names, 1)),
            Expr::Bind { names, values, .. } => Some((names, values.len())),
            Expr::Loop { name, values, .. } => Some((name.into(), values.len())),
            Expr::Constant(_)
            | Expr::Variable(_)
            | Expr::Call { .. }
            | Expr::Unary { .. }
            | Expr::Binary { .. }
            | Expr::Logic { .. }
            | Expr::If { .. }
            | Expr::Sequence { .. }
            | Expr::While { .. }
            | Expr::Orelse { .. }
            | Expr::Set { .. }
            | Expr::Compound { .. }
            | Expr::Debug { .. }
            | Expr::Item { .. }
            | Expr::Quote { .. }
            | Expr::Datum { .. }
            | Expr::Record { .. }
            | Expr::Field { .. }
            | Expr::SetField { .. }
            | Expr::Pair { .. }
            | Expr::Location { .. }
            | Expr::Promise { .. }
            | Expr::Match { .. }
            | Expr::Pattern { .. }
            | Expr::Raise => None,
        }
    }
}

/// A literal.
#[derive(Clone, Copy, Debug)]
pub enum Constant {
    Int(i64),
    /// An integer too large for `Int`, by its index among the tree's big integers.
    Big(u32),
    Bool(bool),
    Unit,
    Nil,
    /// The bits of an `f64`.
    Float(u64),
    /// A numerator and a denominator, by the index of the first among the tree's big integers.
    Fraction(u32),
    String(Symbol),
    Symbol(Symbol),
    Char(char),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    List,
    /// A list whose last item is its tail.
    Dotted,
    Vector,
    Unquoted,
    Spliced,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    pub name: Symbol,
    /// Whether it can be assigned.
    pub has_cell: bool,
}

/// A use of a name.
#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub name: Symbol,
    pub reach: Reach,
}

/// How a variable finds its binding under lexical scope. See the note "Finding a name", in
/// `machine/environment.rs`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Skip this many bindings.
    Near(u8),
    /// Ask the environment's index.
    ByName,
}

/// The code of a function.
#[derive(Clone, Copy, Debug)]
pub struct Lambda {
    pub parameters: Binders,
    pub body: ExprId,
    /// Whether the last parameter takes a list of any further arguments.
    pub has_rest: bool,
}

impl Lambda {
    /// Whether the argument at `position` goes into the list of the rest parameter.
    pub fn is_in_rest(self, position: usize) -> bool {
        self.has_rest && position + 1 >= self.parameters.len()
    }
}

/// An operator that may skip its right operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Connective {
    And,
    Or,
}

/// What makes a conditional take its first branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    True,
    Zero,
}
