//! Hand-ins typed as a student would, in each language, and the worksheets that they start from.

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::support::{Scratch, on};

const ALL: &str = "--require rule,expr,value,env,k";

/// The mistakes of a hand-in, as `wrong 3, missing 5`.
fn mistakes(file: &str, program: &str, flags: &str, hand_in: &str) -> String {
    let scratch = Scratch::new();
    scratch.write(file, program).write("work", hand_in);
    let ran = scratch.cek(format!("check work --format json --against {file} {flags}").trim());
    let mistakes = crate::marking::mistakes(&ran.json()["results"][0]);
    assert_eq!(ran.status, i32::from(!mistakes.is_empty()), "{ran:?}");
    mistakes
}

/// Asserts that `right` gets full marks, and what each honest slip in it gets.
#[track_caller]
fn marks(file: &str, program: &str, flags: &str, right: &str, slips: &[[&str; 3]]) {
    assert_eq!(mistakes(file, program, flags, right), "");
    for [old, new, expected] in slips {
        assert!(right.contains(old), "{old}");
        assert_eq!(
            mistakes(file, program, flags, &right.replacen(old, new, 1)),
            *expected,
            "{new}"
        );
    }
}

#[test]
fn mfae_with_stores_written_three_ways() {
    let right = "Homework 2\nName = student-4\n\n\
        1) Let: <1, {}, (var x = []; x += 2, {}) :: Show>\n\
        2) Const: [(var x = []; x += 2, {}) :: Show, 1]\n\
        3) Bind: <x += 2, G, Show, M> where G = (x -> a0) :: {}, M = [a0 -> 1]\n\
        4) Modify: <x, G, (x[_] += 2, G) :: Show, M>\n\
        5) Var Cell: [(x[_] += 2, G) :: Show, 1, [a0 -> 1]]\n\
        6) Modify By: <2, G, (x[1] += _, G) :: Show>\n\
        7) Const: [(x[1] += _, G) :: Show, 2, M]\n\
        8) Modify Write: [Show, 3, M[a0 -> 3]]\n\
        3\n\nTime taken: 10 minutes\n";
    let slips = [
        ["M[a0 -> 3]", "M[a0 -> 2]", "wrong 8"],
        ["M[a0 -> 3]", "M", "wrong 8"],
        ["1, [a0 -> 1]]", "1, []]", "wrong 5"],
        ["(x -> a0)", "(x -> 1)", "wrong 3"],
        ["<2, G,", "<2, H,", "wrong 6"],
        ["\n3\n", "\n4\n", "wrong 8"],
        ["7) Const", "I am stuck here\n7) Const", ""],
    ];
    marks("p.mfae", "var x = 1; x += 2", ALL, right, &slips);
}

#[test]
fn miniml_with_spare_parentheses_and_definitions_at_the_end() {
    let right = "<(function x -> x * (x + 1)) 2, e0, show>\n\
        => <fun x -> (x * (x + 1)), e0, K>\n=> [K, F]\n=> <(2), e0, F _ : show>\n=> [(F _) : show, 2]\n\
        => <x * (x + 1), e1, show>\n=> <x, e1, (_ * (x + 1), e1) : show>\n=> [(_ * ((x) + 1), e1) : show, 2]\n\
        => <x + 1, e1, K2>\n=> <x, e1, (_ + 1, e1) : K2>\n=> [(_ + 1, e1) : K2, 2]\n\
        => <1, e1, (2 + _) : (2 * _) : show>\n=> [(2 + _) : K2, 1]\n=> [K2, 3]\n=> [show, 6]\n\n\
        where K = (_ 2, e0) : show\n      F = (fun x -> x * (x + 1), e0)\n      K2 = (2 * _) : show\n      e1 = (x, 2) : e0\n";
    let slips = [
        ["<x * (x + 1), e1", "<x * x + 1, e1", "wrong 5"],
        ["(_ * ((x) + 1), e1)", "((_ * x) + 1, e1)", "wrong 7"],
        ["(2 + _) : (2 * _) : show", "(2 + _) : show", "wrong 11"],
        ["[K2, 3]", "[K, 3]", "wrong 13"],
        ["[(2 + _) : K2, 1]", "[(2 + _) : ..., 1]", "wrong 12"],
        ["e1 = (x, 2)", "e1 = (x, 3)", "wrong 5"],
    ];
    marks("p.ml", "(function x -> x * (x + 1)) 2", "--require expr,value,env,k", right, &slips);
    let undefined = right.replace("K = (_ 2, e0) : show", "");
    assert_eq!(mistakes("p.ml", "(fun x -> x * (x + 1)) 2", "", &undefined), "");
    assert_eq!(
        mistakes("p.ml", "(fun x -> x * (x + 1)) 2", "--require k", &undefined),
        "wrong 1, wrong 2"
    );
}

