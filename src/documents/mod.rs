//! The files that students hand in: archives, and the text inside documents.

mod archive;

pub use archive::{Archive, ArchiveEntry};
