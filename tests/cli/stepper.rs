//! Telling cells from variables, and landing on a step that is stuck.

use pretty_assertions::assert_eq;

use crate::support::{Ran, root, run_in};

fn step(flags: &str, program: &str, commands: &str) -> Ran {
    let words: Vec<_> = ["step", "-e", program].into_iter().chain(flags.split(' ')).collect();
    run_in(root(), &words, commands.as_bytes())
}

#[test]
fn a_name_is_the_variable_and_cell_marks_a_cell() {
    let program = "var a1 = 5; var cell = 6; var b = 0; a1 = 7; cell = 8; b = 9";
    for (watched, stop, write) in [
        ("a1", "watch `a1`", "[a0 ↦ 7]"),
        ("cell a1", "watch cell a1", "[a1 ↦ 8]"),
        ("cell", "watch `cell`", "[a1 ↦ 8]"),
        ("a2", "watch cell a2", "[a2 ↦ 9]"),
    ] {
        let said = step("--lang mfae", program, &format!("watch {watched}\nc\nc")).ok();
        let (_, last) = said.rsplit_once(&format!("reached stop 1: {stop}\n")).expect(&said);
        assert!(last.lines().next().unwrap().ends_with(write), "{said}");
    }
    step("--lang mfae", program, "end\nwhy cell a1").says(0, &["a1 was last written", "[a1 ↦ 8]"]);
    step("--lang mfae", program, "w a1\nw a1").says(0, &["already set: watch `a1`"]);
    step("--lang mfae", program, "watch cell b").says(0, &["write `watch cell aN`"]);
}

#[test]
fn every_move_onto_a_stuck_step_shows_the_error() {
    // Step 3 is about to evaluate `nope`.
    for (commands, errors) in [
        ("goto 2", 0),
        ("goto 3", 1),
        ("step\nstep\nstep", 1),
        ("goto 2\nnext", 1),
        ("break right\ncontinue", 1),
        ("goto 3\nback\nstep", 2),
    ] {
        let ran = step("--lang fun", "1 + nope", commands);
        assert_eq!(ran.stderr.matches("error[unbound-variable]").count(), errors, "{ran:?}");
        assert_eq!(ran.stderr.is_empty(), errors == 0, "{ran:?}");
    }
    step("--lang fun", "nope", "").says(0, &["error[unbound-variable]"]);
    let limited = |commands| step("--max-steps 5000", "while true do 1", commands).stderr;
    assert_eq!(limited("goto 4999"), "");
    assert!(limited("goto 4999\nstep").starts_with("error[limit]"));
}
