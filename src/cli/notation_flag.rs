//! `--notation NAME|FILE`

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::output;
use crate::error::Error;
use crate::input::read_notation;
use crate::notation::Notation;

#[derive(clap::Args)]
pub struct NotationFlag {
    /// Show the machine as a course writes it: a name from `cek notations`, or a file [default: oxford]
    #[arg(long, value_name = "NAME|FILE")]
    notation: Option<PathBuf>,
}

impl NotationFlag {
    /// The word that was given, which may name a file.
    pub fn file(&self) -> Option<PathBuf> {
        self.notation.clone()
    }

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
    let (notation, warnings) = read_notation(&word, name_or_file)?;
    warnings.iter().for_each(|warning| output::warn(&warning.to_string()));
    Ok(notation)
}
