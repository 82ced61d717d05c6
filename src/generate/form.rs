//! The forms of a program: its constructs and operators, each as it is spelled.

use super::types::Type;
use crate::languages::Program;
use crate::machine::{Expr, Primitive, Rule, Tree, Value};
use crate::syntax::{self, Connective, Constant, ExprId, Test};

/// The most parameters, arguments or bindings that a generated form has.
const MOST_ITEMS: usize = 3;

#[derive(Clone, PartialEq)]
pub struct Form {
    pub construct: Construct,
    pub spelling: Spelling,
    /// The spelling of the lambda that a definition such as `rec f(x) = e` includes.
    pub function_spelling: Spelling,
}

/// A [`syntax::Spelling`] that belongs to no one tree.
#[derive(Clone, Default, PartialEq)]
pub struct Spelling {
    pub alternate: bool,
    pub merged: bool,
    pub word: Option<String>,
}

/// The constructs that can be generated. A number counts parameters, arguments or bindings.
#[derive(Clone, PartialEq)]
pub enum Construct {
    Integer,
    Float,
    Text,
    Boolean(bool),
    Unit,
    Nil,
    /// `'()`
    QuotedNil,
    /// A constant of the initial environment, such as Fun's `true`.
    Named(String, Type),
    Variable,
    Lambda(usize),
    Call(usize),
    Operator(Primitive, usize),
    /// A call of a function of the initial environment, by its name.
    Builtin(&'static str, Primitive, usize),
    Logic(Connective),
    If(Test),
    /// `let x = e in b`
    Let,
    /// `let f(x) = e in b`
    LetFunction(usize),
    LetRec(usize),
    LetParallel(usize),
    NamedLet(usize),
    Unpair,
    Define,
    DefineFunction(usize),
    DefineRec(usize),
    /// An expression at the top level that has more phrases after it.
    Phrase,
    Sequence,
    While,
    Set,
    Compound(Primitive),
    Location,
    Pair,
    Record {
        has_cells: bool,
    },
    Field,
    SetField,
    Capture,
    Orelse,
    Try,
    Debug,
    Promise,
}

impl Form {
    fn plain(construct: Construct) -> Form {
        Form { construct, spelling: Spelling::default(), function_spelling: Spelling::default() }
    }

    /// Whether the two are one form, though one may be written as part of its parent.
    pub fn is_like(&self, other: &Form) -> bool {
        self.construct == other.construct
            && self.spelling.alternate == other.spelling.alternate
            && self.spelling.word == other.spelling.word
            && self.function_spelling == other.function_spelling
    }
}

impl Construct {
    /// The primitive that it applies, and to how many operands.
    pub fn operation(&self) -> Option<(Primitive, usize)> {
        match *self {
            Construct::Operator(op, count) | Construct::Builtin(_, op, count) => Some((op, count)),
            _ => None,
        }
    }

    pub fn is_leaf(&self) -> bool {
        use Construct::*;
        matches!(
            self,
            Integer | Float | Text | Boolean(_) | Unit | Nil | QuotedNil | Named(..) | Variable
        )
    }

    /// Whether it assigns or prints.
    pub fn has_effect(&self) -> bool {
        let rule = self.operation().and_then(|(op, _)| op.effect());
        matches!(self, Construct::Set | Construct::Compound(_) | Construct::SetField)
            || matches!(rule, Some(Rule::Write | Rule::Print | Rule::Display))
    }

