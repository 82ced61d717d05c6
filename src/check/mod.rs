//! Checking programs against stored traces, finding where two runs differ, and blessing.

mod bless;
pub mod difference;
mod judge;
mod keys;
mod mismatch;
mod pins;
pub mod report;
pub mod suite;
pub mod walk;

pub use judge::{Finding, Judge, Verdict};
pub use keys::Path;
pub use pins::{require_some_pin, requirement};
