//! Files as people leave them, files that are no program, and writes that fail.

use std::fs;
use std::sync::LazyLock;

use cek::{Difference, Error, ErrorKind, Language, Program};
use fastrand::Rng;
use pretty_assertions::assert_eq;
use serde_json::{Value as Json, json};

use crate::support::{Scratch, cek, gallery_programs, on, piped};

const PROGRAM: &str = "-- café\nval fine(x) =\n\tx - 1;;\nfine(3) * nope;;\n";

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

/// A text as different editors save it.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let windows = text.replace('\n', "\r\n");
    let marked = format!("\u{feff}{text}");
    let encoded = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
    ];
    [windows, text.replace('\n', "\r"), marked]
        .map(String::into_bytes)
        .into_iter()
        .chain(encoded)
        .collect()
}

#[test]
fn a_program_means_the_same_however_it_was_saved() {
    let scratch = Scratch::new();
    let clean = scratch.write("p.fun", PROGRAM).cek("trace p.fun --format json");
    let windows_1252 = PROGRAM.chars().map(|character| character as u8).collect();
    for bytes in savings(PROGRAM).into_iter().chain([windows_1252]) {
        let ran = scratch.write("p.fun", bytes).cek("trace p.fun --format json");
        assert_eq!((ran.stdout, ran.stderr), (clean.stdout.clone(), clean.stderr.clone()));
    }
    scratch.write("p.fun.json", &clean.stdout);
    let from_slides =
        PROGRAM.replace("- 1", "−\u{a0}1").replace('*', "∗").replace("fine(3)", "ﬁne\u{200b}(3)");
    scratch.write("p.fun", from_slides).cek("check p.fun").says(0, &["1 passed"]);
    scratch.cek("run p.fun").says(1, &["p.fun:4:11"]);
}

#[test]
fn so_does_a_stored_trace() {
    let scratch = Scratch::new();
    let trace = scratch.write("p.fun", PROGRAM).cek("trace p.fun --format json").stdout;
    let from_slides = trace.replace("x - 1", "x\u{a0}− 1").into_bytes();
    for bytes in savings(&trace).into_iter().chain([from_slides]) {
        scratch
            .write("p.fun.json", &bytes)
            .write("._p.fun.json", [0, 5, 22, 7])
            .cek("check .")
            .says(0, &["1 passed, 0 failed"]);
        scratch.write("unnamed", bytes).cek("diff unnamed p.fun").says(0, &[]);
    }
}

#[test]
fn every_command_names_the_cause_of_an_unreadable_file() {
    let scratch = Scratch::new();
    scratch
        .write("folder/x", "")
        .write("binary.fun", b"\x7fELF\x02\x01\0\0\0\0\0\0\xff")
        .write("empty.curly", "")
        .write("empty.fun", "");
    for command in [
        "run",
        "trace",
        "compare",
        "step",
        "view --no-open -o p.html",
        "derive",
        "type",
        "cps",
        "defun",
        "repl",
        "diff -e 1",
    ] {
        scratch
            .cek(&format!("{command} missing.fun"))
            .says(2, &["error[input]", "missing.fun", "no such file"]);
        scratch.cek(&format!("{command} folder")).says(2, &["error[input]", "is a folder"]);
        scratch.cek(&format!("{command} binary.fun")).says(2, &["error[input]", "binary"]);
        scratch.cek(&format!("{command} empty.curly")).says(2, &["error[syntax]", "empty"]);
        assert!(scratch.cek(&format!("{command} empty.fun")).stderr.contains("empty"), "{command}");
    }
}

#[derive(Debug, PartialEq)]
enum Verdict {
    Agrees,
    StepDiffers(usize),
    ResultDiffers,
    Refused(ErrorKind),
}

