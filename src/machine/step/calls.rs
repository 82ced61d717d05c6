//! The steps of a call: passing each argument, and then entering the function.
//!
//! # Note: the caller's environment
//!
//! Under dynamic scope a body runs in its caller's environment, which the frame `(f(□))` of
//! lexical scope does not keep. So there, every argument waits in `(f(…, □, …), env)`.

use std::iter;

use super::{Stepped, out_of_line};
use crate::machine::{
    Arity, Closure, Computed, Env, Expr, Fault, Frame, Heap, Id, Machine, Operand, Passing,
    Primitive, Rule, Scope, Semantics, Value,
};
use crate::syntax::{ExprId, Exprs};

/// Calls with up to this many arguments gather them without allocating.
const FEW_ARGUMENTS: usize = 4;

impl Machine {
    /// The step from [(□(e, …), env) : k, function].
    #[inline(always)]
    pub fn first_argument(&mut self, function: Value, arguments: Exprs, env: Env) -> Stepped {
        if !function.is_function() && self.conventions.checks_function_first {
            Err(Fault::NotAFunction(function))?;
        }
        let Some((argument, rest)) = self.tree.split_first(arguments) else {
            return out_of_line(self.call_with_nothing(function));
        };
        // [(□(e), env) : k, f] → ⟨e, env, (f(□)) : k⟩, the core rule, needs none of the choices below.
        if rest.is_empty() && self.semantics == Semantics::default() {
            return self.replace(Frame::OnlyArgument { function }).eval(Rule::Arg, argument, env);
        }
        let next = self.pass(function, 0, argument, env)?;
        if rest.is_empty() && self.semantics.scope == Scope::Lexical {
            self.replace(Frame::OnlyArgument { function });
        } else {
            self.await_argument(Operand::first(function), rest, env);
        }
        Ok(next)
    }

    /// The step from [(f(…, □, e, …), env) : k, value].
    #[inline(always)]
    pub fn next_argument(
        &mut self,
        done: Id<Operand>,
        value: Value,
        rest: Exprs,
        env: Env,
    ) -> Stepped {
        let Some((argument, rest)) = self.tree.split_first(rest) else {
            return out_of_line(self.call_with_operands(done, value));
        };
        let next = self.pass(self.heap[done].first, self.heap[done].count, argument, env)?;
        self.await_argument(self.heap[done].then(done, value), rest, env);
        Ok(next)
    }

    #[inline(always)]
    fn await_argument(&mut self, done: Operand, rest: Exprs, env: Env) {
        let done = self.heap.operands.add(done);
        if rest.is_empty() && self.semantics.scope == Scope::Lexical {
            self.replace(Frame::LastArgument { done });
        } else {
            self.replace(Frame::Argument { done, rest, env });
        }
    }

    /// Starts on one argument, in the way that `--passing` asks for.
    #[inline(always)]
    fn pass(&mut self, function: Value, position: usize, argument: ExprId, env: Env) -> Stepped {
        match (self.semantics.passing, function) {
            (Passing::Value, _) => self.eval(Rule::Arg, argument, env),
            // A list holds values, so the arguments that go into one are evaluated.
            (_, Value::Closure(closure)) if self.heap[closure].code.is_in_rest(position) => {
                self.eval(Rule::Arg, argument, env)
            }
            (Passing::Name | Passing::Need, Value::Closure(_)) => {
                let (rule, passed) = self.delay_or_share(argument, env)?;
                self.give(rule, passed)
            }
            (Passing::Reference, Value::Closure(_)) if self.tree.variable(argument).is_some() => {
                self.give(Rule::Share, self.lookup_at(argument, env)?)
            }
            _ => self.eval(Rule::Arg, argument, env),
        }
    }

