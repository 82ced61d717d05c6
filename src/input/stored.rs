//! The job that a stored trace describes.

use crate::error::Error;
use crate::languages::Program;
use crate::run::{Detail, Job, MaxSteps, Options, Recorder, USUAL_STEPS};
use crate::trace::Stored;

impl Job {
    /// This program, under the semantics and for the range that the header of `stored` gives.
    pub fn following(&self, stored: &Stored) -> Result<Job, Error> {
        let mut job = self.with(stored.semantics()?.or(stored.range()?).or(self.options));
        let switches = job.options.lambda_switches();
        if switches != job.program.switches() {
            job.program = Program::switched(job.program.language, switches, job.program.source)?;
        }
        Ok(job)
    }

    /// A recorder for the steps and the detail that `stored` has.
    pub fn recorder_like(&self, stored: &Stored) -> Result<Recorder, Error> {
        // A trace that stores only a result is not held to the usual limit on a trace's steps.
        let pins_limit = stored.result.as_ref().is_some_and(|result| result["status"] == "limit");
        let is_long = stored.step_count.is_none() && !pins_limit;
        let options = if is_long { self.options.or_within(USUAL_STEPS) } else { self.options };
        let detail =
            Detail { full: stored.is_full, explain: stored.is_explained, ..Detail::default() };
        let mut recorder = self.with(options).recorder(detail)?;
        let pins_length = stored.result.as_ref().is_some_and(|result| result["steps"].is_u64());
        if is_long && !pins_length && options.to.is_none() {
            recorder.run().stop_if_endless();
        }
        Ok(recorder)
    }

    /// Caps the step limit that a trace's header asks for, in case the program now loops. The cap
    /// is the user's own limit or the trace's length, whichever is greater.
    pub fn bounded_by(&self, stored: &Stored, users: Options) -> Job {
        let claimed = stored.result.as_ref().and_then(|result| result["steps"].as_u64());
        let enough = claimed.unwrap_or(0).max(users.step_limit());
        let bounded = MaxSteps::Limit(self.options.step_limit().min(enough));
        let max_steps = self.options.max_steps.and(Some(bounded));
        self.with(Options { max_steps, ..self.options })
    }
}
