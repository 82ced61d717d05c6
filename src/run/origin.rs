//! A run that starts from a given configuration, and not from its program's first phrase.
//!
//! A frame is named by the step that pushed it, so the machine's own count goes on from the state's.
//! The steps that people see are numbered from 0.

use std::sync::Arc;

use super::Run;
use crate::error::Error;
use crate::machine::{Expr, Rule};
use crate::state::State;

/// Where a run starts.
#[derive(Clone, Debug)]
pub struct Origin {
    /// Its `step` must be at least the number of each of its frames.
    pub state: State<'static>,
    /// The index of the phrase that the state is part of. The later ones follow it as usual.
    pub phrase: usize,
}

impl Run {
    /// This run, which has taken no step, with `origin` as its step 0.
    pub(super) fn starting_from(mut self, origin: &Arc<Origin>) -> Result<Run, Error> {
        let Some(&phrase) = self.program.phrases.get(origin.phrase) else {
            return Err(Error::input("the configuration is part of no phrase of the program"));
        };
        let mut state = origin.state.clone();
        state.rule = Rule::Start;
        if state.restore(&mut self.machine).is_none() {
            return Err(Error::input("the machine cannot be in this configuration"));
        }
        self.machine.number_from_here();
        self.phrase = origin.phrase;
        self.origin = Some(origin.clone());
        if let Some(answer) = self.machine.answer() {
            // No rule says how the phrase ended, so its form has to.
            let form = self.program.tree[phrase];
            self.reply(answer, matches!(form, Expr::Define { .. } | Expr::DefineRec { .. }));
        }
        Ok(self)
    }

    /// The configuration that this run was given to start from, if any.
    pub fn origin(&self) -> Option<&Origin> {
        self.origin.as_deref()
    }

    /// The machine's own number for step 0.
    pub fn first_step(&self) -> u64 {
        self.machine.first_step()
    }
}
