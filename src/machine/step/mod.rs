//! The step function. It finds the rule for a configuration, by its expression or by its top frame.
//!
//! The rules are in the files below, each under its name and formula. Start with [`core`]. A rule
//! checks everything before it changes anything, so a stuck machine keeps its last configuration.

mod core;

mod blocks;
mod calls;
mod control;
mod exceptions;
mod library;
mod matching;
mod normal_forms;
mod operators;
mod state;

use super::{Computed, Control, Entry, Env, Expr, Fault, Frame, Machine, Rule, Value};
use crate::syntax::ExprId;

/// A step changes k and the store in place, and returns the new control, unless no rule applies.
pub type Stepped = Computed<Control>;

impl Machine {
    pub(super) fn step(&mut self) -> Stepped {
        let stepped = match self.control {
            Control::Eval(expr, env) => self.step_eval(expr, env),
            // The step uses up the top frame, so a machine that is stuck must get it back.
            Control::Apply(value) => match self.pop() {
                Some(top) => self.step_apply(top, value).inspect_err(|_| self.k.stack.push(top)),
                None => Err(Fault::Answered.into()),
            },
        };
        // Two families of rules go on from where the others are stuck.
        match stepped {
            Err(fault) if self.conventions.normalizes => self.go_on_normalizing(fault),
            Err(fault) if self.conventions.catches_faults => self.raise_fault(fault),
            stepped => stepped,
        }
    }

    /// The step from ⟨expr, env, k⟩.
    fn step_eval(&mut self, expr: ExprId, env: Env) -> Stepped {
        match self.tree[expr] {
            // core.rs
            Expr::Constant(_) => self.eval_constant(expr),
            Expr::Variable(variable) => self.eval_variable(expr, variable, env),
            Expr::Lambda(code) => self.eval_lambda(expr, code, env),
            Expr::Call { function, arguments } => self.eval_call(expr, function, arguments, env),

            // operators.rs. If the program has redefined `+`, then `a + b` is the call `(+)(a, b)`.
            Expr::Unary { op, call: Some(call), .. }
            | Expr::Binary { op, call: Some(call), .. }
                if let Some((function, arguments)) = self.operator_as_call(op, call, env) =>
            {
                self.eval_call(expr, function, arguments, env)
            }
            Expr::Unary { op, operand, .. } => self.eval_unary(expr, op, operand, env),
            Expr::Binary { op, left, right, .. } => self.eval_binary(expr, op, left, right, env),
            Expr::Pair { head, tail } => self.eval_pair(expr, head, tail, env),

            // control.rs
            Expr::If { test, condition, then, otherwise } => {
                self.eval_if(expr, test, [condition, then, otherwise], env)
            }
            Expr::Logic { op, left, right } => self.eval_logic(expr, op, left, right, env),
            Expr::Sequence { first, second } => self.eval_sequence(expr, first, second, env),
            Expr::While { condition, body } => self.eval_while(expr, condition, body, env),
            Expr::Orelse { first, second } => self.eval_orelse(expr, first, second, env),
            Expr::Capture { name, body } => self.eval_capture(name, body, env),
            Expr::Raise => Err(Fault::Raised)?,

            // exceptions.rs and matching.rs
            Expr::Try { body, .. } => self.eval_try(expr, body, env),
            Expr::Match { subject, .. } => self.eval_match(expr, subject, env),

            // state.rs
            Expr::Promise { body } => self.eval_promise(body, env),
            Expr::Set { target, value } => self.eval_set(expr, target, value, env),
            Expr::Compound { op, target, value } => {
                self.eval_compound(expr, op, target, value, env)
            }
            Expr::Location { variable } => self.eval_location(variable, env),
            Expr::Debug { body } => self.eval_debug(body, env),

            // blocks.rs
            Expr::Let { name, value, body } => self.eval_let(expr, name, value, body, env),
            Expr::Rec { names, functions, body } => self.eval_rec(names, functions, body, env),
            Expr::RecValue { name, value, body } => {
                self.eval_rec_value(expr, name, value, body, env)
            }
            Expr::Unpair { names, value, body } => self.eval_unpair(expr, names, value, body, env),
            Expr::Block { names, items, .. } => self.eval_block(expr, names, items, env),
            Expr::Define { name, value } => self.eval_define(expr, name, value, env),
            Expr::DefineRec { name, function } => self.eval_define_rec(name, function),
            Expr::Struct { names, first_function } => self.eval_struct(names, first_function),
            Expr::Bind { .. } | Expr::Loop { .. } => self.eval_parts(expr, Rule::Let, env),
            Expr::Record { .. } => self.eval_parts(expr, Rule::Record, env),
            Expr::Field { .. } | Expr::SetField { .. } => self.eval_parts(expr, Rule::Field, env),
            Expr::Quote { holes, .. } if holes.is_empty() => self.eval_constant(expr),
            Expr::Quote { .. } => self.eval_parts(expr, Rule::Quasiquote, env),

            // These are parts of other forms, and are never evaluated alone.
            Expr::Item { .. } | Expr::Datum { .. } | Expr::Clause { .. } | Expr::Pattern { .. } => {
                Err(Fault::Unsupported("is not an expression"))?
            }
        }
    }

