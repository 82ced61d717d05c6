//! The stepper's level above the single step: calls, returns and variables by name.

use std::borrow::Cow;

use super::search::Found;
use super::{ErrorScene, KeepGoing, Stepper};
use crate::error::Error;
use crate::machine::{Env, Machine};
use crate::notation::listing;
use crate::run::backtrace::backtrace;
use crate::run::calls::{Calls, STEPS_WATCHED};
use crate::run::{Checkpoints, Run};
use crate::state::Value;
use crate::wording::words;

/// In a deep recursion, the calls that a page lists were made in about this many of the latest steps.
const RECENT_STEPS: u64 = 4096;

impl Stepper {
    /// The calls in progress, innermost first.
    pub fn backtrace(&mut self) -> Vec<String> {
        let step = self.error_position().unwrap_or(self.position());
        let calls = self.call_index.at(step, STEPS_WATCHED, &self.timeline);
        let lines = backtrace(&calls, &self.timeline);
        if lines.is_empty() { vec!["this step is inside no call".to_owned()] } else { lines }
    }

    /// The error at this step, with notes on how the run got there.
    pub fn explained_error(&self) -> Option<Error> {
        let error = self.error()?.clone();
        Some(self.stuck_run().explained(error, &self.timeline))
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
        let value = self.printer().listed_value(&state, &value);
        Ok(match binding.value {
            Value::Place(cell) => format!("{name} = {value}  (in {})", cell.name),
            _ => format!("{name} = {value}"),
        })
    }

    /// At an error, the environment in which it happens, and a machine at this step that has it.
    pub fn error_environment(&self) -> Option<(&Machine, Env)> {
        let (_, scene) = self.error_scene.as_ref().filter(|(step, _)| *step == self.position())?;
        scene.environment(self.run().machine())
    }

    /// Finds the scene of the error, if the run has one at this step.
    pub fn find_scene(&mut self) {
        let is_known = self.error_scene.as_ref().is_some_and(|(step, _)| *step == self.position());
        if self.error().is_some() && !is_known {
            let scene = match self.stuck_run() {
                Cow::Borrowed(stuck) => ErrorScene::of(stuck, &self.timeline),
                Cow::Owned(stuck) => ErrorScene::keeping(stuck, &self.timeline),
            };
            self.error_scene = Some((self.position(), scene));
        }
    }

    /// The machine's step at which the error at this step happens. It may be a later, hidden one.
    fn error_position(&self) -> Option<u64> {
        self.error().and(self.timeline.end()).map(|(end, _)| end)
    }

    /// The run at its error, unless that takes a copy for which there is no room.
    fn stuck_run(&self) -> Cow<'_, Run> {
        let run = self.run();
        let can_copy = run.budget().max_bytes_for_copies(run.machine().footprint()).is_some();
        match self.error_position().filter(|&end| can_copy && end > self.position()) {
            Some(end) => Cow::Owned(self.timeline.replayed(end)),
            None => Cow::Borrowed(run),
        }
    }

    /// Watches the run as far as the machine's `step` now, so that its calls are found quickly later.
    pub fn index_calls(&mut self, step: u64) {
        // The replay can then copy the timeline's run, where a checkpoint may be far behind.
        self.timeline.seek(self.call_index.reach(), &mut |_| true);
        self.call_index.extend_to(step, &self.timeline);
    }

    /// A copy of the run at the step shown with this `number`, and every call in progress there,
    /// however long that takes. The timeline is left a little earlier, so that the latest of those
    /// calls are quick to replay.
    pub fn copy_with_calls(&mut self, number: u64) -> (Run, Calls) {
        let earlier = number.saturating_sub(RECENT_STEPS);
        let mut calls = self.call_index.entry_before_shown(earlier, &self.timeline);
        self.timeline.seek(calls.step(), &mut |_| true);
        let mut run = self.run().clone();
        while run.shown_steps() < number && run.step_silently(u64::MAX) {
            calls.watch(run.machine());
        }
        (run, calls)
    }

    fn calls(&mut self) -> Calls {
        self.call_index.at(self.position(), STEPS_WATCHED, &self.timeline)
    }

    pub(super) fn next_call(&mut self, keep_going: KeepGoing) -> Found<Option<String>> {
        let now = self.step();
        let mut events = self.call_events();
        let found = self.forward(|run| events(run).filter(|&step| step > now), keep_going);
        found.then(|step| self.jump(step, keep_going))
    }

    /// Goes back to the latest call, and then on to the last return since, if there is one.
    pub(super) fn previous_call(&mut self, keep_going: KeepGoing) -> Found<Option<String>> {
        let now = self.step();
        let functions = self.functions.clone();
        let is_call = |run: &Run| {
            functions.entered(run.machine()).map(|_| run.showing_step()).filter(|&step| step < now)
        };
        self.backward(|_| is_call, keep_going).then(|mut latest| {
            let mut events = self.call_events();
            while self.step() < now && self.timeline.step() {
                latest = events(self.run()).filter(|&step| step < now).unwrap_or(latest);
            }
            self.jump(latest, keep_going)
        })
    }

    /// Watches each later step in turn. For a call or a return, it gives the step that shows it.
    fn call_events(&mut self) -> impl FnMut(&Run) -> Option<u64> + use<> {
        let mut calls = self.calls();
        let mut was_value_shown = self.run().machine().shows_value_beforehand();
        move |run| {
            let step = if was_value_shown { run.shown_steps() } else { run.showing_step() };
            was_value_shown = run.machine().shows_value_beforehand();
            calls.watch(run.machine()).map(|_| step)
        }
    }
}
