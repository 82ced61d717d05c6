//! `cek parse`

use std::path::{Path, PathBuf};

use super::destination::{self, Content};
use super::options::ProgramArgs;
use super::overwrite::Target;
use super::{SUCCESS, Status, output, paths};
use crate::syntax_tree;

/// Print a program's syntax tree, for a machine of your own to run
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cek parse --format json -e \"(lambda (x) x + 1)(2)\"")]
pub struct Args {
    /// How to write the tree [default: json if the extension of -o says so, or else text]
    #[arg(long)]
    format: Option<Format>,
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE", value_parser = destination::file_for(Content::Tree))]
    output: Option<PathBuf>,
    #[command(flatten)]
    program: ProgramArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

impl Format {
    fn of_file(path: &Path) -> Option<Format> {
        (paths::extension(path)? == "json").then_some(Format::Json)
    }
}

pub fn main(args: &Args) -> Status {
    let file = args.output.as_deref();
    let job = args.program.load_for_output(file.map(Target::document))?;
    job.program.require(job.options.semantics())?;
    let write = match args.format.or(file.and_then(Format::of_file)).unwrap_or(Format::Text) {
        Format::Text => syntax_tree::write_text,
        Format::Json => syntax_tree::write_json,
    };
    output::write_to(file, |sink| write(&job, sink)).and(SUCCESS)
}
