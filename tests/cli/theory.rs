//! `derive`, `type`, `cps` and `defun`, as a user sees them.

use pretty_assertions::assert_eq;

use crate::support::{on, piped};

const FACTORIAL: &str = "rec fac(n) = if n = 0 then 1 else n * fac(n - 1);; fac(3)";

#[test]
fn a_derivation_passes_the_store_from_premise_to_premise() {
    let expected = "\
ρ0, σ0 ⊢ {letvar x {box 3} {unbox x}} ⇒ 3, σ1  [let]
│  where ρ1 = (x, a1) : ρ0
├ ρ0, σ0 ⊢ {box 3} ⇒ a1, σ1  [new]
│ │  where σ1 = [a1 ↦ 3]
│ └ ρ0, σ0 ⊢ 3 ⇒ 3, σ0  [const]
└ ρ1, σ1 ⊢ {unbox x} ⇒ 3, σ1  [read]
  └ ρ1, σ1 ⊢ x ⇒ a1, σ1  [var]
3
";
    assert_eq!(on("derive --lang curly", "{letvar x {box 3} {unbox x}}").ok(), expected);
}

#[test]
fn a_derivation_can_fail_fold_or_be_refused() {
    on("derive", "1 + (2 div 0)")
        .says(1, &["1 + 2 div 0 ⇒ ?", "2 div 0 ⇒ error", "error[division-by-zero]"]);
    let folded = on("derive --depth 1 --format json", FACTORIAL).json();
    let judgements = folded["judgements"].as_array().unwrap();
    assert_eq!(
        (judgements.len(), &judgements[1]["premises"], &judgements[4]["folded"]),
        (5, &serde_json::json!([2, 3, 4]), &true.into())
    );
    on("derive --lang fae", "1 + { vcc k; 2 }").says(2, &["error[unsupported]", "-e:1:7"]);
    on("derive", "while true do 1").says(3, &["error[limit]"]);
    on("derive --depth 0", "rec f(n) = 1 + f(n);; f(0)").says(3, &["error[limit]", "deep"]);
}

#[test]
fn types_are_inferred_for_each_phrase() {
    let program = "val twice(f) = lambda (x) f(f(x));; rec map(f, xs) = if xs = nil then nil else f(head(xs)) : map(f, tail(xs));;
        val c = new();; lambda () c := list(true);; head(list(1)) = 1 orelse head(nil)";
    let expected = "twice : ('a ⇒ 'a) ⇒ 'a ⇒ 'a\nmap : ('a ⇒ 'b, 'a list) ⇒ 'b list\nc : 'a cell\n- : () ⇒ bool list\n- : bool\n";
    assert_eq!(on("type", program).ok(), expected);
    on("type --derivation", "lambda (x) x + 1")
        .says(0, &["Γ0 ⊢ lambda (x) x + 1 : int ⇒ int  [lambda]", "Γ1 = Γ0, x : int"]);
}

#[test]
fn a_type_error_gives_both_types_and_the_cause() {
    on("type", "1 + true")
        .says(1, &["error[ill-typed]: `true` has type bool, but int is needed here", "-e:1:5"]);
    on("type", "rec f(x) = if x then f(1) else 2")
        .says(1, &["`1` has type int, but bool", "-e:1:24"]);
    on("type", "val c = new();; c := 1;; c := true").says(1, &["`c` is used at two types"]);
    on("type", "val f(x) = x;; f(1, 2)").says(1, &["it takes 1 argument, not 2"]);
    on("type", "lambda (x) x(x)").says(1, &["self-application", "-e:1:12"]);
    on("type", "val id(x) = x;; id(1);; id(true)")
        .says(1, &["`id` is used at two types, here and at 1:17"]);
    on("type", "lambda (x) if x then x + 1 else 0").says(1, &["`x` is used at two types"]);
    assert!(!on("type", "val f(x, y) = x + 1;; f(1, 2);; f(true, 2)").stderr.contains("two types"));
}

#[test]
fn cps_reads_as_a_person_would_write_it() {
    let expected = "rec fac(n, k) = if n = 0 then k(1) else fac(n - 1, lambda (v) k(n * v));;\nfac(3, lambda (v) v);;\n";
    assert_eq!(on("cps", FACTORIAL).ok(), expected);
    assert_eq!(
        on("cps", "val f(g) = g(g(1) + 2)").ok(),
        "val f(g, k) = g(1, lambda (v) g(v + 2, k));;\n"
    );
    assert_eq!(
        on("cps", "val f(g) = g() orelse 1").ok(),
        "val f(g, k, failure) = let val failure1() = k(1) in g(k, failure1);;\n"
    );
    piped("defun -", expected)
        .says(0, &["rec fac(n, k) =", "fac(n - 1, list(FacLambda, n, k))", "apply(k, 1)"]);
}

#[test]
fn the_transforms_refuse_what_they_cannot_keep() {
    for command in ["cps", "defun", "type"] {
        on(command, "1;; (lambda (f) f(1))(list)").says(2, &["error[unsupported]", "-e:1:23"]);
        on(&format!("{command} --scope dynamic"), "1").says(2, &["error[unsupported]"]);
        on(&format!("{command} --lang curly"), "1").says(2, &["error[unsupported]"]);
        piped(&format!("{command} -"), format!("val f(x) = x;; 1{}", " + f(1)".repeat(20_000)))
            .says(0, &[]);
    }
}

#[test]
fn lambda_has_types() {
    let program =
        "twice = λf x. f (f x)\nλx y. x = y\ncallcc\n1 + callcc (λk. if k 2 then 3 else 4)";
    let expected =
        "twice : ('a ⇒ 'a) ⇒ 'a ⇒ 'a\n- : int ⇒ int ⇒ bool\n- : (('a ⇒ 'b) ⇒ 'a) ⇒ 'a\n- : int\n";
    assert_eq!(on("type", program).ok(), expected);
    on("type", "λx. x x").says(1, &["self-application"]);
    on("type", "let x = 1 in x").says(2, &["error[unsupported]", "add `--lang lambda`"]);
}

#[test]
fn lambda_is_transformed_into_lambda() {
    assert_eq!(on("cps", "f = λg. g (g 1 + 2)").ok(), "f = λg k. g 1 (λv. g (v + 2) k)\n");
    assert_eq!(on("cps", "f = λg. callcc g").ok(), "f = λg k. g (λv k1. k v) k\n");
    on("cps", "1; k = callcc (λk. k); k 1").says(2, &["error[unsupported]", "-e:1:4"]);
    on("defun", "1 + callcc (λk. 2)").says(2, &["error[unsupported]", "-e:1:5"]);
    for command in ["cps", "defun", "type"] {
        let long = format!("f = λx. x; 1{}", " + f 1".repeat(20_000));
        piped(&format!("{command} --lang lambda -"), long).says(0, &[]);
    }
}
