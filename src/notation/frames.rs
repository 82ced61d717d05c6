//! Frames, as the program's own syntax with a hole in it.

use std::fmt::Write;

use super::calls::BuiltInFrame;
use super::printer::{Holes, print};
use super::{HOLE, Name, Notation, WHOLE};
use crate::languages::Data;
use crate::machine::{Entry, Expr, Frame, Heap, Machine, Tree, Value};
use crate::syntax::ExprId;
use crate::wording::text::Text;

impl Notation {
    /// `(□ + e, ρ1)`, `(3 + □)`
    pub fn frame(&mut self, machine: &Machine, entry: &Entry) -> Text {
        // An S-expression has brackets of its own, so it needs more only to hold an environment.
        let is_bare = self.program.language.values.data == Data::SExpressions
            && entry.frame.env().is_none()
            && !matches!(entry.frame, Frame::Update { .. });
        let mut text = Text::from(if is_bare { "" } else { "(" });
        match entry.frame {
            Frame::Show => return "Show".into(),
            Frame::Update { cell } => {
                _ = write!(text, "update {} {HOLE}", machine.heap()[cell].name)
            }
            Frame::WhileBody { .. } => {
                _ = text.push_str(HOLE).push_str("; ").open().push(&self.expr(entry.site)).close()
            }
            Frame::Block { .. } | Frame::Ready { .. } => {
                _ = text.push(&self.with_hole(machine, entry, None))
            }
            _ if entry.frame.values(machine.heap()).next().is_some() => {
                _ = text.push(&self.with_hole(machine, entry, None))
            }
            // A frame with no value in it reads the same every time.
            _ => {
                let site = written_as(&self.program.tree, entry);
                let known = self.frames.get(&site).cloned();
                let known = known.unwrap_or_else(|| self.with_hole(machine, entry, None).into());
                text.push(&known);
                if self.room < WHOLE {
                    self.frames.entry(site).or_insert(known);
                }
            }
        }
        if let Some(env) = entry.frame.env() {
            self.hidden.push_env(text.push_str(", "), Name::of_env(machine.heap(), env));
        }
        text.push_str(if is_bare { "" } else { ")" });
        text.into_fitted(self.room)
    }

    /// The frame's expression with values for the parts that are done. The next part is `next`, or a hole.
    pub fn with_hole(&mut self, machine: &Machine, entry: &Entry, next: Option<Text>) -> Text {
        if let Frame::Ready { .. } | Frame::HigherOrderCall { .. } = entry.frame {
            let data = self.program.language.values.data;
            let room = self.room;
            let operand = &mut |value| self.operand(machine, value);
            let mut writer = BuiltInFrame { heap: machine.heap(), data, room, operand };
            return writer.write(entry.frame, &next.unwrap_or(HOLE.into()));
        }
        let tree = self.program.tree.clone();
        let site = written_as(&tree, entry);
        let (hole, done) = progress(&tree, machine.heap(), entry, self.room / 2);
        let mut filled: Vec<_> =
            done.into_iter().map(|(part, value)| (part, self.operand(machine, value))).collect();
        // `x += e` shows the variable together with what was read from it.
        if let Expr::Compound { target, .. } = tree[site] {
            let old = filled.pop().map_or(HOLE.into(), |(_, old)| old);
            filled.push((target, format!("{}[{old}]", self.expr(target)).into()));
        }
        filled.extend(next.map(|next| (hole, next)));
        filled.sort_by_key(|(part, _)| part.index());
        print(&self.program, site, Some(Holes { hole, filled: &filled }), self.room)
    }
}

/// The part of its expression that a frame waits for, and those that it has the values of. Of a
/// call's arguments, that is only the `nearest`.
pub(super) fn progress(
    tree: &Tree,
    heap: &Heap,
    entry: &Entry,
    nearest: usize,
) -> (ExprId, Vec<(ExprId, Value)>) {
    let part = |index: usize| tree[written_as(tree, entry)].part(tree, index).unwrap_or(entry.site);
    match entry.frame {
        Frame::Argument { done, .. } | Frame::LastArgument { done } => {
            let count = heap[done].count;
            let arguments = (1..count).rev().map(part).zip(heap.operands_from(done)).take(nearest);
            (part(count), arguments.chain([(part(0), heap[done].first)]).collect())
        }
        Frame::Parts { done, .. } => {
            let parts = tree[entry.site].evaluated_parts(tree);
            let count = done.map_or(0, |done| heap[done].count);
            (
                parts[count],
                parts[..count]
                    .iter()
                    .rev()
                    .copied()
                    .zip(entry.frame.values(heap))
                    .take(nearest)
                    .collect(),
            )
        }
        Frame::Block { item, .. } => {
            (if let Expr::Item { value, .. } = tree[item] { value } else { item }, Vec::new())
        }
        Frame::Set { .. } => (part(1), Vec::new()),
        frame => match frame.values(heap).next() {
            Some(first) => (part(1), vec![(part(0), first)]),
            None => (part(0), Vec::new()),
        },
    }
}

/// The expression whose shape a frame has. That of a rebound operator is a call.
pub(super) fn written_as(tree: &Tree, entry: &Entry) -> ExprId {
    match (entry.frame, tree[entry.site]) {
        (Frame::Operand { .. } | Frame::LeftOperand { .. } | Frame::RightOperand { .. }, _) => {
            entry.site
        }
        (_, Expr::Unary { call: Some(call), .. } | Expr::Binary { call: Some(call), .. }) => call,
        _ => entry.site,
    }
}
