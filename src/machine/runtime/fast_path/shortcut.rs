//! Taking one shortcut. See the note "Shortcuts".

use std::hint::cold_path;

use super::plan::{Form, MOST_PARTS, Shortcut};
use super::simple::Simple;
use crate::machine::step::Stepped;
use crate::machine::{Control, Entry, Env, Frame, Machine, Operand, Primitive, Rule, Value};

/// Stands in for a frame that its rule pops or replaces without reading it.
const PLACEHOLDER: Frame = Frame::Show;

impl Machine {
    /// Takes the steps of one shortcut, unless it declines. It counts all but the last.
    #[inline(always)]
    pub(super) fn take_shortcut(&mut self, shortcut: &Shortcut, env: Env) -> Option<Control> {
        let first = shortcut.first.value(self, env)?;
        match shortcut.form {
            Form::Whole(rule) => {
                self.clock.skip(shortcut.skipped);
                self.give(rule, first).ok()
            }
            Form::If { test, branches } => {
                self.skip_to(shortcut, |machine| machine.apply_if(test, branches, env, first))
            }
            Form::Logic { op, right } => {
                self.skip_to(shortcut, |machine| machine.apply_logic(op, right, env, first))
            }
            Form::While { body } => {
                self.skip_to(shortcut, |machine| machine.apply_while_condition(body, env, first))
            }
            Form::Let { name, body } => {
                self.skip_to(shortcut, |machine| machine.apply_let(name, body, env, first))
            }
            Form::Set { target } => {
                let next =
                    self.skip_to(shortcut, |machine| machine.apply_set(target, env, first))?;
                self.after_write(shortcut, next, env)
            }
            Form::Left { op, right } => {
                self.skip_to(shortcut, |machine| machine.apply_left(op, right, env, first))
            }
            Form::Operands { op, ref right } => {
                let operands = [first, right.value(self, env)?];
                let next = self
                    .skip_to(shortcut, |machine| machine.operate(Rule::Compute, op, &operands))?;
                self.after_write(shortcut, next, env)
            }
            Form::SetSlot { ref index, ref value } => {
                let operands = [first, index.value(self, env)?, value.value(self, env)?];
                let next = self.skip_to(shortcut, |machine| {
                    machine.operate(Rule::Primitive, Primitive::SetSlot, &operands)
                })?;
                self.after_write(shortcut, next, env)
            }
            Form::Function { arguments } => match self.next_by_value(first, arguments) {
                Some((next, rest)) => self.skip_to(shortcut, |machine| {
                    machine.start_argument(Operand::first(first), next, rest, env)
                }),
                None => self.skip_to(shortcut, |machine| {
                    // Under dynamic scope, a call reads its caller's environment from the frame.
                    machine.replace(Frame::Function { arguments, env });
                    machine.apply_function(arguments, env, first)
                }),
            },
            Form::Argument(ref argument) => {
                self.skip_to_call(shortcut, first, [argument.value(self, env)?])
            }
            Form::Arguments(ref arguments) => match &arguments[..] {
                [a, b] => {
                    self.skip_to_call(shortcut, first, [a.value(self, env)?, b.value(self, env)?])
                }
                [a, b, c] => {
                    let values = [a.value(self, env)?, b.value(self, env)?, c.value(self, env)?];
                    self.skip_to_call(shortcut, first, values)
                }
                _ => {
                    let mut buffer = [Value::Unset; MOST_PARTS];
                    let values = self.fill(&mut buffer, arguments, env)?;
                    self.skip_to_call(shortcut, first, values)
                }
            },
            Form::Bindings(ref others) => {
                let mut buffer = [first; MOST_PARTS];
                self.fill(&mut buffer[1..], others, env)?;
                let values = buffer.get(..=others.len())?;
                self.clock.skip(shortcut.skipped);
                self.use_parts(shortcut.site, values, env).ok()
            }
        }
    }

    /// Skips to the configuration whose top frame `rule` uses up, and takes that step.
    #[inline(always)]
    fn skip_to(
        &mut self,
        shortcut: &Shortcut,
        rule: impl FnOnce(&mut Machine) -> Stepped,
    ) -> Option<Control> {
        self.k.stack.push(Entry { frame: PLACEHOLDER, site: shortcut.site, pushed_at: 0 });
        self.clock.skip(shortcut.skipped);
        let next = self.attempt(rule);
        if next.is_none() {
            cold_path();
            self.pop().clock.go_back(shortcut.skipped);
        }
        next
    }

    /// Skips to [(function(v, …, □)) : k, v′], and takes the step from there.
    #[inline(always)]
    fn skip_to_call(
        &mut self,
        shortcut: &Shortcut,
        function: Value,
        values: impl AsRef<[Value]>,
    ) -> Option<Control> {
        match function {
            Value::Closure(closure) => {
                self.skip_to(shortcut, |machine| machine.call_closure(closure, values))
            }
            Value::Primitive(builtin) if builtin.op.is_common() => {
                self.skip_to(shortcut, |machine| machine.call(function, values.as_ref()))
            }
            _ => None,
        }
    }

    /// After the write of `x := 1; e`, takes the step from [(□; e, env) : k, v] too.
    #[inline(always)]
    fn after_write(&mut self, shortcut: &Shortcut, next: Control, env: Env) -> Option<Control> {
        let Some(second) = shortcut.then else { return Some(next) };
        self.clock.tick();
        self.push(shortcut.site, PLACEHOLDER).apply_sequence(second, env).ok()
    }

    /// Puts the values of `parts` at the start of `buffer`, and returns them.
    #[inline(always)]
    fn fill<'b>(&self, buffer: &'b mut [Value], parts: &[Simple], env: Env) -> Option<&'b [Value]> {
        let values = buffer.get_mut(..parts.len())?;
        for (value, part) in values.iter_mut().zip(parts) {
            *value = part.value(self, env)?;
        }
        Some(values)
    }
}
