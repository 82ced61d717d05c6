//! The step function: one case for each kind of expression, and one for each kind of frame.
//!
//! A case checks everything before it changes anything, so a machine that is stuck is still in
//! its last configuration. `cek rules` prints every rule in full.

use super::Control::{Apply, Eval};
use super::frame::Operand;
use super::value::Closure;
use super::{
    Cell, Control, Effect, Env, Expected, Fault, Frame, Halt, Id, Machine, Passing, Rule, Scope,
    Value,
};
use crate::syntax::{Connective, Constant, Expr, ExprId, Lambda, Primitive, Test};

/// The rule that fired, and what the machine does next.
pub type Transition = (Rule, Control);

impl Machine {
    #[inline(always)]
    pub(super) fn step(&mut self, control: Control) -> Result<Transition, Halt> {
        match control {
            Eval(expr, env) => Ok(self.eval(expr, env)?),
            Apply(value) => self.apply(value),
        }
    }

    /// The step from ⟨expr, env, k⟩.
    #[inline(always)]
    fn eval(&mut self, expr: ExprId, env: Env) -> Result<Transition, Fault> {
        // Most forms evaluate one part first, under a frame that remembers the rest.
        let (rule, part, frame) = match self.tree[expr] {
            // ⟨n, env, k⟩ → [k, n]
            Expr::Constant(constant) => return Ok((Rule::Const, Apply(self.constant(constant)))),

            // ⟨x, env, k⟩ → [k, env(x)]
            Expr::Variable(variable) => {
                return match self.lookup(variable, env) {
                    Some(Value::Place(cell)) => Ok(self.read_variable(expr, cell)),
                    Some(Value::Unset) => Err(Fault::Unassigned),
                    Some(value) => Ok((Rule::Var, Apply(value))),
                    None => Err(Fault::Unbound { site: expr, env }),
                };
            }

            // ⟨lambda (x) e, env, k⟩ → [k, (lambda (x) e, env)]
            Expr::Lambda(code) => return Ok((Rule::Lambda, Apply(self.close(expr, code, env)))),

            // ⟨e(e′), env, k⟩ → ⟨e, env, (□(e′), env) : k⟩
            Expr::Call { function, arguments } => {
                (Rule::App, function, Frame::Function { arguments, env })
            }

            // ⟨-e, env, k⟩ → ⟨e, env, (-□) : k⟩
            Expr::Unary { op, operand, call } => (self.rebound_operator(op, call, env))
                .unwrap_or((Rule::Unary, operand, Frame::Operand { op })),

            // ⟨e + e′, env, k⟩ → ⟨e, env, (□ + e′, env) : k⟩
            Expr::Binary { op, left, right, call } => (self.rebound_operator(op, call, env))
                .unwrap_or((Rule::Left, left, Frame::LeftOperand { op, right, env })),

            // ⟨e && e′, env, k⟩ → ⟨e, env, (□ && e′, env) : k⟩
            Expr::Logic { op, left, right } => {
                let rule = if op == Connective::And { Rule::And } else { Rule::Or };
                (rule, left, Frame::Logic { op, right, env })
            }

            // ⟨if e then t else f, env, k⟩ → ⟨e, env, (if □ then t else f, env) : k⟩
            Expr::If { test, condition, then, otherwise } => {
                (Rule::If, condition, Frame::If { test, then, otherwise, env })
            }

            // ⟨let x = e in b, env, k⟩ → ⟨e, env, (let x = □ in b, env) : k⟩
            Expr::Let { name, value, body } => {
                let frame = Frame::Let { name, body, env };
                if self.semantics.passing.delays() && self.conventions.let_follows_passing {
                    let passed = self.delay_or_share(value, env)?;
                    self.push(expr, frame);
                    return Ok(passed);
                }
                (Rule::Let, value, frame)
            }

            // ⟨let rec f(x) = e in b, env, k⟩ → ⟨b, env′, k⟩, where env′ binds f to a closure over env′
            Expr::Rec { names, functions, body } => {
                let tree = self.tree.clone();
                let env = self.bind_recursive(names, &tree[functions], env);
                return Ok((Rule::Rec, Eval(body, env)));
            }

            // ⟨let rec x = e in b, env, k⟩ → ⟨e, env′, (let rec x = □ in b, env′) : k⟩
            Expr::RecValue { name, value, body } => {
                let env = self.bind(name, Value::Unset, env);
                self.push(expr, Frame::RecValue { body, env });
                return Ok((Rule::RecOpen, Eval(value, env)));
            }

            // ⟨val x = e, env, Show⟩ → ⟨e, env, (val x = □) : Show⟩
            Expr::Define { name, value } => (Rule::Val, value, Frame::Define { name }),

            // ⟨rec f(x) = e, env, Show⟩ → [Show, env′(f)], and later phrases start in env′
            Expr::DefineRec { name, function } => {
                self.top_level = self.bind_recursive(name.into(), &[function], env);
                return Ok((Rule::DefineRec, Apply(self.heap[self.top_level].value)));
            }

            // ⟨unpair (x, y) = e in b, env, k⟩ → ⟨e, env, (unpair (x, y) = □ in b, env) : k⟩
            Expr::Unpair { names, value, body } => {
                (Rule::Unpair, value, Frame::Unpair { names, body, env })
            }

            // ⟨e; e′, env, k⟩ → ⟨e, env, (□; e′, env) : k⟩
            Expr::Sequence { first, second } => (Rule::Seq, first, Frame::Sequence { second, env }),

            // ⟨while e do b, env, k⟩ → ⟨e, env, (while □ do b, env) : k⟩
            Expr::While { condition, body } => {
                (Rule::While, condition, Frame::WhileCondition { body, env })
            }

            // ⟨e orelse e′, env, k⟩ → ⟨e, env, (□ orelse e′, env) : k⟩
            Expr::Orelse { first, second } => (Rule::Orelse, first, Frame::Orelse { second, env }),

            // ⟨x = e, env, k⟩ → ⟨e, env, (x = □, env) : k⟩
            Expr::Set { target, value } => (Rule::Set, value, Frame::Set { target, env }),

            // ⟨x += e, env, k⟩ → ⟨x, env, (x[□] += e, env) : k⟩
            Expr::Compound { op, target, value } => {
                (Rule::Modify, target, Frame::CompoundTarget { op, target, value, env })
            }

            // ⟨vcc x; e, env, k⟩ → ⟨e, (x, k) : env, k⟩
            Expr::Capture { name, body } => {
                let k = Value::Continuation(self.capture());
                return Ok((Rule::Vcc, Eval(body, self.bind(name, k, env))));
            }

            // ⟨debug(e), env, k⟩ → ⟨e, env, k⟩
            Expr::Debug { body } => {
                self.emit(Effect::Debug(env));
                return Ok((Rule::Debug, Eval(body, env)));
            }

            Expr::Raise => return Err(Fault::Raised),
        };
        self.push(expr, frame);
        Ok((rule, Eval(part, env)))
    }

