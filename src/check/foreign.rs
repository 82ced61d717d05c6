//! Tells a trace from the JSON that other tools keep in the same folder, such as `package.json`.
//!
//! A damaged trace has to fail its check, so a file is passed over only if nothing marks it as ours.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::pins::unknown_header_keys;
use super::suite::without_extensions;
use crate::input::{Input, language_of};
use crate::syntax;
use crate::trace::Stored;
use crate::trace::format::FORMAT;

/// How much of a file is searched for the keys of a trace.
const OPENING_BYTES: u64 = 64 << 10;

/// Whether a JSON file with no program beside it is another tool's.
pub fn is_foreign(path: &Path) -> bool {
    // `swap.mfae.json` is a trace even if its program has gone.
    if without_extensions(path).any(|name| language_of(&name).is_some()) {
        return false;
    }
    let Some(opening) = opening_without_spaces(path) else { return false };
    if opening.contains(&format!(r#""format":"{FORMAT}""#)) {
        return false;
    }
    match Input::read(path) {
        Ok(Input::Trace(stored)) => !looks_like_trace(&stored),
        _ => !has_keys_of_trace(&opening),
    }
}

fn opening_without_spaces(path: &Path) -> Option<String> {
    let mut bytes = Vec::new();
    File::open(path).ok()?.take(OPENING_BYTES).read_to_end(&mut bytes).ok()?;
    Some(syntax::decode(&bytes)?.split_whitespace().collect())
}

/// A partial trace has steps or a result, and either a program or no key that a trace lacks.
fn looks_like_trace(stored: &Stored) -> bool {
    let has_record = stored.step_count.is_some() || stored.result.is_some();
    let has_program = stored.header.get("source").is_some_and(|source| source.is_string());
    match unknown_header_keys(stored).next() {
        Some(_) => has_record && has_program,
        None => has_record || has_program,
    }
}

/// For a file that cannot be read as a trace.
fn has_keys_of_trace(opening: &str) -> bool {
    let has = |key: &str| opening.contains(&format!(r#""{key}":"#));
    opening.starts_with('{') && has("source") && (has("steps") || has("result"))
}
