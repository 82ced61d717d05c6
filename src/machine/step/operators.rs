//! Operators, and the step that applies any primitive. What each one computes is in `primitives/`.

use super::Stepped;
use crate::machine::{
    Computed, Entry, Env, Expr, Frame, Machine, Outcome, Primitive, Rule, Scope, Value,
};
use crate::syntax::{ExprId, Exprs};

impl Machine {
    /// unary: ⟨-e, env, k⟩ → ⟨e, env, (-□) : k⟩
    pub fn eval_unary(&mut self, site: ExprId, op: Primitive, e: ExprId, env: Env) -> Stepped {
        self.push(site, Frame::Operand { op }).eval(Rule::Unary, e, env)
    }

    /// left: ⟨e + e′, env, k⟩ → ⟨e, env, (□ + e′, env) : k⟩
    pub fn eval_binary(
        &mut self,
        site: ExprId,
        op: Primitive,
        left: ExprId,
        right: ExprId,
        env: Env,
    ) -> Stepped {
        self.push(site, Frame::LeftOperand { op, right, env }).eval(Rule::Left, left, env)
    }

    /// right: [(□ + e, env) : k, v] → ⟨e, env, (v + □) : k⟩
    pub fn apply_left(
        &mut self,
        site: ExprId,
        op: Primitive,
        right: ExprId,
        env: Env,
        left: Value,
    ) -> Stepped {
        self.check_left_operand(op, left)?;
        self.push(site, Frame::RightOperand { op, left }).eval(Rule::Right, right, env)
    }

    /// Most primitives give a value; a few move control.
    pub fn apply_primitive(
        &mut self,
        top: Entry,
        rule: Rule,
        op: Primitive,
        operands: &[Value],
    ) -> Stepped {
        let outcome = self.compute(op, operands)?;
        self.follow(top, op.effect().unwrap_or(rule), outcome)
    }

    /// The step that the `outcome` of a built-in calls for. It is by `rule` if that is a value.
    pub fn follow(&mut self, top: Entry, rule: Rule, outcome: Outcome) -> Stepped {
        match outcome {
            Outcome::Value(result) => self.give(rule, result),
            Outcome::Raise(value) => self.raise(value),
            Outcome::Tested(failure) => self.finish_test(top.site, failure),
            Outcome::ForcePromise(cell) => self.force_promise(top.site, cell),
            Outcome::Fail => self.fail(),
            Outcome::Force(cell) => self.force_part(top.site, cell),
            Outcome::Capture(function) => self.call_with_continuation(top, function),
            Outcome::Apply(call) => self.spread_arguments(top, call),
            Outcome::HigherOrderCall(kind, state) => self.next_items(top, Rule::Each, kind, &state),
        }
    }

    /// compute: [(v + □) : k, v′] → [k, v + v′]
    /// primitive: [(p(□)) : k, v] → [k, p(v)]
    ///
    /// A primitive with an effect steps by the rule in its row, such as `write`, and not by `rule`.
    pub fn give_result(&mut self, rule: Rule, op: Primitive, result: Value) -> Stepped {
        self.give(op.effect().unwrap_or(rule), result)
    }

    /// delay-pair: ⟨{pair e e′}, env, k⟩ → [k, {pair a a′}], by name or by need
    pub fn eval_pair(&mut self, site: ExprId, head: ExprId, tail: ExprId, env: Env) -> Stepped {
        if !self.semantics.passing.delays() {
            return self.eval_binary(site, Primitive::Pair, head, tail, env);
        }
        let pair = self.delayed_pair(head, tail, env)?;
        self.give(Rule::DelayPair, pair)
    }

    /// A pair whose head and tail are each delayed or shared.
    pub fn delayed_pair(&mut self, head: ExprId, tail: ExprId, env: Env) -> Computed {
        // Nothing may be allocated for the head if the tail is stuck.
        if self.conventions.variables_in_store && self.tree.variable(tail).is_some() {
            self.lookup_at(tail, env)?;
        }
        let (_, head) = self.delay_or_share(head, env)?;
        let (_, tail) = self.delay_or_share(tail, env)?;
        Ok(self.immutable_pair(head, tail))
    }

    /// The function and arguments of `call`, if the operator must step as that call: its name no
    /// longer means `op`, or `op` needs the caller's environment, which only a call's frame keeps.
    pub fn operator_as_call(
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
