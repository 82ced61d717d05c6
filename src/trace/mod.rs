//! Traces: the records that describe a run, and writing and reading them.
//!
//! The machine's types never reach a file. [`mod@format`] has types of its own, so that the heap can
//! change while stored traces stay the same.

mod explain;
pub mod format;
mod header;
mod input;
mod job;
mod json_pieces;
mod json_text;
mod read;
mod record;
mod scribe;
mod strict;
mod wire;
mod write;

pub use explain::with_placeholders;
pub use input::{Input, is_trace_name, language_of, open};
pub use job::Job;
pub use json_text::{append_json, escape_unsafe};
pub use read::{Steps, Stored};
pub use record::{Detail, Recorder};
pub use scribe::{Scribe, Sketch, span_in};
pub use write::{JsonWriter, TraceWriter, too_long, write_trace};
