//! Counts the program's own tests, such as `check-expect`, and puts their failures into words.

use crate::error::{Error, ErrorKind};
use crate::languages::Program;
use crate::machine::{Failure, Machine, Quoting, Value};
use crate::notation::spell;
use crate::syntax::ExprId;
use crate::wording::words::{counted, harmless};

/// The most bytes of a value that a report shows.
const MOST_BYTES: usize = 2000;

#[derive(Clone, Default)]
pub struct TestCount {
    made: u64,
    failed: u64,
    /// The first test that failed, and why.
    first: Option<(ExprId, String)>,
}

impl TestCount {
    /// Counts the test at `site`. If it has failed, this gives a line that reports it.
    pub fn add(
        &mut self,
        program: &Program,
        machine: &Machine,
        site: ExprId,
        failure: Option<Failure>,
    ) -> Option<String> {
        self.made += 1;
        let Failure { actual, wanted, expected } = failure?;
        self.failed += 1;
        let shown = |value: Value| {
            spell(machine, value, Quoting::Write, MOST_BYTES)
                .unwrap_or_else(|| "a value too long to show".to_owned())
        };
        let expected = expected.map(shown).unwrap_or_default();
        let reason = format!("got {}, but expected {wanted}{expected}", shown(actual));
        let place = program.known_place(site).map(|place| format!(":{place}")).unwrap_or_default();
        let report = format!("failed test: {}{place}: {reason}", program.source.name());
        self.first.get_or_insert((site, reason));
        Some(harmless(&report).into_owned() + "\n")
    }

    /// The error that a run ends in once it is over, if any test has failed.
    pub fn verdict(&self, program: &Program) -> Option<Error> {
        let (site, reason) = self.first.as_ref()?;
        let which = if self.failed == 1 { "it" } else { "the first" };
        let message =
            format!("{} of {} failed: {which} {reason}", self.failed, counted(self.made, "test"));
        Some(program.error(ErrorKind::FailedTest, *site, message))
    }
}
