//! The standard functions that are simplest to give in Scheme itself, such as `compose`.
//!
//! The name of one stands for its `lambda`, and still prints as the name. So a trace steps through
//! the body as it would through the program's own.

use std::collections::BTreeMap;
use std::mem;
use std::sync::{Arc, LazyLock};

use super::lower::{Lowering, Node, Scheme};
use crate::languages::parse;
use crate::machine::Conventions;
use crate::syntax::{ExprId, Source};

const AFTER_WORDS: [char; 6] = [' ', '\n', '(', ')', '[', ']'];

/// The `lambda` of each function, by its name.
static FUNCTIONS: LazyLock<BTreeMap<&str, &str>> = LazyLock::new(|| {
    let definitions = include_str!("written_in_scheme.scm").split("\n(define ").skip(1);
    definitions
        .filter_map(|rest| rest.trim_end().strip_suffix(')')?.split_once(char::is_whitespace))
        .collect()
});

#[cfg(test)]
pub fn written_names() -> impl Iterator<Item = &'static str> {
    FUNCTIONS.keys().copied()
}

impl Lowering<'_> {
    /// The function that `name` stands for, if it is one of these, and the keywords in it have their
    /// usual meanings here.
    pub fn written_function(&mut self, name: &Node) -> Option<ExprId> {
        let code = *FUNCTIONS.get(name.text)?;
        let mut spelled = String::new();
        for piece in code.split_inclusive(AFTER_WORDS) {
            let word = piece.trim_end_matches(AFTER_WORDS);
            // A program that has its own `stream-car` has its own streams to go with it.
            let is_hidden = !self.is_free(word) && !word.starts_with("stream-c");
            if is_hidden && super::forms::form_named(word).is_some() {
                return None;
            }
            if is_hidden && self.builder.conventions.initial_value(word).is_some() {
                spelled += Conventions::STANDARD;
            }
            spelled += piece;
        }
        let earlier = self.builder.tree.size();
        let own =
            mem::replace(&mut self.builder.source, Arc::new(Source::new(name.text, &spelled)));
        let lowered = parse::parse::<Scheme>(self.builder);
        self.builder.source = own;
        self.builder.tree.place_beyond(earlier, name.span);
        Some(self.builder.worded(*lowered.ok()?.first()?, name.text))
    }
}