#[test]
fn curly_in_round_brackets_in_a_spreadsheet() {
    let right = "RULE\tControl\tEnv\tK\tStore\tMy comments\n\
        unary\t(box 5)\tE\t((unbox _)) : Show\t\tfirst the box\n\
        unary\t5\tE\t((box _)) : ((unbox _)) : Show\nconst\t5\t\t...\n\
        new\ta1\t\t[unbox _] : Show\t[a1 -> 5]\nread\t5\t\tShow\t[a1 -> 5]\n";
    let slips = [
        ["new\ta1", "new\ta0", "wrong 4"],
        ["read\t5", "unbox\t5", "wrong 5"],
        ["const\t5\t\t...\n", "", "missing 3"],
    ];
    marks("p.curly", "{unbox {box 5}}", "--require rule,expr,value", right, &slips);
}

#[test]
fn the_refs_languages_and_fae() {
    let right = "let ⟨3, ρ, (let x = □ in (x, x), ρ) : Show⟩\nconst\nbind ⟨(x, x), ρ′, Show⟩ ρ′ = (x, 3) : ρ\n\
        left\nvar\nright ⟨x, ρ′, ((3, □)) : Show⟩\nvar\ncompute [Show, (3, 3)]\n(3, 3)";
    marks(
        "p.exr",
        "let x = 3 in (x, x)",
        "",
        right,
        &[["right ⟨x, ρ′", "right ⟨x, ρ", "wrong 6"], ["Show, (3, 3)", "Show, 3", "wrong 8"]],
    );
    let right = "let -> const -> bind -> set -> const -> set write";
    marks(
        "p.imr",
        "let x = 3 in set x = 4",
        "--require rule",
        right,
        &[["set write", "write", "wrong 6"], ["bind", "bnid", "wrong 3"]],
    );
    let right = "left <vcc k; k(2), E, K1>\nvcc <k(2), (k, <K1>) : E, K1>\napp\nvar [(_(2), E') : K1, <K1>]\narg\nconst\nresume [K1, 2]\n\
        right <1, E, (2 > _) : Show>\nconst\ncompute [Show, true]";
    marks(
        "p.fae",
        "{ vcc k; k(2) } > 1",
        "",
        right,
        &[["resume [K1", "resume [Show", "wrong 7"], ["true", "false", "wrong 10"]],
    );
}

#[test]
fn a_long_run_with_long_values_and_a_few_slips() {
    let program = "rec up(a) = if a > 60 then nil else a : up(a + 1);; up(1)";
    let full = on("trace --full", program).ok();
    let last =
        full.lines().rev().find_map(|line| line.split(' ').next()?.parse::<u64>().ok()).unwrap();
    let dropped: String = full
        .lines()
        .filter(|line| !line.starts_with("700 "))
        .map(|line| format!("{line}\n"))
        .collect();
    assert_eq!(mistakes("p.fun", program, ALL, &dropped), "missing 700");
    assert_eq!(mistakes("p.fun", program, ALL, &full.replace("[1, 2, 3, ", "[1, ..., ")), "");
    assert_eq!(
        mistakes(
            "p.fun",
            program,
            ALL,
            &full.replace("[Show, [1, 2, 3, 4,", "[Show, [1, ..., 9, 8, ...,")
        ),
        format!("wrong {last}")
    );
}

#[test]
fn json_is_aligned_too() {
    let right = r#"{"steps": [{"step": 1, "rule": "Left"}, {"value": 25}, "right", {"value": "2"}, {"value": 50},], "result": {"value": 50}}"#;
    let slips = [
        ["\"right\", ", "", "missing 3"],
        ["25", "26", "wrong 2"],
        ["50}}", "51}}", "wrong 5"],
        ["25", "\"...\"", ""],
    ];
    marks("p.fun", "25 * 2", "", right, &slips);
    let big = r#"{"result": {"value": 100000000000000000000001}}"#;
    marks("p.fun", "100000000000000000000000 + 1", "", big, &[["01}", "02}", "wrong 5"]]);
}