/// What a check found. Its report must not pass an escape character on to the terminal.
fn verdict(checked: Result<Option<Difference>, Error>) -> Verdict {
    let (verdict, report) = match checked {
        Ok(None) => (Verdict::Agrees, String::new()),
        Ok(Some(found)) => {
            let step = found.step().map(|step| Verdict::StepDiffers(step as usize));
            (step.unwrap_or(Verdict::ResultDiffers), found.to_string())
        }
        Err(error) => (Verdict::Refused(error.kind()), error.to_string()),
    };
    assert!(!report.contains('\u{1b}'), "{report}");
    verdict
}

/// Whether two records agree, apart from what `docs/testing.md` says that a check ignores.
fn alike(key: &str, first: &Json, second: &Json, trusts_dots: bool) -> bool {
    static SCHEMA: LazyLock<String> = LazyLock::new(|| cek(&["schema"]).ok());
    match (first, second) {
        _ if first == second || matches!(key, "span" | "message") => true,
        // A whole trace may leave out an output that is empty.
        (Json::String(text), Json::Null) if key == "output" => text.is_empty(),
        (Json::Array(first), Json::Array(second)) => {
            first.len() == second.len()
                && first.iter().zip(second).all(|(a, b)| alike(key, a, b, trusts_dots))
        }
        (Json::Object(a), Json::Object(b)) => {
            let mut keys = a.keys().chain(b.keys());
            let is_known = |key: &str| SCHEMA.contains(&format!("{}:", json!(key)));
            keys.all(|key| alike(key, &first[key], &second[key], trusts_dots) || !is_known(key))
        }
        (Json::String(first), Json::String(second)) => {
            // What the dots hide is not in a trace, but the text around them must agree.
            let (Some((start, _)), Some((_, end))) =
                (first.split_once('…'), first.rsplit_once('…'))
            else {
                return false;
            };
            let own_start = second.split('…').next().unwrap();
            let own_end = second.rsplit('…').next().unwrap();
            trusts_dots
                && (own_start.starts_with(start) || start.starts_with(own_start))
                && (own_end.ends_with(end) || end.ends_with(own_end))
        }
        _ => false,
    }
}

/// Where two whole traces part, by a plain comparison of their JSON.
fn parting(first: &Json, second: &Json, trusts_dots: bool) -> Verdict {
    let length = first["steps"].as_array().unwrap().len();
    let differs =
        |&step: &usize| !alike("steps", &first["steps"][step], &second["steps"][step], trusts_dots);
    match (0..=length).find(differs) {
        Some(step) => Verdict::StepDiffers(step),
        None if alike("result", &first["result"], &second["result"], trusts_dots) => {
            Verdict::Agrees
        }
        None => Verdict::ResultDiffers,
    }
}

/// Two traces part no sooner than their first texts that are unequal, and no later than the first
/// that no filling in of their dots could make equal.
#[track_caller]
fn assert_parts(found: Verdict, first: &Json, second: &Json, about: &str) {
    let rank = |verdict: Verdict| match verdict {
        Verdict::StepDiffers(step) => step,
        Verdict::ResultDiffers => usize::MAX - 1,
        Verdict::Agrees => usize::MAX,
        Verdict::Refused(kind) => panic!("{kind:?}: {about}"),
    };
    let allowed = rank(parting(first, second, false))..=rank(parting(first, second, true));
    let found = rank(found);
    assert!(allowed.contains(&found), "{found} is not in {allowed:?}: {about:.2000}");
}

/// The language, the text and the stored trace of each program in the gallery.
fn gallery() -> impl Iterator<Item = (&'static Language, String, String)> {
    gallery_programs().into_iter().map(|file| {
        let trace = fs::read_to_string(file.with_added_extension("json")).unwrap();
        let folder = file.parent().unwrap().file_name().unwrap().to_str().unwrap();
        (Language::named(folder).unwrap(), fs::read_to_string(&file).unwrap(), trace)
    })
}

