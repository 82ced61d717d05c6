//! Derivations as text, LaTeX and JSON.

mod json;
pub mod latex;
mod reductions;
mod tree;

pub use reductions::ReductionFormat;

pub use json::json;
pub use tree::tree;
