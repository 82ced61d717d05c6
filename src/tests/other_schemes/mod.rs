//! Scheme against Racket and Guile: every built-in on its edge cases, and generated programs.

mod built_ins;
mod programs;

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use super::{job, parse};
use crate::error::ErrorKind;
use crate::machine::Semantics;

/// What every driver prints for an error, and after each of its tasks.
const ERROR: &str = "!error";
const END: char = '§';

#[derive(Clone, Copy, Debug, PartialEq)]
enum Other {
    Racket,
    Guile,
}

impl Other {
    /// What it prints for each of the `tasks`, after its driver and then `prelude`. This gives `None`
    /// if it is not installed.
    fn perform(self, prelude: &str, tasks: &[String]) -> Option<Vec<String>> {
        let (command, flags, driver) = match self {
            Other::Racket => ("racket", ["-l", "racket", "-f"], "driver.rkt"),
            Other::Guile => ("guile", ["-q", "--no-auto-compile", "-s"], "driver.scm"),
        };
        let script = tempfile::NamedTempFile::new().unwrap();
        let all = format!("(for-each perform '({}))", tasks.join("\n"));
        fs::write(&script, beside(driver) + prelude + &all).unwrap();
        let mut process = Command::new(command);
        let Ok(ran) = process.env("LC_ALL", "C.UTF-8").args(flags).arg(script.path()).output()
        else {
            // `cargo test` needs only Rust. CI installs both, and then insists on them.
            assert!(env::var_os("CEK_ALL_TOOLS").is_none(), "{self:?} is not installed");
            return None;
        };
        let printed = String::from_utf8_lossy(&ran.stdout);
        let done = printed.matches(END).count();
        let complaint = String::from_utf8_lossy(&ran.stderr);
        assert_eq!(tasks.get(done), None, "{self:?} has stopped: {complaint}");
        Some(printed.split_terminator(END).map(in_common_spelling).collect())
    }
}

/// The text of a file in this directory.
fn beside(name: &str) -> String {
    let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/tests/other_schemes");
    fs::read_to_string(directory.join(name)).unwrap()
}

/// The lines of a table in this directory, without its comments.
fn rows(table: &str) -> impl Iterator<Item = &str> {
    table.lines().filter(|line| !line.is_empty() && !line.starts_with(';'))
}

/// What the machine prints, with `!failed` for each test that fails, and the error that stops it.
fn on_the_machine(text: &str) -> (String, Option<ErrorKind>) {
    let mut run = job(&parse("scheme", text), Semantics::default(), 100_000_000).start().unwrap();
    let mut printed = String::new();
    while run.ending().is_none() {
        run.advance(u64::MAX);
        run.take_output().append_to(&mut printed);
        printed += if run.take_debug_output().is_empty() { "" } else { "!failed" };
    }
    let error = run.error().map(|error| error.kind());
    (in_common_spelling(&printed), error.filter(|&kind| kind != ErrorKind::FailedTest))
}

fn is_refusal(error: ErrorKind) -> bool {
    matches!(error, ErrorKind::Unsupported | ErrorKind::Limit)
}

/// Drops what each Scheme prints in its own way: the names of procedures, the state of promises,
/// and the word for no value.
fn in_common_spelling(printed: &str) -> String {
    let mut pieces = printed.split("#<");
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let kind = piece.split(|it: char| !it.is_alphabetic()).next().unwrap();
        let rest = piece.split_once('>').map_or("", |(_, rest)| rest.trim_start_matches('>'));
        match kind {
            // Guile shows the procedure inside a promise.
            "promise" if !piece.contains('>') => {}
            "procedure" if piece.contains(">>") => text.extend(["#<promise>", rest]),
            "void" => text.extend(["#<unspecified>", rest]),
            _ => text.extend(["#<", kind, ">", rest]),
        }
    }
    text
}

/// Fails with the first few of the `complaints`, if there are any.
fn assert_none(complaints: &[String]) {
    let shown = complaints.iter().take(300).cloned().collect::<Vec<_>>().join("\n");
    assert!(complaints.is_empty(), "{} differences:\n{shown}", complaints.len());
}
