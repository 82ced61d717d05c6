//! A CEK abstract machine stepper for programming-language courses.

#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod cli;
mod contrast;
mod error;
mod languages;
mod machine;
mod notation;
mod program;
mod render;
mod run;
mod session;
mod snapshot;
mod stepper;
mod syntax;
#[cfg(test)]
mod tests;
mod text;
mod trace;
mod words;

pub use error::{Error, ErrorKind};
pub use languages::Language;
pub use machine::{Passing, Scope, Semantics};
pub use program::Program;
