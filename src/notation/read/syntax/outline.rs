//! Picks out the parts of a frame that are not code: its hole, its values and its environment.

use std::ops::Range;

use super::{Parser, Setting, Sort, conventional_sort};
use crate::notation::read::written::{Node, Written};

/// The most places that are tried for the hole, where its mark may have another meaning too.
const MOST_HOLES: usize = 4;

/// The tokens of a frame's expression, with those that are not code picked out.
#[derive(Clone)]
pub struct Outline {
    pub tokens: Range<usize>,
    /// What may be values. They all come before the hole.
    pub values: Vec<(Range<usize>, Node)>,
    pub hole: Range<usize>,
    pub env: Option<Node>,
}

/// What to make of words before the hole that nothing defines.
#[derive(Clone, Copy, PartialEq)]
pub enum Words {
    AreCode,
    AreNames,
    /// Nothing there is a value, not even the `(x, y)` of `unpair (x, y) = □ in e`.
    AllIsCode,
}

impl Parser<'_> {
    /// A person may give an S-expression one more pair of brackets than we do, or one fewer.
    pub(super) fn with_other_brackets(
        &self,
        outline: &Outline,
        whole: Range<usize>,
    ) -> Option<Outline> {
        (outline.env.is_none() && self.patterns.is_loose).then_some(())?;
        let tokens = match self.is_scheme() && self.is_group(&whole) {
            true => whole.start + 1..whole.end - 1,
            false => Some(whole).filter(|whole| *whole != outline.tokens)?,
        };
        Some(Outline { tokens, ..outline.clone() })
    }

    /// Where the hole of the frame in `tokens` may be. One in a value that it holds is not its own,
    /// but `f([])` and `x[[]]` only seem to have values.
    pub(super) fn holes(&mut self, tokens: Range<usize>) -> Vec<Range<usize>> {
        let mut holes = self.marks_of_holes(tokens.clone(), true);
        if self.patterns.is_loose && holes.iter().all(|hole| self.tokens.get(hole.start) == "[") {
            let inner = self.marks_of_holes(tokens, false);
            holes.extend(Vec::from_iter(inner.into_iter().filter(|it| !holes.contains(it))));
        }
        holes
    }

    fn marks_of_holes(&mut self, tokens: Range<usize>, skips_values: bool) -> Vec<Range<usize>> {
        let mut holes = Vec::new();
        let mut at = tokens.start + usize::from(self.is_group(&tokens));
        let most = if self.patterns.is_loose { MOST_HOLES } else { 1 };
        while at < tokens.end && holes.len() < most && self.spend(1, at) {
            let mut marks = self.patterns.holes.iter().enumerate();
            let hole = marks.find_map(|(doubt, mark)| Some((doubt, self.tokens.after(at, mark)?)));
            holes.extend(hole.map(|(doubt, end)| (doubt, at..end)));
            // What follows a certain hole is code and an environment.
            if hole.is_some() && !self.tokens.get(at).is_ascii() {
                break;
            }
            let value = (skips_values && hole.is_none())
                .then(|| self.held_value(at, tokens.end, Words::AreCode));
            at = value.flatten().map_or(at + 1, |(end, _)| end);
        }
        holes.sort_by_key(|(doubt, _)| *doubt);
        holes.into_iter().map(|(_, hole)| hole).collect()
    }

    pub(super) fn outline(
        &mut self,
        whole: Range<usize>,
        hole: Range<usize>,
        words: Words,
    ) -> Option<Outline> {
        let is_group = self.is_group(&whole);
        let inside = if is_group { whole.start + 1..whole.end - 1 } else { whole.clone() };
        let mut values = Vec::new();
        let mut at = inside.start;
        while at < hole.start && self.spend(1, at) {
            let value = self.held_value(at, hole.start, words);
            values.extend(value.map(|(end, value)| (at..end, value)));
            at = value.map_or(at + 1, |(end, _)| end);
        }
        (hole.end <= inside.end).then_some(())?;
        let mut at = inside.start;
        while at < inside.end && self.spend(1, at) {
            if at >= hole.end
                && is_group
                && self.tokens.get(at) == ","
                && let env @ Some(_) = self.exactly(Sort::Env, at + 1..inside.end)
            {
                return Some(Outline { tokens: inside.start..at, values, hole, env });
            }
            at = self.tokens.after_item(at)?;
        }
        // An S-expression has brackets of its own, so it has more only to hold an environment.
        let tokens = if self.is_scheme() { whole } else { inside };
        Some(Outline { tokens, values, hole, env: None })
    }

    /// The value from `at` that ends by `limit`. A word that could be code is left for the parser.
    fn held_value(&mut self, at: usize, limit: usize, words: Words) -> Option<(usize, Node)> {
        (words != Words::AllIsCode).then_some(())?;
        let (end, value) = self.longest(Setting::Operand, at, limit)?;
        let is_code = match &self.page[value] {
            Written::Name(word) if words == Words::AreNames => !self.code.is_writers_word(word),
            Written::Name(word) => {
                !self.code.is_defined(word)
                    && (conventional_sort(word).is_none() || self.code.mentions(word))
            }
            _ => false,
        };
        let is_whole = !self.splits_a_word(at) && !self.splits_a_word(end);
        (is_whole && !is_code).then_some((end, value))
    }

    fn is_group(&self, tokens: &Range<usize>) -> bool {
        self.tokens.after_group(tokens.start) == Some(tokens.end)
    }

    /// Whether the position `at` is inside a name such as `let*` or `zero?`.
    fn splits_a_word(&self, at: usize) -> bool {
        let is_in_word = |at| {
            !self.tokens.is_bracket(at) && !matches!(self.tokens.get(at), "," | "@" | "'" | "`")
        };
        let has_long_words = !self.code.program().language.has_grouping();
        (has_long_words || self.tokens.get(at) == "?")
            && self.tokens.is_joined(at)
            && is_in_word(at - 1)
            && is_in_word(at)
    }
}
