//! `cek derive`, `cek type`, `cek cps` and `cek defun`

use std::path::{Path, PathBuf};

use super::destination::{Content, file_for};
use super::input::with_other_readings;
use super::options::{self, ProgramArgs};
use super::overwrite::Target;
use super::paths::extension;
use super::progress::while_busy;
use super::{SUCCESS, Status, output};
use crate::compare::COMPARED_STEPS;
use crate::error::{Error, ErrorKind, Limit};
use crate::languages::{Language, Program};
use crate::machine::Semantics;
use crate::render::Terminal;
use crate::run::guess::alternatives;
use crate::run::{Checkpoints, Job, USUAL_STEPS};
use crate::theory::report::{self, latex, tree};
use crate::theory::{self, big_step, types};

/// How far the machine is run, to learn why a derivation has met a limit.
const STEPS_TO_DIAGNOSE: u64 = 10_000;

/// Show a program's big-step derivation: env, store ⊢ e ⇒ v, store′
///
/// A derivation shows at most 100,000 judgements. With those that --depth folds away, it can have
/// 10,000,000, unless --max-steps is given.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cek derive --depth 2 traces/curly/notes-example.curly")]
pub struct DeriveArgs {
    #[command(flatten)]
    layout: DerivationArgs,
    #[command(flatten)]
    program: ProgramArgs,
}

/// Infer the simple type of each phrase of a Fun or Lambda program
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cek type -e \"val twice(f) = lambda (x) f(f(x))\"")]
pub struct TypeArgs {
    /// Show the derivation of Γ ⊢ e : A too
    #[arg(long)]
    derivation: bool,
    #[command(flatten)]
    layout: DerivationArgs,
    #[command(flatten)]
    program: ProgramArgs,
}

#[derive(clap::Args)]
pub struct TransformArgs {
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE", value_parser = file_for(Content::Program))]
    output: Option<PathBuf>,
    #[command(flatten)]
    program: ProgramArgs,
}

/// How to write a derivation.
#[derive(clap::Args)]
struct DerivationArgs {
    /// How to write the derivation [default: from the extension of -o, or else text]
    #[arg(long)]
    format: Option<Format>,
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE", value_parser = file_for(Content::Derivation))]
    output: Option<PathBuf>,
    /// Fold away the judgements more than N levels below the conclusion
    #[arg(long, value_name = "N", value_parser = options::count)]
    depth: Option<u64>,
    /// Write the text in ASCII
    #[arg(long)]
    ascii: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    /// Only for `derive`
    Json,
    Latex,
}

impl DerivationArgs {
    fn format(&self) -> Format {
        self.format.unwrap_or(match self.output.as_deref().and_then(extension).as_deref() {
            Some("json") => Format::Json,
            Some("tex") => Format::Latex,
            _ => Format::Text,
        })
    }

    fn target(&self) -> Option<Target<'_>> {
        self.output.as_deref().map(Target::document)
    }

    fn depth(&self) -> usize {
        self.depth.and_then(|depth| depth.try_into().ok()).unwrap_or(usize::MAX)
    }

    fn terminal(&self) -> Terminal {
        output::terminal_or_file(self.output.as_deref(), self.ascii)
    }
}

/// Writes `text`, unless it is over the limit on size. `what` is its name in that error.
fn write(text: &str, what: &str, file: Option<&Path>, job: &Job) -> Result<(), Error> {
    if text.len() as u64 > job.options.trace_limit() {
        return Err(Error::limit(job.options.too_large_message(what)).hint(Limit::Output));
    }
    output::write_to(file, |sink| sink.write_all(text.as_bytes()))
}

pub fn derive(DeriveArgs { layout, program }: &DeriveArgs) -> Status {
    let job = program.load_for_output(layout.target())?;
    let options = job.options.or_within(COMPARED_STEPS);
    let derivation =
        while_busy("deriving", || big_step::derive(&job.program, options, layout.depth()))?;
    if let Some(limit) = derivation.error.as_ref().filter(|error| error.kind() == ErrorKind::Limit)
    {
        let start = job.start()?;
        return Err(start.replayed(STEPS_TO_DIAGNOSE).explained(limit.clone(), &start));
    }
    let error = derivation.error.clone().map(|error| as_run_reports(&job, error));
    let text = match layout.format() {
        Format::Text => {
            tree(&derivation.proof(), layout.terminal())
                + &layout.terminal().spell(&derivation.output)
        }
        Format::Json => report::json(&job.program, &derivation, error.as_ref()),
        Format::Latex => latex::document([("", &derivation.proof())]),
    };
    write(&text, "the derivation", layout.output.as_deref(), &job)?;
    error.map_or(SUCCESS, Err)
}

/// The interpreter only knows the kind of an error. `cek run` has fuller words for the same one.
fn as_run_reports(job: &Job, error: Error) -> Error {
    let reported = job.start().ok().and_then(|mut run| {
        run.limit_steps(USUAL_STEPS);
        run.skip_to(u64::MAX);
        run.error().filter(|reported| reported.kind() == error.kind()).cloned()
    });
    let mut error = reported.unwrap_or(error);
    error.0.step = None;
    with_other_readings(job, error)
}

pub fn infer(TypeArgs { derivation, layout, program }: &TypeArgs) -> Status {
    let job = program.load_for_output(layout.target())?;
    let wants_proofs = *derivation || layout.depth.is_some() || layout.format() == Format::Latex;
    let typing = while_busy("typing", || {
        types::infer(&job.program, job.options, wants_proofs.then(|| layout.depth()))
    })
    .map_err(|error| suggesting_lambda(&job, error))?;
    let terminal = layout.terminal();
    let text = match layout.format() {
        Format::Text => typing
            .phrases
            .iter()
            .map(|typed| terminal.spell(&typed.line) + "\n" + &tree(&typed.proof, terminal))
            .collect(),
        Format::Latex => {
            latex::document(typing.phrases.iter().map(|typed| (typed.line.as_str(), &typed.proof)))
        }
        Format::Json => {
            return Err(Error::unsupported("a typing can be written as text or latex"));
        }
    };
    // The types of only some phrases are no reason to replace a file.
    if typing.error.is_none() || !layout.output.as_deref().is_some_and(Path::is_file) {
        write(&text, "the typing", layout.output.as_deref(), &job)?;
    }
    typing.error.map_or(SUCCESS, Err)
}

pub fn transform(
    args: &TransformArgs,
    transform: fn(&Program, Semantics) -> Result<String, Error>,
) -> Status {
    let job = args.program.load_for_output(args.output.as_deref().map(Target::document))?;
    let text = transform(&job.program, job.options.semantics())
        .map_err(|error| suggesting_lambda(&job, error))?;
    write(&text, "the new program", args.output.as_deref(), &job).and(SUCCESS)
}

/// `let x = 1 in x` is guessed to be in a language that these commands refuse, but is Lambda too.
fn suggesting_lambda(job: &Job, error: Error) -> Error {
    let was_guessed = job.options.language.is_none();
    let is_other = !theory::is_supported(job.program.language);
    let is_lambda_too = was_guessed
        && is_other
        && alternatives(&job.program, job.options).contains(&Language::lambda());
    error.hint_if(is_lambda_too.then_some("this is also Lambda: add `--lang lambda`"))
}
