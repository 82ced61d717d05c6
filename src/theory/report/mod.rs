//! Derivations as text, LaTeX and JSON.

mod json;
pub mod latex;
mod tree;

pub use json::json;
pub use tree::tree;