    /// The step from [top : k, value], where `top` has just been popped.
    fn step_apply(&mut self, top: Entry, value: Value) -> Stepped {
        let site = top.site;
        match top.frame {
            Frame::Show => Err(Fault::Answered)?,

            // calls.rs, which leads to `arg` and `call` in core.rs
            Frame::Function { arguments, env } => self.apply_function(top, arguments, env, value),
            Frame::OnlyArgument { function } => self.call(top, function, &[value]),
            Frame::Argument { done, rest, env } => self.apply_argument(top, done, rest, env, value),
            Frame::LastArgument { done } | Frame::BuiltInCall { done: Some(done), .. } => {
                self.apply_last_argument(top, done, value)
            }
            Frame::BuiltInCall { done: None, .. } => self.call(top, value, &[]),

            // operators.rs
            Frame::Operand { op } => self.apply_primitive(top, Rule::Compute, op, &[value]),
            Frame::LeftOperand { op, right, env } => self.apply_left(site, op, right, env, value),
            Frame::RightOperand { op, left } => {
                self.apply_primitive(top, Rule::Compute, op, &[left, value])
            }

            // control.rs
            Frame::If { test, then, otherwise, env } => {
                self.apply_if(test, [then, otherwise], env, value)
            }
            Frame::Logic { op, right, env } => self.apply_logic(op, right, env, value),
            Frame::Sequence { second, env } => self.apply_sequence(second, env),
            Frame::WhileCondition { body, env } => {
                self.apply_while_condition(site, body, env, value)
            }
            Frame::WhileBody { env } => self.apply_while_body(site, env),
            Frame::Orelse { .. } => self.apply_orelse(value),

            // exceptions.rs, matching.rs and normal_forms.rs
            Frame::Handler { .. } => self.apply_handler(site, value),
            Frame::Match { env } => self.apply_match(site, env, value),
            Frame::Guard { guard, subject, env } => {
                self.apply_guard(site, guard, self.heap[subject].value, env, value)
            }
            Frame::UnderLambda { variable } => self.apply_under_lambda(top, variable, value),
            Frame::Branch { done, env } => self.apply_branch(top, done, env, value),

            // state.rs
            Frame::Set { target, env } => self.apply_set(target, env, value),
            Frame::CompoundTarget { op, target, value: right, env } => {
                self.apply_compound_target(site, op, target, right, env, value)
            }
            Frame::CompoundValue { op, target, old, env } => {
                self.apply_compound_value(op, target, env, [self.heap[old].value, value])
            }
            Frame::Update { cell } => self.apply_update(cell, value),

            // blocks.rs
            Frame::Let { name, body, env } => self.apply_let(name, body, env, value),
            Frame::RecValue { body, env } => self.apply_rec_value(body, env, value),
            Frame::Unpair { names, body, env } => self.apply_unpair(names, body, env, value),
            Frame::Block { item, rest, env } => self.apply_block(site, item, rest, env, value),
            Frame::Define { name } => self.apply_define(name, value),
            Frame::Parts { done, env } => self.apply_parts(site, done, env, value),

            // library.rs
            Frame::HigherOrderCall { kind, is_calling, state, .. } => match is_calling {
                true => self.call_on_items(top, kind, state),
                false => self.apply_item_result(top, kind, state, value),
            },
        }
    }

    /// Ends a step in ⟨expr, env, k⟩.
    fn eval(&mut self, rule: Rule, expr: ExprId, env: Env) -> Stepped {
        self.rule = rule;
        Ok(Control::Eval(expr, env))
    }

    /// Ends a step in [k, value].
    pub(super) fn give(&mut self, rule: Rule, value: Value) -> Stepped {
        self.rule = rule;
        Ok(Control::Apply(value))
    }
}
