//! `cek notations`

use std::path::PathBuf;
use std::sync::Arc;

use anstyle::Style;

use super::{Status, notation_flag, output};
use crate::error::Error;
use crate::languages::{Language, Program};
use crate::notation::Notation;
use crate::render::{ReadableTrace, Terminal, TextWriter, Worksheet};
use crate::run::{Detail, Job, Options, write_trace};
use crate::wording::words;

const SAMPLE: &str = "(λx. x) 1";

/// List the built-in notations, or print the file of one
///
/// A notation is the way that a course writes the machine. Give its name, or a file of your own, to
/// --notation.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cek notations textbook > my-course.toml")]
pub struct Args {
    #[arg(value_name = "NAME")]
    name: Option<PathBuf>,
    /// Write the list in ASCII
    #[arg(long)]
    ascii: bool,
}

pub fn main(args: &Args) -> Status {
    if let Some(name) = &args.name {
        return output::print(&words::harmless(&notation_flag::load(name)?.file));
    }
    let terminal = output::terminal(args.ascii);
    let mut text = String::new();
    for notation in Notation::built_in_names().filter_map(Notation::built_in) {
        let description = words::wrapped(&notation.description(), terminal.width.saturating_sub(2));
        text += &format!("{}\n", terminal.paint(Style::new().bold(), &notation.name));
        for row in description.lines().chain([""]).chain(sample_run(&notation, terminal)?.lines()) {
            text += format!("  {row}").trim_end();
            text += "\n";
        }
        text += "\n";
    }
    output::print(
        &(text + "`cek notations NAME` prints the file of one, which you can copy and change.\n"),
    )
}

fn sample_run(notation: &Arc<Notation>, terminal: Terminal) -> Result<String, Error> {
    let terminal = Terminal { width: terminal.width.saturating_sub(2), ..terminal };
    let program = Program::parse(Language::lambda(), SAMPLE)?;
    let job = Job::new(program, Options::default()).in_notation(notation);
    let worksheet = Worksheet::default();
    let detail =
        Detail { line_width: terminal.line_width_for(&job, &worksheet), ..Detail::for_people() };
    let mut trace = ReadableTrace::new(Box::new(TextWriter::new(terminal)), &[], worksheet);
    let mut bytes = Vec::new();
    write_trace(&mut job.recorder(detail)?, &mut trace, &mut bytes, |_| ())
        .map_err(|error| Error::unwritable("the sample", &error))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
