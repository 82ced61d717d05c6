//! The notations that come with `cek`. Each is a file like any other.

use std::sync::{Arc, LazyLock};

use super::Notation;
use crate::syntax::Source;

const OXFORD: (&str, &str) = ("oxford", include_str!("built_in/oxford.toml"));

const FILES: &[(&str, &str)] = &[
    OXFORD,
    ("textbook", include_str!("built_in/textbook.toml")),
    ("birmingham", include_str!("built_in/birmingham.toml")),
    ("korea", include_str!("built_in/korea.toml")),
    ("utah", include_str!("built_in/utah.toml")),
    ("eopl", include_str!("built_in/eopl.toml")),
];

impl Notation {
    /// The default notation.
    pub fn oxford() -> &'static Arc<Notation> {
        // It extends nothing. Every test would fail if its file had a mistake.
        static NOTATION: LazyLock<Arc<Notation>> = LazyLock::new(|| {
            let read = Notation::extending(&Notation::default(), source(OXFORD));
            Arc::new(read.map(|(notation, _)| notation).unwrap_or_default())
        });
        &NOTATION
    }

    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        FILES.iter().map(|&(name, _)| name)
    }

    pub fn built_in(name: &str) -> Option<Arc<Notation>> {
        let &file = FILES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))?;
        let (notation, _) = Notation::extending(Notation::oxford(), source(file)).ok()?;
        Some(Arc::new(notation))
    }
}

fn source((name, text): (&str, &str)) -> Arc<Source> {
    Arc::new(Source::new(name, text))
}