    /// The step from [frame : k, value].
    #[inline(always)]
    fn apply(&mut self, value: Value) -> Result<Transition, Halt> {
        // The cases that return early deal with the frame themselves. The rest just use it up.
        let transition = match self.top().frame {
            Frame::Show => return Err(Halt::Answer),

            // [(□(e), env) : k, f] → ⟨e, env, (f(□)) : k⟩
            Frame::Function { arguments, env } => {
                return Ok(self.first_argument(value, arguments, env)?);
            }

            // [(f(□, e), env) : k, v] → ⟨e, env, (f(v, □)) : k⟩
            Frame::Argument { done, rest, env } => {
                return Ok(self.next_argument(done, value, rest, env)?);
            }

            // [((lambda (x) e, env)(□)) : k, v] → ⟨e, (x, v) : env, k⟩
            Frame::OnlyArgument { function } => return Ok(self.call(function, &[value])?),
            Frame::LastArgument { done } => return Ok(self.call_with_operands(done, value)?),

            // [(-□) : k, v] → [k, -v]
            Frame::Operand { op } => {
                let (rule, result) = self.unary(op, value)?;
                (rule, Apply(result))
            }

            // [(□ + e, env) : k, v] → ⟨e, env, (v + □) : k⟩
            Frame::LeftOperand { op, right, env } => {
                self.check_left_operand(op, value)?;
                self.replace(Frame::RightOperand { op, left: value });
                return Ok((Rule::Right, Eval(right, env)));
            }

            // [(v + □) : k, v′] → [k, v + v′]
            Frame::RightOperand { op, left } => {
                let (rule, result) = self.binary(op, left, value)?;
                (rule, Apply(result))
            }

            // [(□ && e, env) : k, true] → ⟨e, env, k⟩      [(□ && e, env) : k, false] → [k, false]
            Frame::Logic { op, right, env } => match (op, truth(value)?) {
                (Connective::And, true) => (Rule::AndTrue, Eval(right, env)),
                (Connective::And, false) => (Rule::AndFalse, Apply(value)),
                (Connective::Or, true) => (Rule::OrTrue, Apply(value)),
                (Connective::Or, false) => (Rule::OrFalse, Eval(right, env)),
            },

            // [(if □ then t else f, env) : k, true] → ⟨t, env, k⟩
            Frame::If { test, then, otherwise, env } => match (test, value) {
                (Test::True, Value::True) => (Rule::IfTrue, Eval(then, env)),
                (Test::True, Value::False) => (Rule::IfFalse, Eval(otherwise, env)),
                (Test::True, _) => Err(Expected::Boolean.but_found(value, 0))?,
                (Test::Zero, Value::Int(0)) => (Rule::IfZero, Eval(then, env)),
                (Test::Zero, _) if value.is_integer() => (Rule::IfNonzero, Eval(otherwise, env)),
                (Test::Zero, _) => Err(Expected::Integer.but_found(value, 0))?,
            },

            // [(let x = □ in b, env) : k, v] → ⟨b, (x, v) : env, k⟩
            Frame::Let { name, body, env } => (Rule::Bind, Eval(body, self.bind(name, value, env))),

            // [(let rec x = □ in b, env) : k, v] → ⟨b, env, k⟩, and now env(x) = v
            Frame::RecValue { body, env } => {
                self.initialize(env, value);
                (Rule::RecClose, Eval(body, env))
            }

            // [(val x = □) : Show, v] → [Show, v], and later phrases start in (x, v) : env
            Frame::Define { name } => {
                self.top_level = self.bind(name, value, self.top_level);
                (Rule::Define, Apply(value))
            }

            // [(unpair (x, y) = □ in b, env) : k, (v, v′)] → ⟨b, (y, v′) : (x, v) : env, k⟩
            Frame::Unpair { names, body, env } => {
                let parts = self.parts_of_pair(value)?;
                (Rule::UnpairBind, Eval(body, self.bind_all(names, parts, env)))
            }

            // [(□; e, env) : k, v] → ⟨e, env, k⟩
            Frame::Sequence { second, env } => (Rule::SeqNext, Eval(second, env)),

            // [(while □ do b, env) : k, true] → ⟨b, env, (□; while e do b, env) : k⟩
            // [(while □ do b, env) : k, false] → [k, nil]
            Frame::WhileCondition { body, env } => {
                if truth(value)? {
                    self.replace(Frame::WhileBody { env });
                    return Ok((Rule::WhileTrue, Eval(body, env)));
                }
                (Rule::WhileFalse, Apply(Value::Nil))
            }

            // [(□; while e do b, env) : k, v] → ⟨while e do b, env, k⟩
            Frame::WhileBody { env } => (Rule::WhileAgain, Eval(self.top().site, env)),

            // [(□ orelse e, env) : k, v] → [k, v]
            Frame::Orelse { .. } => (Rule::OrelseDone, Apply(value)),

            // [(x = □, env) : k, v] → [k, v], with σ[env(x) ↦ v]
            Frame::Set { target, env } => {
                let cell = self.cell_of(target, env)?;
                (Rule::SetWrite, Apply(self.assign(cell, value)))
            }

            // [(x[□] += e, env) : k, v] → ⟨e, env, (x[v] += □, env) : k⟩
            Frame::CompoundTarget { op, target, value: right, env } => {
                let old = self.heap.operands.add(Operand::first(value));
                self.replace(Frame::CompoundValue { op, target, old, env });
                return Ok((Rule::ModifyBy, Eval(right, env)));
            }

            // [(x[v] += □, env) : k, v′] → [k, v + v′], with σ[env(x) ↦ v + v′]
            Frame::CompoundValue { op, target, old, env } => {
                let cell = self.cell_of(target, env)?;
                let (_, result) = self.binary(op, self.heap[old].value, value)?;
                (Rule::ModifyWrite, Apply(self.assign(cell, result)))
            }

            // [(update a □) : k, v] → [k, v], with σ[a ↦ v]
            Frame::Update { cell } => {
                self.write(cell, value);
                (Rule::Update, Apply(value))
            }
        };
        self.pop();
        Ok(transition)
    }

