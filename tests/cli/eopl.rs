//! What EOPL promises beyond its conformance cases.

use pretty_assertions::assert_eq;

use crate::support::{Scratch, on};

#[test]
fn half_of_a_pair_is_set_as_in_the_books_code_or_as_in_its_text() {
    for assignment in ["setleft p = 3", "setleft(p, 3)", "setleft (proc (q, r) q p p) = -(4, 1)"] {
        let program = format!("let p = newpair(1, 2) in list({assignment}, left(p))");
        assert_eq!(on("run --lang eopl", &program).ok(), "(82 3)\n");
    }
}

#[test]
fn what_is_left_out_is_named_even_if_the_language_is_guessed() {
    for (program, cause) in [
        ("let a = newarray(2, 0) in arrayref(a, 0)", "arrays are left out"),
        ("letproc f (x) = x in (f 1)", "this exercise's form is left out"),
        ("letcc k in throw 1 to k", "continuations are left out"),
        ("spawn(proc (d) 1)", "threads are left out"),
    ] {
        on("run", program).says(2, &[cause, "hint: "]);
    }
}

#[test]
fn a_subtraction_written_as_one_name_draws_a_hint() {
    on("run --lang eopl", "let n = 3 in n-1").says(1, &["write `-(n, 1)`"]);
}

/// EOPL has no brackets for grouping, so a student may set code off with ours or with round ones.
#[test]
fn code_in_a_frame_may_be_set_off_by_either_bracket() {
    let scratch = Scratch::new();
    scratch.write("p.eopl", "-(1, let y = 2 in y)");
    let ours = scratch.cek("trace p.eopl --notation utah --full").ok();
    assert!(ours.contains("(subSecondK {let y = 2 in y} "), "{ours}");
    let marked = |text: String| {
        scratch.write("hand-in.txt", text).cek("check --against p.eopl --notation utah hand-in.txt")
    };
    marked(ours.clone()).says(0, &["1 passed"]);
    marked(ours.replace('{', "(").replace('}', ")")).says(0, &["1 passed"]);
    marked(ours.replace(['{', '}'], "")).says(0, &["1 passed"]);
    marked(ours.replace("{let y = 2", "{let y = 3")).says(1, &["is wrong"]);
}
