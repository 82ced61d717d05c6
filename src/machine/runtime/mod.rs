//! The loop that takes steps: evaluate until there is a value, apply until there is an expression.
//!
//! While it runs, the expression or value is in local variables, and so in the processor's
//! registers. It goes back into the machine only when the loop stops. For `chain`, see the note
//! "Chaining rules".

pub mod clock;
pub mod fast_path;
mod fingerprint;
pub mod heap;
pub mod index;
pub mod limits;
pub mod literals;
pub mod undo;

use std::convert::Infallible;
use std::hint::cold_path;

use crate::machine::{Control, Env, Fault, Machine, Value};
use crate::syntax::ExprId;
use fast_path::Plan;

/// Why the loop stops.
enum Stop {
    Paused,
    Stuck(Box<Fault>),
}

impl Machine {
    /// Takes steps until step `last`. It returns sooner if no rule applies, or after a step that
    /// has an [`Effect`](crate::machine::Effect) or allocates a great deal.
    #[inline(never)]
    pub fn run_to(&mut self, last: u64) -> Result<(), Box<Fault>> {
        if self.steps() >= last {
            return Ok(());
        }
        self.clock.pause_after(last);
        match self.cycle(&self.plan.clone()) {
            Err(Stop::Paused) => Ok(()),
            Err(Stop::Stuck(fault)) => Err(fault),
        }
    }

    #[inline(always)]
    fn cycle(&mut self, plan: &Plan) -> Result<Infallible, Stop> {
        let (mut expr, mut env) = match self.control {
            Control::Eval(expr, env) => (expr, env),
            Control::Apply(value) => self.apply_until_eval(value)?,
        };
        loop {
            if plan.shortcut(expr, self.clock).is_some() {
                self.chain(plan, expr, env);
                match self.control {
                    _ if self.clock.is_due() => return Err(Stop::Paused),
                    Control::Eval(next, its_env) => (expr, env) = (next, its_env),
                    Control::Apply(value) => {
                        (expr, env) = self.apply_until_eval(value)?;
                        continue;
                    }
                }
            }
            (expr, env) = match self.step_eval(expr, self.tree[expr], env) {
                Ok(Control::Eval(expr, env)) => {
                    self.arrive(Control::Eval(expr, env))?;
                    (expr, env)
                }
                Ok(Control::Apply(value)) => {
                    self.arrive(Control::Apply(value))?;
                    self.apply_until_eval(value)?
                }
                Err(fault) => return self.stop(Control::Eval(expr, env), Stop::Stuck(fault)),
            };
        }
    }

    #[inline(always)]
    fn apply_until_eval(&mut self, mut value: Value) -> Result<(ExprId, Env), Stop> {
        loop {
            let stepped = match self.top_frame() {
                Ok(frame) => self.step_apply(frame, value),
                Err(fault) => Err(fault),
            };
            value = match stepped {
                Ok(Control::Eval(expr, env)) => {
                    self.arrive(Control::Eval(expr, env))?;
                    return Ok((expr, env));
                }
                Ok(Control::Apply(value)) => {
                    self.arrive(Control::Apply(value))?;
                    value
                }
                Err(fault) => return self.stop(Control::Apply(value), Stop::Stuck(fault)),
            };
        }
    }

    /// Counts the step that has led to `control`.
    #[inline(always)]
    fn arrive(&mut self, control: Control) -> Result<(), Stop> {
        if self.clock.tick() { self.stop(control, Stop::Paused) } else { Ok(()) }
    }

    #[inline(always)]
    fn stop<T>(&mut self, control: Control, why: Stop) -> Result<T, Stop> {
        cold_path();
        self.control = control;
        Err(why)
    }
}
