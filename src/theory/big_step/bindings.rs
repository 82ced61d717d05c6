//! Looking names up, and making environments and closures.

use super::data::{Content, Env, Meaning, Value};
use super::{Evaluated, Interpreter};
use crate::error::ErrorKind::UnboundVariable;
use crate::machine;
use crate::syntax::{Binders, ExprId, Lambda};

impl Interpreter<'_> {
    /// env(x), for an expression that is a variable.
    pub(super) fn meaning(&mut self, variable: ExprId, mut env: Env) -> Evaluated<Meaning> {
        let name = self.tree.variable(variable).map(|variable| variable.name);
        let mut walked = 0;
        while env != Env::INITIAL {
            let frame = &self.memory.envs[env.0];
            if let Some((_, meaning)) =
                frame.bindings.iter().rfind(|&&(binder, _)| Some(self.tree[binder].name) == name)
            {
                // A long walk counts toward the limit, or dynamic scope could take quadratic time.
                self.evaluations += walked / 64;
                return Ok(meaning.clone());
            }
            (env, walked) = (frame.parent, walked + 1);
        }
        self.evaluations += walked / 64;
        Ok(Meaning::Value(
            match name.and_then(|name| self.conventions.initial_value(self.tree.name(name))) {
                Some(machine::Value::Primitive(builtin)) => {
                    Value::Primitive(builtin.name, builtin.op)
                }
                Some(constant) => constant.as_bool().map_or(Value::Nil, Value::Bool),
                None => return self.stuck(UnboundVariable, "a name is not defined"),
            },
        ))
    }

    pub(super) fn close(&mut self, site: ExprId, code: Lambda, env: Env) -> Value {
        self.memory.closures += 1;
        let closure = Value::Closure { number: self.memory.closures, site, code, env };
        if let Some(definition) = self.closure_definition(&closure) {
            self.note(|_| definition);
        }
        closure
    }

    /// One new environment for all the names. Where variables live in the store, each gets a cell.
    pub(super) fn bind(&mut self, names: Binders, mut meanings: Vec<Meaning>, parent: Env) -> Env {
        if meanings.is_empty() {
            return parent;
        }
        let mut fresh = Vec::new();
        for meaning in meanings.iter_mut().filter(|_| self.conventions.variables_in_store) {
            if let Meaning::Value(value) = meaning {
                let cell = self.memory.add_cell(Content::Value(value.clone()), true);
                *meaning = Meaning::Cell(cell);
                fresh.push(cell);
            }
        }
        let env = self.memory.add_env(names.iter().zip(meanings).collect(), parent);
        self.note(|this| this.env_definition(env));
        self.changed(&fresh);
        env
    }

    /// Binds each name to a closure over the very environment that this makes.
    pub(super) fn bind_functions(
        &mut self,
        names: Binders,
        functions: &[ExprId],
        parent: Env,
    ) -> Env {
        let (tree, next) = (self.tree, Env(self.memory.envs.len()));
        let closure =
            |&site: &ExprId| Some(Meaning::Value(self.close(site, tree.lambda(site)?, next)));
        let closures = functions.iter().filter_map(closure).collect();
        self.bind(names, closures, parent)
    }
}
