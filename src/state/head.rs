//! What makes two expressions the same, apart from their parts. How each is spelled does not count.

use std::mem::{self, Discriminant};

use crate::machine::{Expr, Primitive, Tree};
use crate::syntax::{Connective, Constant, ExprId, Fits, Shape, Test};

/// All of an expression but its parts.
#[derive(PartialEq)]
pub struct Head<'t> {
    form: Discriminant<Expr>,
    detail: Detail<'t>,
    /// The names that it binds.
    binders: Vec<&'t str>,
}

#[derive(PartialEq)]
enum Detail<'t> {
    None,
    Constant(Discriminant<Constant>, String),
    Name(&'t str),
    Operator(Primitive),
    Connective(Connective),
    Test(Test),
    Shape(Shape),
    HasRest(bool),
    Fields(Vec<(&'t str, bool)>),
    MustRaise(bool),
    /// The first function of a struct's declaration.
    Struct(u32),
    Fits(Fits<Primitive>),
}

impl<'t> Head<'t> {
    pub fn of(tree: &'t Tree, expr: ExprId) -> Head<'t> {
        let form = tree[expr];
        let detail = match form {
            Expr::Constant(it) => Detail::Constant(mem::discriminant(&it), spelled(tree, it)),
            Expr::Variable(variable) => Detail::Name(tree.name(variable.name)),
            Expr::Field { name, .. } | Expr::SetField { name, .. } => Detail::Name(tree.name(name)),
            Expr::Unary { op, .. } | Expr::Binary { op, .. } | Expr::Compound { op, .. } => {
                Detail::Operator(op)
            }
            Expr::Logic { op, .. } => Detail::Connective(op),
            Expr::If { test, .. } => Detail::Test(test),
            Expr::Datum { shape, .. } => Detail::Shape(shape),
            Expr::Lambda(lambda) => Detail::HasRest(lambda.has_rest),
            Expr::Record { .. } => Detail::Fields(field_names(tree, expr)),
            Expr::Try { must_raise, .. } => Detail::MustRaise(must_raise),
            Expr::Struct { first_function, .. } => Detail::Struct(first_function),
            // The predicate is a part of the clause's guard.
            Expr::Pattern { fits: Fits::Guarded(_), .. } => Detail::None,
            Expr::Pattern { fits, .. } => Detail::Fits(fits),
            Expr::Call { .. }
            | Expr::Promise { .. }
            | Expr::Match { .. }
            | Expr::Clause { .. }
            | Expr::Let { .. }
            | Expr::Rec { .. }
            | Expr::RecValue { .. }
            | Expr::Bind { .. }
            | Expr::Loop { .. }
            | Expr::Block { .. }
            | Expr::Item { .. }
            | Expr::Quote { .. }
            | Expr::Pair { .. }
            | Expr::Location { .. }
            | Expr::Define { .. }
            | Expr::DefineRec { .. }
            | Expr::Unpair { .. }
            | Expr::Sequence { .. }
            | Expr::While { .. }
            | Expr::Orelse { .. }
            | Expr::Set { .. }
            | Expr::Capture { .. }
            | Expr::Debug { .. }
            | Expr::Raise => Detail::None,
        };
        let binders = form.scope().into_iter().flat_map(|(names, _)| names.iter());
        let binders = binders.map(|binder| tree.binder_name(binder)).collect();
        Head { form: mem::discriminant(&form), detail, binders }
    }
}

/// The name of each field of the expression `record`, and whether it has a cell.
pub fn field_names(tree: &Tree, record: ExprId) -> Vec<(&str, bool)> {
    tree.fields(record).iter().map(|field| (tree.name(field.name), field.has_cell)).collect()
}

/// Scheme writes a body with definitions as `(let () …)`, so that is the body itself.
pub fn without_empty_let(tree: &Tree, expr: ExprId) -> ExprId {
    match tree[expr] {
        Expr::Bind { names, body, .. }
            if names.len() == 0 && matches!(tree[body], Expr::Rec { .. } | Expr::Block { .. }) =>
        {
            body
        }
        _ => expr,
    }
}

fn spelled(tree: &Tree, constant: Constant) -> String {
    match constant {
        Constant::Int(small) => small.to_string(),
        Constant::Big(index) => tree.big_digits(index).to_owned(),
        Constant::Bool(truth) => truth.to_string(),
        Constant::Char(character) => character.to_string(),
        Constant::Unit | Constant::Nil => String::new(),
        Constant::Float(bits) => bits.to_string(),
        Constant::Fraction(index) => {
            format!("{}/{}", tree.big_digits(index), tree.big_digits(index + 1))
        }
        Constant::String(text) | Constant::Symbol(text) => tree.name(text).to_owned(),
    }
}
