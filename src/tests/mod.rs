//! Tests that need the crate's insides. Those that drive the binary are in `tests/`.

mod chaining;
mod collection;
mod core_rules;
mod diagrams;
pub mod generate;
mod homework;
mod landing;
mod marking;
mod nesting;
mod normal_forms;
mod other_schemes;
mod reading;
mod rebuild;
mod repetition;
mod replays;
mod restarting;
mod round_trip;
mod samples;
mod stepping;
mod stepping_in_notations;
mod syntax_trees;
mod theory;
mod top_level;

use std::fs;
use std::path::Path;
use std::sync::Arc;

use serde_json::{Value as Json, json};

use crate::error::Error;
use crate::languages::{LANGUAGES, LambdaSwitches, Language, Program};
use crate::machine::{Passing, Scope, Semantics};
use crate::run::{Detail, Job, Options};
use crate::syntax::Source;

pub fn parse(language: &str, text: &str) -> Program {
    Program::parse(Language::named(language).unwrap(), text)
        .unwrap_or_else(|error| panic!("{text}\n{error}"))
}

pub fn job(program: &Program, semantics: Semantics, max_steps: u64) -> Job {
    let LambdaSwitches { normalizes, letters } = program.switches();
    let options = Options { normalizes, letters, ..Options::default() };
    Job::new(program.clone(), options.under(semantics).or_within(max_steps))
}

pub fn steps(job: &Job, detail: Detail) -> Vec<Json> {
    job.recorder(detail).unwrap().records().map(|step| json!(step)).collect()
}

/// A Lambda program under `--normalize`.
pub fn normalizing(text: &str, passing: Passing, max_steps: u64) -> Job {
    let options = Options { normalizes: true, passing: Some(passing), ..Options::default() };
    loaded(Language::lambda(), text, options.or_within(max_steps)).unwrap()
}

fn loaded(language: &'static Language, text: &str, options: Options) -> Result<Job, Error> {
    let source = Arc::new(Source::new("<program>", text));
    Ok(Job::new(Program::switched(language, options.lambda_switches(), source)?, options))
}

/// `count` generated programs in each language, taking the semantics in turn. Then about as many open
/// terms to normalise.
pub fn generated_jobs(count: u64, max_steps: u64) -> impl Iterator<Item = Job> {
    let programs = LANGUAGES.iter().flat_map(move |language| {
        (0..count).map(move |seed| {
            let program = parse(language.name, &generate::program(language.name, seed));
            let all = program.all_semantics();
            job(&program, all[seed as usize % all.len()], max_steps)
        })
    });
    let terms = (0..count).filter_map(move |seed| {
        let passing = [Passing::Name, Passing::Need, Passing::Value][seed as usize % 3];
        let text = generate::open_term(seed);
        let mut run = normalizing(&text, passing, 2000).start().unwrap();
        run.skip_to(u64::MAX);
        (!run.is_out_of_steps()).then(|| normalizing(&text, passing, max_steps))
    });
    programs.chain(terms)
}

/// The conformance cases of one language, under their flags, but for those that must not parse.
pub fn conformance_jobs(language: &'static Language) -> Vec<Job> {
    let case_job = |line: &str| {
        let case: Json = serde_json::from_str(line).unwrap();
        let has =
            |flag: &str| case["flags"].as_array().is_some_and(|all| all.contains(&json!(flag)));
        let options = Options {
            scope: Scope::ALL.into_iter().find(|scope| has(scope.name())),
            passing: Passing::ALL.into_iter().find(|passing| has(passing.name())),
            normalizes: has("--normalize"),
            letters: has("--letters"),
            ..Options::default()
        };
        loaded(language, case["source"].as_str().unwrap(), options.or_within(10_000_000))
            .inspect_err(|error| {
                assert_eq!(case["error"], error.kind().name(), "{}: {error}", case["name"]);
            })
            .ok()
    };
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join(format!("tests/conformance/{}.jsonl", language.name));
    let mut cases = fs::read_to_string(&path).unwrap_or_else(|_| panic!("add cases to {path:?}"));
    for more in ["homework.jsonl", "racket.jsonl", "more.jsonl"] {
        cases += &fs::read_to_string(path.with_extension(more)).unwrap_or_default();
    }
    cases.lines().filter_map(case_job).collect()
}

/// What to say when a property fails.
pub fn described(job: &Job) -> String {
    let Program { language, source, .. } = &job.program;
    format!("{} under {:?}:\n{}", language.name, job.options.semantics(), source.text())
}
