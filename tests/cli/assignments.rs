//! Setting a homework: the assignment's file, the sheets and their variants.

use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value as Json, json};

use crate::support::{Scratch, on, root, run_in};

const SCOPE: &str = "let x = 1 in let f = λy. x + y in let x = 5 in f 2";

/// A folder with `hw.toml`, and a roster of so many `students`, whose ids start at 101.
pub fn homework(assignment: &str, students: usize) -> Scratch {
    let rows: String = (1..=students).map(|it| format!("{},student-{it}\n", 100 + it)).collect();
    let scratch = Scratch::new();
    scratch.write("hw.toml", assignment).write("roster.csv", format!("id,name\n{rows}"));
    scratch
}

pub fn question(language: &str, source: &str, more: &str) -> String {
    format!("[[question]]\nlang = '{language}'\nsource = '''{source}'''\n{more}\n")
}

/// The report on each student, for the hand-ins that `words` name.
#[track_caller]
pub fn graded(scratch: &Scratch, words: &str) -> Vec<Json> {
    let ran = scratch.cek(&format!("grade hw.toml {words} --format json"));
    assert_eq!(ran.status, 0, "{ran:?}");
    ran.json()["students"].as_array().unwrap().clone()
}

/// The program of each question on a text sheet, if each is one line.
fn programs(sheet: &str) -> Vec<&str> {
    sheet.lines().filter_map(|line| line.strip_prefix("#   ")).collect()
}

fn variants(assignment: &str, students: usize) -> (Vec<String>, String) {
    let scratch = homework(&format!("vary = true\n{assignment}"), students);
    let ran = scratch.cek("sheets hw.toml --roster roster.csv -o out");
    assert_eq!(ran.status, 0, "{ran:?}");
    let of = |student| programs(&scratch.read(&format!("out/{}.txt", 100 + student))).join("\n");
    ((1..=students).map(of).collect(), ran.stderr)
}

