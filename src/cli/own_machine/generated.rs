//! `--generate`: tests the machine on random programs, and shrinks those that it fails on.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::given::Lesson;
use super::process::Ending;
use super::trial::{Tester, Trial, file_name};
use crate::check::pins::require_keys_of;
use crate::check::{Finding, Verdict};
use crate::cli::output;
use crate::error::Error;
use crate::generate::{Sample, Vocabulary};
use crate::grade::Expected;
use crate::run::Detail;

/// While shrinking, a command counts as hung once it has taken this many times its slowest run, and
/// at least this long. The last program is tried again with the whole timeout.
const PATIENCE: u32 = 4;
const LEAST_PATIENCE: Duration = Duration::from_millis(500);

pub struct Search<'s> {
    tester: &'s Tester<'s>,
    seed: u64,
    dialects: Vec<Dialect>,
}

/// The given programs of one language and semantics.
struct Dialect {
    vocabulary: Vocabulary,
    /// The texts that the machine has passed on. Shrinking comes back to the same ones often.
    passed: Mutex<HashSet<String>>,
}

impl<'s> Search<'s> {
    /// `None` if there is no program to learn from. Those with too few forms are passed over.
    pub fn new<'l>(
        tester: &'s Tester<'s>,
        seed: u64,
        lessons: impl Iterator<Item = &'l Lesson>,
    ) -> Result<Option<Search<'s>>, Error> {
        let mut dialects: Vec<Dialect> = Vec::new();
        for Lesson { job, error } in lessons {
            let known = dialects.iter().position(|dialect| dialect.vocabulary.suits(job));
            let position = known.unwrap_or_else(|| {
                dialects
                    .push(Dialect { vocabulary: Vocabulary::like(job), passed: Mutex::default() });
                dialects.len() - 1
            });
            dialects[position].vocabulary.learn(&job.program, *error);
        }
        let mut refusals = Vec::new();
        dialects.retain(|it| {
            it.vocabulary.sample(seed, 1).map_err(|error| refusals.push(error)).is_ok()
        });
        if dialects.is_empty() {
            return refusals.pop().map_or(Ok(None), Err);
        }
        refusals.iter().for_each(|refusal| output::note(refusal.message()));
        Ok(Some(Search { tester, seed, dialects }))
    }

    /// Tests the program with this `number`, from 1. The dialects take turns.
    pub fn check(&self, number: u64) -> Result<Finding, Error> {
        let count = self.dialects.len() as u64;
        let dialect = &self.dialects[((number - 1) % count) as usize];
        let sample = dialect.vocabulary.sample(self.seed, number.div_ceil(count))?;
        let name: PathBuf = file_name(&format!("generated-{number}"), &sample.job);
        let (first, _) = self.test(&name, &sample, self.tester.timeout)?;
        if !matches!(first.verdict, Verdict::Mistaken(_)) {
            return Ok(first);
        }

        let patience = (PATIENCE * self.tester.slowest_exit()).max(LEAST_PATIENCE);
        let patience = patience.min(self.tester.timeout);
        let mut latest = None;
        let smallest = dialect.vocabulary.shrunk(sample, |candidate| {
            let text = candidate.job.program.source.text();
            if dialect.passed().contains(text) {
                return false;
            }
            match self.test(&name, candidate, patience) {
                Ok(failure @ (Finding { verdict: Verdict::Mistaken(_), .. }, _)) => {
                    latest = Some(failure);
                    true
                }
                _ => {
                    dialect.passed().insert(text.to_owned());
                    false
                }
            }
        });
        let shrunk = match latest {
            Some((_, Ending::TimedOut)) if patience < self.tester.timeout => {
                Some(self.test(&name, &smallest, self.tester.timeout)?.0)
            }
            latest => latest.map(|(finding, _)| finding),
        };
        Ok(shrunk.filter(|it| matches!(it.verdict, Verdict::Mistaken(_))).unwrap_or(first))
    }

    fn test(
        &self,
        name: &Path,
        sample: &Sample,
        timeout: Duration,
    ) -> Result<(Finding, Ending), Error> {
        let job = &sample.job;
        // Nobody chose this program, so it is no mistake if none of its steps has a required key.
        let mut required = self.tester.settings.required.to_vec();
        required.retain(|key| {
            let steps = job.recorder(Detail::default());
            steps.and_then(|steps| require_keys_of(steps, std::slice::from_ref(key))).is_ok()
        });
        let expected = &Expected::of(job)?;
        let (mut finding, ending) =
            self.tester.test(Trial { name, file: None, job, expected, required, timeout })?;
        finding.source = Some(job.program.source.text().trim_end().to_owned());
        // The given programs draw the same warnings, and fewer of them.
        finding.warnings.clear();
        Ok((finding, ending))
    }
}

impl Dialect {
    fn passed(&self) -> MutexGuard<'_, HashSet<String>> {
        self.passed.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
