//! `cek check --run`
#![cfg(unix)]

use std::{env, fs};

use pretty_assertions::assert_eq;
use serde_json::{Value as Json, json};

use crate::support::{Ran, Scratch, command, root, run_in};

/// Runs `cek check --run MACHINE WORDS`.
fn check(scratch: &Scratch, machine: &str, words: &str) -> Ran {
    let arguments = ["check", "--run", machine].into_iter().chain(words.split(' '));
    run_in(scratch.path(), &Vec::from_iter(arguments), b"")
}

/// Checks a machine that is a shell script, on one program.
fn script(file: &str, program: &str, script: &str, flags: &str) -> Ran {
    let scratch = Scratch::new();
    scratch.write(file, program).write("machine", script);
    check(&scratch, "sh machine {}", format!("{file} {flags}").trim())
}

#[test]
fn our_own_output_passes_in_every_form() {
    let scratch = Scratch::new();
    scratch.write("a.fun", "val x = print(6);; list(x * 7, 1)").write("b.lam", "1 + (λx. y) 2");
    for form in ["text", "json", "jsonl", "csv", "markdown"] {
        let machine = format!("cek trace --format {form} {{}}");
        check(&scratch, &machine, "--require rule,expr,value .").says(0, &["2 passed"]);
    }
    check(&scratch, "cek run {}", ". --generate 4").says(0, &["6 passed"]);
    check(&scratch, "cek run {}", "a.fun --require rule").says(1, &["only an answer", "`rule`"]);
    let textbook = "cek trace --notation textbook {}";
    check(&scratch, textbook, "b.lam --notation textbook --generate 2").says(0, &["3 passed"]);
    check(&scratch, textbook, "b.lam").says(1, &["`--notation textbook`"]);
}

#[test]
fn the_report_has_the_first_step_that_differs() {
    let scratch = Scratch::new();
    scratch.write("p.lam", "let x = 1 in let f = λy. x in let x = 2 in f 0");
    let dynamic = "cek trace --scope dynamic {}";
    check(&scratch, dynamic, "p.lam").says(1, &["dynamic scope", "hand-in", "correct"]);
    check(&scratch, dynamic, "p.lam --scope dynamic").says(0, &["1 passed"]);

    let dies = "cek trace \"$1\" | sed '3s/1]/4]/;4q'; echo oops >&2; exit 7";
    let result = &script("p.fun", "1 + 2", dies, "--format json").json()["results"][0];
    assert_eq!((&result["status"], &result["step"]), (&json!("failed"), &json!(2)));
    assert!(result["message"].as_str().unwrap().contains("exit status 7"));
    assert!(result["details"].as_str().unwrap().contains("stderr   oops"));
}