fn mangled(text: &str, random: &mut Rng) -> String {
    let pieces: Vec<&str> = "( ) { } [ ] ;; ; , \" \\ (* /* #| -- => 名 \u{301} \u{1b} \t \n 0 18446744073709551615 null let if".split(' ').collect();
    let start = text.floor_char_boundary(random.usize(..text.len()));
    let end = text.floor_char_boundary(start + random.usize(..4));
    [&text[..start], pieces[random.usize(..pieces.len())], &text[end..]].concat()
}

#[test]
fn a_mangled_program_is_a_syntax_error_or_differs_where_its_own_trace_does() {
    let mut random = Rng::with_seed(8);
    for (language, text, trace) in gallery() {
        let check =
            |text: &str| verdict(Program::parse(language, text).and_then(|it| it.check(&trace)));
        assert_eq!(check(&format!("\n\t{text}\n")), Verdict::Agrees);
        assert_eq!(check(&format!("{text}\n)")), Verdict::Refused(ErrorKind::Syntax));
        assert_eq!(check(&format!("\u{1b}{text}")), Verdict::Refused(ErrorKind::Syntax));

        let stored: Json = serde_json::from_str(&trace).unwrap();
        let setting = |key: &str| stored["semantics"][key].as_str().unwrap();
        let command = format!(
            "trace - --format json --lang {} --scope {} --passing {} --max-steps {}{}{}",
            language.name(),
            setting("scope"),
            setting("passing"),
            stored["max_steps"].as_u64().unwrap_or(stored["result"]["steps"].as_u64().unwrap() + 2),
            stored.get("to").map(|last| format!(" --to {last}")).unwrap_or_default(),
            if stored["normalize"] == true { " --normalize" } else { "" }
        );
        for _ in 0..12 {
            let changed = mangled(&text, &mut random);
            match Program::parse(language, &changed) {
                Ok(_) => assert_parts(
                    check(&changed),
                    &stored,
                    &piped(&command, &changed).json(),
                    &changed,
                ),
                Err(error) => {
                    // A changed header may name a language or a library that is left out.
                    assert!(matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Unsupported));
                    assert_eq!(check(&changed), Verdict::Refused(error.kind()), "{changed}")
                }
            }
        }
    }
}

#[test]
fn a_mangled_trace_is_refused_or_differs_where_it_was_changed() {
    let mut random = Rng::with_seed(8);
    let refused = Verdict::Refused(ErrorKind::Input);
    for (language, text, trace) in gallery() {
        let program = Program::parse(language, &text).unwrap();
        let check = |trace: &str| verdict(program.check(trace));
        let stored: Json = serde_json::from_str(&trace).unwrap();
        let with = |place: &str, value: Json| {
            let mut changed = stored.clone();
            *changed.pointer_mut(place).unwrap() = value;
            check(&changed.to_string())
        };
        let step = random.usize(..stored["steps"].as_array().unwrap().len());
        let cut = trace.floor_char_boundary(random.usize(..trace.trim_end().len()));
        assert_eq!(check(&trace[..cut]), refused);
        assert_eq!(with("/version", json!(99)), refused);
        assert_eq!(with(&format!("/steps/{step}"), json!(0)), refused);
        assert_eq!(
            with(&format!("/steps/{step}/rule"), json!("\u{1b}")),
            Verdict::StepDiffers(step)
        );
        assert_eq!(with(&format!("/steps/{step}/span"), json!([9, 9, 9, 9])), Verdict::Agrees);
        assert_eq!(with("/result/output", json!("\u{1b}")), Verdict::ResultDiffers);

        for _ in 0..12 {
            let changed = mangled(&trace, &mut random);
            let found = check(&changed);
            let Ok(json) = serde_json::from_str::<Json>(&changed) else {
                assert_eq!(found, refused, "{changed}");
                continue;
            };
            // A change to the header may ask for another run, or for none.
            let header =
                ["format", "version", "language", "semantics", "complete", "to", "max_steps"];
            if header.iter().any(|&key| json[key] != stored[key]) {
                continue;
            }
            if json["steps"].is_null() || json["result"].is_null() {
                assert_eq!(found, refused, "{changed}");
            } else {
                assert_parts(found, &stored, &json, &changed);
            }
        }
    }
}

