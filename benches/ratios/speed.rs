//! The speed of `cek run`.

use std::process::Command;

use crate::measure::{Bench, Task, row};

/// Each has a Python twin in `benches/programs`.
const PROGRAMS: [&str; 8] = [
    "fib.fun",
    "tak.fun",
    "cells.fun",
    "counters.fun",
    "sort.fun",
    "cps.fun",
    "queens.scm",
    "sieve.scm",
];

/// Prints the row of a program against its twin, and gives the ratio.
fn against_twin(bench: &Bench, program: &str, target: f64) -> f64 {
    let name = program.split('.').next().unwrap();
    let tasks = [bench.cek(&format!("run {program}")), bench.python(&[&format!("{name}.py")])];
    let answers = tasks
        .each_ref()
        .map(|task| bench.output(task).split_whitespace().last().map(str::to_owned));
    assert_eq!(answers[0], answers[1], "the twins of {program} disagree");
    let [cek, python] = bench.measure(tasks);
    row(&format!("`{program}` against its Python twin"), cek.cpu / python.cpu, target, "×");
    cek.cpu / python.cpu
}

pub fn against_guile(bench: &Bench) {
    if Command::new("guile").arg("--version").output().is_err() {
        return eprintln!("Guile is left out: it is not installed.");
    }
    for program in ["fib.scm", "queens.scm", "sieve.scm"] {
        let tasks = [
            bench.cek(&format!("run {program}")),
            Task::of("guile", &["--no-auto-compile", program]),
        ];
        let [cek, guile] = bench.measure(tasks);
        row(&format!("`{program}` against Guile's interpreter"), cek.cpu / guile.cpu, 1.0, "×");
    }
}

pub fn against_python(bench: &Bench) {
    let ratios = PROGRAMS
        .map(|program| against_twin(bench, program, if program == "fib.fun" { 0.7 } else { 1.0 }));
    let mean = ratios.iter().product::<f64>().powf(1.0 / PROGRAMS.len() as f64);
    row("their geometric mean", mean, 0.7, "×");
    for (program, target) in
        [("fib.lam", 0.7), ("fib.scm", 0.7), ("fib.imr", 1.0), ("fib.mfae", 1.0)]
    {
        against_twin(bench, program, target);
    }

    bench.write("one.fun", "1 + 1");
    let [cek, python] =
        bench.measure_often(20, [bench.cek("run one.fun"), bench.python(&["-c", "pass"])]);
    row("start-up against `python3 -c pass`", cek.wall / python.wall, 1.0, "×");
}

pub fn languages(bench: &Bench) {
    let [lambda, scheme, fun] = bench
        .measure(["lam", "scm", "fun"].map(|extension| bench.cek(&format!("run fib.{extension}"))));
    row("fib in `lambda` against Fun", lambda.cpu / fun.cpu, 1.15, "×");
    row("fib in `scheme` against Fun", scheme.cpu / fun.cpu, 1.15, "×");
}

pub fn normal_forms(bench: &Bench) {
    for (work, program, passing, numeral) in [
        ("the Church numeral 2¹⁶, by exponentiation", "power.lam", "name", 65_536),
        ("the Church factorial of 6, through Y and by need", "factorial.lam", "need", 720),
    ] {
        let task = bench.cek(&format!("run {program} --normalize --passing {passing}"));
        // The brackets around the innermost call are left off.
        assert_eq!(bench.output(&task).matches('(').count() + 1, numeral, "{program}");
        let [cost] = bench.measure([task]);
        row(work, cost.wall, 1.0, " s");
    }
}

pub fn store(bench: &Bench) {
    let [with_cells, without] = bench.measure([bench.cek("run fib.imr"), bench.cek("run fib.fun")]);
    row("fib in `implicit-refs` against Fun", with_cells.cpu / without.cpu, 2.0, "×");
    row("its peak memory against Fun's", with_cells.megabytes / without.megabytes, 1.5, "×");

    let [cycles] = bench.measure([bench.cek("run cycles.fun")]);
    row("peak memory of 10,000,000 cyclic cells", cycles.megabytes, 50.0, " MB");

    // The same lookups of `g`, at the bottom of a shallow recursion and of a deep one.
    let lookups = |depth: u32| {
        let name = format!("lookups-{depth}.fun");
        let program = format!(
            "val g = 1;; val i = new();; i := 0;;
             rec down(n) = if n = 0 then (while !i < 5000000 do i := !i + g) else down(n - 1);; down({depth})"
        );
        bench.write(&name, &program);
        bench.cek(&format!("run {name} --scope dynamic"))
    };
    let [deep, shallow] = bench.measure([lookups(100_000), lookups(10)]);
    row("dynamic-scope lookups 100,000 calls deep against 10", deep.cpu / shallow.cpu, 1.5, "×");
}
