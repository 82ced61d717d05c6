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
}

impl<Op: Copy> Tree<Op> {
    /// Finds the functions that were added since the tree had the size `earlier`.
    pub fn find_functions(&mut self, earlier: TreeSize) {
        let mut names = FxHashMap::default();
        for expr in self.exprs_beyond(earlier) {
            let definitions = self.definitions(expr).into_iter();
            names.extend(definitions.filter(|&(value, _)| self.lambda(value).is_some()));
        }
        // A lambda is added to the tree after those inside it.
        for site in self.exprs_beyond(earlier).rev() {
            let Some(code) = self.lambda(site) else { continue };
            let outer = self.function_with_body(site).filter(|_| self.spelling(site).merged);
            let name = names.get(&site).copied();
            let mut function = outer.unwrap_or(Function { name, site, parameters: 0 });
            function.parameters += code.parameters.len();
            self.functions.insert(code.body, function);
        }
    }

    pub fn function_with_body(&self, body: ExprId) -> Option<Function> {
        self.functions.get(&body).copied()
    }

    /// The name that a definition gives to the lambda at `site`.
    pub fn function_name(&self, site: ExprId) -> Option<&str> {
        let function = self.function_with_body(self.lambda(site)?.body)?;
        function.name.filter(|_| function.site == site).map(|name| self.name(name))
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
