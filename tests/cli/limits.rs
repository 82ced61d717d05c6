//! Each limit from both sides, and data that is deep, long or shared.

use pretty_assertions::assert_eq;

use crate::support::{cek, on, piped};

const LOOP: &str = "rec f(n) = f(n + 1);; f(0)";

#[test]
fn a_run_of_n_steps_succeeds_under_a_limit_of_n() {
    for command in ["run", "trace"] {
        on(&format!("{command} --max-steps 5"), "(lambda (x) x)(1)")
            .says(3, &["error[limit]", "--max-steps", "at step 5"]);
        on(&format!("{command} --max-steps 6"), "(lambda (x) x)(1)").says(0, &["--> 1"]);
        on(&format!("{command} --max-steps 3"), "fail()").says(0, &["*failed*"]);
        on(&format!("{command} --max-steps 4"), "1 div 0").says(1, &["division-by-zero"]);
    }
}

#[test]
fn a_trace_stops_at_100_000_steps_unless_told_where_to() {
    let last_line = |words| on(words, LOOP).stdout.lines().last().unwrap().to_owned();
    assert!(last_line("trace --format jsonl").starts_with(r#"{"status":"limit","steps":100000,"#));
    assert!(
        last_line("trace --format jsonl --from 199990 --to 200000")
            .starts_with(r#"{"status":"stopped","steps":200000,"#)
    );
    let cut = on("trace --format json --max-output 10K", LOOP);
    cut.says(3, &["the trace is larger than 10 KiB"]);
    assert_eq!(cut.json()["result"]["status"], "limit");
}

#[test]
fn recursion_a_million_deep_fits() {
    let program = "rec depth(n) = if n = 0 then 0 else 1 + depth(n - 1);; depth(1000000)";
    on("run", program).says(0, &["--> 1000000"]);
    on("run --scope dynamic", program).says(0, &["--> 1000000"]);
    on("run --max-memory 16M", program).says(3, &["error[limit]", "16 MiB", "--max-memory"]);
    on("run --lang fae", "def f(n) = if (n == 0) 0 else 1 + { vcc k; f(n - 1) }; f(200000)")
        .says(0, &["200000"]);
}

#[test]
fn loops_that_make_cycles_run_in_constant_space() {
    let program = "val i = new();; i := 0;; while !i < 300000 do (let val c = new() in c := c; i := !i + 1);; new()";
    on("run --max-memory 64K", program).says(0, &["<address 300002>"]);
    on(
        "run --max-memory 64K --lang implicit-refs",
        "letrec f(n) = if zero?(n) then 7 else (f n - 1) in (f 300000)",
    )
    .says(0, &["7"]);
}

#[test]
fn output_is_limited_to_the_byte() {
    on("run --max-output 10", "print(12)").says(0, &["12\n--> 12\n"]);
    on("run --max-output 9", "print(12)").says(3, &["12\n", "--max-output"]);
    on("run --max-output 1M", "while true do print(1)").says(3, &["prints more than 1 MiB"]);
}

#[test]
fn an_integer_has_at_most_4_194_304_bits() {
    // `big` is 2 to the 2,097,151, so 2 * big * big has exactly 4,194,304 bits.
    let big = "let rec pow(n) = if n = 0 then 1 else (let val h = pow(n - 1) in 2 * h * h) in let val big = pow(21) in";
    on("run", &format!("{big} 2 * big * big > 0")).says(0, &["--> true"]);
    on("run", &format!("{big} 4 * big * big > 0")).says(3, &["error[limit]", "4,194,304 bits"]);
    piped("run - --lang fun", "9".repeat(2_000_000)).says(3, &["error[limit]"]);
}

#[test]
fn a_program_has_at_most_4_mib() {
    let padded = |size: usize| format!("1 --{}", " ".repeat(size - 4));
    piped("run - --lang fun", padded(4 << 20)).says(0, &["--> 1"]);
    piped("run - --lang fun", padded((4 << 20) + 1)).says(3, &["error[limit]", "4 MiB"]);
}

#[test]
fn long_deep_and_shared_data_can_be_printed_compared_and_traced() {
    let build = |pair: &str, count: u32| {
        format!(
            "let rec make(n, x) = if n = 0 then x else make(n - 1, {pair}) in let val a = make({count}, nil) in let val b = make({count}, nil) in"
        )
    };
    for (pair, length) in [("1 : x", 3_000_000), ("x : nil", 2_000_002)] {
        let printed = on("run", &format!("{} print(a = b); a", build(pair, 1_000_000))).ok();
        assert_eq!((&printed[..10], printed.len()), ("true\n--> [", length + 10));
    }
    let shared = build("x : x", 100);
    on("run", &format!("{shared} a = b")).says(0, &["--> true"]);
    on("trace --format json", &format!("{shared} a = b")).says(0, &[r#""output":"--> true\n""#]);
    on("run --max-output 1M", &format!("{shared} a")).says(3, &["error[limit]"]);
    on("trace --full", "let val c = new() in c := c; !c = c").says(0, &["a1 ↦ a1", "--> true"]);
}

#[test]
fn output_that_a_command_keeps_counts_as_memory() {
    let printing = "while true do print(1000000000)";
    let kept = ["of memory", "what the program has printed"];
    on("trace --format json --from 900000 --max-memory 64K", printing).says(3, &kept);
    on("compare --format json --max-memory 64K", printing).says(0, &["of memory"]);
    on("trace --from 900000 --to 900001 --max-memory 64K", printing).says(0, &["900001"]);
}

#[test]
fn diff_names_the_limit_that_both_runs_reach() {
    let both = |flag: &str, program: &str| cek(&["diff", flag, "-e", program, "-e", program]);
    both("--max-output=1K", "while true do print(1)")
        .says(3, &["prints more than 1 KiB", "the runs are the same for"]);
    both("--max-memory=32K", "rec f(n) = 1 + f(n);; f(0)").says(3, &["16 KiB", "half"]);
    both("--max-steps=50", LOOP).says(0, &["the runs are the same"]);
}

#[test]
fn a_late_trace_lists_what_is_alive_unless_that_cannot_fit() {
    let program = "rec f(x) = f(x : nil);; f(nil)";
    let late = |flags: &str| on(&format!("trace --from 100000 --to 100001 {flags}"), program);
    // The first `call` is step 7. Each round is app, var, arg, left, var, right, var, compute and
    // call, so the nth pair is made at step 6 + 9n.
    assert_eq!(late("--format json").json()["steps"][0]["pairs"].as_array().unwrap().len(), 11_110);
    let refused = late("--format json --max-memory 1M");
    refused.says(3, &["all that is reachable at `--from`", "1 MiB"]);
    assert_eq!(refused.json()["result"]["status"], "limit");
    late("--format text --max-memory 1M").says(0, &["100001"]);
}

#[test]
fn a_step_that_is_too_large_to_spell_out_ends_a_full_trace() {
    let shared = "let rec make(n, x) = if n = 0 then x else make(n - 1, x : x) in make(100, nil)";
    on("trace --full --from 1000 --max-memory 1M", shared)
        .says(3, &["spelling this step out", "at step 1000"]);
}

#[test]
fn types_and_tagged_lists_that_outgrow_the_program_end_at_a_limit() {
    let repeated = |count, part: fn(usize) -> String| (1..=count).map(part).collect::<String>();
    let lists = repeated(40, |n| format!("val x{n} = list(x{});;", n - 1));
    on("type --max-output 1K", &format!("val x0 = 1;; {lists}"))
        .says(3, &["x1 : int list\n", "the types take more than 1 KiB"]);
    // The nth of 800 nested lambdas has n - 1 free variables, which makes 319,600.
    let lambdas = repeated(800, |n| format!("lambda (x{n}) "));
    on("defun", &format!("{lambdas} 0{}", repeated(800, |n| format!(" + x{n}"))))
        .says(3, &["250,000 free variables"]);
}