#[test]
fn an_answer_passes_only_if_it_is_right() {
    let cases: [(&str, &str, &[&str], &[&str]); 8] = [
        (
            "p.fun",
            "1 < 2",
            &[
                "true",
                "left const right const compute\n--> true",
                "left const right const compute\nbye",
            ],
            &[
                "True",
                "left const right const compute\n--> None",
                "left const right const compute\nFalse",
            ],
        ),
        (
            "p.fun",
            "6 * 7",
            &["42", "--> 42", "Answer: 42\r\n", r#"{"result":{"value":42}}"#],
            &["", "\n", "43", "-42", "4 2", "42\n42", "...", "--> 4...", "{}", "42\nerror: late"],
        ),
        (
            "p.fun",
            "list(1, 2)",
            &["[1, 2]", "[1,2]"],
            &["[1, 3]", "[12]", "[1, ...]", "--> [1, 2], 3"],
        ),
        (
            "p.fun",
            "val x = print(1);; print(2) + x",
            &["1\n--- x = 1\n2\n--> 3", "1\n2\n3", "3"],
            &["2\n1\n3", "1\n3", "1\n2", "1", "1\n--- x = 2\n2\n3"],
        ),
        ("p.lam", "(λx. λy. x) 1", &["λy. 1", "\\y.1"], &["λy. x", "λy. ...", "<function>"]),
        ("p.scm", r#"(display 1) "a  b""#, &[r#"1"a  b""#], &[r#"1"a b""#]),
        ("p.scm", r#"(display "error: no") (newline) 1"#, &["error: no\n1"], &["error: no"]),
        (
            "p.fun",
            "print(1) div 0",
            &["1\nerror: division by zero", "1\nError", "1\nerror[division-by-zero]"],
            &["", "1", "0", "error", "1\nerror[wrong-type]: no", "1\n0\nerror"],
        ),
    ];
    for (file, program, right, wrong) in cases {
        let scratch = Scratch::new();
        scratch.write(file, program);
        let outputs = right.iter().map(|it| (it, 0)).chain(wrong.iter().map(|it| (it, 1)));
        for (output, status) in outputs {
            let ran = check(scratch.write("output", output), "cat output", file);
            assert_eq!(ran.status, status, "{program} as {output:?}: {ran:?}");
        }
    }
    script("p.fun", "print(1); 2", "echo 2", "--require result.output").says(1, &["leaves out"]);
}

#[test]
fn a_crash_is_no_way_to_report_an_error() {
    script("p.fun", "nope", "echo 'error: nope is unbound' >&2; exit 1", "").says(0, &["1 passed"]);
    script("p.fun", "nope", "echo 'KeyError: nope' >&2; exit 1", "").says(1, &["exit status 1"]);
    script("p.fun", "nope", "echo error; kill -9 $$", "").says(1, &["crashed", "SIGKILL"]);
    script("p.fun", "1", "echo 1; exit 3", "").says(1, &["exit status 3"]);
}

#[test]
fn standard_error_is_cut_to_its_end_and_made_harmless() {
    for format in ["text", "json", "csv", "junit"] {
        let machine = "echo first >&2; seq 50000 >&2; printf '\\033[2Jlast<\\377' >&2; exit 1";
        let report = script("p.fun", "1", machine, &format!("--format {format}")).stdout;
        assert!(report.contains("50000") && report.contains("\u{fffd}[2Jlast"), "{report}");
        assert!(!report.contains("first") && !report.contains('\u{1b}'), "{report}");
    }
}

#[test]
fn a_hang_or_a_flood_fails_that_program_alone() {
    let scratch = Scratch::new();
    let machine = "case $(cat \"$1\") in 1) echo 1;; 2) yes;; 3) yes >&2;; esac";
    scratch.write("machine", machine).write("1.fun", "1").write("2.fun", "2").write("3.fun", "3");
    check(&scratch, "sh machine {}", ". --max-output 1M --timeout 100")
        .says(1, &["1 MiB to standard output", "1 MiB to standard error", "1 passed, 2 failed"]);
    check(&scratch, "sleep 100", "1.fun --timeout 0.1").says(1, &["timed out after 0.1 s"]);
}

#[cfg(target_os = "linux")]
#[test]
fn the_children_of_a_command_are_ended() {
    use std::os::unix::process::ExitStatusExt;

    use crate::support::{CEK, eventually};

    let is_gone = |scratch: &Scratch| {
        let stat = fs::read_to_string(format!("/proc/{}/stat", scratch.read("id").trim()));
        stat.map_or(true, |stat| stat.contains(") Z "))
    };
    let with_child = |then: &str| {
        let scratch = Scratch::new();
        let machine = format!("sleep 100 & echo $! > new; mv new id; {then}");
        scratch.write("p.fun", "1").write("machine", machine).write("temporary/kept", "");
        scratch
    };
    for (then, status) in [("echo 1", 0), ("yes", 1)] {
        let scratch = with_child(then);
        check(&scratch, "sh machine {}", "p.fun --timeout 100 --max-output 1K").says(status, &[]);
        assert!(eventually(|| is_gone(&scratch)), "{then}");
    }

    let scratch = with_child("wait");
    let mut cek = command(CEK);
    cek.args(["check", "--run", "sh machine {tree}", "--timeout", "100", "p.fun"]);
    let temporary = scratch.path().join("temporary");
    let mut cek = cek.env("TMPDIR", &temporary).current_dir(scratch.path()).spawn().unwrap();
    assert!(eventually(|| scratch.path().join("id").exists()));
    scratch.shell(&format!("kill -INT {}", cek.id())).ok();
    assert_eq!(cek.wait().unwrap().signal(), Some(2));
    assert!(eventually(|| is_gone(&scratch)));
    assert_eq!(fs::read_dir(temporary).unwrap().count(), 1);
}

#[test]
fn a_file_name_is_neither_a_command_nor_an_option() {
    let scratch = Scratch::new();
    for name in ["a; touch b $(touch c).fun", "--help.fun", "{tree} '.fun"] {
        scratch.write(name, "1");
    }
    for machine in ["cek run {}", "sh -c \"cek run {}\""] {
        scratch.shell(&format!("cek check --run '{machine}' -- *.fun")).says(0, &["3 passed"]);
    }
    check(&scratch, "{}", ".").says(2, &["must start with your machine"]);
    assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 3);
}

#[test]
fn a_command_that_cannot_start_is_one_error() {
    let scratch = Scratch::new();
    scratch.write("a.fun", "1").write("b.fun", "2").write("machine.py", "");
    for (machine, hint) in [
        ("absent {}", "no such command"),
        ("machine.py {}", "`./machine.py`"),
        ("./machine.py {}", "executable"),
    ] {
        let ran = check(&scratch, machine, ". --generate 3");
        ran.says(2, &["cannot start", hint]);
        assert_eq!((ran.stderr.matches("error[").count(), &*ran.stdout), (1, ""));
    }
    check(&scratch, "cek 'run", ".").says(2, &["not closed"]);
    check(&scratch, "cek run {}", ". --timeout 0").says(2, &["number of seconds"]);
    scratch.cek("check --generate 3 .").says(2, &["--run"]);
}

#[test]
fn a_program_that_we_cannot_run_fails_alone() {
    let scratch = Scratch::new();
    scratch.write("in/bad.fun", "1 +").write("in/good.fun", "1").write("none/notes.txt", "");
    scratch.write("in/omega.lam", "(λx. x x) (λx. x x)");
    check(&scratch, "cek run {}", "in none")
        .says(3, &["error[syntax]", "never end", "no program to run", "1 passed, 3 failed"]);
}

/// The command for `examples/machine.py` with some `edits`, if there is a Python that can run it.
fn example_machine(scratch: &Scratch, edits: &[(&str, &str)]) -> Option<String> {
    let mut machine = fs::read_to_string(root().join("examples/machine.py")).unwrap();
    for (old, new) in edits {
        assert_eq!(machine.matches(old).count(), 1, "{old}");
        machine = machine.replace(old, new);
    }
    scratch.write("machine.py", machine);
    // `python3` may be a wrapper that is far slower to start than Python itself.
    let find = "import sys; assert sys.version_info >= (3, 10); print(sys.executable)";
    let found =
        command("python3").args(["-c", find]).output().ok().filter(|it| it.status.success());
    assert!(found.is_some() || env::var_os("CEK_ALL_TOOLS").is_none(), "Python 3.10 is missing");
    Some(format!("'{}' -S machine.py {{tree}}", String::from_utf8(found?.stdout).unwrap().trim()))
}

#[test]
fn the_example_machine_passes() {
    let scratch = Scratch::new();
    let Some(machine) = example_machine(&scratch, &[]) else { return };
    scratch.write("a.mfae", "var x = 1; var f = y => x += y; x = f(2) * 3; x + 1");
    scratch.write("b.lam", "f = λn. if n < 1 then -7 / 2 else n - f (n - 1)\nlet y = 2 in f y = y");
    scratch.write("c.lam", "1 + true");
    check(&scratch, &machine, ". --generate 20").says(0, &["23 passed, 0 failed"]);
}

#[test]
fn generated_programs_find_the_usual_bugs_and_shrink_to_a_few_tokens() {
    let call = "            return \"eval\", function[\"body\"],";
    let keeps_env = format!(
        "            if k and k[0][0] == \"right\":
                k = (*k[0][:3], bind(function[\"params\"][0], value, own_env, store)[0]), k[1]\n{call}"
    );
    let lambda = ("p.lam", "let f = λx. x - 0 in 1 - 1 - f 0");
    let mfae = ("p.mfae", "var x = 1; x = x + 1; x");
    let bugs: [(_, &[(&str, &str)], usize); 4] = [
        // The body runs in the caller's environment.
        (lambda, &[(r#"(("call", value), k)"#, r#"(("call", (value[0], env)), k)"#)], 14),
        // The function's environment outlives the call.
        (lambda, &[(call, &keeps_env)], 14),
        // The operands are swapped.
        (lambda, &[("compute(op, left, value)", "compute(op, value, left)")], 3),
        // The right operand starts from the store that the left one did.
        (
            mfae,
            &[
                (r#"(("right", op, right, env), k)"#, r#"(("right", op, right, env, store), k)"#),
                (r#"case ("right", op, right, env):"#, r#"case ("right", op, right, env, store):"#),
            ],
            12,
        ),
    ];
    for ((file, program), edits, most_tokens) in bugs {
        let scratch = Scratch::new();
        let Some(machine) = example_machine(scratch.write(file, program), edits) else { return };
        let report = check(&scratch, &machine, ". --generate 4 --format json").json();
        let [given, generated @ ..] = &report["results"].as_array().unwrap()[..] else { panic!() };
        assert_eq!((&given["status"], &given["source"]), (&json!("passed"), &Json::Null));
        let failures = Vec::from_iter(generated.iter().filter(|it| it["status"] == "failed"));
        assert!(!failures.is_empty(), "{edits:?}");
        for source in failures.iter().map(|failure| failure["source"].as_str().unwrap()) {
            assert!(source.split_whitespace().count() <= most_tokens, "{edits:?}: {source}");
            check(scratch.write(file, source), &machine, file).says(1, &["1 failed"]);
        }
    }
}
