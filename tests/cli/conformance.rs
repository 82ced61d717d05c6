//! Programs from the courses, with the courses' answers. `tests/conformance/README.md` has the credits.

use std::fs;

use pretty_assertions::assert_eq;
use serde_json::Value as Json;

use crate::support::{files, languages, root, run_in};

#[test]
fn every_case_gives_the_course_answer() {
    let languages = languages();
    let files = files("tests/conformance");
    for language in &languages {
        let file = root().join(format!("tests/conformance/{language}.jsonl"));
        assert!(file.exists(), "add cases to {file:?}");
    }
    for file in files.iter().filter(|file| file.extension().unwrap() == "jsonl") {
        let language = file.file_prefix().unwrap().to_str().unwrap();
        let cases = fs::read_to_string(file).unwrap();
        assert!(!cases.is_empty(), "add cases to {file:?}");
        for line in cases.lines() {
            let case: Json = serde_json::from_str(line).unwrap();
            let flags =
                case["flags"].as_array().into_iter().flatten().map(|flag| flag.as_str().unwrap());
            let args: Vec<_> = ["run", "-", "--lang", language].into_iter().chain(flags).collect();
            let ran = run_in(root(), &args, case["source"].as_str().unwrap().as_bytes());
            assert_eq!(
                ran.stdout,
                case["stdout"].as_str().unwrap_or(""),
                "{language}/{}: {}",
                case["name"],
                ran.stderr
            );
            match case["error"].as_str() {
                Some(kind) => ran.says(
                    if matches!(kind, "syntax" | "unsupported") { 2 } else { 1 },
                    &[&format!("error[{kind}]: ")],
                ),
                None => ran.says(0, &[]),
            }
        }
    }
}
