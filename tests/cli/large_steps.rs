//! Steps in a body with many definitions, and on huge numbers.

use crate::support::{Scratch, on};

fn body(definitions: usize) -> String {
    let items: String = (0..definitions).map(|n| format!("(define x{n} {n}) ")).collect();
    format!("(define (f) {items}x0) (f)")
}

#[test]
fn only_json_repeats_a_large_body_at_each_definition() {
    for format in ["markdown", "csv", "html"] {
        let size = |count| on(&format!("trace --format {format}"), &body(count)).ok().len();
        let [small, medium, large] = [100, 200, 400].map(size);
        assert!(large - medium < (medium - small) * 5 / 2, "{format}: {small} {medium} {large}");
    }
    let trace = on("trace --format json", &body(20)).json();
    let assigned =
        trace["steps"].as_array().unwrap().iter().filter_map(|step| step.get("assigned"));
    let sizes: Vec<_> = assigned.map(|env| env["bindings"].as_array().unwrap().len()).collect();
    assert_eq!(sizes, [20; 20]);
}

#[test]
fn a_note_shows_the_name_that_got_its_value() {
    let text = on("trace", &body(40)).ok();
    assert!(text.contains("ρ2 = … : (x20, 20) : … : ρ1"), "{text}");
    on("trace", &body(2)).says(0, &["ρ2 = (x1, ?) : (x0, 0) : ρ1"]);

    let scratch = Scratch::new();
    scratch.write("body.scm", body(40)).write("work", text);
    scratch.cek("check work --against body.scm").ok();
}

#[test]
fn a_huge_number_is_shown_by_its_true_ends() {
    for program in ["(expt 7 5000)", "(- 1 (expt 10 5000))", "(/ (expt 2 5000) (expt 3 4000))"] {
        let whole = on("run --lang scheme", program).ok();
        let whole = whole.trim_end();
        let ends = format!("{}…{}", &whole[..53], &whole[whole.len() - 26..]);
        let trace = on("trace --lang scheme --format json", program).json();
        assert_eq!(trace["result"]["value"]["text"], ends);
    }
}
