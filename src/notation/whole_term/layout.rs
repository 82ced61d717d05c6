//! Lays out one expression of a term, from its root downward, until there is no more room.

use super::{Filling, Part, Plug, Reading};
use crate::languages::{ATOM, Layout, Level, Piece};
use crate::machine::Expr;
use crate::notation::BRIEF;
use crate::syntax::{ExprId, Symbol, Variable};
use crate::wording::text::{CHARACTERS, ELLIPSIS, clipped};

enum Written {
    Text(String),
    Node(usize),
    Plug,
}

impl<'r> Reading<'r> {
    /// Lays out `root` level by level until `room` is used, and puts the pieces together.
    pub(super) fn write(&mut self, root: Part, filling: Option<&Filling>, room: usize) -> Plug {
        let mut pending = vec![(root, Some(0))];
        let mut nodes: Vec<Vec<Written>> = Vec::new();
        let mut root_level = ATOM;
        let mut length = 0;
        while let Some(&(part, wanted)) = pending.get(nodes.len()) {
            let mut pieces = Vec::new();
            let level = match self.resolved(part) {
                Part::Plug => {
                    pieces.push(Written::Plug);
                    filling.map_or(ATOM, |filling| filling.plug.level)
                }
                Part::Code { expr, is_in_frame, .. }
                    if length > room
                        && !is_in_frame
                        && self.reader.program.tree.variable(expr).is_none() =>
                {
                    self.is_shortened = true;
                    pieces.push(Written::Text(ELLIPSIS.into()));
                    ATOM
                }
                Part::Value(value) => {
                    let (text, level) =
                        self.value(value, room.saturating_sub(length).max(BRIEF / 4));
                    pieces.push(Written::Text(text));
                    level
                }
                Part::Code { expr, root, env, is_in_frame } => {
                    let filling = filling.filter(|_| is_in_frame);
                    let (level, laid_out) =
                        self.lay_out(expr, root, wanted, filling.map(|filling| filling.hole));
                    for piece in laid_out {
                        let (expr, wanted) = match piece {
                            Piece::Part(part, level) => (part, Some(level)),
                            Piece::Inline(part) => (part, None),
                            Piece::Text(text) => {
                                pieces.push(Written::Text(
                                    clipped(&text, BRIEF, CHARACTERS).into_owned(),
                                ));
                                continue;
                            }
                            Piece::Name(_) | Piece::Open | Piece::Close => continue,
                        };
                        // Code on the way to the hole is never left out.
                        let is_in_frame =
                            filling.is_some_and(|filling| self.holds(expr, filling.hole));
                        let filled = filling.and_then(|filling| filling.part(expr));
                        pieces.push(Written::Node(pending.len()));
                        pending.push((
                            filled.unwrap_or(Part::Code { expr, root, env, is_in_frame }),
                            wanted,
                        ));
                    }
                    level
                }
            };
            if wanted.is_some_and(|wanted| level < wanted) {
                let (open, close) = (self.reader.program.language.brackets)(level);
                pieces.insert(0, Written::Text(open.into()));
                pieces.push(Written::Text(close.into()));
            }
            length += pieces
                .iter()
                .map(|piece| if let Written::Text(text) = piece { text.len() } else { 1 })
                .sum::<usize>();
            root_level = if nodes.is_empty() { level } else { root_level };
            nodes.push(pieces);
        }
        assembled(&nodes, root_level, filling.map(|filling| filling.plug))
    }

    /// Whether `expr` is a part of a quotation or of a block that may have the hole, or a value, in it.
    fn holds(&self, expr: ExprId, hole: ExprId) -> bool {
        let tree = &self.reader.program.tree;
        let is_part_of_a_form = matches!(tree[expr], Expr::Datum { .. } | Expr::Item { .. });
        is_part_of_a_form && tree.span(expr).start <= tree.span(hole).end
    }

    fn lay_out(
        &mut self,
        expr: ExprId,
        root: ExprId,
        wanted: Option<Level>,
        hole: Option<ExprId>,
    ) -> (Level, Vec<Piece<'r>>) {
        let program = &self.reader.program;
        let tree = &*program.tree;
        if let Some(Variable { name, .. }) = tree.variable(expr) {
            if self.reader.scopes.is_bound_in(expr, root) {
                return (ATOM, vec![Piece::Text(self.bound_name(name).into())]);
            }
            self.free.insert(name);
        }
        let mut layout =
            Layout { tree, inline: wanted.is_none(), hole, window: BRIEF, pieces: Vec::new() };
        let level = (program.language.layout)(&mut layout, expr);
        for piece in &mut layout.pieces {
            if let Piece::Name(binder) = *piece {
                let is_definition =
                    matches!(tree[expr], Expr::Define { .. } | Expr::DefineRec { .. });
                *piece = Piece::Text(
                    if is_definition {
                        tree.binder_name(binder).to_owned()
                    } else {
                        self.bound_name(tree[binder].name)
                    }
                    .into(),
                );
            }
        }
        (level, layout.pieces)
    }

    fn bound_name(&mut self, name: Symbol) -> String {
        self.bound.insert(name);
        let tree = &self.reader.program.tree;
        let mut text = tree.name(name).to_owned();
        while self.avoided.contains(&name) && tree.symbol(&text).is_some() {
            text.push('\'');
        }
        text
    }
}

impl Filling<'_> {
    fn part(&self, expr: ExprId) -> Option<Part> {
        let value = self.values.iter().find(|&&(part, _)| part == expr);
        value.map(|&(_, value)| Part::Value(value)).or((expr == self.hole).then_some(Part::Plug))
    }
}

fn assembled(nodes: &[Vec<Written>], level: Level, plug: Option<&Plug>) -> Plug {
    let mut whole = Plug { text: String::new(), level, redex: 0..0 };
    let mut unfinished = vec![nodes[0].iter()];
    while let Some(pieces) = unfinished.last_mut() {
        match (pieces.next(), plug) {
            (Some(Written::Text(text)), _) => whole.text += text,
            (Some(&Written::Node(node)), _) => unfinished.push(nodes[node].iter()),
            (Some(Written::Plug), Some(plug)) => {
                whole.redex =
                    whole.text.len() + plug.redex.start..whole.text.len() + plug.redex.end;
                whole.text += &plug.text;
            }
            (Some(Written::Plug), None) => {}
            (None, _) => _ = unfinished.pop(),
        }
    }
    whole
}
