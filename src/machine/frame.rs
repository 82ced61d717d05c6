//! The frames that continuations are made of.

use std::iter;

use super::{Cell, Env, Heap, HigherOrderCall, Id, Machine, Primitive, Scope, Value};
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
    Argument { done: Id<HeldValues>, rest: Exprs, env: Env },
    /// `(f(v, …, □))`
    LastArgument { done: Id<HeldValues> },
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
    CompoundValue { op: Primitive, target: ExprId, old: Id<HeldValues>, env: Env },
    /// `(let ([x v] [y □] [z e]) body), env`, and likewise for a loop or a quasiquotation. Which it is,
    /// and the parts that are left, are in the expression.
    Parts { done: Option<Id<HeldValues>>, env: Env },
    /// `(letrec ([x □] [y e]) body), env`, where `env` starts with the block's names.
    Block { item: ExprId, rest: Exprs, env: Env },
    /// `(f v … □)`: a call that `apply` or `call/cc` has set up, and that waits for its last argument.
    /// Only dynamic scope needs `env`. Otherwise it is ρ0, and is not shown.
    BuiltInCall { done: Option<Id<HeldValues>>, env: Env },
    /// What is left of `map` or its like. `(cons (f □) (map f l))` is about to call f on an item,
    /// which `is_calling` marks, and `(cons □ (map f l))` waits for the result. `state` has f, the
    /// results so far, and the rest of each list.
    HigherOrderCall { kind: HigherOrderCall, is_calling: bool, state: Id<HeldValues>, env: Env },
    /// `(update cell □)`, for an argument passed by need.
    Update { cell: Id<Cell> },
    /// `(try □ catch x. h, env)`
    Handler { env: Env },
    /// `((match □ clause …), env)`
    Match { env: Env },
    /// `((match subject [pattern #:when □ body] clause …), env)`, where `env` starts with the
    /// pattern's variables.
    Guard { guard: ExprId, subject: Id<HeldValues>, env: Env },
    /// `(λx. □)`, where `variable` is the term that x stands for.
    UnderLambda { variable: Value },
    /// `(if v then □ else f, env)` or `(if v then v′ else □, env)`, where v is stuck.
    Branch { done: Id<HeldValues>, env: Env },
}

/// A frame in a continuation.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub frame: Frame,
    /// The expression that pushed the frame.
    pub site: ExprId,
    /// The step that pushed it, which names the continuation: step 7 makes k7.
    pub pushed_at: u64,
}

/// The values that a frame holds, as a linked list: the latest, and then the earlier ones.
///
/// A list in the heap keeps frames small, and makes copying one cheap.
#[derive(Clone, Copy, Debug)]
pub struct HeldValues {
    pub value: Value,
    pub earlier: Option<Id<HeldValues>>,
    /// The earliest value, which in a call is the function.
    pub first: Value,
    /// How many values there are, this one included.
    pub count: usize,
}

impl HeldValues {
    pub(super) fn first(value: Value) -> HeldValues {
        HeldValues { value, earlier: None, first: value, count: 1 }
    }

    /// The list that adds `value` to this one, which the heap holds at `id`.
    pub(super) fn then(&self, id: Id<HeldValues>, value: Value) -> HeldValues {
        HeldValues { value, earlier: Some(id), first: self.first, count: self.count + 1 }
    }
}

impl Heap {
    /// Adds `value` to the values that a frame holds.
    pub(super) fn hold_operand(
        &mut self,
        done: Option<Id<HeldValues>>,
        value: Value,
    ) -> Id<HeldValues> {
        let operand = done.map_or(HeldValues::first(value), |done| self[done].then(done, value));
        self.operands.add(operand)
    }

    pub fn hold_operands(&mut self, values: &[Value]) -> Option<Id<HeldValues>> {
        values.iter().fold(None, |done, &value| Some(self.hold_operand(done, value)))
    }

    /// The values that a frame holds, latest first.
    pub fn operands_from(&self, latest: Id<HeldValues>) -> impl Iterator<Item = Value> {
        iter::successors(Some(&self[latest]), |operand| Some(&self[operand.earlier?]))
            .map(|operand| operand.value)
    }

