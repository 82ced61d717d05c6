//! Three courses' machines, each written from its own rules, against `cek trace` in its notation.
//!
//! They share nothing with `cek`. Set `CEK_COURSE_TERMS` to try more terms than usual.

mod birmingham;
mod korea;
mod term;
mod textbook;

use std::env;
use std::rc::Rc;

use pretty_assertions::assert_eq;

use crate::support::on;
use term::{Forms, Term};

const USUAL_TERMS: u64 = 200;

/// A run that is longer than this is cut.
const MOST_STEPS: usize = 80;

/// Terms at the edges, which chance might miss.
fn corners() -> Vec<Rc<Term>> {
    let number = |value| Rc::new(Term::Number(value));
    let x = || Rc::new(Term::Variable('x'));
    let lambda = |body| Rc::new(Term::Lambda('x', body));
    let apply = |function, argument| Rc::new(Term::Apply(function, argument));
    let twice = || lambda(apply(x(), x()));
    vec![
        number(5),
        lambda(x()),
        apply(lambda(number(7)), number(1)),
        apply(lambda(lambda(x())), number(1)),
        apply(apply(lambda(lambda(x())), number(1)), number(2)),
        apply(number(1), number(2)),
        Rc::new(Term::Operate('+', lambda(x()), number(1))),
        apply(twice(), twice()),
    ]
}

trait Machine: Sized {
    const NOTATION: &str;
    const FORMS: Forms;

    fn start(term: Rc<Term>) -> Self;

    /// The next configuration, unless no rule applies.
    fn step(&self) -> Option<Self>;

    fn is_final(&self) -> bool;

    fn text(&self) -> String;

    /// The rule that led here, if the course names its rules.
    fn rule(&self) -> Option<&str> {
        None
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Answer,
    Stuck,
    Cut,
}

/// Compares every line of the trace of `term`, up to step `last`.
fn compare<M: Machine>(term: Rc<Term>, last: usize) -> Ending {
    let program = term.to_string();
    let ran =
        on(&format!("trace --full --lang lambda --notation {} --to {last}", M::NOTATION), &program);
    let states =
        Vec::from_iter(std::iter::successors(Some(M::start(term)), M::step).take(last + 1));
    let has_names = states[0].rule().is_some();
    let expected = states.iter().enumerate().map(|(number, state)| {
        format!("{number} {} {}", state.rule().unwrap_or_default(), state.text())
    });
    let actual = ran.stdout.lines().filter(|line| line.contains('⟨')).map(|line| {
        let (number, rest) = line.trim().split_once(' ').unwrap();
        let (rule, configuration) = rest.trim().split_once(' ').unwrap();
        format!("{number} {} {}", if has_names { rule } else { "" }, configuration.trim())
    });
    assert_eq!(Vec::from_iter(actual), Vec::from_iter(expected), "{program}, to step {last}");
    let (ending, status) = match states.last().unwrap() {
        state if state.is_final() => (Ending::Answer, 0),
        _ if states.len() > last => (Ending::Cut, 0),
        _ => (Ending::Stuck, 1),
    };
    assert_eq!(ran.status, status, "{program}, to step {last}: {}", ran.stderr);
    ending
}

fn agrees<M: Machine>() {
    let count = env::var("CEK_COURSE_TERMS").map_or(USUAL_TERMS, |count| count.parse().unwrap());
    let mut endings = Vec::from_iter(corners().into_iter().map(|it| compare::<M>(it, MOST_STEPS)));
    for seed in 0..count {
        let mut random = fastrand::Rng::with_seed(seed);
        let term = Term::random(&mut random, M::FORMS);
        let last = if seed % 5 == 0 { random.usize(..12) } else { MOST_STEPS };
        endings.push(compare::<M>(term, last));
    }
    let counts = [Ending::Answer, Ending::Stuck, Ending::Cut]
        .map(|ending| endings.iter().filter(|&&it| it == ending).count());
    println!("{}: {counts:?} answered, stuck and cut", M::NOTATION);
    assert!(counts.iter().all(|&count| count >= endings.len() / 20), "{counts:?}");
}

#[test]
fn textbook_is_the_machine_of_van_horn_and_might() {
    agrees::<textbook::State>();
}

#[test]
fn birmingham_is_its_courses_machine() {
    agrees::<birmingham::State>();
}

#[test]
fn korea_is_its_courses_machine() {
    agrees::<korea::State>();
}
