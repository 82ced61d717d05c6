//! The notation that the page asks for: a built-in one by its name, or the text of a file.

use std::sync::Arc;

use serde_json::json;

use super::report::Report;
use crate::error::Error;
use crate::notation::Notation;
use crate::wording::words;

/// The notation in `text`, and the warnings about it.
pub fn read(text: &str) -> Result<(Arc<Notation>, Vec<Report>), Report> {
    let (notation, warnings) =
        Notation::read("the notation", text).map_err(|error| Report::of(&error).in_notation())?;
    Ok((notation, warnings.iter().map(Report::notation_warning).collect()))
}

pub fn built_in(name: &str) -> Result<Arc<Notation>, Error> {
    Notation::built_in(name).ok_or_else(|| {
        let names: Vec<_> = Notation::built_in_names().map(|name| format!("`{name}`")).collect();
        Error::input(format!("`{name}` is no notation"))
            .hint(format!("choose {}", words::listed(&names, "or")))
    })
}

/// The built-in notations, the default first.
pub fn about() -> Vec<serde_json::Value> {
    let notations = Notation::built_in_names().filter_map(Notation::built_in);
    notations
        .map(|it| json!({"name": it.name, "description": it.description(), "file": it.file}))
        .collect()
}
