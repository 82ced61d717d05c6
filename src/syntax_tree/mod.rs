//! A program's syntax tree, as `cek parse` prints it for students' own machines.
//!
//! [`mod@format`] has types of its own, so that the core tree can change while the JSON stays the
//! same. A node is [encoded](encode) without its parts, so the writers need no recursion.

mod encode;
mod format;
mod json;
mod operators;
mod text;

pub use format::schema;
pub use json::write_json;
pub use text::write_text;
