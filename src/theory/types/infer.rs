//! The typing rules.

use super::unify::{Constructor, Type};
use super::{Assumption, Checker, Judgement};
use crate::error::{Error, ErrorKind};
use crate::machine::{Comparable, Expr, Primitive, Value};
use crate::syntax::{BinderId, Binders, Constant, ExprId};
use crate::theory::{list_as_a_value, not_in_fun, try_deeper};

type Inferred = Result<Type, Error>;

impl Checker<'_> {
    /// Derives Γ ⊢ `expr` : A, and gives A.
    pub(super) fn infer(&mut self, expr: ExprId) -> Inferred {
        self.check_time_limit(expr)?;
        let index = self.judgements.len();
        let depth = self.path.len();
        let context = self.context;
        self.judgements.push(Judgement {
            depth,
            rule: "",
            context,
            site: expr,
            of: None,
            extends: None,
        });
        self.path.push(index);
        let (rule, of) = try_deeper(|| self.apply_rule(expr))??;
        self.path.pop();
        self.judgements[index].rule = rule;
        self.judgements[index].of = Some(of);
        Ok(of)
    }

    fn apply_rule(&mut self, expr: ExprId) -> Result<(&'static str, Type), Error> {
        let tree = &*self.program.tree;
        let outer = self.context;
        Ok(match tree[expr] {
            Expr::Variable(_) => ("var", self.variable(expr)?),
            Expr::Lambda(lambda) => {
                let parameters = self
                    .recursive_parameters
                    .take()
                    .unwrap_or_else(|| self.type_variables(lambda.parameters));
                self.assume(lambda.parameters, &parameters);
                let result = self.infer(lambda.body)?;
                self.forget(lambda.parameters, outer);
                ("lambda", self.types.function(&parameters, result))
            }
            Expr::Call { function, arguments } if self.initial(function).is_some_and(is_list) => {
                let item = self.types.variable();
                tree[arguments].iter().try_for_each(|&argument| self.expect(argument, item))?;
                ("list", self.types.constructed(Constructor::List, &[item]))
            }
            Expr::Call { function, arguments } => {
                ("app", self.call(expr, function, &tree[arguments])?)
            }
            Expr::Unary { call: Some(call), .. } | Expr::Binary { call: Some(call), .. }
                if let Expr::Call { function, arguments } = tree[call]
                    && self.initial(function).is_none() =>
            {
                ("app", self.call(expr, function, &tree[arguments])?)
            }
            Expr::Unary { op, operand, .. } => ("op", self.operator(op, &[operand])?),
            Expr::Binary { op, left, right, .. } => ("op", self.operator(op, &[left, right])?),
            Expr::If { condition, then, otherwise, .. } => {
                self.condition(condition)?;
                ("if", self.alike(then, otherwise)?)
            }
            Expr::Orelse { first, second } => ("orelse", self.alike(first, second)?),
            Expr::While { condition, body } => {
                self.condition(condition)?;
                self.infer(body)?;
                ("while", self.any_list())
            }
            Expr::Sequence { first, second } => {
                ("seq", self.infer(first).and_then(|_| self.infer(second))?)
            }
            Expr::Define { name, value } => ("val", self.define(name, value)?),
            Expr::DefineRec { name, function } => ("rec", self.define_recursive(name, function)?),
            Expr::Let { name, value, body } => {
                let of = self.define(name, value).and_then(|_| self.infer(body))?;
                self.forget(name.into(), outer);
                ("let", of)
            }
            Expr::Rec { names, functions, body }
                if let (Some(name), &[function]) = (names.get(0), &tree[functions]) =>
            {
                let of = self.define_recursive(name, function).and_then(|_| self.infer(body))?;
                self.forget(names, outer);
                ("let-rec", of)
            }
            Expr::Constant(Constant::Int(_) | Constant::Big(_)) => {
                ("const", self.types.constructed(Constructor::Int, &[]))
            }
            Expr::Constant(_)
            | Expr::Bind { .. }
            | Expr::Loop { .. }
            | Expr::Block { .. }
            | Expr::Item { .. }
            | Expr::Quote { .. }
            | Expr::Datum { .. }
            | Expr::Logic { .. }
            | Expr::Rec { .. }
            | Expr::RecValue { .. }
            | Expr::Unpair { .. }
            | Expr::Set { .. }
            | Expr::Compound { .. }
            | Expr::Capture { .. }
            | Expr::Debug { .. }
            | Expr::Record { .. }
            | Expr::Field { .. }
            | Expr::SetField { .. }
            | Expr::Pair { .. }
            | Expr::Location { .. }
            | Expr::Try { .. }
            | Expr::Promise { .. }
            | Expr::Struct { .. }
            | Expr::Match { .. }
            | Expr::Clause { .. }
            | Expr::Pattern { .. }
            | Expr::Raise => return Err(not_in_fun(self.program, expr)),
        })
    }

    fn variable(&mut self, expr: ExprId) -> Inferred {
        if let Some(assumption) = self.assumption(expr) {
            assumption.first_use.get_or_insert(expr);
            return Ok(assumption.of);
        }
        match self.initial(expr) {
            Some(list) if is_list(list) => Err(list_as_a_value(self.program, expr)),
            Some(Value::Primitive(builtin)) => Ok(self.primitive(builtin.op)),
            Some(Value::Nil) => Ok(self.any_list()),
            Some(_) => Ok(self.types.constructed(Constructor::Bool, &[])),
            None => {
                let message =
                    format!("`{}` is not defined, so it has no type", self.printer.expr(expr));
                Err(self.program.error(ErrorKind::IllTyped, expr, message))
            }
        }
    }

    /// The type of `nil`: a list whose items may have any type.
    fn any_list(&mut self) -> Type {
        let item = self.types.variable();
        self.types.constructed(Constructor::List, &[item])
    }

    /// A fresh instance of a primitive's type.
    fn primitive(&mut self, op: Primitive) -> Type {
        let any = self.types.variable();
        let types = &mut self.types;
        let [int, bool] = [Constructor::Int, Constructor::Bool]
            .map(|constructor| types.constructed(constructor, &[]));
        let [list, cell] = [Constructor::List, Constructor::Cell]
            .map(|constructor| types.constructed(constructor, &[any]));
        let compares_anything =
            self.program.language.conventions.comparable == Comparable::Structures;
        match op {
            Primitive::Equal | Primitive::Unequal if compares_anything => {
                types.function(&[any, any], bool)
            }
            Primitive::IsInteger => types.function(&[any], bool),
            Primitive::Pair => types.function(&[any, list], list),
            Primitive::First => types.function(&[list], any),
            Primitive::Second => types.function(&[list], list),
            Primitive::NewEmpty => types.function(&[], cell),
            Primitive::Read => types.function(&[cell], any),
            Primitive::Write => types.function(&[cell, any], any),
            Primitive::Print => types.function(&[any], any),
            Primitive::Fail => types.function(&[], any),
            // Peirce's law: (('a ⇒ 'b) ⇒ 'a) ⇒ 'a
            Primitive::CallCc => {
                let never = types.variable();
                let continuation = types.function(&[any], never);
                let receiver = types.function(&[continuation], any);
                types.function(&[receiver], any)
            }
            Primitive::Equal
            | Primitive::Less
            | Primitive::AtMost
            | Primitive::Greater
            | Primitive::AtLeast => types.function(&[int, int], bool),
            // The other primitives are arithmetic.
            _ => types.function(&vec![int; op.operand_types().len()], int),
        }
    }

    fn operator(&mut self, op: Primitive, operands: &[ExprId]) -> Inferred {
        let primitive = self.primitive(op);
        let unused = self.primitive(op);
        let [signature, fresh] =
            [primitive, unused].map(|of| self.types.signature(of).unwrap_or_default());
        for (index, &operand) in operands.iter().enumerate() {
            let found = self.infer(operand)?;
            if let Err(error) = self.agree(operand, found, signature[index]) {
                // In `c := true`, it may be an earlier use of `c` that rules `true` out.
                let is_free = index > 0
                    && error.0.hints.is_empty()
                    && self.types.unify(fresh[index], found).is_ok();
                let cause = is_free.then(|| self.used_at_two_types(operands[0], fresh[0]));
                return Err(error.hint_if(cause.flatten()));
            }
        }
        Ok(signature[operands.len()])
    }

    fn call(&mut self, call: ExprId, function: ExprId, arguments: &[ExprId]) -> Inferred {
        let callee = self.infer(function)?;
        let given: Vec<Type> =
            arguments.iter().map(|&argument| self.infer(argument)).collect::<Result<_, _>>()?;
        let result = self.types.variable();
        let wanted = self.types.function(&given, result);
        let Err(clash) = self.types.unify(callee, wanted) else { return Ok(result) };

        Err(self.wrong_call(call, function, arguments, callee, wanted, clash))
    }

    fn condition(&mut self, expr: ExprId) -> Result<(), Error> {
        let bool = self.types.constructed(Constructor::Bool, &[]);
        self.expect(expr, bool)
    }

    /// Infers the type of two alternatives, which must have the same one.
    fn alike(&mut self, first: ExprId, second: ExprId) -> Inferred {
        let of = self.infer(first)?;
        self.expect(second, of).map(|()| of)
    }

    fn define(&mut self, name: BinderId, value: ExprId) -> Inferred {
        let of = self.infer(value)?;
        self.assume(name.into(), &[of]);
        Ok(of)
    }

    fn define_recursive(&mut self, name: BinderId, function: ExprId) -> Inferred {
        // Knowing the parameters from the start finds a wrong recursive call where it is made.
        let lambda = self.program.tree.lambda(function);
        let parameters =
            lambda.map(|lambda| self.type_variables(lambda.parameters)).unwrap_or_default();
        let result = self.types.variable();
        let of = self.types.function(&parameters, result);
        self.recursive_parameters = Some(parameters);
        self.assume(name.into(), &[of]);
        self.expect(function, of)?;
        let settled = Assumption { of, at_first: self.types.copy(of), first_use: None };
        let assumptions = self.scope.entry(self.program.tree[name].name).or_default();
        assumptions.pop();
        assumptions.push(settled);
        Ok(of)
    }

    fn type_variables(&mut self, names: Binders) -> Vec<Type> {
        names.iter().map(|_| self.types.variable()).collect()
    }

    fn assume(&mut self, names: Binders, types: &[Type]) {
        for (name, &of) in names.iter().zip(types) {
            let assumption = Assumption { of, at_first: self.types.copy(of), first_use: None };
            self.scope.entry(self.program.tree[name].name).or_default().push(assumption);
        }
        if let (Some(&index), false) = (self.path.last(), types.is_empty()) {
            self.contexts += 1;
            self.context = self.contexts;
            self.judgements[index].extends =
                Some((self.context, names.iter().zip(types.iter().copied()).collect()));
        }
    }

    fn forget(&mut self, names: Binders, outer: usize) {
        for name in names.iter() {
            self.scope.entry(self.program.tree[name].name).or_default().pop();
        }
        self.context = outer;
    }

    pub(super) fn assumption(&mut self, variable: ExprId) -> Option<&mut Assumption> {
        self.scope.get_mut(&self.program.tree.variable(variable)?.name)?.last_mut()
    }

    /// What a variable means in ρ0, unless the program has bound it.
    fn initial(&mut self, variable: ExprId) -> Option<Value> {
        let name = self.program.tree.name(self.program.tree.variable(variable)?.name);
        let conventions = &self.program.language.conventions;
        conventions.initial_value(name).filter(|_| self.assumption(variable).is_none())
    }

    fn expect(&mut self, expr: ExprId, wanted: Type) -> Result<(), Error> {
        let found = self.infer(expr)?;
        self.agree(expr, found, wanted)
    }
}

fn is_list(value: Value) -> bool {
    matches!(value, Value::Primitive(builtin) if builtin.op == Primitive::List)
}
