//! Partial traces, `--against`, reports, and traces that are broken or tampered with.

use fastrand::Rng;
use pretty_assertions::assert_eq;
use serde_json::{Value as Json, json};

use crate::support::{Scratch, root};

const IDENTITY: &str = "(lambda (x) x)(1)";

fn rules_only(rules: &str) -> String {
    json!({"steps": rules.split(' ').map(|rule| json!({"rule": rule})).collect::<Vec<_>>()})
        .to_string()
}

fn with_trace(trace: impl AsRef<[u8]>) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("p.fun", IDENTITY).write("p.fun.json", trace);
    scratch
}

#[test]
fn a_partial_trace_is_compared_only_on_what_it_has() {
    let check = |trace: &str| with_trace(trace).cek("check p.fun");
    check(&rules_only("start app lambda arg const call var")).says(0, &["1 passed"]);
    check(&rules_only("start app lambda const arg call var"))
        .says(1, &["step 3 differs in its rule"]);
    check(&rules_only("start app lambda arg const call")).says(1, &["step 6 differs"]);
    check(r#"{"result": {"value": {"text": "1"}}}"#).says(0, &[]);
    check(r#"{"result": {"output": "--> 2\n"}}"#).says(1, &["the results differ"]);
    check(r#"{"result": {"steps": 6, "ouput": ""}}"#)
        .says(0, &["warning", "`ouput`", "did you mean `output`?"]);
    check(r#"{"to": 1, "steps": [{"expr": "(lambda(x)x)( 1 )"}, {}]}"#).says(0, &[]);
    for pins_nothing in ["{}", r#"{"result": {}}"#, r#"{"steps": [{"rlue": "start"}]}"#] {
        check(pins_nothing).says(2, &["error[input]", "pins nothing"]);
    }
}

#[test]
fn bless_keeps_a_partial_trace_partial() {
    let scratch = with_trace(rules_only("start const"));
    scratch.cek("check p.fun --bless").says(0, &["1 blessed"]);
    assert_eq!(
        scratch.json("p.fun.json").to_string(),
        rules_only("start app lambda arg const call var")
    );
    scratch
        .write("p.fun.json", r#"{"author": "me", "result": {"output": ""}}"#)
        .cek("check p.fun --bless")
        .says(0, &[]);
    assert_eq!(
        scratch.json("p.fun.json"),
        json!({"author": "me", "result": {"output": "--> 1\n"}})
    );
}

#[test]
fn against_takes_nothing_from_the_hand_in() {
    let scratch = Scratch::new();
    scratch
        .write("homework.fun", IDENTITY)
        .write("in/right.json", rules_only("start app lambda arg const call var"));
    scratch.cek("trace -e 1 -o in/own-program.json").ok();
    scratch.cek("trace homework.fun --to 1 -o in/own-range.json").ok();
    scratch.write("in/result-only.json", r#"{"result": {"output": "--> 1\n"}}"#);
    scratch.write(
        "in/skips.json",
        rules_only("start app lambda arg const call var").replace(r#"{"rule":"arg"}"#, "{}"),
    );
    scratch.write("in/truncated.json", r#"{"steps": [{"rule""#);
    let ran = scratch.cek("check --against homework.fun --require rule in --format json");
    let verdict = |result: &Json| {
        format!("{} {} {}", result["path"], result["status"], result["step"]).replace('"', "")
    };
    let verdicts: Vec<_> = ran.json()["results"].as_array().unwrap().iter().map(verdict).collect();
    let expected = [
        "in/own-program.json failed 0",
        "in/own-range.json failed 2",
        "in/result-only.json failed null",
        "in/right.json passed null",
        "in/skips.json failed 3",
        "in/truncated.json error null",
    ];
    assert_eq!(verdicts, expected);

    scratch.write("dots.json", r#"{"steps": [{"rule": "start", "expr": "…"}]}"#);
    scratch.cek("check --against homework.fun --to 0 dots.json").says(0, &[]);
    scratch
        .cek("check --against homework.fun --to 0 --require expr dots.json")
        .says(1, &["step 0"]);
    scratch
        .cek("check --against homework.fun --require value in/right.json")
        .says(1, &["step 2 leaves out `value`"]);
    scratch.cek("check --require rlue in").says(2, &["did you mean `rule`?"]);
}

#[test]
fn reports_keep_names_as_written() {
    let scratch = Scratch::new();
    scratch
        .write("t/a_b&é.curly", "{letvar x%$&# 1 x%$&#}")
        .write("t/loop.fun", "1")
        .cek("check t --bless")
        .ok();
    scratch
        .write("t/a_b&é.curly", "{letvar <is-Big?!> 1 2}")
        .write("t/loop.fun", "while true do 1");
    let counts = r#"tests="2" failures="2" errors="0""#;
    scratch
        .cek("check t --format junit")
        .says(1, &[counts, r#"name="t/a_b&amp;é.curly.json""#, "x%$&amp;#", "&lt;is-Big?!&gt;"]);
    let unfired = scratch.cek("check t --coverage --format json").json()["never_fired"].clone();
    assert!(
        unfired.as_array().unwrap().contains(&json!("call"))
            && !unfired.as_array().unwrap().contains(&json!("while"))
    );
}

#[test]
fn a_broken_trace_is_an_input_error_with_its_place() {
    let whole = with_trace("").cek("trace p.fun --format json").ok();
    let lines = with_trace("").cek("trace p.fun --format jsonl").ok();
    let cases = [
        ("", "p.fun.json:1:1", "it is empty"),
        ("steps: 1", "p.fun.json:1:1", "not a JSON object"),
        (&whole[..whole.find("\"rule\":\"arg\"").unwrap()], "p.fun.json:5:11", "cut short"),
        (&lines[..lines.find("{\"status\"").unwrap()], "p.fun.json:9:1", "no `result`"),
        (&whole.replace("\"version\":1", "\"version\":2"), "p.fun.json:1:33", "version 2"),
        (&whole.replace("\"step\":2,", "\"step\":2,,"), "p.fun.json:4:11", "JSON is broken"),
        (&whole.replace("\"lexical\"", "\"static\""), "p.fun.json:1:", "lexical or dynamic"),
        (&format!("{{\"result\":{}", "[".repeat(100_000)), "p.fun.json:1:", "cut short"),
    ];
    for (trace, place, cause) in cases {
        with_trace(trace).cek("check p.fun").says(2, &["error[input]", place, cause]);
        with_trace(trace).cek("run p.fun.json").says(2, &["error[input]", place, cause]);
    }
}

/// The paths of the compared leaves of a step.
fn leaves(json: &Json, path: String, found: &mut Vec<String>) {
    match json {
        Json::Object(keys) => keys
            .iter()
            .filter(|(key, _)| *key != "span")
            .for_each(|(key, value)| leaves(value, format!("{path}/{key}"), found)),
        Json::Array(items) => items
            .iter()
            .enumerate()
            .for_each(|(index, item)| leaves(item, format!("{path}/{index}"), found)),
        Json::String(text) if text.contains('…') => {}
        _ => found.push(path),
    }
}

#[test]
fn any_mutation_fails_check_and_diff_names_its_step() {
    let mut random = Rng::with_seed(4);
    let traces = crate::support::files("traces")
        .into_iter()
        .filter(|file| file.extension().unwrap() == "json");
    for file in traces {
        let original: Json = serde_json::from_slice(&std::fs::read(&file).unwrap()).unwrap();
        for mutation in 0..7 {
            let mut trace = original.clone();
            let steps = trace["steps"].as_array_mut().unwrap();
            let index = random.usize(..steps.len());
            let mut number = steps[index]["step"].as_u64().unwrap();
            match mutation {
                0 => _ = steps.remove(index),
                1 => {
                    steps.insert(index, steps[index].clone());
                    number += 1;
                }
                _ => {
                    let mut paths = Vec::new();
                    leaves(&steps[index], String::new(), &mut paths);
                    let leaf =
                        steps[index].pointer_mut(&paths[random.usize(..paths.len())]).unwrap();
                    *leaf = leaf
                        .as_u64()
                        .map_or(json!(format!("{}x", leaf.as_str().unwrap_or(""))), |number| {
                            json!(number + 1)
                        });
                }
            }
            let scratch = Scratch::new();
            let step = format!("step {number} ");
            scratch
                .write("mutant.json", trace.to_string())
                .cek("check mutant.json")
                .says(1, &[&format!("json: {step}")]);
            let mutant = scratch.path().join("mutant.json");
            let diff = crate::support::run_in(
                root(),
                &["diff", file.to_str().unwrap(), mutant.to_str().unwrap()],
                b"",
            );
            assert!(
                diff.status == 1 && diff.stdout.starts_with(&step),
                "{file:?} {mutation}: {diff:?}"
            );
        }
    }
}
