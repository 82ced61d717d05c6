//! What a frame is left to do. Two frames are the same if that is, whatever code they have done.

use super::{Context, Head, value_of_item};
use crate::machine::{Expr, HigherOrderCall, Primitive, Tree};
use crate::syntax::{ExprId, Shape};

/// All of a frame but its values and its environment.
pub struct Remainder<'t> {
    pub action: Action<'t>,
    /// The code that it has still to run.
    pub code: Vec<ExprId>,
}

/// The shape and the length of each datum of a quasiquotation. A constant has no shape.
type Shapes = Vec<(Option<Shape>, usize)>;

#[derive(PartialEq)]
pub enum Action<'t> {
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
    UnderLambda,
}

impl<'t> Remainder<'t> {
    /// That of the frame with this `site` and `context`, when so many of its parts are `done`.
    pub fn of(tree: &'t Tree, site: ExprId, context: Context, done: usize) -> Option<Self> {
        let (action, code) = match context {
            Context::Expr { form, hole } => of_form(tree, form, hole, done)?,
            Context::LoopBody => (Action::Sequence, vec![site]),
            Context::BuiltInCall => (Action::Call, Vec::new()),
            Context::Update => (Action::Update, Vec::new()),
            Context::UnderLambda => (Action::UnderLambda, Vec::new()),
            Context::HigherOrder { kind, is_calling } => {
                (Action::HigherOrder(kind, is_calling), Vec::new())
            }
        };
        Some(Remainder { action, code })
    }
}

/// Of the values `held` by the frame of `map` or its like, those that it will use again. They are
/// its function, its result so far, and lists, which `split` takes apart.
pub fn still_needed<T: Clone>(
    kind: HigherOrderCall,
    is_calling: bool,
    held: &[T],
    split: impl Fn(&T) -> Option<[T; 2]>,
) -> Option<Vec<T>> {
    let [function, result, lists @ ..] = held else { return None };
    if kind == HigherOrderCall::Sort {
        return Some(held.to_vec());
    }
    let mut needed = Vec::from_iter((is_calling || !kind.calls_once()).then(|| function.clone()));
    needed.extend(kind.needs_result(is_calling).then(|| result.clone()));
    for list in lists {
        let [item, rest] = split(list)?;
        needed.extend((is_calling || !kind.forgets_items()).then_some(item));
        needed.push(rest);
    }
    Some(needed)
}

fn of_form(
    tree: &Tree,
    form: ExprId,
    hole: ExprId,
    done: usize,
) -> Option<(Action<'_>, Vec<ExprId>)> {
    let parts = Vec::from_iter(tree[form].parts(tree));
    let later = |count: usize| parts.get(count..).map(<[_]>::to_vec);
    let head = || Action::Form(Head::of(tree, form));
    Some(match tree[form] {
        Expr::Call { .. } => (Action::Call, later(done + 1)?),
        Expr::Unary { op, .. } | Expr::Binary { op, .. } => {
            (Action::Operator(op), later(done + 1)?)
        }
        Expr::Sequence { second, .. } => (Action::Sequence, vec![second]),
        Expr::Block { items, .. } => {
            let index = tree[items].iter().position(|&item| value_of_item(tree, item) == hole)?;
            let name = match tree[parts[index]] {
                Expr::Item { target, .. } => Some(tree.name(tree.variable(target)?.name)),
                _ => None,
            };
            (Action::Block(name), later(index + 1)?)
        }
        Expr::Match { .. } if done > 0 => {
            let (&own, later) = tree.clauses_from(form, hole).split_first()?;
            let own = tree.clause(own)?;
            (head(), [&[own.pattern, own.body], later].concat())
        }
        // The test is evaluated again, and the variable is assigned.
        Expr::While { .. } => (head(), parts),
        Expr::Set { target, .. } => (head(), vec![target]),
        Expr::Compound { .. } => (head(), parts[..2 - done.min(1)].to_vec()),
        Expr::Quote { .. } => {
            let holes = tree[form].evaluated_parts(tree).iter().skip(done + 1);
            let (shapes, data) = data_of(tree, form);
            (Action::Quotation(shapes), data.into_iter().chain(holes.copied()).collect())
        }
        _ => (head(), later(done + 1)?),
    })
}

/// The lists of a quasiquotation with their lengths, and its constants, but not its expressions.
fn data_of(tree: &Tree, quote: ExprId) -> (Shapes, Vec<ExprId>) {
    let mut shapes = Vec::new();
    let mut constants = Vec::new();
    let mut pending = Vec::from_iter(tree[quote].parts(tree));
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