    /// The step from ⟨x, env, k⟩ when env(x) is a cell.
    #[inline(always)]
    fn read_variable(&mut self, site: ExprId, cell: Id<Cell>) -> Transition {
        let content = self.heap[cell].content;
        let Value::Delayed(thunk) = content else {
            // ⟨x, env, k⟩ → [k, σ(env(x))]
            return (Rule::VarCell, Apply(content));
        };
        let argument = Eval(self.heap[thunk].expr, self.heap[thunk].env);
        if self.semantics.passing == Passing::Need {
            // ⟨x, env, k⟩ → ⟨e, env′, (update a □) : k⟩
            self.push(site, Frame::Update { cell });
            return (Rule::ForceOnce, argument);
        }
        // ⟨x, env, k⟩ → ⟨e, env′, k⟩
        (Rule::Force, argument)
    }

    /// If an operator no longer means its primitive, `a + b` steps as `(+)(a, b)` would.
    #[inline(always)]
    fn rebound_operator(
        &self,
        op: Primitive,
        call: Option<ExprId>,
        env: Env,
    ) -> Option<(Rule, ExprId, Frame)> {
        let Expr::Call { function, arguments } = self.tree[call?] else { return None };
        match self.lookup_at(function, env) {
            Ok(Value::Primitive(builtin)) if builtin.op == op => None,
            _ => Some((Rule::App, function, Frame::Function { arguments, env })),
        }
    }

    #[inline(always)]
    fn constant(&mut self, constant: Constant) -> Value {
        match constant {
            Constant::Int(small) => Value::Int(small),
            Constant::Big(index) => self.big_integer(self.tree.big_integer(index).clone()),
            Constant::Bool(truth) => truth.into(),
            Constant::Unit => Value::Unit,
        }
    }

    /// The value of a lambda. Under dynamic scope it keeps no environment.
    #[inline]
    pub(super) fn close(&mut self, site: ExprId, code: Lambda, env: Env) -> Value {
        let env = if self.semantics.scope == Scope::Lexical { env } else { Env::INITIAL };
        let number = self.heap.closures.made() + 1;
        Value::Closure(self.heap.closures.add(Closure { number, site, code, env }))
    }

    /// The cell of the variable at `site`.
    fn cell_of(&self, site: ExprId, env: Env) -> Result<Id<Cell>, Fault> {
        match self.lookup_at(site, env)? {
            Value::Place(cell) => Ok(cell),
            other => Err(Expected::Address.but_found(other, 0)),
        }
    }
}

#[inline]
fn truth(value: Value) -> Result<bool, Fault> {
    value.as_bool().ok_or(Expected::Boolean.but_found(value, 0))
}
