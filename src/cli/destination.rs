//! Refuses an `-o` that names a kind of document that `cek` cannot write, such as a PDF.

use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};

use super::paths;

/// What a command writes.
#[derive(Clone, Copy)]
pub enum Content {
    Trace,
    Page,
    Figure,
    Derivation,
    Program,
    Rules,
    Grades,
    Tree,
    Report,
}

#[derive(Clone, Copy)]
enum Document {
    Pdf,
    Word,
    Spreadsheet,
    Picture,
}

/// Parses the value of `-o`. Plain text in a file called `t.pdf` would not open, so that is
/// refused.
pub fn file_for(content: Content) -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(move |path| match Document::named(&path, content) {
        Some(document) => {
            Err(format!("cek cannot write {}; {}", document.name(), document.advice(content)))
        }
        None => Ok(paths::with_native_separators(path)),
    })
}

impl Document {
    /// The kind of document that `path` is for, unless the `content` can be written as that.
    fn named(path: &Path, content: Content) -> Option<Document> {
        Some(match paths::extension(path)?.as_str() {
            "svg" if matches!(content, Content::Figure) => return None,
            "pdf" => Document::Pdf,
            "docx" | "doc" | "odt" => Document::Word,
            "xlsx" | "xls" | "ods" => Document::Spreadsheet,
            "png" | "svg" | "jpg" | "jpeg" => Document::Picture,
            _ => return None,
        })
    }

    fn name(self) -> &'static str {
        match self {
            Document::Pdf => "a PDF",
            Document::Word => "a word processor's document",
            Document::Spreadsheet => "a workbook",
            Document::Picture => "a picture",
        }
    }

    fn advice(self, content: Content) -> &'static str {
        match (self, content) {
            (_, Content::Grades) => "write `-o grades.csv`, which any spreadsheet opens",
            (_, Content::Program) => "write `-o t.fun`, which is text that you can paste into one",
            (Document::Spreadsheet, Content::Report) => {
                "write `-o t.csv`, which any spreadsheet opens"
            }
            (_, Content::Tree | Content::Report) => {
                "write `-o t.txt`, which is text that you can paste into one"
            }
            (Document::Pdf, Content::Page) => "write `-o t.html`, and print it from the browser",
            (Document::Pdf, _) => "write `-o t.tex`, and run `pdflatex t.tex`",
            (Document::Picture, Content::Page) => {
                "use `cek draw -o t.svg` for a diagram of a step, or write `-o t.html` and take a screenshot of it"
            }
            (Document::Picture, Content::Figure) => {
                "write `-o t.svg`, and run `rsvg-convert -z 2 t.svg -o t.png`"
            }
            (_, Content::Figure) => "write `-o t.svg`, and insert that picture in your document",
            (Document::Picture, Content::Trace) => {
                "use `cek draw -o t.svg` for a diagram of a step; for the trace itself, write \
                `-o t.tex`, run `pdflatex t.tex`, and then `pdftocairo -png t.pdf` (or `-svg`)"
            }
            (Document::Picture, _) => {
                "write `-o t.tex`, run `pdflatex t.tex`, and then `pdftocairo -png t.pdf` (or `-svg`)"
            }
            (_, Content::Derivation | Content::Rules) => {
                "write `-o t.txt`, and open that in your office program"
            }
            (Document::Word, _) => {
                "use `cek trace -o t.md`, run `pandoc -f gfm t.md -o table.html`, and then `pandoc table.html -o t.docx`"
            }
            (Document::Spreadsheet, _) => "use `cek trace -o t.csv`, which any spreadsheet opens",
        }
    }
}
