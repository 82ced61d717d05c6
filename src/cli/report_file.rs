//! Where `cek check` writes its report, and in which format.

use std::io::Write;
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::destination::{self, Content};
use super::output::{self, Stdout};
use super::overwrite::{being_read, refuse_writing_over};
use super::paths;
use crate::check::{Finding, report};
use crate::error::Error;

#[derive(clap::Args)]
pub struct ReportFlags {
    /// How to write the report; csv is a grade sheet [default: from the extension of -o, or else text]
    #[arg(long)]
    format: Option<Format>,
    /// Write the report to this file, and not to standard output
    #[arg(short, long, value_name = "FILE", value_parser = destination::file_for(Content::Report))]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
    Junit,
}

impl Format {
    fn of_file(path: &Path) -> Option<Format> {
        Some(match paths::extension(path)?.as_str() {
            "json" => Format::Json,
            "csv" => Format::Csv,
            "xml" => Format::Junit,
            _ => return None,
        })
    }
}

impl ReportFlags {
    fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != Path::new("-"))
    }

    /// Refuses to write over any of the `inputs`, of which `-` is standard input.
    pub fn check_overwrite(&self, inputs: impl Iterator<Item = PathBuf>) -> Result<(), Error> {
        let Some(file) = self.file().filter(|file| file.is_file()) else { return Ok(()) };
        let (streams, files): (Vec<PathBuf>, Vec<PathBuf>) =
            inputs.partition(|it| it == Path::new("-"));
        let is_target = |input: Handle| Handle::from_path(file).is_ok_and(|target| target == input);
        if !streams.is_empty() && Handle::stdin().is_ok_and(is_target) {
            return Err(being_read(file));
        }
        refuse_writing_over(&[file.to_owned()], files.iter())
    }

    /// Writes the report. If its reader goes away, the process ends with `status`.
    pub fn write(
        &self,
        findings: &[Finding],
        unfired: Option<&[&str]>,
        status: u8,
    ) -> Result<(), Error> {
        let file = self.file();
        let text = match self.format.or(file.and_then(Format::of_file)).unwrap_or(Format::Text) {
            Format::Text => report::text(findings, unfired, output::terminal_or_file(file, false)),
            Format::Json => report::json(findings, unfired),
            // Without a byte-order mark, Excel does not read a file as UTF-8.
            Format::Csv if file.is_some() => format!("\u{feff}{}", report::csv(findings)),
            Format::Csv => report::csv(findings),
            Format::Junit => report::junit(findings, unfired),
        };
        if file.is_none() {
            return Stdout(status).print(&text);
        }
        output::write_to(file, |sink: &mut dyn Write| sink.write_all(text.as_bytes()))?;
        output::note(&report::summary(findings));
        Ok(())
    }
}
