//! Keeping within `ulimit -v`. Past it, the system refuses memory and the process aborts.

use std::fs;
use std::sync::LazyLock;

use crate::error::{Error, Limit, Remedy};
use crate::run::Options;
use crate::wording::words;

/// Arrays grow by doubling and the collector copies, so a run maps more than it is charged for.
const MAPPED_PER_BYTE_USED: u64 = 4;

/// The bytes that were left at the start, if there is a limit. Only Linux enforces one.
static SPARE: LazyLock<Option<u64>> = LazyLock::new(|| {
    let limit = number_after("Max address space", "/proc/self/limits")?;
    let used_kib = number_after("VmSize:", "/proc/self/status")?;
    Some(limit.saturating_sub(used_kib << 10))
});

/// A lower limit on memory, if `ulimit -v` does not allow the one `asked` for, or the default.
pub fn lowered_memory_limit(asked: Option<u64>) -> Option<u64> {
    let whole_mib = ((*SPARE)? / MAPPED_PER_BYTE_USED) >> 20;
    let fitting = whole_mib.max(1) << 20;
    (fitting < asked.unwrap_or_else(default_memory_limit)).then_some(fitting)
}

/// Where the system sets the limit on memory, `--max-memory` cannot raise it.
pub fn explained(mut error: Error) -> Error {
    let is_about_memory =
        error.0.hints.iter().any(|hint| hint.remedy() == Some(Remedy::Raise(Limit::Memory)));
    if let Some(limit) = lowered_memory_limit(None).filter(|_| is_about_memory) {
        let limit = words::bytes(limit);
        error = error.hint(format!("`ulimit -v` leaves room for no more than {limit}"));
    }
    error
}

/// How many runs can reach the default memory limit at once.
pub fn runs_that_fit() -> usize {
    let runs = SPARE.map(|spare| spare / MAPPED_PER_BYTE_USED / default_memory_limit());
    runs.and_then(|runs| runs.try_into().ok()).unwrap_or(usize::MAX)
}

fn default_memory_limit() -> u64 {
    Options::default().memory_limit()
}

fn number_after(label: &str, file: &str) -> Option<u64> {
    let text = fs::read_to_string(file).ok()?;
    let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
    rest.split_whitespace().next()?.parse().ok()
}
