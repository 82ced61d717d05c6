//! Frames, as the program's own syntax with a hole in it.

use std::fmt::Write;
use std::sync::Arc;

use super::printer::{Holes, print};
use super::{HOLE, Notation, WHOLE};
use crate::machine::{Entry, Frame, Heap, Machine, Value};
use crate::syntax::{Expr, ExprId, Tree};
use crate::text::Text;

impl Notation {
    /// `(□ + e, ρ1)`, `(3 + □)`
    pub fn frame(&mut self, machine: &Machine, entry: &Entry) -> Text {
        let mut text = Text::from("(");
        match entry.frame {
            Frame::Show => return "Show".into(),
            Frame::Update { cell } => {
                _ = write!(text, "update {} {HOLE}", machine.heap()[cell].name)
            }
            Frame::WhileBody { .. } => {
                _ = text.push_str(HOLE).push_str("; ").open().push(&self.expr(entry.site)).close()
            }
            _ if held_values(machine.heap(), entry.frame).next().is_some() => {
                _ = text.push(&self.with_hole(machine, entry))
            }
            // A frame with no value in it reads the same every time.
            _ => {
                let site = written_as(&self.program.tree, entry);
                let known = self
                    .frames
                    .get(&site)
                    .cloned()
                    .unwrap_or_else(|| Arc::new(self.with_hole(machine, entry)));
                text.push(&known);
                if self.room < WHOLE {
                    self.frames.entry(site).or_insert(known);
                }
            }
        }
        if let Some(env) = entry.frame.env() {
            let _ = write!(text, ", ρ{}", machine.heap()[env].number);
        }
        text.push_str(")");
        text.into_fitted(self.room)
    }

    /// The frame's expression with values for the parts that are done, and a hole for the next.
    fn with_hole(&mut self, machine: &Machine, entry: &Entry) -> Text {
        let (tree, heap) = (self.program.tree.clone(), machine.heap());
        let site = written_as(&tree, entry);
        let mut filled = Vec::new();
        let hole = match (entry.frame, tree[site]) {
            (Frame::Function { .. }, Expr::Call { function, .. }) => function,
            (_, Expr::Call { function, arguments }) => {
                let (callee, done) = match entry.frame {
                    Frame::Argument { done, .. } | Frame::LastArgument { done } => {
                        (heap[done].first, heap[done].count - 1)
                    }
                    _ => (held_values(heap, entry.frame).next().unwrap_or(Value::Unset), 0),
                };
                filled.push((function, self.mention(machine, callee)));
                let nearest = tree[arguments][..done].iter().rev().take(self.room / 2);
                for (&argument, value) in nearest.zip(held_values(heap, entry.frame)) {
                    filled.push((argument, self.mention(machine, value)));
                }
                tree[arguments][done]
            }
            (Frame::RightOperand { left: value, .. }, Expr::Binary { left, right, .. }) => {
                filled.push((left, self.mention(machine, value)));
                right
            }
            (_, Expr::Compound { target, value, .. }) => {
                let old = held_values(heap, entry.frame).next();
                let shown = old.map_or(HOLE.into(), |old| self.mention(machine, old));
                filled.push((target, format!("{}[{shown}]", self.expr(target)).into()));
                if old.is_some() { value } else { target }
            }
            (
                _,
                Expr::Unary { operand: first, .. }
                | Expr::Binary { left: first, .. }
                | Expr::Logic { left: first, .. }
                | Expr::If { condition: first, .. }
                | Expr::While { condition: first, .. }
                | Expr::Let { value: first, .. }
                | Expr::RecValue { value: first, .. }
                | Expr::Define { value: first, .. }
                | Expr::Unpair { value: first, .. }
                | Expr::Set { value: first, .. }
                | Expr::Sequence { first, .. }
                | Expr::Orelse { first, .. },
            ) => first,
            _ => return HOLE.into(),
        };
        filled.sort_by_key(|(part, _)| part.index());
        print(&self.program, site, Some(Holes { hole, filled: &filled }), self.room)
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

/// The values in a frame, latest first.
pub fn held_values(heap: &Heap, frame: Frame) -> impl Iterator<Item = Value> {
    let (one, many) = match frame {
        Frame::OnlyArgument { function: value } | Frame::RightOperand { left: value, .. } => {
            (Some(value), None)
        }
        Frame::Update { cell } => (Some(Value::Place(cell)), None),
        Frame::Argument { done, .. }
        | Frame::LastArgument { done }
        | Frame::CompoundValue { old: done, .. } => (None, Some(done)),
        _ => (None, None),
    };
    one.into_iter().chain(many.into_iter().flat_map(|latest| heap.operands_from(latest)))
}
