//! The layers of `src/`.

use std::fs;

use crate::support::{files, root};

/// Each may use only those before it.
const LAYERS: &[&str] = &[
    "syntax",
    "wording",
    "error",
    "machine",
    "languages",
    "state",
    "notation",
    "run",
    "trace",
    "syntax_tree",
    "generate",
    "input",
    "render",
    "check",
    "documents",
    "grade",
    "assignment",
    "compare",
    "theory",
    "stepper",
    "page",
    "playground",
    "api",
    "cli",
];

#[test]
fn a_folder_uses_only_those_before_it() {
    for file in files("src").iter().filter(|file| file.extension().is_some_and(|end| end == "rs")) {
        let path = file.strip_prefix(root().join("src")).unwrap().with_extension("");
        let folder = path.iter().next().unwrap().to_str().unwrap();
        let allowed = match LAYERS.iter().position(|&layer| layer == folder) {
            Some(place) => &LAYERS[..=place],
            None if folder == "tests" => &LAYERS[..LAYERS.len() - 1],
            None if folder == "lib" || folder == "main" => continue,
            None => panic!("give src/{folder} a place in `LAYERS`"),
        };
        // Enough `super`s reach the crate's root too.
        let depth = path.iter().count() - usize::from(path.ends_with("mod"));
        let text = fs::read_to_string(file).unwrap().replace(&"super::".repeat(depth), "crate::");
        let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        for used in code.flat_map(|line| line.split("crate::").skip(1)) {
            let layer = used.split(|next: char| !next.is_alphanumeric()).next().unwrap();
            assert!(allowed.contains(&layer), "{} uses crate::{used}", file.display());
        }
    }
}
