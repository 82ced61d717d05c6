//! The steps of the forms that have any number of parts, and of definitions.

use super::Stepped;
use crate::machine::{Env, Expr, Fault, Frame, Id, Machine, Operand, Rule, Value};
use crate::syntax::{BinderId, ExprId, Exprs};

impl Machine {
    /// The step from ⟨site, env, k⟩, where `site` evaluates all its parts and then uses their values.
    #[inline(never)]
    pub fn first_part(&mut self, site: ExprId, env: Env) -> Stepped {
        let rule = match self.tree[site] {
            Expr::Quote { .. } => Rule::Quasiquote,
            Expr::Record { .. } => Rule::Record,
            Expr::Field { .. } | Expr::SetField { .. } => Rule::Field,
            _ => Rule::Let,
        };
        match self.tree[site].evaluated_parts(&self.tree).first() {
            // ⟨(let ([x e] …) b), env, k⟩ → ⟨e, env, ((let ([x □] …) b), env) : k⟩
            Some(&first) => {
                self.push(site, Frame::Parts { done: None, env }).eval(rule, first, env)
            }
            None => self.use_parts(site, &[], env),
        }
    }

    /// The step from [((let ([x v] [y □] …) b), env) : k, value].
    #[inline(never)]
    pub fn next_part(
        &mut self,
        site: ExprId,
        done: Option<Id<Operand>>,
        value: Value,
        env: Env,
    ) -> Stepped {
        let count = done.map_or(1, |done| self.heap[done].count + 1);
        if let Some(&next) = self.tree[site].evaluated_parts(&self.tree).get(count) {
            let done = Some(self.hold_operand(done, value));
            return self.replace(Frame::Parts { done, env }).eval(Rule::Next, next, env);
        }
        if done.is_none() {
            return self.finish_parts(site, &[value], env);
        }
        let mut values = self.heap.operands_up_to(done);
        values.push(value);
        self.finish_parts(site, &values, env)
    }

    /// Uses up the top frame, now that it has all its `values`.
    fn finish_parts(&mut self, site: ExprId, values: &[Value], env: Env) -> Stepped {
        self.use_parts(site, values, env).inspect(|_| _ = self.pop())
    }

    #[inline(never)]
    pub fn use_parts(&mut self, site: ExprId, values: &[Value], env: Env) -> Stepped {
        match self.tree[site] {
            // [((let ([x v] [y □]) b), env) : k, v′] → ⟨b, (y, v′) : (x, v) : env, k⟩
            Expr::Bind { names, body, .. } => {
                let env = self.bind_all(names, values.iter().copied(), env);
                self.eval(Rule::Bind, body, env)
            }
            // [((let f ([x □]) b), env) : k, v] → ⟨b, (x, v) : env′, k⟩, where env′(f) is a closure over env′
            Expr::Loop { name, function, .. } if let Some(code) = self.tree.lambda(function) => {
                let env = self.bind_recursive(name.into(), &[function], env);
                let env = self.bind_all(code.parameters, values.iter().copied(), env);
                self.eval(Rule::Loop, code.body, env)
            }
            // [({a = v; b = □}, env) : k, v′] → [k, {a = v; b = v′}]
            Expr::Record { .. } => {
                let record = self.record(site, values);
                self.give(Rule::Build, record)
            }
            // [(□.a, env) : k, {a = v; …}] → [k, v]
            Expr::Field { name, .. } if let [record] = *values => {
                let value = self.read_field(record, name)?;
                self.give(Rule::FieldRead, value)
            }
            // [({f <= a; …}.f <= □, env) : k, v] → [k, v], with σ[a ↦ v]
            Expr::SetField { name, .. } if let [record, value] = *values => {
                let result = self.write_field(record, name, value)?;
                self.give(Rule::FieldWrite, result)
            }
            // [(`(a ,□), env) : k, v] → [k, (a v)]
            _ => {
                let built = self.quotation(site, values)?;
                self.give(Rule::Build, built)
            }
        }
    }

    /// The step that starts on a block's first item, or on its next one, or at last on its body.
    #[inline(never)]
    pub fn next_item(&mut self, site: ExprId, rule: Rule, items: Exprs, env: Env) -> Stepped {
        match (self.tree.split_first(items), self.tree[site]) {
            (Some((item, rest)), _) => {
                let next =
                    if let Expr::Item { value, .. } = self.tree[item] { value } else { item };
                self.push(site, Frame::Block { item, rest, env }).eval(rule, next, env)
            }
            (None, Expr::Block { body, .. }) => self.eval(Rule::RecClose, body, env),
            (None, _) => Err(Fault::Answered)?,
        }
    }

    /// [((letrec ([x □] [y e]) b), env) : k, v] → ⟨e, env, ((letrec ([y □]) b), env) : k⟩, and now env(x) = v
    #[inline(never)]
    pub fn finish_item(
        &mut self,
        site: ExprId,
        item: ExprId,
        rest: Exprs,
        value: Value,
        env: Env,
    ) -> Stepped {
        let rule = if self.complete_item(item, value, env) { Rule::RecNext } else { Rule::SeqNext };
        self.pop().next_item(site, rule, rest, env)
    }

    /// Gives `value` to the name that `item` defines, if it defines one.
    pub fn complete_item(&mut self, item: ExprId, value: Value, env: Env) -> bool {
        let Expr::Item { target, .. } = self.tree[item] else { return false };
        let binding = self.tree.variable(target).and_then(|variable| self.find(variable, env));
        binding.inspect(|&binding| self.initialize(binding, value, env)).is_some()
    }

    /// Defines `name` for the phrases that follow, and gives the rule for that.
    pub fn define(&mut self, name: BinderId, value: Value) -> Rule {
        match self.defined(self.tree[name].name) {
            Some(binding) => {
                self.initialize(binding, value, binding);
                Rule::Redefine
            }
            None => {
                self.top_level = self.bind(name, value, self.top_level);
                Rule::Define
            }
        }
    }

    /// As `define`, for the function at `site`, which can call itself. It gives the closure too.
    pub fn define_function(&mut self, name: BinderId, site: ExprId) -> (Rule, Value) {
        if self.defined(self.tree[name].name).is_some()
            && let Some(code) = self.tree.lambda(site)
        {
            let closure = self.close(site, code, self.top_level);
            return (self.define(name, closure), closure);
        }
        self.top_level = self.bind_recursive(name.into(), &[site], self.top_level);
        (Rule::DefineRec, self.heap.dereference(self.heap[self.top_level].value))
    }
}
