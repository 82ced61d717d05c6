//! The frames that no expression has the shape of: `(update t1 □)`, and those of `map` and its like.
//! They are written by `notation/built_in_frames.rs`, from the same templates.

use super::outline::Outline;
use super::{Parser, Setting};
use crate::machine::HigherOrderCall::{self, *};
use crate::notation::higher_order::{Slot, slots};
use crate::notation::read::written::{Atom, Frame, Node, Written};
use crate::state::Context;

/// Goes through the tokens of one frame.
struct Cursor<'c, 'p> {
    parser: &'c mut Parser<'p>,
    outline: &'c Outline,
    at: usize,
}

/// What the frame of a call of `map` or its like shows.
#[derive(Default)]
struct Shown {
    /// The function and the arguments before the hole, if it is about to be called.
    call: Option<Vec<Node>>,
    function: Option<Node>,
    so_far: Option<Node>,
    results: Vec<Node>,
    items: Vec<Node>,
    rests: Vec<Node>,
    lists: Vec<Node>,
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
        let mut templates =
            HigherOrderCall::ALL.into_iter().flat_map(|kind| [(kind, false), (kind, true)]);
        let (kind, shown) = templates.find_map(|(kind, has_results)| {
            Some((kind, Cursor { parser: self, outline, at: start }.read(kind, has_results)?))
        })?;
        let context = Context::HigherOrder { kind, is_calling: shown.call.is_some() };
        Some(Frame {
            site,
            context,
            values: self.held_values(kind, shown, outline)?,
            env: outline.env,
        })
    }

    /// The function, its result so far, and the lists from their current items on. What the frame
    /// does not show is the value in the control, or else is never used again.
    fn held_values(
        &mut self,
        kind: HigherOrderCall,
        shown: Shown,
        outline: &Outline,
    ) -> Option<Vec<Node>> {
        let Shown { call, function, so_far, mut results, items, mut rests, lists } = shown;
        let mut add = |written| self.add(written, outline.tokens.clone());
        let nil = add(Written::Atom(Atom::Nil));
        let unused = add(Written::Atom(Atom::Unset));
        let call = call.map(|before_hole| [before_hole, vec![add(Written::Given)]].concat());
        let function = function.or(call.as_ref().map(|call| call[0])).unwrap_or(unused);
        rests.extend((kind == Check).then_some(nil));
        let (passed, arguments) = match (kind, call.as_deref()) {
            (Fold, Some([_, arguments @ .., so_far]))
            | (FoldItems, Some([_, so_far, arguments @ ..])) => (*so_far, arguments.to_vec()),
            (_, Some([_, arguments @ ..])) => (unused, arguments.to_vec()),
            _ => (unused, vec![unused; rests.len()]),
        };
        results.reverse();
        let so_far = match kind {
            ForEach => add(Written::Atom(Atom::Unit)),
            Map | VectorMap | AppendMap | Filter | Reject if results.is_empty() => nil,
            _ if results.is_empty() => so_far.unwrap_or(passed),
            _ => add(Written::Pairs { heads: results, tail: nil, is_list: false }),
        };
        if kind == Sort {
            return (lists.len() == 4).then(|| [vec![function, so_far], lists].concat());
        }
        let items = if kind.forgets_items() { arguments } else { items };
        (items.len() == rests.len() && !rests.is_empty()).then_some(())?;
        let list = |(item, tail)| add(Written::Pairs { heads: vec![item], tail, is_list: false });
        Some([function, so_far].into_iter().chain(items.into_iter().zip(rests).map(list)).collect())
    }
}

impl Cursor<'_, '_> {
    fn read(mut self, kind: HigherOrderCall, has_results: bool) -> Option<Shown> {
        let mut shown = Shown::default();
        let mut slots = slots(kind, has_results).filter(|&slot| slot != Slot::Text(" ")).peekable();
        while let Some(slot) = slots.next() {
            let next = slots.peek().copied();
            match slot {
                Slot::Text(text) => self.skip(text)?,
                Slot::Plug => shown.call = self.plug()?,
                Slot::Function => shown.function = Some(self.value()?),
                Slot::SoFar => shown.so_far = Some(self.value()?),
                Slot::Results | Slot::Kept => shown.results = self.values(next),
                Slot::Items => shown.items = self.values(next),
                Slot::Rests => shown.rests = self.values(next),
                Slot::Lists => shown.lists = self.values(next),
            }
        }
        (self.at == self.outline.tokens.end).then_some(shown)
    }

    /// `□`, or `(f 1 □)`, which gives what is before the hole.
    fn plug(&mut self) -> Option<Option<Vec<Node>>> {
        let hole = self.outline.hole.clone();
        let mut call = None;
        if self.at != hole.start {
            self.skip("(")?;
            call = Some(Some(self.values(None)).filter(|values| !values.is_empty())?);
        }
        self.at = (self.at == hole.start).then_some(hole.end)?;
        self.skip(if call.is_some() { ")" } else { "" })?;
        Some(call)
    }

    /// The values from here up to the `next` slot.
    fn values(&mut self, next: Option<Slot>) -> Vec<Node> {
        let value = || match next {
            Some(Slot::Text(text)) if self.after(text).is_some() => None,
            _ => self.value(),
        };
        std::iter::from_fn(value).collect()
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

    fn skip(&mut self, text: &str) -> Option<()> {
        self.at = self.after(text)?;
        Some(())
    }

    fn after(&self, text: &str) -> Option<usize> {
        self.parser.tokens.after(self.at, &super::tokens::split(text))
    }
}
