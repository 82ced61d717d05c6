//! Corners of what `check` and `diff` compare, of what they report, and of what `--bless` writes.

use pretty_assertions::assert_eq;
use serde_json::{Value as Json, json};

use crate::support::{Ran, Scratch, on, piped};

fn check(flags: &str, trace: &Json) -> Ran {
    piped(format!("check - {flags}").trim_end(), trace.to_string())
}

fn trace(language: &str, program: &str) -> Json {
    on(&format!("trace --format json --lang {language}"), program).json()
}

/// What `--bless` makes of `old`, as the trace of a program in Fun.
fn blessed(program: &str, old: Json) -> Json {
    let scratch = Scratch::new();
    scratch.write("p.fun", program).write("p.fun.json", old.to_string());
    scratch.cek("check p.fun --bless").says(0, &["1 blessed"]);
    scratch.json("p.fun.json")
}

#[test]
fn a_list_that_lacks_an_item_differs() {
    let mut trace = trace("fun", "(lambda (x, y) 0)(1, 2)");
    let call = trace["steps"].as_array_mut().unwrap().iter_mut().find(|it| it["rule"] == "call");
    call.unwrap()["envs"][0]["bindings"].as_array_mut().unwrap().pop().unwrap();
    check("", &trace).says(1, &["step 7 differs in its binding"]);
}

#[test]
fn a_complete_trace_may_say_that_nothing_happened() {
    let mut trace = trace("fun", "1 + 2");
    trace["steps"][2]["pop"] = json!(0);
    trace["steps"][2]["output"] = json!("");
    check("", &trace).says(0, &["1 passed"]);
}

