//! The rules. Each premise is a call of `eval`, and the store passes from one to the next.

use std::rc::Rc;

use super::data::{Content, Env, Meaning, Value};
use super::{Abort, Evaluated, Interpreter};
use crate::error::ErrorKind::{NotAFunction, Uncaught, Uninitialized, WrongArity, WrongType};
use crate::machine::{Passing, Scope};
use crate::syntax::{Connective, Constant, Expr, ExprId, Test};

impl Interpreter<'_> {
    pub(super) fn apply_rule(&mut self, expr: ExprId, env: Env) -> Evaluated {
        let tree = self.tree;
        self.rule(usual_rule(tree[expr]));
        match tree[expr] {
            Expr::Constant(Constant::Int(small)) => Ok(Value::Int(Rc::new(small.into()))),
            Expr::Constant(Constant::Big(index)) => {
                self.integer((**tree.big_integer(index)).clone())
            }
            Expr::Constant(Constant::Bool(truth)) => Ok(Value::Bool(truth)),
            Expr::Constant(Constant::Unit) => Ok(Value::Unit),

            Expr::Variable(_) => match self.meaning(expr, env)? {
                Meaning::Value(value) => Ok(value),
                Meaning::Cell(cell) => self.read_variable(cell),
                Meaning::Unassigned => {
                    self.stuck(Uninitialized, "a name is read before it has a value")
                }
            },

            Expr::Lambda(code) => Ok(self.close(expr, code, env)),

            Expr::Call { function, arguments } => self.call(function, &tree[arguments], env),

            // An operator whose name has been rebound is an ordinary call.
            Expr::Unary { op, call: Some(call), .. }
            | Expr::Binary { op, call: Some(call), .. }
                if let Expr::Call { function, arguments } = tree[call]
                    && !matches!(self.meaning(function, env), Ok(Meaning::Value(Value::Primitive(_, meant))) if meant == op) =>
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
                self.check_early(op, &left)?;
                let right = self.eval(right, env)?;
                self.operate(op, &[left, right])
            }

            Expr::Logic { op, left, right } => match (op, self.condition(left, env)?) {
                (Connective::And, false) => Ok(Value::Bool(false)),
                (Connective::Or, true) => Ok(Value::Bool(true)),
                _ => self.eval(right, env),
            },

            Expr::If { test: Test::True, condition, then, otherwise } => {
                let truth = self.condition(condition, env)?;
                self.rule(if truth { "if-true" } else { "if-false" });
                self.eval(if truth { then } else { otherwise }, env)
            }

            Expr::If { test: Test::Zero, condition, then, otherwise } => {
                let Value::Int(number) = self.eval(condition, env)? else {
                    return self.stuck(WrongType, "`if0` needs an integer");
                };
                let is_zero = *number == 0.into();
                self.rule(if is_zero { "if-zero" } else { "if-nonzero" });
                self.eval(if is_zero { then } else { otherwise }, env)
            }

            Expr::Let { name, value, body } => {
                let meaning = match self.conventions.let_follows_passing {
                    true => self.pass(value, env)?,
                    false => Meaning::Value(self.eval(value, env)?),
                };
                let inner = self.bind(name.into(), vec![meaning], env);
                self.eval(body, inner)
            }

            Expr::Rec { names, functions, body } => {
                let inner = self.bind_functions(names, &tree[functions], env);
                self.eval(body, inner)
            }

            Expr::RecValue { name, value, body } => {
                let inner = self.bind(name.into(), vec![Meaning::Unassigned], env);
                self.memory.envs[inner.0].bindings =
                    vec![(name, Meaning::Value(self.eval(value, inner)?))];
                self.note(|this| this.env_definition(inner));
                self.eval(body, inner)
            }

            Expr::Define { name, value } => {
                let value = self.eval(value, env)?;
                self.top_level = self.bind(name.into(), vec![Meaning::Value(value.clone())], env);
                Ok(value)
            }

            Expr::DefineRec { name, function } => {
                self.top_level = self.bind_functions(name.into(), &[function], env);
                match &self.memory.envs[self.top_level.0].bindings[..] {
                    [(_, Meaning::Value(closure))] => Ok(closure.clone()),
                    _ => Ok(Value::Unit),
                }
            }

            Expr::Unpair { names, value, body } => {
                let Value::Pair(pair) = self.eval(value, env)? else {
                    return self.stuck(WrongType, "`unpair` needs a pair");
                };
                let inner = self.bind(
                    names,
                    self.memory.pairs[pair].clone().map(Meaning::Value).into(),
                    env,
                );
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

            Expr::Raise => self.stuck(Uncaught, "the program raised an exception"),
        }
    }

    fn call(&mut self, function: ExprId, arguments: &[ExprId], env: Env) -> Evaluated {
        let function = self.eval(function, env)?;
        if self.conventions.checks_function_first && !function.is_function() {
            return self.stuck(NotAFunction, "only a function can be called");
        }
        if let Value::Closure { code, env: home, .. } = function {
            let passed = arguments
                .iter()
                .map(|&argument| self.pass(argument, env))
                .collect::<Evaluated<Vec<_>>>()?;
            if passed.len() != code.parameters.len() {
                return self.stuck(WrongArity, "the function takes another number of arguments");
            }
            let inner = self.bind(
                code.parameters,
                passed,
                if self.semantics.scope == Scope::Lexical { home } else { env },
            );
            return self.eval(code.body, inner);
        }
        let values = arguments
            .iter()
            .map(|&argument| self.eval(argument, env))
            .collect::<Evaluated<Vec<_>>>()?;
        let Value::Primitive(_, op) = function else {
            return self.stuck(NotAFunction, "only a function can be called");
        };
        self.rule("primitive");
        if op.arity().is_some_and(|arity| arity != values.len()) {
            return self.stuck(WrongArity, "the function takes another number of arguments");
        }
        self.operate(op, &values)
    }

    /// What a parameter will stand for.
    fn pass(&mut self, argument: ExprId, env: Env) -> Evaluated<Meaning> {
        let (passing, in_store) = (self.semantics.passing, self.conventions.variables_in_store);
        if passing != Passing::Value && self.tree.variable(argument).is_some() {
            match self.meaning(argument, env) {
                Ok(Meaning::Unassigned) => {}
                Err(_) if !in_store => {}
                shared => return shared,
            }
        }
        if matches!(passing, Passing::Value | Passing::Reference) {
            return self.eval(argument, env).map(Meaning::Value);
        }
        let cell = self.memory.add_cell(Content::Delayed(argument, env), in_store);
        self.changed(&[cell]);
        Ok(Meaning::Cell(cell))
    }

    fn read_variable(&mut self, cell: usize) -> Evaluated {
        match self.memory.cells[cell].content.clone() {
            Content::Value(value) => Ok(value),
            Content::Empty => self.stuck(Uninitialized, "an empty cell is read"),
            Content::Delayed(argument, env) => {
                self.rule("force");
                let value = self.eval(argument, env)?;
                if self.semantics.passing == Passing::Need {
                    self.rule("force-once");
                    self.write(cell, value.clone());
                }
                Ok(value)
            }
        }
    }

    fn set(&mut self, target: ExprId, value: Value, env: Env) -> Evaluated {
        match self.meaning(target, env)? {
            Meaning::Cell(cell) => Ok(self.write(cell, value)),
            _ => self.stuck(WrongType, "this name has no cell"),
        }
    }

    fn condition(&mut self, expr: ExprId, env: Env) -> Evaluated<bool> {
        match self.eval(expr, env)? {
            Value::Bool(truth) => Ok(truth),
            _ => self.stuck(WrongType, "a condition must be a boolean"),
        }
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
