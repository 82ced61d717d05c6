//! The programs and traces in `traces/`.

use std::collections::BTreeSet;
use std::fs;

use pretty_assertions::assert_eq;
use serde_json::Value as Json;

use crate::support::{Scratch, cek, files, root};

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

/// A release must pass the traces of every earlier one. These files never change.
#[test]
fn frozen_traces_of_version_1_still_pass() {
    cek(&["check", "tests/frozen"]).says(0, &["85 passed, 0 failed"]);
    cek::assert_stored_traces(root().join("tests/frozen"));
}

#[test]
fn bless_leaves_a_frozen_folder_alone() {
    let scratch = Scratch::new();
    let trace = r#"{"source": "1", "result": {"output": "--> 2"}}"#;
    scratch
        .write("old/.frozen", "")
        .write("old/t.json", trace)
        .cek("check old --bless")
        .says(1, &["`.frozen`"]);
    assert_eq!(scratch.read("old/t.json"), trace);
    let panic = std::panic::catch_unwind(|| cek::assert_stored_traces(scratch.path())).unwrap_err();
    assert!(panic.downcast_ref::<String>().unwrap().contains("the results differ"));
}

#[test]
fn every_command_has_an_example_a_completion_and_a_man_page() {
    let help = cek(&["--help"]).ok();
    let completions = cek(&["completions", "bash"]).ok();
    let listed = help.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap();
    let commands: Vec<_> = listed
        .lines()
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !matches!(*name, "" | "help"))
        .collect();
    assert_eq!(commands.len(), 22);
    for command in commands {
        cek(&[command, "--help"]).says(0, &["Example", &format!("cek {command}")]);
        cek(&["man", command]).says(0, &[".TH"]);
        assert!(completions.contains(&format!("cek,{command})")));
    }
}
