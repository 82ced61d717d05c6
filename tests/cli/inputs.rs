//! What people type and hand in, with the right response. `tests/inputs/README.md` has the format.
#![cfg(unix)]

use std::collections::HashMap;
use std::{env, fs};

use fancy_regex::Regex;
use serde::Deserialize;
use serde_json::Value as Json;

use crate::support::{Scratch, command, root};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    name: String,
    run: String,
    #[serde(default)]
    files: HashMap<String, String>,
    status: Option<Json>,
    stdout: Option<String>,
    stderr: Option<String>,
    never: Option<String>,
    json: Option<Json>,
}

fn contains(got: &Json, wanted: &Json) -> bool {
    match (got, wanted) {
        (Json::Object(got), Json::Object(wanted)) => {
            wanted.iter().all(|(key, part)| got.get(key).is_some_and(|own| contains(own, part)))
        }
        (Json::Array(got), Json::Array(wanted)) => {
            got.len() == wanted.len()
                && got.iter().zip(wanted).all(|(own, part)| contains(own, part))
        }
        _ => got == wanted,
    }
}

fn check(case: &Case) {
    let expects_text = case.stdout.is_some() || case.stderr.is_some() || case.never.is_some();
    let expects = expects_text || case.status.is_some() || case.json.is_some();
    assert!(expects, "{} expects nothing", case.name);
    let scratch = Scratch::new();
    case.files.iter().for_each(|(name, text)| _ = scratch.write(name, text));
    let output =
        command("bash").args(["-c", &case.run]).current_dir(scratch.path()).output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    let about = format!("{}:\n{stdout:.2000}{stderr:.2000}", case.name);

    let status = Json::from(output.status.code());
    let allows = |allowed: &Json| {
        *allowed == status || allowed.as_array().is_some_and(|all| all.contains(&status))
    };
    assert!(case.status.as_ref().is_none_or(allows), "status {status} in {about}");
    let finds = |pattern: &String, text: &str| {
        Regex::new(&pattern.replace(r"\Z", r"\z")).unwrap().is_match(text).unwrap()
    };
    assert!(case.stdout.as_ref().is_none_or(|pattern| finds(pattern, &stdout)), "{about}");
    assert!(case.stderr.as_ref().is_none_or(|pattern| finds(pattern, &stderr)), "{about}");
    assert!(
        !case.never.as_ref().is_some_and(|pattern| finds(pattern, &format!("{stdout}{stderr}"))),
        "{about}"
    );
    if let Some(wanted) = &case.json {
        assert!(contains(&serde_json::from_str(&stdout).expect(&about), wanted), "{about}");
    }
}

fn check_file(name: &str) {
    let text = fs::read_to_string(root().join("tests/inputs").join(name)).unwrap();
    let mut defaults: serde_json::Map<String, Json> = toml::from_str(&text).unwrap();
    let cases: Vec<serde_json::Map<String, Json>> =
        serde_json::from_value(defaults.remove("case").unwrap()).unwrap();
    assert!(!cases.is_empty(), "{name} has no cases");
    // `cargo test` needs only Rust. CI has Python, and then insists on it.
    let lacks_python =
        env::var_os("CEK_ALL_TOOLS").is_none() && command("python3").arg("-V").output().is_err();
    for keys in cases {
        let case: Case =
            serde_json::from_value(defaults.clone().into_iter().chain(keys).collect()).unwrap();
        if !(lacks_python && case.run.contains("python3")) {
            check(&case);
        }
    }
}

#[test]
fn verdicts_of_check() {
    check_file("check.toml");
}

#[test]
fn guessing_the_language() {
    check_file("guess.toml");
}

#[test]
fn forms_that_stay_out() {
    check_file("declined.toml");
}

#[test]
fn hand_ins() {
    check_file("hand-ins.toml");
}

#[test]
fn marks_that_a_teaching_assistant_would_give() {
    check_file("marking.toml");
}

#[test]
#[cfg(target_os = "linux")]
fn ordinary_mistakes_and_surroundings() {
    check_file("faults.toml");
}

#[test]
#[cfg(target_os = "linux")]
fn wrong_results_false_messages_and_lost_files() {
    check_file("more-faults.toml");
}

#[test]
fn a_homework_from_setting_to_grades() {
    check_file("assignments.toml");
}
