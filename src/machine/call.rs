//! The steps of a call: passing each argument, and then entering the function.
//!
//! # Note: the caller's environment
//!
//! Under dynamic scope a body runs in its caller's environment, which the frame `(f(□))` of
//! lexical scope does not keep. So there, every argument waits in `(f(…, □, …), env)`.

use std::iter;

use super::Control::{Apply, Eval};
use super::frame::Operand;
use super::step::Transition;
use super::{Env, Fault, Frame, Heap, Id, Machine, Passing, Rule, Scope, Value};
use crate::syntax::{ExprId, Exprs};

/// Calls with up to this many arguments gather them without allocating.
const FEW_ARGUMENTS: usize = 6;

impl Machine {
    /// The step from [(□(e, …), env) : k, function].
    #[inline(always)]
    pub(super) fn first_argument(
        &mut self,
        function: Value,
        arguments: Exprs,
        env: Env,
    ) -> Result<Transition, Fault> {
        if self.conventions.checks_function_first && !function.is_function() {
            return Err(Fault::NotAFunction(function));
        }
        let Some((argument, rest)) = self.tree.split_first(arguments) else {
            return self.call(function, &[]);
        };
        let transition = self.pass(function, argument, env)?;
        if rest.is_empty() && self.semantics.scope == Scope::Lexical {
            self.replace(Frame::OnlyArgument { function });
        } else {
            let done = self.heap.operands.add(Operand::first(function));
            self.await_argument(done, rest, env);
        }
        Ok(transition)
    }

    /// The step from [(f(…, □, e, …), env) : k, value].
    #[inline(always)]
    pub(super) fn next_argument(
        &mut self,
        done: Id<Operand>,
        value: Value,
        rest: Exprs,
        env: Env,
    ) -> Result<Transition, Fault> {
        let Some((argument, rest)) = self.tree.split_first(rest) else {
            return self.call_with_operands(done, value);
        };
        let transition = self.pass(self.heap[done].first, argument, env)?;
        let done = self.heap.operands.add(self.heap[done].then(done, value));
        self.await_argument(done, rest, env);
        Ok(transition)
    }

    #[inline(always)]
    fn await_argument(&mut self, done: Id<Operand>, rest: Exprs, env: Env) {
        if rest.is_empty() && self.semantics.scope == Scope::Lexical {
            self.replace(Frame::LastArgument { done });
        } else {
            self.replace(Frame::Argument { done, rest, env });
        }
    }

    /// Starts on one argument, in the way that `--passing` asks for.
    #[inline(always)]
    fn pass(&mut self, function: Value, argument: ExprId, env: Env) -> Result<Transition, Fault> {
        match (self.semantics.passing, function) {
            (Passing::Name | Passing::Need, Value::Closure(_)) => {
                self.delay_or_share(argument, env)
            }
            (Passing::Reference, Value::Closure(_)) if self.tree.variable(argument).is_some() => {
                Ok((Rule::Share, Apply(self.lookup_at(argument, env)?)))
            }
            _ => Ok((Rule::Arg, Eval(argument, env))),
        }
    }

    /// Passes an argument without evaluating it.
    pub(super) fn delay_or_share(
        &mut self,
        argument: ExprId,
        env: Env,
    ) -> Result<Transition, Fault> {
        if self.tree.variable(argument).is_some() {
            match self.lookup_at(argument, env) {
                Err(unbound) if self.conventions.variables_in_store => return Err(unbound),
                // There is no binding to share yet, so any error waits until it is read.
                Err(_) | Ok(Value::Unset) => {}
                Ok(shared) => return Ok((Rule::Share, Apply(shared))),
            }
        }
        Ok((Rule::Delay, Apply(Value::Place(self.allocate_delayed(argument, env)))))
    }

    /// The step from [(f(v, …, □)) : k, last].
    #[inline(always)]
    pub(super) fn call_with_operands(
        &mut self,
        done: Id<Operand>,
        last: Value,
    ) -> Result<Transition, Fault> {
        let Operand { first: function, count, .. } = self.heap[done];
        let (mut few, mut many) = ([last; FEW_ARGUMENTS], Vec::new());
        let arguments = few.get_mut(..count).unwrap_or_else(|| {
            many.resize(count, last);
            &mut many
        });
        for (slot, value) in arguments.iter_mut().rev().skip(1).zip(self.heap.operands_from(done)) {
            *slot = value;
        }
        self.call(function, arguments)
    }

    /// Uses up the top frame, and calls `function`.
    #[inline(always)]
    pub(super) fn call(
        &mut self,
        function: Value,
        arguments: &[Value],
    ) -> Result<Transition, Fault> {
        let wrong_arity =
            |expected| Fault::WrongArity { function, expected, given: arguments.len() };
        match function {
            // [((lambda (x) e, env)(□)) : k, v] → ⟨e, (x, v) : env, k⟩
            Value::Closure(closure) => {
                let (code, env) = (self.heap[closure].code, self.heap[closure].env);
                if code.parameters.len() != arguments.len() {
                    return Err(wrong_arity(code.parameters.len()));
                }
                let env = match self.semantics.scope {
                    Scope::Lexical => env,
                    Scope::Dynamic => self.top().frame.env().unwrap_or(env),
                };
                self.pop();
                let env = self.bind_all(code.parameters, arguments.iter().copied(), env);
                Ok((Rule::Call, Eval(code.body, env)))
            }
            // [(head(□)) : k, v] → [k, head(v)]
            Value::Primitive(builtin) => match builtin.op.arity() {
                Some(arity) if arity != arguments.len() => Err(wrong_arity(arity)),
                _ => self.call_primitive(builtin.op, arguments),
            },
            // [(k′(□)) : k, v] → [k′, v]
            Value::Continuation(captured) => {
                let &[value] = arguments else { return Err(wrong_arity(1)) };
                self.resume(captured);
                Ok((Rule::Resume, Apply(value)))
            }
            _ => Err(Fault::NotAFunction(function)),
        }
    }
}

impl Heap {
    /// The values that a frame holds, latest first.
    pub fn operands_from(&self, latest: Id<Operand>) -> impl Iterator<Item = Value> {
        iter::successors(Some(&self[latest]), |operand| Some(&self[operand.earlier?]))
            .map(|operand| operand.value)
    }
}
