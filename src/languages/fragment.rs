//! Parsing a piece of a program, such as the expression in a configuration that someone wrote.

use std::mem;
use std::sync::Arc;

use super::{Builder, Data, LambdaSwitches, Language, Program};
use crate::error::Error;
use crate::machine::{CellName, Expr, Tree};
use crate::syntax::{ExprId, MAX_SOURCE_BYTES, Source, Span};

/// The start of every variable that stands in for a hole, a value or a gap in a fragment.
pub(crate) const STAND_IN: &str = "zz";

impl Program {
    /// A program of no phrases, for the code in a `configuration`. A whole program's forms say what has
    /// cells. That must be settled before a configuration is read, so here its words do.
    pub(crate) fn for_fragments_of(
        language: &'static Language,
        switches: LambdaSwitches,
        configuration: &Source,
    ) -> Result<Program, Error> {
        let text = configuration.plain();
        let mentions = |words: &[&str]| words.iter().any(|word| text.contains(word));
        let mut conventions = switches.conventions_of(language)?;
        conventions.pairs_have_cells |= conventions.has_open_top_level
            && (mentions(&["set-car!", "set-cdr!"]) || has_pair_of_cells(text));
        conventions.variables_in_store |=
            language.values.data == Data::Braces && mentions(&["set-var!", "get-loc"]);
        conventions.variables_in_store |=
            language.values.data == Data::Parenthesised && mentions(&["set "]);
        Ok(Program { conventions, ..Program::empty(language, configuration.name()) })
    }

    /// This program of fragments, shown as the `configuration` that they were taken from. They have
    /// stand-ins for holes and values, so no place in them is a place in what someone wrote.
    pub(crate) fn taken_from(
        mut self,
        configuration: &Arc<Source>,
        phrase: Option<ExprId>,
    ) -> Program {
        // Nothing is left of a phrase that has its answer, so any form that defines nothing will do.
        let phrase = phrase
            .unwrap_or_else(|| Arc::make_mut(&mut self.tree).add(Expr::Raise, Span::default()));
        Program {
            source: configuration.clone(),
            phrases: [phrase].into(),
            has_places: false,
            ..self
        }
    }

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
        let rebound_words = self.language.homework.rebound_in(tree);
        let taken = mem::replace(tree, Tree::new());
        let mut builder = Builder {
            rebound_words,
            is_fragment: true,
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

/// Whether `text` has a pair such as `(a1 . a2)`.
fn has_pair_of_cells(text: &str) -> bool {
    let is_cell = |word: &str| CellName::named(word.trim()).is_some();
    let lists = text.split('(').filter_map(|rest| Some(rest.split_once(')')?.0));
    lists.filter_map(|list| list.split_once('.')).any(|(head, tail)| is_cell(head) && is_cell(tail))
}
