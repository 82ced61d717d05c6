//! From the core tree to the nodes of the format, one at a time.

use serde_json::{Value as Json, json};

use super::format::{
    Binding, DatumKind, Document, FORMAT, Node, Part, PatternKind, RecordField, Role, StructField,
    StructFunction, VERSION,
};
use super::operators;
use crate::languages::Program;
use crate::machine::{Expr, Primitive, Semantics, Tree};
use crate::syntax::{self, Binders, Connective, Constant, ExprId, Exprs, Fits, Shape, Test};
use crate::trace::format;

/// The whole document, with a [`Part`] for each phrase.
pub fn document(program: &Program, semantics: Semantics) -> Json {
    json!(Document {
        format: FORMAT,
        version: VERSION,
        language: program.language.name,
        semantics: format::Semantics {
            scope: semantics.scope.name(),
            passing: semantics.passing.name(),
        },
        phrases: program.phrases.iter().copied().map(part).collect(),
    })
}

/// `json`, or if that is a [`Part`], the node that it stands for.
pub fn expanded(program: &Program, json: Json) -> Json {
    let expr = Part::of(&json).and_then(|part| program.tree.exprs_from(part.node_index).next());
    expr.map_or(json, |expr| json!(node(program, expr)))
}

pub fn part(expr: ExprId) -> Part {
    Part { node_index: expr.index() }
}

fn node(program: &Program, expr: ExprId) -> Node<'_> {
    let tree = &*program.tree;
    let name = |binder| tree.binder_name(binder);
    let op_name = |op| operators::name(program, expr, op);
    match tree[expr] {
        Expr::Constant(constant) => literal(tree, constant),
        Expr::Variable(variable) => Node::Var { name: tree.name(variable.name) },
        Expr::Lambda(lambda) => {
            let mut params = names(tree, lambda.parameters);
            let rest = params.pop_if(|_| lambda.has_rest);
            Node::Lambda { params, rest, body: part(lambda.body) }
        }
        Expr::Call { function, arguments } => {
            Node::Call { function: part(function), args: parts(tree, arguments) }
        }
        Expr::Unary { op, operand, call } => {
            Node::Unary { op: op_name(op), rebindable: rebound(tree, call), operand: part(operand) }
        }
        Expr::Binary { op, left, right, call } => Node::Binary {
            op: op_name(op),
            rebindable: rebound(tree, call),
            left: part(left),
            right: part(right),
        },
        Expr::Logic { op: Connective::And, left, right } => {
            Node::And { left: part(left), right: part(right) }
        }
        Expr::Logic { op: Connective::Or, left, right } => {
            Node::Or { left: part(left), right: part(right) }
        }
        Expr::If { test: Test::True, condition, then, otherwise } => {
            Node::If { test: part(condition), then: part(then), r#else: part(otherwise) }
        }
        Expr::If { test: Test::Zero, condition, then, otherwise } => {
            Node::If0 { test: part(condition), then: part(then), r#else: part(otherwise) }
        }
        Expr::Let { name: binder, value, body } => {
            Node::Let { name: name(binder), value: part(value), body: part(body) }
        }
        Expr::Bind { names, values, body } => {
            Node::LetParallel { bindings: bindings(tree, names, values), body: part(body) }
        }
        Expr::Rec { names, functions, body } => {
            Node::Letrec { bindings: bindings(tree, names, functions), body: part(body) }
        }
        Expr::RecValue { name: binder, value, body } => {
            Node::LetrecValue { name: name(binder), value: part(value), body: part(body) }
        }
        Expr::Loop { name: binder, function, values } => Node::NamedLet {
            name: name(binder),
            args: parts(tree, values),
            function: part(function),
        },
        Expr::Block { names: binders, items, body } => {
            Node::Block { names: names(tree, binders), items: parts(tree, items), body: part(body) }
        }
        Expr::Item { target, value } => {
            Node::Init { name: written_name(tree, target), value: part(value) }
        }
        Expr::Unpair { names: binders, value, body } => {
            Node::Unpair { names: names(tree, binders), value: part(value), body: part(body) }
        }
        Expr::Define { name: binder, value } => {
            Node::Define { name: name(binder), value: part(value) }
        }
        Expr::DefineRec { name: binder, function } => {
            Node::DefineRec { name: name(binder), value: part(function) }
        }
        Expr::Sequence { first, second } => Node::Seq { first: part(first), second: part(second) },
        Expr::While { condition, body } => Node::While { test: part(condition), body: part(body) },
        Expr::Set { target, value } => {
            Node::Set { name: written_name(tree, target), value: part(value) }
        }
        Expr::Compound { op, target, value } => {
            Node::SetOp { name: written_name(tree, target), op: op_name(op), value: part(value) }
        }
        Expr::Location { variable } => Node::Location { name: written_name(tree, variable) },
        Expr::Pair { head, tail } => Node::Pair { first: part(head), second: part(tail) },
        Expr::Record { values, .. } => {
            let field = |(field, &value): (&syntax::Field, _)| RecordField {
                name: tree.name(field.name),
                mutable: field.has_cell,
                value: part(value),
            };
            Node::Record {
                fields: tree.fields(expr).iter().zip(&tree[values]).map(field).collect(),
            }
        }
        Expr::Field { name, operands } => {
            Node::GetField { record: part(tree[operands][0]), field: tree.name(name) }
        }
        Expr::SetField { name, operands } => Node::SetField {
            record: part(tree[operands][0]),
            field: tree.name(name),
            value: part(tree[operands][1]),
        },
        Expr::Capture { name: binder, body } => {
            Node::Letcc { name: name(binder), body: part(body) }
        }
        Expr::Orelse { first, second } => Node::Orelse { first: part(first), second: part(second) },
        Expr::Try { name: binder, body, handler, must_raise } => {
            Node::Try { body: part(body), name: name(binder), handler: part(handler), must_raise }
        }
        Expr::Raise => Node::Abort,
        Expr::Debug { body } => Node::Debug { body: part(body) },
        Expr::Promise { body } => Node::Delay { body: part(body) },
        Expr::Quote { datum, .. } => Node::Quote { datum: part(datum) },
        Expr::Datum { shape, items } => {
            Node::Datum { kind: datum_kind(shape), items: parts(tree, items) }
        }
        Expr::Struct { names, first_function } => declaration(tree, names, first_function as usize),
        Expr::Match { subject, clauses } => {
            Node::Match { subject: part(subject), clauses: parts(tree, clauses) }
        }
        Expr::Clause { .. } => tree.clause(expr).map_or(Node::Abort, |clause| Node::Clause {
            names: names(tree, clause.names),
            pattern: part(clause.pattern),
            guard: clause.guard.map(part),
            body: part(clause.body),
        }),
        Expr::Pattern { fits, items } => pattern(tree, expr, fits, items),
    }
}

fn literal(tree: &Tree, constant: Constant) -> Node<'_> {
    match constant {
        Constant::Int(small) => Node::Int { value: small.to_string() },
        Constant::Big(index) => Node::Int { value: tree.big_digits(index).to_owned() },
        Constant::Float(bits) => Node::Float { value: format!("{:?}", f64::from_bits(bits)) },
        Constant::Fraction(index) => Node::Fraction {
            numerator: tree.big_digits(index),
            denominator: tree.big_digits(index + 1),
        },
        Constant::Bool(value) => Node::Bool { value },
        Constant::Unit => Node::Unit,
        Constant::Nil => Node::Nil,
        Constant::String(text) => Node::String { value: tree.name(text) },
        Constant::Symbol(name) => Node::Symbol { value: tree.name(name) },
        Constant::Char(value) => Node::Char { value },
    }
}

