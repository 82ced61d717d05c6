//! `cek trace`

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::destination::{Content, file_for};
use super::input::status;
use super::notation_flag::NotationFlag;
use super::options::{ProgramArgs, StepRange};
use super::overwrite::Target;
use super::paths::extension;
use super::progress::Progress;
use super::state_flag::StateFlag;
use super::{Status, output};
use crate::error::Error;
use crate::notation::{Notation, WHOLE};
use crate::page::WebPage;
use crate::render::latex::LatexTrace;
use crate::render::{
    Blank, CsvWriter, Deck, Filter, LineWriter, Markdown, Outline, ReadableTrace, Terminal,
    TextWriter, Worksheet,
};
use crate::run::{
    Detail, Job, Recorder, Run, TRACED_STEPS, TraceWriter, cut_off_as_too_long, next_repeat,
    write_trace,
};
use crate::trace::JsonWriter;

/// Print every transition of the machine
///
/// A trace has at most 100,000 steps, unless --max-steps or --to is given. With
/// --format beamer each step is a slide, and only the first 500 get one, unless --to is given.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cek trace --explain -e \"(lambda (x) x + 1)(2)\"")]
pub struct Args {
    /// How to write the trace [default: from the extension of -o, or else text]
    #[arg(long)]
    format: Option<Format>,
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE", value_parser = file_for(Content::Trace))]
    output: Option<PathBuf>,
    /// Spell out the environment, the continuation and the store at every step
    #[arg(long)]
    full: bool,
    /// Add a sentence to each step
    #[arg(long)]
    explain: bool,
    /// Write text, CSV or Markdown in ASCII
    #[arg(long)]
    ascii: bool,
    /// Show only these rules' steps; `calls` keeps calls and returns, and `store` the store's changes
    #[arg(long, value_name = "RULE,…", value_delimiter = ',')]
    only: Vec<String>,
    /// Leave these parts of each step empty, to make a worksheet
    #[arg(long, value_name = "PART,…", value_delimiter = ',')]
    blank: Vec<Blank>,
    #[command(flatten)]
    notation: NotationFlag,
    #[command(flatten)]
    steps: StepRange,
    #[command(flatten)]
    state: StateFlag,
    #[command(flatten)]
    program: ProgramArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Jsonl,
    Csv,
    Markdown,
    Latex,
    Beamer,
    Html,
}

impl Format {
    fn of_file(path: &Path) -> Option<Format> {
        Some(match extension(path)?.as_str() {
            "json" => Format::Json,
            "jsonl" | "ndjson" => Format::Jsonl,
            "csv" => Format::Csv,
            "md" | "markdown" => Format::Markdown,
            "tex" => Format::Latex,
            "html" | "htm" => Format::Html,
            _ => return None,
        })
    }
}

impl Args {
    fn format(&self) -> Format {
        self.format.or(self.output.as_deref().and_then(Format::of_file)).unwrap_or(Format::Text)
    }

    fn worksheet(&self) -> Worksheet {
        if self.explain && !self.blank.is_empty() {
            output::note("a worksheet has no explanations, since they would give the answers away");
        }
        Worksheet { blanks: self.blank.clone(), is_on_paper: self.format() == Format::Latex }
    }

    /// Whether the calls are all that is asked for, and not their configurations.
    fn wants_outline(&self) -> bool {
        let is_plain = !(self.full || self.explain) && self.blank.is_empty();
        is_plain && self.format() == Format::Text && self.only == ["calls"]
    }
}

/// The writer of the chosen format, and what it needs to be told about each step.
fn writer(args: &Args, job: &Job) -> Result<(Box<dyn TraceWriter>, Detail), Error> {
    let file = args.output.as_deref();
    let detail = Detail { full: args.full, explain: args.explain, ..Detail::default() };
    let format = args.format();
    let only = Filter::named(&args.only, &job.notation)?;
    let terminal = output::terminal_or_file(file, args.ascii);
    let page: Box<dyn LineWriter> = match format {
        Format::Text => Box::new(TextWriter::new(if args.full {
            Terminal { width: Terminal::UNLIMITED, ..terminal }
        } else {
            terminal
        })),
        Format::Csv => {
            Box::new(CsvWriter::new(terminal, file.is_some_and(|file| file != Path::new("-"))))
        }
        Format::Markdown => Box::new(Markdown::new(terminal)),
        Format::Latex => Box::new(LatexTrace { is_document: true }),
        _ if !(args.only.is_empty() && args.blank.is_empty()) => {
            let error = Error::unsupported("JSON and HTML always have every part of every step");
            return Err(error
                .hint("`--only` and `--blank` work with text, csv, markdown, latex and beamer"));
        }
        Format::Html => return web_page(&args.program, job),
        format => return Ok((Box::new(JsonWriter::new(format == Format::Jsonl)), detail)),
    };
    let worksheet = args.worksheet();
    // Every format has the names that the text in a pipe has.
    let page_of_text = if format == Format::Text { terminal } else { Terminal::default() };
    let usual = worksheet.detail(job, page_of_text);
    let max_width = if args.full { WHOLE } else { usual.max_width };
    Ok((
        Box::new(ReadableTrace::new(page, &only, worksheet)),
        Detail { full: args.full, explain: args.explain, max_width, ..usual },
    ))
}

