//! The store: variables that live in cells, assignment, and delayed arguments.
//!
//! `new`, `read` and `write` are primitives, so they step by `give_result` in `operators.rs`.

use super::Stepped;
use crate::machine::{
    Cell, Effect, Env, Fault, Frame, Id, Machine, Outcome, Passing, Primitive, Rule, Thunk, Value,
};
use crate::syntax::ExprId;

impl Machine {
    /// var-cell: ⟨x, env, k⟩ → [k, σ(env(x))]
    pub fn eval_variable_in_cell(&mut self, site: ExprId, cell: Id<Cell>) -> Stepped {
        match self.heap[cell].content {
            Value::Delayed(thunk) => self.force(site, cell, self.heap[thunk]),
            Value::Unset => Err(Fault::Unassigned)?,
            content => self.give(Rule::VarCell, content),
        }
    }

    /// set: ⟨x = e, env, k⟩ → ⟨e, env, (x = □, env) : k⟩
    pub fn eval_set(&mut self, site: ExprId, target: ExprId, value: ExprId, env: Env) -> Stepped {
        self.push(site, Frame::Set { target, env }).eval(Rule::Set, value, env)
    }

    /// set-write: [(x = □, env) : k, v] → [k, v], with σ[env(x) ↦ v]
    pub fn apply_set(&mut self, target: ExprId, env: Env, value: Value) -> Stepped {
        let result = self.assign(self.cell_of(target, env)?, value);
        self.give(Rule::SetWrite, result)
    }

    /// modify: ⟨x += e, env, k⟩ → ⟨x, env, (x[□] += e, env) : k⟩
    pub fn eval_compound(
        &mut self,
        site: ExprId,
        op: Primitive,
        target: ExprId,
        value: ExprId,
        env: Env,
    ) -> Stepped {
        let frame = Frame::CompoundTarget { op, target, value, env };
        self.push(site, frame).eval(Rule::Modify, target, env)
    }

    /// modify-by: [(x[□] += e, env) : k, v] → ⟨e, env, (x[v] += □, env) : k⟩
    pub fn apply_compound_target(
        &mut self,
        site: ExprId,
        op: Primitive,
        target: ExprId,
        right: ExprId,
        env: Env,
        value: Value,
    ) -> Stepped {
        let old = self.heap.hold_operand(None, value);
        self.push(site, Frame::CompoundValue { op, target, old, env }).eval(
            Rule::ModifyBy,
            right,
            env,
        )
    }

    /// modify-write: [(x[v] += □, env) : k, v′] → [k, v + v′], with σ[env(x) ↦ v + v′]
    pub fn apply_compound_value(
        &mut self,
        op: Primitive,
        target: ExprId,
        env: Env,
        operands: [Value; 2],
    ) -> Stepped {
        let Outcome::Value(new) = self.compute(op, &operands)? else {
            return Err(Fault::Unsupported("is not arithmetic").into());
        };
        let result = self.assign(self.cell_of(target, env)?, new);
        self.give(Rule::ModifyWrite, result)
    }

    /// locate: ⟨{get-loc x}, env, k⟩ → [k, env(x)]
    pub fn eval_location(&mut self, variable: ExprId, env: Env) -> Stepped {
        let cell = self.cell_of(variable, env)?;
        self.give(Rule::Locate, Value::Address(cell))
    }

    /// force, by name: ⟨x, env, k⟩ → ⟨e, env′, k⟩, where x's cell a holds delay(e, env′)
    /// force-once, by need: ⟨x, env, k⟩ → ⟨e, env′, (update a □) : k⟩
    fn force(&mut self, site: ExprId, cell: Id<Cell>, Thunk { expr, env }: Thunk) -> Stepped {
        match self.semantics.passing == Passing::Need {
            true => self.push(site, Frame::Update { cell }).eval(Rule::ForceOnce, expr, env),
            false => self.eval(Rule::Force, expr, env),
        }
    }

    /// force-part: [({fst □}) : k, {pair a a′}] → ⟨e, env, k⟩, where a holds delay(e, env)
    pub fn force_part(&mut self, site: ExprId, cell: Id<Cell>) -> Stepped {
        let Value::Delayed(thunk) = self.heap[cell].content else {
            return Err(Fault::Unassigned.into());
        };
        let Thunk { expr, env } = self.heap[thunk];
        match self.semantics.passing == Passing::Need {
            true => self.push(site, Frame::Update { cell }).eval(Rule::ForcePart, expr, env),
            false => self.eval(Rule::ForcePart, expr, env),
        }
    }

    /// promise: ⟨(delay e), env, k⟩ → [k, (promise a)], with a ↦ delay(e, env)
    pub fn eval_promise(&mut self, body: ExprId, env: Env) -> Stepped {
        let promise = self.promise(body, env);
        self.give(Rule::Promise, promise)
    }

    /// force-promise: [(force □) : k, (promise a)] → ⟨e, env, (update a □) : k⟩
    pub fn force_promise(&mut self, site: ExprId, cell: Id<Cell>) -> Stepped {
        match self.heap[cell].content {
            Value::Delayed(thunk) => {
                let Thunk { expr, env } = self.heap[thunk];
                self.push(site, Frame::Update { cell }).eval(Rule::ForcePromise, expr, env)
            }
            value => self.give(Rule::Compute, value),
        }
    }

    /// update: [(update a □) : k, v] → [k, v], with σ[a ↦ v]
    pub fn apply_update(&mut self, cell: Id<Cell>, value: Value) -> Stepped {
        self.write(cell, value);
        self.give(Rule::Update, value)
    }

    /// debug: ⟨debug(e), env, k⟩ → ⟨e, env, k⟩, and env and the store are written out
    pub fn eval_debug(&mut self, body: ExprId, env: Env) -> Stepped {
        self.emit(Effect::Debug(env)).eval(Rule::Debug, body, env)
    }
}
