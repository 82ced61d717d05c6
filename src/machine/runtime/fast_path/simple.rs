//! Simple expressions, and their values. See the note "Shortcuts".

use std::sync::Arc;

use super::read_only::{Quick, ReadOnly};
use crate::machine::{Env, Machine, Value};
use crate::syntax::{ExprId, Variable};

/// An expression whose evaluation leaves nothing but a value.
#[derive(Clone)]
#[repr(u8)]
pub enum Simple {
    /// A variable, by how many bindings come before its own.
    Near(u8),
    Operation(Arc<Operation>),
    Constant(Value),
}

/// A closure that computes one expression, with its primitive and operands already chosen.
/// It recurses on the depth of its operands, which the plan bounds.
pub struct Operation(Box<Code>);

type Code = dyn Fn(&Machine, Env) -> Option<Value> + Send + Sync;

impl Simple {
    /// The variable at `site`, which is found by its name.
    pub fn far(site: ExprId, variable: Variable) -> Simple {
        let code =
            move |machine: &Machine, env| read(machine.lookup(site, variable, env).ok()?, machine);
        Simple::Operation(Arc::new(Operation(Box::new(code))))
    }

    #[inline(always)]
    pub fn value(&self, machine: &Machine, env: Env) -> Option<Value> {
        match *self {
            Simple::Near(hops) => near(hops, machine, env),
            Simple::Operation(ref operation) => (operation.0)(machine, env),
            Simple::Constant(value) => Some(value),
        }
    }

    /// A simple primitive on `operands`. Each row's `meaning` has its own type, and so is inlined.
    pub fn operation(
        operands: &[Simple],
        meaning: impl Fn(ReadOnly, &[Value]) -> Quick + Send + Sync + 'static,
    ) -> Option<Simple> {
        let code: Box<Code> = match *operands {
            [Simple::Near(hops)] => Box::new(move |machine, env| {
                meaning(ReadOnly(machine), &[near(hops, machine, env)?]).ok()
            }),
            [Simple::Near(hops), Simple::Constant(right)] => Box::new(move |machine, env| {
                meaning(ReadOnly(machine), &[near(hops, machine, env)?, right]).ok()
            }),
            [Simple::Near(left), Simple::Near(right)] => Box::new(move |machine, env| {
                let operands = [near(left, machine, env)?, near(right, machine, env)?];
                meaning(ReadOnly(machine), &operands).ok()
            }),
            [ref only] => {
                let only = only.clone();
                Box::new(move |machine, env| {
                    meaning(ReadOnly(machine), &[only.value(machine, env)?]).ok()
                })
            }
            [ref left, ref right] => {
                let left = left.clone();
                let right = right.clone();
                Box::new(move |machine, env| {
                    let operands = [left.value(machine, env)?, right.value(machine, env)?];
                    meaning(ReadOnly(machine), &operands).ok()
                })
            }
            _ => return None,
        };
        Some(Simple::Operation(Arc::new(Operation(code))))
    }
}

#[inline(always)]
fn near(hops: u8, machine: &Machine, env: Env) -> Option<Value> {
    let heap = &machine.heap;
    read(heap[heap.outward(env, hops)].value, machine)
}

/// The value of a variable that is bound to `bound`, if reading it takes one step.
#[inline(always)]
fn read(bound: Value, machine: &Machine) -> Option<Value> {
    match bound {
        Value::Place(cell) => match machine.heap[cell].content {
            Value::Delayed(_) | Value::Unset => None,
            content => Some(content),
        },
        Value::Unset => None,
        value => Some(value),
    }
}
