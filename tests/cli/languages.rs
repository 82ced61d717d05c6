//! What the languages and the switches promise beyond the conformance cases.

use pretty_assertions::assert_eq;

use crate::support::{Scratch, cek, on};

/// Flags, a program, and what it prints or the kind of its error.
const CASES: &[(&str, &str, &str)] = &[
    ("fun", "val größe = 2;; größe", "--- größe = 2\n--> 2"),
    ("fun", ">>> 1 +\n>>> 2;;", "--> 3"),
    ("fun", "1 >>> (2)", "syntax"),
    ("fun", "rec f = (lambda (x) x);; f(1)", "--- f = <function>\n--> 1"),
    (
        "fun",
        "-9223372036854775807 - 1 div 1 - 1;; (-9223372036854775807 - 1) div -1",
        "--> -9223372036854775809\n--> 9223372036854775808",
    ),
    ("fun", "9223372036854775808 - 1 = 9223372036854775807", "--> true"),
    ("fun", "let val (~)(x) = 7 in -1", "--> 7"),
    ("fun", "list() : list(1, 2)", "--> [[], 1, 2]"),
    ("fun", "while 1 do 2", "wrong-type"),
    ("fun", "new(1)", "wrong-arity"),
    (
        "fun --scope dynamic",
        "val f(x) = x + 1;; let val (+) = (*) in f(5)",
        "--- f = <function>\n--> 5",
    ),
    ("fun --passing name", "(lambda (a, b) a + a)(print(1), nope)", "1\n1\n--> 2"),
    ("fun --passing need", "(lambda (a, b) a + a)(print(1), 1 div 0)", "1\n--> 2"),
    ("fun --passing name", "head(list(1, print(2)))", "2\n--> 1"),
    ("fun --passing name", "let val (+)(a, b) = a in 1 + nope", "--> 1"),
    ("fun --passing reference", "1", "unsupported"),
    ("explicit-refs", "letrec f(x) = 1 f(x) = 2 in unpair (a, a) = (3, 4) in ((f 0), a)", "(2, 4)"),
    (
        "explicit-refs",
        "letrec e(n) = if zero?(n) then 1 else (o n - 1) o(n) = if zero?(n) then 0 else (e n - 1) in (e 7)",
        "0",
    ),
    ("explicit-refs --passing name", "(proc (x) { newref(1) } newref(2))", "<ref 0>"),
    ("explicit-refs", "let set = 1 in 2", "syntax"),
    ("explicit-refs", "(* (* *) 1", "1"),
    ("implicit-refs --passing name", "(proc (x) { 1 } nope)", "unbound-variable"),
    ("implicit-refs --passing need", "(proc (x) { begin set x = 5; x end } 1 / 0)", "5"),
    (
        "implicit-refs --scope dynamic --passing reference",
        "let f = proc (x) { set x = y } in let y = 3 in let z = 0 in begin (f z); z end",
        "3",
    ),
    ("curly", "#lang plait\n#| a #| b |# |# [+ +5 #;{oops #t} (* -3 #; #; 1 2 2)]", "-1"),
    ("curly", "{{fun {} 4}}", "4"),
    ("curly", "{letvar x%$&# 1 {letvar 1+ 2 {+ x%$&# 1+}}}", "3"),
    ("curly", "{+ + 1}", "unbound-variable"),
    ("curly", "{begin}", "syntax"),
    ("miniml", "(* a (* b *) *) let f () x' = x' in f 1 (-7 / 2) * 10 + -7 mod 2", "-31"),
    ("miniml", "(fun x . false < x) true", "true"),
    ("miniml", "ref (ref 1)", "<ref 1>"),
    ("miniml", "1 nope", "not-a-function"),
    ("miniml", "3 := nope", "unbound-variable"),
    ("miniml", "let rec f = let y = 2 in fun n -> if n = 0 then y else f (n - 1) in f 3", "2"),
    ("miniml --passing name", "let rec x = (fun y -> 1) x in x", "1"),
    ("mfae", "var x = 1; x = var y = 2; y; y + 1;", "3"),
    ("mfae", "nope += 1(2)", "unbound-variable"),
    ("fae", "true && 3", "3"),
    ("fae", "def f(n) = def g(k) = n + k; g(1); f(2)", "3"),
    ("fae --passing name", "vcc k; 1 + k(2)", "2"),
    ("fae --scope dynamic", "val f = u => k(u); 1 + { vcc k; 10 * f(5) }", "6"),
    ("fae", "val id = x ⇒ x; id(2 ∗ −3)", "-6"),
];

