//! The level above single steps: the outline of calls, the chain at an error, and runs that repeat.

use pretty_assertions::assert_eq;

use crate::support::{Scratch, on, run_in};

const FACT: &str = "rec fact(n) = if n = 0 then 1 else n * fact(n - 1);; fact(2)";
const NESTED: &str = "val inner(z) = 1 + 6 div z;;\nval middle(y) = 1 + inner(y - 3);;\nmiddle(3)";

/// The rows of an outline, without their step numbers.
fn outline(flags: &str, program: &str) -> Vec<String> {
    let text = on(format!("trace --only calls {flags}").trim_end(), program).ok();
    let rows = text.lines().filter(|row| row.starts_with(|first: char| first.is_ascii_digit()));
    rows.filter_map(|row| Some(row.get(6..)?.to_owned())).collect()
}

/// The steps at which the trace has the rule `call`.
fn call_steps(program: &str) -> Vec<String> {
    let trace = on("trace --format json", program).json();
    let calls = trace["steps"].as_array().unwrap().iter().filter(|step| step["rule"] == "call");
    calls.map(|step| step["step"].to_string()).collect()
}

fn stepped(program: &str, commands: &str) -> String {
    let scratch = Scratch::new();
    run_in(scratch.write("p.fun", program).path(), &["step", "p.fun"], commands.as_bytes()).stdout
}

fn steps_shown(text: &str) -> Vec<&str> {
    let rows = text.lines().filter(|row| row.starts_with(|first: char| first.is_ascii_digit()));
    rows.filter_map(|row| row.split(' ').next()).collect()
}

#[test]
fn the_outline_indents_each_call_and_gives_its_value() {
    assert_eq!(
        outline("", FACT),
        ["fact(2)", "  fact(1)", "    fact(0)", "    fact(0) = 1", "  fact(1) = 1", "fact(2) = 2"]
    );
    assert_eq!(steps_shown(&on("trace --only calls", FACT).ok())[..3], call_steps(FACT));
    assert_eq!(
        outline(&format!("--from {}", call_steps(FACT)[2]), FACT)[..3],
        ["fact(2)  (in progress)", "  fact(1)  (in progress)", "    fact(0)"]
    );
}

#[test]
fn the_outline_shows_curried_calls_tail_calls_and_jumps() {
    let curried = "let rec go n s = if n = 0 then s else go (n - 1) (s + n) in go 1 0";
    assert_eq!(
        outline("--lang miniml", curried),
        ["go(1, 0)", "go(0, 1)  (tail call)", "go(1, 0) = 1"]
    );
    let jump = "(define (f k) (+ 1 (k 2))) (define (g) (let/cc k (+ 1 (f k)))) (g)";
    assert_eq!(
        outline("--lang scheme", jump),
        ["(g)", "  (f #<procedure>)", "  (f #<procedure>) is abandoned", "(g) = 2"]
    );
}

#[test]
fn an_error_lists_the_calls_in_progress() {
    let notes = |program| -> Vec<String> {
        let said = on("run", program).stderr;
        said.lines().filter_map(|line| Some(line.split_once("note: in ")?.1.to_owned())).collect()
    };
    assert_eq!(notes(NESTED), ["`inner(0)` at 2:21", "`middle(3)` at 3:1"]);
    assert_eq!(notes("val f(x) = x;; f(1);; f(2) div 0"), [""; 0]);
    assert_eq!(
        notes("rec f(n) = if n = 0 then 1 div n else f(n - 1);; f(3)"),
        ["`f(0)` at 1:39, by a tail call; 3 calls before it left no trace"]
    );
    let deep = notes("rec f(n) = if n = 0 then 1 div n else 1 + f(n - 1);; f(100000)");
    assert_eq!(
        deep[4..],
        ["`f(4)` at 1:43", "99,994 more calls", "`f(99999)` at 1:43", "`f(100000)` at 1:54"]
    );
}

