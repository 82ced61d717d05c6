//! The rules. Each premise is a call of `eval`, and the store passes from one to the next.

use std::iter;

use super::{Abort, Evaluated, Interpreter};
use crate::machine::{
    Cell, Closure, Env, Expr, Fault, Id, OperandType, Pair, Passing, Primitive, RecordKind, Scope,
    Value,
};
use crate::syntax::{Connective, ExprId, Test};
use crate::theory::try_deeper;

impl Interpreter<'_> {
    pub(super) fn apply_rule(&mut self, expr: ExprId, env: Env) -> Evaluated {
        let tree = self.tree;
        self.rule(usual_rule(tree[expr]));
        match tree[expr] {
            Expr::Quote { holes, .. } if !holes.is_empty() => {
                self.rule("quasiquote");
                let fillings = self.each(&tree[holes], env)?;
                self.attempt(|data| data.quotation(expr, &fillings))
            }

            Expr::Constant(_) | Expr::Quote { .. } => self.attempt(|data| data.literal(expr)),

            Expr::Variable(variable) => match self.meaning(expr, env) {
                Ok(Value::Place(cell)) => self.read_variable(cell),
                Ok(Value::Unset) => Err(self.stuck(Fault::Unassigned)),
                Err(_) if self.conventions.normalizes => {
                    self.rule("free");
                    Ok(self.data.variable_term(variable.name, 0))
                }
                meaning => meaning,
            },

            Expr::Lambda(code) => Ok(self.change(|data| data.close(expr, code, env))),

            Expr::Call { function, arguments } => self.call(expr, function, &tree[arguments], env),

            // An operator whose name has been rebound is an ordinary call.
            Expr::Unary { op, call: Some(call), .. }
            | Expr::Binary { op, call: Some(call), .. }
                if let Expr::Call { function, arguments } = tree[call]
                    && !matches!(self.meaning(function, env), Ok(Value::Primitive(meant)) if meant.op == op) =>
            {
                self.rule("app");
                self.call(expr, function, &tree[arguments], env)
            }

            Expr::Unary { op, operand, .. } => {
                let operand = self.eval(operand, env)?;
                self.operator(expr, op, &[operand], env)
            }

            Expr::Binary { op, left, right, .. } => {
                let left = self.eval(left, env)?;
                self.checked(self.data.check_left_operand(op, left))?;
                let right = self.eval(right, env)?;
                self.operator(expr, op, &[left, right], env)
            }

            Expr::Logic { op, left, right } => {
                let left = self.eval(left, env)?;
                let is_settled = self.checked(self.data.truth(left))? == (op == Connective::Or);
                if is_settled { Ok(left) } else { self.eval(right, env) }
            }

            Expr::If { test: Test::True, condition, then, otherwise } => {
                let condition = self.eval(condition, env)?;
                if let Value::Term(_) = condition {
                    return self.stuck_if(expr, condition, [then, otherwise], env);
                }
                let truth = self.checked(self.data.truth(condition))?;
                self.rule(if truth { "if-true" } else { "if-false" });
                self.eval(if truth { then } else { otherwise }, env)
            }

            Expr::If { test: Test::Zero, condition, then, otherwise } => {
                let number = self.eval(condition, env)?;
                let is_zero =
                    matches!(self.operate(Primitive::IsZero, &[number], env)?, Value::True);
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
                self.change(|data| data.initialize(inner, value, inner));
                self.eval(body, inner)
            }

            Expr::Bind { names, values, body } => {
                let values = self.each(&tree[values], env)?;
                let inner = self.change(|data| data.bind_all(names, values, env));
                self.eval(body, inner)
            }

            Expr::Loop { name, function, values } => {
                let values = self.each(&tree[values], env)?;
                let Some(code) = tree.lambda(function) else { return self.eval(function, env) };
                let inner = self.change(|data| {
                    let recursive = data.bind_recursive(name.into(), &[function], env);
                    data.bind_all(code.parameters, values, recursive)
                });
                self.eval(code.body, inner)
            }

            Expr::Block { names, items, body } => {
                let inner =
                    self.change(|data| data.bind_all(names, iter::repeat(Value::Unset), env));
                for &item in &tree[items] {
                    let value =
                        if let Expr::Item { value, .. } = tree[item] { value } else { item };
                    let value = self.eval(value, inner)?;
                    self.change(|data| data.complete_item(item, value, inner));
                }
                self.eval(body, inner)
            }

            Expr::Define { name, value } => {
                let value = match self.conventions.normalizes {
                    true => self.put_off(value, env)?,
                    false => self.eval(value, env)?,
                };
                self.change(|data| data.define(name, value));
                Ok(value)
            }

            Expr::Struct { names, first_function } => {
                self.change(|data| data.define_struct(names, first_function));
                Ok(Value::Unit)
            }

            Expr::Promise { body } => Ok(self.change(|data| data.promise(body, env))),

            Expr::Try { .. } => self.handle(expr, env),

            Expr::Match { subject, clauses } => self.choose(subject, &tree[clauses], env),

            Expr::DefineRec { name, function } => {
                Ok(self.change(|data| data.define_function(name, function)).1)
            }

            Expr::Record { values, .. } => {
                let values = self.each(&tree[values], env)?;
                Ok(self.change(|data| data.record(RecordKind::Literal(expr), &values)))
            }

            Expr::Field { name, operands } => {
                let record = self.eval(tree[operands][0], env)?;
                self.attempt(|data| data.read_field(record, name))
            }

            Expr::SetField { name, operands } => {
                let operands = self.each(&tree[operands], env)?;
                self.attempt(|data| data.write_field(operands[0], name, operands[1]))
            }

            Expr::Pair { head, tail } if self.semantics.passing.delays() => {
                self.attempt(|data| data.delayed_pair(head, tail, env))
            }

            Expr::Pair { head, tail } => {
                let halves = self.each(&[head, tail], env)?;
                self.operate(Primitive::Pair, &halves, env)
            }

            Expr::Location { variable } => Ok(Value::Address(self.cell_of(variable, env)?)),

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
                let result = self.operate(op, &operands, env)?;
                self.set(target, result, env)
            }

            Expr::Debug { body } | Expr::Capture { body, .. } => self.eval(body, env),

            Expr::Raise => Err(self.stuck(Fault::Raised)),

            Expr::Item { .. } | Expr::Datum { .. } | Expr::Clause { .. } | Expr::Pattern { .. } => {
                Err(self.stuck(Fault::Unsupported("is not an expression")))
            }
        }
    }

    fn operator(&mut self, site: ExprId, op: Primitive, operands: &[Value], env: Env) -> Evaluated {
        self.built_in = self.tree.spelling(site).word.map(|word| self.tree.name(word).to_owned());
        match self.operate(op, operands, env) {
            Err(Abort::Stuck(fault, _))
                if matches!(*fault, Fault::WrongType { found: Value::Term(_), .. }) =>
            {
                self.stuck_term(site, operands)
            }
            other => other,
        }
    }

    fn call(
        &mut self,
        site: ExprId,
        function: ExprId,
        arguments: &[ExprId],
        env: Env,
    ) -> Evaluated {
        let function = self.eval(function, env)?;
        if self.conventions.checks_function_first && !function.is_function() {
            return Err(self.stuck(Fault::NotAFunction(function)));
        }
        let mut values = Vec::new();
        for (position, &argument) in arguments.iter().enumerate() {
            let is_passed = matches!(function, Value::Closure(closure) if !self.data.heap()[closure].code.is_in_rest(position));
            values.push(if is_passed {
                self.pass(argument, env)?
            } else {
                self.eval(argument, env)?
            });
        }
        if let Value::Term(_) = function {
            return self.stuck_term(site, &[&[function], &values[..]].concat());
        }
        self.invoke(function, values, env)
    }

    fn each(&mut self, exprs: &[ExprId], env: Env) -> Evaluated<Vec<Value>> {
        exprs.iter().map(|&each| self.eval(each, env)).collect()
    }

    /// Calls `function` from `env`.
    pub(super) fn invoke(&mut self, function: Value, values: Vec<Value>, env: Env) -> Evaluated {
        self.built_in = self.data.built_in_name(function).map(str::to_owned);
        match function {
            Value::Closure(closure) => {
                let Closure { code, env: home, .. } = self.data.heap()[closure];
                let outer = if self.semantics.scope == Scope::Lexical { home } else { env };
                let inner = match values.len() == code.parameters.len() && !code.has_rest {
                    true => self.change(|data| data.bind_all(code.parameters, values, outer)),
                    false => self.attempt(|data| data.bind_unevenly(closure, values, outer))?,
                };
                self.eval(code.body, inner)
            }
            Value::Primitive(builtin) => {
                self.rule("primitive");
                // `apply` may be given `apply`, as often as a list is long.
                try_deeper(|| self.operate(builtin.op, &values, env))
                    .unwrap_or_else(|error| Err(Abort::Error(self.here(error))))
            }
            Value::StructFunction(index) => {
                let (rule, result) =
                    self.attempt(|data| data.use_struct_function(index, &values))?;
                self.rule(rule.name());
                Ok(result)
            }
            _ => Err(self.stuck(Fault::NotAFunction(function))),
        }
    }

    /// What a parameter will stand for.
    fn pass(&mut self, argument: ExprId, env: Env) -> Evaluated {
        match self.semantics.passing {
            Passing::Name | Passing::Need => self.put_off(argument, env),
            Passing::Reference => {
                self.shared(argument, env).unwrap_or_else(|| self.eval(argument, env))
            }
            Passing::Value => self.eval(argument, env),
        }
    }

    /// The binding of `argument`, if it is a variable that has one to share.
    fn shared(&mut self, argument: ExprId, env: Env) -> Option<Evaluated> {
        self.tree.variable(argument)?;
        match self.meaning(argument, env) {
            Ok(Value::Unset) => None,
            Err(_) if !self.conventions.variables_in_store => None,
            shared => Some(shared),
        }
    }

    fn put_off(&mut self, argument: ExprId, env: Env) -> Evaluated {
        if let Some(shared) = self.shared(argument, env) {
            return shared;
        }
        Ok(Value::Place(self.change(|data| data.allocate_delayed(argument, env))))
    }

    pub(super) fn read_variable(&mut self, cell: Id<Cell>) -> Evaluated {
        let content = self.data.heap()[cell].content;
        let thunk = match content {
            Value::Delayed(thunk) => thunk,
            Value::Unset => return Err(self.stuck(Fault::Unassigned)),
            _ => return Ok(content),
        };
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
        let cell = self.cell_of(target, env)?;
        Ok(self.change(|data| data.assign(cell, value)))
    }

    fn cell_of(&mut self, site: ExprId, env: Env) -> Evaluated<Id<Cell>> {
        match self.meaning(site, env)? {
            Value::Place(cell) => Ok(cell),
            _ => Err(self.stuck(Fault::Unbound { site, env })),
        }
    }

    pub(super) fn condition(&mut self, expr: ExprId, env: Env) -> Evaluated<bool> {
        let value = self.eval(expr, env)?;
        self.checked(self.data.truth(value))
    }
}