fn parts(tree: &Tree, list: Exprs) -> Vec<Part> {
    tree[list].iter().copied().map(part).collect()
}

fn names(tree: &Tree, binders: Binders) -> Vec<&str> {
    binders.iter().map(|binder| tree.binder_name(binder)).collect()
}

fn bindings(tree: &Tree, binders: Binders, values: Exprs) -> Vec<Binding<'_>> {
    let pairs = names(tree, binders).into_iter().zip(parts(tree, values));
    pairs.map(|(name, value)| Binding { name, value }).collect()
}

/// The name of a variable, or the word that any other form is written with.
fn written_name(tree: &Tree, expr: ExprId) -> &str {
    let name = tree.variable(expr).map(|variable| variable.name).or(tree.spelling(expr).word);
    name.map_or("", |name| tree.name(name))
}

/// The name that an operator's `call` looks up, if the program binds it.
fn rebound(tree: &Tree, call: Option<ExprId>) -> Option<&str> {
    let name = tree.variable(tree[call?].part(tree, 0)?)?.name;
    tree.binds(name).then(|| tree.name(name))
}

fn datum_kind(shape: Shape) -> DatumKind {
    match shape {
        Shape::List => DatumKind::List,
        Shape::Dotted => DatumKind::Dotted,
        Shape::Vector => DatumKind::Vector,
        Shape::Unquoted => DatumKind::Unquote,
        Shape::Spliced => DatumKind::UnquoteSplicing,
    }
}

fn declaration(tree: &Tree, names: Binders, first_function: usize) -> Node<'_> {
    let structs = &tree.structs;
    let declared = structs.get(structs.function(first_function).of);
    let field = |field: &syntax::Field| StructField {
        name: tree.name(field.name),
        mutable: field.has_cell,
    };
    let function = |(binder, position)| {
        let (role, index) = match structs.function(position).role {
            syntax::Role::Constructor => (Role::Constructor, None),
            syntax::Role::Predicate => (Role::Predicate, None),
            syntax::Role::Accessor(index) => (Role::Accessor, Some(index)),
            syntax::Role::Mutator(index) => (Role::Mutator, Some(index)),
        };
        StructFunction { name: tree.binder_name(binder), role, index }
    };
    Node::Struct {
        name: tree.name(declared.name),
        parent: declared.parent.map(|parent| tree.name(structs.get(parent).name)),
        transparent: declared.is_transparent,
        fields: declared.fields.iter().map(field).collect(),
        functions: names.iter().zip(first_function..).map(function).collect(),
    }
}

fn pattern(tree: &Tree, expr: ExprId, fits: Fits<Primitive>, items: Exprs) -> Node<'_> {
    let word = Some(written_name(tree, expr));
    let (kind, name, at_least) = match fits {
        Fits::Data(Shape::List | Shape::Unquoted | Shape::Spliced) => {
            (PatternKind::List, None, None)
        }
        Fits::Data(Shape::Dotted) => (PatternKind::Dotted, None, None),
        Fits::Data(Shape::Vector) => (PatternKind::Vector, None, None),
        Fits::Repeated { least } => (PatternKind::Repeat, None, Some(least)),
        Fits::All | Fits::Guarded(_) => (PatternKind::And, None, None),
        Fits::Any => (PatternKind::Or, None, None),
        Fits::None => (PatternKind::Not, None, None),
        Fits::Predicate(_) | Fits::Instance(_) => (PatternKind::Predicate, word, None),
        Fits::Struct(id) => (PatternKind::Struct, Some(tree.name(tree.structs.get(id).name)), None),
        Fits::Fields(_) => (PatternKind::Struct, word, None),
    };
    Node::Pattern { kind, name, at_least, items: parts(tree, items) }
}
