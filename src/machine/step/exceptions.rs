//! Exceptions, and the end of a test. A handler is a frame, and raising drops the frames above it.

use super::Stepped;
use crate::machine::{Effect, Env, Expr, Failure, Fault, Frame, Machine, Rule, Value};
use crate::syntax::ExprId;

impl Machine {
    /// try: ⟨try e catch x. b, env, k⟩ → ⟨e, env, (try □ catch x. b, env) : k⟩
    pub fn eval_try(&mut self, site: ExprId, body: ExprId, env: Env) -> Stepped {
        self.push(site, Frame::Handler { env }).eval(Rule::Try, body, env)
    }

    /// try-done: [(try □ catch x. b, env) : k, v] → [k, v]
    pub fn apply_handler(&mut self, site: ExprId, value: Value) -> Stepped {
        match self.tree[site] {
            Expr::Try { must_raise: true, .. } => {
                self.finish_test(site, Some(Failure::no_error(value)))
            }
            _ => self.give(Rule::TryDone, value),
        }
    }

    /// raise: [(raise □) : … : (try □ catch x. b, env) : k, v] → ⟨b, (x, v) : env, k⟩
    pub fn raise(&mut self, value: Value) -> Stepped {
        // With no handler, the frames stay, so that the error can show them.
        if self.has_handler() {
            while let Some(top) = self.pop() {
                if let Frame::Handler { env } = top.frame
                    && let Expr::Try { name, handler, .. } = self.tree[top.site]
                {
                    let env = self.bind(name, value, env);
                    return self.eval(Rule::Raise, handler, env);
                }
            }
        }
        Err(Fault::Uncaught(value))?
    }

    /// Raises an exception in place of `fault`, if a handler could catch it.
    pub fn raise_fault(&mut self, fault: Box<Fault>) -> Stepped {
        if !fault.can_be_caught() || !self.has_handler() {
            return Err(fault);
        }
        let exception = self.exception(*fault, self.stuck_built_in())?;
        self.raise(exception)
    }

    /// test-pass: [(check-expect v □) : k, v] → [k, (void)]
    /// test-fail: [(check-expect v □) : k, v′] → [k, (void)], and the failure is reported
    pub fn finish_test(&mut self, site: ExprId, failure: Option<Failure>) -> Stepped {
        let rule = if failure.is_some() { Rule::TestFail } else { Rule::TestPass };
        self.emit(Effect::Test(site, failure)).give(rule, Value::Unit)
    }

    fn has_handler(&self) -> bool {
        self.frames().any(|entry| matches!(entry.frame, Frame::Handler { .. }))
    }

    /// What the program calls the built-in that the top frame was about to apply.
    fn stuck_built_in(&self) -> Option<String> {
        let top = self.frames().next()?;
        let name = match (top.frame, top.frame.values(&self.heap).last()) {
            (Frame::Operand { .. } | Frame::RightOperand { .. }, _) => {
                self.tree.name(self.tree.spelling(top.site).word?)
            }
            (_, function) => self.built_in_name(function?)?,
        };
        Some(name.to_owned())
    }
}
