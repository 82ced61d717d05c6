//! Describes as much of a machine as a picture has room for, however large the machine is.

use super::Scribe;
use crate::machine::{Env, Machine, Marks};
use crate::run::Output;
use crate::syntax::ExprId;
use crate::trace::format::Step;

const MOST_FRAMES: usize = 200;
const MOST_OBJECTS: usize = 3000;

/// A step's record. Numbers and strings have only their shortened texts.
pub struct Sketch {
    pub step: Step,
    /// Whether it lists every object that it should.
    pub is_whole: bool,
}

impl Sketch {
    /// Whether a sketch of all that `machine` can reach would be whole.
    pub fn can_hold(machine: &Machine) -> bool {
        machine.nearby(MOST_FRAMES, MOST_OBJECTS).1
    }
}

impl Scribe {
    /// What `machine` can reach, for later steps to build on. It says nothing of the latest step.
    pub fn sketch_state(&mut self, machine: &Machine) -> Sketch {
        let (marks, is_whole) = machine.nearby(MOST_FRAMES, MOST_OBJECTS);
        let step = Step {
            step: machine.steps(),
            k: machine.continuation(),
            toplevel: Some(machine.heap()[machine.top_level()].number),
            ..self.marked_objects(machine, &marks, MOST_FRAMES)
        };
        Sketch { step, is_whole }
    }

    /// A step that has only what `env` can reach.
    pub fn sketch_environment(&mut self, machine: &Machine, env: Env) -> Sketch {
        let (marks, is_whole) = machine.heap().near_environment(env, MOST_OBJECTS);
        Sketch { step: self.marked_objects(machine, &marks, 0), is_whole }
    }

    fn marked_objects(&mut self, machine: &Machine, marks: &Marks, frames: usize) -> Step {
        let heap = machine.heap();
        let mut envs = self.environments(machine, heap.bindings.marked(marks).skip(1));
        // One whose first bindings were not reached would seem to extend itself.
        envs.retain(|env| env.parent != env.id);
        Step {
            envs,
            closures: self.closures(machine, heap.closures.marked(marks)),
            pairs: self.pairs(machine, heap.pairs.marked(marks)),
            records: self.records(machine, heap.records.marked(marks)),
            cells: self.cells(machine, heap.cells.marked(marks)),
            push: self.listed_frames(machine, marks, frames),
            ..Step::default()
        }
    }

    /// The step that `machine` has just taken, in `phrase`.
    pub fn sketch_step(&mut self, machine: &Machine, phrase: ExprId, output: Output) -> Sketch {
        let heap = machine.heap();
        let census = self.census;
        let is_whole = self.objects_made(machine) <= MOST_OBJECTS;
        // A list is built from its end, so the latest pairs are its first.
        let pairs = heap.pairs.made_since(&census).iter().rev();
        let cells = heap.cells.made_since(&census);
        // A vector is drawn by its two ends.
        let (first_cells, rest) = cells.split_at(cells.len().min(MOST_OBJECTS / 2));
        let last_cells = &rest[rest.len().saturating_sub(MOST_OBJECTS / 2)..];
        let mut step = Step {
            output,
            store: machine.store_version(),
            envs: self.environments(machine, heap.bindings.made_since(&census)),
            closures: self.closures(machine, heap.closures.made_since(&census)),
            pairs: self.pairs(machine, pairs.take(MOST_OBJECTS).rev()),
            records: self.records(machine, heap.records.made_since(&census)),
            alloc: self.cells(machine, first_cells.iter().chain(last_cells)),
            unlisted_cells: cells.len().saturating_sub(MOST_OBJECTS),
            write: self.cells(machine, machine.written_cell()),
            ..Step::default()
        };
        self.add_transition(machine, phrase, &mut step);
        Sketch { step, is_whole }
    }
}
