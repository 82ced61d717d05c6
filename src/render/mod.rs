//! Turns records and errors into text for people.

pub mod contrast;
pub mod derivation;
mod diagnostic;
pub mod difference;
pub mod latex;
mod line;
mod markdown;
mod readable;
mod terminal;
mod text;
mod tree;
mod web;

pub use diagnostic::{diagnostic, excerpt};
pub use line::Line;
pub use markdown::Markdown;
pub use readable::{Blank, Keep, Page, Readable};
pub use terminal::Terminal;
pub use text::{Gutter, TextWriter};
pub use tree::tree;
pub use web::WebPage;
