//! The rules for exceptions and for `match`.

use super::{Abort, Evaluated, Interpreter};
use crate::machine::{Env, Expr, Failure, Fault, Value};
use crate::syntax::ExprId;

impl Interpreter<'_> {
    /// A raised value passes up through the judgements, as far as the nearest `try`.
    pub(super) fn handle(&mut self, site: ExprId, env: Env) -> Evaluated {
        let Expr::Try { name, body, handler, must_raise } = self.tree[site] else {
            return Err(self.stuck(Fault::Answered));
        };
        self.handlers += 1;
        let evaluated = self.eval(body, env);
        self.handlers -= 1;
        match evaluated {
            Ok(value) if must_raise => Ok(self.test(Some(Failure::no_error(value)))),
            Err(Abort::Raised(value)) => {
                self.rule("catch");
                let inner = self.change(|data| data.bind(name, value, env));
                self.eval(handler, inner)
            }
            other => other,
        }
    }

    pub(super) fn raise(&mut self, value: Value) -> Abort {
        self.rule("raise");
        if self.handlers > 0 { Abort::Raised(value) } else { self.stuck(Fault::Uncaught(value)) }
    }

    /// What becomes of a `fault` of the judgement being derived: an exception, if it can be caught.
    pub(super) fn raised(&mut self, fault: Fault) -> Option<Value> {
        let is_caught =
            self.conventions.catches_faults && self.handlers > 0 && fault.can_be_caught();
        let who = self.built_in.take();
        is_caught.then(|| self.change(|data| data.exception(fault, who)).ok())?
    }

    pub(super) fn test(&mut self, failure: Option<Failure>) -> Value {
        self.rule(if failure.is_some() { "test-fail" } else { "test-pass" });
        let site = self.path.last().map_or(ExprId::NONE, |&(site, _)| site);
        self.tests.add(self.program, &self.data, site, failure);
        Value::Unit
    }

    pub(super) fn choose(&mut self, subject: ExprId, clauses: &[ExprId], env: Env) -> Evaluated {
        let subject = self.eval(subject, env)?;
        for clause in clauses.iter().filter_map(|&clause| self.tree.clause(clause)) {
            let bound = self.attempt(|data| {
                Ok(data
                    .fit(clause, subject)?
                    .map(|values| data.bind_all(clause.names, values, env)))
            })?;
            if let Some(inner) = bound
                && clause.guard.map_or(Ok(true), |guard| self.condition(guard, inner))?
            {
                return self.eval(clause.body, inner);
            }
        }
        Err(self.stuck(Fault::NoMatch(subject)))
    }
}
