//! Programs that come with no `--lang` and no extension.

use pretty_assertions::assert_eq;

use crate::support::on;

fn guessed(flags: &str, program: &str) -> String {
    let trace = on(format!("trace --to 0 --format json {flags}").trim_end(), program).json();
    trace["language"].as_str().unwrap().to_owned()
}

#[test]
fn the_first_reading_that_does_not_go_wrong_is_taken() {
    assert_eq!(guessed("", "val x = 1; x"), "fae");
    assert_eq!(guessed("", "f = fun x -> x\nf 1"), "lambda");
    assert_eq!(guessed("", "(x => 1)(nope + 1 / 0)"), "fae");
    // In Fun this goes wrong, but only after the trial has ended.
    assert_eq!(guessed("", "val x = while true do 1; x"), "fun");
    assert_eq!(guessed("--max-steps 1", "val x = 1; x"), "fae");
}

/// A language that learns to read one of these must still leave it to the one that did so first.
#[test]
fn what_release_1_guessed_and_ran_keeps_its_language() {
    for (program, language) in [
        ("1; 2", "fun"),
        ("1\n-2", "fun"),
        ("let x = 1 in x", "explicit-refs"),
        ("let x = 1 in x = 1", "miniml"),
        ("fun x -> x", "miniml"),
        ("{1}", "curly"),
        ("(x => x)(1)", "mfae"),
    ] {
        assert_eq!(guessed("", program), language, "{program}");
    }
}

#[test]
fn if_all_go_wrong_it_is_the_one_with_the_fewest_unbound_names() {
    assert_eq!(guessed("", "val x = 1; x + true"), "fae");
    assert_eq!(guessed("", "1 + true"), "fun");
    on("run", "1 + true").says(1, &["error[wrong-type]", "read as Fun; it is also MiniML"]);
}

#[test]
fn a_candidate_must_allow_the_flags() {
    assert_eq!(guessed("--passing reference", "1 + 2"), "implicit-refs");
    on("run --passing reference", "λx. x")
        .says(2, &["error[unsupported]: this Lambda program has no"]);
}

#[test]
fn a_note_names_a_language_whose_answer_is_different() {
    let note =
        "note: read as Fun (`--lang fun`); the answer is different in MiniML (`--lang miniml`)\n";
    assert_eq!(on("run", "~-6").stderr, note);
    // In Lambda this is a definition, and gives no answer.
    assert_eq!(on("run", "false = false").stderr, "");
    // These differ only in how they are printed.
    assert_eq!(on("run", "1 < 2").stderr, "");
    assert_eq!(on("run", "fun x -> x").stderr, "note: read as MiniML (`--lang miniml`)\n");
}

#[test]
fn a_mistake_is_reported_by_the_language_that_has_the_form() {
    for (program, title) in [
        ("(λx. x + ) 2", "Lambda"),
        ("(\\x. x + ) 2", "Lambda"),
        ("(λf. λx. f (f x) (λy. y)", "Lambda"),
        ("λx x", "Lambda"),
        ("(λx x) 1", "Lambda"),
        ("(let (x 1) x)", "Scheme"),
        ("(define (f x) (g x)", "Scheme"),
        ("(define x)", "Scheme"),
        ("(if 1)", "Scheme"),
        ("(display \"abc)", "Scheme"),
        ("; λx. x is the identity\n(define (f x) x", "Scheme"),
        ("{letvar x 1 {+ x}}", "Curly"),
        ("(proc (x) { x } 1", "EXPLICIT-REFS"),
        ("(proc (x) -(x, 1) 2", "EOPL"),
        ("letrec f(n) = n  in (f 1", "EXPLICIT-REFS"),
        ("var p = 1 var q = 2; p + q", "MFAE"),
        ("val n = 1; val f  u => u + n; f(300)", "FAE"),
        ("let a =  in fun b -> a + b", "MiniML"),
        ("-(3, 1", "EOPL"),
        ("let f x = x;; f [1]", "MiniML"),
    ] {
        on("run", program).says(2, &["error[syntax]", &format!("read as {title}")]);
    }
    on("run --lang explicit-refs", "-(3, 1)").says(2, &["write `a - b`"]);
    on("run", "-(3, 1)").says(0, &["2\n", "read as EOPL"]);
    let in_fun = on("run", "val x = let y = 1 in y;; x");
    assert_eq!((in_fun.status, in_fun.stderr.contains("read as")), (2, false));
    on("run", "(lambda x. x + ) 2").says(0, &["warning", "`--lang lambda`"]);
}

#[test]
fn pasted_ocaml_and_sml_are_refused_by_name_with_no_language_given() {
    for (program, name) in [
        ("let l = [1;2;3];; l;;", "lists"),
        ("let l = [1; 2] in l", "lists"),
        ("let l = [];; l;;", "lists"),
        ("[1; 2; 3]", "lists"),
        ("1 :: rest;;", "lists"),
        ("let rec sum = function [] -> 0 | h :: t -> h + sum t;;", "lists"),
        ("let p = (1, 2);; fst p;;", "tuples"),
        ("let p = {x = 1; y = 2};;", "records"),
        ("type t = A | B;;", "type definitions"),
        ("open List;;", "modules"),
        ("List.map (fun x -> x) l;;", "modules"),
        ("let () = 3;;", "let _ = e"),
        ("# let x = 3;;\nval x : int = 3\n# x + 1;;", "reply"),
        ("# let f x = x +;;", "expected an expression"),
        ("let x = 1.5;;", "one definition"),
        ("fun fact 0 = 1 | fact n = n * fact (n - 1);", "Standard ML"),
        ("fun add (x, y) = x + y;", "Standard ML"),
        ("datatype t = A | B;", "Standard ML"),
    ] {
        on("run", program).says(2, &["error[syntax]", "read as MiniML", name]);
    }
    // These only look like it.
    on("run", "(let ([x 1 ; one]\n)) x)").says(2, &["read as Scheme"]);
    for in_fun in ["head([1, 2])", "let rec f(n) = n in f(1, ;;"] {
        let ran = on("run", in_fun);
        assert_eq!((ran.status, ran.stderr.contains("read as")), (2, false), "{in_fun}");
    }
}

#[test]
fn scheme_and_fun_are_told_apart() {
    for (program, language) in [
        ("(define (loop) (loop)) (loop)", "scheme"),
        ("(define(f)(f))(f)", "scheme"),
        ("(newline)", "scheme"),
        ("'(1 2 3)", "scheme"),
        ("((lambda () 5))", "fun"),
        ("(lambda (x) x) (1)", "fun"),
        ("(lambda (f) f(1))(lambda (y) z)", "fun"),
    ] {
        assert_eq!(guessed("", program), language, "{program}");
    }
}

#[test]
fn phrases_are_miniml_only_if_no_earlier_release_ran_them() {
    assert_eq!(guessed("", "let x = 1;; x + 1;;"), "lambda");
    assert_eq!(guessed("", "let x = 7 mod 2;; x + 1;;"), "miniml");
    assert_eq!(guessed("", "# 1 + 2;;"), "miniml");
    assert_eq!(guessed("", "# a comment\n1 + 2"), "lambda");
}
