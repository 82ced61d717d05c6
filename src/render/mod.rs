//! A step as text, Markdown, LaTeX, a slide or CSV, or as a diagram.

mod beamer;
mod blank;
mod csv;
pub mod diagram;
mod given;
pub mod latex;
mod line;
mod lines;
mod markdown;
mod notes;
mod outline;
mod readable;
mod rules;
mod selection;
mod terminal;
mod text;

pub use self::csv::{
    CsvWriter, MONTHS, csv_guarded, csv_row, csv_row_as_it_is, is_changed_by_spreadsheet, unguarded,
};
pub use beamer::Deck;
pub use blank::{Blank, Worksheet};
pub use line::Line;
pub use lines::Lines;
pub use markdown::{Markdown, cell_code, prose as markdown_prose};
pub use notes::{Note, Notes};
pub use outline::Outline;
pub use readable::{LineWriter, ReadableTrace};
pub use rules::RuleList;
pub use selection::{Filter, Selection};
pub use terminal::Terminal;
pub use text::{Gutter, TextWriter, reply_row};
