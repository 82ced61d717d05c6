//! The step function: one case for each kind of expression, and one for each kind of frame.
//!
//! A case checks everything before it changes anything, so a machine that is stuck is still in
//! its last configuration. `cek rules` prints every rule in full.

mod blocks;
mod calls;
mod operators;

use std::iter;

use crate::machine::runtime::literals::immediate;
use crate::machine::{
    Cell, Closure, Computed, Control, Effect, Env, Expected, Expr, Fault, Frame, Id, Machine,
    Operand, OperandType, Outcome, Pair, Passing, Primitive, Rule, Scope, Value,
};
use crate::syntax::{Connective, ExprId, Lambda, Test};

/// A step changes k and the store in place, and gives the rest of the next configuration, unless
/// no rule applies.
pub type Stepped = Computed<Control>;

impl Machine {
    /// The step from ⟨expr, env, k⟩, where `expr` has this `form`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn step_eval(&mut self, expr: ExprId, form: Expr, env: Env) -> Stepped {
        match form {
            // ⟨n, env, k⟩ → [k, n]
            Expr::Constant(constant) if let Some(value) = immediate(constant) => {
                self.give(Rule::Const, value)
            }
            Expr::Constant(_) => {
                let value = self.literal(expr)?;
                self.give(Rule::Const, value)
            }

            // ⟨x, env, k⟩ → [k, env(x)]
            Expr::Variable(variable) => match self.lookup(expr, variable, env)? {
                Value::Place(cell) => self.read_variable(expr, cell),
                Value::Unset => Err(Fault::Unassigned)?,
                value => self.give(Rule::Var, value),
            },

            // ⟨lambda (x) e, env, k⟩ → [k, (lambda (x) e, env)]
            Expr::Lambda(code) => {
                let closure = self.close(expr, code, env);
                self.give(Rule::Lambda, closure)
            }

            // ⟨e(e′), env, k⟩ → ⟨e, env, (□(e′), env) : k⟩
            Expr::Call { function, arguments } => {
                self.push(expr, Frame::Function { arguments, env }).eval(Rule::App, function, env)
            }

            // If an operator no longer means its primitive, `a + b` steps as `(+)(a, b)` would.
            Expr::Unary { op, call: Some(call), .. }
            | Expr::Binary { op, call: Some(call), .. }
                if let Some((function, arguments)) = self.rebound_operator(op, call, env) =>
            {
                self.push(expr, Frame::Function { arguments, env }).eval(Rule::App, function, env)
            }

            // ⟨-e, env, k⟩ → ⟨e, env, (-□) : k⟩
            Expr::Unary { op, operand, .. } => {
                self.push(expr, Frame::Operand { op }).eval(Rule::Unary, operand, env)
            }

            // ⟨e + e′, env, k⟩ → ⟨e, env, (□ + e′, env) : k⟩
            Expr::Binary { op, left, right, .. } => {
                self.push(expr, Frame::LeftOperand { op, right, env }).eval(Rule::Left, left, env)
            }

            // ⟨e && e′, env, k⟩ → ⟨e, env, (□ && e′, env) : k⟩
            Expr::Logic { op, left, right } => {
                let rule = if op == Connective::And { Rule::And } else { Rule::Or };
                self.push(expr, Frame::Logic { op, right, env }).eval(rule, left, env)
            }

            // ⟨if e then t else f, env, k⟩ → ⟨e, env, (if □ then t else f, env) : k⟩
            Expr::If { test, condition, then, otherwise } => self
                .push(expr, Frame::If { test, then, otherwise, env })
                .eval(Rule::If, condition, env),

            // ⟨let x = e in b, env, k⟩ → ⟨e, env, (let x = □ in b, env) : k⟩
            Expr::Let { name, value, body } => {
                let frame = Frame::Let { name, body, env };
                if self.conventions.let_follows_passing && self.semantics.passing.delays() {
                    let (rule, passed) = self.delay_or_share(value, env)?;
                    return self.push(expr, frame).give(rule, passed);
                }
                self.push(expr, frame).eval(Rule::Let, value, env)
            }

            // ⟨let rec f(x) = e in b, env, k⟩ → ⟨b, env′, k⟩, where env′(f) is a closure over env′
            Expr::Rec { names, functions, body } => {
                let tree = self.tree.clone();
                let env = self.bind_recursive(names, &tree[functions], env);
                self.eval(Rule::Rec, body, env)
            }

            // ⟨let rec x = e in b, env, k⟩ → ⟨e, env′, (let rec x = □ in b, env′) : k⟩
            Expr::RecValue { name, value, body } => {
                let env = self.bind(name, Value::Unset, env);
                self.push(expr, Frame::RecValue { body, env }).eval(Rule::RecOpen, value, env)
            }

            // These share one call, which keeps the loop around this function tight.
            Expr::Bind { .. }
            | Expr::Loop { .. }
            | Expr::Block { .. }
            | Expr::Quote { .. }
            | Expr::Record { .. }
            | Expr::Field { .. }
            | Expr::SetField { .. }
            | Expr::Pair { .. }
            | Expr::Location { .. } => out_of_line(self.step_eval_larger(expr, env)),

            // ⟨val x = e, env, Show⟩ → ⟨e, env, (val x = □) : Show⟩
            Expr::Define { name, value } => {
                self.push(expr, Frame::Define { name }).eval(Rule::Val, value, env)
            }

            // ⟨rec f(x) = e, env, Show⟩ → [Show, env′(f)], and later phrases start in env′
            Expr::DefineRec { name, function } => {
                let (rule, closure) = self.define_function(name, function);
                self.give(rule, closure)
            }

            // ⟨unpair (x, y) = e in b, env, k⟩ → ⟨e, env, (unpair (x, y) = □ in b, env) : k⟩
            Expr::Unpair { names, value, body } => {
                self.push(expr, Frame::Unpair { names, body, env }).eval(Rule::Unpair, value, env)
            }

            // ⟨e; e′, env, k⟩ → ⟨e, env, (□; e′, env) : k⟩
            Expr::Sequence { first, second } => {
                self.push(expr, Frame::Sequence { second, env }).eval(Rule::Seq, first, env)
            }

            // ⟨while e do b, env, k⟩ → ⟨e, env, (while □ do b, env) : k⟩
            Expr::While { condition, body } => self
                .push(expr, Frame::WhileCondition { body, env })
                .eval(Rule::While, condition, env),

            // ⟨e orelse e′, env, k⟩ → ⟨e, env, (□ orelse e′, env) : k⟩
            Expr::Orelse { first, second } => {
                self.push(expr, Frame::Orelse { second, env }).eval(Rule::Orelse, first, env)
            }

            // ⟨x = e, env, k⟩ → ⟨e, env, (x = □, env) : k⟩
            Expr::Set { target, value } => {
                self.push(expr, Frame::Set { target, env }).eval(Rule::Set, value, env)
            }

            // ⟨x += e, env, k⟩ → ⟨x, env, (x[□] += e, env) : k⟩
            Expr::Compound { op, target, value } => self
                .push(expr, Frame::CompoundTarget { op, target, value, env })
                .eval(Rule::Modify, target, env),

            // ⟨vcc x; e, env, k⟩ → ⟨e, (x, k) : env, k⟩
            Expr::Capture { name, body } => {
                let k = Value::Continuation(self.capture());
                let env = self.bind(name, k, env);
                self.eval(Rule::Vcc, body, env)
            }

            // ⟨debug(e), env, k⟩ → ⟨e, env, k⟩
            Expr::Debug { body } => self.emit(Effect::Debug(env)).eval(Rule::Debug, body, env),

            Expr::Raise => Err(Fault::Raised)?,

            // These are parts of other forms, and are never evaluated alone.
            Expr::Item { .. } | Expr::Datum { .. } => {
                Err(Fault::Unsupported("is not an expression"))?
            }
        }
    }

    /// The step from [frame : k, value].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn step_apply(&mut self, frame: Frame, value: Value) -> Stepped {
        match frame {
            Frame::Show => Err(Fault::Answered)?,

            // [(□(e), env) : k, f] → ⟨e, env, (f(□)) : k⟩
            Frame::Function { arguments, env } => self.first_argument(value, arguments, env),

            // [(f(□, e), env) : k, v] → ⟨e, env, (f(v, □)) : k⟩
            Frame::Argument { done, rest, env } => self.next_argument(done, value, rest, env),

            // [((lambda (x) e, env)(□)) : k, v] → ⟨e, (x, v) : env, k⟩
            Frame::OnlyArgument { function } => self.call(function, &[value]),
            Frame::LastArgument { done } => out_of_line(self.call_with_operands(done, value)),

            // [(-□) : k, v] → [k, -v]
            Frame::Operand { op } => self.operate(Rule::Compute, op, &[value]),

            // [(□ + e, env) : k, v] → ⟨e, env, (v + □) : k⟩
            Frame::LeftOperand { op, right, env } => {
                self.check_left_operand(op, value)?;
                self.replace(Frame::RightOperand { op, left: value }).eval(Rule::Right, right, env)
            }

            // [(v + □) : k, v′] → [k, v + v′]
            Frame::RightOperand { op, left } => self.operate(Rule::Compute, op, &[left, value]),

            // [(□ && e, env) : k, true] → ⟨e, env, k⟩      [(□ && e, env) : k, false] → [k, false]
            Frame::Logic { op, right, env } => match (op, self.truth(value)?) {
                (Connective::And, true) => self.pop().eval(Rule::AndTrue, right, env),
                (Connective::And, false) => self.pop().give(Rule::AndFalse, value),
                (Connective::Or, true) => self.pop().give(Rule::OrTrue, value),
                (Connective::Or, false) => self.pop().eval(Rule::OrFalse, right, env),
            },

            // [(if □ then t else f, env) : k, true] → ⟨t, env, k⟩
            Frame::If { test: Test::True, then, otherwise, env } => match self.truth(value)? {
                true => self.pop().eval(Rule::IfTrue, then, env),
                false => self.pop().eval(Rule::IfFalse, otherwise, env),
            },

            // [(if0 □ t f, env) : k, 0] → ⟨t, env, k⟩
            Frame::If { test: Test::Zero, then, otherwise, env } => match value {
                Value::Int(0) => self.pop().eval(Rule::IfZero, then, env),
                Value::Int(_) | Value::Big(_) => self.pop().eval(Rule::IfNonzero, otherwise, env),
                _ => Err(Expected::Integer.but_found(value, 0)),
            },

            // [(let x = □ in b, env) : k, v] → ⟨b, (x, v) : env, k⟩
            Frame::Let { name, body, env } => {
                let env = self.bind(name, value, env);
                self.pop().eval(Rule::Bind, body, env)
            }

            // [(let rec x = □ in b, env) : k, v] → ⟨b, env, k⟩, and now env(x) = v
            Frame::RecValue { body, env } => {
                self.initialize(env, value, env);
                self.pop().eval(Rule::RecClose, body, env)
            }

            // [(val x = □) : Show, v] → [Show, v], and later phrases start in (x, v) : env
            Frame::Define { name } => {
                let rule = self.define(name, value);
                self.pop().give(rule, value)
            }

            // [((let ([x □] [y e]) b), env) : k, v] → ⟨e, env, ((let ([x v] [y □]) b), env) : k⟩
            Frame::Parts { done, env } => {
                out_of_line(self.next_part(self.site(), done, value, env))
            }

            // [((letrec ([x □]) b), env) : k, v] → ⟨b, env, k⟩, and now env(x) = v
            Frame::Block { item, rest, env } => {
                out_of_line(self.finish_item(self.site(), item, rest, value, env))
            }

            // [(f v … □) : k, v′] → the call of f
            Frame::Ready { done: Some(done), .. } => {
                out_of_line(self.call_with_operands(done, value))
            }
            Frame::Ready { done: None, .. } => out_of_line(self.call_with_nothing(value)),

            // [(cons □ (map f l)) : k, v] → the next call of f, or the whole list
            Frame::HigherOrderCall { walk, is_calling, state, env } => {
                out_of_line(self.step_walk(walk, is_calling, state, value, env))
            }

            // [(unpair (x, y) = □ in b, env) : k, (v, v′)] → ⟨b, (y, v′) : (x, v) : env, k⟩
            Frame::Unpair { names, body, env } => {
                let Pair { head, tail, .. } = self.heap[Id::<Pair>::check(value, 0)?];
                let env = self.bind_all(names, [head, tail], env);
                self.pop().eval(Rule::UnpairBind, body, env)
            }

            // [(□; e, env) : k, v] → ⟨e, env, k⟩
            Frame::Sequence { second, env } => self.pop().eval(Rule::SeqNext, second, env),

            // [(while □ do b, env) : k, true] → ⟨b, env, (□; while e do b, env) : k⟩
            // [(while □ do b, env) : k, false] → [k, nil]
            Frame::WhileCondition { body, env } => match self.truth(value)? {
                true => self.replace(Frame::WhileBody { env }).eval(Rule::WhileTrue, body, env),
                false => self.pop().give(Rule::WhileFalse, Value::Nil),
            },

            // [(□; while e do b, env) : k, v] → ⟨while e do b, env, k⟩
            Frame::WhileBody { env } => {
                let whole_loop = self.site();
                self.pop().eval(Rule::WhileAgain, whole_loop, env)
            }

            // [(□ orelse e, env) : k, v] → [k, v]
            Frame::Orelse { .. } => self.pop().give(Rule::OrelseDone, value),

            // [(x = □, env) : k, v] → [k, v], with σ[env(x) ↦ v]
            Frame::Set { target, env } => {
                let result = self.assign(self.cell_of(target, env)?, value);
                self.pop().give(Rule::SetWrite, result)
            }

            // [(x[□] += e, env) : k, v] → ⟨e, env, (x[v] += □, env) : k⟩
            Frame::CompoundTarget { op, target, value: right, env } => {
                let old = self.heap.operands.add(Operand::first(value));
                let frame = Frame::CompoundValue { op, target, old, env };
                self.replace(frame).eval(Rule::ModifyBy, right, env)
            }

            // [(x[v] += □, env) : k, v′] → [k, v + v′], with σ[env(x) ↦ v + v′]
            Frame::CompoundValue { op, target, old, env } => {
                let Outcome::Value(new) = self.compute(op, &[self.heap[old].value, value])? else {
                    return Err(Fault::Unsupported("is not arithmetic").into());
                };
                let result = self.assign(self.cell_of(target, env)?, new);
                self.pop().give(Rule::ModifyWrite, result)
            }

            // [(update a □) : k, v] → [k, v], with σ[a ↦ v]
            Frame::Update { cell } => {
                self.write(cell, value);
                self.pop().give(Rule::Update, value)
            }
        }
    }

    /// Ends a step in ⟨expr, env, k⟩.
    #[inline(always)]
    pub fn eval(&mut self, rule: Rule, expr: ExprId, env: Env) -> Stepped {
        self.rule = rule;
        Ok(Control::Eval(expr, env))
    }

    /// Ends a step in [k, value].
    #[inline(always)]
    pub fn give(&mut self, rule: Rule, value: Value) -> Stepped {
        self.rule = rule;
        Ok(Control::Apply(value))
    }

    /// The step from ⟨x, env, k⟩ when env(x) is a cell.
    #[inline(always)]
    fn read_variable(&mut self, site: ExprId, cell: Id<Cell>) -> Stepped {
        match self.heap[cell].content {
            Value::Delayed(thunk) => {
                let argument = self.heap[thunk].expr;
                let env = self.heap[thunk].env;
                match self.semantics.passing {
                    // ⟨x, env, k⟩ → ⟨e, env′, (update a □) : k⟩
                    Passing::Need => {
                        self.push(site, Frame::Update { cell }).eval(Rule::ForceOnce, argument, env)
                    }
                    // ⟨x, env, k⟩ → ⟨e, env′, k⟩
                    _ => self.eval(Rule::Force, argument, env),
                }
            }
            Value::Unset => Err(Fault::Unassigned)?,
            // ⟨x, env, k⟩ → [k, σ(env(x))]
            content => self.give(Rule::VarCell, content),
        }
    }

    /// The step from ⟨expr, env, k⟩, for the forms that bind many names or build data.
    #[inline(never)]
    fn step_eval_larger(&mut self, expr: ExprId, env: Env) -> Stepped {
        match self.tree[expr] {
            // ⟨'d, env, k⟩ → [k, d]
            Expr::Quote { holes, .. } if holes.is_empty() => {
                let value = self.literal(expr)?;
                self.give(Rule::Const, value)
            }

            // ⟨(letrec ([x e] …) b), env, k⟩ → ⟨e, env′, ((letrec ([x □] …) b), env′) : k⟩
            Expr::Block { names, items, .. } => {
                let env = self.bind_all(names, iter::repeat(Value::Unset), env);
                self.next_item(expr, Rule::RecOpen, items, env)
            }

            // ⟨{pair e e′}, env, k⟩ → [k, {pair t t′}], with t ↦ delay(e, env) and t′ ↦ delay(e′, env)
            Expr::Pair { head, tail } if self.semantics.passing.delays() => {
                let pair = self.delayed_pair(head, tail, env)?;
                self.give(Rule::DelayPair, pair)
            }
            Expr::Pair { head, tail } => {
                let frame = Frame::LeftOperand { op: Primitive::Pair, right: tail, env };
                self.push(expr, frame).eval(Rule::Left, head, env)
            }

            // ⟨{get-loc x}, env, k⟩ → [k, env(x)]
            Expr::Location { variable } => {
                let cell = self.cell_of(variable, env)?;
                self.give(Rule::Locate, Value::Address(cell))
            }

            // ⟨(let ([x e] …) b), env, k⟩ → ⟨e, env, ((let ([x □] …) b), env) : k⟩, and likewise for a
            // loop, a quasiquotation, a record and a field
            _ => self.first_part(expr, env),
        }
    }

    /// The value of a lambda. Under dynamic scope it keeps no environment.
    #[inline]
    pub fn close(&mut self, site: ExprId, code: Lambda, env: Env) -> Value {
        let env = if self.semantics.scope == Scope::Lexical { env } else { Env::INITIAL };
        let number = self.heap.closures.made() + 1;
        Value::Closure(self.heap.closures.add(Closure { number, site, code, env }))
    }

    /// The cell of the variable at `site`.
    fn cell_of(&self, site: ExprId, env: Env) -> Computed<Id<Cell>> {
        match self.lookup_at(site, env)? {
            Value::Place(cell) => Ok(cell),
            // It is a built-in, which the program has not defined yet.
            _ => Err(Fault::Unbound { site, env })?,
        }
    }

    /// Whether `value` counts as true in a condition.
    #[inline(always)]
    pub fn truth(&self, value: Value) -> Computed<bool> {
        match value {
            Value::True => Ok(true),
            Value::False => Ok(false),
            _ if self.conventions.only_false_is_false => Ok(true),
            _ => Err(Expected::Boolean.but_found(value, 0)),
        }
    }
}

/// The result of a function that is not inlined. It comes back in memory, and taking it apart here
/// lets the results of all other steps stay in registers.
#[inline(always)]
#[expect(clippy::needless_question_mark)]
pub fn out_of_line<T>(result: Computed<T>) -> Computed<T> {
    Ok(result?)
}
