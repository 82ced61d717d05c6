//! The fast path. The machine means the same without this folder.
//!
//! # Note: shortcuts
//!
//! Most steps evaluate something *simple*: a constant, a variable, or an operator with no effect on
//! those, such as `n - 1`. They leave nothing but a value, and their number is known before the run.
//! So a [`Plan`] marks the expressions that begin with simple parts. If the run is not due to pause
//! within those steps, the machine works the parts out, adds the steps to its count, and calls the
//! rule in `step/` that uses their values.
//!
//! On anything unusual, such as an overflow, a delayed argument or a fault, the fast path declines
//! before it has changed anything, and the step function takes over. A run that is traced or stepped
//! pauses after every step, and so never takes the fast path.
//!
//! # Note: inlining
//!
//! The rules have no inlining hints. The compiler inlines a function that is small, or that has only
//! one caller. `call_closure` is large, so each `common_call` passes its arguments as a different
//! type, and so is the only caller of its own copy.
//!
//! # Note: jump tables
//!
//! A `match` with many arms becomes a jump through a table, which the processor predicts badly. So
//! the two commonest cases are tried first, and `black_box` keeps the compiler from merging that test
//! with the `match` on the others. Without this, `fib` takes a tenth longer.

mod plan;
mod read_only;
mod shortcut;
mod simple;

use std::hint::black_box;
use std::mem;
use std::sync::Arc;

use super::out_of_line;
use crate::machine::{
    Control, Env, Expr, Frame, HeldValues, Machine, Passing, Primitive, Rule, Value,
};
use crate::syntax::{ExprId, Exprs};

pub use plan::Plan;
pub use read_only::{Declined, Quick, ReadOnly};
pub use simple::Simple;

#[cfg(test)]
thread_local! {
    /// How many steps shortcuts have skipped, so that a test can tell that they are taken.
    pub static SKIPPED_STEPS: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
}

impl Machine {
    /// Plans the expressions that have been added to the tree.
    pub fn extend_plan(&mut self) {
        let mut plan = Arc::unwrap_or_clone(mem::take(&mut self.plan));
        plan.extend(self);
        self.plan = Arc::new(plan);
    }

    /// Takes shortcuts, and the commonest steps between them, for as long as it can. Meanwhile the
    /// control is in local variables, and so in the processor's registers.
    #[inline(never)]
    pub(super) fn run_fast_path(&mut self, plan: &Plan) {
        let mut control = self.control;
        loop {
            let (expr, env) = loop {
                match control {
                    Control::Eval(expr, env) => break (expr, env),
                    Control::Apply(value) => match self.common_apply(value) {
                        Some(next) => control = next,
                        None => return self.control = Control::Apply(value),
                    },
                }
                self.clock.tick();
            };
            let next = match plan.shortcut(expr, self.clock) {
                Some(shortcut) => self.take_shortcut(shortcut, env),
                None => self.common_eval(expr, env),
            };
            let Some(next) = next else { return self.control = Control::Eval(expr, env) };
            self.clock.tick();
            control = next;
        }
    }

    /// The step from ⟨expr, env, k⟩, if it is a common one. Any other is only slower.
    #[inline(always)]
    fn common_eval(&mut self, expr: ExprId, env: Env) -> Option<Control> {
        match self.tree[expr] {
            _ if self.clock.is_due() => return None,
            Expr::Variable(variable) => return self.eval_variable(expr, variable, env).ok(),
            Expr::Binary { op, left, right, call: None } => {
                return self.eval_binary(expr, op, left, right, env).ok();
            }
            _ => {}
        }
        // See the note "Jump tables".
        match self.tree[black_box(expr)] {
            Expr::Constant(_) => self.eval_constant(expr).ok(),
            Expr::Lambda(code) => self.eval_lambda(expr, code, env).ok(),
            Expr::If { test, condition, then, otherwise } => {
                self.eval_if(expr, test, [condition, then, otherwise], env).ok()
            }
            Expr::Sequence { first, second } => self.eval_sequence(expr, first, second, env).ok(),
            _ => None,
        }
    }

