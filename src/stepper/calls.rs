//! The stepper's level above the single step: calls, returns and variables by name.

use super::search::Found;
use super::{ErrorScene, KeepGoing, Stepper};
use crate::error::Error;
use crate::machine::{Env, Machine};
use crate::notation::{Printer, listing};
use crate::run::Run;
use crate::run::backtrace::backtrace;
use crate::run::calls::{Calls, STEPS_WATCHED};
use crate::state::Value;
use crate::wording::words;

impl Stepper {
    /// The calls in progress, innermost first.
    pub fn backtrace(&mut self) -> Vec<String> {
        let lines = backtrace(&self.calls(), &self.timeline);
        if lines.is_empty() { vec!["this step is inside no call".to_owned()] } else { lines }
    }

    /// The error at this step, with notes on how the run got there.
    pub fn explained_error(&self) -> Option<Error> {
        Some(self.run().explained(self.error()?.clone(), &self.timeline))
    }

    /// `z = 0`, for a variable of the environment that is shown.
    pub fn print(&self, name: &str) -> Result<String, String> {
        let tree = &self.program().tree;
        let (state, env, heading) = self.shown_environment();
        let bindings =
            || listing::bindings(self.program(), &state, env).map(|listed| listed.binding);
        let Some(binding) = bindings().find(|binding| tree.name(binding.name) == name) else {
            let names = bindings().map(|binding| tree.name(binding.name));
            let advice = words::near_or(name, names, "`env` lists its names");
            return Err(format!("`{name}` is not bound in {heading}; {advice}"));
        };
        let value = state.contents(binding.value.clone());
        let value = Printer::for_people(self.program()).listed_value(&state, &value);
        Ok(match binding.value {
            Value::Place(cell) => format!("{name} = {value}  (in {})", cell.name),
            _ => format!("{name} = {value}"),
        })
    }

    /// At an error, the environment in which it happens, and a machine at this step that has it.
    pub fn error_environment(&self) -> Option<(&Machine, Env)> {
        let (_, scene) = self.error_scene.as_ref().filter(|(step, _)| *step == self.step())?;
        scene.environment(self.run().machine())
    }

    /// Finds the scene of the error, if the run has one at this step.
    pub fn find_scene(&mut self) {
        let is_known = self.error_scene.as_ref().is_some_and(|(step, _)| *step == self.step());
        if self.error().is_some() && !is_known {
            self.error_scene = Some((self.step(), ErrorScene::of(self.run(), &self.timeline)));
        }
    }

    /// Watches the run as far as `step` now, so that its calls are found quickly later.
    pub fn index_calls(&mut self, step: u64) {
        self.call_index.extend_to(step, &self.timeline);
    }

    /// Takes the timeline to `step`, and gives every call in progress there, however long that takes.
    pub fn seek_with_calls(&mut self, step: u64) -> Calls {
        // The search for them replays from here, and can then copy the timeline's run.
        self.index_calls(step);
        self.timeline.seek(self.call_index.known_before(step).step(), &mut |_| true);
        let calls = self.call_index.at(step, u64::MAX, &self.timeline);
        self.timeline.seek(step, &mut |_| true);
        calls
    }

    fn calls(&mut self) -> Calls {
        self.call_index.at(self.step(), STEPS_WATCHED, &self.timeline)
    }

    pub(super) fn next_call(&mut self, keep_going: KeepGoing) -> Found<Option<String>> {
        let mut calls = self.calls();
        self.forward(|run| calls.watch(run.machine()).map(|_| None), keep_going)
    }

    /// Goes back to the latest call, and then on to the last return since, if there is one.
    pub(super) fn previous_call(&mut self, keep_going: KeepGoing) -> Found<Option<String>> {
        let now = self.step();
        let functions = self.functions.clone();
        let is_call = |run: &Run| functions.entered(run.machine()).map(drop);
        self.backward(|_| is_call, keep_going).then(|()| {
            let mut calls = self.calls();
            let mut latest = self.step();
            while self.step() + 1 < now && self.timeline.step() {
                latest =
                    if calls.watch(self.run().machine()).is_some() { self.step() } else { latest };
            }
            self.timeline.seek(latest, &mut |_| true);
            Found::Step(None)
        })
    }
}
