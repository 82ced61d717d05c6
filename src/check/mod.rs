//! Checking programs against stored traces, finding where two runs differ, and blessing.

mod bless;
mod checker;
pub mod difference;
pub mod divergence;
mod evidence;
mod foreign;
pub mod keys;
pub mod mark;
pub mod mismatch;
pub mod pins;
pub mod report;
pub mod retelling;
mod stored_line;
pub mod suite;
pub mod unabridged;

pub use checker::{Checker, Finding, Verdict};
pub use evidence::Evidence;
pub use keys::Path;
pub use pins::{require_some_pin, requirement, unknown_key_warning};
