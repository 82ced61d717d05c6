//! What other tools expect of ours: sizes that are kept to, plain JSON, JUnit, colour and shared folders.

use pretty_assertions::assert_eq;

use crate::support::{CEK, Scratch, cek, command, on, piped};

const DEEP: &str = "rec f(n) = if n = 0 then 0 else 1 + f(n - 1);; f(900)";

#[test]
fn a_json_trace_is_whole_and_within_its_limit_on_size() {
    let long_lines = format!("(let loop () (display \"{}\") (loop))", "\\\"\\n".repeat(300));
    let one_long_answer = "(make-vector 3000 0)";
    for program in [&long_lines, one_long_answer, "(let loop ([n 0]) (loop (+ n 1)))"] {
        for limit in [7000, 7100, 7200, 7300, 9000] {
            let words = format!("trace --lang scheme --format json --max-output {limit}");
            let ran = on(&words, program);
            ran.says(3, &["the trace is larger than", "`--max-output SIZE` raises"]);
            assert!(ran.stdout.len() <= limit, "{} bytes for {words}", ran.stdout.len());
            let trace = ran.json();
            let steps = trace["steps"].as_array().unwrap();
            let output: String = steps.iter().filter_map(|step| step["output"].as_str()).collect();
            assert_eq!(trace["result"]["steps"], steps.len() - 1);
            assert_eq!(trace["result"]["output"], output);
        }
    }
}

#[test]
fn a_trace_of_just_the_limit_is_not_cut() {
    let whole = on("trace --format json", "print(1) + 2").ok();
    let within = |limit| on(&format!("trace --format json --max-output {limit}"), "print(1) + 2");
    assert_eq!(within(whole.len()).ok(), whole);
    assert_eq!(within(whole.len() - 1).json()["result"]["status"], "limit");
}

#[test]
fn every_command_that_writes_much_obeys_the_limit_on_size() {
    for words in [
        "reduce",
        "reduce --format json",
        "reduce --format latex",
        "derive",
        "derive --format json",
        "trace --only calls",
        "trace --format csv",
    ] {
        let ran = on(&format!("{words} --max-output 10K"), DEEP);
        ran.says(3, &["is larger than 10 KiB", "`--max-output SIZE` raises"]);
        assert!(ran.stdout.len() < 11 << 10, "{words}: {} bytes", ran.stdout.len());
    }
    on("type --derivation --max-output 200", DEEP).says(3, &["the typing is larger"]);
    assert_eq!(on("reduce --format json --max-output 1K", DEEP).json()["terms"][1]["step"], 2);
}

#[test]
fn no_control_character_reaches_any_format() {
    let text = "a\u{9b}\u{7f}\u{85}\u{202e}b";
    let program = format!("(define s \"{text}\") (display (list s)) (error s) ; {text}");
    let traces = [
        "text",
        "json",
        "jsonl",
        "csv",
        "markdown",
        "latex",
        "beamer",
        "html",
        "json --full --explain",
    ];
    let others =
        ["reduce --format json", "derive --format json", "compare --format json", "reduce"];
    for words in traces
        .map(|format| format!("trace --format {format}"))
        .iter()
        .map(String::as_str)
        .chain(others)
    {
        let ran = on(&format!("{words} --lang scheme"), &program);
        let is_control = |character| text[1..text.len() - 1].contains(character);
        assert!(
            ran.stdout.len() > 50 && !(ran.stdout + &ran.stderr).contains(is_control),
            "{words}"
        );
    }
    // The escapes lose nothing.
    let ran = on("trace --format json --lang scheme", &program);
    assert!(ran.json()["steps"].to_string().contains(text));
    piped("check -", &ran.stdout).ok();
}

#[test]
fn a_suite_passes_over_the_json_of_other_tools() {
    let scratch = Scratch::new();
    scratch.write("a.fun", "1").cek("check --bless .").ok();
    for (name, text) in [
        ("package.json", r#"{"name": "x", "version": "1.0.0", "source": "src/index.js"}"#),
        ("tsconfig.json", "{ // with a comment\n }"),
        ("list.json", "[1, 2]"),
        ("empty.json", "{}"),
        ("log.jsonl", "{\"level\": 1}\n{\"level\": 2}\n"),
        ("pipeline.json", r#"{"name": "build", "steps": [{"run": "make"}]}"#),
        ("terms.json", &on("reduce --format json", "1 + 2").ok()),
        ("schema.json", &cek(&["schema"]).ok()),
    ] {
        scratch.write(name, text).cek("check .").says(0, &["1 passed, 0 failed"]);
        assert_ne!(scratch.cek(&format!("check {name}")).status, 0, "{name} was asked for");
    }
}

#[test]
fn but_not_over_a_trace_that_is_wrong_or_damaged() {
    let whole = on("trace --format json", "1").ok();
    for (name, text) in [
        ("cut.json", &whole[..60]),
        ("wrong.json", r#"{"author": "me", "source": "1", "result": {"value": 2}}"#),
        ("broken.json", r#"{"source": "1", "result": {"value": 1},,}"#),
        ("no-program.json", r#"{"result": {"value": 1}}"#),
        ("gone.fun.json", "{}"),
    ] {
        let scratch = Scratch::new();
        scratch.write("a.fun", "1").cek("check --bless .").ok();
        let ran = scratch.write(name, text).cek("check .");
        assert!(ran.stdout.contains("1 passed, 1 failed"), "{name}: {ran:?}");
    }
}

#[test]
fn junit_gives_the_time_of_each_case_and_of_the_suite() {
    let report = cek(&["check", "--format", "junit", "traces/mfae"]).ok();
    let timed =
        fancy_regex::Regex::new(r#"^ *<test(suites?|case) [^>]* time="\d+\.\d{3}">"#).unwrap();
    let elements = Vec::from_iter(report.lines().filter(|line| line.contains("<test")));
    assert!(
        elements.len() > 2 && elements.iter().all(|line| timed.is_match(line).unwrap()),
        "{report}"
    );
}

#[test]
fn colour_can_be_forced_into_a_pipe_but_not_into_data() {
    let has_colour = |words: &str, settings: &[(&str, &str)]| {
        let output =
            command(CEK).args(words.split(' ')).envs(settings.iter().copied()).output().unwrap();
        [output.stdout, output.stderr].map(|stream| stream.contains(&0x1b))
    };
    let forced = ("CLICOLOR_FORCE", "1");
    assert_eq!(has_colour("trace -e 1+true", &[forced]), [true; 2]);
    for settings in [&[][..], &[("CLICOLOR_FORCE", "0")], &[forced, ("NO_COLOR", "1")]] {
        assert_eq!(has_colour("trace -e 1+true", settings), [false; 2], "{settings:?}");
    }
    for words in [
        "trace --format json",
        "trace --format csv",
        "trace --format markdown",
        "reduce --format markdown",
    ] {
        assert_eq!(has_colour(&format!("{words} -e 1+2"), &[forced]), [false; 2], "{words}");
    }
}
