//! The fast path is taken, and cannot be observed: running to a step at full speed is the same as
//! stepping to it.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use pretty_assertions::assert_eq;

use super::{conformance_jobs, described, generated_jobs, job, parse};
use crate::input::language_of;
use crate::languages::LANGUAGES;
use crate::machine::{CellName, SKIPPED_STEPS, Semantics};
use crate::run::{Ending, Job, Run};
use crate::state::State;

const MOST_STEPS: u64 = 1500;

/// The configuration with all its names and addresses, the counters that give out the next ones,
/// and how the run has ended.
fn observed(run: &Run) -> (State<'static>, Option<CellName>, Option<String>) {
    let written = run.machine().written_cell().map(|cell| cell.name);
    let error = run.ending().and_then(Ending::error).map(ToString::to_string);
    (State::of(run.machine()).detached(), written, error)
}

/// Takes `run` to step `last`, at most `stride` steps at a time, and gives what it prints.
fn advanced(run: &mut Run, last: u64, stride: u64) -> String {
    let mut printed = String::new();
    while run.is_before(last) {
        run.advance(last.min(run.steps().saturating_add(stride)));
        run.take_output().append_to(&mut printed);
    }
    printed
}

/// Stops both runs at random steps, and also lets a third run straight to its end.
fn assert_unobservable(job: &Job, rng: &mut Rng) {
    let [mut stepped, mut leaping, mut straight] = [(); 3].map(|()| job.start().unwrap());
    while stepped.ending().is_none() {
        let last = stepped.steps() + rng.u64(1..20 + stepped.steps());
        let printed = advanced(&mut stepped, last, 1);
        assert_eq!(advanced(&mut leaping, last, u64::MAX), printed, "{}", described(job));
        assert_eq!(observed(&leaping), observed(&stepped), "{}", described(job));
    }
    straight.skip_to(u64::MAX);
    assert_eq!(observed(&straight), observed(&stepped), "{}", described(job));
}

fn under_every_semantics(given: &Job, rng: &mut Rng) {
    for semantics in given.program.all_semantics() {
        assert_unobservable(&job(&given.program, semantics, MOST_STEPS), rng);
    }
}

/// How many steps shortcuts skip in a whole run, taken at most `stride` steps at a time.
fn skipped(language: &str, text: &str, stride: u64) -> u64 {
    let mut run = job(&parse(language, text), Semantics::default(), MOST_STEPS).start().unwrap();
    SKIPPED_STEPS.set(0);
    advanced(&mut run, u64::MAX, stride);
    assert!(matches!(run.ending(), Some(Ending::Finished)), "{text}");
    SKIPPED_STEPS.get()
}

/// The step function takes a run's first step, so no program starts with its shortcut.
#[test]
fn a_shortcut_skips_the_steps_before_the_rule_that_uses_its_simple_parts() {
    for (language, text, steps) in [
        ("fun", "0; 1", ""),
        ("fun", "0; 1 + 2", "left const right const"),
        ("fun", "0; 1 + 2 * 3", "left const right left const right const compute"),
        ("fun", "0; 1 : nil", "left const right var"),
        ("fun", "0; if 1 < 2 then 3 else 4", "if left const right const compute"),
        ("fun", "0; (let val x = 1 in x)", "let const"),
        ("fun", "0; while false do 1", "while var"),
        ("fun", "let val f = lambda (x) x in f(1)", "app var arg const"),
        ("fun", "let val f = lambda (x, y) x in f(1, 2)", "app var arg const arg const"),
        ("fun", "let val f = lambda (x) x in f(f(1))", "app var app var arg const"),
        ("fun", "let val f = lambda () 2 in 1 + f()", "left const app var"),
        ("scheme", "(begin 0 (+ 1 2))", "left const right const"),
        ("scheme", "(begin 0 (let ([x 1] [y 2]) x))", "let const next const"),
        ("mfae", "var x = 0; x = 1; x", "seq set const"),
        // An overflow makes the shortcut decline.
        ("fun", "0; 9223372036854775807 + 1", ""),
    ] {
        let expected = steps.split_whitespace().count() as u64;
        assert_eq!(skipped(language, text, u64::MAX), expected, "{text}");
        assert_eq!(skipped(language, text, 1), 0, "{text}");
    }
}

#[test]
fn in_generated_programs() {
    let mut rng = Rng::with_seed(1);
    generated_jobs(40, MOST_STEPS).for_each(|job| under_every_semantics(&job, &mut rng));
}

#[test]
fn in_the_courses_programs() {
    let mut rng = Rng::with_seed(2);
    for given in LANGUAGES.iter().flat_map(|&language| conformance_jobs(language)) {
        if given.start().is_ok() {
            assert_unobservable(
                &job(&given.program, given.options.semantics(), MOST_STEPS),
                &mut rng,
            );
        }
    }
}

#[test]
fn in_the_benchmarks_programs() {
    let mut rng = Rng::with_seed(3);
    for entry in
        fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs")).unwrap()
    {
        let path = entry.unwrap().path();
        if let Some((language, _)) = language_of(&path) {
            let program = parse(language.name, &fs::read_to_string(path).unwrap());
            under_every_semantics(&job(&program, Semantics::default(), 0), &mut rng);
        }
    }
}

#[test]
fn where_a_shortcut_must_decline() {
    let mut rng = Rng::with_seed(4);
    for (language, text) in [
        ("fun", "val f(x) = x * x + 1;; f(f(f(f(f(f(f(f(3)))))))) - 9223372036854775807"),
        ("fun", "val m = -9223372036854775807 - 1;; list(-m, m div -1, m mod -1, m - 1)"),
        ("fun", "val f(x, y) = if x then 1 div y else !y;; f(true, 1) + f(true, 0)"),
        ("fun", "val f(x) = x;; f(1) + f(1, 2)"),
        ("fun", "val c = new();; if 1 + !c then 1 else 2"),
        ("fun", "val f(x) = head(x) + 1;; f(list(1));; val head(x) = 5;; f(nil)"),
        ("fun", "let val (+)(a, b) = a * b in 2 + 3 + (1 - 1)"),
        ("fun", "val c = new();; c := 1; c := !c + 1; c := !c + 1; 3 := 4; 5"),
        ("scheme", "(define v (vector 1)) (begin (vector-set! v 0 2) (vector-set! v 1 3) v)"),
        ("scheme", "(define (f x) (set! x 1) (set! x (+ x 1)) (set! later x) x) (f 0)"),
        ("miniml", "let rec x = x + 1 in x"),
        (
            "scheme",
            "(define (f x) (+ x 0.5 (/ x 3))) (list (f 1) (* 1.5 2.0) (- 1/2 1) (error 1 2))",
        ),
        ("scheme", "(define v (vector 1)) (let ([a (vector-ref v 0)] [b (vector-ref v 1)]) a)"),
        (
            "scheme",
            "(define (f a . r) (apply + a r)) (f 1 2 3) (call/cc (lambda (k) (+ 1 (k 2 3))))",
        ),
    ] {
        under_every_semantics(&job(&parse(language, text), Semantics::default(), 0), &mut rng);
    }
}
