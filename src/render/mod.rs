//! Turns records and errors into text for people.

mod blank;
pub mod contrast;
pub mod derivation;
mod diagnostic;
pub mod difference;
pub mod latex;
mod line;
mod markdown;
mod notes;
mod readable;
mod terminal;
mod text;
mod tree;
mod web;

pub use blank::Blank;
pub use diagnostic::{diagnostic, excerpt};
pub use line::Line;
pub use markdown::Markdown;
pub use readable::{Keep, Page, Readable};
pub use terminal::Terminal;
pub use text::{Gutter, TextWriter};
pub use tree::tree;
pub use web::WebPage;
