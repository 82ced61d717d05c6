//! The forms of the core language.

use super::{BinderId, Binders, ExprId, Exprs, Primitive, Symbol};

/// One node of a [`Tree`](super::Tree). Its parts are indices into the same tree.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub enum Expr {
    /// `42`, `true`, `()`
    Constant(Constant),
    /// `x`
    Variable(Variable),
    /// `lambda (x, y) body`
    Lambda(Lambda),
    /// `function(e, …)`
    Call { function: ExprId, arguments: Exprs },
    /// `-e`, `!e`, `box(e)`. `call` is as for `Binary`.
    Unary { op: Primitive, operand: ExprId, call: Option<ExprId> },
    /// `left + right`. If the program can rebind the operator, `call` is `(+)(left, right)`.
    Binary { op: Primitive, left: ExprId, right: ExprId, call: Option<ExprId> },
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
    Compound { op: Primitive, target: ExprId, value: ExprId },
    /// `vcc name; body`
    Capture { name: BinderId, body: ExprId },
    /// `debug(body)`
    Debug { body: ExprId },
    /// `raise`
    Raise,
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
