//! A program with everything that says how to run and record it.

use std::collections::BTreeSet;

use super::{Detail, Options, Recorder, Run};
use crate::error::Error;
use crate::languages::Program;
use crate::machine::Rule;

/// A program, and how to run it.
#[derive(Clone)]
pub struct Job {
    pub program: Program,
    pub options: Options,
}

impl Job {
    /// The run at step 0.
    pub fn start(&self) -> Result<Run, Error> {
        Run::new(&self.program, self.options)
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
        Job { program: self.program.clone(), options }
    }

    /// The rules that fire in the recorded steps.
    pub fn rules_fired(&self) -> Result<BTreeSet<Rule>, Error> {
        let mut run = self.start_traced()?;
        run.skip_to(self.options.first_step());
        let mut rules = BTreeSet::from_iter(run.phrase().map(|_| run.machine().rule()));
        while run.step_silently(self.options.last_step()) {
            rules.insert(run.machine().rule());
        }
        Ok(rules)
    }
}
