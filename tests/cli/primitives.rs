//! Arithmetic and comparison against `i128`. The machine and the big-step interpreter share one
//! table of primitives, so comparing those two says nothing about what a primitive means.

use cek::{ErrorKind, Language, Program, Semantics};
use fastrand::Rng;
use pretty_assertions::assert_eq;

/// It gives `None` for a division by zero.
type Arithmetic = fn(i128, i128) -> Option<i128>;
type Comparison = fn(&i128, &i128) -> bool;

const ARITHMETIC: &[(&str, &str, Arithmetic)] = &[
    ("fun", "+", i128::checked_add),
    ("fun", "-", i128::checked_sub),
    ("fun", "*", i128::checked_mul),
    ("fun", "div", rounded_down),
    ("fun", "mod", |a, b| Some(a - b * rounded_down(a, b)?)),
    ("miniml", "/", i128::checked_div),
    ("miniml", "mod", i128::checked_rem),
];

const COMPARISONS: &[(&str, Comparison)] = &[
    ("<", i128::lt),
    ("<=", i128::le),
    (">", i128::gt),
    (">=", i128::ge),
    ("=", i128::eq),
    ("<>", i128::ne),
];

fn rounded_down(a: i128, b: i128) -> Option<i128> {
    (a * b.signum()).checked_div_euclid(b.abs())
}

/// Numbers around 0, the edges of 64 bits and their square roots, and a few anywhere between.
fn operands() -> Vec<i128> {
    let mut random = Rng::with_seed(64);
    let centres = [0, 3_037_000_500, -3_037_000_500, 1 << 63, -(1 << 63)];
    let edges = centres.into_iter().flat_map(|centre: i128| centre - 2..=centre + 2);
    edges.chain((0..8).map(|byte| i128::from(random.i64(..) >> (8 * byte)))).collect()
}

fn pairs() -> impl Iterator<Item = (i128, i128)> {
    operands().into_iter().flat_map(|a| operands().into_iter().map(move |b| (a, b)))
}

fn literal(number: i128) -> String {
    if number < 0 { format!("(0 - {})", -number) } else { number.to_string() }
}

#[track_caller]
fn check(language: &str, text: &str, expected: Result<impl ToString, ErrorKind>) {
    let program = Program::parse(Language::named(language).unwrap(), text).unwrap();
    let mut run = program.start(Semantics::default()).unwrap();
    let ending = run.finish().map_err(|error| error.kind());
    let answer = ending.map(|()| run.configuration().value.unwrap());
    assert_eq!(answer, expected.map(|value| value.to_string()), "{language}: {text}");
}

#[test]
fn arithmetic_is_exact() {
    for (a, b) in pairs() {
        for (language, operator, meaning) in ARITHMETIC {
            let text = format!("{} {operator} {}", literal(a), literal(b));
            check(language, &text, meaning(a, b).ok_or(ErrorKind::DivisionByZero));
        }
    }
    for a in operands() {
        check("fun", &format!("~{}", literal(a)), Ok(-a));
    }
}

#[test]
fn comparisons_are_exact() {
    for (a, b) in pairs() {
        for (operator, meaning) in COMPARISONS {
            check("fun", &format!("{} {operator} {}", literal(a), literal(b)), Ok(meaning(&a, &b)));
        }
        // A difference of two big integers must be the same zero as the small one.
        check("explicit-refs", &format!("zero?({} - {})", literal(a), literal(b)), Ok(a == b));
    }
}
