//! A program with everything that says how to run and record it.

use std::collections::BTreeSet;

use super::format::MaxSteps;
use super::{Detail, Range, Recorder, Stored};
use crate::error::Error;
use crate::machine::{Rule, Semantics};
use crate::program::Program;
use crate::run::{Limits, Run};

/// A program, and how to run it.
#[derive(Clone)]
pub struct Job {
    pub program: Program,
    pub semantics: Semantics,
    pub limits: Limits,
    pub range: Range,
}

impl Job {
    /// The run at step 0.
    pub fn start(&self) -> Result<Run, Error> {
        Run::new(&self.program, self.semantics, self.limits)
    }

    pub fn recorder(&self, detail: Detail) -> Result<Recorder, Error> {
        Recorder::new(&self.program, self.semantics, self.limits, self.range, detail)
    }

    /// This program, under the semantics and for the range that the header of `stored` gives.
    pub fn following(self, stored: &Stored) -> Result<Job, Error> {
        Ok(Job {
            semantics: stored.semantics(self.semantics)?,
            range: stored.range()?.or(self.range),
            ..self
        })
    }

    /// A recorder for the steps and the detail that `stored` has.
    pub fn recorder_like(&self, stored: &Stored) -> Result<Recorder, Error> {
        let mut range = self.range;
        // The limit of a trace's length does not apply when no step is kept.
        let pins_limit = stored.result.as_ref().is_some_and(|result| result["status"] == "limit");
        if stored.step_count.is_none() && !pins_limit {
            range.max_steps.get_or_insert(MaxSteps::Limit(self.limits.steps));
        }
        let detail =
            Detail { full: stored.is_full, explain: stored.is_explained, ..Detail::default() };
        Job { range, ..self.clone() }.recorder(detail)
    }

    /// This job, made safe from a header that lifts the limit on a program that now loops.
    pub fn bounded_by(&self, stored: &Stored) -> Job {
        let claimed = stored.result.as_ref().and_then(|result| result["steps"].as_u64());
        let enough = claimed.unwrap_or(0).max(self.limits.steps);
        let max_steps =
            self.range.max_steps.map(|limit| MaxSteps::Limit(limit.count().min(enough)));
        Job { range: Range { max_steps, ..self.range }, ..self.clone() }
    }

    /// The rules that fire in the recorded steps.
    pub fn rules_fired(&self) -> Result<BTreeSet<Rule>, Error> {
        let mut recorder = self.recorder(Detail::default())?;
        let (run, mut rules) = (recorder.run(), BTreeSet::new());
        run.skip_to(self.range.first());
        rules.extend(run.phrase().map(|_| run.machine().rule()));
        while run.steps() < self.range.last() && run.step() {
            run.take_output();
            rules.insert(run.machine().rule());
        }
        Ok(rules)
    }
}
