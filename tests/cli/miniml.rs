//! MiniML as people paste it from OCaml's prompt.

use pretty_assertions::assert_eq;

use crate::support::{Ran, on};

fn run(program: &str) -> Ran {
    on("run --lang miniml", program)
}

#[test]
fn a_definition_prints_nothing_and_an_expression_its_value() {
    for (program, output) in [
        ("let x = 1;; x;; x + 1", "1\n2\n"),
        ("# let x = 1;;\n# let f y =\n  x + y;;\n# let x = 5;;\n# f x;;\n# ", "6\n"),
        ("let f x = x;; let f x = f x + 1;; f 1;;", "2\n"),
        ("let rec fact n = if n = 0 then 1 else n * fact (n - 1);; fact 5;;", "120\n"),
        ("let rec f = let k = 2 in fun n -> if n = 0 then k else f (n - 1);; f 3;;", "2\n"),
        ("let r = ref 1;; r := 2;; let _ = r := 3;; !r;;", "()\n3\n"),
        ("let a = 1;; let b = 2;;", ""),
    ] {
        assert_eq!(run(program).ok(), output, "{program}");
        on("derive --lang miniml", program).ok();
        on("reduce --lang miniml", program).ok();
    }
    run("1;; nope;; 2;;").says(1, &["unbound-variable"]);
}

#[test]
fn digits_may_hold_underscores() {
    let program = "1_000_000;; 1_0.2_5;; 1_0e2;; 0xff_ff;; 1.5_0e1;;";
    assert_eq!(run(program).ok(), "1000000\n10.25\n1000.\n65535\n15.\n");
    assert_eq!(run("let _000 = 2 in (fun a b -> a + b) 1_000").ok(), "3\n");
}

#[test]
fn the_rest_of_ocaml_and_all_of_sml_are_refused_by_name() {
    for (program, name) in [
        ("[1; 2]", "lists"),
        ("1 :: rest", "lists"),
        ("(1, 2)", "tuples"),
        ("let f (a, b) = a;; 1", "tuples"),
        ("let (a, b) = p in a", "tuples"),
        ("let p = { x = 1; y = 2 };; p", "records"),
        ("let f n = match n with 0 -> 1 | _ -> 2;; f 0", "`match`"),
        ("let f = function | 0 -> 1;; f 0", "`match`"),
        ("List.length 1", "modules"),
        ("open Printf;; 1", "modules"),
        ("Some 1", "constructors"),
        ("type t = A | B;; 1", "type definitions"),
        ("let f (x : int) = x;; f 1", "annotations"),
        ("try 1 with _ -> 2", "`try`"),
        ("val x = 1;", "Standard ML"),
        ("fun fact n = 1;", "Standard ML"),
        ("fn x => x", "Standard ML"),
        ("let fun f x = x in f 1 end", "Standard ML"),
        ("# 1 + 2;;\n- : int = 3", "reply"),
        ("# let x = 1;;\nval x : int = 1", "reply"),
    ] {
        run(program).says(2, &["error[syntax]", name]);
    }
    for (program, name) in [("print_int 1", "print"), ("let val x = 1 in x end", "Standard ML")] {
        run(program).says(1, &[name]);
    }
}

#[test]
fn braces_that_look_like_a_record_draw_a_warning() {
    run("let f x = x;; f { x = 1 };;").says(0, &["warning", "no records"]);
    assert_eq!(run("6 * { a remark } 7").stderr, "");
}
