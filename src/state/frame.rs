//! The frames of a [`State`](super::State): each is an expression with a hole.

use super::value::Bookmark;
use super::{Env, Value};
use crate::machine::{Expr, HigherOrderCall, Tree};
use crate::syntax::ExprId;
use crate::wording::name::Name;

/// The name of a continuation, kn, after the step that pushed its top frame. `Show` is k0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Continuation {
    pub number: u64,
    pub(super) bookmark: Bookmark,
}

/// `kn = (f(v, □, e), env) : below`
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    pub number: u64,
    /// The expression that it is left over from.
    pub site: ExprId,
    pub context: Context,
    /// The values that it holds, earliest first.
    pub values: Vec<Value>,
    /// How many values after the first have not been taken from the machine.
    pub omitted_values: usize,
    pub env: Option<Env>,
    pub below: Continuation,
}

/// What is around a frame's hole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Context {
    /// The expression `form`, with its part `hole` being evaluated, and the frame's values for the
    /// parts before that. The form is the frame's site, or for a rebound operator, a call.
    Expr { form: ExprId, hole: ExprId },
    /// `(□; while e do b)`
    LoopBody,
    /// `(f v … □)`, a call that a built-in makes.
    BuiltInCall,
    /// `(cons □ (map f l))`, or while it `is_calling`, `(cons (f □) (map f l))`.
    HigherOrder { kind: HigherOrderCall, is_calling: bool },
    /// `(update a □)`, where the cell is the frame's one value.
    Update,
    /// `(λx. □)`, where the term for x is the frame's one value.
    UnderLambda,
}

impl Continuation {
    pub fn name(self) -> Name {
        Name::Continuation(self.number)
    }
}

impl Frame {
    /// The parts of its form that are done, with their values: the `nearest` ones before the hole,
    /// and a call's function.
    pub fn parts_done(&self, tree: &Tree, nearest: usize) -> Vec<(ExprId, &Value)> {
        let Context::Expr { form, .. } = self.context else { return Vec::new() };
        let is_call = matches!(tree[form], Expr::Call { .. });
        let (function, others) = self.values.split_at(self.values.len().min(usize::from(is_call)));
        let indices = (0..self.values.len() + self.omitted_values).rev();
        let latest_first = indices.zip(others.iter().rev()).take(nearest);
        let done = latest_first.chain(function.iter().enumerate());
        done.filter_map(|(index, value)| Some((evaluated_part(tree, form, index)?, value)))
            .collect()
    }
}

/// The part of `form` that is evaluated after `count` others.
pub fn evaluated_part(tree: &Tree, form: ExprId, count: usize) -> Option<ExprId> {
    match (tree[form], tree[form].evaluated_parts(tree)) {
        (Expr::Set { value, .. }, _) => Some(value),
        // The frame of a guard starts with the guard's own clause.
        (Expr::Match { clauses, .. }, _) if count == 1 => {
            tree.clause(*tree[clauses].first()?)?.guard
        }
        (other, []) => other.part(tree, count),
        (_, parts) => parts.get(count).copied(),
    }
}

/// The part of a block's `item` that is evaluated.
pub fn value_of_item(tree: &Tree, item: ExprId) -> ExprId {
    if let Expr::Item { value, .. } = tree[item] { value } else { item }
}
