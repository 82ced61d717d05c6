//! Why a document is not read, and the limits that keep reading one quick and small.

use crate::error::Error;
use crate::wording::words;

/// How much the parts of one document may take when they are unpacked.
pub const MOST_UNPACKED_BYTES: u64 = 32 << 20;

/// How much text a document may hold.
pub const MOST_TEXT_BYTES: usize = 8 << 20;

/// How deeply elements or groups may nest.
pub const MOST_DEPTH: usize = 256;

pub enum Refusal {
    NoDocument,
    OnlyPicture,
    Damaged,
    Encrypted,
    DeclaresEntities,
    TooMuchToUnpack,
    TooMuchText,
    TooDeep,
    EndlessMacros,
    /// The archive's own error for one of the parts.
    Part(Error),
}

impl Refusal {
    pub fn about(self, name: &str) -> Error {
        let says = |what: &str| Error::input(format!("{name} {what}"));
        let too_large = |reason: String| says(&format!("is too large for a hand-in: {reason}"));
        match self {
            Refusal::NoDocument => says("is a zip archive, which cannot be marked")
                .hint("unpack it, and hand in the file that has the steps"),
            Refusal::OnlyPicture => says("holds only a picture, which cannot be marked")
                .hint("type the steps into the document"),
            Refusal::Damaged => says("is a damaged document").hint("open it, and save it again"),
            Refusal::Encrypted => says("is encrypted").hint("save it with no password"),
            Refusal::DeclaresEntities => says("has an XML document type, which is not read")
                .hint("open it, and save it again"),
            Refusal::TooMuchToUnpack => {
                too_large(format!("it unpacks to over {}", words::bytes(MOST_UNPACKED_BYTES)))
            }
            Refusal::TooMuchText => {
                too_large(format!("it has over {} of text", words::bytes(MOST_TEXT_BYTES as u64)))
            }
            Refusal::TooDeep => too_large(format!("it nests over {MOST_DEPTH} levels deep")),
            Refusal::EndlessMacros => too_large("its macros expand too far".to_owned()),
            Refusal::Part(error) => error,
        }
    }
}
