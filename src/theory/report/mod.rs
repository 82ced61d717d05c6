//! Derivations as text, LaTeX and JSON.

mod json;
pub mod latex;
mod reductions;
mod tree;

pub use json::json;
pub use reductions::ReductionFormat;
pub use tree::tree;
