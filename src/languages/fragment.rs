//! Parsing a piece of a program, such as the expression in a configuration that someone wrote.

use std::mem;
use std::sync::Arc;

use super::{Builder, Program};
use crate::machine::Tree;
use crate::syntax::{ExprId, MAX_SOURCE_BYTES, Source};

impl Program {
    /// Adds `text` to the tree, if it is one phrase. Its variables find their bindings by name.
    ///
    /// A reader tries many texts that are no expression, so one that adds nothing to the tree adds
    /// nothing to the source.
    pub(crate) fn add_fragment(&mut self, text: &str) -> Option<ExprId> {
        if self.source.text().len() + text.len() >= MAX_SOURCE_BYTES {
            return None;
        }
        let fragment = Arc::new(Source::new(self.source.name(), &format!("\n{text}")));
        let tree = Arc::make_mut(&mut self.tree);
        let earlier = tree.size();
        let words = self.language.homework.words.iter().map(|&(word, _)| word);
        let is_bound = |word: &&str| tree.symbol(word).is_some_and(|name| tree.binds(name));
        let rebound_words = words.filter(is_bound).map(str::to_owned).collect();
        let taken = mem::replace(tree, Tree::new());
        let mut builder = Builder {
            rebound_words,
            ..Builder::new(fragment.clone(), taken, true, self.conventions)
        };
        let phrases = (self.language.parse)(&mut builder);
        *tree = builder.tree;
        if tree.size() != earlier {
            tree.shift_spans_beyond(earlier, self.source.characters());
            Arc::make_mut(&mut self.source).append(fragment.text());
        }
        let [phrase] = phrases.ok()?[..] else { return None };
        tree.find_functions(earlier);
        Some(phrase)
    }
}
