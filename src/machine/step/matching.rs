//! `match` and `case`. Whether a value fits a pattern is decided in `patterns.rs`.

use super::Stepped;
use crate::machine::{Env, Expr, Fault, Frame, Machine, Rule, Value};
use crate::syntax::ExprId;

impl Machine {
    /// match: ⟨(match e [p b] …), env, k⟩ → ⟨e, env, ((match □ [p b] …), env) : k⟩
    pub fn eval_match(&mut self, site: ExprId, subject: ExprId, env: Env) -> Stepped {
        self.push(site, Frame::Match { env }).eval(Rule::Match, subject, env)
    }

    /// The step from [((match □ [p b] …), env) : k, subject].
    pub fn apply_match(&mut self, site: ExprId, env: Env, subject: Value) -> Stepped {
        let tree = self.tree.clone();
        let Expr::Match { clauses, .. } = tree[site] else { return Err(Fault::Answered.into()) };
        self.choose_clause(site, &tree[clauses], subject, env)
    }

    /// guard-true: [((match v [p #:when □ b] …), env) : k, true] → ⟨b, env, k⟩
    ///
    /// After false, the search goes on from the next clause, without the pattern's variables.
    pub fn apply_guard(
        &mut self,
        site: ExprId,
        guard: ExprId,
        subject: Value,
        env: Env,
        verdict: Value,
    ) -> Stepped {
        let tree = self.tree.clone();
        let [own, later @ ..] = tree.clauses_from(site, guard) else {
            return Err(Fault::Answered.into());
        };
        let clause = tree.clause(*own).ok_or(Fault::Answered)?;
        if self.truth(verdict)? {
            return self.eval(Rule::GuardTrue, clause.body, env);
        }
        let outer = clause.names.iter().fold(env, |env, _| self.heap[env].parent);
        self.choose_clause(site, later, subject, outer)
    }

    /// match-clause: [((match □ … [p b] …), env) : k, v] → ⟨b, env′, k⟩, for the first p that fits
    /// match-guard: likewise → ⟨e, env′, ((match v [p #:when □ b] …), env′) : k⟩, if p has a guard e
    fn choose_clause(
        &mut self,
        site: ExprId,
        clauses: &[ExprId],
        subject: Value,
        env: Env,
    ) -> Stepped {
        for &clause in clauses {
            let clause = self.tree.clause(clause).ok_or(Fault::Answered)?;
            let Some(values) = self.fit(clause, subject)? else { continue };
            let env = self.bind_all(clause.names, values, env);
            let Some(guard) = clause.guard else {
                return self.eval(Rule::MatchClause, clause.body, env);
            };
            let frame = Frame::Guard { guard, subject: self.heap.hold_operand(None, subject), env };
            return self.push(site, frame).eval(Rule::MatchGuard, guard, env);
        }
        Err(Fault::NoMatch(subject))?
    }
}
