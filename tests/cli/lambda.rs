//! What Lambda promises beyond its conformance cases.

use pretty_assertions::assert_eq;

use crate::support::{Scratch, on, piped};

fn run(flags: &str, program: &str) -> String {
    piped(format!("run - --lang lambda {flags}").trim_end(), program).ok()
}

#[test]
fn column_one_ends_a_call_and_outside_parentheses_a_subtraction() {
    assert_eq!(run("", "(5 -- (\n- 2)\n- 1"), "3\n-1\n");
    assert_eq!(run("", "(λx. x\n-1) 5 # (\n-1"), "4\n-1\n");
    assert_eq!(run("", "λf. f\n1"), "λf. f\n1\n");
    assert_eq!(run("", "x\n=\n2\n+\n-\n3\n;\nlet\nrec\nf\ny\n=\ny\nin\nf x\n\n"), "-1\n");
    assert_eq!(run("", "function = 1\n// (\nfunction"), "1\n");
    on("run --lang lambda", "(f\nx)").says(2, &["error[syntax]", "-e:2:1"]);
}

#[test]
fn a_binder_gains_primes_only_while_it_would_capture() {
    for (program, term) in [
        ("(λx. λy. x y) (λz. y y')", "λy''. (λz. y y') y''"),
        ("(λx. λy y'. x y y') (λz. y)", "λy'. λy''. (λz. y) y' y''"),
        ("(λx. λy y'. x y') (λz. y)", "λy'. λy'. (λz. y) y'"),
        ("(λx. λu. let y = x in y) (λz. y)", "λu. let y = λz. y in y"),
        ("(λx. λu. let rec y v = x in y) (λz. y)", "λu. let rec y' = λv. λz. y in y'"),
        ("(λx. λu. u x (λy. u x)) (λz. y)", "λu. u (λz. y) (λy'. u (λz. y))"),
        ("(λb. λtrue. b) (1 < 2)", "λtrue'. true"),
        ("f = λn. f n; (λg. λf. g f) f", "λf'. (λn. f n) f'"),
    ] {
        assert_eq!(run("", program).trim_end(), term);
    }
}

#[test]
fn a_term_can_be_read_again() {
    assert_eq!(run("", "λa. - -a * -2 == (a < a)"), "λa. -(-a) * (-2) == (a < a)\n");
    assert_eq!(run("", "(λa b c. -a * -b * -c) 1 (-2)"), "λc. (-1) * (-(-2)) * -c\n");
    assert_eq!(run("", "f = λa b. f b; f 1"), "λb. (λa. λb. f b) b\n");
    assert_eq!(run("--scope dynamic", "(λx y. x) 1"), "λy. x\n");
}

#[test]
fn a_term_that_shares_its_parts_stops_at_the_limit_on_output() {
    let doubling =
        |times| format!("go = λn f. if n = 0 then f else go (n - 1) (λx. f f)\ngo {times} go");
    on("run --lang lambda", &doubling(200)).says(3, &["the program prints more than 64 MiB"]);
    assert_eq!(run("", &doubling(12)).matches("if n = 0").count(), 1 << 12);
}

#[test]
fn a_term_may_be_deeper_than_any_source() {
    let program = "go = λn f. if n = 0 then f else go (n - 1) (λx. f)\ngo 100000 (λy. x)";
    assert!(run("", program) == "λx'. ".repeat(100_000) + "λy. x\n");
}

#[test]
fn a_continuation_can_end_an_earlier_phrase() {
    assert_eq!(run("", "k = callcc (λk. k); k; k 5; k + 1"), "<continuation>\n6\n");
    assert_eq!(run("", "call/cc; (λk x. k x) (callcc λk. k)"), "call/cc\nλx. <continuation> x\n");
}

#[test]
fn an_argument_that_comes_to_hold_itself_stays_as_its_name() {
    let program = "(λx. x (λy. λz. x)) (callcc λk. k)";
    assert_eq!(run("--passing need", program), "λz. λy. λz. x\n");
}

#[test]
fn letters_that_are_run_together_get_a_hint() {
    let hint = |program| on("run --lang lambda", program).stderr;
    assert!(hint("(λx y. xy) 1 2").contains("`xy` is one name: for a call, write `x y`"));
    assert!(hint("(λf x1. fx1) 1 2").contains("write `f x1`"));
    assert!(hint("(λxy. x) 1").contains("`λxy.` binds one name: for several, write `λx y.`"));
    assert!(hint("(λxy. yx) 1").contains("write `λx y.`"));
    assert!(!hint("(λx. xy) 1").contains("one name"));
    assert!(!hint("let xy = 1 in x").contains("one name"));
}

#[test]
fn the_repl_keeps_definitions_and_needs_no_ending() {
    let ran = piped("repl --lang lambda", "k = λx y.\nx\nnope\nk 1\n:passing name\nk 2 nope\n");
    assert_eq!(ran.stdout, "λy. 1\n2\n");
}

#[test]
fn its_own_trace_is_a_right_hand_in() {
    let scratch = Scratch::new();
    scratch.write("p.lam", "k = λx y'. x\nk (-1)\nk 2 3\nif 1 == 1 then k else 0");
    for format in ["text", "text --ascii", "markdown", "csv", "json"] {
        let trace = scratch.cek(&format!("trace p.lam --format {format}")).ok();
        scratch.write("answer.txt", trace).cek("check --against p.lam answer.txt").says(0, &[]);
    }
}

#[test]
fn a_second_definition_draws_a_warning() {
    let ran = on("run --lang lambda", "two = 2\nfour = two + two\nlet two = 3\nfour + two");
    ran.says(0, &["warning: -e:3:5: `two` is already defined at 1:1"]);
    assert_eq!(ran.stdout, "7\n");
    assert_eq!(on("run --lang lambda", "x = 1; let x = 2 in (λx. x) x").stderr, "");
}
