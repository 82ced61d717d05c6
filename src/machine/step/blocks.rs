//! Binding names: `let`, recursion, definitions, and the forms with any number of parts.

use std::iter;

use super::Stepped;
use crate::machine::{
    Env, Expr, Fault, Frame, HeldValues, Id, Machine, OperandType, Pair, RecordKind, Rule, Value,
};
use crate::syntax::{BinderId, Binders, ExprId, Exprs};

impl Machine {
    /// let: ⟨let x = e in b, env, k⟩ → ⟨e, env, (let x = □ in b, env) : k⟩
    pub fn eval_let(
        &mut self,
        site: ExprId,
        name: BinderId,
        value: ExprId,
        body: ExprId,
        env: Env,
    ) -> Stepped {
        let frame = Frame::Let { name, body, env };
        if self.conventions.let_follows_passing && self.semantics.passing.delays() {
            let (rule, passed) = self.delay_or_share(value, env)?;
            return self.push(site, frame).give(rule, passed);
        }
        self.push(site, frame).eval(Rule::Let, value, env)
    }

    /// bind: [(let x = □ in b, env) : k, v] → ⟨b, (x, v) : env, k⟩
    pub fn apply_let(&mut self, name: BinderId, body: ExprId, env: Env, value: Value) -> Stepped {
        let env = self.bind(name, value, env);
        self.eval(Rule::Bind, body, env)
    }

    /// rec: ⟨let rec f(x) = e in b, env, k⟩ → ⟨b, env′, k⟩, where env′(f) is a closure over env′
    pub fn eval_rec(&mut self, names: Binders, lambdas: Exprs, body: ExprId, env: Env) -> Stepped {
        let tree = self.tree.clone();
        let env = self.bind_recursive(names, &tree[lambdas], env);
        self.eval(Rule::Rec, body, env)
    }

    /// rec-open: ⟨let rec x = e in b, env, k⟩ → ⟨e, env′, (let rec x = □ in b, env′) : k⟩
    pub fn eval_rec_value(
        &mut self,
        site: ExprId,
        name: BinderId,
        value: ExprId,
        body: ExprId,
        env: Env,
    ) -> Stepped {
        let env = self.bind(name, Value::Unset, env);
        self.push(site, Frame::RecValue { body, env }).eval(Rule::RecOpen, value, env)
    }

    /// rec-close: [(let rec x = □ in b, env) : k, v] → ⟨b, env, k⟩, and now env(x) = v
    pub fn apply_rec_value(&mut self, body: ExprId, env: Env, value: Value) -> Stepped {
        self.initialize(env, value, env);
        self.eval(Rule::RecClose, body, env)
    }

    /// unpair: ⟨unpair (x, y) = e in b, env, k⟩ → ⟨e, env, (unpair (x, y) = □ in b, env) : k⟩
    pub fn eval_unpair(
        &mut self,
        site: ExprId,
        names: Binders,
        value: ExprId,
        body: ExprId,
        env: Env,
    ) -> Stepped {
        self.push(site, Frame::Unpair { names, body, env }).eval(Rule::Unpair, value, env)
    }

    /// unpair-bind: [(unpair (x, y) = □ in b, env) : k, (v, v′)] → ⟨b, (y, v′) : (x, v) : env, k⟩
    pub fn apply_unpair(&mut self, names: Binders, body: ExprId, env: Env, pair: Value) -> Stepped {
        let Pair { head, tail, .. } = self.heap[Id::<Pair>::check(pair, 0)?];
        let env = self.bind_all(names, [head, tail], env);
        self.eval(Rule::UnpairBind, body, env)
    }

    /// rec-open: ⟨(letrec ([x e] …) b), env, k⟩ → ⟨e, env′, ((letrec ([x □] …) b), env′) : k⟩
    pub fn eval_block(&mut self, site: ExprId, names: Binders, items: Exprs, env: Env) -> Stepped {
        let env = self.bind_all(names, iter::repeat(Value::Unset), env);
        self.next_item(site, Rule::RecOpen, items, env)
    }

