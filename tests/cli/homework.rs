//! The edges of the forms that homework adds. Their answers are among the conformance cases.

use pretty_assertions::assert_eq;

use crate::support::on;

#[test]
fn a_new_word_that_is_never_reached_does_no_harm() {
    for (language, program) in [
        ("curly", "{if0 0 1 {if}}"),
        ("curly", "{if0 0 1 {record 1 {get 2 3} {letrec 4} {delay 5}}}"),
        ("explicit-refs", "if zero?(0) then 1 else (cons (2))"),
        ("explicit-refs", "if zero?(0) then 1 else (hd (f x))"),
        ("implicit-refs", "if zero?(0) then 1 else set emptylist = 2"),
        ("miniml", "if true then 1 else lazy 1e3x"),
    ] {
        assert_eq!(on(&format!("run --lang {language}"), program).ok(), "1\n", "{program}");
    }
}

#[test]
fn a_number_ends_where_a_bound_name_starts() {
    let run = |program| on("run --lang miniml", program).ok();
    assert_eq!(run("let e3 = 2 in (fun a b -> a + b) 1e3"), "3\n");
    assert_eq!(run("let xff = 2 in (fun a b -> a + b) 0xff"), "2\n");
    assert_eq!(run("(* let e3 *) let s = \"fun e3\" in 1e3"), "1000.\n");
}

#[test]
fn a_comparison_in_a_letrec_is_not_a_declaration() {
    let program = "letrec f(l) = hd(l) = 3 g(l) = (f cons(abs(l), emptylist)) in (g (-3))";
    assert_eq!(on("run --lang explicit-refs", program).ok(), "true\n");
}

#[test]
fn errors_name_the_cause() {
    for (language, program, status, phrase) in [
        (
            "curly",
            "{begin {fun {snd} snd} {snd 1}}",
            1,
            "does not bind that name, and this one does at 1:14",
        ),
        ("miniml", "let f sin = sin in sin 1.", 1, "does not bind that name"),
        ("curly", "{if true 1}", 1, "write `{if e e e}`"),
        ("curly", "{neg 1}", 1, "write `{- 0 e}`"),
        ("miniml", "1.5 * 2.", 1, "`*.`"),
        ("miniml", "1 +. 2", 1, "with `+`"),
        ("explicit-refs", "{ a = 1 }.a <= 2", 1, "`a <= …`"),
        ("explicit-refs", "{ size = 1 }.sise", 1, "did you mean `size`?"),
        ("explicit-refs", "fst(cons(1, emptylist))", 1, "`hd` and `tl`"),
        ("explicit-refs", "if 1 <= 2 then 1 else 2", 2, "`<<` and `>>`"),
    ] {
        on(&format!("run --lang {language}"), program).says(status, &[phrase]);
    }
}

#[test]
fn a_lambda_with_no_parameters_draws_a_warning() {
    let ran = on("run --lang curly", "{lambda {} 12}");
    ran.says(0, &["warning: -e:1:1", "`--lang scheme`"]);
    assert_eq!(ran.stdout, "12\n");
}

/// The expected texts follow C's `%.12g`, with a point after a whole number.
#[test]
fn floats_print_as_in_ocaml() {
    for (program, printed) in [
        ("0.1 +. 0.2", "0.3"),
        ("0.0001", "0.0001"),
        ("1e11", "100000000000."),
        ("999999999999.9", "1e+12"),
        ("-1.5e100", "-1.5e+100"),
        ("~-. 0.", "-0."),
        ("let n = 0. /. 0. in n = n || n < 1. || not (n <> n)", "false"),
    ] {
        assert_eq!(on("run --lang miniml", program).ok(), format!("{printed}\n"));
    }
}

#[test]
fn by_need_a_list_can_be_endless() {
    let program = "{letrec from {fun {n} {pair n {from {+ n 1}}}} {fst {snd {snd {from 1}}}}}";
    assert_eq!(on("run --lang curly --passing need", program).ok(), "3\n");
}

#[test]
fn a_guess_prefers_the_language_whose_lectures_have_the_form() {
    on("run", "let x = 1 in x = 1").says(0, &["read as MiniML"]);
    on("run", "true && false").says(0, &["read as FAE"]);
}

#[test]
fn curly_passes_by_reference_if_the_program_has_variables_to_assign() {
    let program = "{letvar x 1 {begin {{fun {y} {set-var! y 2}} x} x}}";
    assert_eq!(on("run --lang curly", program).ok(), "1\n");
    assert_eq!(on("run --lang curly --passing reference", program).ok(), "2\n");
    on("run --lang curly --passing reference", "{+ 1 2}").says(2, &["no assignable variables"]);
}
