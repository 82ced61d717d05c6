//! What differs from the step before, as a notation shows the two.

use rustc_hash::FxHashSet;

use crate::error::Error;
use crate::notation::definition::Part;
use crate::notation::{Name, Printer};
use crate::run::{Detail, Job, Options, Step};
use crate::state::{Cell, Control, State};

/// It must be given every step in turn, those that the notation leaves out too.
#[derive(Default)]
pub struct Changes {
    /// The first configuration of a run has nothing to differ from.
    before: Option<Summary>,
    /// The environments and closures that have been made or changed since then.
    made: FxHashSet<Name>,
}

/// What tells the parts of one configuration from those of another.
struct Summary {
    step: u64,
    control: Control,
    env: Option<Name>,
    k: Name,
    store_version: u64,
}

impl Summary {
    fn of(state: &State, printer: &Printer) -> Summary {
        let env = state.env().or_else(|| printer.notation().env_beside_value(state));
        Summary {
            step: state.step,
            control: state.control.clone(),
            env: env.map(|env| env.name()),
            k: state.k.name(),
            store_version: state.store_version,
        }
    }
}

impl Changes {
    /// What the first step of `job` changes. A trace that starts late does not say, so this records
    /// that step once more, from the one before it.
    pub fn at_first_step(job: &Job, detail: Detail) -> Result<Changes, Error> {
        let mut changes = Changes::default();
        let first = job.options.first_step();
        let Some(previous) = first.checked_sub(1) else { return Ok(changes) };
        let options = Options { from: Some(previous), to: Some(first), ..job.options };
        let mut recorder = job.with(options).recorder(detail)?;
        let mut is_earlier = |step: Step, printer: &mut Printer| {
            changes.note(&step);
            let is_earlier = step.state.view.number < first;
            if is_earlier {
                changes.pass(&step.state, printer);
            }
            is_earlier
        };
        while recorder.next_step(&mut is_earlier) == Some(true) {}
        Ok(changes)
    }

    /// Takes note of what `step` has made.
    pub fn note(&mut self, step: &Step) {
        let change = &step.change;
        if !step.is_late_start {
            let envs = change.made.environments.iter().chain(&change.assigned);
            self.made.extend(envs.map(|env| Name::Env(env.number)));
            self.made.extend(change.made.closures.iter().map(|it| Name::Closure(it.number)));
        }
    }

    /// Makes `state` the one to compare with, unless the notation leaves it out.
    pub fn pass(&mut self, state: &State, printer: &Printer) {
        if state.view.is_shown {
            self.before = Some(Summary::of(state, printer));
            self.made.clear();
        }
    }

    /// Whether this `part` of a configuration's template has changed.
    pub fn has_part(&self, part: Part, state: &State, printer: &Printer) -> bool {
        let Some(before) = &self.before else { return false };
        let now = Summary::of(state, printer);
        match part {
            Part::Env => now.env != before.env || now.env.is_some_and(|env| self.has_name(env)),
            Part::K => now.k != before.k,
            Part::Stack => printer.top_of_stack(state).is_some_and(|mut frame| {
                // The value of the step before was already written on top of the stack.
                let latest = frame.values.pop().map(Control::Apply);
                frame.number > before.step && latest.as_ref() != Some(&before.control)
            }),
            Part::Store => now.store_version != before.store_version,
            _ => now.control != before.control,
        }
    }

    /// Whether the thing with this `name` is new, or has changed.
    pub fn has_name(&self, name: Name) -> bool {
        self.before.as_ref().is_some_and(|before| match name {
            Name::Env(_) | Name::Closure(_) => self.made.contains(&name),
            Name::Continuation(step) | Name::Stack(step) => step > before.step,
            Name::Store(version) => version > before.store_version,
        })
    }

    pub fn has_cell(&self, cell: &Cell) -> bool {
        self.before.as_ref().is_some_and(|before| cell.changed_at > before.step)
    }

    /// Whether the top frame is new, and the rest of the continuation is not.
    pub fn has_only_top_frame(&self, state: &State) -> bool {
        let top = state.frames(0).next();
        self.has_name(state.k.name()) && top.is_some_and(|top| !self.has_name(top.below.name()))
    }
}
