//! Writing, checking and comparing traces.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::measure::{Bench, row};

pub fn writing(bench: &Bench) {
    let write = |steps: u32| bench.cek(&format!("trace fib.fun --to {steps} --format json"));
    bench.output(&bench.cek("trace fib.fun --to 1000000 -o long.json"));
    let load = bench.python(&["-c", "import json; json.load(open('long.json', encoding='utf-8'))"]);
    let [long, short, python] = bench.measure([write(1_000_000), write(100_000), load]);
    row(
        "writing a 1,000,000-step trace against `json.load` of it",
        long.cpu / python.cpu,
        0.5,
        "×",
    );
    row(
        "its size a step",
        fs::metadata(bench.path().join("long.json")).unwrap().len() as f64 / 1e6,
        250.0,
        " B",
    );
    row("its peak memory against 100,000 steps", long.megabytes / short.megabytes, 1.5, "×");

    bench.output(&bench.cek("trace fib.fun --to 100000 -o short.json"));
    let [long, short] = bench.measure_often(
        1,
        [bench.cek("diff long.json long.json"), bench.cek("diff short.json short.json")],
    );
    row(
        "peak memory of `diff` on 1,000,000 steps against 100,000",
        long.megabytes / short.megabytes,
        1.5,
        "×",
    );
}

/// The same number of lines in each notation, though one that skips steps gets further with them.
pub fn notations(bench: &Bench) {
    const NOTATIONS: [&str; 6] = ["oxford", "textbook", "birmingham", "korea", "utah", "eopl"];
    for program in ["fib.lam", "fib.mfae", "queens.scm"] {
        let trace =
            |notation| bench.cek(&format!("trace {program} --to 100000 --notation {notation}"));
        let costs = bench.measure(NOTATIONS.map(trace));
        for (notation, cost) in NOTATIONS.iter().zip(&costs).skip(1) {
            let work = format!("a text trace of {program} in {notation}, against oxford");
            row(&work, cost.cpu / costs[0].cpu, 1.5, "×");
        }
    }
}

pub fn checking(bench: &Bench) {
    let gallery = walkdir::WalkDir::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("traces"))
        .sort_by_file_name();
    let files = gallery.into_iter().map(|entry| entry.unwrap().into_path());
    let programs: Vec<_> =
        files.filter(|path| path.with_added_extension("json").is_file()).collect();
    for (index, program) in programs.iter().cycle().take(1000).enumerate() {
        for file in [program.clone(), program.with_added_extension("json")] {
            bench.write(
                &format!("class/{index}-{}", file.file_name().unwrap().display()),
                &fs::read_to_string(&file).unwrap(),
            );
        }
    }
    let [check] = bench.measure([bench.cek("check class")]);
    row("`check` on 1,000 gallery programs", check.wall, 2.0, " s");
}

/// Each hand-in has one step dropped and one rule wrong. Every other one is of a miscopied program,
/// so that it is marked against the student's own run.
pub fn marking(bench: &Bench) {
    bench.write("exercise.fun", &exercise(25));
    bench.write("miscopied.fun", &exercise(28));
    let class = |name: &str, size: usize, steps: usize| {
        let last = steps - 1;
        let trace = |file| bench.output(&bench.cek(&format!("trace {file} --to {last}")));
        let traces = ["exercise.fun", "miscopied.fun"].map(trace);
        for student in 0..size {
            let dropped = format!("{} ", 10 + student % (steps - 20));
            let lines = traces[student % 2].lines();
            let kept = Vec::from_iter(lines.filter(|line| !line.starts_with(&dropped)));
            let work = kept.join("\n").replacen(" compute ", " const ", 1);
            bench.write(&format!("{name}/{student}.txt"), &work);
        }
        let flags = format!("--to {last} --require rule,expr,value,env,k --format csv");
        bench.cek(&format!("check --against exercise.fun {flags} {name}")).ending_with(1)
    };
    let [many, short, long] = bench.measure([
        class("many", 300, 200),
        class("short", 10, 2000),
        class("long", 10, 20_000),
    ]);
    row("marking 300 hand-ins of 200 steps", many.wall, 2.0, " s");
    row("marking hand-ins with ten times the steps", long.cpu / short.cpu, 13.0, "×");
}

/// The Fibonacci function, on one line of a trace, so that none of it is shortened.
fn exercise(argument: u32) -> String {
    format!("let rec f(n) = if n < 2 then n else f(n-1) + f(n-2) in f({argument})")
}

/// The browser's part is a script of its own, which prints its own rows.
pub fn page(_: &Bench) {
    in_chromium("bench.js");
}

pub fn playground(_: &Bench) {
    if !Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("playground.html").is_file() {
        return eprintln!("The playground is left out: it needs `web/build`.");
    }
    in_chromium("playground-bench.js");
}

fn in_chromium(script: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/browser");
    if !folder.join("node_modules").is_dir() {
        return eprintln!(
            "The web page is left out: it needs Chromium, and `npm ci` in tests/browser."
        );
    }
    let output = Command::new("node")
        .arg(script)
        .current_dir(folder)
        .env("CEK", env!("CARGO_BIN_EXE_cek"))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let rows = String::from_utf8_lossy(&output.stdout);
    rows.lines().filter(|row| row.contains('≤')).for_each(|row| println!("{row}"));
}
