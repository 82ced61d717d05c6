//! Program text as a part of a template. It gains brackets where the template would swallow it.

use super::definition::{Piece, Slot};
use super::{Notation, Printer};
use crate::languages::Data;
use crate::syntax::ExprId;
use crate::wording::text::Text;

const OPENING: [char; 4] = ['(', '[', '{', '⟨'];
const CLOSING: [char; 4] = [')', ']', '}', '⟩'];

impl Printer {
    /// Adds `expr` to `text`. Nothing follows the end of a template that `is_outermost`.
    pub(super) fn push_expr(
        &mut self,
        text: &mut Text,
        expr: ExprId,
        slot: Slot,
        is_outermost: bool,
    ) {
        let written = self.expr(expr);
        if self.notation.is_ambiguous(written.as_str(), slot, is_outermost) {
            let (open, close) = self.program.brackets(expr);
            text.push_str(open).push(&written).push_str(close);
        } else {
            text.push(&written);
        }
    }

    /// `x`, or for any but one plain parameter, `(x, y)`.
    pub(super) fn push_parameters(&self, text: &mut Text, lambda: ExprId) {
        let Some(code) = self.program.tree.lambda(lambda) else { return };
        let is_plain = code.parameters.len() == 1 && !code.has_rest;
        let separator = match self.program.language.values.data {
            Data::SExpressions | Data::Braces => " ",
            Data::Tuples | Data::Lists | Data::Parenthesised => ", ",
        };
        text.push_str(if is_plain { "" } else { "(" });
        for (index, parameter) in code.parameters.iter().enumerate() {
            text.push_str(if index == 0 { "" } else { separator });
            if index == self.most_values() {
                text.push_str("…");
                break;
            }
            text.push_str(if code.is_in_rest(index) { ". " } else { "" });
            text.push_str(self.program.tree.binder_name(parameter));
        }
        text.push_str(if is_plain { "" } else { ")" });
    }
}

impl Notation {
    /// Whether a reader could be unsure where `expr` starts or ends in its `slot`.
    pub(super) fn is_ambiguous(&self, expr: &str, slot: Slot, is_outermost: bool) -> bool {
        let runs_on_from_before = slot.before.is_some_and(|before| match before {
            Piece::Part(_) => true,
            Piece::Literal(literal) => {
                let literal = literal.trim_end();
                let joins = |last: char| last.is_alphanumeric() || ")]}+-*/×".contains(last);
                literal.chars().next_back().is_none_or(joins) || literal.ends_with(&self.k.hole)
            }
        });
        let next = match slot.after {
            None if is_outermost => Some(','),
            None | Some(Piece::Part(_)) => None,
            Some(Piece::Literal(literal)) => literal.trim_start().chars().next(),
        };
        let delimiter = next.filter(|&next| !next.is_alphanumeric() && !"([{".contains(next));
        let has = |wanted| outside_brackets(expr).any(|character| character == wanted);
        match delimiter.filter(|_| !runs_on_from_before) {
            // No language has these outside brackets.
            Some(',' | ')' | ']' | '}' | '⟩') => false,
            Some(delimiter) => has(delimiter) && has(' '),
            None => has(' '),
        }
    }
}

/// The characters of `expr` that are inside no bracket and no string.
fn outside_brackets(expr: &str) -> impl Iterator<Item = char> {
    let mut depth = 0_usize;
    let mut is_in_string = false;
    let mut is_escaped = false;
    expr.chars().filter(move |&character| {
        if is_in_string {
            is_in_string = is_escaped || character != '"';
            is_escaped = !is_escaped && character == '\\';
            return false;
        }
        is_in_string = character == '"';
        depth += usize::from(OPENING.contains(&character));
        let is_outside = depth == 0;
        depth = depth.saturating_sub(usize::from(CLOSING.contains(&character)));
        is_outside
    })
}
