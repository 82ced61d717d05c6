//! Calls in general: any number of arguments, each way of passing them, and each kind of function.

use super::Stepped;
use crate::machine::{Computed, Entry, Env, Fault, HeldValues, Id, Machine, Passing, Rule, Value};
use crate::syntax::{ExprId, Exprs};

impl Machine {
    /// The step from [(□(e, …), env) : k, function].
    pub fn apply_function(
        &mut self,
        top: Entry,
        arguments: Exprs,
        env: Env,
        function: Value,
    ) -> Stepped {
        if !function.is_function() && self.conventions.checks_function_first {
            Err(Fault::NotAFunction(function))?;
        }
        match self.tree.split_first(arguments) {
            Some((argument, rest)) => {
                self.pass(top.site, HeldValues::first(function), argument, rest, env)
            }
            None => self.call(top, function, &[]),
        }
    }

    /// The step from [(f(…, □, e, …), env) : k, value].
    pub fn apply_argument(
        &mut self,
        top: Entry,
        done: Id<HeldValues>,
        rest: Exprs,
        env: Env,
        value: Value,
    ) -> Stepped {
        match self.tree.split_first(rest) {
            Some((next, rest)) => {
                self.pass(top.site, self.heap[done].then(done, value), next, rest, env)
            }
            None => self.apply_last_argument(top, done, value),
        }
    }

    /// The step from [(f(v, …, □)) : k, last].
    pub fn apply_last_argument(
        &mut self,
        top: Entry,
        done: Id<HeldValues>,
        last: Value,
    ) -> Stepped {
        let function = self.heap[done].first;
        self.with_operands(Some(done), last, |this, all| this.call(top, function, &all[1..]))
    }

    /// Starts on one argument, in the way that `--passing` asks for.
    fn pass(
        &mut self,
        site: ExprId,
        done: HeldValues,
        argument: ExprId,
        rest: Exprs,
        env: Env,
    ) -> Stepped {
        let (rule, passed) = match self.passing_after(done) {
            Passing::Name | Passing::Need => self.delay_or_share(argument, env)?,
            Passing::Reference if self.tree.variable(argument).is_some() => {
                (Rule::Share, self.lookup_at(argument, env)?)
            }
            Passing::Reference | Passing::Value => {
                return self.start_argument(site, done, argument, rest, env);
            }
        };
        let frame = self.argument_frame(done, rest, env);
        self.push(site, frame).give(rule, passed)
    }

    /// How the next argument is passed. Built-ins, continuations and rest lists need values.
    fn passing_after(&self, done: HeldValues) -> Passing {
        let Value::Closure(closure) = done.first else { return Passing::Value };
        let is_in_rest = self.heap[closure].code.is_in_rest(done.count - 1);
        if is_in_rest { Passing::Value } else { self.semantics.passing }
    }

    /// share: [(□(x), env) : k, f] → [(f(□)) : k, env(x)]
    /// delay: [(□(e), env) : k, f] → [(f(□)) : k, a], with a ↦ delay(e, env)
    pub(super) fn delay_or_share(&mut self, argument: ExprId, env: Env) -> Computed<(Rule, Value)> {
        if self.tree.variable(argument).is_some() {
            match self.lookup_at(argument, env) {
                Err(unbound) if self.conventions.variables_in_store => return Err(unbound),
                // There is no binding to share yet, so any error waits until it is read.
                Err(_) | Ok(Value::Unset) => {}
                Ok(shared) => return Ok((Rule::Share, shared)),
            }
        }
        Ok((Rule::Delay, Value::Place(self.allocate_delayed(argument, env))))
    }

    pub(super) fn call(&mut self, top: Entry, function: Value, arguments: &[Value]) -> Stepped {
        match function {
            Value::Closure(closure) => self.call_closure(closure, arguments, self.callers_env(top)),
            Value::Primitive(builtin) => {
                self.apply_primitive(top, Rule::Primitive, builtin.op, arguments)
            }
            Value::StructFunction(index) => {
                let (rule, result) = self.use_struct_function(index, arguments)?;
                self.give(rule, result)
            }
            Value::Continuation(captured) => self.call_continuation(captured, arguments),
            _ => Err(Fault::NotAFunction(function))?,
        }
    }
}