    /// What to pass for an argument that is not to be evaluated yet, and by which rule.
    pub fn delay_or_share(&mut self, argument: ExprId, env: Env) -> Computed<(Rule, Value)> {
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

    /// A pair whose halves are each delayed or shared.
    #[inline(never)]
    pub fn delayed_pair(&mut self, head: ExprId, tail: ExprId, env: Env) -> Computed {
        // Nothing is allocated for the head if the tail is stuck.
        if self.conventions.variables_in_store && self.tree.variable(tail).is_some() {
            self.lookup_at(tail, env)?;
        }
        let (_, head) = self.delay_or_share(head, env)?;
        let (_, tail) = self.delay_or_share(tail, env)?;
        Ok(self.immutable_pair(head, tail))
    }

    #[inline(never)]
    pub fn call_with_nothing(&mut self, function: Value) -> Stepped {
        self.call(function, &[])
    }

    /// The step from [(f(v, …, □)) : k, last].
    #[inline(never)]
    pub fn call_with_operands(&mut self, done: Id<Operand>, last: Value) -> Stepped {
        let Operand { first: function, count, .. } = self.heap[done];
        let mut few = [last; FEW_ARGUMENTS];
        let mut many = Vec::new();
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
    pub fn call(&mut self, function: Value, arguments: &[Value]) -> Stepped {
        match function {
            Value::Closure(closure) => {
                let env = match self.semantics.scope {
                    Scope::Lexical => self.heap[closure].env,
                    Scope::Dynamic => self.callers_env(),
                };
                self.enter(closure, arguments, env).inspect(|_| _ = self.pop())
            }
            Value::Primitive(builtin) => out_of_line(self.call_primitive(builtin.op, arguments)),
            // [(k′(□)) : k, v] → [k′, v]
            Value::Continuation(captured) => match *arguments {
                [value] => self.resume(captured).give(Rule::Resume, value),
                [] => self.resume(captured).give(Rule::Resume, Value::Unit),
                _ => Err(Fault::WrongArity {
                    closure: None,
                    expected: Arity::Exactly(1),
                    given: arguments.len(),
                })?,
            },
            _ => Err(Fault::NotAFunction(function))?,
        }
    }

    /// [((lambda (x) e, env)(□)) : k, v] → ⟨e, (x, v) : env, k⟩
    #[inline(always)]
    pub fn enter(&mut self, closure: Id<Closure>, arguments: &[Value], env: Env) -> Stepped {
        let code = self.heap[closure].code;
        let env = match code.parameters.len() == arguments.len() && !code.has_rest {
            true => self.bind_all(code.parameters, arguments.iter().copied(), env),
            false => self.bind_unevenly(closure, arguments.to_vec(), env)?,
        };
        self.eval(Rule::Call, code.body, env)
    }

    /// Binds the parameters of a function that has a rest parameter, or gets the wrong number of arguments.
    #[cold]
    pub fn bind_unevenly(
        &mut self,
        closure: Id<Closure>,
        mut arguments: Vec<Value>,
        env: Env,
    ) -> Computed<Env> {
        let code = self.heap[closure].code;
        let least = code.parameters.len() - usize::from(code.has_rest);
        if !code.has_rest || arguments.len() < least {
            let expected =
                if code.has_rest { Arity::AtLeast(least) } else { Arity::Exactly(least) };
            Err(Fault::WrongArity { closure: Some(closure), expected, given: arguments.len() })?;
        }
        let rest = self.long_list(&arguments.split_off(least), Value::Nil)?;
        Ok(self.bind_all(code.parameters, arguments.into_iter().chain([rest]), env))
    }

    /// Some values, as a frame holds them.
    pub fn hold_operands(&mut self, values: &[Value]) -> Option<Id<Operand>> {
        values.iter().fold(None, |earlier, &value| Some(self.hold_operand(earlier, value)))
    }

    pub fn hold_operand(&mut self, earlier: Option<Id<Operand>>, value: Value) -> Id<Operand> {
        let operand = earlier
            .map_or(Operand::first(value), |earlier| self.heap[earlier].then(earlier, value));
        self.heap.operands.add(operand)
    }

    /// The parts of `call`, an operator's other reading, if its name no longer means `op`, or if `op`
    /// calls a function under dynamic scope, and so needs the environment that a call keeps.
    #[inline(never)]
    pub fn rebound_operator(
        &self,
        op: Primitive,
        call: ExprId,
        env: Env,
    ) -> Option<(ExprId, Exprs)> {
        let Expr::Call { function, arguments } = self.tree[call] else { return None };
        let needs_env = op.is_higher_order() && self.semantics.scope == Scope::Dynamic;
        match self.lookup_at(function, env) {
            Ok(Value::Primitive(builtin)) if builtin.op == op && !needs_env => None,
            _ => Some((function, arguments)),
        }
    }
}

impl Heap {
    /// The values that a frame holds, earliest first.
    pub fn operands_up_to(&self, latest: Option<Id<Operand>>) -> Vec<Value> {
        let mut values: Vec<Value> =
            latest.into_iter().flat_map(|latest| self.operands_from(latest)).collect();
        values.reverse();
        values
    }

    /// The values that a frame holds, latest first.
    pub fn operands_from(&self, latest: Id<Operand>) -> impl Iterator<Item = Value> {
        iter::successors(Some(&self[latest]), |operand| Some(&self[operand.earlier?]))
            .map(|operand| operand.value)
    }
}
