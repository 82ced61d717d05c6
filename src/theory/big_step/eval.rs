//! The rules. Each premise is a call of `eval`, and the store passes from one to the next.

use super::{Abort, Evaluated, Interpreter};
use crate::machine::{
    Cell, Closure, Env, Expr, Fault, Id, Kind, Pair, Passing, Primitive, Scope, Value,
};
use crate::syntax::{Connective, ExprId, Test};

impl Interpreter<'_> {
    pub(super) fn apply_rule(&mut self, expr: ExprId, env: Env) -> Evaluated {
        let tree = self.tree;
        self.rule(usual_rule(tree[expr]));
        match tree[expr] {
            Expr::Constant(constant) => Ok(self.data.constant(constant)),

            Expr::Variable(_) => match self.meaning(expr, env)? {
                Value::Place(cell) => self.read_variable(cell),
                Value::Unset => Err(self.stuck(Fault::Unassigned)),
                value => Ok(value),
            },

            Expr::Lambda(code) => Ok(self.change(|data| data.close(expr, code, env))),

            Expr::Call { function, arguments } => self.call(function, &tree[arguments], env),

            // An operator whose name has been rebound is an ordinary call.
            Expr::Unary { op, call: Some(call), .. }
            | Expr::Binary { op, call: Some(call), .. }
                if let Expr::Call { function, arguments } = tree[call]
                    && !matches!(self.meaning(function, env), Ok(Value::Primitive(meant)) if meant.op == op) =>
            {
                self.rule("app");
                self.call(function, &tree[arguments], env)
            }

            Expr::Unary { op, operand, .. } => {
                let operand = self.eval(operand, env)?;
                self.operate(op, &[operand])
            }

            Expr::Binary { op, left, right, .. } => {
                let left = self.eval(left, env)?;
                self.checked(self.data.check_left_operand(op, left))?;
                let right = self.eval(right, env)?;
                self.operate(op, &[left, right])
            }

            Expr::Logic { op, left, right } => match (op, self.condition(left, env)?) {
                (Connective::And, false) => Ok(Value::False),
                (Connective::Or, true) => Ok(Value::True),
                _ => self.eval(right, env),
            },

            Expr::If { test: Test::True, condition, then, otherwise } => {
                let truth = self.condition(condition, env)?;
                self.rule(if truth { "if-true" } else { "if-false" });
                self.eval(if truth { then } else { otherwise }, env)
            }

            Expr::If { test: Test::Zero, condition, then, otherwise } => {
                let number = self.eval(condition, env)?;
                let is_zero = matches!(self.operate(Primitive::IsZero, &[number])?, Value::True);
                self.rule(if is_zero { "if-zero" } else { "if-nonzero" });
                self.eval(if is_zero { then } else { otherwise }, env)
            }

            Expr::Let { name, value, body } => {
                let meaning = match self.conventions.let_follows_passing {
                    true => self.pass(value, env)?,
                    false => self.eval(value, env)?,
                };
                let inner = self.change(|data| data.bind(name, meaning, env));
                self.eval(body, inner)
            }

            Expr::Rec { names, functions, body } => {
                let inner = self.change(|data| data.bind_recursive(names, &tree[functions], env));
                self.eval(body, inner)
            }

            Expr::RecValue { name, value, body } => {
                let inner = self.change(|data| data.bind(name, Value::Unset, env));
                let value = self.eval(value, inner)?;
                self.complete(inner, value);
                self.eval(body, inner)
            }

            Expr::Define { name, value } => {
                let value = self.eval(value, env)?;
                self.top_level = self.change(|data| data.bind(name, value, env));
                Ok(value)
            }

            Expr::DefineRec { name, function } => {
                self.top_level =
                    self.change(|data| data.bind_recursive(name.into(), &[function], env));
                Ok(self.data.heap()[self.top_level].value)
            }

            Expr::Unpair { names, value, body } => {
                let pair = self.eval(value, env)?;
                let Pair { head, tail, .. } =
                    self.data.heap()[self.checked(Id::<Pair>::check(pair, 0))?];
                let inner = self.change(|data| data.bind_all(names, [head, tail], env));
                self.eval(body, inner)
            }

            Expr::Sequence { first, second } => {
                self.eval(first, env)?;
                self.eval(second, env)
            }

            Expr::While { condition, body } => {
                if !self.condition(condition, env)? {
                    self.rule("while-false");
                    return Ok(Value::Nil);
                }
                self.rule("while-true");
                self.eval(body, env)?;
                self.eval(expr, env)
            }

            Expr::Orelse { first, second } => match self.eval(first, env) {
                Err(Abort::Failure) => {
                    self.rule("orelse-fail");
                    self.eval(second, env)
                }
                other => other,
            },

            Expr::Set { target, value } => {
                let value = self.eval(value, env)?;
                self.set(target, value, env)
            }

            Expr::Compound { op, target, value } => {
                let operands = [self.eval(target, env)?, self.eval(value, env)?];
                let result = self.operate(op, &operands)?;
                self.set(target, result, env)
            }

            Expr::Debug { body } | Expr::Capture { body, .. } => self.eval(body, env),

            Expr::Raise => Err(self.stuck(Fault::Raised)),
        }
    }

    fn call(&mut self, function: ExprId, arguments: &[ExprId], env: Env) -> Evaluated {
        let function = self.eval(function, env)?;
        if self.conventions.checks_function_first && !function.is_function() {
            return Err(self.stuck(Fault::NotAFunction(function)));
        }
        let argument = if matches!(function, Value::Closure(_)) { Self::pass } else { Self::eval };
        let values: Vec<Value> =
            arguments.iter().map(|&each| argument(self, each, env)).collect::<Evaluated<_>>()?;
        match function {
            Value::Closure(closure) => {
                let Closure { code, env: home, .. } = self.data.heap()[closure];
                let expected = code.parameters.len();
                if values.len() != expected {
                    return Err(self.stuck(Fault::WrongArity {
                        closure: Some(closure),
                        expected,
                        given: values.len(),
                    }));
                }
                let outer = if self.semantics.scope == Scope::Lexical { home } else { env };
                let inner = self.change(|data| data.bind_all(code.parameters, values, outer));
                self.eval(code.body, inner)
            }
            Value::Primitive(builtin) => {
                self.rule("primitive");
                self.operate(builtin.op, &values)
            }
            _ => Err(self.stuck(Fault::NotAFunction(function))),
        }
    }

    /// What a parameter will stand for.
    fn pass(&mut self, argument: ExprId, env: Env) -> Evaluated {
        let passing = self.semantics.passing;
        let in_store = self.conventions.variables_in_store;
        if passing != Passing::Value && self.tree.variable(argument).is_some() {
            match self.meaning(argument, env) {
                Ok(Value::Unset) => {}
                Err(_) if !in_store => {}
                shared => return shared,
            }
        }
        if matches!(passing, Passing::Value | Passing::Reference) {
            return self.eval(argument, env);
        }
        Ok(Value::Place(self.change(|data| data.allocate_delayed(argument, env))))
    }

    fn read_variable(&mut self, cell: Id<Cell>) -> Evaluated {
        let content = self.data.heap()[cell].content;
        let Value::Delayed(thunk) = content else { return Ok(content) };
        self.rule("force");
        let delayed = self.data.heap()[thunk];
        let value = self.eval(delayed.expr, delayed.env)?;
        if self.semantics.passing == Passing::Need {
            self.rule("force-once");
            self.change(|data| data.write(cell, value));
        }
        Ok(value)
    }

    fn set(&mut self, target: ExprId, value: Value, env: Env) -> Evaluated {
        let cell = match self.meaning(target, env)? {
            Value::Place(cell) => cell,
            other => self.checked(Kind::check(other, 0))?,
        };
        Ok(self.change(|data| data.assign(cell, value)))
    }

    fn condition(&mut self, expr: ExprId, env: Env) -> Evaluated<bool> {
        let value = self.eval(expr, env)?;
        self.checked(bool::check(value, 0))
    }
}

/// The rule for a form. Some forms have several, and pick one once a premise is known.
fn usual_rule(expr: Expr) -> &'static str {
    match expr {
        Expr::Constant(_) => "const",
        Expr::Variable(_) => "var",
        Expr::Lambda(_) => "lambda",
        Expr::Call { .. } => "app",
        Expr::Unary { .. } | Expr::Binary { .. } => "op",
        Expr::Logic { op: Connective::And, .. } => "and",
        Expr::Logic { op: Connective::Or, .. } => "or",
        Expr::If { .. } => "if",
        Expr::Let { .. } => "let",
        Expr::Rec { .. } | Expr::RecValue { .. } => "rec",
        Expr::Define { .. } => "define",
        Expr::DefineRec { .. } => "define-rec",
        Expr::Unpair { .. } => "unpair",
        Expr::Sequence { .. } => "seq",
        Expr::While { .. } => "while",
        Expr::Orelse { .. } => "orelse",
        Expr::Set { .. } => "set",
        Expr::Compound { .. } => "modify",
        Expr::Capture { .. } => "vcc",
        Expr::Debug { .. } => "debug",
        Expr::Raise => "raise",
    }
}
