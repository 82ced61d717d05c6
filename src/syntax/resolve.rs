//! Decides, before the run, how each variable finds its binding under lexical scope.

use std::collections::HashMap;

use super::{BinderId, Binders, Expr, ExprId, Reach, Symbol, Tree};

/// The most bindings that a lookup walks past. A variable further away is looked up by name.
const NEAR: usize = 12;

#[derive(Clone, Copy)]
enum Task {
    Visit(ExprId),
    Enter(Binders),
    Leave(Binders),
}

/// Sets the [`Reach`] of every variable in one phrase.
///
/// Names from earlier phrases are looked up by name. Their distance is not known in advance, since
/// a definition that fails binds nothing.
pub fn resolve<Op: Copy>(tree: &mut Tree<Op>, phrase: ExprId) {
    let mut in_scope: HashMap<Symbol, Vec<(usize, BinderId)>> = HashMap::new();
    let mut depth = 0;
    let mut tasks = vec![Task::Visit(phrase)];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Enter(binders) => {
                for binder in binders.iter() {
                    depth += 1;
                    in_scope.entry(tree[binder].name).or_default().push((depth, binder));
                }
            }
            Task::Leave(binders) => {
                for binder in binders.iter() {
                    depth -= 1;
                    in_scope.entry(tree[binder].name).or_default().pop();
                }
            }
            Task::Visit(expr) => match tree[expr] {
                Expr::Variable(variable) => {
                    match in_scope.get(&variable.name).and_then(|binders| binders.last()) {
                        Some(&(bound_at, _)) if depth - bound_at <= NEAR => {
                            tree.set_reach(expr, Reach::Near((depth - bound_at) as u8));
                        }
                        Some(&(_, binder)) => tree.mark_indexed(binder),
                        None => tree.mark_free(variable.name),
                    }
                }
                Expr::Unary { call: Some(call), .. } | Expr::Binary { call: Some(call), .. } => {
                    tasks.push(Task::Visit(call))
                }
                // A definition that assigns its name, or that a continuation may come back to, finds
                // the name already bound. That binding may be at any distance from the function.
                Expr::DefineRec { name, function } if tree[name].has_cell || expr != phrase => {
                    tree.mark_indexed(name);
                    tasks.push(Task::Visit(function));
                }
                Expr::Struct { names, .. } => names.iter().for_each(|name| tree.mark_indexed(name)),
                form => {
                    // A definition's name is for the phrases that follow.
                    if let Expr::Define { name, .. } | Expr::DefineRec { name, .. } = form {
                        tree.mark_indexed(name);
                    }
                    let mut parts = form.parts(tree).map(Task::Visit);
                    let scope = form.scope();
                    tasks.extend(
                        parts.by_ref().take(scope.map_or(usize::MAX, |(_, before)| before)),
                    );
                    if let Some((names, _)) = scope {
                        tasks.push(Task::Leave(names));
                        tasks.extend(parts);
                        tasks.push(Task::Enter(names));
                    }
                }
            },
        }
    }
}

impl<Op: Copy> Tree<Op> {
    /// The variables in `root` that it does not bind itself, in the order in which they are written.
    pub fn free_variables(&self, root: ExprId) -> Vec<ExprId> {
        let mut free = Vec::new();
        self.for_each_free(root, |site, _| free.push(site));
        free
    }

    /// Calls `found` with each of those, and with the binders that are around it, outermost first.
    pub fn for_each_free(&self, root: ExprId, mut found: impl FnMut(ExprId, &[BinderId])) {
        let mut around = Vec::new();
        let mut counts: HashMap<Symbol, usize> = HashMap::new();
        let mut tasks = vec![Task::Visit(root)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Enter(binders) => {
                    binders.iter().for_each(|it| *counts.entry(self[it].name).or_default() += 1);
                    around.extend(binders.iter());
                }
                Task::Leave(binders) => {
                    binders.iter().for_each(|it| *counts.entry(self[it].name).or_default() -= 1);
                    around.truncate(around.len() - binders.len());
                }
                Task::Visit(expr) if let Some(variable) = self.variable(expr) => {
                    if counts.get(&variable.name).is_none_or(|&count| count == 0) {
                        found(expr, &around);
                    }
                }
                Task::Visit(expr) => {
                    let mut inner = Vec::from_iter(self[expr].parts(self).map(Task::Visit));
                    if let Some((names, outside)) = self[expr].scope() {
                        inner.insert(outside.min(inner.len()), Task::Enter(names));
                        inner.push(Task::Leave(names));
                    }
                    tasks.extend(inner.into_iter().rev());
                }
            }
        }
    }
}
