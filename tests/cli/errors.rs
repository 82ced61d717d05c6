//! Messages, as snapshots that hold each program beside what is said about it.

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::support::on;

fn messages(cases: &[(&str, &str)]) -> String {
    let message = |(language, program): &(&str, &str)| {
        let ran = on(&format!("run --lang {language}"), program);
        format!("=== {language}, exit {}\n{}", ran.status, ran.stderr)
    };
    cases.iter().map(message).collect()
}

#[test]
fn syntax_errors() {
    insta::assert_snapshot!(messages(&[
        ("fun", "if true then 1; 2 else 3"),
        ("fun", "1; let val x = 2 in x"),
        ("fun", "f(1, -- (\n  (2 + 3);;"),
        ("fun", "rec x = 1"),
        ("fun", "[1, 2]"),
        ("fun", "val\u{a0}ﬁve\u{200b} = 7 − then"),
        ("explicit-refs", "let x = -1 in x"),
        ("explicit-refs", "let x = 1 in set x = 2"),
        ("implicit-refs", "deref(1)"),
        ("implicit-refs", "begin 1; 2"),
        ("implicit-refs", "1 (* never closed"),
        ("curly", "{+ 1\n  {* 2 3)}"),
        ("curly", "{letvar x 1}"),
        ("curly", "{+ 0.5 #t}"),
        ("miniml", "let a = 1 ;;"),
        ("miniml", "if 1 < 2 then 3"),
        ("mfae", "var x = 1; x - 1"),
        ("fae", "{ 1 + (2 }"),
        ("fae", ""),
    ]));
}

#[test]
fn run_time_errors() {
    insta::assert_snapshot!(messages(&[
        ("fun", "rec fac(n) = n * fact(n - 1);; fac(2)"),
        ("fun", "val f(n) = f(n);; f(1)"),
        ("fun", "val f(a, b) = a;; f(1)"),
        ("fun", "val c = new();; c + 1"),
        ("fun", "!new()"),
        ("fun", "head = tail"),
        ("fun", "1 + 2 : nil"),
        ("explicit-refs", "setref(3, nope)"),
        ("curly", "{unbox {fun {n} n}}"),
        ("miniml", "let rec x = x + 1 in x"),
        ("miniml", "1 + raise"),
        ("mfae", "7(1)"),
        ("fae", "5 % (2 - 2)"),
    ]));
}

#[test]
fn a_run_that_goes_wrong_leaves_a_whole_trace() {
    let ran = on("trace --format json", "1;; 6 div 0");
    ran.says(1, &["error[division-by-zero]", "at step 6"]);
    let trace = ran.json();
    assert_eq!(trace["steps"].as_array().unwrap().len(), 7);
    let result = &trace["result"];
    assert_eq!(
        [&result["status"], &result["steps"], &result["output"]],
        [&json!("error"), &json!(6), &json!("--> 1\n")]
    );
    assert_eq!(result["error"]["kind"], "division-by-zero");
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let program = "-- \u{1b}[2J \u{9b} \u{202e}\nnope -- \u{1b}]0;title\u{7}";
    for words in ["run", "trace", "trace --format json"] {
        let ran = on(words, program);
        assert_eq!(
            (ran.stdout + &ran.stderr).find(['\u{1b}', '\u{7}', '\u{9b}', '\u{202e}']),
            None
        );
    }
    on("run --lang curly", "{letvar a\u{1b}b 1 2}").says(2, &["error[syntax]"]);
}

#[test]
fn a_scheme_beginner_is_told_what_to_write() {
    for (program, status, advice) in [
        ("(1 + 2)", 1, "as in `(+ 1 2)`"),
        ("((display 1) (newline))", 1, "`(begin …)`"),
        ("(display \"abc)\n(newline)", 2, "a string is never closed"),
        ("(car ’(1 2))", 2, "typographic quotation mark"),
        ("(display “hi”)", 2, "typographic quotation mark"),
        ("(display \"\\x4\")", 2, "takes 2 hexadecimal digits"),
        ("(number->string 1 50)", 1, "a radix from 2 to 36"),
        ("(number->string 2.5 2)", 2, "only in radix 10"),
    ] {
        on("run --lang scheme", program).says(status, &[advice]);
    }
    for program in ["(display \"abc\"", "(display 1 ; \"", "(display 1 #| \""] {
        assert!(!on("run --lang scheme", program).stderr.contains("a string is never"));
    }
}
