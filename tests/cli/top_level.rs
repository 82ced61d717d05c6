//! What is said about a name that a function finds at the top level.

use std::collections::HashMap;

use fancy_regex::Regex;
use serde_json::Value as Json;

use crate::support::{Scratch, cek, gallery_programs, on, root, run_in};

const LATER: &str = "(define (f) (set! z y) (+ y z)) (define y 1) (define z 2) (f)";

/// Asserts that each explained lookup names an environment that binds the variable, or else finds
/// it in ρ0. It gives the number of them that turn to the top level.
fn check_lookups(trace: &Json) -> usize {
    let lookup = Regex::new(r"^(?:Look up `.+?` in|In) (the top level's )?ρ(\d+)").unwrap();
    let steps = trace["steps"].as_array().unwrap();
    let made = steps.iter().flat_map(|step| step["envs"].as_array()).flatten();
    let envs: HashMap<u64, &Json> = made.map(|env| (env["id"].as_u64().unwrap(), env)).collect();
    let names = |env: &Json| -> Vec<Json> {
        env["bindings"].as_array().unwrap().iter().map(|each| each["name"].clone()).collect()
    };
    let binds = |id: u64, name: &Json| {
        let parent = |env: &&Json| envs.get(&env["parent"].as_u64()?).copied();
        std::iter::successors(envs.get(&id).copied(), parent).any(|env| names(env).contains(name))
    };
    let mut top_level = 0;
    let mut turns = 0;
    for (before, step) in steps.iter().zip(&steps[1..]) {
        top_level = before["toplevel"].as_u64().unwrap_or(top_level);
        let Some(said) = lookup.captures(step["explanation"].as_str().unwrap()).unwrap() else {
            assert!(step["rule"] != "var" && step["rule"] != "var-cell", "{step}");
            continue;
        };
        let name = &before["expr"];
        assert!(binds(said[2].parse().unwrap(), name) || !binds(top_level, name), "{step}");
        let is_own = binds(before["env"].as_u64().unwrap(), name);
        assert!(said.get(1).is_none() || !is_own, "{step}");
        turns += usize::from(said.get(1).is_some());
    }
    turns
}

#[test]
fn an_explanation_names_an_environment_that_has_the_variable() {
    for (flags, program, turns) in [
        ("--lang scheme", "(define (f) y) (define y 1) (f)", 1),
        ("--lang scheme", "(define (f) y) (define y 1) (define y 2) (f) (define (f) y) (f)", 1),
        ("--lang scheme", "(define (f x) (car x)) (f '(1)) (define (car x) 2) (f 1)", 1),
        ("--lang scheme", "(define (f y) y) (define y 1) (f 2)", 0),
        ("--lang scheme", LATER, 3),
        ("--lang scheme --scope dynamic", "(begin (define x 1) (define y x) y)", 2),
        ("--lang fun", "val y = 1;; val f() = y;; val y = 2;; f();;", 0),
    ] {
        let trace = on(&format!("trace --explain --format json {flags}"), program).json();
        assert_eq!(check_lookups(&trace), turns, "{program}");
    }
    for program in gallery_programs() {
        let path = program.to_str().unwrap();
        check_lookups(&cek(&["trace", "--explain", "--format=json", "--to=300", path]).json());
    }
}

#[test]
fn a_text_trace_says_so_and_is_still_a_right_hand_in() {
    on("trace --explain", LATER).says(
        0,
        &[
            "Look up `y` in the top level's ρ2 (ρ1 has no `y`): it is 1.",
            "In the top level's ρ3 (ρ1 has no `z`), `z` names a0, which holds 1.",
        ],
    );
    let plain = on("trace", LATER).ok();
    assert_eq!(plain.matches("toplevel = … : (y, 1) : …").count(), 2, "{plain}");
    assert_eq!(plain.matches("toplevel = … : (z ↦ a0) : …").count(), 2, "{plain}");
    assert!(!on("trace --blank env", LATER).ok().contains("toplevel"));

    let scratch = Scratch::new();
    scratch.write("later.scm", LATER);
    for flags in ["", " --explain", " --ascii", " --full", " --format markdown", " --format csv"] {
        scratch.write("work", on(&format!("trace{flags}"), LATER).ok());
        scratch.cek("check work --against later.scm").ok();
    }
}

#[test]
fn the_stepper_lists_later_definitions_only_where_they_count() {
    let listed = |program: &str| {
        let said = run_in(root(), &["step", "-e", program], b"break call\ncontinue\nenv").ok();
        said.split_once("\nenvironment ").unwrap().1.to_owned()
    };
    let scheme = listed("(define (f x) y) (define y 1) (define x 2) (f 3)");
    assert!(scheme.ends_with("  ρ2: y = 1  (top level)\n"), "{scheme}");
    assert!(scheme.contains("x = 3") && !scheme.contains("x = 2"), "{scheme}");
    let fun = listed("val y = 1;; val f() = y;; val z = 2;; f();;");
    assert_eq!(fun, "ρ1:\n  ρ1: y = 1\n");
}
