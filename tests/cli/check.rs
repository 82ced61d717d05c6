//! `cek check` and `--bless`.

use pretty_assertions::assert_eq;

use crate::support::Scratch;

const PROGRAM: &str = "let val c = new() in c := 2; !c + 5";

pub fn blessed() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("t/p.fun", PROGRAM).cek("check t --bless").says(0, &["blessed t/p.fun.json"]);
    scratch
}

#[test]
fn layout_comments_and_json_formatting_are_not_compared() {
    let scratch = blessed();
    scratch.write("t/p.fun", "-- a cell\r\nlet val c = (new())\r\nin c := 2;\r\n   (!c) + 5;;");
    let mut trace = scratch.json("t/p.fun.json");
    trace.sort_all_objects();
    trace["steps"][3]["note"] = "a key from a later release".into();
    scratch
        .write("t/p.fun.json", format!("{trace:#}"))
        .cek("check t")
        .says(0, &["1 passed, 0 failed"]);
}

#[test]
fn a_change_fails_at_the_first_step_that_shows_it() {
    let scratch = Scratch::new();
    // The first phrase takes steps 0 to 5, so the second starts at step 6.
    scratch.write("p.fun", "1 + 2;; 3 * 4").cek("check p.fun --bless").ok();
    let ran = scratch.write("p.fun", "1 + 2;; 3 * 5").cek("check p.fun");
    ran.says(
        1,
        &[
            "p.fun.json: step 6 differs in its expression",
            "expected  6  start",
            "⟨3 * 4, ρ0, Show⟩",
            "⟨3 * 5, ρ0, Show⟩",
            "5  compute",
            "p.fun:1:9",
        ],
    );
    scratch
        .write("p.fun", "1 + 2")
        .cek("check p.fun")
        .says(1, &["step 6 differs: `actual` has no such step"]);
}

#[test]
fn a_step_that_gains_a_write_fails() {
    let scratch = blessed();
    let mut trace = scratch.json("t/p.fun.json");
    assert!(trace["steps"][11].as_object_mut().unwrap().shift_remove("write").is_some());
    scratch
        .write("t/p.fun.json", trace.to_string())
        .cek("check t")
        .says(1, &["step 11 differs in its cell"]);
}

#[test]
fn each_header_gives_its_semantics_and_range() {
    let scratch = Scratch::new();
    scratch.write("t/loop.mml", "let rec f x = f x in f 1");
    scratch.cek("trace t/loop.mml --from 20 --to 30 -o t/loop.mml.json").ok();
    scratch.cek("trace t/loop.mml --scope dynamic --passing need --max-steps 9 --full -o t/loop.mml.odd.jsonl").says(3, &[]);
    scratch.cek("trace -e 1+1 -o t/orphan.json").ok();
    scratch.cek("check t").says(0, &["3 passed"]);
    scratch.cek("check t/loop.mml").says(0, &["2 passed"]);
}

#[test]
fn having_nothing_to_compare_is_a_failure() {
    let scratch = Scratch::new();
    scratch.write("t/p.fun", "1").cek("check t").says(1, &["t/p.fun: it has no stored trace"]);
    scratch.write("empty/notes.txt", "").cek("check empty").says(1, &["no program or trace"]);
    scratch.cek("check").says(2, &["error[input]: cannot read traces"]);
}

#[test]
fn bless_rewrites_only_what_differs() {
    let scratch = blessed();
    let pretty = format!("{:#}", scratch.json("t/p.fun.json"));
    scratch.write("t/p.fun.json", &pretty).cek("check t --bless").says(0, &["1 passed"]);
    assert_eq!(scratch.read("t/p.fun.json"), pretty);
    scratch.write("t/p.fun", "7").cek("check t --bless").says(0, &["1 blessed"]);
    assert_eq!(scratch.read("t/p.fun.json"), scratch.cek("trace t/p.fun --format json").ok());
}

#[test]
fn bless_refuses_a_run_that_ends_at_the_memory_limit() {
    let scratch = blessed();
    let before = scratch.read("t/p.fun.json");
    scratch.write("t/p.fun", "rec f(n) = 1 + f(n);; f(1)");
    scratch
        .cek("check t --bless --max-memory 64K")
        .says(3, &["error[limit]", "cannot be reproduced"]);
    assert_eq!(scratch.read("t/p.fun.json"), before);
    assert_eq!(std::fs::read_dir(scratch.path().join("t")).unwrap().count(), 2);
}
