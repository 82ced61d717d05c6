//! Traces: the records that describe a run, and writing, reading and comparing them.
//!
//! The machine's types never reach a file. [`mod@format`] has types of its own, so that the heap can
//! change while stored traces stay the same.

mod bless;
pub mod check;
pub mod compare;
mod explain;
pub mod format;
mod header;
mod job;
mod json_pieces;
mod mismatch;
mod read;
mod record;
mod scribe;
mod shape;
mod write;

pub use explain::with_placeholders;
pub use job::Job;
pub use read::{Stored, looks_like_json};
pub use record::{Detail, Range, Recorder};
pub use scribe::{Scribe, span_in};
pub use write::{JsonWriter, MAX_TRACE_BYTES, TraceWriter, escape_unsafe, write_trace};
