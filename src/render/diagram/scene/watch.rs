//! Replays the steps that lead to a picture, with nothing collected, and gives the scenes.

use std::sync::Arc;

use super::environments::Definitions;
use super::scopes::Scopes;
use super::survey::Survey;
use super::{Scene, Selection};
use crate::machine::AllocationCounts;
use crate::notation::Notation;
use crate::run::{Checkpoints, Run};
use crate::wording::text::Measure;

/// How many steps before the first picture are watched. Earlier ones are replayed at full speed.
const STEPS_WATCHED: u64 = 50_000;

/// A run, and what has been seen of its latest steps.
pub struct Watch {
    pub(super) run: Run,
    /// The run's own, but with everything by name.
    pub(super) notation: Arc<Notation>,
    pub(super) scopes: Scopes,
    pub(super) definitions: Definitions,
    /// What had been made when the watching began. The heap still has all that was made since.
    pub(super) made_before: AllocationCounts,
    /// The number of the step at which it began, unless that was the first.
    pub(super) since: Option<u64>,
}

impl Watch {
    /// The run at the machine's `step`.
    pub fn until(step: u64, checkpoints: &dyn Checkpoints) -> Watch {
        let run = checkpoints.replayed(step.saturating_sub(STEPS_WATCHED));
        let definitions = Definitions::of(&run.program().tree);
        let scopes = Scopes::watching(&run);
        let made_before = AllocationCounts::default();
        let notation = run.notation().with_names();
        let mut watch = Watch { run, notation, scopes, definitions, made_before, since: None };
        watch.run.keep_garbage();
        if watch.run.steps() > watch.run.first_step() {
            watch.start_afresh();
        }
        while watch.run.steps() < step && watch.step() {}
        watch
    }

    /// A scene for this step, and for each that is shown up to the one with the number `last`.
    pub fn scenes(
        mut self,
        last: u64,
        selection: Selection,
        most_objects: usize,
        measure: Measure,
    ) -> Vec<Scene> {
        let scene = |watch: &Watch| Survey::new(watch, selection, most_objects, measure).scene();
        let mut scenes = vec![scene(&self)];
        while self.run.shown_steps() < last && self.step() {
            scenes.extend(self.run.machine().is_shown().then(|| scene(&self)));
        }
        scenes
    }

    /// Forgets all that came before the current step.
    fn start_afresh(&mut self) {
        self.run.keep_garbage();
        self.scopes = Scopes::watching(&self.run);
        self.made_before = self.run.machine().heap().allocation_counts();
        self.since = Some(self.run.shown_steps());
    }

    fn step(&mut self) -> bool {
        let collections = self.run.machine().collections();
        let has_stepped = self.run.step_silently(u64::MAX);
        if self.run.machine().collections() != collections {
            // Memory has run short, and objects have moved.
            self.start_afresh();
        } else if has_stepped {
            self.scopes.watch(self.run.machine(), &self.definitions);
        }
        has_stepped
    }
}
