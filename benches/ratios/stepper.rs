//! Moving through long and deep runs, in the stepper's line mode.

use crate::measure::{Bench, row};

pub fn moving(bench: &Bench) {
    let script = |name: &str, program: &str, commands: &str| {
        bench.write(name, commands);
        bench.cek(&format!("step {program}")).reading(name)
    };
    const JUMPS: u64 = 400;
    let long = "cycles.fun --max-steps 100000000";
    let jumps: String = (0..JUMPS / 2)
        .map(|jump| format!("goto {}\nback\n", jump * 61_803_399 % 100_000_000))
        .collect();
    let tasks = [
        bench.cek(&format!("run {long}")).ending_with(3),
        script("end", long, "end\n"),
        script("jumps", long, &format!("end\n{jumps}")),
    ];
    let [run, end, jumping] = bench.measure(tasks);
    row("stepping to the end of 100,000,000 steps against `run`", end.cpu / run.cpu, 1.5, "×");
    row(
        "then a `goto` or `back`, on average, against that run",
        100.0 * (jumping.cpu - end.cpu) / JUMPS as f64 / run.cpu,
        1.0,
        "%",
    );
    row("the stepper's peak memory there", jumping.megabytes, 200.0, " MB");

    bench
        .write("deep.fun", "rec depth(n) = if n = 0 then 0 else depth(n - 1) + 1;; depth(1000000)");
    let [deep] =
        bench.measure([script("deep", "deep.fun --max-memory 256M", "end\ngoto 15000000\nback\n")]);
    row(
        "its peak memory 1,000,000 calls deep, against `--max-memory 256M`",
        deep.megabytes / 268.4,
        1.0,
        "×",
    );

    // Each level of `depth` takes 19 steps.
    let drawing = |depth: u32| {
        let step = (19 * depth).to_string();
        let seconds = bench.output(&bench.python(&[
            "draw_time.py",
            env!("CARGO_BIN_EXE_cek"),
            "deep.fun",
            &step,
        ]));
        seconds.trim().parse::<f64>().unwrap()
    };
    row(
        "drawing its screen there against 10 calls deep",
        drawing(1_000_000) / drawing(10),
        1.25,
        "×",
    );
}
