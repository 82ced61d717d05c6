//! Functions by name, in everything that people read.

use crate::support::{Scratch, on, piped};

const ADDERS: &str = "val adder(n) = let val add(x) = x + n in add;; adder(1)(adder(2)(0))";

#[test]
fn two_closures_of_one_definition_stay_distinct() {
    let trace = on("trace", ADDERS).ok();
    for label in ["adder#1", "add#2", "add#3"] {
        assert!(trace.contains(&format!("{label} = (lambda")), "{trace}");
    }
    assert!(!trace.contains("c1"), "{trace}");
}

#[test]
fn json_has_no_labels() {
    assert!(!on("trace --format json --explain", ADDERS).ok().contains('#'));
}

#[test]
fn a_hand_in_may_use_labels_or_numbers() {
    let program = "(define (list->sum! l) (apply + l)) (list->sum! '(1 2))";
    let labelled = on("trace --lang scheme", program).ok();
    assert!(labelled.contains("list->sum!#1"), "{labelled}");
    let scratch = Scratch::new();
    scratch.write("p.scm", program).write("labelled.txt", &labelled);
    scratch.write("numbered.txt", labelled.replace("list->sum!#1", "c1"));
    scratch.cek("check --against p.scm labelled.txt numbered.txt").says(0, &["2 passed"]);
}

#[test]
fn the_repl_lists_functions_by_name_and_gives_the_chain_of_calls() {
    let ran = piped("repl", "val half(n) = 1 + 2 div n;;\n:env\nhalf(0);;\n");
    assert!(ran.stdout.contains("half#1"), "{ran:?}");
    assert!(ran.stderr.contains("in `half(0)` at 2:1"), "{ran:?}");
}
