//! From the core tree to terms. Afterwards no primitive is shadowed or used as a value, so a
//! transform can write `head` or `+` and mean it.

use std::collections::{HashMap, HashSet};

use super::term::{Definition, Form, Phrase, Term, Terms, Var};
use crate::error::Error;
use crate::languages::Program;
use crate::machine::{Expr, Primitive, Value};
use crate::syntax::{BinderId, Constant, ExprId, Symbol};
use crate::theory::{list_as_a_value, not_in_fun, require_stack_for, try_deeper};

struct Reader<'p> {
    program: &'p Program,
    terms: Terms,
    scope: HashMap<Symbol, Vec<Var>>,
}

pub fn read(program: &Program) -> Result<(Terms, Vec<Phrase>), Error> {
    let tree = &program.tree;
    let mut terms = Terms::default();
    require_stack_for(program)?;
    let initial = program.language.conventions.initial.iter().map(|initial| initial.name());
    terms.taken = tree.names().chain(initial).map(str::to_owned).collect();
    let mut seen = HashSet::new();
    let repeated = tree.binders().filter(|binder| !seen.insert(binder.name));
    terms.ambiguous = repeated.map(|binder| tree.name(binder.name).to_owned()).collect();

    let mut reader = Reader { program, terms, scope: HashMap::new() };
    let mut phrases = Vec::new();
    for &phrase in program.phrases.iter() {
        let read = match tree[phrase] {
            Expr::DefineRec { name, function } => {
                Phrase::Define(reader.definition(true, name, function)?)
            }
            Expr::Define { name, value } => {
                let shadowed = reader.initial(tree[name].name);
                let definition = reader.definition(false, name, value)?;
                // If the definition fails, its new name must still mean the primitive.
                let may_fail =
                    reader.terms.can_fail && reader.terms.properties(definition.value).is_serious;
                if let Some(initial) = shadowed.filter(|_| may_fail) {
                    let value = reader.initial_term(initial, tree.binder_name(name), phrase)?;
                    phrases.push(Phrase::define(reader.rebinding(definition.name), value));
                }
                Phrase::Define(definition)
            }
            _ => Phrase::Evaluate(reader.term(phrase)?),
        };
        phrases.push(read);
    }
    Ok((reader.terms, phrases))
}

