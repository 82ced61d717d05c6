//! Runs every `console` block of the README and the manual, and compares what it prints.
//!
//! A line `...` stands for any lines. The blocks of one page share a folder with a copy of `traces/`.
#![cfg(unix)]

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::support::{CEK, Scratch, files, root};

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

fn shell(folder: &Path, command: &str) -> String {
    let path =
        format!("{}:{}", Path::new(CEK).parent().unwrap().display(), env::var("PATH").unwrap());
    let script = format!("exec 2>&1\n{command}");
    let output = Command::new("bash")
        .args(["-c", &script])
        .env("PATH", path)
        .current_dir(folder)
        .stdin(Stdio::null())
        .output();
    String::from_utf8(output.unwrap().stdout).unwrap()
}

#[test]
fn every_example_prints_what_the_page_shows() {
    // `cargo test` needs only Rust. CI installs the other tools, and then insists on them.
    let lacks = |tool: &str| {
        env::var_os("CEK_ALL_TOOLS").is_none()
            && Command::new(tool).arg("--version").output().is_err()
    };
    let absent: Vec<_> = ["jq", "pdflatex"].into_iter().filter(|tool| lacks(tool)).collect();
    let (mut count, mut failures) = (0, String::new());
    let pages = [root().join("README.md"), root().join("traces/README.md")]
        .into_iter()
        .chain(files("docs"));
    for page in pages.filter(|page| page.extension().unwrap() == "md") {
        let scratch = Scratch::new();
        for file in files("traces") {
            scratch.write(
                file.strip_prefix(root()).unwrap().to_str().unwrap(),
                fs::read(&file).unwrap(),
            );
        }
        let text = fs::read_to_string(&page).unwrap();
        let blocks =
            text.split("```console").skip(1).map(|block| block.split_once("\n```").unwrap().0);
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let lines: Vec<&str> = example.lines().collect();
            let length = 1 + lines.iter().take_while(|line| line.ends_with('\\')).count();
            let command = lines[..length].join("\n");
            // A later command may need a file that a skipped one makes.
            if absent.iter().any(|tool| command.contains(&format!("{tool} "))) {
                break;
            }
            let printed = shell(scratch.path(), &command);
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