    /// rec-next: [((letrec ([x □] [y e]) b), env) : k, v] → ⟨e, env, ((letrec ([y □]) b), env) : k⟩,
    /// and now env(x) = v
    pub fn apply_block(
        &mut self,
        site: ExprId,
        item: ExprId,
        rest: Exprs,
        env: Env,
        value: Value,
    ) -> Stepped {
        let rule = if self.complete_item(item, value, env) { Rule::RecNext } else { Rule::SeqNext };
        self.next_item(site, rule, rest, env)
    }

    /// Starts on the first of a block's remaining `items`, or on its body if there are none.
    fn next_item(&mut self, site: ExprId, rule: Rule, items: Exprs, env: Env) -> Stepped {
        if let Some((item, rest)) = self.tree.split_first(items) {
            let next = if let Expr::Item { value, .. } = self.tree[item] { value } else { item };
            return self.push(site, Frame::Block { item, rest, env }).eval(rule, next, env);
        }
        let Expr::Block { body, .. } = self.tree[site] else { return Err(Fault::Answered.into()) };
        self.eval(Rule::RecClose, body, env)
    }

    /// Gives `value` to the name that `item` defines, and says whether it defines one.
    pub fn complete_item(&mut self, item: ExprId, value: Value, env: Env) -> bool {
        let Expr::Item { target, .. } = self.tree[item] else { return false };
        let binding = self.tree.variable(target).and_then(|variable| self.find(variable, env));
        binding.inspect(|&binding| self.initialize(binding, value, env)).is_some()
    }

    /// val: ⟨val x = e, env, Show⟩ → ⟨e, env, (val x = □) : Show⟩
    pub fn eval_define(&mut self, site: ExprId, name: BinderId, e: ExprId, env: Env) -> Stepped {
        // A definition with no normal form, such as Ω, does no harm until it is used.
        if self.conventions.normalizes {
            let (rule, passed) = self.delay_or_share(e, env)?;
            return self.push(site, Frame::Define { name }).give(rule, passed);
        }
        self.push(site, Frame::Define { name }).eval(Rule::Val, e, env)
    }

    /// struct: ⟨(struct s (x …)), env, Show⟩ → [Show, (void)], and later phrases have its functions
    pub fn eval_struct(&mut self, names: Binders, first_function: u32) -> Stepped {
        self.define_struct(names, first_function);
        self.give(Rule::Struct, Value::Unit)
    }

    pub fn define_struct(&mut self, names: Binders, first_function: u32) {
        let functions = (first_function as usize..).map(Value::StructFunction);
        self.top_level = self.bind_all(names, functions, self.top_level);
    }

    /// define: [(val x = □) : Show, v] → [Show, v], and later phrases start in (x, v) : env
    pub fn apply_define(&mut self, name: BinderId, value: Value) -> Stepped {
        let rule = self.define(name, value);
        self.give(rule, value)
    }

    /// define-rec: ⟨rec f(x) = e, env, Show⟩ → [Show, env′(f)], and later phrases start in env′
    pub fn eval_define_rec(&mut self, name: BinderId, function: ExprId) -> Stepped {
        let (rule, closure) = self.define_function(name, function);
        self.give(rule, closure)
    }

    /// Defines `name` for the phrases that follow, or assigns it, and returns the rule for that.
    pub fn define(&mut self, name: BinderId, value: Value) -> Rule {
        if let Some(binding) = self.defined(self.tree[name].name) {
            self.initialize(binding, value, binding);
            return Rule::Redefine;
        }
        self.top_level = self.bind(name, value, self.top_level);
        Rule::Define
    }

    /// As `define`, for the function at `site`, which can call itself. Returns the closure too.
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

    /// let: ⟨(let ([x e] …) b), env, k⟩ → ⟨e, env, ((let ([x □] …) b), env) : k⟩
    /// record, field and quasiquote: likewise, for their own parts
    pub fn eval_parts(&mut self, site: ExprId, rule: Rule, env: Env) -> Stepped {
        match self.tree[site].evaluated_parts(&self.tree).first() {
            Some(&e) => self.push(site, Frame::Parts { done: None, env }).eval(rule, e, env),
            None => self.use_parts(site, &[], env),
        }
    }

