//! Turns records and errors into text for people.

mod diagnostic;
pub mod difference;
mod line;
mod terminal;
mod text;

pub use diagnostic::{diagnostic, excerpt};
pub use line::Line;
pub use terminal::Terminal;
pub use text::{Gutter, TextWriter};
