//! Corners of the machine's rules that the gallery and the generated programs do not reach.

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::support::on;

#[track_caller]
fn answer(flags: &str, program: &str) -> String {
    on(&format!("run --lang {flags}"), program).ok().trim_end().to_owned()
}

#[test]
fn a_big_integer_is_not_zero() {
    assert_eq!(answer("curly", "{if0 18446744073709551616 1 2}"), "2");
}

#[test]
fn a_cell_cannot_be_read_before_its_definition_has_a_value() {
    on("run --lang scheme", "(letrec ([a b] [b 1]) (set! b 2) 0)")
        .says(1, &["error[uninitialized]", "`b`"]);
    on("run --lang curly --passing need", "{letrec x {begin {unbox {get-loc x}} 1} x}")
        .says(1, &["error[uninitialized]"]);
}

#[test]
fn a_built_in_cannot_be_set_before_the_program_defines_it() {
    on("run --lang scheme", "(set! car 1) (define car 2)").says(1, &["error[unbound-variable]"]);
}

#[test]
fn a_name_with_no_value_yet_can_be_passed_if_it_is_read_later() {
    let program = "(letrec ([f ((lambda (x) (lambda () x)) y)] [y 7]) (f))";
    for passing in ["name", "need"] {
        assert_eq!(answer(&format!("scheme --passing {passing}"), program), "7");
    }
}

#[test]
fn a_pair_that_is_stuck_allocates_nothing() {
    let program = "{letvar x 1 {begin {set-var! x 2} {pair {+ 1 2} nope}}}";
    let result = &on("derive --format json --lang curly --passing need", program).json()["result"];
    assert_eq!(result["error"]["kind"], "unbound-variable");
    assert_eq!(result["store"], json!(["a1 ↦ 2"]));
}

#[test]
fn a_continuation_that_is_given_nothing_gets_the_unspecified_value() {
    assert_eq!(answer("scheme", "(eq? (call/cc (lambda (k) (k))) (void))"), "#t");
}

#[test]
fn a_rest_parameter_needs_no_argument_of_its_own() {
    on("run --lang scheme", "((lambda (a b . c) a) 1)")
        .says(1, &["error[wrong-arity]", "takes at least 2"]);
}

#[test]
fn under_dynamic_scope_a_built_in_calls_in_its_callers_environment() {
    for (call, expected) in
        [("(map f '(1 2))", "(10 10)"), ("(apply f '(1))", "10"), ("(call/cc f)", "10")]
    {
        let program = format!("(define (f x) y) (let ([y 10]) {call})");
        assert_eq!(answer("scheme --scope dynamic", &program), expected, "{call}");
    }
}

#[test]
fn in_a_body_an_expression_ends_by_seq_next_and_a_definition_by_rec_next() {
    let trace =
        on("trace --lang scheme --format json", "(define (f) 1 (define a 2) (define b 3) 4) (f)");
    let trace = trace.json();
    let steps = trace["steps"].as_array().unwrap();
    let rule_that_reaches = |expr| &steps.iter().find(|step| step["expr"] == expr).unwrap()["rule"];
    assert_eq!(["2", "3"].map(rule_that_reaches), ["seq-next", "rec-next"]);
}

#[test]
fn defining_a_function_again_assigns_it() {
    assert_eq!(answer("scheme", "(define (f) 1) (define (g) (f)) (define (f) 2) (g)"), "2");
}

#[test]
fn a_fold_blames_the_argument_that_is_no_list() {
    on("run --lang scheme", "(foldl + 0 5)").says(1, &["error[wrong-type]", "-e:1:12\n"]);
}

#[test]
fn the_lists_of_a_map_must_be_equally_long() {
    for program in ["(map + '(1) '(1 2))", "(map + '(1 2) '(1))"] {
        on("run --lang scheme", program).says(1, &["error[wrong-type]"]);
    }
}

#[test]
fn foldr_goes_through_every_list_from_the_right() {
    let program = "(foldr (lambda (a b rest) (cons (list a b) rest)) '() '(1 2) '(3 4))";
    assert_eq!(answer("scheme", program), "((1 3) (2 4))");
}

#[test]
fn filter_drops_an_item_only_for_false() {
    assert_eq!(answer("scheme", "(filter (lambda (x) x) '(0 #f () #t))"), "(0 () #t)");
}

#[test]
fn a_continuation_that_map_calls_leaves_the_map() {
    assert_eq!(answer("scheme", "(call/cc (lambda (k) (+ 1 (car (map k '(5 6))))))"), "5");
}