#[test]
fn the_answers_earn_everything_and_an_untouched_sheet_nothing() {
    let programs = [
        "lambda/early-exit.lam",
        "mfae/notes-swap.mfae",
        "fun/delayed-argument.fun",
        "fun/uncaught-fail.fun",
        "scheme/vector-alias.scm",
        "explicit-refs/notes-counter.exr",
        "miniml/let-rec-value.mml",
        "curly/currying.curly",
        "eopl/swap.eopl",
    ];
    let notations = ["oxford", "textbook", "birmingham", "korea", "utah", "eopl"];
    let blanks = ["", "rule", "expr", "value", "env", "k", "output", "rule,value", "store,expr"];
    let mut assignment = "vary = true\n".to_owned();
    for (turn, blank) in (0..).zip(blanks.iter().cycle().take(4 * blanks.len())) {
        let program = root().join("traces").join(programs[(turn + turn / 9) % programs.len()]);
        assignment += &format!("[[question]]\nprogram = '{}'\n", program.display());
        assignment += &format!("notation = '{}'\n", notations[(turn + turn / 6) % notations.len()]);
        assignment +=
            &if blank.is_empty() { String::new() } else { format!("blank = '{blank}'\n") };
    }
    assignment += &question("lambda", SCOPE, "from = 4\nto = 12\nscope = 'dynamic'");
    assignment += &question("lambda", SCOPE, "only = ['call', 'var']\nfrom = 2");
    assignment += &question("fun", "1;; val x = 3;; x + 1;; x * 2", "only = ['var']");
    assignment += &question("scheme", r#"(define (f n) n) (display "hi") (f 4)"#, "only = ['var']");
    assignment += &question("lambda", "(λx. x) 2", "only = ['calls']\nblank = ['output']");
    assignment += &question("lambda", SCOPE, "blank = ['notes']");
    assignment += &question("mfae", "var a = 1; a = a + 2; a", "only = 'store'\nblank = 'store'");
    assignment += &question("lambda", "(λxy.x) y", "normalize = true\nletters = true");
    let state = "⟨x + 1, {x ↦ 2}, fn(λy. y * 3, ∅, mt)⟩";
    assignment += &question("lambda", state, "state = true\nnotation = 'textbook'");
    assignment += "[[question]]\nlang = 'fun'\nstate = '[(□ * 7, ρ0) : Show, 6]'";
    let scratch = homework(&assignment, 1);
    for format in ["text", "markdown", "csv", "latex"] {
        for (flag, points) in [(" --answers", 10), ("", 0)] {
            let folder = format!("{format}-{points}");
            let words = format!("sheets hw.toml --roster roster.csv --format {format} -o {folder}");
            scratch.cek(&(words + flag)).ok();
            let [student] = &graded(&scratch, &format!("{folder} --roster roster.csv"))[..] else {
                panic!()
            };
            for (number, question) in (1..).zip(student["questions"].as_array().unwrap()) {
                let marked = (question["points"].as_u64(), question["file"].is_string());
                assert_eq!(marked, (Some(points), points > 0), "{folder}, {number}: {question}");
            }
            let warnings = if points == 0 {
                json!(["no step has all its blanks filled in"])
            } else {
                json!([])
            };
            assert_eq!(student["warnings"], warnings, "{folder}");
        }
    }
}

#[test]
fn only_steps_with_a_blank_earn_marks() {
    // Of the six steps of `6 * 7`, the last four have a value, one of them in a frame.
    let scratch = homework(&question("fun", "6 * 7", "blank = ['value']\npoints = 8"), 1);
    scratch.cek("sheets hw.toml --roster roster.csv -o in").ok();
    let sheet = scratch.read("in/101.txt");
    let filled = |values: &[&str]| {
        values.iter().fold(sheet.clone(), |text, value| text.replacen("__________", value, 1))
    };
    let right = filled(&["6", "6", "6", "7", "42"]);
    let without_given = Vec::from_iter(right.lines().filter(|it| !it.starts_with(['0', '1'])));
    for (text, right, points) in [
        (right.clone(), 4, 8),
        (without_given.join("\n"), 4, 8),
        (filled(&["6_________", "____6____", "6", "7", "___42"]), 4, 8),
        (
            format!("{sheet}\nMy answer:\n{right}")
                .replace("\n\nQuestion 1 (8 points)\n\n#", "\n#"),
            4,
            8,
        ),
        (filled(&["6"]), 1, 2),
        (filled(&["6", "6", "6", "7", "41"]), 3, 6),
        // One slip costs one mark.
        (filled(&["5", "5", "5", "7", "35"]), 3, 6),
        (right.replace("1  left ", "1  right"), 3, 6),
        ("start left const right const compute".to_owned(), 0, 0),
    ] {
        scratch.write("in/101.txt", &text);
        let question = &graded(&scratch, "in")[0]["questions"][0];
        assert_eq!(question["score"], json!({"right": right, "total": 4}), "{text}");
        assert_eq!(question["points"], points, "{text}");
    }
}

#[test]
fn a_start_that_is_left_out_is_free_only_beside_a_right_step() {
    let scratch = homework(&question("fun", "6 * 7", "blank = ['rule']\npoints = 6"), 1);
    for (rules, points) in
        [("left const right const compute", 6), ("var var var var var", 0), ("start", 1)]
    {
        scratch.write("in/101.txt", format!("Question 1\n{rules}"));
        assert_eq!(graded(&scratch, "in")[0]["points"], points, "{rules}");
    }
}

#[test]
fn a_sheet_that_is_half_filled_in_earns_half() {
    let scratch = homework(&question("fun", "6 * 7", ""), 1);
    scratch.cek("sheets hw.toml --answers -o key").ok();
    scratch.cek("sheets hw.toml -o in").ok();
    let [key, blank] = ["key", "in"].map(|folder| scratch.read(&format!("{folder}/sheet.txt")));
    let lines = key.lines().zip(blank.lines());
    let half = lines.map(|(key, blank)| if key.starts_with(['0', '1', '2']) { key } else { blank });
    scratch.write("in/sheet.txt", Vec::from_iter(half).join("\n"));
    let student = &graded(&scratch, "in")[0];
    assert_eq!([&student["points"], &student["warnings"]], [&json!(5), &json!([])]);
    assert_eq!(student["questions"][0]["message"], "step 3 leaves out `rule`");
}

#[test]
fn true_steps_that_the_sheet_does_not_ask_for_cost_nothing() {
    let trace = on("trace --lang lambda", SCOPE).ok();
    let with_slip = trace.replace("[(1 + □) : Show, 2]", "[(1 + □) : Show, 9]");
    assert_ne!(trace, with_slip);
    // The slip is at step 18, a `var`. It costs one mark, whether or not that step is asked for.
    for (selection, total) in [("only = ['var']", 3), ("from = 5\nto = 9", 4)] {
        let scratch = homework(&question("lambda", SCOPE, selection), 0);
        scratch
            .write("in/a.txt", &trace)
            .write("in/b.txt", with_slip.split("\n19 ").next().unwrap());
        let scores =
            graded(&scratch, "in").into_iter().map(|it| it["questions"][0]["score"].clone());
        let expected = [total, total - 1].map(|right| json!({"right": right, "total": total}));
        assert_eq!(Vec::from_iter(scores), expected, "{selection}");
    }
}

#[test]
fn comments_in_a_worksheets_program_are_no_part_of_the_answer() {
    let scratch = Scratch::new();
    let comments = "-- One, two.\n".repeat(9);
    scratch.write("p.fun", format!("-- step, rule, value\n{comments}-- The answer is 41.\n6 * 7"));
    for file in ["w.txt", "w.md", "w.csv"] {
        scratch.cek(&format!("trace p.fun --blank notes -o {file}")).ok();
        scratch
            .cek(&format!("check --against p.fun --require rule,value {file}"))
            .says(0, &["(6/6)"]);
    }
}

/// Sheets that have been handed out are graded by later releases, so these may never change.
#[test]
fn variants_are_pinned() {
    let assignment = [
        "seed = 7\n".to_owned(),
        question("lambda", SCOPE, ""),
        question("mfae", "var a = 10; var f = x => x = x * 100; f(a); a + -3", ""),
        question("scheme", "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1))))) (fact 3)", ""),
        question("fun", "let val x = 4 in if x = 4 then 2 else 0", ""),
        question("lambda", "⟨x + 1, {x ↦ 2}, mt⟩", "state = true\nnotation = 'textbook'"),
    ];
    let scratch = homework(&format!("vary = true\n{}", assignment.concat()), 0);
    scratch.write("roster.csv", "id\n101\n102\nüñí\n");
    scratch.cek("sheets hw.toml --roster roster.csv -o out").ok();
    let sheets = ["101", "102", "üñí"]
        .map(|id| programs(&scratch.read(&format!("out/{id}.txt"))).join("\n"));
    pretty_assertions::assert_eq!(sheets.join("\n\n"), PINNED);
}

const PINNED: &str = "\
let d = 2 in let bar = λw. d + w in let d = 7 in bar 5
var j = 18; var aux = z => z = z * 140; aux(j); j + -9
(define (fact d) (if (= d 0) 6 (* d (fact (- d 1))))) (fact 3)
let val r = 8 in if r = 8 then 3 else 6
⟨a + 9, {a ↦ 5}, mt⟩

let b = 7 in let h = λr. b + r in let b = 9 in h 5
var w = 15; var bar = i => i = i * 130; bar(w); w + -6
(define (fact i) (if (= i 0) 7 (* i (fact (- i 1))))) (fact 3)
let val d = 9 in if d = 9 then 8 else 2
⟨z + 2, {z ↦ 5}, mt⟩

let w = 3 in let h = λq. w + q in let w = 8 in h 7
var y = 12; var bar = u => u = u * 110; bar(y); y + -2
(define (fact q) (if (= q 0) 6 (* q (fact (- q 1))))) (fact 3)
let val b = 8 in if b = 8 then 6 else 2
⟨j + 9, {j ↦ 3}, mt⟩";

#[test]
fn a_variant_is_the_same_question() {
    let rules = |program: &str| {
        let trace = on("trace --lang lambda --format json", program).json();
        Vec::from_iter(trace["steps"].as_array().unwrap().iter().map(|step| step["rule"].clone()))
    };
    let answer = |scope: &str, program: &str| -> i64 {
        on(&format!("run --lang lambda --scope {scope}"), program).ok().trim().parse().unwrap()
    };
    // With most constants, the test would go the other way, or the product would hide the scope.
    let original = "let x = 2 in let f = λy. if y < 4 then x * y else 0 in let x = 5 in f 3 - 1";
    let (variants, warnings) = variants(&question("lambda", original, ""), 20);
    assert!(!warnings.contains("warning"), "{warnings}");
    assert_eq!(BTreeSet::from_iter(&variants).len(), 20);
    for variant in &variants {
        assert_eq!(rules(variant), rules(original), "{variant}");
        assert_ne!(answer("lexical", variant), answer("dynamic", variant), "{variant}");
        assert!((0..=50).contains(&answer("lexical", variant)), "{variant}");
        assert!(!variant.contains("let x = 2") && !variant.contains("λy"), "{variant}");
    }
}

#[test]
fn a_variant_depends_on_the_seed_and_the_id_alone() {
    let of = |seed: u64, students| {
        variants(&format!("seed = {seed}\n{}", question("lambda", SCOPE, "")), students).0
    };
    assert_eq!(of(1, 3), of(1, 6)[..3]);
    assert_ne!(of(1, 3), of(2, 3));
}

#[test]
fn strings_comments_and_library_names_do_not_vary() {
    let source = r#"(define x 2) (map (lambda (v) (list v x 'x "x 2")) '(#t)) ; x is 2"#;
    for variant in variants(&question("scheme", source, ""), 3).0 {
        assert!(variant.ends_with(r#" 'x "x 2")) '(#t)) ; x is 2"#), "{variant}");
        assert!(variant.contains(" (map (lambda (") && !variant.contains("(define x"), "{variant}");
    }
}

#[test]
fn the_lecturer_is_told_of_too_few_variants() {
    for (source, students, phrase) in [
        ("true", 2, "question 1 has no variants"),
        ("7", 100, "too few variants: 100 students share 8 variants"),
        ("(lambda (x) lambda (y) x)(true)", 2, "differ only in their names"),
    ] {
        let (_, warnings) = variants(&question("fun", source, ""), students);
        assert!(warnings.contains(phrase), "{warnings}");
    }
    let scratch = homework(&question("fun", "6 * 7", "vary = true"), 0);
    scratch.cek("sheets hw.toml -o out").says(0, &["without `--roster` nothing varies"]);
    assert_eq!(programs(&scratch.read("out/sheet.txt")), ["6 * 7"]);
}

#[test]
fn a_mistake_in_the_file_is_an_error_at_its_place() {
    let start = "[[question]]\nlang = 'fun'\nsource = '1 + 2'\n";
    for (text, status, phrases) in [
        (format!("{start}pionts = 3"), 2, ["hw.toml:4:1", "did you mean `points`?"]),
        (format!("{start}points = -1"), 2, ["hw.toml:4:10", "must be a number from 0"]),
        (format!("{start}points = nan"), 2, ["hw.toml:4:10", "must be a number from 0"]),
        (format!("{start}seed = 3"), 2, ["hw.toml:4:1", "`seed` goes at the top"]),
        (format!("{start}vary = 'yes'"), 2, ["hw.toml:4:8", "`true` or `false`"]),
        (format!("{start}blank = ['rule', 'vlaue']"), 2, ["hw.toml:4:18", "did you mean `value`?"]),
        (format!("{start}only = ['cal']"), 2, ["hw.toml:4:9", "`call`"]),
        (format!("{start}scope = 'static'"), 2, ["hw.toml:4:9", "`lexical` or `dynamic`"]),
        (format!("{start}notation = 'textbok'"), 2, ["hw.toml:4:12", "did you mean `textbook`?"]),
        (format!("{start}program = 'p.fun'"), 2, ["hw.toml:4:1", "but not both"]),
        (format!("{start}blank = ['store']"), 2, ["hw.toml:1:1", "no step with a blank"]),
        (format!("{start}from = 9"), 2, ["hw.toml:1:1", "no step with a blank"]),
        (format!("{start}from = 3\nto = 1"), 2, ["hw.toml:1:1", "no step with a blank"]),
        (format!("{start}passing = 'reference'"), 2, ["hw.toml:3:10", "no assignable variables"]),
        (start.replace("1 + 2", "1 +"), 2, ["error[syntax]", "question 1:1:4"]),
        (start.replace("1 + 2", "while true do 1"), 3, ["hw.toml:3:10", "`from` and `to` choose"]),
        ("[[question]]\nprogram = 'lost.fun'".to_owned(), 2, ["hw.toml:2:11", "no such file"]),
        ("[[question]]\npoints = 1".to_owned(), 2, ["hw.toml:1:1", "has no program"]),
        ("[question]\nsource = '1'".to_owned(), 2, ["hw.toml:1:2", "two pairs of brackets"]),
        ("title = “A”".to_owned(), 2, ["hw.toml:1:9", "straight quotes"]),
        (String::new(), 2, ["error[input]", "has no question"]),
    ] {
        let scratch = homework(&text, 1);
        scratch.cek("sheets hw.toml -o out").says(status, &phrases);
        assert!(!scratch.path().join("out").exists(), "{text}");
    }
}

#[test]
fn files_are_found_from_the_assignments_folder() {
    let scratch = Scratch::new();
    scratch.write("week/hw.toml", "notation = 'ours.toml'\n[[question]]\nprogram = 'p.lam'");
    scratch.write("week/p.lam", "1 + y").write("week/ours.toml", "[k]\nempty = 'END'");
    scratch
        .cek("sheets week/hw.toml --answers -o out")
        .says(0, &["ends in error[unbound-variable]"]);
    assert!(scratch.read("out/sheet.txt").contains("⟨1 + y, ρ0, END⟩"));
}

#[test]
fn a_roster_that_cannot_be_used_is_refused() {
    for (roster, phrases) in [
        ("101,student-1\n", ["roster.csv:1:1", "no column of ids"]),
        ("id,name\nab,student-1\nAB,student-2\n", ["roster.csv:3:1", "two students have the id"]),
        ("id,name\n101,student-1\n,student-2\n", ["roster.csv:3:1", "student-2 has no id"]),
        ("id,name\n", ["error[input]", "lists no student"]),
    ] {
        let scratch = homework(&question("fun", "1", ""), 0);
        scratch.write("roster.csv", roster);
        scratch.cek("sheets hw.toml --roster roster.csv -o out").says(2, &phrases);
    }
}

#[test]
fn an_id_never_decides_a_path_outside_the_folder() {
    let scratch = homework(&question("lambda", SCOPE, "vary = true"), 0);
    let long = "x".repeat(400);
    let ids = ["../up", "/etc/x", "a\\b", "..", "CON", "a/b", "a%2Fb", "j.smith", "学生", &long];
    scratch.write(
        "roster.csv",
        format!(
            "sep=;\r\nClass list\r\nName;ID\r\n{}",
            ids.map(|id| format!("n;{id}\r\n")).concat()
        ),
    );
    scratch.cek("sheets hw.toml --roster roster.csv --answers -o deep/out").ok();
    let students = graded(&scratch, "deep/out --roster roster.csv --feedback deep/told");
    assert_eq!(Vec::from_iter(students.iter().map(|it| it["id"].as_str().unwrap())), ids);
    assert!(
        students.iter().all(|it| it["points"] == 10 && it["warnings"] == json!([])),
        "{students:?}"
    );
    let count = |folder: &str| fs::read_dir(scratch.path().join(folder)).unwrap().count();
    assert_eq!(["", "deep", "deep/out", "deep/told"].map(count), [3, 2, ids.len(), ids.len()]);
    assert!(scratch.read("deep/out/%2E.%2Fup.txt").contains("Sheet for: ../up"));
}

#[test]
fn nothing_that_is_read_is_written_over() {
    let scratch = homework(&question("fun", "6 * 7", ""), 1);
    scratch.cek("sheets hw.toml --roster roster.csv --answers -o in").ok();
    scratch.write("odd.csv", "id\nodd\n");
    for words in [
        "sheets hw.toml --roster odd.csv --format csv -o .",
        "grade hw.toml in --roster roster.csv -o roster.csv",
        "grade hw.toml in -o hw.toml",
        "grade hw.toml in -o in/101.txt",
        "grade hw.toml in --feedback in",
    ] {
        scratch.cek(words).says(2, &["is being read, and would be lost"]);
    }
    assert_eq!(graded(&scratch, "in --roster roster.csv")[0]["points"], 10);
}

#[test]
fn a_frozen_assignment_still_earns_its_points() {
    let words = ["grade", "every-key.toml", "sheets", "--roster", "roster.csv", "--format", "json"];
    let report = run_in(&root().join("tests/frozen/assignment"), &words, b"").json();
    let students = report["students"].as_array().unwrap();
    assert_eq!(students.len(), 4);
    assert!(
        students.iter().all(|it| it["points"] == 10 && it["warnings"] == json!([])),
        "{report:#}"
    );
}
