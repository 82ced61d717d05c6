//! Making and changing data, and noting each new name in the derivation.

use super::{Abort, Evaluated, Interpreter};
use crate::machine::{Effect, Env, Fault, Machine, Primitive, Rule, Value};
use crate::notation::Name;
use crate::render::{Note, Notes};
use crate::run::Cause;
use crate::syntax::ExprId;
use crate::trace::format::Step;

impl Interpreter<'_> {
    /// env(x), for an expression that is a variable. Unlike the machine, this just walks the list.
    pub(super) fn meaning(&mut self, site: ExprId, env: Env) -> Evaluated {
        let name = self.tree.variable(site).map(|variable| variable.name);
        let mut walked = 0;
        let mut bindings = self.data.heap().bindings_of(env).inspect(|_| walked += 1);
        let bound = bindings.find(|binding| Some(self.tree[binding.binder].name) == name);
        drop(bindings);
        // A long walk counts toward the limit, or dynamic scope could take quadratic time.
        self.evaluations += walked / 64;
        let initial = || self.conventions.initial_value(self.tree.name(name?));
        bound
            .map(|binding| binding.value)
            .or_else(initial)
            .ok_or_else(|| self.stuck(Fault::Unbound { site, env }))
    }

    /// Does one thing to the data, and defines the names that it makes.
    pub(super) fn change<T>(&mut self, change: impl FnOnce(&mut Machine) -> T) -> T {
        let census = self.data.heap().census();
        let result = change(&mut self.data);
        self.data.count_step();
        if self.shown().is_some() {
            let made = self.scribe.objects(&self.data, census);
            self.define(&made);
        }
        result
    }

    /// Gives a `let rec` name its value, and defines its environment anew.
    pub(super) fn complete(&mut self, env: Env, value: Value) {
        self.data.initialize(env, value);
        let envs = self.scribe.environments(&self.data, [&self.data.heap()[env]]);
        self.define(&Step { envs, ..Step::default() });
    }

    fn define(&mut self, made: &Step) {
        let mut notes = Notes::default().definitions(made);
        // A closure comes before the environment that binds it.
        notes.sort_by_key(|note| !matches!(note, Note::Defines(Name::Closure(_), _)));
        if let Some(judgement) = self.shown() {
            judgement.notes.extend(notes.iter().map(Note::text));
        }
    }

    pub(super) fn operate(&mut self, op: Primitive, operands: &[Value]) -> Evaluated {
        let computed = self.change(|data| data.compute(op, operands));
        let fits = !computed.as_ref().is_err_and(|fault| {
            matches!(**fault, Fault::WrongType { .. } | Fault::WrongArity { .. })
        });
        if let Some(rule) = op.effect().filter(|&rule| fits && rule != Rule::Print) {
            self.rule(rule.name());
        }
        if let Some(Effect::Print(value)) = self.data.take_effect() {
            self.print(value, Cause::Print).map_err(Abort::Error)?;
        }
        match self.checked(computed)? {
            (Value::Failed, _) => Err(Abort::Failure),
            (value, _) => Ok(value),
        }
    }
}
