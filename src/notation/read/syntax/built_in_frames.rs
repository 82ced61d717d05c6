//! The frames that no expression has the shape of: `(update t1 □)`, and those of `map` and its like.
//! They are written by `notation/built_in_frames.rs`.

use super::outline::Outline;
use super::{Parser, Setting};
use crate::machine::HigherOrderCall::{self, Filter, Fold, ForEach, Map};
use crate::notation::read::written::{Atom, Frame, Node, Written};
use crate::state::Context;

/// Goes through the tokens of one frame.
struct Cursor<'c, 'p> {
    parser: &'c mut Parser<'p>,
    outline: &'c Outline,
    at: usize,
}

/// What the frame of a call of `map` or its like shows.
struct Shown {
    kind: HigherOrderCall,
    /// The items before the hole, if the function is about to be called on them.
    call: Option<Vec<Node>>,
    function: Node,
    results: Vec<Node>,
    /// The item that `filter` may keep.
    kept: Vec<Node>,
    rests: Vec<Node>,
}

impl Parser<'_> {
    pub(super) fn built_in_frame(&mut self, outline: &Outline) -> Option<Frame> {
        let site = self.code.blank();
        let start = outline.tokens.start;
        let is_scheme = self.is_scheme();
        let word = start + usize::from(is_scheme);
        if let ("update", [(tokens, cell)], None) =
            (self.tokens.get(word), &outline.values[..], outline.env)
            && *tokens == (word + 1..outline.hole.start)
            && outline.hole.end + usize::from(is_scheme) == outline.tokens.end
            && matches!(self.page[*cell], Written::Cell(_))
        {
            return Some(Frame { site, context: Context::Update, values: vec![*cell], env: None });
        }
        // Only dynamic scope gives these an environment.
        if !is_scheme || (outline.env.is_some() && !self.code.is_dynamic()) {
            return None;
        }
        let mut cursor = Cursor { parser: self, outline, at: start };
        let shown = cursor.higher_order().filter(|_| cursor.at == outline.tokens.end)?;
        let context = Context::HigherOrder { kind: shown.kind, is_calling: shown.call.is_some() };
        Some(Frame { site, context, values: self.held_values(shown, outline)?, env: outline.env })
    }

    /// The function, its result so far, and the lists from their current items on. What the frame
    /// does not show is the value in the control, or else is never used again.
    fn held_values(&mut self, shown: Shown, outline: &Outline) -> Option<Vec<Node>> {
        let Shown { kind, call, function, mut results, kept, rests } = shown;
        let mut add = |written| self.add(written, outline.tokens.clone());
        let unshown = add(if call.is_some() { Written::Given } else { Written::Atom(Atom::Unset) });
        let items = match (kind, call) {
            (Filter, _) => kept,
            (Fold, Some(items)) => items,
            (Map | ForEach, Some(items)) => [items, vec![unshown]].concat(),
            (Map | ForEach | Fold, None) => vec![unshown; rests.len()],
        };
        if items.len() != rests.len() || rests.is_empty() {
            return None;
        }
        results.reverse();
        let nil = add(Written::Atom(Atom::Nil));
        let result = match kind {
            Fold => unshown,
            ForEach => add(Written::Atom(Atom::Unit)),
            Map | Filter if results.is_empty() => nil,
            Map | Filter => add(Written::Pairs { heads: results, tail: nil, is_list: false }),
        };
        let list = |(item, tail)| add(Written::Pairs { heads: vec![item], tail, is_list: false });
        Some([function, result].into_iter().chain(items.into_iter().zip(rests).map(list)).collect())
    }
}

impl Cursor<'_, '_> {
    fn higher_order(&mut self) -> Option<Shown> {
        let mut results = Vec::new();
        let mut kept = Vec::new();
        if self.skip(&["(", "foldl"]).is_some() {
            let function = self.value()?;
            let call = self.plug()?;
            let rests = self.values();
            self.skip(&[")"])?;
            return Some(Shown { kind: Fold, call, function, results, kept, rests });
        }
        let (kind, call, name) = if self.skip(&["(", "begin"]).is_some() {
            (ForEach, self.plug()?, &["(", "for", "-", "each"][..])
        } else if self.skip(&["(", "append"]).is_some() {
            if self.skip(&["(", "list"]).is_some() {
                results = self.values();
                self.skip(&[")"])?;
            }
            self.skip(&["(", "if"])?;
            let call = self.plug()?;
            self.skip(&["(", "list"])?;
            kept = self.values();
            self.skip(&[")", "'", "(", ")", ")"])?;
            (Filter, call, &["(", "filter"][..])
        } else {
            self.skip(&["(", "cons"])?;
            if self.skip(&["*"]).is_some() {
                results = self.values();
            }
            (Map, self.plug()?, &["(", "map"][..])
        };
        self.skip(name)?;
        let function = self.value()?;
        let rests = self.values();
        self.skip(&[")", ")"])?;
        Some(Shown { kind, call, function, results, kept, rests })
    }

    /// `□`, or `(f 1 □)`, which gives the items before the hole.
    fn plug(&mut self) -> Option<Option<Vec<Node>>> {
        let hole = self.outline.hole.clone();
        let mut call = None;
        if self.at != hole.start {
            self.skip(&["("])?;
            self.value()?;
            call = Some(self.values());
        }
        self.at = (self.at == hole.start).then_some(hole.end)?;
        self.skip(if call.is_some() { &[")"] } else { &[] })?;
        Some(call)
    }

    fn values(&mut self) -> Vec<Node> {
        std::iter::from_fn(|| self.value()).collect()
    }

    /// Where pairs have cells, no list is quoted.
    fn value(&mut self) -> Option<Node> {
        let Outline { hole, tokens, .. } = self.outline;
        let limit = if self.at <= hole.start { hole.start } else { tokens.end };
        let is_unquoted = self.parser.tokens.get(self.at) == "("
            && self.parser.code.program().conventions.pairs_have_cells;
        let setting = if is_unquoted { Setting::Alone } else { Setting::Operand };
        let (end, value) = self.parser.longest(setting, self.at, limit)?;
        self.at = end;
        Some(value)
    }

    fn skip(&mut self, literal: &[&str]) -> Option<()> {
        self.at = self.parser.tokens.after(self.at, literal)?;
        Some(())
    }
}
