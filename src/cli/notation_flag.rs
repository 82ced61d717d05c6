//! `--notation NAME|FILE`

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::output;
use crate::error::Error;
use crate::input;
use crate::notation::Notation;
use crate::notation::definition::MAX_NOTATION_BYTES;
use crate::syntax;
use crate::wording::words;

#[derive(clap::Args)]
pub struct NotationFlag {
    /// Show the machine as a course writes it: a name from `cek notations`, or a file [default: oxford]
    #[arg(long, value_name = "NAME|FILE")]
    notation: Option<PathBuf>,
}

impl NotationFlag {
    pub fn load(&self) -> Result<Arc<Notation>, Error> {
        self.notation.as_deref().map_or_else(|| Ok(Notation::oxford().clone()), load)
    }
}

/// The built-in notation with this name, or else the one in this file, whose warnings are reported.
pub fn load(name_or_file: &Path) -> Result<Arc<Notation>, Error> {
    let word = name_or_file.to_string_lossy();
    if let Some(notation) = Notation::built_in(&word) {
        return Ok(notation);
    }
    if !name_or_file.exists() && !word.contains(['.', '/', '\\']) {
        let names: Vec<String> = Notation::built_in_names().map(|it| format!("`{it}`")).collect();
        let error = Error::input(format!("`{word}` is neither a built-in notation nor a file"));
        let file = name_or_file.with_extension("toml");
        let near_file = file.is_file().then(|| format!("did you mean `{}`?", file.display()));
        let near = near_file.or_else(|| words::did_you_mean(&word, Notation::built_in_names()));
        return Err(error
            .hint_if(near)
            .hint(format!("you can use {}", words::listed(&names, "or"))));
    }
    let (name, file) = input::open(name_or_file)?;
    let mut bytes = Vec::new();
    // UTF-16 takes twice the bytes. Whatever is longer than this is refused for its size.
    let most_bytes = 4 * MAX_NOTATION_BYTES as u64;
    file.take(most_bytes).read_to_end(&mut bytes).map_err(|it| Error::unreadable(&name, &it))?;
    let text = syntax::decode(&bytes).ok_or_else(|| {
        Error::input(format!("cannot read {name}: it is a binary file, not text"))
    })?;
    let (notation, warnings) = Notation::read(&name, &text)?;
    warnings.iter().for_each(|warning| output::to_stderr(&format!("warning: {warning}\n")));
    Ok(notation)
}
