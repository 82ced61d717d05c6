//! Records of steps, cut down to as many objects as the page's diagram can show.

use super::{Narrator, WebPage};
use crate::languages::Program;
use crate::machine::{Env, Machine};
use crate::run::{Observer, Output, Run};
use crate::state::{Extent, Objects, State};
use crate::syntax::ExprId;
use crate::trace::format::Step;

const MOST_FRAMES: usize = 200;
const MOST_OBJECTS: usize = 3000;

const PICTURE: Extent = Extent::Picture { most_objects: MOST_OBJECTS, most_frames: MOST_FRAMES };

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

    /// What `machine` can reach, for later steps to build on. It says nothing of the latest step.
    pub fn of_state(
        machine: &Machine,
        observer: &mut Observer,
        narrator: Option<&mut Narrator>,
    ) -> Sketch {
        let (marks, is_whole) = machine.nearby(MOST_FRAMES, MOST_OBJECTS);
        let state = &State::of(machine);
        let objects = Objects::marked(machine, &marks, PICTURE);
        if let Some(narrator) = narrator {
            narrator.add_frames(state, &objects.frames);
        }
        let listing = Step::listing(&objects, state, &mut observer.printer);
        let toplevel = Some(state.top_level.number);
        Sketch { step: Step { step: state.step, k: state.k.number, toplevel, ..listing }, is_whole }
    }

    /// The step that `run` has just taken, in `phrase`.
    pub fn of_step(
        run: &Run,
        phrase: ExprId,
        output: Output,
        observer: &mut Observer,
        narrator: Option<&mut Narrator>,
    ) -> Sketch {
        let machine = run.machine();
        let is_whole = observer.objects_made(machine) <= MOST_OBJECTS;
        let step = observer.observe_within(PICTURE, machine, phrase, output);
        if let Some(narrator) = narrator {
            narrator.watch(run);
            narrator.add_frames_of(&step);
        }
        Sketch { step: Step::of(step, &mut observer.printer), is_whole }
    }
}

/// A record that lists only what `env` can reach.
pub fn near_environment(program: &Program, machine: &Machine, env: Env) -> Step {
    let (marks, _) = machine.heap().near_environment(env, MOST_OBJECTS);
    let extent = Extent::Picture { most_objects: MOST_OBJECTS, most_frames: 0 };
    let objects = Objects::marked(machine, &marks, extent);
    Step::listing(&objects, &State::of(machine), &mut WebPage::detail().printer(program))
}
