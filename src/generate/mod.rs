//! Random programs that use only the forms of some given ones, and shrinking one that fails.
//!
//! A [`Vocabulary`] lists the [forms](form) of the given programs. The [`generator`] builds a typed
//! [term](term::Term) from them, and the language's own printer writes it. So nothing here knows a
//! grammar. The text is then parsed and run, and becomes a [`Sample`] only if it keeps to the
//! vocabulary and soon ends. The types just make that likely. Most samples must also meet an
//! [`aim`], which shows that they would catch some kind of bug.

mod aim;
mod form;
mod generator;
mod print;
mod sample;
mod shrink;
mod term;
mod types;
mod vocabulary;

pub use sample::Sample;
pub use vocabulary::Vocabulary;
