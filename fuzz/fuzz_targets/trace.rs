//! Any bytes are a trace that agrees, one that differs, or a printable error.
#![no_main]

use std::sync::LazyLock;

use cek::{Language, Program};

static PROGRAM: LazyLock<Program> = LazyLock::new(|| {
    let fun = Language::named("fun").expect("Fun is a language");
    Program::parse(fun, include_str!("../../traces/fun/notes-memory.fun"))
        .expect("the gallery parses")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let report = match PROGRAM.check(bytes) {
        Ok(difference) => difference.map(|difference| difference.to_string()).unwrap_or_default(),
        Err(error) => error.to_string(),
    };
    assert!(!report.contains('\u{1b}'));
});
