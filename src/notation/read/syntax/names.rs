//! The names that notes define, and the sort of thing that each stands for.

use super::{Found, Parser, Setting, Sort};
use crate::notation::read::written::{TOP_LEVEL, Written};
use crate::wording::name::leading_label;

impl Parser<'_> {
    /// The end and the sort of each name from `at`. In `ρ2<f=f#1>`, a label could start there too.
    pub(super) fn names(&self, at: usize) -> impl Iterator<Item = (usize, Sort)> {
        self.run_ends(at).filter_map(move |end| Some((end, sort_named(self.tokens.text(at..end))?)))
    }

    /// The name at `at`, if it stands for a thing of this `sort`.
    pub(super) fn named(&mut self, sort: Sort, at: usize) -> Found {
        let Some((end, _)) = self.names(at).find(|&(_, own)| own == sort) else {
            return Vec::new();
        };
        let written = match self.tokens.text(at..end) {
            "ρ0" | "σ0" => Written::Empty,
            name => Written::Name(name.to_owned()),
        };
        vec![(end, self.add(written, at..end))]
    }
}

fn sort_named(word: &str) -> Option<Sort> {
    let closure = Sort::Value(Setting::Alone);
    let letters = word.trim_end_matches(|digit: char| digit.is_ascii_digit());
    match letters {
        _ if word == TOP_LEVEL => Some(Sort::Env),
        _ if letters == word => None,
        "ρ" => Some(Sort::Env),
        "k" => Some(Sort::K),
        "s" => Some(Sort::Stack),
        "σ" => Some(Sort::Store),
        "c" => Some(closure),
        _ => leading_label(word).filter(|&(label, _)| label == word).map(|_| closure),
    }
}
