//! `cek compare`

use super::options::{COMPARED_STEPS, ProgramArgs};
use super::progress::while_busy;
use super::{Status, output};
use crate::contrast::contrast;
use crate::render;

/// Run a program under every scope and way of passing, and say why the outcomes differ
///
/// Each row is compared with the default semantics, or with the one that --scope and --passing give.
/// A row stops after 10,000,000 steps, unless --max-steps is given.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  cek compare -e 'let x = 1 in let f = fun y -> x + y in let x = 2 in f 3'"
)]
pub struct Args {
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    program: ProgramArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

pub fn main(args: &Args) -> Status {
    let mut job = args.program.load()?.job;
    job.limits.steps = args.program.settings.max_steps.unwrap_or(COMPARED_STEPS).count();
    let rows = while_busy("comparing", || contrast(&job))?;
    output::print(&match args.format {
        Format::Text => render::contrast::text(&job, &rows, output::terminal(false)),
        Format::Json => render::contrast::json(&job, &rows),
    })
}
