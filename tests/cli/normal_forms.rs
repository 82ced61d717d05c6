//! `--normalize` and `--letters` at the command line. The answers are tested in `src/tests/`.

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::support::{Scratch, on, piped};

const CHURCH: &str = "two = λf x. f (f x); plus = λm n f x. m f (n f x); four = two two;";

#[test]
fn a_note_says_what_the_normal_form_is_known_as() {
    for (term, note) in [
        ("plus two two", "note: this is `four` and the Church numeral 4\n"),
        ("λa b. a", "note: this is the Church boolean true\n"),
        ("λa b. b", "note: this is the Church numeral 0 and the Church boolean false\n"),
        ("λa b. b a", ""),
    ] {
        assert_eq!(on("run --normalize", &format!("{CHURCH} {term}")).stderr, note, "{term}");
    }
}

#[test]
fn without_the_flag_a_hint_names_it() {
    on("run --lang lambda", &format!("{CHURCH} plus two two")).says(0, &["--normalize"]);
    on("run --lang lambda", "(λx. x) y").says(1, &["`y` is not defined", "--normalize"]);
    assert_eq!(on("run --lang lambda", &format!("{CHURCH} two")).stderr, "");
    assert!(!on("run --lang lambda", "1 + y").stderr.contains("--normalize"));
}

#[test]
fn a_definition_is_not_normalised_until_it_is_used() {
    let y = "Y = λf. (λx. f (x x)) (λx. f (x x));";
    assert_eq!(on("run --normalize", &format!("{y} Y (λr a. a)")).ok(), "λa. a\n");
    on("run --normalize --max-steps 9999", &format!("{y} Y")).says(3, &["may have no normal form"]);
}

#[test]
fn a_form_that_waits_on_a_variable_is_a_value() {
    for (term, normal_form) in [
        ("λx. x + (1 + 2)", "λx. x + 3"),
        ("λb. if b then (λx. x) 1 else -b", "λb. if b then 1 else -b"),
        ("let id = λx. x in f (id id)", "f (λx. x)"),
    ] {
        assert_eq!(on("run --normalise", term).ok().trim_end(), normal_form);
    }
}

#[test]
fn letters_are_names_only_with_the_flag() {
    assert_eq!(on("run --letters --normalize", "(λxy.xy)y").ok(), "λy'. y y'\n");
    assert_eq!(on("run --letters --normalize", "id = λx.x; id x1y'").ok(), "x1 y'\n");
    on("run --lang lambda", "λxy.xy").says(0, &["warning", "write `λx y.`", "--letters"]);
    on("run --lang lambda", "λx.λy.xy").says(0, &["warning", "write `x y`", "--letters"]);
    assert_eq!(on("run --lang lambda", "λxs. xs").stderr, "");
}

#[test]
fn the_header_has_each_flag_only_where_it_is_on() {
    let header = |flags: &str| {
        let trace = on(&format!("trace --lang lambda --format json{flags}"), "λx. x").json();
        json!([trace.get("normalize"), trace.get("letters"), trace["semantics"]["passing"]])
    };
    assert_eq!(header(""), json!([null, null, "value"]));
    assert_eq!(header(" --normalize"), json!([true, null, "name"]));
    assert_eq!(header(" --letters"), json!([null, true, "value"]));
}

#[test]
fn a_stored_trace_is_checked_under_its_own_flags() {
    let scratch = Scratch::new();
    scratch.write("t.lam", "(λxy.xy)y").cek("trace t.lam --normalize --letters -o t.lam.json").ok();
    scratch.cek("check t.lam").says(0, &["1 passed"]);
}

#[test]
fn the_flags_choose_lambda_and_refuse_any_other_language() {
    assert_eq!(piped("repl --normalize", "k = λx y. x\nk y\n").ok(), "λy'. y\n");
    on("run --normalize --lang fun", "1").says(2, &["for Lambda, not for Fun", "--normalize"]);
    on("run --letters --lang scheme", "1").says(2, &["for Lambda, not for Scheme", "--letters"]);
}

#[test]
fn a_term_is_set_off_where_a_notation_would_swallow_it() {
    on("trace --normalize --notation eopl", "f x").says(0, &["(apply-cont (end-cont) (f x))"]);
}