#[test]
fn what_is_no_hand_in_fails_alone_and_says_why() {
    let scratch = Scratch::new();
    scratch.write("p.fun", "1 + 2").write("class/good.txt", "left const right const compute");
    scratch
        .write("class/a", "%PDF-1.7")
        .write("class/b", b"PK\x03\x04")
        .write("class/c", b"\xff\xd8\xff\xe0");
    scratch
        .write("class/d", "const\n".repeat(500_000))
        .write("class/e", "Dear grader,\nmy dog ate it.");
    scratch.write("class/f", on("trace", "(lambda (x) x)(7)").ok());
    let sheet = scratch.cek("check --against p.fun class --format csv");
    let causes = [
        "a PDF",
        "is damaged",
        "a photo",
        "too large",
        "no line that is a step",
        "another program",
        "passed,6,6",
    ];
    assert_eq!(sheet.stdout.lines().count(), 1 + causes.len());
    for (row, cause) in sheet.stdout.lines().skip(1).zip(causes) {
        assert!(row.contains(cause), "{row}");
    }
}

#[test]
fn every_report_gives_the_feedback_and_the_warnings() {
    let scratch = Scratch::new();
    scratch.write("p.fun", "1 + 2").write("a.json", r#"[{"rule": "left", "vaule": 1}, "var"]"#);
    for format in ["text", "json", "csv", "junit"] {
        let ran = scratch.cek(&format!("check --against p.fun a.json --format {format}"));
        assert!(
            ran.stdout.contains("step 2 is wrong") && ran.stdout.contains("is its own value"),
            "{ran:?}"
        );
        assert!(
            if format == "text" { &ran.stderr } else { &ran.stdout }.contains("`vaule`"),
            "{ran:?}"
        );
    }
    let program = cek::Program::parse(cek::Language::named("fun").unwrap(), "1").unwrap();
    let warnings = program.warnings(r#"{"result": {"steps": 1, "vaule": 2}}"#).unwrap();
    assert_eq!(
        warnings,
        ["the key `vaule` is unknown, so it is not compared; did you mean `value`?"]
    );
}

#[test]
fn a_worksheet_states_its_program_and_gives_nothing_away() {
    let program =
        "let val c = new() in let val n = 6 * 7 in c := n; print(list(!c)); 1 + (lambda (x) n)";
    for format in ["text", "markdown", "csv", "latex"] {
        for more in ["--explain", "--full", "--from 25", "--from 25 --full"] {
            let whole = |blanks: &str| {
                on(&format!("trace --format {format} {more} --blank {blanks}"), program).stdout
            };
            assert!(whole("rule").contains("6 * 7") && whole("rule").contains("42"));
            // The line that a late worksheet starts with is given.
            let sheet = |blanks: &str| match more.contains("--from") {
                true => whole(blanks).split_once("26").unwrap().1.to_owned(),
                false => whole(blanks),
            };
            assert!(!sheet("value").contains("42"), "{}", sheet("value"));
            assert!(
                !sheet("env,store,output").contains("(n, ") && !sheet("store").contains("↦ 42")
            );
            assert!(
                !sheet("k").contains(['□']) && !sheet("k").contains("\\cekhole{}"),
                "{}",
                sheet("k")
            );
            assert!(!sheet("output").contains("prints [42]") && !sheet("env").contains(", ρ"));
        }
    }
}

#[test]
fn a_worksheet_is_marked_as_it_is_filled_in() {
    for format in ["text", "markdown", "csv"] {
        let sheet = on(&format!("trace --format {format} --blank value"), "-\n7").ok();
        assert_eq!(mistakes("p.fun", "-7", "--require value", &sheet), "wrong 2, wrong 3");
        let filled = sheet.replacen("__________", "7", 1).replacen("__________", "-7", 1);
        assert_eq!(mistakes("p.fun", "-7", "--require value", &filled), "");
    }
}

#[test]
fn shortened_texts_hide_no_difference() {
    let list = |last: u32| format!("list({}{last})", "1000, ".repeat(40));
    let scratch = Scratch::new();
    scratch.write("p.fun", list(1)).cek("trace p.fun -o p.fun.ndjson").ok();
    scratch.cek("check p.fun").says(0, &["1 passed"]);
    scratch
        .write("p.fun", list(1).replace("list", "tail"))
        .cek("check p.fun")
        .says(1, &["step 0 differs"]);
    for (text, status) in [("[1000, …, 1]", 0), ("[1000, ..., 2]", 1), ("[1000, 1000]", 1)] {
        let trace = json!({"source": list(1), "result": {"value": text}});
        scratch.write("t.json", trace.to_string()).cek("check t.json").says(status, &[]);
    }
    let twice = r#"{"source": "1", "steps": [{"expr": "2", "expr": "1"}, {}]}"#;
    scratch.write("t.json", twice).cek("check t.json").says(2, &["twice", "t.json:1:"]);
}

#[test]
fn bless_warns_of_a_run_that_meets_the_limit_on_steps() {
    Scratch::new()
        .write("p.fun", "while true do 1")
        .cek("check --bless p.fun --max-steps 9")
        .says(0, &["warning", "limit on steps"]);
}
