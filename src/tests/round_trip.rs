//! Printing an expression and parsing it again gives the same tree.

use pretty_assertions::assert_eq;

use super::{conformance_jobs, generate, parse};
use crate::languages::{LANGUAGES, Program};
use crate::machine::{Expr, Primitive, Tree};
use crate::notation::{BRIEF, Printer, WHOLE};
use crate::syntax::{Constant, ExprId};

/// The tree, written with no help from any language's printer.
fn structure(tree: &Tree, expr: ExprId) -> String {
    let form = tree[expr];
    let label = match form {
        Expr::Constant(Constant::Big(index)) => tree.big_integer(index).to_string(),
        Expr::Constant(Constant::Fraction(index)) => {
            format!("{}/{}", tree.big_integer(index), tree.big_integer(index + 1))
        }
        Expr::Constant(Constant::String(text)) => format!("{:?}", tree.name(text)),
        Expr::Constant(Constant::Symbol(name)) => format!("'{}", tree.name(name)),
        Expr::Record { .. } => tree
            .fields(expr)
            .iter()
            .map(|field| format!("{}{} ", tree.name(field.name), field.has_cell))
            .collect(),
        Expr::Field { name, .. } | Expr::SetField { name, .. } => tree.name(name).to_owned(),
        Expr::Datum { shape, .. } => format!("{shape:?}"),
        Expr::Constant(constant) => format!("{constant:?}"),
        Expr::Variable(variable) => tree.name(variable.name).to_owned(),
        // Which of the two `unbox` is depends on the rest of the program.
        Expr::Unary { op: Primitive::ForceRead, .. } => "Read".to_owned(),
        Expr::Unary { op, .. } | Expr::Binary { op, .. } | Expr::Compound { op, .. } => {
            format!("{op:?}")
        }
        Expr::Logic { op, .. } => format!("{op:?}"),
        Expr::If { test, .. } => format!("{test:?}"),
        _ => String::new(),
    };
    let names = form.scope().into_iter().flat_map(|(names, _)| names.iter());
    let names: Vec<_> = names.map(|name| tree.binder_name(name)).collect();
    let parts: Vec<_> = form.parts(tree).map(|part| structure(tree, part)).collect();
    format!("({:?} {label} {names:?} {})", std::mem::discriminant(&form), parts.join(" "))
}

fn check(program: &Program) {
    let mut whole = Printer::new(program, WHOLE);
    let mut brief = Printer::new(program, BRIEF);
    // What a part of a program means may depend on the names that the rest of it binds.
    let binds_a_word = program.tree.binders().any(|binder| {
        let name = program.tree.name(binder.name);
        program.language.homework.shape(name).is_some() || name.parse::<u64>().is_ok()
    });
    // In EOPL, an assignment to a name of ρ0 makes the program bind that name.
    let is_eopl = program.language.name == "eopl";
    if program.conventions.has_open_top_level || binds_a_word || is_eopl {
        let is_header = |line: &&str| line.starts_with("#lang") || line.starts_with("#reader");
        let header = program.source.text().lines().find(is_header).unwrap_or("");
        let texts: Vec<_> =
            program.phrases.iter().map(|&phrase| whole.expr(phrase).to_string()).collect();
        let again = parse(program.language.name, &format!("{header}\n{}", texts.join("\n")));
        let forms = |program: &Program| {
            Vec::from_iter(program.phrases.iter().map(|&phrase| structure(&program.tree, phrase)))
        };
        return assert_eq!(forms(&again), forms(program), "{texts:?}");
    }
    for expr in
        program.tree.exprs().filter(|expr| expr.index() % 3 == 0 || program.phrases.contains(expr))
    {
        let text = whole.expr(expr).to_string();
        // In Lambda, a phrase that starts `x =` would define.
        let is_operation = matches!(program.tree[expr], Expr::Binary { .. });
        let is_grouped = is_operation && program.language.name == "lambda";
        let phrase = if is_grouped { format!("({text})") } else { text.clone() };
        let again = parse(program.language.name, &phrase);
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
