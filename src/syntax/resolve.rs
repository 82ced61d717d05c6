//! Decides, before the run, how each variable finds its binding under lexical scope.

use std::collections::HashMap;

use super::{BinderId, Binders, Expr, ExprId, Reach, Symbol, Tree};

/// The most bindings that a lookup walks past. A variable further away goes by name.
const NEAR: usize = 12;

#[derive(Clone, Copy)]
enum Task {
    Visit(ExprId),
    Enter(Binders),
    Leave(Binders),
}

/// Sets the [`Reach`] of every variable in one phrase.
///
/// Names from earlier phrases go by name, since a definition that fails binds nothing.
pub fn resolve(tree: &mut Tree, phrase: ExprId) {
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
                        None => {}
                    }
                }
                _ => schedule_parts(tree, expr, &mut tasks),
            },
        }
    }
    if let Expr::Define { name, .. } | Expr::DefineRec { name, .. } = tree[phrase] {
        tree.mark_indexed(name);
    }
}

/// Schedules the parts of `expr`, each under the names that it can see.
fn schedule_parts(tree: &Tree, expr: ExprId, tasks: &mut Vec<Task>) {
    let mut visit = |names: Option<Binders>, parts: &[ExprId]| {
        tasks.extend(names.map(Task::Leave));
        tasks.extend(parts.iter().copied().map(Task::Visit));
        tasks.extend(names.map(Task::Enter));
    };
    match tree[expr] {
        Expr::Constant(_) | Expr::Variable(_) | Expr::Raise => {}
        Expr::Lambda(lambda) => visit(Some(lambda.parameters), &[lambda.body]),
        Expr::Call { function, arguments } => {
            visit(None, &[function]);
            visit(None, &tree[arguments]);
        }
        Expr::Unary { call: Some(call), .. } | Expr::Binary { call: Some(call), .. } => {
            visit(None, &[call]);
        }
        Expr::Unary { operand: part, .. }
        | Expr::Debug { body: part }
        | Expr::Define { value: part, .. } => visit(None, &[part]),
        Expr::Binary { left: first, right: second, .. }
        | Expr::Logic { left: first, right: second, .. }
        | Expr::Sequence { first, second }
        | Expr::Orelse { first, second }
        | Expr::While { condition: first, body: second }
        | Expr::Set { target: first, value: second }
        | Expr::Compound { target: first, value: second, .. } => visit(None, &[first, second]),
        Expr::If { condition, then, otherwise, .. } => visit(None, &[condition, then, otherwise]),
        Expr::Let { name, value, body } => {
            visit(None, &[value]);
            visit(Some(name.into()), &[body]);
        }
        Expr::Unpair { names, value, body } => {
            visit(None, &[value]);
            visit(Some(names), &[body]);
        }
        Expr::Rec { names, functions, body } => {
            visit(Some(names), &[&tree[functions], &[body]].concat());
        }
        Expr::RecValue { name, value, body } => visit(Some(name.into()), &[value, body]),
        Expr::DefineRec { name, function: body } | Expr::Capture { name, body } => {
            visit(Some(name.into()), &[body]);
        }
    }
}