#[test]
fn a_run_that_repeats_is_said_never_to_end() {
    let run =
        |language: &str, program| on(&format!("run --max-steps 1000 --lang {language}"), program);
    // Ω is back at the second function's `x x` every five steps.
    run("lambda", "(λx. x x) (λx. x x)").says(3, &["never end", "at step 15 as at step 10"]);
    run("fun", "while true do 1").says(3, &["never end"]);
    run("fun", "rec up(n) = 1 + up(n);; up(0)").says(3, &["`up` kept calling itself"]);
    for (language, program) in [
        ("fun", "val c = new();; c := 0;; while !c < 1000000 do c := !c + 1"),
        ("fun", "rec f(n) = if n = 1000000 then n else f(n + 1);; f(0)"),
        (
            "scheme",
            "(define (f) (let ([p '(0)]) (set-car! p (+ (car p) 1)) (= (car p) 1000000))) (let go () (unless (f) (go)))",
        ),
    ] {
        let ran = run(language, program);
        assert_eq!((ran.status, ran.stderr.contains("never end")), (3, false), "{program}");
    }
}

#[test]
fn a_run_that_repeats_is_stopped_whatever_its_limit() {
    let omega = "(λx. x x) (λx. x x)";
    for words in ["run", "run --max-steps none", "run --scope dynamic", "trace", "derive", "reduce"]
    {
        let ran = on(words, omega);
        ran.says(3, &["never end", "repeats those steps"]);
        assert!(!ran.stderr.contains("`--max-steps N` raises"), "{words}: {}", ran.stderr);
    }
    let trace = on("trace --format json --max-steps 50000", omega).json();
    assert_eq!(trace["result"]["steps"], 50000);
    let scratch = Scratch::new();
    scratch.write("omega.json", trace.to_string()).cek("check omega.json").ok();
}

#[test]
fn lazy_passing_is_suggested_only_where_it_would_help() {
    let suggests = |flags: &str, program| {
        let ran = on(format!("run --max-steps 100000 {flags}").trim_end(), program);
        assert_eq!(ran.status, 3, "{program}");
        ran.stderr.contains("`--passing need`")
    };
    assert!(suggests("", "(λf. (λx. f (x x)) (λx. f (x x))) (λr. λn. n) 1"));
    assert!(suggests("", "((lambda (f) ((lambda (x) (f (x x))) (lambda (x) (f (x x))))) car)"));
    assert!(suggests("", "(λy. 1) ((λx. x x) (λx. x x))"));
    assert!(!suggests("", "(λx. x x) (λx. x x)"));
    assert!(!suggests("", "rec up(n) = 1 + up(n);; up(0)"));
    assert!(!suggests("--passing need", "(λf. (λx. f (x x)) (λx. f (x x))) (λr. r + 1)"));
}

#[test]
fn the_stepper_breaks_in_a_function_and_shows_its_callers() {
    let said = stepped(NESTED, "break inner\ncontinue\nbacktrace\nprint z\nend\nenv\nprint z\n");
    assert_eq!(steps_shown(&said)[1], call_steps(NESTED)[1]);
    assert!(said.contains("in `inner(0)` at 2:21\nin `middle(3)` at 3:1\nz = 0\n"), "{said}");
    assert!(said.contains("where the error is") && said.ends_with("\nz = 0\n"), "{said}");
}

#[test]
fn the_moves_between_calls_land_on_the_rows_of_the_outline() {
    let outline = on("trace --only calls", FACT).ok();
    let mut rows = steps_shown(&outline);
    assert_eq!(steps_shown(&stepped(FACT, &"next-call\n".repeat(6)))[1..], rows);
    rows.reverse();
    assert_eq!(
        steps_shown(&stepped(FACT, &format!("end\n{}", "previous-call\n".repeat(5))))[1..],
        rows
    );
}

#[test]
fn a_function_with_no_name_goes_by_the_variable_that_is_called() {
    let program =
        "(define (adder n) (lambda (x) (+ x n))) (define inc (adder 1)) (inc 2) (map inc '(5))";
    assert_eq!(
        outline("--lang scheme", program)[2..5],
        ["(inc 2)", "(inc 2) = 3", "(<function at 1:19> 5)"]
    );
}
