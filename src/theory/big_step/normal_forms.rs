//! The rules of a derivation that normalises. As in the machine, a term is a value in normal form.

use super::{Evaluated, Interpreter};
use crate::machine::{Closure, Env, Value};
use crate::syntax::ExprId;

impl Interpreter<'_> {
    /// The term for `value`. A function's body is a further premise, with its parameter for itself.
    pub(super) fn normal(&mut self, value: Value) -> Evaluated {
        let Value::Closure(closure) = value else { return Ok(value) };
        let Closure { site, code, env, .. } = self.data.heap()[closure];
        let Some(parameter) = code.parameters.get(0) else { return Ok(value) };
        let name = self.tree[parameter].name;
        let primes =
            self.data.primes_inside(name, self.open_variables.iter().rev().take(256).copied());
        let variable = self.data.variable_term(name, primes);
        let inner = self.change(|data| data.bind(parameter, variable, env));
        self.open_variables.push(variable);
        let body = self.eval_fully(code.body, inner);
        self.open_variables.pop();
        Ok(self.data.term(site, &[variable, body?]))
    }

    /// The form at `site` is stuck on a variable, so it is a term of these `parts`.
    pub(super) fn stuck_term(&mut self, site: ExprId, parts: &[Value]) -> Evaluated {
        self.rule("stuck");
        let parts: Vec<Value> =
            parts.iter().map(|&part| self.normal(part)).collect::<Evaluated<_>>()?;
        Ok(self.data.term(site, &parts))
    }

    /// Both branches of a conditional whose `condition` is stuck.
    pub(super) fn stuck_if(
        &mut self,
        site: ExprId,
        condition: Value,
        branches: [ExprId; 2],
        env: Env,
    ) -> Evaluated {
        let then = self.eval_fully(branches[0], env)?;
        let otherwise = self.eval_fully(branches[1], env)?;
        self.stuck_term(site, &[condition, then, otherwise])
    }
}
