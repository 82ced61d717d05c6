//! One set of rules raises and handles in Lambda, EOPL and Scheme.

use pretty_assertions::assert_eq;

use crate::support::on;

/// A raise under two frames, in each language.
const RAISES: [(&str, &str); 3] = [
    ("lambda", "try 1 + (2 + raise 3) catch e. e"),
    ("eopl", "try +(1, +(2, raise 3)) catch (e) e"),
    ("scheme", "(with-handlers ([number? identity]) (+ 1 (+ 2 (raise 3))))"),
];

#[test]
fn raising_drops_the_frames_down_to_the_handler_in_one_step() {
    for (language, program) in RAISES {
        let trace = on(&format!("trace --format json --lang {language}"), program).json();
        let steps = trace["steps"].as_array().unwrap();
        let raise = steps.iter().find(|step| step["rule"] == "raise").unwrap();
        assert_eq!((raise["pop"].as_u64(), raise["k"].as_u64()), (Some(4), Some(0)), "{language}");
        assert_eq!(on(&format!("run --lang {language}"), program).ok(), "3\n");
    }
}

#[test]
fn writes_stay_and_the_handler_is_gone() {
    let program = "let r = newref(1) in
        try try begin setref(r, 2); raise 10 end catch (e) raise +(e, deref(r)) catch (e) e";
    assert_eq!(on("run --lang eopl", program).ok(), "12\n");
}

#[test]
fn an_uncaught_value_is_shown() {
    for (language, program) in
        [("lambda", "raise 42"), ("eopl", "raise 42"), ("scheme", "(raise 42)")]
    {
        on(&format!("run --lang {language}"), program).says(1, &["error[uncaught]", "raised 42"]);
    }
}

#[test]
fn no_handler_catches_a_limit() {
    for (language, program) in [
        ("lambda", "let rec f n = f (n + 1) in try f 0 catch e. 0"),
        ("eopl", "letrec f(n) = (f +(n, 1)) in try (f 0) catch (e) 0"),
        ("scheme", "(define (f n) (f (+ n 1))) (with-handlers ([(lambda (e) #t) void]) (f 0))"),
    ] {
        on(&format!("run --max-steps 999 --lang {language}"), program).says(3, &["error[limit]"]);
    }
}

#[test]
fn the_transforms_and_the_types_refuse_them_by_name() {
    for command in ["cps", "defun", "type"] {
        on(&format!("{command} --lang lambda"), RAISES[0].1).says(2, &["`try` and `raise`"]);
    }
}

#[test]
fn the_books_notation_has_the_books_frames() {
    let frames = "(raise1-cont (op2-cont + (num-val 1) (try-cont e «e» ρ0 (end-cont))))";
    on("trace --full --lang eopl --notation eopl", "try +(1, raise 2) catch (e) e")
        .says(0, &[frames]);
}

#[test]
fn ocamls_with_draws_a_hint() {
    on("run --lang lambda", "try raise 1 with x -> x").says(2, &["write `try e catch x. h`"]);
}
