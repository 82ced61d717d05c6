//! A program with everything that says how to run and record it.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Detail, Options, Recorder, Run};
use crate::error::Error;
use crate::languages::Program;
use crate::machine::Rule;
use crate::notation::Notation;

/// A program, and how to run it.
#[derive(Clone)]
pub struct Job {
    pub program: Program,
    pub options: Options,
    /// The steps in `options` are numbered as this shows them.
    pub notation: Arc<Notation>,
}

impl Job {
    /// A job in the default notation.
    pub fn new(program: Program, options: Options) -> Job {
        Job { program, options, notation: Notation::oxford().clone() }
    }

    pub fn in_notation(self, notation: &Arc<Notation>) -> Job {
        Job { notation: notation.clone(), ..self }
    }

    /// The run at step 0.
    pub fn start(&self) -> Result<Run, Error> {
        Ok(Run::new(&self.program, self.options)?.in_notation(&self.notation))
    }

    /// As `start`, with the limit on steps that a trace has.
    pub fn start_traced(&self) -> Result<Run, Error> {
        let mut run = self.start()?;
        run.limit_steps(self.options.traced_step_limit());
        Ok(run)
    }

    pub fn recorder(&self, detail: Detail) -> Result<Recorder, Error> {
        Ok(Recorder::new(self.start_traced()?, detail))
    }

    pub fn with(&self, options: Options) -> Job {
        Job { options, ..self.clone() }
    }

    /// The rules that fire in the recorded steps.
    pub fn rules_fired(&self) -> Result<BTreeSet<Rule>, Error> {
        let mut run = self.start_traced()?;
        run.skip_to_shown(self.options.first_step());
        let mut rules = BTreeSet::from_iter(run.phrase().map(|_| run.machine().rule()));
        while run.is_before_shown(self.options.last_step()) && run.step_silently(u64::MAX) {
            rules.insert(run.machine().rule());
        }
        Ok(rules)
    }
}
