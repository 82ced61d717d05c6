//! The README and the manual, as blocks of code.

use std::fs;
use std::path::{Path, PathBuf};

/// Each page, with its text.
pub fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut pages: Vec<_> =
        docs.filter(|page| page.extension().is_some_and(|end| end == "md")).collect();
    assert!(!pages.is_empty());
    pages.sort();
    let readmes = [root.join("README.md"), root.join("traces/README.md")];
    readmes
        .into_iter()
        .chain(pages)
        .map(|page| (page.clone(), fs::read_to_string(page).unwrap()))
        .collect()
}

/// The blocks of one kind, such as `sh`. Each starts with a line break.
pub fn blocks<'t>(text: &'t str, kind: &str) -> Vec<&'t str> {
    let starts = text.split("```").skip(1).step_by(2);
    let blocks = Vec::from_iter(
        starts.filter_map(|block| block.strip_prefix(kind).filter(|rest| rest.starts_with('\n'))),
    );
    let opened = text.matches(&format!("```{kind}\n")).count();
    assert_eq!(blocks.len(), opened, "a stray fence hides a block of {kind} in {text:.60}");
    blocks
}