    /// Whether it stands at the top level, with the rest of the program as its last part.
    pub fn is_phrase(&self) -> bool {
        use Construct::{Define, DefineFunction, DefineRec, Phrase};
        matches!(self, Define | DefineFunction(_) | DefineRec(_) | Phrase)
    }
}

impl Spelling {
    fn of(tree: &Tree, expr: ExprId) -> Spelling {
        let syntax::Spelling { alternate, merged, word } = tree.spelling(expr);
        Spelling { alternate, merged, word: word.map(|word| tree.name(word).to_owned()) }
    }
}

/// The forms that `program` is written with, once each. `None` stands for any that is not generated.
pub fn forms_of(program: &Program) -> Vec<Option<Form>> {
    let tree = &*program.tree;
    let mut forms = Vec::new();
    let is_expression = |&phrase: &ExprId| tree[phrase].scope().is_none();
    if program.phrases.iter().rev().skip(1).any(is_expression) {
        forms.push(Some(Form::plain(Construct::Phrase)));
    }
    let mut pending = Vec::from_iter(program.phrases.iter().rev().copied());
    while let Some(expr) = pending.pop() {
        let form = form_of(program, expr);
        pending.extend(written_parts(tree, expr, form.as_ref()).into_iter().rev());
        // The inner lambda of `λx y. e` is no form of its own. A sequence in a body is one.
        let stands_alone = matches!(tree[expr], Expr::Sequence { .. } | Expr::Rec { .. });
        if (stands_alone || !tree.spelling(expr).merged) && !forms.contains(&form) {
            forms.push(form);
        }
    }
    forms
}

/// The expressions inside `expr`, without the parts that belong to its own `form`.
fn written_parts(tree: &Tree, expr: ExprId, form: Option<&Form>) -> Vec<ExprId> {
    let parts = tree[expr].parts(tree);
    let body = |part| tree.lambda(part).map_or(part, |lambda| lambda.body);
    match tree[expr] {
        _ if is_from_library(tree, expr) => Vec::new(),
        Expr::Quote { holes, .. } => tree[holes].to_vec(),
        Expr::Clause { .. } => parts.skip(1).collect(),
        Expr::Rec { functions, body: last, .. } => {
            tree[functions].iter().copied().map(body).chain([last]).collect()
        }
        Expr::DefineRec { function, .. } => vec![body(function)],
        Expr::Loop { function, values, .. } => [&tree[values], &[body(function)][..]].concat(),
        _ if matches!(form, Some(Form { construct: Construct::Builtin(..), .. })) => {
            parts.skip(1).collect()
        }
        _ => parts.collect(),
    }
}

/// A function that is written in Scheme has all its nodes at the place of its name.
fn is_from_library(tree: &Tree, expr: ExprId) -> bool {
    tree.lambda(expr).is_some_and(|lambda| tree.span(lambda.body) == tree.span(expr))
}

fn form_of(program: &Program, expr: ExprId) -> Option<Form> {
    let tree = &*program.tree;
    let few = |count: usize| (count <= MOST_ITEMS).then_some(count);
    let arity = |function| few(tree.lambda(function).filter(|it| !it.has_rest)?.parameters.len());
    let is_header = |value| tree.lambda(value).is_some() && tree.spelling(value).merged;
    let defining = |construct: fn(usize) -> Construct, function| {
        Some(Form {
            construct: construct(arity(function)?),
            spelling: Spelling::of(tree, expr),
            function_spelling: Spelling::of(tree, function),
        })
    };
    let spelling = Spelling::of(tree, expr);
    let construct = match tree[expr] {
        Expr::Constant(constant) => return literal(constant, spelling),
        Expr::Variable(_) => match initial_value(program, expr) {
            Some((name, value)) => Construct::Named(name.to_owned(), Type::of_constant(value)?),
            None => Construct::Variable,
        },
        Expr::Lambda(_) if is_from_library(tree, expr) => return None,
        Expr::Lambda(_) => Construct::Lambda(arity(expr)?),
        Expr::Call { function, arguments } => match initial_value(program, function) {
            Some((_, Value::Primitive(builtin))) => {
                Construct::Builtin(builtin.name, builtin.op, few(arguments.len())?)
            }
            _ => Construct::Call(few(arguments.len())?),
        },
        Expr::Unary { op, .. } => Construct::Operator(op, 1),
        Expr::Binary { op, .. } => Construct::Operator(op, 2),
        Expr::Logic { op, .. } => Construct::Logic(op),
        Expr::If { test, .. } => Construct::If(test),
        Expr::Let { value, .. } if is_header(value) => {
            return defining(Construct::LetFunction, value);
        }
        Expr::Let { .. } => Construct::Let,
        Expr::Rec { functions, .. } => {
            return defining(Construct::LetRec, *tree[functions].first()?);
        }
        Expr::Bind { values, .. } => Construct::LetParallel(few(values.len())?),
        Expr::Loop { function, .. } => return defining(Construct::NamedLet, function),
        Expr::Unpair { .. } => Construct::Unpair,
        Expr::Define { value, .. } if is_header(value) => {
            return defining(Construct::DefineFunction, value);
        }
        Expr::Define { .. } => Construct::Define,
        Expr::DefineRec { function, .. } => return defining(Construct::DefineRec, function),
        Expr::Sequence { .. } => Construct::Sequence,
        Expr::While { .. } => Construct::While,
        Expr::Set { .. } => Construct::Set,
        Expr::Compound { op, .. } => Construct::Compound(op),
        Expr::Location { .. } => Construct::Location,
        Expr::Pair { .. } => Construct::Pair,
        Expr::Record { .. } => {
            Construct::Record { has_cells: tree.fields(expr).iter().any(|field| field.has_cell) }
        }
        Expr::Field { .. } => Construct::Field,
        Expr::SetField { .. } => Construct::SetField,
        Expr::Capture { .. } => Construct::Capture,
        Expr::Orelse { .. } => Construct::Orelse,
        // One with a word is a Scheme form, whose handler has a fixed shape.
        Expr::Try { .. } if spelling.word.is_none() => Construct::Try,
        Expr::Debug { .. } => Construct::Debug,
        Expr::Promise { .. } => Construct::Promise,
        Expr::Quote { datum, .. } if matches!(tree[datum], Expr::Constant(Constant::Nil)) => {
            Construct::QuotedNil
        }
        Expr::Try { .. }
        | Expr::Quote { .. }
        | Expr::Datum { .. }
        | Expr::RecValue { .. }
        | Expr::Block { .. }
        | Expr::Item { .. }
        | Expr::Raise
        | Expr::Struct { .. }
        | Expr::Match { .. }
        | Expr::Clause { .. }
        | Expr::Pattern { .. } => return None,
    };
    Some(Form { spelling, ..Form::plain(construct) })
}

fn literal(constant: Constant, spelling: Spelling) -> Option<Form> {
    let spelled = |construct| Form { spelling, ..Form::plain(construct) };
    Some(match constant {
        Constant::Int(_) | Constant::Big(_) => Form::plain(Construct::Integer),
        Constant::Float(_) => Form::plain(Construct::Float),
        Constant::String(_) => Form::plain(Construct::Text),
        Constant::Bool(truth) => spelled(Construct::Boolean(truth)),
        Constant::Unit => spelled(Construct::Unit),
        Constant::Nil => spelled(Construct::Nil),
        Constant::Fraction(_) | Constant::Symbol(_) | Constant::Char(_) => return None,
    })
}

/// The name and the value of `expr`, if it is a variable that only the initial environment binds.
fn initial_value(program: &Program, expr: ExprId) -> Option<(&str, Value)> {
    let tree = &*program.tree;
    let name = tree.variable(expr).filter(|variable| !tree.binds(variable.name))?.name;
    Some((tree.name(name), program.conventions.initial_value_in(tree, name)?))
}
