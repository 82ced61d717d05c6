//! Taking one shortcut. See the note "Chaining rules".

use std::hint::cold_path;

use super::plan::{Form, MOST_PARTS, Shortcut};
use super::simple::Simple;
use crate::machine::step::{Stepped, out_of_line};
use crate::machine::{Control, Entry, Env, Frame, Machine, Primitive, Rule, Value};

/// Stands for a frame that its rule pops or replaces without reading it.
const USED_UP: Frame = Frame::Show;

impl Machine {
    /// Takes the steps of one shortcut, unless it declines. It counts all but the last.
    #[inline(always)]
    pub(super) fn take(&mut self, shortcut: &Shortcut, env: Env) -> Option<Control> {
        let first = shortcut.first.value(self, env)?;
        match shortcut.form {
            Form::Whole(rule) => {
                self.clock.skip(shortcut.skipped);
                self.give(rule, first).ok()
            }
            Form::If { test, then, otherwise } => {
                self.land(shortcut, Frame::If { test, then, otherwise, env }, first)
            }
            Form::Logic { op, right } => {
                self.land(shortcut, Frame::Logic { op, right, env }, first)
            }
            Form::While { body } => self.land(shortcut, Frame::WhileCondition { body, env }, first),
            Form::Let { name, body } => self.land(shortcut, Frame::Let { name, body, env }, first),
            Form::Set { target } => {
                let written = self.land(shortcut, Frame::Set { target, env }, first)?;
                self.go_on(shortcut, written, env)
            }
            Form::Left { op, right } => {
                self.land(shortcut, Frame::LeftOperand { op, right, env }, first)
            }
            Form::Operands { op, ref right } => {
                let right = right.value(self, env)?;
                let next = self.land(shortcut, Frame::RightOperand { op, left: first }, right)?;
                self.go_on(shortcut, next, env)
            }
            Form::SetSlot { ref index, ref value } => {
                let operands = [first, index.value(self, env)?, value.value(self, env)?];
                let written = self.skip_to(
                    shortcut,
                    USED_UP,
                    #[inline(always)]
                    |machine| machine.operate(Rule::Primitive, Primitive::SetSlot, &operands),
                )?;
                self.go_on(shortcut, written, env)
            }
            Form::Function { arguments } => {
                self.land(shortcut, Frame::Function { arguments, env }, first)
            }
            Form::Argument(ref argument) => {
                let argument = argument.value(self, env)?;
                self.land_on_call(shortcut, first, &[argument])
            }
            Form::Arguments(ref arguments) => match &arguments[..] {
                [a, b] => {
                    self.land_on_call(shortcut, first, &[a.value(self, env)?, b.value(self, env)?])
                }
                [a, b, c] => {
                    let values = [a.value(self, env)?, b.value(self, env)?, c.value(self, env)?];
                    self.land_on_call(shortcut, first, &values)
                }
                _ => {
                    let mut buffer = [Value::Unset; MOST_PARTS];
                    let values = self.fill(&mut buffer, arguments, env)?;
                    self.land_on_call(shortcut, first, values)
                }
            },
            Form::Bindings(ref others) => {
                let mut buffer = [first; MOST_PARTS];
                self.fill(&mut buffer[1..], others, env)?;
                let values = buffer.get(..=others.len())?;
                self.clock.skip(shortcut.skipped);
                out_of_line(self.use_parts(shortcut.site, values, env)).ok()
            }
        }
    }

    /// Skips to [frame : k, value], and takes the step from there. Once this is inlined the frame is
    /// known, so only its own case of the step function is left.
    #[inline(always)]
    fn land(&mut self, shortcut: &Shortcut, frame: Frame, value: Value) -> Option<Control> {
        // A call reads its caller's environment from the frame on the stack.
        let pushed = if let Frame::Function { .. } = frame { frame } else { USED_UP };
        self.skip_to(
            shortcut,
            pushed,
            #[inline(always)]
            |machine| machine.step_apply(frame, value),
        )
    }

    /// After the write of `x := 1; e`, takes the step from [(□; e, env) : k, v] too.
    #[inline(always)]
    fn go_on(&mut self, shortcut: &Shortcut, next: Control, env: Env) -> Option<Control> {
        let (Some(second), Control::Apply(value)) = (shortcut.then, next) else {
            return Some(next);
        };
        self.clock.tick();
        self.push(shortcut.site, USED_UP).step_apply(Frame::Sequence { second, env }, value).ok()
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
            Value::Primitive(builtin) if builtin.op.is_common() => {
                self.skip_to(shortcut, USED_UP, |machine| {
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
        let work_done = self.limits.work_done;
        let next = rule(self);
        if next.is_err() {
            // A rule that is stuck has changed nothing else.
            cold_path();
            self.pop().clock.go_back(shortcut.skipped);
            self.limits.work_done = work_done;
        }
        next.ok()
    }

    /// Puts the values of `parts` at the start of `buffer`, and gives them.
    #[inline(always)]
    fn fill<'r>(&self, buffer: &'r mut [Value], parts: &[Simple], env: Env) -> Option<&'r [Value]> {
        let values = buffer.get_mut(..parts.len())?;
        for (value, part) in values.iter_mut().zip(parts) {
            *value = part.value(self, env)?;
        }
        Some(values)
    }
}
