//! Runs the README and the manual. A `console` block must print what it shows, where a line `...`
//! stands for any lines. An `sh` block must succeed; `tests/setup.rs` runs those that use `cargo`.
//!
//! The blocks of one page share a folder with a copy of `traces/`. A `toml` block that starts with
//! `# NAME.toml` is a file there.
#![cfg(unix)]

use std::path::Path;
use std::{env, fs};

use crate::pages::{blocks, pages};
use crate::support::{self, Scratch, files, root};

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected.split_first() {
        None => actual.is_empty(),
        Some((&"...", rest)) => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        Some((line, rest)) => {
            actual.first().is_some_and(|first| first.trim_end() == line.trim_end())
                && matches(rest, &actual[1..])
        }
    }
}

/// What a script prints on both streams, and whether it succeeds.
fn shell(folder: &Path, script: &str) -> (String, bool) {
    let output = support::command("bash")
        .args(["-c", &format!("exec 2>&1\n{script}")])
        .env("BROWSER", "true")
        .env("TMPDIR", folder)
        .current_dir(folder)
        .output()
        .unwrap();
    (String::from_utf8_lossy(&output.stdout).into_owned(), output.status.success())
}

fn folder_for(page: &str) -> Scratch {
    let scratch = Scratch::new();
    for block in blocks(page, "toml") {
        let name = block.trim_start().lines().next().and_then(|first| first.strip_prefix("# "));
        if let Some(name) = name.filter(|name| name.ends_with(".toml")) {
            scratch.write(name, block.trim_start());
        }
    }
    for file in files("traces") {
        scratch
            .write(file.strip_prefix(root()).unwrap().to_str().unwrap(), fs::read(&file).unwrap());
    }
    scratch
}

/// `cargo test` needs only Rust. CI installs the other tools, and then insists on them.
fn needs_absent_tool(command: &str) -> bool {
    let is_absent = |tool| support::command(tool).arg("--version").output().is_err();
    env::var_os("CEK_ALL_TOOLS").is_none()
        && ["jq", "pandoc", "pdflatex"]
            .into_iter()
            .any(|tool| command.contains(&format!("{tool} ")) && is_absent(tool))
}

#[test]
fn every_example_prints_what_the_page_shows() {
    let mut count = 0;
    let mut failures = String::new();
    for (page, text) in pages() {
        let scratch = folder_for(&text);
        let blocks = blocks(&text, "console");
        let examples = Vec::from_iter(blocks.iter().flat_map(|block| block.split("\n$ ").skip(1)));
        assert_eq!(examples.len(), text.matches("\n$ ").count(), "{page:?} has a stray example");
        for example in examples {
            let lines: Vec<&str> = example.lines().collect();
            let length = 1 + lines.iter().take_while(|line| line.ends_with('\\')).count();
            let command = lines[..length].join("\n");
            // A later command may need a file that a skipped one makes.
            if needs_absent_tool(&command) {
                break;
            }
            let (printed, _) = shell(scratch.path(), &command);
            let expected = lines[length..].join("\n");
            if !matches(
                &expected.trim_end().lines().collect::<Vec<_>>(),
                &printed.trim_end().lines().collect::<Vec<_>>(),
            ) {
                failures += &format!(
                    "\n{}\n$ {command}\n--- shown\n{expected}\n--- printed\n{printed}",
                    page.display()
                );
            }
            count += 1;
        }
    }
    assert!(failures.is_empty(), "{failures}");
    assert!(count > 10, "only {count} examples were found");
}

#[test]
fn every_command_that_is_shown_without_its_output_succeeds() {
    let mut count = 0;
    for (page, text) in pages() {
        let scratch = folder_for(&text);
        for script in blocks(&text, "sh").into_iter().filter(|script| !script.contains("cargo ")) {
            count += 1;
            if !needs_absent_tool(script) {
                let (printed, succeeds) = shell(scratch.path(), &format!("set -e{script}"));
                assert!(succeeds, "{}{script}{printed}", page.display());
            }
        }
    }
    assert!(count >= 5, "only {count} blocks were found");
}
