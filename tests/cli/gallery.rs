//! The programs and traces in `traces/`.

use std::collections::BTreeSet;
use std::fs;

use pretty_assertions::assert_eq;
use serde_json::Value as Json;

use crate::support::{cek, files};

fn stored_traces() -> Vec<Json> {
    let traces = files("traces").into_iter().filter(|file| file.extension().unwrap() == "json");
    traces.map(|file| serde_json::from_slice(&fs::read(file).unwrap()).unwrap()).collect()
}

#[test]
fn the_gallery_passes_check() {
    cek(&["check"]).says(0, &[&format!("{} passed, 0 failed", stored_traces().len())]);
}

#[test]
fn every_rule_fires_in_some_stored_trace() {
    let listing = cek(&["rules"]).ok();
    let (_, table) = listing.split_once("\n\n").unwrap();
    let rules: BTreeSet<&str> = table
        .lines()
        .filter_map(|line| line.split(' ').next())
        .filter(|name| !name.is_empty())
        .collect();
    let traces = stored_traces();
    let steps = traces.iter().flat_map(|trace| trace["steps"].as_array().unwrap());
    assert_eq!(steps.map(|step| step["rule"].as_str().unwrap()).collect::<BTreeSet<_>>(), rules);
}

#[test]
fn every_stored_trace_validates_against_the_schema() {
    let validator = jsonschema::validator_for(&cek(&["schema"]).json()).unwrap();
    for trace in stored_traces() {
        validator.validate(&trace).unwrap();
    }
}
