//! The stepper's level above the single step: calls, returns and variables by name.

use super::search::Found;
use super::{KeepGoing, Stepper};
use crate::error::Error;
use crate::machine::{Control, Machine, Value};
use crate::notation::{Notation, listing};
use crate::run::Run;
use crate::run::backtrace::backtrace;
use crate::run::calls::{Calls, STEPS_WATCHED};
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
        let machine = self.scene();
        let heap = machine.heap();
        let (env, heading) = self.environment();
        let mut bindings = heap.bindings_of(env);
        let found = bindings.find(|binding| tree.binder_name(binding.binder) == name);
        let Some(binding) = found.or_else(|| Some(&heap[machine.defined(tree.symbol(name)?)?]))
        else {
            let names = heap.bindings_of(env).map(|binding| tree.binder_name(binding.binder));
            let advice = words::near_or(name, names, "`env` lists its names");
            return Err(format!("`{name}` is not bound in {heading}; {advice}"));
        };
        let mut notation = Notation::for_people(self.program());
        let Value::Place(cell) = binding.value else {
            return Ok(format!(
                "{name} = {}",
                listing::named(&mut notation, machine, binding.value)
            ));
        };
        // The cell may have been written since the scene.
        let now = self.run().machine();
        let content = match now.heap().cells.iter().rfind(|(_, each)| each.name == heap[cell].name)
        {
            Some((_, current)) => listing::named(&mut notation, now, current.content),
            None => listing::named(&mut notation, machine, heap[cell].content),
        };
        Ok(format!("{name} = {content}  (in {})", heap[cell].name))
    }

    /// The machine whose environment is shown.
    pub(super) fn scene(&self) -> &Machine {
        self.error_scene.as_ref().unwrap_or(self.run()).machine()
    }

    /// A stuck frame such as `(1 / □)` keeps no environment, so this goes back to the step that pushed it.
    pub(super) fn find_scene(&mut self) {
        self.error_scene = None;
        let machine = self.run().machine();
        let is_stuck = self.error().is_some() && matches!(machine.control(), Control::Apply(_));
        let top = machine.frames().next().filter(|top| is_stuck && top.frame.env().is_none());
        let scene = top.and_then(|top| self.timeline.copy_at(top.pushed_at));
        self.error_scene = scene.filter(|run| matches!(run.machine().control(), Control::Eval(..)));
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
