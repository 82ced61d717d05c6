//! Quotations and quasiquotations.

use super::atoms::escape;
use super::lower::{Lowering, Node, Rule};
use crate::error::Error;
use crate::languages::parse::Lowered;
use crate::machine::Expr;
use crate::syntax::{Constant, ExprId, Shape, Span};

/// Each mark, and the word that it is short for.
const MARKS: [(&str, &str); 4] =
    [("'", "quote"), ("`", "quasiquote"), (",", "unquote"), (",@", "unquote-splicing")];

/// The expressions inside a quasiquotation. A quotation can have none.
type Holes<'h> = Option<&'h mut Vec<ExprId>>;

impl Lowering<'_> {
    pub fn quotation(&mut self, datum: &Node, is_quasi: bool, span: Span) -> Lowered {
        let mut holes = Vec::new();
        let datum = self.datum(datum, &mut is_quasi.then_some(&mut holes), false)?;
        let holes = self.builder.tree.add_list(&holes);
        Ok(self.add(Expr::Quote { datum, holes }, if is_quasi { "`" } else { "'" }, span))
    }

    fn datum(&mut self, node: &Node, holes: &mut Holes, can_splice: bool) -> Lowered {
        // `,e` and `(unquote e)` are one datum.
        let word = match (node.rule, &node.parts[..]) {
            (Rule::quoted | Rule::list, [first, _]) => {
                MARKS.iter().find(|&&(mark, word)| first.text == mark || first.text == word)
            }
            _ => None,
        };
        let (shape, items) = match (node.rule, &node.parts[..], word.map(|&(_, word)| word)) {
            (Rule::atom, ..) => {
                return self.atom(node, |this, name| Ok(this.symbol(name.text, name.span)));
            }
            (Rule::string, ..) => return self.builder.string(node.span, escape),
            (_, _, Some("quasiquote")) if holes.is_some() => {
                let message = "a quasiquotation inside another is not supported";
                return Err(self
                    .builder
                    .unsupported(node.span, message)
                    .hint("build it with `list`"));
            }
            (_, _, Some("unquote-splicing")) if holes.is_some() && !can_splice => {
                return Err(self.builder.error(node.span, "`,@` must be an item of a list"));
            }
            (_, [_, inner], Some(word @ ("unquote" | "unquote-splicing")))
                if let Some(holes) = holes =>
            {
                let hole = self.expr(inner)?;
                holes.push(hole);
                (if word == "unquote" { Shape::Unquoted } else { Shape::Spliced }, vec![hole])
            }
            (Rule::quoted, [mark, inner], Some(word)) => {
                (Shape::List, vec![self.symbol(word, mark.span), self.datum(inner, holes, true)?])
            }
            (Rule::vector, [_, list], _) => (Shape::Vector, self.data(&list.parts, holes)?),
            (_, [], _) => return Ok(self.builder.constant(Constant::Nil, node.span)),
            (_, [firsts @ .., dot, tail], _) if dot.text == "." && !firsts.is_empty() => {
                let mut items = self.data(firsts, holes)?;
                items.push(self.datum(tail, holes, false)?);
                (Shape::Dotted, items)
            }
            (_, items, _) => (Shape::List, self.data(items, holes)?),
        };
        let items = self.builder.tree.add_list(&items);
        Ok(self.builder.add(Expr::Datum { shape, items }, node.span))
    }

    pub fn data(&mut self, nodes: &[Node], holes: &mut Holes) -> Result<Vec<ExprId>, Error> {
        nodes.iter().map(|node| self.datum(node, holes, true)).collect()
    }

    pub fn symbol(&mut self, name: &str, span: Span) -> ExprId {
        let name = self.builder.tree.intern(name);
        self.builder.constant(Constant::Symbol(name), span)
    }
}
