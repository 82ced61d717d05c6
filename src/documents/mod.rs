//! The files that students hand in: archives, and the text inside documents.
//!
//! Each kind of document has a reader, which writes what it finds on a [`page`]. There a paragraph
//! is a line, and a row of a table is a line with tabs between its cells.

mod archive;
mod capitals;
mod excel;
mod html;
mod html_tags;
mod latex;
mod latex_commands;
mod numbering;
mod open_document;
mod page;
mod parts;
mod refusal;
mod sheet;
mod word;
mod xml;

use std::io::Cursor;

use crate::error::Error;
use archive::Package;
use page::Page;
use parts::Parts;
use refusal::Refusal;

pub use archive::Archive;

/// The most files inside one document.
const MOST_PARTS: usize = 10_000;

/// The text of a `.docx`, `.odt`, `.xlsx` or `.ods` file.
pub fn text_of_package(name: &str, bytes: &[u8]) -> Result<String, Error> {
    let archive = Archive::open(name, Cursor::new(bytes.to_vec()), MOST_PARTS)?;
    let mut parts = Parts::of(&archive);
    let page = match archive.package() {
        Some(Package::Word) => word::read(&mut parts),
        Some(Package::Excel) => excel::read(&mut parts),
        Some(Package::OpenDocument) => open_document::read(&mut parts),
        None => Err(Refusal::NoDocument),
    };
    let text = page.and_then(Page::text).map_err(|refusal| refusal.about(name))?;
    Ok(capitals::undone(&text))
}

/// `text` without its markup, if it is HTML or LaTeX.
pub fn without_markup(name: &str, text: String) -> Result<String, Error> {
    let plain = if html_tags::is_html(&text) {
        html::read(&text).and_then(Page::text)
    } else if latex::is_latex(&text) {
        latex::read(&text)
    } else {
        Ok(text)
    };
    plain.map_err(|refusal| refusal.about(name))
}
