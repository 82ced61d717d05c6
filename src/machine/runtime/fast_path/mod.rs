//! The fast path. The machine means the same without this folder.
//!
//! # Note: chaining rules
//!
//! Most steps evaluate something *simple*: a constant, a variable, or an operator with no effect on
//! those, such as `n - 1`. They leave nothing but a value, and their number is known before the run.
//! So a [`Plan`] marks the expressions that begin with simple parts. If the run is not due to pause
//! within those steps, the machine works the parts out, adds the steps to its count, and goes
//! straight to the rule that uses their values. That rule is the one in [`step`](crate::machine::step).
//!
//! Anything unusual, such as an overflow, a delayed argument or a fault, declines before anything
//! has changed, and the rules take the steps one at a time. A run that is traced or stepped pauses
//! after every step, and so never chains.

mod plan;
mod read_only;
mod shortcut;
mod simple;

use std::mem;
use std::sync::Arc;

use crate::machine::runtime::literals::immediate;
use crate::machine::{Control, Env, Expr, Frame, Machine, Primitive, Value};
use crate::syntax::ExprId;

pub use plan::Plan;
pub use read_only::{Declined, Meaning, ReadOnly, Specialise};

impl Machine {
    /// Plans whatever the tree has gained.
    pub fn extend_plan(&mut self) {
        let mut plan = Arc::unwrap_or_clone(mem::take(&mut self.plan));
        plan.extend(self);
        self.plan = Arc::new(plan);
    }

    /// Goes on from ⟨expr, env, k⟩ by shortcuts, and by the commonest steps between them, for as long
    /// as it can. It leaves where that leads in the machine.
    #[inline(never)]
    pub fn chain(&mut self, plan: &Plan, mut expr: ExprId, mut env: Env) {
        loop {
            let next = match plan.shortcut(expr, self.clock) {
                Some(shortcut) => self.take(shortcut, env),
                None => self.common_eval(expr, env),
            };
            let Some(mut next) = next else { return self.control = Control::Eval(expr, env) };
            self.clock.tick();
            (expr, env) = loop {
                match next {
                    Control::Eval(expr, env) => break (expr, env),
                    Control::Apply(value) => match self.common_apply(value) {
                        Some(after) => next = after,
                        None => return self.control = Control::Apply(value),
                    },
                }
                self.clock.tick();
            };
        }
    }

    /// One ordinary step, if it is of a kind that is not worth leaving the chain for. Each form is
    /// spelled out, so that only its own case of the step function is inlined.
    #[inline(always)]
    fn common_eval(&mut self, expr: ExprId, env: Env) -> Option<Control> {
        let stepped = match self.tree[expr] {
            _ if self.clock.is_due() => return None,
            Expr::Constant(constant) if immediate(constant).is_some() => {
                self.step_eval(expr, Expr::Constant(constant), env)
            }
            Expr::Variable(variable) => self.step_eval(expr, Expr::Variable(variable), env),
            Expr::Sequence { first, second } => {
                self.step_eval(expr, Expr::Sequence { first, second }, env)
            }
            Expr::Binary { op, left, right, call: None } => {
                self.step_eval(expr, Expr::Binary { op, left, right, call: None }, env)
            }
            _ => return None,
        };
        stepped.ok()
    }

    /// Likewise, for a frame.
    #[inline(always)]
    fn common_apply(&mut self, value: Value) -> Option<Control> {
        let stepped = match self.k.stack.last()?.frame {
            _ if self.clock.is_due() => return None,
            Frame::Sequence { second, env } => {
                self.step_apply(Frame::Sequence { second, env }, value)
            }
            Frame::LeftOperand { op, right, env } => {
                self.step_apply(Frame::LeftOperand { op, right, env }, value)
            }
            Frame::RightOperand { op: Primitive::Add, left } => {
                self.step_apply(Frame::RightOperand { op: Primitive::Add, left }, value)
            }
            Frame::RightOperand { op: Primitive::Sum, left } => {
                self.step_apply(Frame::RightOperand { op: Primitive::Sum, left }, value)
            }
            _ => return None,
        };
        stepped.ok()
    }
}
