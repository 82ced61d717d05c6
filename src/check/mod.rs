//! Checking programs against stored traces, marking hand-ins, finding where two runs differ, and blessing.

mod bless;
pub mod difference;
mod foreign;
pub mod hand_in;
mod judge;
mod keys;
mod mismatch;
mod pins;
pub mod report;
pub mod suite;
mod unabridged;
pub mod walk;

pub use judge::{Finding, Judge, Verdict};
pub use keys::Path;
pub use pins::{require_some_pin, requirement, unknown_key_warning};
