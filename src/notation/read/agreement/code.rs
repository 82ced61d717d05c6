//! Expressions. How each is spelled does not count, and dots stand for anything.

use super::findings::{Cause, Event};
use super::{Agreement, Subject};
use crate::notation::read::code::gap_named;
use crate::state::{Head, without_empty_let};
use crate::syntax::{ExprId, Symbol};
use crate::wording::pattern;

impl Agreement<'_> {
    pub(super) fn code(&mut self, own: ExprId, expr: ExprId) {
        if !self.is_code(own, expr) {
            self.differ(Cause::Differs);
        }
    }

    /// Whether `own` is `expr`. If so, its gaps are noted.
    pub(super) fn is_code(&mut self, own: ExprId, expr: ExprId) -> bool {
        let code = &mut self.reader.code;
        let meant = if code.is_definition(expr) { code.as_definition(own) } else { own };
        let is_same = code.are_alike(meant, expr) || self.is_same_tree(meant, expr);
        if !is_same {
            let Some((text, gap)) = self.reader.code.with_gaps(own) else { return false };
            let whole = self.reader.code.text(expr);
            let is_whole_part =
                self.here.subject == Subject::Expr && self.reader.code.gap(own).is_some();
            let [text, whole] = [text, whole].map(|it| pattern::squeezed(&it));
            if !(self.reader.spend(whole.len() / 16) && pattern::matches(&text, &whole)) {
                return false;
            }
            if is_whole_part { self.left_out() } else { self.inner_gap(gap) }
        }
        self.events.push(Event::Code(own, expr));
        true
    }

    /// Whether the variable `own` is `name`.
    pub(super) fn is_variable(&mut self, own: Symbol, name: Symbol) -> bool {
        let gap = gap_named(self.reader.code.tree().name(own));
        gap.inspect(|&gap| self.inner_gap(gap)).is_some() || own == name
    }

    /// Two texts may be one tree, as `λx y. x` and `λx. λy. x` are.
    fn is_same_tree(&self, own: ExprId, expr: ExprId) -> bool {
        let tree = self.reader.code.tree();
        let mut pending = vec![[own, expr]];
        while let Some(pair) = pending.pop() {
            let [one, other] = pair.map(|it| without_empty_let(tree, it));
            let [own_parts, parts] = [one, other].map(|it| Vec::from_iter(tree[it].parts(tree)));
            if own_parts.len() != parts.len() || Head::of(tree, one) != Head::of(tree, other) {
                return false;
            }
            pending.extend(own_parts.into_iter().zip(parts).map(<[ExprId; 2]>::from));
        }
        true
    }
}