#[test]
fn programs_mean_what_the_courses_say() {
    for (flags, program, expected) in CASES {
        let ran = on(&format!("run --lang {flags}"), program);
        let kind = ran.stderr.strip_prefix("error[").and_then(|rest| rest.split(']').next());
        assert_eq!(
            kind.unwrap_or(ran.stdout.trim_end()),
            *expected,
            "{flags}: {program}\n{}",
            ran.stderr
        );
    }
}

fn final_store(program: &str, passing: &str) -> Vec<String> {
    let trace = cek(&["trace", program, "--full", "--format", "json", "--passing", passing]).json();
    let last = trace["steps"].as_array().unwrap().last().unwrap();
    let cell = |cell: &serde_json::Value| {
        let shown = if cell["value"]["type"] == "closure" { "type" } else { "text" };
        format!("a{} {}", cell["address"], cell["value"][shown].as_str().unwrap())
    };
    last["configuration"]["store"].as_array().unwrap().iter().map(cell).collect()
}

#[test]
fn stores_match_the_lectures() {
    assert_eq!(
        final_store("traces/mfae/notes-closure.mfae", "value"),
        ["a0 3", "a1 closure", "a2 6", "a3 8"]
    );
    assert_eq!(
        final_store("traces/mfae/notes-swap.mfae", "value"),
        ["a0 closure", "a1 1", "a2 2", "a3 2", "a4 1", "a5 1"]
    );
    assert_eq!(
        final_store("traces/mfae/notes-swap.mfae", "reference"),
        ["a0 closure", "a1 2", "a2 1", "a3 1"]
    );
    assert_eq!(final_store("traces/curly/notes-example.curly", "value"), ["a1 10"]);
}

#[test]
fn frames_are_in_the_language_of_the_program() {
    on("trace --lang curly", "{set-box! {box 1} 10}")
        .says(0, &["{set-box! □ 10}", "{set-box! a1 □}"]);
    on("trace --lang explicit-refs", "setref(newref(1), 11)").says(0, &["setref(□, 11)"]);
    on("trace --lang mfae", "var x = 1; x = 2; x += 1")
        .says(0, &["(x = □, ρ1)", "(x ↦ a0)", "⟨x += 1"]);
    on("trace --lang fae --passing need", "val x = 1 + 2; x")
        .says(0, &["t1 ↦ delay(1 + 2, ρ0)", "(update t1 □)", "t1 ↦ 3"]);
}

#[test]
fn the_language_comes_from_the_flag_the_extension_or_a_guess() {
    let scratch = Scratch::new();
    scratch.write("lazy.lfae", "val boom = 1 / 0; 8").write("sum.curly", "1 + 2");
    assert_eq!(scratch.cek("run lazy.lfae").ok(), "8\n");
    scratch.cek("run lazy.lfae --passing value").says(1, &["division-by-zero"]);
    assert_eq!(scratch.cek("run sum.curly --lang fun").ok(), "--> 3\n");

    assert_eq!(on("run", "1 + 2").stderr, "");
    on("run", "{+ 1 2}").says(0, &["3\n", "--lang curly"]);
    on("run", "let x = 1 in set x = 2").says(0, &["--lang implicit-refs"]);
    on("run", "val x = 1; x").says(0, &["1\n", "--lang fae"]);
    on("run", "var x = 1; x += 2; x += )").says(2, &["-e:1:25", "MFAE"]);
}

#[test]
fn debug_shows_the_environment_and_the_store() {
    let ran = on(
        "run --lang implicit-refs",
        "let x = 1 in begin let y = 5 in y; let x = 2 in debug(x) end",
    );
    assert_eq!(ran.stdout, "2\n");
    ran.says(0, &["x ↦ a2\n  x ↦ a0  (shadowed)", "a0 ↦ 1\n  a1 ↦ 5\n  a2 ↦ 2"]);
}
