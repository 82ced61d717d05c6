//! The files inside a document, which share one limit on their size.

use super::Archive;
use super::refusal::{MOST_UNPACKED_BYTES, Refusal};
use crate::syntax;

/// What a part costs besides its bytes, so that empty ones cannot be asked for without end.
const BYTES_PER_PART: u64 = 4 << 10;

pub struct Parts<'a> {
    archive: &'a Archive,
    bytes_left: u64,
}

impl Parts<'_> {
    pub fn of(archive: &Archive) -> Parts<'_> {
        Parts { archive, bytes_left: MOST_UNPACKED_BYTES }
    }

    /// The text of a part that the document must have.
    pub fn needed(&mut self, name: &str) -> Result<String, Refusal> {
        Some(self.optional(name)?).filter(|text| !text.is_empty()).ok_or(Refusal::Damaged)
    }

    /// The text of a part, which is empty if the document lacks it.
    pub fn optional(&mut self, name: &str) -> Result<String, Refusal> {
        self.spend(BYTES_PER_PART)?;
        let Some(index) = self.archive.index_of(name) else { return Ok(String::new()) };
        let size = self.archive.entries()[index].size;
        self.spend(size)?;
        let bytes = self.archive.read(index, size).map_err(Refusal::Part)?;
        syntax::decode(&bytes).ok_or(Refusal::Damaged)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.archive.entries().iter().map(|entry| entry.name.as_str())
    }

    fn spend(&mut self, bytes: u64) -> Result<(), Refusal> {
        self.bytes_left = self.bytes_left.checked_sub(bytes).ok_or(Refusal::TooMuchToUnpack)?;
        Ok(())
    }
}
