//! The fast path. The machine means the same without this folder.
//!
//! # Note: chaining rules
//!
//! Most steps evaluate something *simple*: a constant, a variable, or an operator with no effect on
//! those, such as `n - 1`. They leave nothing but a value, and their number is known before the run.
//! So a [`Plan`] marks the expressions that begin with simple parts. If the run is not due to pause
//! within those steps, the machine works the parts out, adds the steps to its count, and goes
//! straight to the rule that uses their values. That rule is the one in [`step`](super::step).
//!
//! Anything unusual, such as an overflow, a delayed argument or a fault, declines before anything
//! has changed, and the rules take the steps one at a time. A run that is traced or stepped pauses
//! after every step, and so never chains.

mod plan;
mod read_only;
mod simple;

use std::hint::cold_path;
use std::mem;
use std::sync::Arc;

use super::step::{Stepped, out_of_line};
use super::{Control, Entry, Env, Expr, Frame, Machine, Value};
use crate::syntax::ExprId;
use plan::{MOST_PARTS, Shortcut, Start};
use simple::Simple;

pub use plan::Plan;
pub use read_only::{Declined, Meaning, ReadOnly, Specialise};

impl Machine {
    /// Plans whatever the tree has gained.
    pub(super) fn extend_plan(&mut self) {
        let mut plan = Arc::unwrap_or_clone(mem::take(&mut self.plan));
        plan.extend(self);
        self.plan = Arc::new(plan);
    }

    /// Takes shortcuts from ⟨expr, env, k⟩ for as long as there are any, and gives where they lead.
    #[inline(never)]
    pub(super) fn chain(&mut self, plan: &Plan, mut expr: ExprId, mut env: Env) -> Control {
        loop {
            let next = match plan.shortcut(expr, self.clock) {
                Some(shortcut) => self.take(shortcut, env),
                None => self.step_into(expr, env),
            };
            let Some(next) = next else { return Control::Eval(expr, env) };
            self.clock.tick();
            (expr, env) = match next {
                Control::Eval(next, its_env) => (next, its_env),
                Control::Apply(value) => {
                    let Some(Control::Eval(next, its_env)) = self.step_across(value) else {
                        return Control::Apply(value);
                    };
                    self.clock.tick();
                    (next, its_env)
                }
            };
        }
    }

    /// The ordinary step into a sequence or an operator. Leaving the chain for it would cost more.
    #[inline(always)]
    fn step_into(&mut self, expr: ExprId, env: Env) -> Option<Control> {
        match self.tree[expr] {
            _ if self.clock.is_due() => None,
            Expr::Sequence { first, second } => {
                self.step_eval(expr, Expr::Sequence { first, second }, env).ok()
            }
            Expr::Binary { op, left, right, call: None } => {
                self.step_eval(expr, Expr::Binary { op, left, right, call: None }, env).ok()
            }
            _ => None,
        }
    }

    /// Likewise, the step from one part of a sequence to the next.
    #[inline(always)]
    fn step_across(&mut self, value: Value) -> Option<Control> {
        match self.k.stack.last()?.frame {
            _ if self.clock.is_due() => None,
            Frame::Sequence { second, env } => {
                self.step_apply(Frame::Sequence { second, env }, value).ok()
            }
            _ => None,
        }
    }

    /// Takes the steps of one shortcut, unless it declines. It counts all but the last.
    #[inline(always)]
    fn take(&mut self, shortcut: &Shortcut, env: Env) -> Option<Control> {
        let first = shortcut.first.value(self, env)?;
        match shortcut.start {
            Start::Whole(rule) => {
                self.clock.skip(shortcut.skipped);
                self.give(rule, first).ok()
            }
            Start::If { test, then, otherwise } => {
                self.land(shortcut, Frame::If { test, then, otherwise, env }, first)
            }
            Start::Logic { op, right } => {
                self.land(shortcut, Frame::Logic { op, right, env }, first)
            }
            Start::While { body } => {
                self.land(shortcut, Frame::WhileCondition { body, env }, first)
            }
            Start::Let { name, body } => self.land(shortcut, Frame::Let { name, body, env }, first),
            Start::Set { target } => self.land(shortcut, Frame::Set { target, env }, first),
            Start::Left { op, right } => {
                self.land(shortcut, Frame::LeftOperand { op, right, env }, first)
            }
            Start::Operands { op, ref right } => {
                let right = right.value(self, env)?;
                self.land(shortcut, Frame::RightOperand { op, left: first }, right)
            }
            Start::Function { arguments } => {
                self.land(shortcut, Frame::Function { arguments, env }, first)
            }
            Start::Argument(ref argument) => {
                let argument = argument.value(self, env)?;
                self.land_on_call(shortcut, first, &[argument])
            }
            Start::Arguments(ref arguments) => {
                let mut room = [Value::Unset; MOST_PARTS];
                let values = self.fill(&mut room, arguments, env)?;
                self.land_on_call(shortcut, first, values)
            }
            Start::Bindings(ref others) => {
                let mut room = [first; MOST_PARTS];
                self.fill(&mut room[1..], others, env)?;
                let values = room.get(..=others.len())?;
                self.clock.skip(shortcut.skipped);
                out_of_line(self.use_parts(shortcut.site, values, env)).ok()
            }
        }
    }

    /// Skips to [frame : k, value], and takes the step from there. Once this is inlined the frame is
    /// known, so only its own case of the step function is left.
    #[inline(always)]
    fn land(&mut self, shortcut: &Shortcut, frame: Frame, value: Value) -> Option<Control> {
        self.skip_to(
            shortcut,
            frame,
            #[inline(always)]
            |machine| machine.step_apply(frame, value),
        )
    }

    /// Skips to [(function(v, …, □)) : k, v′], and takes the step from there.
    #[inline(always)]
    fn land_on_call(
        &mut self,
        shortcut: &Shortcut,
        function: Value,
        values: &[Value],
    ) -> Option<Control> {
        match function {
            Value::Closure(closure) => {
                self.clock.skip(shortcut.skipped);
                let next = self.enter(closure, values, self.heap[closure].env);
                next.inspect_err(|_| self.clock.go_back(shortcut.skipped)).ok()
            }
            Value::Primitive(builtin) if builtin.op.is_quick() => {
                let frame = Frame::OnlyArgument { function };
                self.skip_to(shortcut, frame, |machine| {
                    out_of_line(machine.call_primitive(builtin.op, values))
                })
            }
            _ => None,
        }
    }

    /// Skips to a configuration with `frame` on top, and takes the step `rule` that uses it up.
    #[inline(always)]
    fn skip_to(
        &mut self,
        shortcut: &Shortcut,
        frame: Frame,
        rule: impl FnOnce(&mut Machine) -> Stepped,
    ) -> Option<Control> {
        self.k.stack.push(Entry { frame, site: shortcut.site, pushed_at: 0 });
        self.clock.skip(shortcut.skipped);
        let work_done = self.allowance.work_done;
        let next = rule(self);
        if next.is_err() {
            // A rule that is stuck has changed nothing else.
            cold_path();
            self.pop().clock.go_back(shortcut.skipped);
            self.allowance.work_done = work_done;
        }
        next.ok()
    }

    /// Puts the values of `parts` at the start of `room`, and gives them.
    #[inline(always)]
    fn fill<'r>(&self, room: &'r mut [Value], parts: &[Simple], env: Env) -> Option<&'r [Value]> {
        let values = room.get_mut(..parts.len())?;
        for (value, part) in values.iter_mut().zip(parts) {
            *value = part.value(self, env)?;
        }
        Some(values)
    }
}
