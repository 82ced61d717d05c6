//! Garbage collection cannot be observed.

use pretty_assertions::assert_eq;
use serde_json::json;

use super::{described, generated_jobs};
use crate::run::Detail;

#[test]
fn collecting_after_every_step_changes_no_trace() {
    let mut freed = 0;
    for mut job in generated_jobs(24, 400) {
        job.options.from = Some(job.program.source.text().len() as u64 % 3 * 20);
        let detail = Detail { full: true, explain: true, ..Detail::default() };
        let mut plain = job.recorder(detail).unwrap();
        let mut collected = job.recorder(detail).unwrap();
        while let Some(step) = plain.next_record() {
            assert_eq!(json!(collected.next_record()), json!(step), "{}", described(&job));
            assert_eq!(collected.run().take_debug_output(), plain.run().take_debug_output());
            collected.run().machine_mut().collect();
        }
        assert!(collected.next_record().is_none(), "{}", described(&job));
        assert_eq!(json!(collected.outcome()), json!(plain.outcome()));
        freed += plain.run().machine().footprint() - collected.run().machine().footprint();
    }
    assert!(freed > 100_000, "the collector freed only {freed} bytes");
}
