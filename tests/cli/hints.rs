//! A hint names a flag on the command line, and a menu in the playground.

use cek::playground::Playground;
use serde_json::{Value as Json, json};

/// All that the playground's worker says of a program, to the end of its run.
fn replies(program: &Json) -> String {
    let mut playground = Playground::default();
    let requests = [json!({"ask": "load", "program": program}), json!({"ask": "run"})];
    requests.map(|request| playground.answer(&request.to_string(), &|| true)).concat()
}

#[test]
fn the_page_is_told_of_its_menus_and_of_no_flag() {
    let printing = r#"(let go ([n 0]) (display (make-vector 9999 n)) (go (+ n 1)))"#;
    for (lang, code, advice) in [
        ("fae", "var x = 1; x", "belongs to MFAE (in the Language menu)"),
        ("mfae", "val x = 1; x", "belongs to FAE (in the Language menu)"),
        ("implicit-refs", "newref(1)", "run it with EXPLICIT-REFS (in the Language menu)"),
        ("explicit-refs", "λx.x", "Lambda (in the Language menu) reads"),
        ("curly", "{avg 1 2}", "no division: Scheme (in the Language menu) has `/`"),
        ("curly", "{lambda {} 1}", "so does Scheme (in the Language menu)"),
        ("curly", "{delay 1}", "run with call by need (in the Passing menu)"),
        ("miniml", "lazy 1", "run with call by need (in the Passing menu)"),
        ("lambda", "λy. (λx. x) y", "the Normal form box reduces under its λ"),
        ("lambda", "(λx. x) y", "the Normal form box"),
        ("scheme", printing, "the `cek` command can go further than a browser"),
    ] {
        let said = replies(&json!({"lang": lang, "code": code}));
        assert!(said.contains(advice) && !said.contains("`--"), "{code}: {said}");
    }
    let guessed = replies(&json!({"code": "(define x 1) (let ((y)) y)"}));
    assert!(guessed.contains("the Language menu chooses another language"), "{guessed}");
    let refused = replies(&json!({"lang": "fun", "code": "1", "passing": "reference"}));
    assert!(refused.contains("call by reference (in the Passing menu) works in"), "{refused}");
}