    /// The values that a frame holds, earliest first.
    pub fn operands_up_to(&self, latest: Option<Id<HeldValues>>) -> Vec<Value> {
        let mut values: Vec<Value> =
            latest.into_iter().flat_map(|latest| self.operands_from(latest)).collect();
        values.reverse();
        values
    }
}

impl Machine {
    /// The frame that waits for an argument. For the last one it is `(f(□))`, with no environment,
    /// except under dynamic scope, where the function's body will need that.
    #[inline(always)]
    pub(super) fn argument_frame(&mut self, done: HeldValues, rest: Exprs, env: Env) -> Frame {
        let needs_env = !rest.is_empty() || self.semantics.scope == Scope::Dynamic;
        match (needs_env, done.earlier) {
            (false, None) => Frame::OnlyArgument { function: done.value },
            (false, Some(_)) => Frame::LastArgument { done: self.heap.operands.add(done) },
            (true, _) => Frame::Argument { done: self.heap.operands.add(done), rest, env },
        }
    }

    /// Calls `action` with the values of `done` and then `last`. A few values need no allocation.
    #[inline(always)]
    pub(super) fn with_operands<T>(
        &mut self,
        done: Option<Id<HeldValues>>,
        last: Value,
        action: impl FnOnce(&mut Machine, &[Value]) -> T,
    ) -> T {
        let count = done.map_or(0, |done| self.heap[done].count);
        let mut few = [last; 5];
        let mut many = Vec::new();
        let values = few.get_mut(..=count).unwrap_or_else(|| {
            many.resize(count + 1, last);
            &mut many
        });
        if let Some(done) = done {
            let slots = values[..count].iter_mut().rev();
            slots.zip(self.heap.operands_from(done)).for_each(|(slot, value)| *slot = value);
        }
        action(self, values)
    }
}

/// What a frame refers to in the heap, besides an environment.
pub(super) enum Held<'f> {
    Nothing,
    Value(&'f mut Value),
    Values(&'f mut Id<HeldValues>),
    Cell(&'f mut Id<Cell>),
}

impl Frame {
    /// The environment that the frame keeps for later, if any.
    pub fn env(mut self) -> Option<Env> {
        self.references().0.copied()
    }

    /// The values in the frame, latest first.
    pub fn values(mut self, heap: &Heap) -> impl Iterator<Item = Value> {
        let (one, many) = match self.references().1 {
            Held::Nothing => (None, None),
            Held::Value(value) => (Some(*value), None),
            Held::Values(latest) => (None, Some(*latest)),
            Held::Cell(cell) => (Some(Value::Place(*cell)), None),
        };
        one.into_iter().chain(many.into_iter().flat_map(|latest| heap.operands_from(latest)))
    }

    /// The frame's environment, and whatever else it holds. The collector updates both.
    #[inline]
    pub(super) fn references(&mut self) -> (Option<&mut Env>, Held<'_>) {
        match self {
            Frame::Show | Frame::Operand { .. } | Frame::Define { .. } => (None, Held::Nothing),
            Frame::Function { env, .. }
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
            | Frame::Parts { done: None, env }
            | Frame::Handler { env }
            | Frame::Match { env }
            | Frame::Block { env, .. } => (Some(env), Held::Nothing),
            Frame::OnlyArgument { function: value }
            | Frame::RightOperand { left: value, .. }
            | Frame::UnderLambda { variable: value } => (None, Held::Value(value)),
            Frame::LastArgument { done } => (None, Held::Values(done)),
            Frame::Argument { done, env, .. }
            | Frame::Parts { done: Some(done), env }
            | Frame::Guard { subject: done, env, .. }
            | Frame::Branch { done, env }
            | Frame::CompoundValue { old: done, env, .. } => (Some(env), Held::Values(done)),
            Frame::BuiltInCall { done: None, env } => {
                ((*env != Env::INITIAL).then_some(env), Held::Nothing)
            }
            Frame::BuiltInCall { done: Some(done), env }
            | Frame::HigherOrderCall { state: done, env, .. } => {
                ((*env != Env::INITIAL).then_some(env), Held::Values(done))
            }
            Frame::Update { cell } => (None, Held::Cell(cell)),
        }
    }
}
