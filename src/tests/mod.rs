//! Tests that need the crate's insides. Those that drive the binary are in `tests/`.

mod chaining;
mod collection;
mod core_rules;
pub mod generate;
mod homework;
mod landing;
mod marking;
mod nesting;
mod other_schemes;
mod reading;
mod rebuild;
mod repetition;
mod replays;
mod restarting;
mod round_trip;
mod stepping;
mod stepping_in_notations;
mod theory;
mod top_level;

use std::fs;
use std::path::Path;

use serde_json::{Value as Json, json};

use crate::languages::{LANGUAGES, Language, Program};
use crate::machine::{Passing, Scope, Semantics};
use crate::run::{Detail, Job, Options};

pub fn parse(language: &str, text: &str) -> Program {
    Program::parse(Language::named(language).unwrap(), text)
        .unwrap_or_else(|error| panic!("{text}\n{error}"))
}

pub fn job(program: &Program, semantics: Semantics, max_steps: u64) -> Job {
    Job::new(program.clone(), Options::default().under(semantics).or_within(max_steps))
}

pub fn steps(job: &Job, detail: Detail) -> Vec<Json> {
    job.recorder(detail).unwrap().records().map(|step| json!(step)).collect()
}

/// `count` generated programs in each language, taking the semantics in turn.
pub fn generated_jobs(count: u64, max_steps: u64) -> impl Iterator<Item = Job> {
    LANGUAGES.iter().flat_map(move |language| {
        (0..count).map(move |seed| {
            let program = parse(language.name, &generate::program(language.name, seed));
            let all = program.all_semantics();
            job(&program, all[seed as usize % all.len()], max_steps)
        })
    })
}

/// The conformance cases of one language, under their flags, but for those that must not parse.
pub fn conformance_jobs(language: &'static Language) -> Vec<Job> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join(format!("tests/conformance/{}.jsonl", language.name));
    let case_job = |line: &str| {
        let case: Json = serde_json::from_str(line).unwrap();
        let flag = case["flags"][1].as_str();
        let scope = Scope::ALL.into_iter().find(|scope| flag == Some(scope.name()));
        let passing = Passing::ALL.into_iter().find(|passing| flag == Some(passing.name()));
        let semantics = Semantics::new(scope.unwrap_or_default(), passing.unwrap_or_default());
        match Program::parse(language, case["source"].as_str().unwrap()) {
            Ok(program) => Some(job(&program, semantics, 10_000_000)),
            Err(error) => {
                assert_eq!(case["error"], error.kind().name(), "{}: {error}", case["name"]);
                None
            }
        }
    };
    let cases = fs::read_to_string(&path).unwrap_or_else(|_| panic!("add cases to {path:?}"));
    let homework = fs::read_to_string(path.with_extension("homework.jsonl")).unwrap_or_default();
    cases.lines().chain(homework.lines()).filter_map(case_job).collect()
}

/// What to say when a property fails.
pub fn described(job: &Job) -> String {
    let Program { language, source, .. } = &job.program;
    format!("{} under {:?}:\n{}", language.name, job.options.semantics(), source.text())
}
