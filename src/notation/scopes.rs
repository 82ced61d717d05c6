//! Which variables of an expression are bound inside it, and which functions are recursive.

use rustc_hash::FxHashMap;

use crate::languages::Program;
use crate::machine::Expr;
use crate::syntax::{ExprId, Symbol};

#[derive(Default)]
pub struct Scopes {
    depths: FxHashMap<ExprId, usize>,
    /// For each variable, the depth of the form that binds it.
    binder_depths: FxHashMap<ExprId, usize>,
    /// The name of each lambda that can call itself by one.
    pub recursive: FxHashMap<ExprId, Symbol>,
}

enum Visit {
    Expr(ExprId, usize),
    Enter(Symbol, usize),
    Leave(Symbol),
}

impl Scopes {
    pub fn of(program: &Program) -> Scopes {
        let tree = &*program.tree;
        let mut scopes = Scopes::default();
        let mut bound: FxHashMap<Symbol, Vec<usize>> = FxHashMap::default();
        let mut visits: Vec<Visit> =
            program.phrases.iter().map(|&phrase| Visit::Expr(phrase, 0)).collect();
        while let Some(visit) = visits.pop() {
            match visit {
                Visit::Enter(name, depth) => bound.entry(name).or_default().push(depth),
                Visit::Leave(name) => _ = bound.entry(name).or_default().pop(),
                Visit::Expr(expr, depth) => {
                    scopes.depths.insert(expr, depth);
                    let binder =
                        tree.variable(expr).and_then(|variable| bound.get(&variable.name)?.last());
                    scopes.binder_depths.extend(binder.map(|&binder| (expr, binder)));
                    scopes.note_recursion(program, expr);

                    let (binders, outside) = tree[expr].scope().unzip();
                    let names = || {
                        binders
                            .into_iter()
                            .flat_map(|binders| binders.iter())
                            .map(|binder| tree[binder].name)
                    };
                    let parts = || tree[expr].parts(tree).map(|part| Visit::Expr(part, depth + 1));
                    visits.extend(names().map(Visit::Leave));
                    visits.extend(parts().skip(outside.unwrap_or(0)));
                    visits.extend(names().map(|name| Visit::Enter(name, depth)));
                    visits.extend(parts().take(outside.unwrap_or(0)));
                }
            }
        }
        scopes
    }

    /// Whether `variable`, which is somewhere in `root`, has its binder there too.
    pub fn is_bound_in(&self, variable: ExprId, root: ExprId) -> bool {
        self.binder_depths
            .get(&variable)
            .zip(self.depths.get(&root))
            .is_some_and(|(binder, root)| binder >= root)
    }

    fn note_recursion(&mut self, program: &Program, expr: ExprId) {
        let tree = &*program.tree;
        match tree[expr] {
            Expr::Rec { names, functions, .. } => self.recursive.extend(
                tree[functions].iter().copied().zip(names.iter().map(|name| tree[name].name)),
            ),
            Expr::Loop { name, function, .. } => {
                _ = self.recursive.insert(function, tree[name].name)
            }
            Expr::Item { target, value } => {
                self.recursive.extend(tree.variable(target).map(|variable| (value, variable.name)))
            }
            _ => {}
        }
    }
}
