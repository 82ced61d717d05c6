//! How a language's printer describes one node. `notation::expressions` puts the nodes together.

use std::borrow::Cow;

use super::operators::{ATOM, Level, Operator};
use crate::machine::{Expr, Tree};
use crate::syntax::{BinderId, Binders, Constant, ExprId, Exprs, Field};
use crate::wording::literals;
use crate::wording::text::ELLIPSIS;

/// The pieces of one node's text.
pub struct Layout<'t> {
    pub tree: &'t Tree,
    /// Whether the node continues its parent's text, like the `b -> e` of `fun a b -> e`.
    pub inline: bool,
    /// When the node is printed as a frame, the part that is shown as the hole, □.
    pub hole: Option<ExprId>,
    /// How many items of a list to print on each side of the hole. Any more become `…`.
    pub window: usize,
    pub pieces: Vec<Piece<'t>>,
}

#[derive(Clone)]
pub enum Piece<'t> {
    Text(Cow<'t, str>),
    Name(BinderId),
    /// A part, in brackets if its own level is lower than this.
    Part(ExprId, Level),
    /// A part that is laid out [inline](Layout::inline).
    Inline(ExprId),
    /// The start of some pieces that can be dropped together.
    Open,
    Close,
}

impl<'t> Layout<'t> {
    /// Writes `template` with each `$` replaced by the next piece, and gives back `level`.
    pub fn form<const N: usize>(
        &mut self,
        level: Level,
        template: &'t str,
        pieces: [Piece<'t>; N],
    ) -> Level {
        let mut pieces = pieces.into_iter();
        for text in template.split('$') {
            self.text(text);
            self.pieces.extend(pieces.next());
        }
        level
    }

    pub fn text(&mut self, text: impl Into<Cow<'t, str>>) {
        let text = text.into();
        if !text.is_empty() {
            self.pieces.push(Piece::Text(text));
        }
    }

    /// Whether `part` was written as part of this node, and is not a frame's hole.
    pub fn merges(&self, part: ExprId) -> bool {
        self.tree.spelling(part).merged && self.hole != Some(part)
    }

    /// Names, literals and infix operators, which all languages write alike.
    pub fn common(&mut self, expr: ExprId, operators: &'static [Operator]) -> Level {
        let tree = self.tree;
        match tree[expr] {
            Expr::Variable(variable) => self.text(tree.name(variable.name)),
            Expr::Constant(Constant::Int(small)) => self.text(small.to_string()),
            Expr::Constant(Constant::Big(index)) => self.text(tree.big_digits(index)),
            Expr::Constant(Constant::Bool(truth)) => self.text(truth.to_string()),
            Expr::Constant(Constant::Unit) => self.text("()"),
            Expr::Constant(Constant::Float(bits)) => {
                self.text(literals::float(f64::from_bits(bits)))
            }
            Expr::Constant(Constant::Fraction(index)) => {
                self.text(format!("{}/{}", tree.big_digits(index), tree.big_digits(index + 1)))
            }
            Expr::Constant(Constant::String(text)) => self.text(literals::quoted(tree.name(text))),
            Expr::Constant(Constant::Char(character)) => self.text(literals::character(character)),
            Expr::Constant(Constant::Symbol(name)) => self.text(tree.name(name)),
            other => match Operator::of(other, operators) {
                Some((operator, left, right)) => return self.infix(operator, left, right),
                None => self.text("?"),
            },
        }
        ATOM
    }

    fn infix(&mut self, operator: &'static Operator, left: ExprId, right: ExprId) -> Level {
        let level = operator.level;
        let [left_level, right_level] = operator.operand_levels();
        let symbol = Piece::Text(operator.symbol.into());
        let pieces = [Piece::Part(left, left_level), symbol, Piece::Part(right, right_level)];
        self.form(level, "$ $ $", pieces)
    }

    /// `f(a, b)`, where the call has `level` and the arguments need `inner`.
    pub fn call(
        &mut self,
        level: Level,
        function: ExprId,
        arguments: Exprs,
        inner: Level,
    ) -> Level {
        self.form(level, "$(", [Piece::Part(function, level)]);
        self.parts(&self.tree[arguments], inner, ", ");
        self.form(level, ")", [])
    }

    /// The parts with `separator` between them. Those furthest from the hole are dropped first.
    pub fn parts(&mut self, parts: &[ExprId], level: Level, separator: &'static str) {
        let part = |out: &mut Self, index: usize| out.pieces.push(Piece::Part(parts[index], level));
        self.list(parts.len(), self.centre(parts), separator, part);
    }

    /// The index of the hole among `parts`, or 0 if it is not one of them.
    pub fn centre(&self, parts: &[ExprId]) -> usize {
        // Parts are added to the tree in order, so their ids ascend.
        let index_of =
            |hole: ExprId| parts.binary_search_by_key(&hole.index(), |part| part.index());
        self.hole.and_then(|hole| index_of(hole).ok()).unwrap_or(0)
    }

    /// The fields of `record`, each as a `template` of its name and its value.
    pub fn fields(
        &mut self,
        record: ExprId,
        values: Exprs,
        separator: &'static str,
        template: fn(Field) -> &'static str,
    ) {
        let tree = self.tree;
        self.list(values.len(), self.centre(&tree[values]), separator, |out, index| {
            let field = tree.fields(record)[index];
            let name = Piece::Text(tree.name(field.name).into());
            out.form(ATOM, template(field), [name, Piece::Part(tree[values][index], 0)]);
        });
    }

    /// `count` items, each written by `item`, of which the one at `centre` is always shown.
    pub fn list(
        &mut self,
        count: usize,
        centre: usize,
        separator: &'static str,
        item: impl Fn(&mut Self, usize),
    ) {
        let start = centre.saturating_sub(self.window);
        let end = centre.saturating_add(self.window).min(count);
        self.pieces.extend((start..centre).map(|_| Piece::Open));
        if start > 0 {
            self.text(format!("{ELLIPSIS}{separator}"));
        }
        for index in start..end {
            if index > start {
                self.text(separator);
            }
            self.pieces.extend((index > centre).then_some(Piece::Open));
            item(self, index);
            self.pieces.extend((index < centre).then_some(Piece::Close));
        }
        if end < count {
            self.text(format!("{separator}{ELLIPSIS}"));
        }
        self.pieces.extend((centre + 1..end).map(|_| Piece::Close));
    }

    /// The name of the binder at `index`.
    pub fn nth_name(&self, names: Binders, index: usize) -> Piece<'t> {
        names.get(index).map_or(Piece::Text("?".into()), Piece::Name)
    }
}
