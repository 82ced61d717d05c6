//! Printing an expression and parsing it again gives the same tree.

use pretty_assertions::assert_eq;

use super::{conformance_jobs, generate, parse};
use crate::languages::LANGUAGES;
use crate::notation::{BRIEF, Notation, WHOLE};
use crate::program::Program;
use crate::syntax::{Binders, Constant, Expr, ExprId, Tree};

/// The tree, written with no help from any language's printer.
fn structure(tree: &Tree, expr: ExprId) -> String {
    let names = |names: Binders| {
        names.iter().map(|name| tree.binder_name(name)).collect::<Vec<_>>().join(" ")
    };
    let (label, parts) = match tree[expr] {
        Expr::Constant(Constant::Big(index)) => (tree.big_integer(index).to_string(), vec![]),
        Expr::Constant(constant) => (format!("{constant:?}"), vec![]),
        Expr::Variable(variable) => (tree.name(variable.name).to_owned(), vec![]),
        Expr::Lambda(lambda) => (format!("lambda {}", names(lambda.parameters)), vec![lambda.body]),
        Expr::Call { function, arguments } => {
            ("call".into(), [&[function], &tree[arguments]].concat())
        }
        Expr::Unary { op, operand, .. } => (format!("{op:?}"), vec![operand]),
        Expr::Binary { op, left, right, .. } => (format!("{op:?}"), vec![left, right]),
        Expr::Logic { op, left, right } => (format!("{op:?}"), vec![left, right]),
        Expr::If { test, condition, then, otherwise } => {
            (format!("if {test:?}"), vec![condition, then, otherwise])
        }
        Expr::Let { name, value, body } => {
            (format!("let {}", names(name.into())), vec![value, body])
        }
        Expr::Rec { names: all, functions, body } => {
            (format!("rec {}", names(all)), [&tree[functions], &[body]].concat())
        }
        Expr::RecValue { name, value, body } => {
            (format!("rec-value {}", names(name.into())), vec![value, body])
        }
        Expr::Define { name, value } => (format!("val {}", names(name.into())), vec![value]),
        Expr::DefineRec { name, function } => {
            (format!("define-rec {}", names(name.into())), vec![function])
        }
        Expr::Unpair { names: both, value, body } => {
            (format!("unpair {}", names(both)), vec![value, body])
        }
        Expr::Sequence { first, second } => ("seq".into(), vec![first, second]),
        Expr::While { condition, body } => ("while".into(), vec![condition, body]),
        Expr::Orelse { first, second } => ("orelse".into(), vec![first, second]),
        Expr::Set { target, value } => ("set".into(), vec![target, value]),
        Expr::Compound { op, target, value } => (format!("modify {op:?}"), vec![target, value]),
        Expr::Capture { name, body } => (format!("vcc {}", names(name.into())), vec![body]),
        Expr::Debug { body } => ("debug".into(), vec![body]),
        Expr::Raise => ("raise".into(), vec![]),
    };
    format!(
        "({label}{})",
        parts.iter().map(|&part| format!(" {}", structure(tree, part))).collect::<String>()
    )
}

fn check(program: &Program) {
    let (mut whole, mut brief) = (Notation::new(program, WHOLE), Notation::new(program, BRIEF));
    for expr in
        program.tree.exprs().filter(|expr| expr.index() % 3 == 0 || program.phrases.contains(expr))
    {
        let text = whole.expr(expr).to_string();
        let again = parse(program.language.name, &text);
        assert_eq!(
            structure(&again.tree, again.phrases[0]),
            structure(&program.tree, expr),
            "{text}"
        );

        let short = brief.expr(expr).to_string();
        match text.chars().count() <= BRIEF {
            true => assert_eq!(short, text),
            false => assert!(short.contains('…') && short.chars().count() <= BRIEF, "{short}"),
        }
    }
}

#[test]
fn generated_programs_survive_printing() {
    for language in LANGUAGES {
        (0..120)
            .for_each(|seed| check(&parse(language.name, &generate::program(language.name, seed))));
    }
}

#[test]
fn conformance_cases_survive_printing() {
    LANGUAGES
        .iter()
        .flat_map(|language| conformance_jobs(language))
        .for_each(|job| check(&job.program));
}
