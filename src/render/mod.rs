//! A described step as text, Markdown, LaTeX or CSV.

mod blank;
pub mod latex;
mod line;
mod markdown;
mod notes;
mod outline;
mod readable;
mod sheet;
mod terminal;
mod text;

pub use blank::{Blank, Worksheet};
pub use line::Line;
pub use markdown::{Markdown, cell_code};
pub use notes::{Note, Notes};
pub use outline::Outline;
pub use readable::{Keep, Page, Readable};
pub use sheet::{Sheet, csv_row, unguarded};
pub use terminal::Terminal;
pub use text::{Gutter, TextWriter, reply_row};
