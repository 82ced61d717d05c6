//! A reader that knows no rule can rebuild every configuration from the plain trace.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::process::Command;

use pretty_assertions::assert_eq;
use schemars::Schema;
use serde_json::{Value as Json, json};

use super::{described, generated_jobs, steps};
use crate::run::{Detail, write_trace};
use crate::trace::{JsonWriter, format};

#[derive(Default)]
struct Reader {
    envs: HashMap<u64, Json>,
    frames: HashMap<u64, Json>,
    cells: BTreeMap<(bool, u64), Json>,
    /// The objects that have been written, by type and id.
    objects: Vec<(&'static str, Json)>,
    depth: Option<usize>,
}

fn items<'a>(step: &'a Json, key: &str) -> impl Iterator<Item = &'a Json> + use<'a> {
    step[key].as_array().into_iter().flatten()
}

fn id(json: &Json) -> u64 {
    json.as_u64().unwrap()
}

impl Reader {
    fn read(&mut self, step: &Json) -> Json {
        for env in items(step, "envs") {
            let earlier = self.envs.insert(id(&env["id"]), env.clone());
            assert_eq!(earlier, None, "an environment is written once");
        }
        self.envs.extend(step.get("assigned").map(|env| (id(&env["id"]), env.clone())));
        for frame in items(step, "push") {
            let earlier = self.frames.insert(id(&frame["id"]), frame.clone());
            assert_eq!(earlier, None, "a frame is written once");
        }
        for cell in ["cells", "alloc", "write"].into_iter().flat_map(|key| items(step, key)) {
            let number = cell.get("address").unwrap_or(&cell["thunk"]);
            self.cells.insert((cell.get("thunk").is_some(), id(number)), cell.clone());
        }
        for (kind, key) in [
            ("closure", "closures"),
            ("pair", "pairs"),
            ("int", "integers"),
            ("fraction", "fractions"),
            ("string", "strings"),
            ("record", "records"),
        ] {
            self.objects.extend(items(step, key).map(|object| (kind, object["id"].clone())));
        }
        self.check_references(step);

        let mut env = Vec::new();
        let mut k = Vec::new();
        let mut next = step["env"].as_u64().unwrap_or(0);
        while next != 0 {
            env.extend(items(&self.envs[&next], "bindings").cloned());
            next = id(&self.envs[&next]["parent"]);
        }
        next = id(&step["k"]);
        while next != 0 {
            k.push(json!({"text": self.frames[&next]["text"]}));
            next = id(&self.frames[&next]["next"]);
        }
        // The first step brings all of its continuation, and `resume` swaps it for another.
        if let Some(depth) = self.depth.filter(|_| step["rule"] != "resume") {
            let popped = step.get("pop").map_or(0, id);
            assert_eq!(k.len(), depth - popped as usize + items(step, "push").count());
        }
        self.depth = Some(k.len());
        k.push(json!({"text": "Show"}));
        let cells = |thunks| {
            self.cells
                .iter()
                .filter(|((is_thunk, _), _)| *is_thunk == thunks)
                .map(|(_, cell)| cell)
                .collect::<Vec<_>>()
        };
        let mut configuration = json!({"env": env, "k": k, "store": cells(false)});
        if !cells(true).is_empty() {
            configuration["thunks"] = json!(cells(true));
        }
        configuration
    }

    /// Every id in a value has been defined by now.
    fn check_references(&self, json: &Json) {
        match json {
            Json::Array(items) => items.iter().for_each(|item| self.check_references(item)),
            Json::Object(keys) => keys.values().for_each(|value| self.check_references(value)),
            _ => {}
        }
        match (json["type"].as_str(), json.get("id"), json["address"].as_u64()) {
            (Some("continuation"), Some(top), _) => {
                assert!(top == 0 || self.frames.contains_key(&id(top)))
            }
            (Some(kind), Some(id), _) => {
                let kind = match kind {
                    "struct" | "promise" | "hash" | "term" => "record",
                    "symbol" => "string",
                    other => other,
                };
                let is_known = |known: &(&str, Json)| known.0 == kind && known.1 == *id;
                assert!(self.objects.iter().any(is_known), "{json}");
            }
            (_, _, Some(address)) => assert!(self.cells.contains_key(&(false, address)), "{json}"),
            _ => {}
        }
    }
}

#[test]
fn every_configuration_can_be_rebuilt_from_the_plain_trace() {
    for mut job in generated_jobs(24, 400) {
        for from in [None, Some(45)] {
            job.options.from = from;
            let full = steps(&job, Detail { full: true, ..Detail::default() });
            let plain = steps(&job, Detail::default());
            let about = described(&job);
            assert_eq!(plain.len(), full.len(), "{about}");
            let mut reader = Reader::default();
            for (plain, full) in plain.iter().zip(full) {
                assert_eq!(
                    reader.read(plain),
                    full["configuration"],
                    "{} of {about}",
                    full["step"]
                );
            }
        }
    }
}

#[test]
fn a_late_start_gives_the_same_steps_and_names() {
    for mut job in generated_jobs(12, 300) {
        let whole = steps(&job, Detail::default());
        job.options.from = Some(30);
        let late = steps(&job, Detail::default());
        let after = |steps: &[Json], count| steps.get(count..).unwrap_or_default().to_vec();
        assert_eq!(after(&late, 1), after(&whole, 31), "{}", described(&job));
        assert_eq!(late.len(), whole.len().saturating_sub(30), "{}", described(&job));
    }
}

/// Ajv's complaint about each document, or an empty text if it fits the schema.
pub fn complaints(schema: &Schema, documents: &[Json]) -> Vec<String> {
    let input = tempfile::NamedTempFile::new().unwrap();
    fs::write(&input, json!({"schema": schema, "documents": documents}).to_string()).unwrap();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/browser/validate.js");
    let ran = Command::new("node").arg(script).arg(input.path()).output().unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
    serde_json::from_slice(&ran.stdout).unwrap()
}

#[test]
#[ignore = "needs Node, and `npm ci` in tests/browser"]
fn every_trace_validates_against_the_schema() {
    let mut jobs = Vec::from_iter(generated_jobs(8, 200));
    let mut traces = Vec::new();
    for (index, job) in jobs.iter_mut().enumerate() {
        job.options.from = (index % 3 == 0).then_some(25);
        let detail = Detail { full: index % 2 == 0, explain: index % 2 == 0, ..Detail::default() };
        let mut text = Vec::new();
        let mut recorder = job.recorder(detail).unwrap();
        write_trace(&mut recorder, &mut JsonWriter::new(false), &mut text, |_| {}).unwrap();
        let mut trace: Json = serde_json::from_slice(&text).unwrap();
        traces.push(trace.clone());
        trace["result"]["status"] = json!("done");
        traces.push(trace);
    }
    let complaints = complaints(&format::schema(), &traces);
    assert_eq!(complaints.len(), 2 * jobs.len());
    for (job, [whole, spoilt]) in jobs.iter().zip(complaints.as_chunks().0) {
        assert_eq!(whole, "", "{}", described(job));
        assert!(spoilt.contains("result/status"), "{spoilt} for {}", described(job));
    }
}
