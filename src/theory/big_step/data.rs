//! Making and changing data, and noting each new name in the derivation.

use super::{Abort, Evaluated, Interpreter, no_continuations};
use crate::error::Error;
use crate::machine::{Env, Fault, Machine, Outcome, Primitive, Rule, Value};
use crate::notation::Name;
use crate::render::{Note, Notes};
use crate::run::{Cause, Detail};
use crate::state::{Baseline, Change, State};
use crate::syntax::ExprId;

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
        let baseline = self.shown().is_some().then(|| Baseline::of(&self.data));
        self.data.set_limits(self.budget().max_heap_bytes(), self.options.work_limit());
        let result = change(&mut self.data);
        self.data.count_step();
        if let Some(baseline) = baseline {
            self.define(&baseline.change(&self.data, Detail::for_people().extent(), false));
        }
        result
    }

    fn define(&mut self, change: &Change) {
        let state = &State::of(&self.data);
        let mut notes = Notes { printer: &mut self.printer, state }.definitions(change);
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
        if op == Primitive::Time {
            let error = Error::unsupported("a derivation has no steps, so it cannot tell the time");
            return Err(Abort::Error(self.here(error).hint("`cek trace` shows this program")));
        }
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
        let outcome = self.checked(computed)?;
        self.follow(outcome, env)
    }

    fn follow(&mut self, outcome: Outcome, env: Env) -> Evaluated {
        self.built_in = None;
        match outcome {
            Outcome::Value(value) => Ok(value),
            Outcome::Force(cell) => self.read_variable(cell),
            Outcome::ForcePromise(cell) => {
                let value = self.read_variable(cell)?;
                self.rule("force-promise");
                if matches!(self.data.heap()[cell].content, Value::Delayed(_)) {
                    self.change(|data| data.write(cell, value));
                }
                Ok(value)
            }
            Outcome::Raise(value) => Err(self.raise(value)),
            Outcome::Tested(failure) => Ok(self.test(failure)),
            Outcome::Fail => Err(Abort::Failure),
            Outcome::Capture(_) => Err(Abort::Error(self.here(no_continuations("call/cc")))),
            Outcome::Apply(call) => {
                self.rule("apply");
                self.invoke(call[0], call[1..].to_vec(), env)
            }
            Outcome::HigherOrderCall(kind, mut state) => {
                while let Some(call) = self.data.next_call(kind, &state) {
                    self.check_limits()?;
                    let result = self.invoke(call[0], call[1..].to_vec(), env)?;
                    self.attempt(|data| data.accumulate(kind, &mut state, result))?;
                }
                self.rule("each");
                let outcome = self.attempt(|data| data.final_outcome(kind, &state))?;
                self.follow(outcome, env)
            }
        }
    }
}
