//! Names. Ours say what sort of thing they stand for, and a person's may be any word.

use std::borrow::Cow;

use super::{Found, Parser, Sort};
use crate::machine::CellName;
use crate::notation::read::written::{TOP_LEVEL, Written};
use crate::wording::name::leading_label;

impl Parser<'_> {
    /// The name at `at`, if it may stand for a thing of this `sort`.
    pub(super) fn named(&mut self, sort: Sort, at: usize) -> Found {
        let ours = self.conventionally_named(sort, at);
        if !self.patterns.is_loose {
            return ours;
        }
        let is_bound = |&end: &usize| self.code.binds(self.tokens.text(at..end));
        let bound = self.run_ends(at).find(is_bound).filter(|_| matches!(sort, Sort::Value(_)));
        let ends = [bound, self.tokens.after_word(at)];
        let end = ends.into_iter().flatten().max().filter(|&end| ours.iter().all(|it| it.0 < end));
        let Some(end) = end else { return ours };
        let name = spelled(self.tokens.text(at..end));
        let is_of_another_sort = (name.starts_with('ρ') && sort != Sort::Env)
            || (name.starts_with('σ') && sort != Sort::Store);
        let is_value = matches!(&*name, "true" | "false") || CellName::named(&name).is_some();
        if is_value || (is_of_another_sort && !self.code.mentions(&name)) {
            return ours;
        }
        vec![(end, self.add(Written::Name(name.into_owned()), at..end))]
    }

    /// One of our own names. In `ρ2<f=f#1>`, a label could start at the same place as ρ2.
    pub(super) fn conventionally_named(&mut self, sort: Sort, at: usize) -> Found {
        let is_it = |&end: &usize| conventional_sort(self.tokens.text(at..end)) == Some(sort);
        let Some(end) = self.run_ends(at).find(is_it) else { return Vec::new() };
        vec![(end, self.add(Written::Name(self.tokens.text(at..end).to_owned()), at..end))]
    }
}

/// What `word` would stand for in a trace that we print.
pub fn conventional_sort(word: &str) -> Option<Sort> {
    let letters = word.trim_end_matches(|digit: char| digit.is_ascii_digit());
    match letters {
        _ if word == TOP_LEVEL => Some(Sort::Env),
        _ if letters == word => None,
        "ρ" => Some(Sort::Env),
        "k" => Some(Sort::K),
        "s" => Some(Sort::Stack),
        "σ" => Some(Sort::Store),
        "c" => Some(Sort::VALUE),
        _ => leading_label(word).filter(|&(label, _)| label == word).map(|_| Sort::VALUE),
    }
}

/// The 2 of `env2`.
pub fn trailing_number(name: &str) -> Option<u64> {
    name[name.trim_end_matches(|digit: char| digit.is_ascii_digit()).len()..].parse().ok()
}

/// One spelling for the name `word`, so that `rho_1` is ρ1.
pub fn spelled(word: &str) -> Cow<'_, str> {
    let letters = word.trim_end_matches(|it: char| it.is_ascii_digit() || it == '\'');
    let rest = &word[letters.len()..];
    let stem = letters.strip_suffix('_').filter(|_| !rest.is_empty()).unwrap_or(letters);
    match stem {
        "rho" => format!("ρ{rest}").into(),
        "sigma" => format!("σ{rest}").into(),
        _ if stem.len() < letters.len() => format!("{stem}{rest}").into(),
        _ => word.into(),
    }
}
