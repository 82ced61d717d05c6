//! `--notation` in `cek step`, `repl`, `run`, `diff` and `compare`.

use pretty_assertions::assert_eq;

use crate::support::{Ran, Scratch, cek, on, piped, run_in};

const SKIPS_EFFECTS: &str = r#"
extends = "textbook"
skip = ["const", "lambda", "call", "write", "print"]
[rules]
seq = "Seq 1"
"#;

/// Runs `cek WORDS -e PROGRAM` beside the notation `course.toml`, with these commands.
fn session(words: &str, program: &str, commands: &[&str]) -> Ran {
    let scratch = Scratch::new();
    scratch.write("course.toml", SKIPS_EFFECTS);
    let args: Vec<&str> = words.split(' ').chain(["-e", program]).collect();
    run_in(scratch.path(), &args, commands.join("\n").as_bytes())
}

/// The lines of steps, with single spaces.
fn steps(text: &str) -> Vec<String> {
    let lines = text.lines().filter(|line| line.starts_with(|first: char| first.is_ascii_digit()));
    lines.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

/// The number and the rule of each step after the first.
fn landings(ran: Ran) -> Vec<String> {
    let start = |line: &String| line.split(" ⟨").next().unwrap().to_owned();
    steps(&ran.stdout)[1..].iter().map(start).collect()
}

#[test]
fn the_stepper_shows_the_lines_of_the_textbook() {
    let commands = ["step", "step", "k", "step", "step", "step", "goto 2", "back"];
    let ran = session("step --notation textbook --lang lambda", "(λx. x) (λy. y)", &commands);
    ran.says(0, &["k3: fn(λx. x, ∅, mt)", "this is the last step", "answer: λy. y"]);
    let lines = [
        "0 start ⟨(λx. x) (λy. y), ∅, mt⟩",
        "1 app ⟨λx. x, ∅, ar(λy. y, ∅, mt)⟩",
        "2 arg ⟨λy. y, ∅, fn(λx. x, ∅, mt)⟩",
        "3 call ⟨x, {x ↦ (λy. y, ∅)}, mt⟩",
        "4 var ⟨λy. y, ∅, mt⟩",
    ];
    assert_eq!(steps(&ran.stdout), [0, 1, 2, 3, 4, 4, 2, 1].map(|step| lines[step]));
}

#[test]
fn a_constant_is_a_value_where_it_takes_no_step() {
    // The steps are start, left, app, arg, call (at the 5), right and compute.
    let program = "(lambda (x) 5)(1) + 2";
    let commands = ["step", "next", "previous", "next-call", "next", "previous-call"];
    let ran = session("step --notation textbook", program, &commands);
    assert_eq!(landings(ran), ["1 left", "4 call", "1 left", "4 call", "5 right", "4 call"]);
}

#[test]
fn next_goes_over_an_operand_that_no_step_turns_to() {
    // The steps are start, Add1, Num, Mul1, Num, Num, Mul2 and Add2.
    let commands = ["goto 2", "next", "previous", "k", "explain"];
    let ran = session("step --notation korea --lang fae", "1 + 2 * 3", &commands);
    ran.says(0, &["(∅ ⊢ 2 * 3) :: (+) :: □ || ■", "rule Num", "⊢ n) :: k || s⟩"]);
    assert_eq!(landings(ran), ["2 Num", "6 Mul2", "2 Num"]);
}

#[test]
fn breakpoints_go_by_the_names_that_are_shown() {
    let commands = ["break App2", "break arg", "break Ap2", "break id", "continue"];
    let ran = session("step --notation korea --lang fae", "val id = x => x; id(2)", &commands);
    let refusals = ["`arg` takes no step in the notation korea", "did you mean `App2`?"];
    ran.says(0, &refusals);
    ran.says(0, &["stop 2: break on entering `id`", "reached stop 1: break on the rule `App2`"]);
    assert_eq!(landings(ran), ["7 App2"]);

    let ran = session("step --notation course.toml", "1; 2", &["break rule Seq 1", "continue"]);
    assert_eq!(landings(ran), ["1 Seq 1"]);
}

#[test]
fn a_write_that_is_left_out_is_found_at_the_next_step() {
    let program = "let val c = new() in (c := 5; 6 + 7)";
    let commands = ["goto 5", "watch c", "continue", "store", "end", "reverse", "end", "why a1"];
    let ran = session("step --notation course.toml", program, &commands);
    ran.says(0, &["watch `c`, in a step that the notation leaves out", "a1 ↦ 5  (changed)"]);
    let rules: Vec<String> =
        landings(ran)[1..].iter().map(|it| it.split_once(' ').unwrap().1.to_owned()).collect();
    assert_eq!(rules, ["seq-next", "compute", "seq-next", "compute", "seq-next"]);
}

#[test]
fn the_last_step_has_what_the_hidden_steps_after_it_do() {
    let ran = session("step --notation textbook", "7;; 8", &["output", "end", "output"]);
    ran.says(0, &["⟨7, ∅, mt⟩\n--> 7\noutput:\n  --> 7\nthis", "output:\n  --> 7\n  --> 8\n"]);

    let program = "let val f(x) = x div print(0) in f(4)";
    let ran = session("step --notation course.toml", program, &["end", "output", "print x"]);
    ran.says(0, &["prints 0", "output:\n  0\n", "x = 4", "division-by-zero", "in `f(4)`"]);
    let last = landings(session("step --notation course.toml", program, &["end"])).remove(0);
    ran.says(0, &[&format!("at step {}\n", last.split(' ').next().unwrap())]);
}

#[test]
fn errors_count_the_steps_that_are_shown() {
    on("run", "1 div 0").says(1, &["at step 4"]);
    on("run --notation textbook", "1 div 0").says(1, &["at step 2"]);
    let program = "let f = proc (x) { x } in debug(1)";
    on("run --notation textbook --lang explicit-refs", program)
        .says(0, &["debug at step 3", "(proc (x) { x }, ∅)"]);
}

#[test]
fn the_repl_changes_notation_and_keeps_its_definitions() {
    let input = "val x = 1;; val f(y) = x div y;;\n:env\nf(0);;\n:notation utah\n:trace x\n\
                 :notation nonesuch\n:lang scheme\n:notation\n:step 1\n";
    let ran = piped("repl --notation textbook", input);
    ran.says(0, &["(lambda (y) x div y, {x ↦ 1})", "at step 8\n", "in `f(0)`"]);
    ran.says(0, &["continue k = (mtK) v = (numV 1)", "`nonesuch` is neither", "\nutah\n"]);
    ran.says(0, &["interp expr = 1 ds = (mtSub) k = (mtK)"]);
}

#[test]
fn diff_gives_the_same_verdict_in_the_steps_that_are_shown() {
    let same = ["diff", "--notation", "textbook", "-e", "1 + 2", "-e", "1+2"];
    cek(&same).says(0, &["the runs are the same: the value 3 after 3 steps"]);

    // The closures differ, and textbook takes no step to make one.
    let scratch = Scratch::new();
    scratch.write("p.fun", "let val f(y) = y in 3");
    scratch.cek("trace --scope dynamic -o dynamic.json p.fun").ok();
    scratch.cek("diff p.fun dynamic.json").says(1, &["step 2 differs in its value"]);
    scratch.cek("diff --notation textbook p.fun dynamic.json").says(
        1,
        &[
            "step 2 differs in its value\nthe difference begins in the `lambda` step",
            "A  2  bind   ⟨3, {f ↦ (lambda (y) y, ∅)}, mt⟩",
            "B  2  bind   ⟨3, {f ↦ (lambda (y) y)}, mt⟩",
            "ends with the value 3 after 2 steps",
        ],
    );
}

#[test]
fn diff_names_rules_as_the_notation_does() {
    let scratch = Scratch::new();
    scratch.write("p.mfae", "(x => x)(2 + 3)").write("q.toml", "rules.arg = \"Rand\"");
    scratch.cek("trace --passing name -o name.json p.mfae").ok();
    let ran = scratch.cek("diff --notation q.toml p.mfae name.json");
    ran.says(1, &["step 3 differs", "rule: A `Rand`, B `delay`"]);
}

#[test]
fn diff_shows_a_trace_as_stored_where_its_source_does_not_run_so() {
    let scratch = Scratch::new();
    scratch.write("p.fun", "1 + 2").cek("trace -o p.json p.fun").ok();
    let mut trace = scratch.json("p.json");
    trace["steps"][5]["value"]["text"] = "4".into();
    scratch.write("p.json", trace.to_string());
    scratch.cek("diff --notation textbook p.fun p.json").says(
        1,
        &[
            "B departs from a run of its own source",
            "   2  right    ⟨2, ∅, op2(+, 1, mt)⟩",
            "A  3  compute  ⟨3, ∅, mt⟩",
            "B  5  compute  [Show, 4]",
        ],
    );
}

#[test]
fn compare_counts_the_steps_that_are_shown() {
    let program = "let x = 1 in let f = fun y -> x in let x = 2 in f 3";
    let rows = |notation: &str| {
        let words = format!("compare --lang miniml --format json --notation {notation}");
        on(&words, program).json()["rows"].clone()
    };
    // Three constants and a function take no step in textbook.
    assert_eq!(rows("oxford")[0]["steps"], 15);
    assert_eq!(rows("textbook")[0]["steps"], 11);
    assert_eq!(rows("eopl")[3]["why"]["this"], "reads (num-val 2) (bound at 1:40)");
}
