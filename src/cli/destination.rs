//! What `-o` may not name: a document that `cek` cannot write, or the program itself.

use std::fs;
use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};

use super::paths;
use crate::error::Error;
use crate::syntax::{self, Source};
use crate::trace::is_trace_name;

/// What a command writes.
#[derive(Clone, Copy)]
pub enum Content {
    Trace,
    Page,
    Derivation,
    Program,
}

#[derive(Clone, Copy)]
enum Document {
    Pdf,
    Word,
    Spreadsheet,
    Picture,
}

/// Parses the value of `-o`. Text under a document's name would open in no program.
pub fn file_for(content: Content) -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(move |path| match Document::named(&path) {
        Some(document) => {
            Err(format!("cek cannot write {}; {}", document.name(), document.advice(content)))
        }
        None => Ok(paths::with_native_separators(path)),
    })
}

impl Document {
    fn named(path: &Path) -> Option<Document> {
        Some(match path.extension()?.to_ascii_lowercase().to_str()? {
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
            (_, Content::Program) => "write `-o t.fun`, which is text that you can paste into one",
            (Document::Pdf, Content::Page) => "write `-o t.html`, and print it from the browser",
            (Document::Pdf, _) => "write `-o t.tex`, and run `pdflatex t.tex`",
            (Document::Picture, Content::Page) => "write `-o t.html`, and take a screenshot of it",
            (Document::Picture, _) => {
                "write `-o t.tex`, run `pdflatex t.tex`, and then `pdftocairo -png t.pdf` (or `-svg`)"
            }
            (_, Content::Derivation) => "write `-o t.txt`, and open that in your office program",
            (Document::Word, _) => "use `cek trace -o t.md`, and run `pandoc t.md -o t.docx`",
            (Document::Spreadsheet, _) => "use `cek trace -o t.csv`, which any spreadsheet opens",
        }
    }
}

/// Refuses to write over the program, which was read from `input` as `source`.
pub fn spare_program(
    input: Option<&Path>,
    source: &Source,
    output: Option<&Path>,
) -> Result<(), Error> {
    let (Some(input), Some(output)) = (input, output.filter(|output| output.is_file())) else {
        return Ok(());
    };
    let is_program = if input != Path::new("-") && input.is_file() {
        // A trace holds its program, so it may be made afresh from itself.
        let is_trace = fs::canonicalize(input).is_ok_and(|input| is_trace_name(&input));
        !is_trace && same_file::is_same_file(input, output).unwrap_or(false)
    } else {
        // A pipe does not say which file fed it, but the text does.
        holds(output, source)
    };
    if is_program {
        let error = Error::input("`-o` names the program itself, which would be lost");
        return Err(error.hint("choose another file"));
    }
    Ok(())
}

fn holds(file: &Path, source: &Source) -> bool {
    // The longest that the text can be saved is as UTF-16, with CRLF endings and a BOM.
    let sizes = 1..=4 * source.text().len() as u64 + 2;
    let could_hold = fs::metadata(file).is_ok_and(|file| sizes.contains(&file.len()));
    let bytes = could_hold.then(|| fs::read(file).ok()).flatten();
    let text = bytes.as_deref().and_then(syntax::decode);
    text.is_some_and(|text| Source::new("", &text).text() == source.text())
}
