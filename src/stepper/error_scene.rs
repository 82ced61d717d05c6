//! The environment in which a run-time error happens.
//!
//! A stuck frame such as `(1 / □)` keeps no environment, so the machine may have collected it long
//! ago. A replay finds it where the frame's expression was evaluated, and keeps it until the error.
//! It is then as up to date as the rest of the machine.

use crate::machine::{Control, Entry, Env, Frame, Machine};
use crate::run::calls::STEPS_WATCHED;
use crate::run::{Checkpoints, Run};

pub struct ErrorScene {
    /// A copy of the run at its last step, if the run itself has lost the environment.
    copy: Option<Run>,
}

impl ErrorScene {
    /// Finds the environment of the error in `stuck`, which is at the step where it fails.
    pub fn of(stuck: &Run, checkpoints: &dyn Checkpoints) -> ErrorScene {
        let can_copy = stuck.budget().max_bytes_for_copies(stuck.machine().footprint()).is_some();
        let needs_copy = can_copy && env_in_use(stuck.machine()).is_none();
        ErrorScene { copy: needs_copy.then(|| replayed_with_env(stuck, checkpoints)).flatten() }
    }

    /// As `of`, for a copy of the run that has gone on through hidden steps to where it fails.
    pub fn keeping(mut stuck: Run, checkpoints: &dyn Checkpoints) -> ErrorScene {
        let Some(env) = env_in_use(stuck.machine()) else {
            return ErrorScene::of(&stuck, checkpoints);
        };
        stuck.machine_mut().keep_environment(env);
        ErrorScene { copy: Some(stuck) }
    }

    /// The environment, and a machine at the last step that has it.
    pub fn environment<'m>(&'m self, stuck: &'m Machine) -> Option<(&'m Machine, Env)> {
        match &self.copy {
            Some(copy) => Some((copy.machine(), copy.machine().kept_environment())),
            None => env_in_use(stuck).map(|env| (stuck, env)),
        }
    }
}

/// The environment of the control, or else of the top frame.
fn env_in_use(machine: &Machine) -> Option<Env> {
    match machine.control() {
        Control::Eval(_, env) => Some(env),
        Control::Apply(_) => machine.frames().next()?.frame.env(),
    }
}

fn replayed_with_env(stuck: &Run, checkpoints: &dyn Checkpoints) -> Option<Run> {
    let mut frames = stuck.machine().frames();
    // A frame that the run was given was pushed by no step of it.
    let top = frames.next().filter(|top| top.pushed_at > stuck.first_step())?;
    let below = frames.next().map_or(0, |below| below.pushed_at);
    let mut run =
        kept_at_push(top, checkpoints).or_else(|| kept_at_start(top, below, checkpoints))?;
    run.skip_to(stuck.steps());
    Some(run)
}

/// Most frames are pushed by a step that goes on to a part of their expression, in its environment.
fn kept_at_push(top: &Entry, checkpoints: &dyn Checkpoints) -> Option<Run> {
    // The step that pushes a walk's frame goes into the function that the walk calls.
    if matches!(top.frame, Frame::HigherOrderCall { .. }) {
        return None;
    }
    let mut run = checkpoints.replayed(top.pushed_at);
    let Control::Eval(_, env) = run.machine().control() else { return None };
    run.machine_mut().keep_environment(env);
    Some(run)
}

/// For any other frame, this replays the run and watches for the step at which the frame's
/// expression began to be evaluated, with the continuation `below`.
fn kept_at_start(top: &Entry, below: u64, checkpoints: &dyn Checkpoints) -> Option<Run> {
    let mut run = checkpoints.replayed(below.max(top.pushed_at.saturating_sub(STEPS_WATCHED)));
    let mut is_found = false;
    while run.is_before(top.pushed_at) {
        if let Control::Eval(expr, env) = run.machine().control()
            && expr == top.site
            && run.machine().continuation() == below
        {
            run.machine_mut().keep_environment(env);
            is_found = true;
        }
        run.step_silently(top.pushed_at);
    }
    is_found.then_some(run)
}
