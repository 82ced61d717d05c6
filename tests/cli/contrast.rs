//! `cek diff` and `cek compare`.

use pretty_assertions::assert_eq;

use crate::support::{Scratch, cek, on};

#[test]
fn diff_takes_programs_and_traces_in_any_mix() {
    let scratch = Scratch::new();
    scratch
        .write("a.fun", "1 + 2;;\n3 * 4")
        .write("b.fun", "1+2;; -- the same\n(3) * 4")
        .write("c.fun", "1 + 2;; 3 * 5");
    scratch.cek("trace a.fun -o a.json").ok();
    scratch.cek("trace a.fun --from 3 -o late.jsonl").ok();
    for same in
        ["a.fun b.fun", "a.json b.fun", "b.fun a.json", "a.json late.jsonl", "late.jsonl b.fun"]
    {
        scratch.cek(&format!("diff {same}")).says(0, &["the runs are the same"]);
    }
    let phrases = [
        "step 6 differs in its expression",
        "5  compute",
        ":2:1",
        "c.fun:1:9",
        "the value 12",
        "the value 15",
    ];
    scratch.cek("diff a.fun c.fun").says(1, &phrases);
    scratch.cek("diff late.jsonl c.fun").says(1, &phrases);
    scratch.cek("diff -e 7 a.fun").says(1, &["A (-e)", "B (a.fun)"]);
    scratch.cek("diff a.fun").says(2, &["two runs"]);
}

/// The kind and place of the reason in one row, and what each run does there.
fn why(language: &str, program: &str, row: &str) -> String {
    let table =
        on(&format!("compare --format json --max-steps 100000 --lang {language}"), program).json();
    let is_wanted = |each: &&serde_json::Value| {
        format!("{}/{}", each["scope"], each["passing"]).replace('"', "") == row
    };
    let why = &table["rows"].as_array().unwrap().iter().find(is_wanted).unwrap()["why"];
    ["kind", "place", "default", "this"].map(|key| why[key].as_str().unwrap_or("-")).join(" | ")
}

#[test]
fn compare_names_the_first_event_that_differs() {
    let scope = "let x = 1 in let f = fun y -> x + y in let x = 2 in f 3";
    assert_eq!(
        why("miniml", scope, "dynamic/value"),
        "read | 1:31 | reads 1 (bound at 1:5) | reads 2 (bound at 1:44)"
    );
    assert_eq!(why("miniml", scope, "lexical/name"), "- | - | - | -");
    assert_eq!(
        why("mfae", "var a = 1; (x => x = 2)(a); a", "lexical/reference"),
        "read | 1:29 | reads 1 (bound at 1:5) | reads 2 (bound at 1:5, written at 1:18)"
    );
    assert_eq!(
        why("fae", "(x => 7)(1 / 0)", "lexical/need"),
        "error | 1:10 | stops: `1 / 0` divides by zero | has no such trouble"
    );
    assert_eq!(
        why("fun", "(lambda (x) x + x)(print(1))", "lexical/name"),
        "output | 1:20 | prints `--> 2` | prints `1`"
    );
    assert_eq!(
        why("mfae", "var n = 0; (x => x + x)(n = 5); n += 1; (y => 0)(n = 9); n", "lexical/need"),
        "write | 1:50 | writes 9 | does not write"
    );
    // By name, `n - 1` is evaluated again and again. That is no disagreement, so the cause is `k`.
    let recursive =
        "let k = 1 in let rec f n = if n = 0 then k else f (n - 1) in let k = 2 in f 0 + 0";
    assert!(why("miniml", recursive, "dynamic/name").starts_with("read | 1:42 | reads 1"));
    let again = "var a = 1; (x => x + { a = 5; x })(a + 0)";
    assert!(why("mfae", again, "lexical/name").starts_with("read | 1:36 | reads 1"));
}

#[test]
fn a_variable_that_holds_a_delayed_argument_is_read_too() {
    let program = "(define x 1) (define (f) x) (define (g x) (f)) (g (+ 1 1))";
    for row in ["dynamic/value", "dynamic/name", "dynamic/need"] {
        assert_eq!(
            why("scheme", program, row),
            "read | 1:26 | reads 1 (bound at 1:9) | reads 2 (bound at 1:40)",
            "{row}"
        );
    }
    let both_delayed = "val n = 1; val f = u => u + n; val n = 20; f(300)";
    assert_eq!(
        why("fae --passing name", both_delayed, "dynamic/need"),
        "read | 1:29 | reads 1 (bound at 1:5) | reads 20 (bound at 1:36)"
    );
}

