//! Finds a program's functions, and the names that its definitions give them.

use rustc_hash::FxHashMap;

use super::{Expr, ExprId, Symbol, Tree, TreeSize};

/// A function as it was written. In `let f x y = e`, two lambdas are one function.
#[derive(Clone, Copy, Debug)]
pub struct Function {
    pub name: Option<Symbol>,
    /// Its outermost lambda.
    pub site: ExprId,
    pub parameters: usize,
    /// Whether a local definition names it, and it can call itself by that name.
    pub is_recursive: bool,
}

impl<Op: Copy> Tree<Op> {
    /// Finds the functions that were added since the tree had the size `earlier`.
    pub fn find_functions(&mut self, earlier: TreeSize) {
        let mut names = FxHashMap::default();
        for expr in self.exprs_beyond(earlier) {
            let definitions = self.definitions(expr).into_iter();
            let is_recursive =
                matches!(self[expr], Expr::Rec { .. } | Expr::Loop { .. } | Expr::Item { .. });
            let functions = definitions.filter(|&(value, _)| self.lambda(value).is_some());
            names.extend(functions.map(|(value, name)| (value, (name, is_recursive))));
        }
        // A lambda is added to the tree after those inside it.
        for site in self.exprs_beyond(earlier).rev() {
            let Some(code) = self.lambda(site) else { continue };
            let outer = self.function_with_body(site).filter(|_| self.spelling(site).merged);
            let name = names.get(&site).map(|&(name, _)| name);
            let is_recursive = matches!(names.get(&site), Some((_, true)));
            let mut function =
                outer.unwrap_or(Function { name, site, parameters: 0, is_recursive });
            function.parameters += code.parameters.len();
            self.functions.insert(code.body, function);
        }
    }

    pub fn function_with_body(&self, body: ExprId) -> Option<Function> {
        self.functions.get(&body).copied()
    }

    /// The function whose outermost lambda is at `site`.
    pub fn function_at(&self, site: ExprId) -> Option<Function> {
        self.function_with_body(self.lambda(site)?.body).filter(|function| function.site == site)
    }

    /// The body of each lambda, with the function that it belongs to, in no particular order.
    pub fn functions(&self) -> impl Iterator<Item = (ExprId, Function)> {
        self.functions.iter().map(|(&body, &function)| (body, function))
    }

    /// The expressions that `expr` gives a name to, each with that name.
    fn definitions(&self, expr: ExprId) -> Vec<(ExprId, Symbol)> {
        match self[expr] {
            Expr::Let { name, value, .. }
            | Expr::RecValue { name, value, .. }
            | Expr::Define { name, value }
            | Expr::DefineRec { name, function: value }
            | Expr::Loop { name, function: value, .. } => vec![(value, self[name].name)],
            Expr::Rec { names, functions: values, .. } | Expr::Bind { names, values, .. } => {
                let names = names.iter().map(|binder| self[binder].name);
                self[values].iter().copied().zip(names).collect()
            }
            Expr::Item { target, value } | Expr::Set { target, value } => {
                Vec::from_iter(self.variable(target).map(|variable| (value, variable.name)))
            }
            _ => Vec::new(),
        }
    }
}
