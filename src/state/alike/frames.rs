//! Whether two frames are the same. Only what is left to do counts, and not the code that is done.

use super::code::Head;
use super::{Comparison, Kind, Task, agree};
use crate::languages::Data;
use crate::machine::{Expr, HigherOrderCall, Primitive};
use crate::state::{Context, Continuation, Frame, Value, value_of_item};
use crate::syntax::{ExprId, Shape};

/// What a frame is left to do.
struct Rest<'t> {
    action: Action<'t>,
    values: Vec<Value>,
    code: Vec<ExprId>,
}

/// The shape and the length of each datum of a quasiquotation. A constant has no shape.
type Shapes = Vec<(Option<Shape>, usize)>;

#[derive(PartialEq)]
enum Action<'t> {
    Form(Head<'t>),
    /// A call, whether the program makes it or a built-in does.
    Call,
    /// In Scheme, `(+ 1 □)` is the operator's frame, and also a call of the value `+`.
    Operator(Primitive),
    /// `(□; e)`, which is also what the body of a loop waits in.
    Sequence,
    /// The rest of a block, with the name that the hole is for.
    Block(Option<&'t str>),
    Quotation(Shapes),
    HigherOrder(HigherOrderCall, bool),
    Update,
}

impl<'c> Comparison<'c> {
    pub(super) fn continuations(&mut self, ks: [Continuation; 2]) -> Option<()> {
        if !self.is_new(Kind::Frame, ks.map(|k| k.number)) {
            return Some(());
        }
        let top = |side: usize| self.states[side].frames_of(ks[side], usize::MAX).next();
        let (one, other) = match (top(0), top(1)) {
            (Some(one), Some(other)) => (one, other),
            (one, other) => return agree(one == other),
        };
        self.pending.push(Task::Continuations([one.below, other.below]));
        agree(one.env.is_some() == other.env.is_some())?;
        self.pending.extend(one.env.zip(other.env).map(|envs| Task::Envs(envs.into())));
        let [one, other] = [self.rest(0, one)?, self.rest(1, other)?];
        agree(one.action == other.action && one.values.len() == other.values.len())?;
        let values = one.values.into_iter().zip(other.values);
        self.pending.extend(values.map(|values| Task::Values(values.into())));
        self.all_code([one.code, other.code])
    }

    fn rest(&self, side: usize, Frame { site, context, values, .. }: Frame) -> Option<Rest<'c>> {
        let (action, code) = match context {
            Context::Expr { form, hole } => self.rest_of_form(side, form, hole, values.len())?,
            Context::LoopBody => (Action::Sequence, vec![site]),
            Context::BuiltInCall => (Action::Call, Vec::new()),
            Context::Update => (Action::Update, Vec::new()),
            Context::HigherOrder { kind, is_calling } => {
                let values = self.still_needed(side, kind, is_calling, &values)?;
                return Some(Rest {
                    action: Action::HigherOrder(kind, is_calling),
                    values,
                    code: Vec::new(),
                });
            }
        };
        let is_scheme = self.programs[side].language.values.data == Data::SExpressions;
        Some(match (&action, &values[..]) {
            (Action::Call, [Value::Primitive(builtin), operands @ ..]) if is_scheme => {
                Rest { action: Action::Operator(builtin.op), values: operands.to_vec(), code }
            }
            _ => Rest { action, values, code },
        })
    }

    fn rest_of_form(
        &self,
        side: usize,
        form: ExprId,
        hole: ExprId,
        done: usize,
    ) -> Option<(Action<'c>, Vec<ExprId>)> {
        let tree = &*self.programs[side].tree;
        let parts = self.parts(side, form);
        let later = |count: usize| parts.get(count..).map(<[_]>::to_vec);
        let head = || Action::Form(self.head(side, form));
        Some(match tree[form] {
            Expr::Call { .. } => (Action::Call, later(done + 1)?),
            Expr::Unary { op, .. } | Expr::Binary { op, .. } => {
                (Action::Operator(op), later(done + 1)?)
            }
            Expr::Sequence { second, .. } => (Action::Sequence, vec![second]),
            Expr::Block { items, .. } => {
                let index =
                    tree[items].iter().position(|&item| value_of_item(tree, item) == hole)?;
                let name = match tree[parts[index]] {
                    Expr::Item { target, .. } => Some(tree.name(tree.variable(target)?.name)),
                    _ => None,
                };
                (Action::Block(name), later(index + 1)?)
            }
            // The test is evaluated again, and the variable is assigned.
            Expr::While { .. } => (head(), parts),
            Expr::Set { target, .. } => (head(), vec![target]),
            Expr::Compound { .. } => (head(), parts[..2 - done.min(1)].to_vec()),
            Expr::Quote { .. } => {
                let holes = tree[form].evaluated_parts(tree).iter().skip(done + 1);
                let (shapes, data) = self.data_of(side, form);
                (Action::Quotation(shapes), data.into_iter().chain(holes.copied()).collect())
            }
            _ => (head(), later(done + 1)?),
        })
    }

    /// The lists of a quasiquotation with their lengths, and its constants, but not its expressions.
    fn data_of(&self, side: usize, quote: ExprId) -> (Shapes, Vec<ExprId>) {
        let tree = &*self.programs[side].tree;
        let mut shapes = Vec::new();
        let mut constants = Vec::new();
        let mut pending = self.parts(side, quote);
        while let Some(datum) = pending.pop() {
            let Expr::Datum { shape, items } = tree[datum] else {
                shapes.push((None, 0));
                constants.push(datum);
                continue;
            };
            shapes.push((Some(shape), items.len()));
            if !matches!(shape, Shape::Unquoted | Shape::Spliced) {
                pending.extend(&tree[items]);
            }
        }
        (shapes, constants)
    }

    /// Of the values that the frame of `map` or its like holds, those that it will use again.
    fn still_needed(
        &self,
        side: usize,
        kind: HigherOrderCall,
        is_calling: bool,
        held: &[Value],
    ) -> Option<Vec<Value>> {
        let state = self.states[side];
        let [function, result, lists @ ..] = held else { return None };
        let mut needed = vec![function.clone()];
        needed.extend((is_calling || kind != HigherOrderCall::Fold).then(|| result.clone()));
        for list in lists {
            let &Value::Pair(pair) = list else { return None };
            let pair = state.pair(pair)?;
            needed.extend(
                (is_calling || kind == HigherOrderCall::Filter).then(|| state.contents(pair.head)),
            );
            needed.push(pair.tail);
        }
        Some(needed)
    }
}
