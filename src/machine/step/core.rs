//! The six rules of the λ-calculus, as in `examples/six_rules.rs`.
//!
//! In [frame : k, v], the step function has popped the frame already. A rule may `push` another, and
//! then ends in ⟨e, env, k⟩ by `eval`, or in [k, v] by `give`. `site` is the expression at hand.

use super::Stepped;
use crate::machine::{Closure, Env, Fault, Frame, HeldValues, Id, Machine, Rule, Value};
use crate::syntax::{ExprId, Exprs, Lambda, Variable};

impl Machine {
    /// const: ⟨n, env, k⟩ → [k, n]
    pub fn eval_constant(&mut self, site: ExprId) -> Stepped {
        let value = self.literal(site)?;
        self.give(Rule::Const, value)
    }

    /// var: ⟨x, env, k⟩ → [k, env(x)]
    pub fn eval_variable(&mut self, site: ExprId, variable: Variable, env: Env) -> Stepped {
        match self.lookup(site, variable, env)? {
            // The first two cases arise only with the store and with `let rec`.
            Value::Place(cell) => self.eval_variable_in_cell(site, cell),
            Value::Unset => Err(Fault::Unassigned)?,
            value => self.give(Rule::Var, value),
        }
    }

    /// lambda: ⟨lambda (x) e, env, k⟩ → [k, (lambda (x) e, env)]
    pub fn eval_lambda(&mut self, site: ExprId, code: Lambda, env: Env) -> Stepped {
        let closure = self.close(site, code, env);
        self.give(Rule::Lambda, closure)
    }

    /// app: ⟨e(e′), env, k⟩ → ⟨e, env, (□(e′), env) : k⟩
    pub fn eval_call(&mut self, site: ExprId, e: ExprId, arguments: Exprs, env: Env) -> Stepped {
        self.push(site, Frame::Function { arguments, env }).eval(Rule::App, e, env)
    }

    /// arg: [(□(e), env) : k, f] → ⟨e, env, (f(□)) : k⟩
    ///
    /// In a call with several arguments, `done` holds f and the values so far, and `rest` follow e.
    pub fn start_argument(
        &mut self,
        site: ExprId,
        done: HeldValues,
        e: ExprId,
        rest: Exprs,
        env: Env,
    ) -> Stepped {
        let frame = self.argument_frame(done, rest, env);
        self.push(site, frame).eval(Rule::Arg, e, env)
    }

    /// call: [((lambda (x) e, env)(□)) : k, v] → ⟨e, (x, v) : env, k⟩
    ///
    /// It pushes no frame, so a tail call takes no space. Only dynamic scope uses `caller`.
    pub fn call_closure(
        &mut self,
        closure: Id<Closure>,
        values: impl AsRef<[Value]>,
        caller: Env,
    ) -> Stepped {
        let body = self.heap[closure].code.body;
        let env = self.bind_parameters(closure, values.as_ref(), caller)?;
        self.eval(Rule::Call, body, env)
    }
}
