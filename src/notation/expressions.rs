//! Prints an expression on one line, from its language's layout of each node.
//!
//! Nodes are laid out from the root downward until there is more text than could be shown. So a
//! short text of a huge expression is quick to make, and no depth needs recursion.

use std::borrow::Cow;

use super::WHOLE;
use crate::languages::{Layout, Level, Piece, Program};
use crate::machine::Expr;
use crate::syntax::ExprId;
use crate::wording::text::{CHARACTERS, ELLIPSIS, Text, clipped};

/// What a frame shows in place of some parts of its expression.
pub struct Holes<'a> {
    pub hole: ExprId,
    /// How the notation writes a hole.
    pub mark: &'a str,
    /// Values, which may include a text for the hole itself.
    pub filled: &'a [(ExprId, Text)],
}

/// A part of the expression, and its pieces once it has been laid out.
struct Node<'t> {
    expr: ExprId,
    /// The level that its place asks for, or `None` if it is inline.
    wanted: Option<Level>,
    pieces: Vec<Piece<'t>>,
    /// The index of the node for its first part. Those for the others follow.
    first_part: usize,
}

/// The text of `root`. It is whole if it fits in `max_width`; if not, it still needs to be fitted.
pub fn print(program: &Program, root: ExprId, holes: Option<Holes>, max_width: usize) -> Text {
    let mut nodes = vec![Node { expr: root, wanted: Some(0), pieces: Vec::new(), first_part: 0 }];
    let mut next = 0;
    let mut length = 0;
    while next < nodes.len() && length <= 2 * max_width {
        let Node { expr, wanted, .. } = nodes[next];
        if next == 0 || replacement(&holes, expr).is_none() {
            let pieces =
                lay_out(program, expr, wanted, holes.as_ref().map(|holes| holes.hole), max_width);
            let first_part = nodes.len();
            for piece in &pieces {
                let (expr, wanted) = match *piece {
                    Piece::Part(part, level) => (part, Some(level)),
                    Piece::Inline(part) => (part, None),
                    Piece::Text(ref text) => {
                        length += text.chars().count();
                        continue;
                    }
                    _ => continue,
                };
                nodes.push(Node { expr, wanted, pieces: Vec::new(), first_part: 0 });
            }
            nodes[next] = Node { expr, wanted, pieces, first_part };
        }
        next += 1;
    }
    assemble(program, &nodes, &holes, max_width)
}

fn replacement<'a>(holes: &Option<Holes<'a>>, expr: ExprId) -> Option<Cow<'a, Text>> {
    let holes = holes.as_ref()?;
    match holes.filled.binary_search_by_key(&expr.index(), |(part, _)| part.index()) {
        Ok(found) => Some(Cow::Borrowed(&holes.filled[found].1)),
        Err(_) => (expr == holes.hole).then(|| Cow::Owned(holes.mark.into())),
    }
}

/// One node's pieces, in brackets if its place needs them, and with names spelled out.
fn lay_out(
    program: &Program,
    expr: ExprId,
    wanted: Option<Level>,
    hole: Option<ExprId>,
    max_width: usize,
) -> Vec<Piece<'_>> {
    let tree = &*program.tree;
    let language = program.language;
    let mut layout = Layout {
        tree,
        inline: wanted.is_none(),
        hole,
        window: max_width / 2,
        pieces: Vec::with_capacity(8),
    };
    let level = (language.layout)(&mut layout, expr);
    let mut pieces = layout.pieces;
    if wanted.is_some_and(|wanted| level < wanted) {
        let (open, close) = (language.brackets)(level);
        pieces.insert(0, Piece::Text(open.into()));
        pieces.push(Piece::Text(close.into()));
    }
    for piece in &mut pieces {
        if let Piece::Name(binder) = *piece {
            *piece = Piece::Text(tree.binder_name(binder).into());
        }
        if let Piece::Text(text) = piece
            && text.len() > max_width
        {
            *text = clipped(text, max_width, CHARACTERS).into_owned().into();
        }
    }
    pieces
}

fn assemble(program: &Program, nodes: &[Node], holes: &Option<Holes>, max_width: usize) -> Text {
    // Each node being written: its remaining pieces, its next part, and whether it can be dropped.
    let mut stack = vec![(nodes[0].pieces.iter(), nodes[0].first_part, false)];
    let mut text = Text::default();
    let shortens = max_width < WHOLE;
    while let Some((pieces, next_part, droppable)) = stack.last_mut() {
        match pieces.next() {
            Some(Piece::Text(piece)) => _ = text.push_str(piece),
            Some(Piece::Open) if shortens => _ = text.open(),
            Some(Piece::Close) if shortens => _ = text.close(),
            Some(Piece::Part(..) | Piece::Inline(_)) => {
                let part = &nodes[*next_part];
                *next_part += 1;
                if let Some(replacement) = replacement(holes, part.expr) {
                    text.push(&replacement);
                } else if part.pieces.is_empty() {
                    text.push_str(ELLIPSIS.encode_utf8(&mut [0; 4]));
                } else {
                    let is_atom =
                        matches!(program.tree[part.expr], Expr::Variable(_) | Expr::Constant(_));
                    let droppable = shortens && part.wanted.is_some() && !is_atom;
                    if droppable {
                        text.open();
                    }
                    stack.push((part.pieces.iter(), part.first_part, droppable));
                }
            }
            Some(_) => {}
            None => {
                if *droppable {
                    text.close();
                }
                stack.pop();
            }
        }
    }
    text
}
