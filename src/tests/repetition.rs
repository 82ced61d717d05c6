//! A run is stopped as endless only if it is, and at a step that does not depend on who drives it.

use super::{described, generated_jobs, job, parse};
use crate::machine::Semantics;
use crate::run::next_repeat;

/// If two steps had the same shape, the run would never end.
#[test]
fn a_run_that_ends_never_has_the_same_shape_twice() {
    for job in generated_jobs(60, 3000) {
        let mut run = job.start().unwrap();
        run.skip_to(u64::MAX);
        assert!(!run.is_out_of_steps(), "{}", described(&job));
        assert!(next_repeat(&job.start().unwrap()).is_none(), "{}", described(&job));
    }
}

#[test]
fn a_cycle_is_found_under_every_semantics() {
    for (language, text) in [
        ("lambda", "(λx. x x) (λx. x x)"),
        ("fun", "val c = new();; c := 0;; while true do c := (!c + 1) mod 1000"),
        ("miniml", "let rec f x = f x in f 1"),
        ("scheme", "(define p (list 0)) (define (f) (set! p (list (- 1 (car p)))) (f)) (f)"),
        ("scheme", "(let ([k (call/cc (lambda (c) c))]) (k k))"),
    ] {
        let program = parse(language, text);
        for semantics in program.all_semantics() {
            let job = job(&program, semantics, 3_000_000);
            let mut run = job.start().unwrap();
            run.stop_if_endless();
            run.skip_to(u64::MAX);
            assert!(run.is_endless(), "{}", described(&job));
        }
    }
}

/// In each of these, the only thing that changes is far from the expression being evaluated.
#[test]
fn slow_progress_is_not_a_cycle() {
    for text in [
        "(define v (make-vector 50 0.5)) (define (f) (vector-set! v 49 (+ (vector-ref v 49) 1)) (if (> (vector-ref v 49) 30000) 'done (f))) (f)",
        "(define n (expt 2 80)) (define (f) (set! n (+ n 1)) (if (> n (+ (expt 2 80) 30000)) 'done (f))) (f)",
        "(define (zeros n) (if (= n 0) '() (cons 0 (zeros (- n 1))))) (define l (zeros 3000)) (define (f) (set! l (cdr l)) (if (null? l) 'done (f))) (f)",
    ] {
        let program = parse("scheme", text);
        for semantics in program.all_semantics() {
            let job = job(&program, semantics, u64::MAX);
            let mut run = job.start().unwrap();
            run.stop_if_endless();
            run.skip_to(u64::MAX);
            assert!(run.ending().unwrap().error().is_none(), "{}", described(&job));
        }
    }
}

#[test]
fn single_steps_stop_where_long_strides_do() {
    let program = parse("lambda", "(λx. x x) (λx. x x)");
    let mut striding = job(&program, Semantics::default(), u64::MAX).start().unwrap();
    striding.stop_if_endless();
    let mut stepping = striding.clone();
    striding.skip_to(u64::MAX);
    while stepping.step() {}
    assert_eq!(stepping.steps(), striding.steps());
}
