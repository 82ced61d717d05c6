//! How Scheme steps, and the limits on its built-ins. Its answers are among the conformance cases.

use pretty_assertions::assert_eq;
use serde_json::{Value as Json, json};

use crate::support::{on, piped};

const CYCLE: &str =
    "(define (cycle) (let ([p (list 1 2)]) (set-cdr! (cdr p) p) p)) (define p (cycle))";
const LONG: &str =
    "(define (upto n l) (if (= n 0) l (upto (- n 1) (cons n l)))) (define l (upto 50000 '()))";

fn steps(program: &str) -> Vec<Json> {
    on("trace --lang scheme --format json", program).json()["steps"].as_array().unwrap().clone()
}

fn rules(program: &str) -> String {
    Vec::from_iter(steps(program).iter().map(|step| step["rule"].as_str().unwrap())).join(" ")
}

#[test]
fn the_core_rules_serve_where_they_fit() {
    assert_eq!(rules("((lambda (x) x) 1)"), "start app lambda arg const call var");
    assert_eq!(rules("(+ 1 2)"), "start left const right const compute");
    assert_eq!(rules("(cond [#f 1] [else 2])"), "start if const if-false const");
    assert_eq!(rules("(map - '(1))"), "start left var right const each primitive each-done");
    assert_eq!(
        steps("(cond [#f a] [else b])")[1]["push"][0]["text"],
        "((cond [□ a] [else b]), ρ0)"
    );
}

#[test]
fn the_store_holds_only_what_can_change() {
    let cells = |program| {
        steps(program)
            .iter()
            .filter_map(|step| step["alloc"].as_array().map(Vec::len))
            .sum::<usize>()
    };
    assert_eq!(cells("(let ([x 1] [y (list 2 3)]) x)"), 0);
    assert_eq!(cells("(let ([x 1] [y 2]) (set! x 3))"), 1);
    assert_eq!(cells("(vector 1 2 3)"), 3);
    assert_eq!(cells("(set-car! (list 2 3) 1)"), 4);
}

#[test]
fn displayed_text_is_the_output_of_its_step() {
    let outputs = steps(r#"(display "a") (write "b") (newline)"#);
    let outputs = Vec::from_iter(outputs.iter().filter_map(|step| step.get("output")));
    assert_eq!(json!(outputs), json!(["a", "\"b\"", "\n"]));
}

#[test]
fn data_that_would_not_fit_ends_the_run() {
    let programs = [
        "(make-vector 1e12)",
        "(make-vector 1000000000000 0)",
        "(expt 2 (expt 2 40))",
        r#"(let loop ([s "ab"]) (loop (string-append s s)))"#,
        "(let loop ([l '(1)]) (loop (append l l)))",
        "(let loop ([l '(1)]) (loop `(,@l ,@l)))",
        "(let loop ([x 2/3]) (loop (* x x)))",
    ];
    for program in programs {
        for command in
            ["run", "derive --depth 0", "trace --format json --to 2000", "trace --to 2000"]
        {
            let ran = on(&format!("{command} --lang scheme --max-memory 4M"), program);
            assert_eq!(ran.status, 3, "{command} on {program}\n{}", ran.stderr);
        }
    }
}

#[test]
fn a_cyclic_list_gives_an_answer_or_an_error() {
    let run = |expression| on("run --lang scheme", &format!("{CYCLE} {expression}"));
    assert_eq!(run("(equal? p (cycle)) (equal? p (cdr p)) (list? p)").ok(), "#t\n#f\n#f\n");
    for expression in
        ["(length p)", "(append p p)", "(map - p)", "(apply + p)", "(member 3 p)", "`(,@p 1)"]
    {
        run(expression).says(1, &["error[wrong-type]"]);
    }
    run("(list-ref p 1000000000000)").says(3, &["error[limit]"]);
}

#[test]
fn a_magnitude_has_no_sign() {
    assert_eq!(on("run --lang scheme", "(abs -0.0) (abs -1/2)").ok(), "0.0\n1/2\n");
}

#[test]
fn walking_a_long_list_counts_toward_a_limit() {
    let program = format!("{LONG} (let loop () (length l) (loop))");
    on("run --lang scheme --max-steps 2000000", &program).says(3, &["error[limit]", "100,000,000"]);
}

#[test]
fn a_later_entry_may_assign_anything_and_use_a_word_that_is_left_out() {
    let entries = "(define p (list 1))\n(define (f) (+ x 1))\n(define x 1)\n(set! x 2)\n(set-car! p (f))\np\n\
        (define (do x) x)\n(do 4)\n(define (+ a b) 0)\n(f)\n";
    assert_eq!(piped("repl --lang scheme", entries).ok(), "(3)\n4\n0\n");
}

#[test]
fn a_redefined_function_calls_itself() {
    let countdown = "(define (down n) (if (= n 0) 'right (down (- n 1))))";
    let redefined =
        format!("(define (down n) 'old) (define (other n) 'wrong) {countdown} (down 1)");
    for command in ["run", "run --scope dynamic", "run --passing need", "run --passing reference"] {
        assert_eq!(on(&format!("{command} --lang scheme"), &redefined).ok(), "right\n");
    }
    assert_eq!(piped("repl --lang scheme", &redefined).ok(), "right\n");
    // One definition is run twice, by way of a continuation.
    let again = format!(
        "(define k #f) (begin (call/cc (lambda (here) (set! k here))) {countdown})
         (define (other n) 'wrong) (k 0) (down 1)"
    );
    assert_eq!(on("run --lang scheme", &again).ok(), "right\n");
}

#[test]
fn a_complex_result_is_refused_at_every_size() {
    for negative in ["-2", "-1/2", "-0.5", "-inf.0", "(- (expt 10 400))", "(/ -1 (expt 10 400))"] {
        for form in ["(log N)", "(sqrt N)", "(expt N 0.5)", "(expt N 1/3)", "(expt N +inf.0)"] {
            on("run --lang scheme", &form.replace('N', negative)).says(2, &["complex number"]);
        }
    }
    on("run --lang scheme", "(log -0.0)").says(2, &["complex number"]);
}

/// The answers are Guile's.
#[test]
fn numbers_beyond_the_floats_have_real_roots_and_logarithms() {
    for (program, answer) in [
        ("(log (/ 1 (expt 10 400)))", "-921.0340371976182"),
        ("(sqrt (/ 2 (expt 10 400)))", "1.414213562373095e-200"),
        ("(sqrt (/ (expt 10 400) 3))", "5.773502691896257e199"),
        ("(list (log +inf.0) (log 0.0) (log +nan.0) (sqrt -0.0))", "(+inf.0 -inf.0 +nan.0 -0.0)"),
    ] {
        assert_eq!(on("run --lang scheme", program).ok().trim_end(), answer, "{program}");
    }
}

/// Guile refuses the first, and shares the list in the second. Stored traces hold both steps as they are.
#[test]
fn the_two_differences_from_guile_are_as_the_manual_says() {
    assert_eq!(on("run --lang scheme", "(letrec ([a 1] [b (+ a 1)]) b)").ok(), "2\n");
    assert_eq!(on("run --lang scheme", "(define l '(1)) (eq? l (cdr `(0 ,@l)))").ok(), "#f\n");
}