#[test]
fn a_hand_in_cannot_upset_the_report() {
    let scratch = Scratch::new();
    let step = serde_json::json!({"rule": "x".repeat(70_000), "expr": "\u{1b}[2J", "store": u64::MAX, "span": [9, 0, 1, u32::MAX]});
    let ran = scratch
        .write("t.json", serde_json::json!({"source": "1", "steps": [step]}).to_string())
        .cek("check t.json");
    assert!(
        ran.status == 1 && ran.stdout.len() < 2000 && !ran.stdout.contains('\u{1b}'),
        "{ran:?}"
    );
    on("run --lang fun", &format!("{}+ nope {}", "1 + ".repeat(9000), "名\u{301}".repeat(900)))
        .says(2, &["-e:1:36001"]);
}

#[cfg(unix)]
mod on_unix {
    use std::os::unix::process::ExitStatusExt;
    use std::process::Stdio;
    use std::time::Duration;

    use super::{Scratch, assert_eq, fs};
    use crate::support::{self, CEK};

    fn shell(scratch: &Scratch, script: &str) -> (Option<i32>, String) {
        let output = support::command("sh")
            .args(["-c", script, CEK])
            .current_dir(scratch.path())
            .output()
            .unwrap();
        (output.status.code(), String::from_utf8(output.stderr).unwrap())
    }

    fn with_old_trace() -> Scratch {
        let scratch = Scratch::new();
        scratch.write("p.fun", "1").cek("trace p.fun --max-steps none -o p.fun.json").ok();
        scratch.write("p.fun", "while true do print(1)");
        scratch
    }

    fn assert_untouched(scratch: &Scratch) {
        assert_eq!(scratch.json("p.fun.json")["source"], "1");
        assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 2);
    }

    #[test]
    fn a_failed_write_leaves_the_old_file() {
        for command in ["trace p.fun -o p.fun.json", "check p.fun --bless"] {
            let scratch = with_old_trace();
            let (status, stderr) = shell(&scratch, &format!("ulimit -f 8; exec \"$0\" {command}"));
            assert!(
                status == Some(2) && stderr.contains("error[input]: cannot write"),
                "{status:?} {stderr}"
            );
            assert_untouched(&scratch);
        }
    }

    #[test]
    fn so_does_ctrl_c() {
        for command in ["trace p.fun --max-steps none -o p.fun.json", "check p.fun --bless"] {
            let scratch = with_old_trace();
            let mut child = support::command(CEK)
                .args(command.split(' '))
                .current_dir(scratch.path())
                .stdout(Stdio::null())
                .spawn()
                .unwrap();
            while fs::read_dir(scratch.path()).unwrap().count() == 2 {
                assert!(child.try_wait().unwrap().is_none());
                std::thread::sleep(Duration::from_millis(2));
            }
            shell(&scratch, &format!("kill -INT {}", child.id()));
            assert_eq!(child.wait().unwrap().signal(), Some(2));
            assert_untouched(&scratch);
        }
    }

    #[test]
    fn a_closed_pipe_ends_the_run_quietly() {
        for command in ["run", "trace --max-steps none", "trace --max-steps none --format jsonl"] {
            let script = format!("(\"$0\" {command} p.fun; echo status $? >&2) | head -n 1");
            assert_eq!(shell(&with_old_trace(), &script).1, "status 0\n");
        }
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_full_disk_is_reported() {
        for command in ["run -e 1 >/dev/full", "trace -e 1 -o /dev/full", "rules >/dev/full"] {
            let (status, stderr) = shell(&Scratch::new(), &format!("\"$0\" {command}"));
            assert!(
                status == Some(2) && stderr.contains("no space is left"),
                "{command}: {stderr}"
            );
        }
    }
}