    /// Likewise, the step from [frame : k, value].
    #[inline(always)]
    fn common_apply(&mut self, value: Value) -> Option<Control> {
        let top = self.k.stack.last().filter(|_| !self.clock.is_due())?;
        let site = top.site;
        let next = match top.frame {
            // Naming the commonest operator saves a search of the table.
            Frame::RightOperand { op: Primitive::Add, left } => {
                self.operate(Rule::Compute, Primitive::Add, &[left, value])?
            }
            Frame::RightOperand { op, left } => self.operate(Rule::Compute, op, &[left, value])?,
            // This rule pushes a frame, so the old one is popped first, once it cannot be stuck.
            Frame::LeftOperand { op, right, env } => {
                self.check_left_operand(op, value).ok()?;
                self.k.stack.pop();
                return self.apply_left(site, op, right, env, value).ok();
            }
            _ => return self.less_common_apply(value),
        };
        self.k.stack.pop();
        Some(next)
    }

    /// As `common_apply`, for the frames that are not an operator's. See the note "Jump tables".
    #[expect(clippy::needless_borrows_for_generic_args, reason = "see the note on inlining")]
    #[inline(always)]
    fn less_common_apply(&mut self, value: Value) -> Option<Control> {
        let top = black_box(self.k.stack.last()?);
        let site = top.site;
        let next = match top.frame {
            Frame::OnlyArgument { function } => self.common_call(function, &[value])?,
            Frame::LastArgument { done } => match self.heap[done] {
                HeldValues { count: 2, first, value: a, .. } => {
                    self.common_call(first, &[a, value])?
                }
                HeldValues { count: 3, first, value: b, earlier } => {
                    self.common_call(first, &[self.heap[earlier?].value, b, value])?
                }
                _ => return None,
            },
            Frame::If { test, then, otherwise, env } => {
                self.apply_if(test, [then, otherwise], env, value).ok()?
            }
            Frame::Update { cell } => self.apply_update(cell, value).ok()?,
            Frame::Sequence { second, env } => self.apply_sequence(second, env).ok()?,
            Frame::WhileBody { env } => self.apply_while_body(site, env).ok()?,
            // Like `LeftOperand`, this pops its frame before the rule pushes another.
            Frame::Argument { done, rest, env } => {
                let done = self.heap[done].then(done, value);
                let (next, rest) = self.next_by_value(done.first, rest)?;
                self.k.stack.pop();
                return self.start_argument(site, done, next, rest, env).ok();
            }
            _ => return None,
        };
        self.k.stack.pop();
        Some(next)
    }

    /// A call under lexical scope, of a closure or a common primitive.
    #[inline(always)]
    fn common_call(&mut self, function: Value, values: impl AsRef<[Value]>) -> Option<Control> {
        match function {
            Value::Closure(closure) => self.call_closure(closure, values, Env::INITIAL).ok(),
            Value::Primitive(builtin) => {
                out_of_line(self.call_primitive(builtin.op, values.as_ref()).ok_or(Declined)).ok()
            }
            _ => None,
        }
    }

    /// The first of `arguments` and the rest, if the next step for `function` is plainly `arg`.
    #[inline(always)]
    fn next_by_value(&self, function: Value, arguments: Exprs) -> Option<(ExprId, Exprs)> {
        let is_plain = self.semantics.passing == Passing::Value && function.is_function();
        self.tree.split_first(arguments).filter(|_| is_plain)
    }

    #[inline(never)]
    fn call_primitive(&mut self, op: Primitive, operands: &[Value]) -> Option<Control> {
        self.operate(Rule::Primitive, op, operands)
    }

    /// If `op` is stuck, the step function will try it again, so its work must not count twice.
    #[inline(always)]
    fn operate(&mut self, rule: Rule, op: Primitive, operands: &[Value]) -> Option<Control> {
        let work_done = self.limits.work_done;
        self.apply_common(rule, op, operands)
            .inspect_err(|_| self.limits.work_done = work_done)
            .ok()
    }
}
