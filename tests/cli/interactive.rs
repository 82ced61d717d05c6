//! The stepper's line mode and the REPL, driven through pipes.

use pretty_assertions::assert_eq;

use crate::support::{cek, piped};

#[test]
fn each_move_prints_its_line_of_the_text_trace() {
    let words = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    let trace = cek(&["trace", "traces/fun/factorial.fun"]).ok();
    let line = |step: u32| {
        words(trace.lines().find(|line| line.starts_with(&format!("{step} "))).unwrap())
    };
    let session = piped(
        "step traces/fun/factorial.fun",
        "step 7\nstpe\nback\ngoto 75\nstep x\nback 49\nquit\nstep",
    )
    .ok();
    let shown: Vec<_> =
        session.lines().filter(|line| line.starts_with(char::is_numeric)).map(words).collect();
    assert_eq!(shown, [0, 7, 6, 75, 26].map(line));
    piped("step traces/fun/factorial.fun", "stpe\nbreak 99\nwatch m\nwhy a7")
        .says(0, &["did you mean `step`?", "line 99", "never binds `m`", "no cell a7"]);
}

#[test]
fn a_watchpoint_sees_a_write_through_an_alias() {
    let ran = piped(
        "step traces/curly/notes-example.curly",
        "watch x\ncontinue\ncontinue\nstore\nend\nwhy a1\nenv\nk",
    );
    ran.says(
        0,
        &[
            "reached stop 1: watch `x`\n14  write",
            "a1 ↦ 10  (changed)",
            "a1 was last written here\n14  write",
            "ρ1: x = a1",
            "  Show",
        ],
    );
}

#[test]
fn an_error_is_a_last_step_to_walk_back_from() {
    let ran = piped("step traces/fun/forever.fun --max-steps 5000", "continue\nback 2\nstep 9");
    ran.says(0, &["\n5000 ", "\n4998 ", "error[limit]"]);
}

#[test]
fn definitions_carry_on_and_an_error_undoes_its_phrase() {
    let input = "val c = new();; c := 1;;\nrec f(n) =\n\n  if n = 0 then !c\n  else f(n - 1)\n  + 1;;\nc := 5; new(); nope;; f(2);;\n1 +;;\nnew()\n:env\n:store\n";
    let ran = piped("repl", input);
    let replies = "--- c = <address 1>\n--> 1\n--- f = <function>\n--> 3\n--> <address 2>\n";
    assert_eq!(&ran.stdout[..replies.len()], replies);
    ran.says(0, &["error[unbound-variable]", "error[syntax]", "  c = a1\n", "  a1 ↦ 1\n  a2 ↦ ?"]);
}

#[test]
fn switches_apply_to_what_is_already_defined() {
    let input = "val x = 1;; val f() = x + 1;;\nval x = 2;; val (+) = (*);;\nf();;\n:scope dynamic\nlet val x = 7 in f();;\n:passing reference\nf();;";
    let ran = piped("repl", input);
    assert!(ran.stdout.ends_with("--> 2\n--> 7\n--> 2\n"), "{ran:?}");
    ran.says(0, &["error[unsupported]"]);
}

#[test]
fn the_repl_traces_steps_and_loads() {
    piped("repl", "val x = 4;;\n:trace x + 1\n:step\nstep 2\nenv\nquit\nx;;")
        .says(0, &["0  start    ⟨x + 1, ρ1, Show⟩", "ρ1: x = 4", "--> 4\n"]);
    let input = ":lang curly\n{+ 1\n 2}\n:load traces/miniml/notes-example.mml\n:scope dynamic\n:trace\n:hlep";
    piped("repl", input).says(0, &["3\n4\n", "\n5\n", "did you mean `:help`?"]);
}

#[test]
fn the_start_of_a_later_phrase_is_inside_no_call() {
    let words = ["step", "-e", "(lambda (x) x)(1);; 2"];
    let ran = crate::support::run_in(crate::support::root(), &words, b"goto 7\ncaller\n");
    ran.says(0, &["this step is inside no call\n7  start"]);
}
