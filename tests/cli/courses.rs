//! Whole files as students save them, in `tests/courses/`.

use std::fs;

use pretty_assertions::assert_eq;

use crate::support::{cek, files, root};

/// The files that use something which is left out, and what the refusal names.
const REFUSED: &[(&str, &str)] = &[
    ("hw-programs-as-data.scm", "`eval`"),
    ("traffic-light-world.rkt", "`empty-scene`"),
    ("free-variables-and-scopes.rkt", "a keyword"),
    ("loop-macros.rkt", "`define-syntax-rule`"),
    ("plai-with-substitution.rkt", "`define-type`"),
    ("stack-machine-compiler.rkt", "`define/match`"),
    ("tokenizer-and-parser.rkt", "`define-values`"),
    ("type-checker.rkt", "a struct can extend only"),
    ("word-frequency-hash.rkt", "`#px`"),
];

#[test]
fn each_file_prints_what_its_own_system_does_or_is_refused_by_name() {
    let mut programs = files("tests/courses");
    programs.retain(|file| !matches!(file.extension().unwrap().to_str(), Some("out" | "md")));
    assert_eq!(programs.len(), 52);
    for program in programs {
        let name = program.file_name().unwrap().to_str().unwrap();
        let ran = cek(&["run", program.strip_prefix(root()).unwrap().to_str().unwrap()]);
        match REFUSED.iter().find(|(refused, _)| *refused == name) {
            Some((_, what)) => {
                ran.says(2, &["error[unsupported]", what, &format!("{name}:"), "hint: "]);
                assert_eq!(ran.stdout, "", "{name}");
            }
            None => {
                let expected = fs::read_to_string(program.with_added_extension("out")).unwrap();
                assert_eq!(ran.ok(), expected, "{name}");
            }
        }
    }
}
