//! Taking one shortcut. See the note "Shortcuts".

use super::plan::{Form, MOST_PARTS, Shortcut};
use super::simple::Simple;
use crate::machine::{Control, Entry, Env, Frame, HeldValues, Machine, Primitive, Rule, Value};

impl Machine {
    /// Takes the steps of one shortcut, unless it declines. It counts all but the last.
    #[inline(always)]
    pub(super) fn take_shortcut(&mut self, shortcut: &Shortcut, env: Env) -> Option<Control> {
        self.clock.skip(shortcut.skipped);
        let Some(next) = self.use_simple_parts(shortcut, env) else {
            std::hint::cold_path();
            self.clock.go_back(shortcut.skipped);
            return None;
        };
        #[cfg(test)]
        super::SKIPPED_STEPS.set(super::SKIPPED_STEPS.get() + shortcut.skipped);
        Some(next)
    }

    /// Takes the step that uses the simple parts. The frame that it would pop is never pushed.
    #[inline(always)]
    fn use_simple_parts(&mut self, shortcut: &Shortcut, env: Env) -> Option<Control> {
        let first = shortcut.first.value(self, env)?;
        let site = shortcut.site;
        match shortcut.form {
            Form::Whole(rule) => self.give(rule, first).ok(),
            Form::If { test, branches } => self.apply_if(test, branches, env, first).ok(),
            Form::Logic { op, right } => self.apply_logic(op, right, env, first).ok(),
            Form::While { body } => self.apply_while_condition(site, body, env, first).ok(),
            Form::Let { name, body } => self.apply_let(name, body, env, first).ok(),
            Form::Left { op, right } => self.apply_left(site, op, right, env, first).ok(),
            Form::Set { target } => {
                let next = self.apply_set(target, env, first).ok()?;
                self.after_write(shortcut, next, env)
            }
            Form::Operands { op, ref right } => {
                let next = self.operate(Rule::Compute, op, &[first, right.value(self, env)?])?;
                self.after_write(shortcut, next, env)
            }
            Form::SetSlot { ref index, ref value } => {
                let operands = [first, index.value(self, env)?, value.value(self, env)?];
                let next = self.operate(Rule::Primitive, Primitive::SetSlot, &operands)?;
                self.after_write(shortcut, next, env)
            }
            Form::Function { arguments } => {
                if let Some((next, rest)) = self.next_by_value(first, arguments) {
                    return self
                        .start_argument(site, HeldValues::first(first), next, rest, env)
                        .ok();
                }
                let top = Entry { frame: Frame::Function { arguments, env }, site, pushed_at: 0 };
                self.apply_function(top, arguments, env, first).ok()
            }
            Form::Argument(ref argument) => self.common_call(first, [argument.value(self, env)?]),
            Form::Arguments(ref arguments) => match &arguments[..] {
                [a, b] => self.common_call(first, [a.value(self, env)?, b.value(self, env)?]),
                [a, b, c] => {
                    let values = [a.value(self, env)?, b.value(self, env)?, c.value(self, env)?];
                    self.common_call(first, values)
                }
                _ => {
                    let mut buffer = [Value::Unset; MOST_PARTS];
                    self.common_call(first, self.fill(&mut buffer, arguments, env)?)
                }
            },
            Form::Bindings(ref others) => {
                let mut buffer = [first; MOST_PARTS];
                self.fill(&mut buffer[1..], others, env)?;
                self.use_parts(site, buffer.get(..=others.len())?, env).ok()
            }
        }
    }

    /// After the write of `x := 1; e`, takes the step from [(□; e, env) : k, v] too.
    #[inline(always)]
    fn after_write(&mut self, shortcut: &Shortcut, next: Control, env: Env) -> Option<Control> {
        let Some(second) = shortcut.then else { return Some(next) };
        self.clock.tick();
        self.apply_sequence(second, env).ok()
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
