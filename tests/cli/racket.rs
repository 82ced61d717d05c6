//! Scheme as courses save it: tests, chance, and what stays out.

use pretty_assertions::assert_eq;

use crate::support::{Scratch, on, piped};

fn run(program: &str) -> crate::support::Ran {
    piped("run - --lang scheme", program)
}

#[test]
fn every_failed_test_is_reported_at_its_place_and_the_run_goes_on() {
    let ran = run("(check-equal? 1 2)\n(check-equal? 3 3)\n(check-true #f)\n'end");
    ran.says(1, &[":1:1: got 1, but expected 2", ":3:1: ", "error[failed-test]: 2 of 3 tests"]);
    assert_eq!(ran.stdout, "end\n");
}

#[test]
fn a_teaching_language_runs_its_tests_last() {
    run("#lang htdp/bsl\n(check-expect (f 1) 2)\n(define (f x) (+ x 1))").says(0, &[]);
}

#[test]
fn a_seed_fixes_what_chance_gives_and_is_stored() {
    let dice = "(build-list 12 (lambda (i) (random 1000)))";
    let roll = |flags: &str| on(&format!("run --lang scheme{flags}"), dice).ok();
    assert_eq!(roll(""), roll(""));
    assert_eq!(roll(" --seed 7"), roll(" --seed 7"));
    assert_ne!(roll(" --seed 7"), roll(" --seed 8"));

    let scratch = Scratch::new();
    scratch.write("dice.scm", dice).cek("trace dice.scm --seed 7 -o dice.scm.json").ok();
    assert_eq!(scratch.json("dice.scm.json")["seed"], 7);
    scratch.cek("check dice.scm").says(0, &["1 passed"]);
}

#[test]
fn a_match_takes_one_step_to_choose_its_clause() {
    let program = "(struct p (x y)) (match (p 1 2) [(list a) a] [(p 0 b) b] [(p a b) b])";
    let ran = on("trace --lang scheme --only match-clause", program);
    ran.says(0, &["⟨b, ρ2, Show⟩", "ρ2 = (b, 2) : (a, 1) : ρ1"]);
}

#[test]
fn what_stays_out_is_refused_at_its_place_with_what_to_do_instead() {
    for (program, name, instead) in [
        ("(define-syntax-rule (m) 1)", "define-syntax-rule", "write a function"),
        ("(for/list ([i 3]) i)", "for/list", "`map`"),
        ("(map values '(1))", "values", "`identity`"),
        ("(guard (e (#t 1)) 2)", "guard", "`with-handlers`"),
        ("(define-record-type p)", "define-record-type", "`struct`"),
    ] {
        run(&format!("\n{program}")).says(2, &["error[unsupported]", name, ":2:", instead]);
    }
}

#[test]
fn a_name_that_people_expect_draws_a_hint() {
    run("(struct a (x)) (set-a-x! (a 1) 5)").says(1, &["`#:mutable`"]);
    run("(define (f n) (f n-1)) (f 1)").says(1, &["write `(- n 1)`"]);
}

#[test]
fn redefining_one_name_changes_no_other() {
    let own =
        "(define (identity x) 0) (define (map f l) 0) (define (filter f l) 0) (define foldl 0)";
    let uses = "((compose add1 add1) 1) (filter-map (lambda (x) (and (odd? x) x)) '(1 2 3))
        (stream-car (stream-map - (cons-stream 1 '())))";
    assert_eq!(run(&format!("{own} {uses}")).ok(), "3\n(1 3)\n-1\n");
}

#[test]
fn a_standard_name_that_is_lacking_is_not_taken_for_a_typo() {
    for name in ["make-promise", "bytevector", "set->list"] {
        run(&format!("({name} 3)")).says(2, &["error[unsupported]", name]);
    }
}
