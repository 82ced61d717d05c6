//! How time grows with the size of the work, and how much memory a runaway program takes.

use crate::measure::{Bench, row};

/// What grows, its smaller size under `run` and under `trace` and `check`, and the program of a size.
type Dimension = (&'static str, [usize; 2], fn(usize) -> String);

const DIMENSIONS: [Dimension; 5] = [
    ("steps", [500_000, 2000], |size| {
        format!("rec f(n) = if n = 0 then 0 else f(n - 1);; f({size})")
    }),
    ("recursion depth", [300_000, 2000], |size| {
        format!("rec f(n) = if n = 0 then 0 else 1 + f(n - 1);; f({size})")
    }),
    ("source size", [30_000, 4000], |size| format!("list(0{})", ", 1 + 2".repeat(size))),
    ("top-level definitions", [10_000, 4000], |size| {
        (0..size).fold("val x = 1;;".to_owned(), |text, n| text + &format!("val x{n} = x + 1;;\n"))
    }),
    ("live heap", [300_000, 1000], |size| {
        format!("rec f(n, xs) = if n = 0 then head(xs) else f(n - 1, new() : xs);; f({size}, nil)")
    }),
];

pub fn tenfold(bench: &Bench) {
    for (grown, [run_size, trace_size], program) in DIMENSIONS {
        let ratio = |command: &str, size: usize| {
            let task = |size: usize| {
                let name = format!("scale-{size}.fun");
                bench.write(&name, &program(size));
                if command == "check" {
                    bench.output(
                        &bench.cek(&format!("trace {name} --max-steps none -o {name}.json")),
                    );
                }
                bench.cek(&format!("{command} {name} --max-steps none"))
            };
            let [small, large] = bench.measure([task(size), task(10 * size)]);
            row(
                &format!("`{command}` with ten times the {grown}"),
                large.cpu / small.cpu,
                13.0,
                "×",
            );
        };
        ratio("run", run_size);
        ratio("trace", trace_size);
        ratio("check", trace_size);
    }
}

pub fn runaways(bench: &Bench) {
    let programs = [
        ("fun", "rec f(n) = 1 + f(n);; f(0)"),
        ("fae", "def f(n) = 1 + { vcc k; f(n) }; f(0)"),
        ("fun", "rec f(c) = let val d = new() in d := c; f(d);; f(nil)"),
        ("fun", "rec f(n) = f(n * n);; f(2)"),
        ("scm", "(let loop ([l '(1)]) (loop (append l l)))"),
        ("scm", "(let loop ([s \"ab\"]) (loop (string-append s s)))"),
        ("scm", "(let loop ([v 0]) (loop (make-vector 100000 v)))"),
        ("fun", "while true do print(1000000000)"),
    ];
    let commands = [
        ("run P", 3),
        ("trace P --format json --from 900000000", 3),
        ("diff P P", 3),
        ("compare P", 0),
        ("derive P --depth 1", 3),
        ("step P", 0),
    ];
    bench.write("end", "end\n");
    for (command, status) in commands {
        let peak = |(language, program): &(&str, &str)| {
            // `derive` has no rule for a capture.
            let status =
                if command.starts_with("derive") && program.contains("vcc") { 2 } else { status };
            let name = format!("runaway.{language}");
            bench.write(&name, program);
            let task = bench.cek(&format!("{} --max-memory 64M", command.replace('P', &name)));
            bench.measure_often(1, [task.ending_with(status).reading("end")])[0].megabytes
        };
        let name = command.split(' ').next().unwrap_or(command);
        row(
            &format!("peak memory of `{name}` on the worst runaway, against `--max-memory 64M`"),
            programs.iter().map(peak).fold(0.0, f64::max) / 67.1,
            1.5,
            "×",
        );
    }
}
