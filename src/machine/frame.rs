//! The frames that continuations are made of.

use super::{Cell, Env, Id, Value};
use crate::syntax::{BinderId, Binders, Connective, ExprId, Exprs, Primitive, Test};

/// An expression with a hole, □, where the value being computed will go.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub enum Frame {
    /// The end of every continuation: show the answer.
    Show,
    /// `(□(e, …), env)`
    Function { arguments: Exprs, env: Env },
    /// `(f(□))`
    OnlyArgument { function: Value },
    /// `(f(v, …, □, e, …), env)`
    Argument { done: Id<Operand>, rest: Exprs, env: Env },
    /// `(f(v, …, □))`
    LastArgument { done: Id<Operand> },
    /// `(-□)`
    Operand { op: Primitive },
    /// `(□ + right, env)`
    LeftOperand { op: Primitive, right: ExprId, env: Env },
    /// `(left + □)`
    RightOperand { op: Primitive, left: Value },
    /// `(□ && right, env)`
    Logic { op: Connective, right: ExprId, env: Env },
    /// `(if □ then then else otherwise, env)`
    If { test: Test, then: ExprId, otherwise: ExprId, env: Env },
    /// `(let name = □ in body, env)`
    Let { name: BinderId, body: ExprId, env: Env },
    /// `(let rec x = □ in body, env)`, where `env` starts with the unassigned `x`.
    RecValue { body: ExprId, env: Env },
    /// `(val name = □)`
    Define { name: BinderId },
    /// `(unpair (x, y) = □ in body, env)`
    Unpair { names: Binders, body: ExprId, env: Env },
    /// `(□; second, env)`
    Sequence { second: ExprId, env: Env },
    /// `(while □ do body, env)`
    WhileCondition { body: ExprId, env: Env },
    /// `(□; while e do body, env)`
    WhileBody { env: Env },
    /// `(□ orelse second, env)`
    Orelse { second: ExprId, env: Env },
    /// `(target = □, env)`
    Set { target: ExprId, env: Env },
    /// `(target[□] += value, env)`
    CompoundTarget { op: Primitive, target: ExprId, value: ExprId, env: Env },
    /// `(target[old] += □, env)`
    CompoundValue { op: Primitive, target: ExprId, old: Id<Operand>, env: Env },
    /// `(update cell □)`, for an argument passed by need.
    Update { cell: Id<Cell> },
}

/// A frame in a continuation.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub frame: Frame,
    /// The expression that the frame is left over from.
    pub site: ExprId,
    /// The step that pushed it, which names the continuation that it tops: k7 is that of step 7.
    pub pushed_at: u64,
}

/// A value that a frame holds, linked to the ones that it got earlier.
///
/// A list in the heap keeps frames small, and makes copying one cheap.
#[derive(Clone, Copy, Debug)]
pub struct Operand {
    pub value: Value,
    pub earlier: Option<Id<Operand>>,
    /// The earliest value, which in a call is the function.
    pub first: Value,
    /// How many values there are, this one included.
    pub count: usize,
}

impl Operand {
    #[inline]
    pub(super) fn first(value: Value) -> Operand {
        Operand { value, earlier: None, first: value, count: 1 }
    }

    /// The list that adds `value` to this one, which the heap holds at `id`.
    #[inline]
    pub(super) fn then(&self, id: Id<Operand>, value: Value) -> Operand {
        Operand { value, earlier: Some(id), first: self.first, count: self.count + 1 }
    }
}

impl Frame {
    /// The environment that the frame keeps for later, if any.
    pub fn env(mut self) -> Option<Env> {
        self.env_mut().copied()
    }

    pub(super) fn env_mut(&mut self) -> Option<&mut Env> {
        match self {
            Frame::Function { env, .. }
            | Frame::Argument { env, .. }
            | Frame::LeftOperand { env, .. }
            | Frame::Logic { env, .. }
            | Frame::If { env, .. }
            | Frame::Let { env, .. }
            | Frame::RecValue { env, .. }
            | Frame::Unpair { env, .. }
            | Frame::Sequence { env, .. }
            | Frame::WhileCondition { env, .. }
            | Frame::WhileBody { env }
            | Frame::Orelse { env, .. }
            | Frame::Set { env, .. }
            | Frame::CompoundTarget { env, .. }
            | Frame::CompoundValue { env, .. } => Some(env),
            Frame::Show
            | Frame::OnlyArgument { .. }
            | Frame::LastArgument { .. }
            | Frame::Operand { .. }
            | Frame::RightOperand { .. }
            | Frame::Define { .. }
            | Frame::Update { .. } => None,
        }
    }
}
