//! Control: conditionals, sequences, loops, failure and first-class continuations.

use super::Stepped;
use crate::machine::{Arity, Env, Expected, Frame, Id, Machine, Rule, SavedContinuation, Value};
use crate::syntax::{BinderId, Connective, ExprId, Test};

impl Machine {
    /// if: ⟨if e then t else f, env, k⟩ → ⟨e, env, (if □ then t else f, env) : k⟩
    pub fn eval_if(&mut self, site: ExprId, test: Test, parts: [ExprId; 3], env: Env) -> Stepped {
        let [condition, then, otherwise] = parts;
        self.push(site, Frame::If { test, then, otherwise, env }).eval(Rule::If, condition, env)
    }

    /// if-true: [(if □ then t else f, env) : k, true] → ⟨t, env, k⟩
    /// if-false: [(if □ then t else f, env) : k, false] → ⟨f, env, k⟩
    /// if-zero and if-nonzero: likewise for (if0 □ t f, env)
    pub fn apply_if(&mut self, test: Test, parts: [ExprId; 2], env: Env, value: Value) -> Stepped {
        let [then, otherwise] = parts;
        let (rule, branch) = match test {
            Test::True if self.truth(value)? => (Rule::IfTrue, then),
            Test::True => (Rule::IfFalse, otherwise),
            Test::Zero if value == Value::Int(0) => (Rule::IfZero, then),
            Test::Zero if value.is_integer() => (Rule::IfNonzero, otherwise),
            Test::Zero => return Err(Expected::Integer.but_found(value, 0)),
        };
        self.eval(rule, branch, env)
    }

    /// and: ⟨e && e′, env, k⟩ → ⟨e, env, (□ && e′, env) : k⟩, and likewise `or`
    pub fn eval_logic(
        &mut self,
        site: ExprId,
        op: Connective,
        left: ExprId,
        right: ExprId,
        env: Env,
    ) -> Stepped {
        let rule = if op == Connective::And { Rule::And } else { Rule::Or };
        self.push(site, Frame::Logic { op, right, env }).eval(rule, left, env)
    }

    /// and-true: [(□ && e, env) : k, true] → ⟨e, env, k⟩
    /// and-false: [(□ && e, env) : k, false] → [k, false], and the other way round for `or`
    pub fn apply_logic(&mut self, op: Connective, right: ExprId, env: Env, left: Value) -> Stepped {
        match (op, self.truth(left)?) {
            (Connective::And, true) => self.eval(Rule::AndTrue, right, env),
            (Connective::And, false) => self.give(Rule::AndFalse, left),
            (Connective::Or, true) => self.give(Rule::OrTrue, left),
            (Connective::Or, false) => self.eval(Rule::OrFalse, right, env),
        }
    }

    /// seq: ⟨e; e′, env, k⟩ → ⟨e, env, (□; e′, env) : k⟩
    pub fn eval_sequence(&mut self, site: ExprId, e: ExprId, second: ExprId, env: Env) -> Stepped {
        self.push(site, Frame::Sequence { second, env }).eval(Rule::Seq, e, env)
    }

    /// seq-next: [(□; e, env) : k, v] → ⟨e, env, k⟩
    pub fn apply_sequence(&mut self, second: ExprId, env: Env) -> Stepped {
        self.eval(Rule::SeqNext, second, env)
    }

    /// while: ⟨while e do b, env, k⟩ → ⟨e, env, (while □ do b, env) : k⟩
    pub fn eval_while(&mut self, site: ExprId, e: ExprId, body: ExprId, env: Env) -> Stepped {
        self.push(site, Frame::WhileCondition { body, env }).eval(Rule::While, e, env)
    }

    /// while-true: [(while □ do b, env) : k, true] → ⟨b, env, (□; while e do b, env) : k⟩
    /// while-false: [(while □ do b, env) : k, false] → [k, nil]
    pub fn apply_while_condition(
        &mut self,
        site: ExprId,
        body: ExprId,
        env: Env,
        value: Value,
    ) -> Stepped {
        match self.truth(value)? {
            true => self.push(site, Frame::WhileBody { env }).eval(Rule::WhileTrue, body, env),
            false => self.give(Rule::WhileFalse, Value::Nil),
        }
    }

    /// while-again: [(□; while e do b, env) : k, v] → ⟨while e do b, env, k⟩
    pub fn apply_while_body(&mut self, site: ExprId, env: Env) -> Stepped {
        self.eval(Rule::WhileAgain, site, env)
    }

    /// orelse: ⟨e orelse e′, env, k⟩ → ⟨e, env, (□ orelse e′, env) : k⟩
    pub fn eval_orelse(&mut self, site: ExprId, e: ExprId, second: ExprId, env: Env) -> Stepped {
        self.push(site, Frame::Orelse { second, env }).eval(Rule::Orelse, e, env)
    }

    /// orelse-done: [(□ orelse e, env) : k, v] → [k, v]
    pub fn apply_orelse(&mut self, value: Value) -> Stepped {
        self.give(Rule::OrelseDone, value)
    }

    /// fail: [(□(), env) : … : (□ orelse e, env′) : k, fail] → ⟨e, env′, k⟩
    /// fail-phrase: [(□(), env) : … : Show, fail] → [Show, *failed*]
    pub fn fail(&mut self) -> Stepped {
        while let Some(top) = self.pop() {
            if let Frame::Orelse { second, env } = top.frame {
                return self.eval(Rule::Fail, second, env);
            }
        }
        self.give(Rule::FailPhrase, Value::Failed)
    }

    /// vcc: ⟨vcc x; e, env, k⟩ → ⟨e, (x, k) : env, k⟩
    pub fn eval_capture(&mut self, name: BinderId, body: ExprId, env: Env) -> Stepped {
        let k = Value::Continuation(self.capture());
        let env = self.bind(name, k, env);
        self.eval(Rule::Vcc, body, env)
    }

    /// resume: [(k′(□)) : k, v] → [k′, v]
    pub fn call_continuation(&mut self, k: Id<SavedContinuation>, arguments: &[Value]) -> Stepped {
        match *arguments {
            [value] => self.resume(k).give(Rule::Resume, value),
            [] => self.resume(k).give(Rule::Resume, Value::Unit),
            _ => Err(Arity::Exactly(1).but_given(arguments.len())),
        }
    }
}
