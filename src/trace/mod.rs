//! The JSON trace format: its records, and writing and reading them.
//!
//! [`mod@format`] has types of its own, so that the machine and its states can change while stored
//! traces stay the same.

mod encode;
pub mod format;
mod header;
mod json_text;
mod read;
mod scanner;
mod strict;
mod wire;
mod write;

pub use json_text::{append_json, escape_unsafe};
pub use read::{Steps, Stored};
pub use write::JsonWriter;
