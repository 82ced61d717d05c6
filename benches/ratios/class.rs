//! Setting and grading a homework for a whole class.

use std::fs;

use crate::measure::{Bench, Task, row};

/// Five questions that vary, each cut at 50 steps.
const HOMEWORK: &str = r#"
title = "Homework"
vary = true
to = 49

[[question]]
lang = "fun"
source = "let rec f(n) = if n < 2 then 3 else f(n - 1) + f(n - 2) in f(3)"

[[question]]
lang = "lambda"
notation = "textbook"
source = "let x = 1 in let f = λy. x + y in let x = 5 in let g = λz. f (f z) * 2 in g (g x) + g 3"

[[question]]
lang = "mfae"
passing = "reference"
source = "var a = 1; var b = 2; var f = x => y => { var t = x; x = y; y = t }; f(a)(b); f(b)(a); a * 3 + b"

[[question]]
lang = "scheme"
source = "(define (sum n acc) (if (= n 0) acc (sum (- n 1) (+ acc (* n 2))))) (sum 3 4)"

[[question]]
lang = "miniml"
scope = "dynamic"
source = "let x = 2 in let f = fun y -> x * y in let x = 3 in let g = fun z -> f z + f 4 in g 5 + g x ;;"
"#;

pub fn grading(bench: &Bench) {
    bench.write("homework.toml", HOMEWORK);
    let [usual, tenfold] = bench.measure([class(bench, 200), class(bench, 2000)]);
    row("grading 200 students on 5 varied questions of 50 steps", usual.wall, 5.0, " s");
    row("grading ten times the class", tenfold.cpu / usual.cpu, 13.0, "×");
}

/// Grading a class of this `size`, in which every other student makes two mistakes in each question.
fn class(bench: &Bench, size: usize) -> Task {
    let students: String = (0..size).map(|id| format!("{id},student-{id}\n")).collect();
    bench.write(&format!("roster-{size}.csv"), &format!("id,name\n{students}"));
    let roster = format!("--roster roster-{size}.csv");
    bench.output(&bench.cek(&format!("sheets homework.toml {roster} --answers -o class-{size}")));
    for id in (0..size).step_by(2) {
        let name = format!("class-{size}/{id}.txt");
        let sheet = fs::read_to_string(bench.path().join(&name)).unwrap();
        let [dropped, miscopied] = [10 + id % 30, 3 + id % 7].map(|step| format!("{step} "));
        let worked = |line: &str| match line.starts_with(&miscopied) {
            true => line.replacen(", ", " + 1, ", 1),
            false => line.to_owned(),
        };
        let kept = sheet.lines().filter(|line| !line.starts_with(&dropped));
        bench.write(&name, &Vec::from_iter(kept.map(worked)).join("\n"));
    }
    let task = bench.cek(&format!("grade homework.toml class-{size} {roster} --format json"));
    let report: serde_json::Value = serde_json::from_str(&bench.output(&task)).unwrap();
    for (id, student) in report["students"].as_array().unwrap().iter().enumerate() {
        assert_eq!(student["points"] == 50, id % 2 == 1, "{student}");
        assert!(
            student["questions"].as_array().unwrap().iter().all(|it| it["score"]["total"] == 50)
        );
    }
    task
}
