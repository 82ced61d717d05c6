//! Reads the small files that say how to work: notations, assignments and rosters.

use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use super::open;
use crate::error::Error;
use crate::notation::Notation;
use crate::notation::definition::{MAX_NOTATION_BYTES, Warning};
use crate::syntax;
use crate::wording::words;

/// What messages call the file at `path`, and its text. It holds `what`, such as "a roster".
pub fn read_text(path: &Path, most_bytes: u64, what: &str) -> Result<(String, String), Error> {
    let (name, file) = open(path)?;
    let mut bytes = Vec::new();
    // UTF-16 with CRLF endings takes up to four times the bytes.
    let read = file.take(4 * most_bytes + 4).read_to_end(&mut bytes);
    read.map_err(|error| Error::unreadable(&name, &error))?;
    let Some(text) = syntax::decode(&bytes) else {
        return Err(Error::input(format!("cannot read {name}: it is a binary file, not text")));
    };
    if text.len() as u64 > most_bytes {
        let limit = words::bytes(most_bytes);
        return Err(Error::input(format!("{name} is larger than {limit}, the limit for {what}")));
    }
    Ok((name, text))
}

/// The notation in the file at `path`, and warnings about it. The user has called it `word`, which is
/// not the name of a built-in one.
pub fn read_notation(word: &str, path: &Path) -> Result<(Arc<Notation>, Vec<Warning>), Error> {
    if !path.exists() && !word.contains(['.', '/', '\\']) {
        let error = Error::input(format!("`{word}` is neither a built-in notation nor a file"));
        let has_near_file = path.with_extension("toml").is_file();
        let near_file = has_near_file.then(|| format!("did you mean `{word}.toml`?"));
        let near = near_file.or_else(|| words::did_you_mean(word, Notation::built_in_names()));
        let names = Vec::from_iter(Notation::built_in_names());
        return Err(error.hint_if(near).hint(words::choices(&names)));
    }
    let (name, text) = read_text(path, MAX_NOTATION_BYTES as u64, "a notation")?;
    Notation::read(&name, &text)
}