fn slides(args: &Args, job: &Job) -> Status {
    if args.full {
        let error = Error::unsupported("a slide has no room for `--full`");
        return Err(error.hint(
            "each slide defines as many names as fit; `--format latex --full` has them all",
        ));
    }
    if args.ascii {
        let error = Error::unsupported("slides cannot be in ASCII");
        return Err(error.hint("`--ascii` works with text, csv and markdown"));
    }
    let only = Filter::named(&args.only, &job.notation)?;
    let worksheet = args.worksheet();
    let explain = args.explain && args.blank.is_empty();
    let detail = Detail { explain, ..worksheet.detail(job, Terminal::default()) };
    let mut deck = Deck::new(job, detail, &only, worksheet)?;
    let mut recorder = job.recorder(detail)?;
    recorder.run().make_remarks();
    write(&mut recorder, &mut deck, args.output.as_deref())?;
    if let Some(omission) = deck.omission() {
        output::note(&format!("{omission}; `--from`, `--to` and `--only` choose the steps"));
    }
    status(job, recorder.run())
}

pub fn web_page(program: &ProgramArgs, job: &Job) -> Result<(Box<dyn TraceWriter>, Detail), Error> {
    // The folder is left out, since the page may be published.
    let file = program.file.as_deref().filter(|&file| file != Path::new("-"));
    let title =
        file.and_then(|file| file.file_name()?.to_str()).unwrap_or(job.program.language.title);
    Ok((Box::new(WebPage::new(title, job.start_traced()?)), WebPage::detail()))
}

pub fn write(
    recorder: &mut Recorder,
    writer: &mut dyn TraceWriter,
    file: Option<&Path>,
) -> Result<(), Error> {
    // On a terminal, a trace that is being printed is its own sign of progress.
    let is_on_screen = file.is_none() && io::stdout().is_terminal();
    let mut progress = Progress::new();
    let first = recorder.run().options().first_step();
    let mut between_steps = move |recorder: &mut Recorder| {
        let steps = recorder.run().shown_steps();
        let debug = recorder.run().take_debug_output();
        progress.update(steps, (is_on_screen && steps >= first) || !debug.is_empty());
        output::to_stderr(&debug);
    };
    while recorder.advance_to_range() {
        between_steps(recorder);
    }
    if !(recorder.detail().readable && would_empty(file, recorder.run())) {
        output::write_to(file, |sink| write_trace(recorder, writer, sink, between_steps))?;
    }
    note_early_end(recorder.run());
    Ok(())
}

/// Whether the run has failed before its first step to show, so that `file` is better left as it is.
fn would_empty(file: Option<&Path>, run: &Run) -> bool {
    run.error().is_some()
        && run.options().first_step() > run.shown_steps()
        && file.is_some_and(Path::is_file)
}

fn note_early_end(run: &Run) {
    if run.options().first_step() > run.shown_steps() {
        output::note(&format!("the run ends at step {}, before `--from`", run.shown_steps()));
    }
}

fn outline(run: &mut Run, terminal: Terminal, file: Option<&Path>) -> Result<(), Error> {
    let start = run.clone();
    let last = run.options().last_step();
    run.skip_to_shown(run.options().first_step().saturating_sub(1).min(last));
    if would_empty(file, run) {
        return Ok(());
    }
    output::write_to(file, |sink| {
        let mut sink = io::BufWriter::new(sink);
        let mut written = 0;
        let mut write = |rows: Vec<String>| {
            let text: String = rows.iter().map(|row| terminal.spell(row) + "\n").collect();
            written += text.len() as u64;
            sink.write_all(text.as_bytes()).map(|()| written)
        };
        let (mut outline, in_progress) = Outline::new(&start, run);
        write(in_progress)?;
        write(run.take_output().prints_and_replies().1.iter().map(ToString::to_string).collect())?;
        while (run.shown_steps() < last || run.machine().shows_answer_beforehand()) && run.step() {
            let size = write(outline.rows(run))?;
            output::to_stderr(&run.take_debug_output());
            if size > run.options().trace_limit() && run.ending().is_none() {
                cut_off_as_too_long(run, "the trace");
            }
        }
        if run.ending().is_none() {
            write(vec![format!("(stopped at step {})", run.shown_steps())])?;
        }
        sink.flush()
    })
}

/// A trace goes on to its limit even if the run repeats itself. Whoever would wait long for that is
/// told first.
fn note_endless_trace(job: &Job) -> Result<(), Error> {
    let is_long = job.options.to.is_none() && job.options.traced_step_limit() > TRACED_STEPS;
    if is_long
        && io::stderr().is_terminal()
        && let Some(repeat) = next_repeat(&job.start()?)
    {
        output::note(&repeat.as_verdict());
    }
    Ok(())
}

pub fn main(args: &Args) -> Status {
    let file = args.output.as_deref();
    let is_json_trace = matches!(args.format(), Format::Json | Format::Jsonl);
    if is_json_trace && args.state.is_given {
        let error = Error::unsupported("a run that starts from a state has no JSON trace");
        return Err(error.hint("`--state` works with text, csv, markdown, latex, beamer and html"));
    }
    let input = args.program.read(file.map(|path| Target { path, is_json_trace }))?;
    let job = args.state.load(&input, args.program.flags.options(), &args.notation.load()?)?;
    let job = job.with(args.steps.applied_to(job.options)?);
    // A JSON trace has the machine's own steps, whatever the notation.
    let job = if is_json_trace { job.in_notation(Notation::oxford()) } else { job };
    note_endless_trace(&job)?;
    if args.wants_outline() {
        let mut run = job.start_traced()?;
        outline(&mut run, output::terminal_or_file(file, args.ascii), file)?;
        note_early_end(&run);
        return status(&job, &run);
    }
    if args.format() == Format::Beamer {
        return slides(args, &job);
    }
    let (mut writer, detail) = writer(args, &job)?;
    let mut recorder = job.recorder(detail)?;
    recorder.run().make_remarks();
    write(&mut recorder, &mut *writer, file)?;
    status(&job, recorder.run())
}
