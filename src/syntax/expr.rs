//! The forms of the core language.

use super::{BinderId, Binders, ExprId, Exprs, Symbol, Tree};

/// One node of a [`Tree`]. Its parts are indices into the same tree.
///
/// `Op` is a primitive. Which there are is the machine's business.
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
}

impl<Op: Copy> Expr<Op> {
    /// Its parts, in the order in which they are written.
    pub fn parts(self, tree: &Tree<Op>) -> impl Iterator<Item = ExprId> {
        (0..).map_while(move |index| self.part(tree, index))
    }

    pub fn part(self, tree: &Tree<Op>, index: usize) -> Option<ExprId> {
        let among = |lists: [&[ExprId]; 2]| lists[0].iter().chain(lists[1]).nth(index).copied();
        match self {
            Expr::Constant(_) | Expr::Variable(_) | Expr::Raise => None,
            Expr::Lambda(Lambda { body: only, .. })
            | Expr::Unary { operand: only, .. }
            | Expr::Define { value: only, .. }
            | Expr::DefineRec { function: only, .. }
            | Expr::Capture { body: only, .. }
            | Expr::Debug { body: only } => among([&[only], &[]]),
            Expr::Binary { left: first, right: second, .. }
            | Expr::Logic { left: first, right: second, .. }
            | Expr::Let { value: first, body: second, .. }
            | Expr::RecValue { value: first, body: second, .. }
            | Expr::Unpair { value: first, body: second, .. }
            | Expr::Sequence { first, second }
            | Expr::Orelse { first, second }
            | Expr::While { condition: first, body: second }
            | Expr::Set { target: first, value: second }
            | Expr::Compound { target: first, value: second, .. } => among([&[first], &[second]]),
            Expr::If { condition, then, otherwise, .. } => {
                among([&[condition], &[then, otherwise]])
            }
            Expr::Call { function, arguments } => among([&[function], &tree[arguments]]),
            Expr::Rec { functions, body, .. } => among([&tree[functions], &[body]]),
        }
    }

    /// The names that it binds, and how many of its parts come before their scope.
    pub fn scope(self) -> Option<(Binders, usize)> {
        match self {
            Expr::Lambda(Lambda { parameters: names, .. }) | Expr::Rec { names, .. } => {
                Some((names, 0))
            }
            Expr::RecValue { name, .. }
            | Expr::DefineRec { name, .. }
            | Expr::Capture { name, .. } => Some((name.into(), 0)),
            Expr::Let { name, .. } | Expr::Define { name, .. } => Some((name.into(), 1)),
            Expr::Unpair { names, .. } => Some((names, 1)),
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
}

/// A use of a name.
#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub name: Symbol,
    pub reach: Reach,
}

/// How a variable finds its binding under lexical scope. See the note "Finding a name".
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
}

/// An operator that may skip its right operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