#[test]
fn spaces_count_in_output_between_words_and_in_a_complete_trace() {
    check("", &json!({"source": "1", "result": {"output": "-->1\n"}})).says(1, &["results differ"]);
    for (value, status) in [("( 1  2 )", 0), ("(12)", 1)] {
        let trace = json!({"language": "scheme", "source": "'(1 2)", "result": {"value": value}});
        check("", &trace).says(status, &[]);
    }
    let mut trace = trace("scheme", r#"(string-length "a b")"#);
    trace["source"] = json!(r#"(string-length "a b")"#.replace("a b", "a  b"));
    check("", &trace).says(1, &["step 0 differs in its expression"]);
}

#[test]
fn dots_that_a_program_makes_stand_only_for_themselves() {
    for (value, status) in [(r#""a...b""#, 0), (r#""axb""#, 1)] {
        let source = r#""a...b""#;
        let trace = json!({"language": "scheme", "source": source, "result": {"value": value}});
        check("", &trace).says(status, &[]);
    }
}

#[test]
fn dots_stand_for_anything_between_two_stored_traces() {
    let with = |value| json!({"source": "list(1, 2, 3)", "result": {"value": value}}).to_string();
    let scratch = Scratch::new();
    scratch.write("a.json", with("[1, …]"));
    for (value, status) in [("[…, 3]", 0), ("[2, …]", 1)] {
        scratch.write("b.json", with(value)).cek("diff a.json b.json").says(status, &[]);
    }
}

#[test]
fn a_full_trace_agrees_with_a_plain_one() {
    let scratch = Scratch::new();
    scratch.cek("trace -e 1+2 -o plain.json").ok();
    scratch.cek("trace -e 1+2 --full -o full.json").ok();
    scratch.cek("diff plain.json full.json").says(0, &[]);
}

#[test]
fn long_texts_are_compared_in_full_at_each_step() {
    let sum = |count| vec!["1"; count].join(" + ");
    for (left, status) in [(49, 0), (50, 1)] {
        let steps = json!([{"expr": sum(50)}, {"expr": sum(left)}]);
        check("", &json!({"source": sum(50), "to": 1, "steps": steps})).says(status, &[]);
    }
}

#[test]
fn after_a_late_start_changes_are_compared_again() {
    let scratch = Scratch::new();
    scratch.write("p.fun", "1 + 2").cek("trace p.fun --from 2 -o late.json").ok();
    scratch.cek("trace p.fun -o whole.json").ok();
    let mut late = scratch.json("late.json");
    late["steps"][1]["pop"] = json!(9);
    scratch.write("late.json", late.to_string());
    scratch.cek("diff late.json whole.json").says(1, &["step 3 differs in its frame"]);
}

#[test]
fn keys_that_are_not_compared_pin_nothing() {
    check("", &json!({"source": "1", "steps": [{"span": [1, 1, 1, 2]}, {"explanation": "One."}]}))
        .says(2, &["error[input]", "pins nothing"]);
}

#[test]
fn a_key_of_the_result_is_not_required_of_the_steps() {
    let trace = json!({"source": "1", "steps": ["start", "const"], "result": {"value": 1}});
    check("--require result.value", &trace).says(0, &["1 passed"]);
    check("--require value", &trace).says(1, &["step 1 leaves out `value`"]);
}

#[test]
fn the_header_chooses_the_language_but_cannot_lift_the_users_limit() {
    check("--lang fun", &trace("curly", "{+ 1 2}")).says(0, &["1 passed"]);
    // The run takes five steps.
    let trace = json!({"source": "1 + 2", "max_steps": 1000, "result": {"status": "value"}});
    check("--max-steps 5", &trace).says(0, &["1 passed"]);
    check("--max-steps 4", &trace).says(1, &["`limit`"]);
}

#[test]
fn a_summary_names_each_part_once() {
    let mut trace = trace("fun", "1 + 2");
    trace["steps"][3]["k"] = json!(9);
    trace["steps"][3]["pop"] = json!(9);
    check("", &trace).says(1, &["step 3 differs in its frame\n"]);
}

#[test]
fn three_steps_lead_up_to_a_difference() {
    let mut trace = trace("fun", "1 + 2");
    trace["steps"][5]["rule"] = json!("call");
    let report = check("", &trace).stdout;
    let number = |line: &str| line.split_whitespace().next()?.parse::<u64>().ok();
    let steps = report.lines().filter(|line| line.contains("Show")).filter_map(number);
    assert_eq!(Vec::from_iter(steps), [2, 3, 4], "{report}");
}

#[test]
fn long_texts_are_shown_where_they_part() {
    let lines = "1234567\n".repeat(20);
    let prints = "print(1234567); ".repeat(20);
    let output = format!("{lines}999\n{lines}--> 0\n");
    let source = format!("{prints}print(888); {prints}0");
    check("", &json!({"source": source, "result": {"output": output}})).says(1, &["999", "888"]);
}

#[test]
fn a_difference_is_placed_in_the_program_as_it_is_now() {
    let scratch = Scratch::new();
    scratch.write("p.fun", "1 + 2").cek("check p.fun --bless").ok();
    scratch.write("p.fun", "-- changed\n1 + 3").cek("check p.fun").says(1, &["p.fun:2:1\n"]);
}

#[test]
fn another_tools_json_may_have_steps() {
    let scratch = Scratch::new();
    scratch.write("p.fun", "1").cek("check p.fun --bless").ok();
    scratch.write("build.json", r#"{"steps": 3}"#).cek("check .").says(0, &["1 passed, 0 failed"]);
}

#[test]
fn an_unknown_key_in_the_header_draws_a_warning() {
    check("", &json!({"source": "1", "scpoe": "dynamic", "result": {"value": 1}}))
        .says(0, &["warning", "`scpoe` is unknown"]);
}

#[test]
fn a_required_value_needs_its_text() {
    let trace = json!({"source": "1", "steps": ["start", {"value": {"type": "int"}}]});
    check("", &trace).says(0, &["1 passed"]);
    check("--require value", &trace).says(1, &["step 1 leaves out `value.text`"]);
}

#[test]
fn junit_counts_errors_apart_from_failures() {
    let scratch = Scratch::new();
    scratch.write("no-trace.fun", "1").write("broken.fun", "1").write("broken.fun.json", "{");
    scratch.cek("check . --format junit").says(2, &[r#"tests="2" failures="1" errors="1""#]);
}

#[test]
fn an_empty_folder_in_a_suite_is_no_failure() {
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.path().join("empty")).unwrap();
    scratch.write("p.fun", "1").cek("check p.fun --bless").ok();
    scratch.cek("check .").says(0, &["1 passed, 0 failed"]);
}

#[test]
#[cfg(unix)]
fn a_link_to_a_folder_above_is_not_followed() {
    let scratch = Scratch::new();
    scratch.write("t/p.fun", "1").cek("check t --bless").ok();
    scratch.shell("ln -s . t/again; cek check t").says(0, &["1 passed, 0 failed"]);
}

#[test]
fn a_program_does_not_take_the_trace_of_one_with_a_longer_name() {
    let scratch = Scratch::new();
    scratch.write("p.fun", "1").write("p.fun.old.fun", "2").cek("check p.fun.old.fun --bless").ok();
    scratch.cek("check p.fun").says(1, &["p.fun: it has no stored trace", "0 passed"]);
}

#[test]
fn a_program_with_any_extension_is_found_beside_its_trace() {
    let scratch = Scratch::new();
    scratch.write("p.txt", "1").cek("trace p.txt -o p.txt.json").ok();
    scratch.write("p.txt", "2").cek("check p.txt.json").says(1, &["step 0 differs"]);
}

#[test]
fn a_hand_in_that_cannot_be_marked_is_out_of_the_same_total() {
    let scratch = Scratch::new();
    scratch.write("p.fun", "1 + 2").write("work", "%PDF-1.7");
    let report = scratch.cek("check --against p.fun work --format json").json();
    assert_eq!(report["results"][0]["score"], json!({"right": 0, "total": 6}));
}

#[test]
fn marking_covers_the_rules_of_the_true_run() {
    let scratch = Scratch::new();
    scratch.write("p.fun", "1 + 2").write("work", "left const right const compute");
    let report = scratch.cek("check --against p.fun work --coverage --format json").json();
    let never_fired = report["never_fired"].as_array().unwrap();
    assert_eq!(["compute", "call"].map(|rule| never_fired.contains(&json!(rule))), [false, true]);
}

#[test]
fn bless_warns_of_no_limit_but_that_on_steps() {
    let scratch = Scratch::new();
    let ran = scratch.write("p.scm", "(expt 2 (expt 2 40))").cek("check p.scm --bless");
    assert_eq!(scratch.json("p.scm.json")["result"]["error"]["kind"], "limit");
    assert_eq!((ran.status, ran.stderr.as_str()), (0, ""));
}

#[test]
fn bless_brings_the_source_of_a_partial_trace_up_to_date() {
    assert_eq!(
        blessed("2", json!({"source": "1", "result": {"output": "--> 1\n"}})),
        json!({"source": "2", "result": {"output": "--> 2\n"}})
    );
}

#[test]
fn bless_gives_new_steps_the_keys_that_all_the_old_ones_had() {
    let new = blessed("-1", json!({"steps": [{"rule": "start", "k": 0}, {"rule": "const"}]}));
    assert_eq!(
        new["steps"],
        json!([{"rule": "start", "k": 0}, {"rule": "unary"}, {"rule": "const"}, {"rule": "compute"}])
    );
}

#[test]
fn bless_keeps_the_keys_of_each_item_of_a_list() {
    let call = |text| {
        let bindings = json!([{"value": {"text": text}}, {"value": {"type": "int"}}]);
        json!({"from": 7, "to": 7, "steps": [{"rule": "call", "envs": [{"bindings": bindings}]}]})
    };
    assert_eq!(blessed("(lambda (x, y) 0)(5, 5)", call("4")), call("5"));
}

#[test]
fn bless_pins_the_status_where_the_value_has_gone() {
    assert_eq!(
        blessed("nope", json!({"result": {"value": 1}})),
        json!({"result": {"status": "error"}})
    );
}

#[test]
fn bless_keeps_a_trace_in_lines() {
    let scratch = Scratch::new();
    scratch.write("p.fun", "1").cek("trace p.fun -o p.fun.jsonl").ok();
    scratch.write("p.fun", "2").cek("check p.fun --bless").says(0, &["1 blessed"]);
    assert_eq!(scratch.read("p.fun.jsonl"), scratch.cek("trace p.fun --format jsonl").ok());

    let lines = |output| {
        format!(
            "{}\n{}\n",
            json!({"language": "fun"}),
            json!({"output": output, "status": "value"})
        )
    };
    scratch.write("p.fun.jsonl", lines("")).cek("check p.fun --bless").says(0, &["1 blessed"]);
    assert_eq!(scratch.read("p.fun.jsonl"), lines("--> 2\n"));
}