    /// next: [((let ([x □] [y e]) b), env) : k, v] → ⟨e, env, ((let ([x v] [y □]) b), env) : k⟩
    pub fn apply_parts(
        &mut self,
        site: ExprId,
        done: Option<Id<HeldValues>>,
        env: Env,
        value: Value,
    ) -> Stepped {
        let count = done.map_or(1, |done| self.heap[done].count + 1);
        if let Some(&next) = self.tree[site].evaluated_parts(&self.tree).get(count) {
            let done = Some(self.heap.hold_operand(done, value));
            return self.push(site, Frame::Parts { done, env }).eval(Rule::Next, next, env);
        }
        self.with_operands(done, value, |this, values| this.use_parts(site, values, env))
    }

    /// The last step of a form with parts, now that they have these `values`.
    pub fn use_parts(&mut self, site: ExprId, values: &[Value], env: Env) -> Stepped {
        match self.tree[site] {
            // bind: [((let ([x v] [y □]) b), env) : k, v′] → ⟨b, (y, v′) : (x, v) : env, k⟩
            Expr::Bind { names, body, .. } => {
                let env = self.bind_all(names, values.iter().copied(), env);
                self.eval(Rule::Bind, body, env)
            }
            // loop: [((let f ([x □]) b), env) : k, v] → ⟨b, (x, v) : env′, k⟩, where env′ binds f
            Expr::Loop { name, function, .. } if let Some(code) = self.tree.lambda(function) => {
                let env = self.bind_recursive(name.into(), &[function], env);
                let env = self.bind_all(code.parameters, values.iter().copied(), env);
                self.eval(Rule::Loop, code.body, env)
            }
            // build: [({a = v; b = □}, env) : k, v′] → [k, {a = v; b = v′}]
            Expr::Record { .. } => {
                let record = self.record(RecordKind::Literal(site), values);
                self.give(Rule::Build, record)
            }
            // build: [(`(a ,□), env) : k, v] → [k, (a v)]
            Expr::Quote { .. } => {
                let built = self.quotation(site, values)?;
                self.give(Rule::Build, built)
            }
            // field-read: [(□.a, env) : k, {a = v; …}] → [k, v]
            Expr::Field { name, .. } if let [record] = *values => {
                let value = self.read_field(record, name)?;
                self.give(Rule::FieldRead, value)
            }
            // field-write: [({f <= a; …}.f <= □, env) : k, v] → [k, v], with σ[a ↦ v]
            Expr::SetField { name, .. } if let [record, value] = *values => {
                let result = self.write_field(record, name, value)?;
                self.give(Rule::FieldWrite, result)
            }
            Expr::Constant(_)
            | Expr::Variable(_)
            | Expr::Lambda(_)
            | Expr::Raise
            | Expr::Call { .. }
            | Expr::Unary { .. }
            | Expr::Binary { .. }
            | Expr::Logic { .. }
            | Expr::If { .. }
            | Expr::Let { .. }
            | Expr::Rec { .. }
            | Expr::RecValue { .. }
            | Expr::Loop { .. }
            | Expr::Block { .. }
            | Expr::Item { .. }
            | Expr::Datum { .. }
            | Expr::Field { .. }
            | Expr::SetField { .. }
            | Expr::Pair { .. }
            | Expr::Location { .. }
            | Expr::Define { .. }
            | Expr::DefineRec { .. }
            | Expr::Unpair { .. }
            | Expr::Sequence { .. }
            | Expr::While { .. }
            | Expr::Orelse { .. }
            | Expr::Set { .. }
            | Expr::Compound { .. }
            | Expr::Capture { .. }
            | Expr::Try { .. }
            | Expr::Promise { .. }
            | Expr::Struct { .. }
            | Expr::Match { .. }
            | Expr::Clause { .. }
            | Expr::Pattern { .. }
            | Expr::Debug { .. } => Err(Fault::Unsupported("is not an expression"))?,
        }
    }
}