/// The rule for a form. Some forms have several, and pick one once a premise is known.
fn usual_rule(expr: Expr) -> &'static str {
    match expr {
        Expr::Constant(_) | Expr::Quote { .. } | Expr::Datum { .. } => "const",
        Expr::Variable(_) => "var",
        Expr::Lambda(_) => "lambda",
        Expr::Call { .. } => "app",
        Expr::Unary { .. } | Expr::Binary { .. } => "op",
        Expr::Logic { op: Connective::And, .. } => "and",
        Expr::Logic { op: Connective::Or, .. } => "or",
        Expr::If { .. } => "if",
        Expr::Let { .. } | Expr::Bind { .. } => "let",
        Expr::Loop { .. } => "loop",
        Expr::Rec { .. } | Expr::RecValue { .. } | Expr::Block { .. } | Expr::Item { .. } => "rec",
        Expr::Define { .. } => "define",
        Expr::DefineRec { .. } => "define-rec",
        Expr::Record { .. } => "record",
        Expr::Field { .. } => "field-read",
        Expr::SetField { .. } => "field-write",
        Expr::Pair { .. } => "pair",
        Expr::Location { .. } => "locate",
        Expr::Unpair { .. } => "unpair",
        Expr::Sequence { .. } => "seq",
        Expr::While { .. } => "while",
        Expr::Orelse { .. } => "orelse",
        Expr::Set { .. } => "set",
        Expr::Compound { .. } => "modify",
        Expr::Capture { .. } => "vcc",
        Expr::Debug { .. } => "debug",
        Expr::Raise => "raise",
        Expr::Try { .. } => "try",
        Expr::Promise { .. } => "promise",
        Expr::Struct { .. } => "struct",
        Expr::Match { .. } | Expr::Clause { .. } | Expr::Pattern { .. } => "match",
    }
}
