//! `cek reduce`

use std::io::{BufWriter, Write};
use std::path::PathBuf;

use super::destination::{Content, file_for};
use super::input::status;
use super::options::{ProgramArgs, StepRange};
use super::overwrite::Target;
use super::paths::extension;
use super::{Status, output};
use crate::theory::reduce::Reductions;
use crate::theory::report::ReductionFormat;

/// Print a run as whole terms, rewritten one redex at a time
///
/// Each term has the number of the machine's step that made it. The limits are those of `trace`.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cek reduce -e \"(lambda (x) x * x)(1 + 2)\"")]
pub struct Args {
    /// How to write the terms [default: from the extension of -o, or else text]
    #[arg(long)]
    format: Option<Format>,
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE", value_parser = file_for(Content::Derivation))]
    output: Option<PathBuf>,
    /// Write text or Markdown in ASCII
    #[arg(long)]
    ascii: bool,
    #[command(flatten)]
    steps: StepRange,
    #[command(flatten)]
    program: ProgramArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Markdown,
    Latex,
    Json,
}

pub fn main(args: &Args) -> Status {
    let file = args.output.as_deref();
    let job = args.program.load_for_output(file.map(Target::document))?;
    let options = args.steps.applied_to(job.options)?;
    let mut reductions = Reductions::new(job.with(options).start_traced()?)?;

    let terminal = output::terminal_or_file(file, args.ascii);

    let format = match (args.format, file.and_then(extension).as_deref()) {
        (Some(Format::Markdown), _) | (None, Some("md" | "markdown")) => {
            ReductionFormat::Markdown(terminal)
        }
        (Some(Format::Latex), _) | (None, Some("tex")) => ReductionFormat::Latex,
        (Some(Format::Json), _) | (None, Some("json")) => ReductionFormat::Json,
        (Some(Format::Text) | None, _) => {
            // A first run finds how wide the step numbers get.
            let mut ahead = reductions.run().clone();
            ahead.skip_to(options.last_step().min(ahead.steps().saturating_add(1_000_000)));
            ReductionFormat::Text(terminal, ahead.steps().to_string().len())
        }
    };
    let first = reductions.next().map(|first| format.row(&first, true));
    let mut bytes = format.opening().len() + format.closing().len();
    let mut fits = |row: &str| {
        bytes += row.len();
        bytes as u64 <= options.trace_limit()
    };
    if first.as_ref().is_some_and(|first| !fits(first)) {
        reductions.cut_off();
        return status(&job, reductions.run());
    }
    output::write_to(file, |sink| {
        let mut sink = BufWriter::new(sink);
        sink.write_all(format.opening().as_bytes())?;
        sink.write_all(first.unwrap_or_default().as_bytes())?;
        while let Some(row) = reductions.next().map(|next| format.row(&next, false)) {
            if !fits(&row) {
                reductions.cut_off();
                break;
            }
            sink.write_all(row.as_bytes())?;
        }
        sink.write_all(format.closing().as_bytes())?;
        sink.flush()
    })?;
    output::to_stderr(reductions.asides());
    status(&job, reductions.run())
}
