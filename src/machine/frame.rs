//! The frames that continuations are made of.

use super::{Cell, Env, Heap, HigherOrderCall, Id, Primitive, Value};
use crate::syntax::{BinderId, Binders, Connective, ExprId, Exprs, Test};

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
    /// `(let ([x v] [y □] [z e]) body), env`, and likewise for a loop or a quasiquotation. Which it is,
    /// and the parts that are left, are in the expression.
    Parts { done: Option<Id<Operand>>, env: Env },
    /// `(letrec ([x □] [y e]) body), env`, where `env` starts with the block's names.
    Block { item: ExprId, rest: Exprs, env: Env },
    /// `(f v … □)`, a call that a built-in makes. Under lexical scope `env` is ρ0, and is not shown.
    Ready { done: Option<Id<Operand>>, env: Env },
    /// `(cons □ (map f l))`, or while it `is_calling`, `(cons (f □) (map f l))`. `env` is as for `Ready`.
    HigherOrderCall { walk: HigherOrderCall, is_calling: bool, state: Id<Operand>, env: Env },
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

/// What a frame holds of the heap, besides an environment.
pub(super) enum Held<'f> {
    Nothing,
    Value(&'f mut Value),
    Values(&'f mut Id<Operand>),
    Cell(&'f mut Id<Cell>),
}

impl Frame {
    /// The values in the frame, latest first.
    pub fn values(mut self, heap: &Heap) -> impl Iterator<Item = Value> {
        let (one, many) = match self.held_mut() {
            Held::Nothing => (None, None),
            Held::Value(value) => (Some(*value), None),
            Held::Values(latest) => (None, Some(*latest)),
            Held::Cell(cell) => (Some(Value::Place(*cell)), None),
        };
        one.into_iter().chain(many.into_iter().flat_map(|latest| heap.operands_from(latest)))
    }

    /// Whether all its values but the latest are those of the frame that it replaces.
    pub fn adds_one_value(self) -> bool {
        !matches!(self, Frame::Ready { .. } | Frame::HigherOrderCall { .. })
    }

    pub(super) fn held_mut(&mut self) -> Held<'_> {
        match self {
            Frame::OnlyArgument { function: value } | Frame::RightOperand { left: value, .. } => {
                Held::Value(value)
            }
            Frame::Argument { done, .. }
            | Frame::LastArgument { done }
            | Frame::Parts { done: Some(done), .. }
            | Frame::Ready { done: Some(done), .. }
            | Frame::HigherOrderCall { state: done, .. }
            | Frame::CompoundValue { old: done, .. } => Held::Values(done),
            Frame::Update { cell } => Held::Cell(cell),
            Frame::Show
            | Frame::Function { .. }
            | Frame::Operand { .. }
            | Frame::LeftOperand { .. }
            | Frame::Logic { .. }
            | Frame::If { .. }
            | Frame::Let { .. }
            | Frame::RecValue { .. }
            | Frame::Define { .. }
            | Frame::Unpair { .. }
            | Frame::Sequence { .. }
            | Frame::WhileCondition { .. }
            | Frame::WhileBody { .. }
            | Frame::Orelse { .. }
            | Frame::Set { .. }
            | Frame::Parts { done: None, .. }
            | Frame::Ready { done: None, .. }
            | Frame::Block { .. }
            | Frame::CompoundTarget { .. } => Held::Nothing,
        }
    }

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
            | Frame::Parts { env, .. }
            | Frame::Block { env, .. }
            | Frame::CompoundValue { env, .. } => Some(env),
            Frame::Ready { env, .. } | Frame::HigherOrderCall { env, .. } => {
                (*env != Env::INITIAL).then_some(env)
            }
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
