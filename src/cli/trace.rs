//! `cek trace`

use std::path::{Path, PathBuf};

use super::options::{self, ProgramArgs};
use super::{Status, output};
use crate::error::Error;
use crate::notation::{BRIEF, WHOLE};
use crate::render::{Terminal, TextWriter};
use crate::trace::{Detail, JsonWriter, MAX_TRACE_BYTES, Recorder, TraceWriter, write_trace};

/// Print every transition of the machine
///
/// A trace has at most 100,000 steps, unless --max-steps or --to is given.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cek trace --explain -e '(lambda (x) x + 1)(2)'")]
pub struct Args {
    /// How to write the trace [default: from the extension of -o, or else text]
    #[arg(long)]
    format: Option<Format>,
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Spell out the environment, the continuation and the store at every step
    #[arg(long)]
    full: bool,
    /// Add a sentence to each step
    #[arg(long)]
    explain: bool,
    /// Write the text trace in ASCII
    #[arg(long)]
    ascii: bool,
    #[command(flatten)]
    steps: StepRange,
    #[command(flatten)]
    program: ProgramArgs,
}

#[derive(clap::Args)]
pub struct StepRange {
    /// Start at this step
    #[arg(long, value_name = "N", value_parser = options::count)]
    pub from: Option<u64>,
    /// Stop after this step
    #[arg(long, value_name = "N", value_parser = options::count)]
    pub to: Option<u64>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Jsonl,
}

impl Format {
    fn of_file(path: &Path) -> Option<Format> {
        Some(match path.extension()?.to_ascii_lowercase().to_str()? {
            "json" => Format::Json,
            "jsonl" | "ndjson" => Format::Jsonl,
            _ => return None,
        })
    }
}

pub fn main(args: &Args) -> Status {
    let file = args.output.as_deref();
    output::spare_input(args.program.file.as_deref(), file)?;
    if let StepRange { from: Some(from), to: Some(to) } = args.steps
        && from > to
    {
        return Err(Error::input(format!(
            "`--from {from}` is after `--to {to}`, so there is no step to write"
        )));
    }
    let mut loaded = args.program.load()?;
    (loaded.job.range.from, loaded.job.range.to) = (args.steps.from, args.steps.to);

    let format = args.format.or(file.and_then(Format::of_file)).unwrap_or(Format::Text);
    let readable = format == Format::Text;
    let room = if readable && args.full { WHOLE } else { BRIEF };
    let mut recorder =
        loaded.job.recorder(Detail { full: args.full, explain: args.explain, readable, room })?;
    let mut writer: Box<dyn TraceWriter> = match format {
        Format::Text => {
            let terminal = if file.is_some() {
                Terminal { ascii: args.ascii, ..Terminal::default() }
            } else {
                output::terminal(args.ascii)
            };
            Box::new(TextWriter::new(if args.full {
                Terminal { width: Terminal::UNLIMITED, ..terminal }
            } else {
                terminal
            }))
        }
        Format::Json | Format::Jsonl => Box::new(JsonWriter::new(format == Format::Jsonl)),
    };
    let max_bytes = args.program.settings.max_output.unwrap_or(MAX_TRACE_BYTES);
    output::write_to(file, |sink| {
        let show_debug =
            |recorder: &mut Recorder| output::aside(&recorder.run().take_debug_output());
        write_trace(&mut recorder, &mut *writer, max_bytes, sink, show_debug).map(drop)
    })?;
    let last = recorder.run().steps();
    if args.steps.from.is_some_and(|from| from > last) {
        output::note(&format!("the run ends at step {last}, before `--from`"));
    }
    loaded.status(recorder.run())
}