#[test]
fn diff_stops_two_programs_that_repeat_themselves() {
    let omega = "(λx. x x) (λx. x x)";
    let diff = |flags: &[&str], other| cek(&[&["diff", "-e", omega, "-e", other], flags].concat());
    let renamed = "(\\x. x x) (\\x. (x x))";
    diff(&[], renamed).says(3, &["never end", "the runs are the same for"]);
    diff(&["--max-steps", "none"], renamed).says(0, &["the runs are the same"]);
    diff(&["--max-steps", "none"], "(λx. x x) (λx. x)").says(1, &["step 0 differs"]);
}

#[test]
fn a_row_that_loops_does_not_hold_up_the_rest() {
    let table = on(
        "compare --lang miniml --max-steps 50000 --format json",
        "let rec f x = f (x + 1) in (fun y -> 1) (f 0)",
    )
    .json();
    let rows: Vec<_> = table["rows"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| format!("{} {}", row["status"], row["answer"]))
        .collect();
    assert_eq!(rows[..3], [r#""limit" null"#, r#""value" "1""#, r#""value" "1""#]);
    assert_eq!(table["rows"][0]["steps"], 50000);
    cek(&["compare", "traces/mfae/notes-swap.mfae"]).says(0, &["lexical  reference  1", "differs"]);
}

#[test]
fn a_read_is_found_in_a_function_of_no_arguments() {
    let program = "(let ([x 1]) (let ([f (lambda () x)]) (let ([x 2]) (f))))";
    let rows = &on("compare --format json", program).json()["rows"];
    let why =
        &rows.as_array().unwrap().iter().find(|row| row["scope"] == "dynamic").unwrap()["why"];
    assert_eq!([&why["kind"], &why["place"]], ["read", "1:34"]);
}

#[test]
fn compare_shows_an_error_that_no_semantics_avoids() {
    on("compare", "val x = 1;; x + typo").says(0, &["`typo` is not defined"]);
    let avoided_by_name = on("compare", "(lambda (x) 1)(typo)");
    assert_eq!((avoided_by_name.status, avoided_by_name.stderr.as_str()), (0, ""));
}

#[test]
fn a_reason_names_the_variable_or_the_argument() {
    let row = |language: &str, program, index: usize| {
        let words = format!("compare --format json --max-steps 200000 --lang {language}");
        on(&words, program).json()["rows"][index]["why"].clone()
    };
    let scoped = row("miniml", "let x = 1 in let f y = x in let x = 2 in f 0", 4);
    assert_eq!((&scoped["subject"], scoped["cause"].is_null()), (&"x".into(), true));
    for (language, program, cause) in [
        (
            "miniml",
            "let rec f x = f x in (fun y -> 1) (f 0)",
            "By value, the argument `f 0` at 1:36 is evaluated before the call. If delayed, it is never used.",
        ),
        (
            "scheme",
            "(define (id x) x) (define (k x) 1) (id (k (/ 1 0)))",
            "By value, the argument `(/ 1 0)` at 1:43 is evaluated before the call. If delayed, it is never used.",
        ),
        (
            "scheme",
            "(define (twice x) (+ x x)) (twice (begin (display 1) 2))",
            "By value, the argument `(begin (display 1) 2)` at 1:35 is evaluated before the call. By name, it is evaluated each time it is used.",
        ),
        (
            "mfae",
            "var a = 1; (x => { a = 5; x })(a + 0)",
            "By value, the argument `a + 0` at 1:32 is evaluated before the call. By name, it is evaluated each time it is used.",
        ),
    ] {
        let by_name = if language == "miniml" { 1 } else { 2 };
        assert_eq!(row(language, program, by_name)["cause"], cause, "{program}");
    }
}

#[test]
fn rows_that_all_meet_a_limit_are_not_said_to_agree() {
    on("compare --max-steps 5000", "rec f(n) = f(n + 1);; f(0)")
        .says(0, &["undecided", "Every run met a limit"]);
    on("compare", "(λx. x x) (λx. x x)").says(0, &["never ends", "No run ends"]);
}