impl Reader<'_> {
    fn term(&mut self, expr: ExprId) -> Result<Term, Error> {
        let form = try_deeper(|| self.form(expr))??;
        Ok(self.terms.add(form))
    }

    fn each(&mut self, exprs: &[ExprId]) -> Result<Vec<Term>, Error> {
        exprs.iter().map(|&expr| self.term(expr)).collect()
    }

    fn form(&mut self, expr: ExprId) -> Result<Form, Error> {
        let tree = &*self.program.tree;
        Ok(match tree[expr] {
            Expr::Constant(Constant::Int(small)) => Form::Atom(small.to_string()),
            Expr::Constant(Constant::Big(index)) => Form::Atom(tree.big_digits(index).to_owned()),
            Expr::Variable(variable) => {
                match (self.bound(variable.name), self.initial(variable.name)) {
                    (Some(var), _) => Form::Var(var),
                    (_, Some(initial)) => {
                        let term = self.initial_term(initial, tree.name(variable.name), expr)?;
                        self.terms[term].clone()
                    }
                    _ => Form::Atom(tree.name(variable.name).to_owned()),
                }
            }
            Expr::Lambda(lambda) => {
                let parameters =
                    lambda.parameters.iter().map(|parameter| self.enter(parameter)).collect();
                let body = self.term(lambda.body)?;
                lambda.parameters.iter().for_each(|parameter| self.leave(parameter));
                Form::Lambda(parameters, body)
            }
            Expr::Call { function, arguments } => {
                match tree.variable(function).and_then(|variable| self.initial(variable.name)) {
                    Some(Value::Primitive(builtin)) => {
                        self.note_use(builtin.op, function);
                        Form::Primitive(builtin.op, self.each(&tree[arguments])?)
                    }
                    _ => Form::Call(self.term(function)?, self.each(&tree[arguments])?),
                }
            }
            Expr::Unary { call: Some(call), .. } | Expr::Binary { call: Some(call), .. } => {
                self.form(call)?
            }
            Expr::Unary { op, operand, .. } => Form::Primitive(op, self.each(&[operand])?),
            Expr::Binary { op, left, right, .. } => Form::Primitive(op, self.each(&[left, right])?),
            Expr::If { condition, then, otherwise, .. } => {
                Form::If(self.term(condition)?, self.term(then)?, self.term(otherwise)?)
            }
            Expr::While { condition, body } => Form::While(self.term(condition)?, self.term(body)?),
            Expr::Sequence { first, second } => {
                Form::Sequence(self.term(first)?, self.term(second)?)
            }
            Expr::Orelse { first, second } => Form::Orelse(self.term(first)?, self.term(second)?),
            Expr::Let { name, value, body } => self.local(false, name, value, body)?,
            Expr::Rec { names, functions, body }
                if let (Some(name), &[function]) = (names.get(0), &tree[functions]) =>
            {
                self.local(true, name, function, body)?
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
            | Expr::Define { .. }
            | Expr::DefineRec { .. }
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

    fn local(
        &mut self,
        is_recursive: bool,
        name: BinderId,
        value: ExprId,
        body: ExprId,
    ) -> Result<Form, Error> {
        let form = Form::Let(self.definition(is_recursive, name, value)?, self.term(body)?);
        self.leave(name);
        Ok(form)
    }

    /// Reads a definition, and leaves its name in scope.
    fn definition(
        &mut self,
        is_recursive: bool,
        name: BinderId,
        value: ExprId,
    ) -> Result<Definition, Error> {
        let early = is_recursive.then(|| self.enter(name));
        let value = self.term(value)?;
        Ok(Definition { is_recursive, name: early.unwrap_or_else(|| self.enter(name)), value })
    }

    /// A constant of ρ0 as itself, and a function of ρ0 as a lambda that calls it.
    fn initial_term(&mut self, initial: Value, name: &str, at: ExprId) -> Result<Term, Error> {
        let Value::Primitive(builtin) = initial else {
            return Ok(self.terms.add(Form::Atom(name.to_owned())));
        };
        self.note_use(builtin.op, at);
        let arity = builtin.op.arity().ok_or_else(|| list_as_a_value(self.program, at))?;
        let parameters: Vec<Var> =
            ["x", "y"].iter().take(arity).map(|name| self.terms.named(name)).collect();
        self.terms.taken.extend(["x", "y"].map(str::to_owned));
        let operands = parameters.iter().map(|&parameter| self.terms.var(parameter)).collect();
        let body = self.terms.add(Form::Primitive(builtin.op, operands));
        Ok(self.terms.add(Form::Lambda(parameters, body)))
    }

    fn note_use(&mut self, op: Primitive, at: ExprId) {
        if op == Primitive::CallCc {
            self.terms.first_capture.get_or_insert(at);
        }
    }

    fn enter(&mut self, binder: BinderId) -> Var {
        let symbol = self.program.tree[binder].name;
        let name = self.program.tree.binder_name(binder);
        let var = match (self.bound(symbol), self.initial(symbol)) {
            (Some(outer), _) => self.rebinding(outer),
            (_, Some(Value::Primitive(builtin))) if !name.chars().all(char::is_alphabetic) => {
                self.terms.fresh(builtin.op.name())
            }
            (_, Some(_)) => self.terms.fresh(name),
            _ => self.terms.named(name),
        };
        if self.terms.ambiguous.contains(name) {
            self.terms.ambiguous.insert(self.terms.name(var).to_owned());
        }
        self.scope.entry(symbol).or_default().push(var);
        var
    }

    /// Another binding of the same name.
    fn rebinding(&mut self, var: Var) -> Var {
        let name = self.terms.name(var).to_owned();
        self.terms.named(&name)
    }

    fn leave(&mut self, binder: BinderId) {
        self.scope.entry(self.program.tree[binder].name).or_default().pop();
    }

    fn bound(&self, name: Symbol) -> Option<Var> {
        self.scope.get(&name)?.last().copied()
    }

    /// What a name means in ρ0, unless the program has bound it.
    fn initial(&self, name: Symbol) -> Option<Value> {
        let meaning = self.program.conventions.initial_value(self.program.tree.name(name));
        meaning.filter(|_| self.bound(name).is_none())
    }
}
