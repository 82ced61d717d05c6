//! Making and changing data, and noting each new name in the derivation.

use super::{Abort, Evaluated, Interpreter, no_continuations};
use crate::machine::{Env, Fault, Machine, Outcome, Primitive, Rule, Value};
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
        let defined = || self.data.defined(name?).map(|binding| self.data.heap()[binding].value);
        let initial = || self.conventions.initial_value_in(self.tree, name?);
        bound
            .map(|binding| binding.value)
            .or_else(defined)
            .or_else(initial)
            .ok_or_else(|| self.stuck(Fault::Unbound { site, env }))
    }

    /// Does one thing to the data, and defines the names that it makes.
    pub(super) fn change<T>(&mut self, change: impl FnOnce(&mut Machine) -> T) -> T {
        let census = self.data.heap().census();
        self.data.allow(self.budget().max_heap_bytes(), self.options.work_limit());
        let result = change(&mut self.data);
        self.data.count_step();
        if self.shown().is_some() {
            let made = self.scribe.objects(&self.data, census);
            self.define(&made);
        }
        result
    }

    /// Gives a value to a name that had none, and defines its environment anew.
    pub(super) fn complete<T>(&mut self, assign: impl FnOnce(&mut Machine) -> T) -> T {
        let result = self.change(assign);
        if let Some(env) = self.data.assigned_env().filter(|_| self.shown().is_some()) {
            let envs = Vec::from_iter(self.scribe.environment(&self.data, env));
            self.define(&Step { envs, ..Step::default() });
        }
        result
    }

    fn define(&mut self, made: &Step) {
        let mut notes = Notes::default().definitions(made);
        // A closure comes before the environment that binds it.
        notes.sort_by_key(|note| !matches!(note, Note::Defines(Name::Closure(_), _)));
        if let Some(judgement) = self.shown() {
            judgement.notes.extend(notes.iter().map(Note::text));
        }
    }

    /// As `change`, for what may be stuck.
    pub(super) fn attempt<T>(
        &mut self,
        change: impl FnOnce(&mut Machine) -> Result<T, Box<Fault>>,
    ) -> Evaluated<T> {
        let result = self.change(change);
        self.checked(result)
    }

    /// `env` is the caller's, for the primitives that call functions.
    pub(super) fn operate(&mut self, op: Primitive, operands: &[Value], env: Env) -> Evaluated {
        let computed = self.change(|data| data.compute(op, operands));
        let fits = !computed.as_ref().is_err_and(|fault| {
            matches!(**fault, Fault::WrongType { .. } | Fault::WrongArity { .. })
        });
        if let Some(rule) =
            op.effect().filter(|&rule| fits && !matches!(rule, Rule::Print | Rule::Display))
        {
            self.rule(rule.name());
        }
        if let Some((value, cause)) = self.data.take_effect().and_then(Cause::of) {
            self.print(value, cause).map_err(Abort::Error)?;
        }
        match self.checked(computed)? {
            Outcome::Value(value) => Ok(value),
            Outcome::Force(cell) => self.read_variable(cell),
            Outcome::Fail => Err(Abort::Failure),
            Outcome::Capture(_) => Err(Abort::Error(self.here(no_continuations("call/cc")))),
            Outcome::Apply(call) => {
                self.rule("apply");
                self.invoke(call[0], call[1..].to_vec(), env)
            }
            Outcome::Walk(walk, mut state) => {
                while let Some(call) = self.data.next_call(walk, &state) {
                    self.check_limits()?;
                    let result = self.invoke(call[0], call[1..].to_vec(), env)?;
                    self.attempt(|data| data.gather(walk, &mut state, result))?;
                }
                self.rule("each");
                self.attempt(|data| data.gathered(walk, &state))
            }
        }
    }
}
