//! The stepper at the end of a run that fails.

use std::fs;

use serde_json::Value as Json;

use crate::support::{root, run_in};

#[test]
fn an_error_shows_its_environment_as_it_is_now() {
    let cases = fs::read_to_string(root().join("tests/inputs/error-scenes.json")).unwrap();
    let cases: Vec<Json> = serde_json::from_str(&cases).unwrap();
    assert!(!cases.is_empty());
    for case in cases {
        let text = |key: &str| case[key].as_str();
        let flags = ["lang", "scope", "passing"].map(|key| Some(format!("--{key}={}", text(key)?)));
        let mut words = vec!["step", "-e", text("code").unwrap()];
        words.extend(flags.iter().flatten().map(String::as_str));
        let name = text("binding").unwrap();
        let ran = run_in(root(), &words, format!("end\nback\nstep\nenv\nprint {name}").as_bytes());
        let printed = ran.stdout.lines().last().unwrap().split("  (in ").next().unwrap();
        assert_eq!(printed, format!("{name} = {}", text("value").unwrap()), "{case}\n{ran:?}");
        let (_, listed) = ran.stdout.split_once("\nenvironment ").unwrap();
        assert!(listed.contains(&format!(": {name} ")), "{case}\n{ran:?}");
    }
}

#[test]
fn a_replay_reaches_the_step_that_ran_out_of_memory() {
    for limit in ["3M", "5M"] {
        let words = ["step", "--max-memory", limit, "-e", "(define (f n) (+ 1 (f n))) (f 0)"];
        // `finish` takes single steps, so it measures the memory far more often than `end` does.
        let ran = run_in(root(), &words, b"end\nback 9000\nfinish\nback");
        let number = |line: &str| line.split(' ').next()?.parse::<u64>().ok();
        let steps: Vec<u64> = ran.stdout.lines().filter_map(number).collect();
        let last = steps[1];
        assert_eq!(steps, [0, last, last - 9000, last, last - 1], "{ran:?}");
        assert_eq!(ran.stderr.matches("error[limit]").count(), 2, "{ran:?}");
    }
}
