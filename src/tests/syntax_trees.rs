//! The trees of `cek parse`, for the programs of every language.

use std::collections::BTreeSet;

use pretty_assertions::assert_eq;
use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::rebuild::complaints;
use super::{conformance_jobs, described, generated_jobs};
use crate::languages::LANGUAGES;
use crate::run::Job;
use crate::syntax_tree::{schema, write_json, write_text};

/// Each program with its tree, but for the few that are too deep for serde_json to read.
fn trees() -> Vec<(Job, Json)> {
    let cases = LANGUAGES.iter().flat_map(|language| conformance_jobs(language));
    let tree = |job: Job| {
        let mut text = Vec::new();
        write_json(&job, &mut text).unwrap();
        match Json::deserialize(&mut serde_json::Deserializer::from_slice(&text)) {
            Err(error) if error.to_string().starts_with("recursion limit") => None,
            tree => Some((job, tree.unwrap())),
        }
    };
    cases.chain(generated_jobs(12, 0)).filter_map(tree).collect()
}

/// The objects in `json`, each before those inside it.
fn objects(json: &Json) -> Vec<&Json> {
    match json {
        Json::Array(items) => items.iter().flat_map(objects).collect(),
        Json::Object(entries) => {
            [json].into_iter().chain(entries.values().flat_map(objects)).collect()
        }
        _ => Vec::new(),
    }
}

#[test]
fn the_manual_has_every_tag_key_and_operator_and_the_programs_have_every_tag() {
    let manual = include_str!("../../docs/own-machines.md");
    let mut tags = BTreeSet::new();
    let mut words = BTreeSet::new();
    for (job, tree) in trees() {
        let nodes = objects(&tree["phrases"]);
        for node in &nodes {
            let op = node.get("op").filter(|_| tree["language"] != "scheme");
            let named = [node.get("tag"), node.get("kind"), node.get("role"), op];
            words.extend(named.into_iter().flatten().map(|it| it.as_str().unwrap().to_owned()));
            words.extend(node.as_object().unwrap().keys().cloned());
            tags.extend(node.get("tag").map(Json::to_string));
        }
        let mut text = Vec::new();
        write_text(&job, &mut text).unwrap();
        let lines = String::from_utf8(text).unwrap().lines().count();
        assert_eq!(lines, nodes.len(), "{}", described(&job));
    }
    words.retain(|word| !manual.contains(&format!("`{word}`")));
    assert_eq!(words, BTreeSet::new());

    let schema = schema();
    let forms = schema.pointer("/$defs/Node/oneOf").unwrap().as_array().unwrap();
    let all = forms.iter().map(|form| form["properties"]["tag"]["const"].to_string());
    assert_eq!(tags, all.collect());
}

#[test]
#[ignore = "needs Node, and `npm ci` in tests/browser"]
fn every_tree_validates_against_the_schema() {
    let (jobs, mut documents): (Vec<_>, Vec<_>) = trees().into_iter().unzip();
    let body = json!({"tag": "int", "value": 1});
    let mut spoilt = documents[0].clone();
    spoilt["phrases"] = json!([{"tag": "lambda", "params": [], "body": body}]);
    documents.push(spoilt);
    let mut complaints = complaints(&schema(), &documents);
    assert!(complaints.pop().unwrap().contains("phrases/0/body/value must be string"));
    assert_eq!(complaints.len(), jobs.len());
    for (job, complaint) in jobs.iter().zip(complaints) {
        assert_eq!(complaint, "", "{}", described(job));
    }
}
