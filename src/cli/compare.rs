//! `cek compare`

use super::input::with_other_readings;
use super::notation_flag::NotationFlag;
use super::options::ProgramArgs;
use super::progress::while_busy;
use super::{SUCCESS, Status, output};
use crate::compare::{COMPARED_STEPS, common_error, compare, report};

/// Run a program under every scope and way of passing, and say why the outcomes differ
///
/// Each row is compared with the default semantics, or with the one that --scope and --passing give.
/// A row stops after 10,000,000 steps, unless --max-steps is given.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  cek compare -e \"let x = 1 in let f = fun y -> x + y in let x = 2 in f 3\""
)]
pub struct Args {
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    notation: NotationFlag,
    #[command(flatten)]
    program: ProgramArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

pub fn main(args: &Args) -> Status {
    let notation = args.notation.load()?;
    let mut job = args.program.load()?.in_notation(&notation);
    job.options = job.options.or_within(COMPARED_STEPS);
    let rows = while_busy("comparing", || compare(&job))?;
    match args.format {
        Format::Json => output::print(&report::json(&job, &rows)),
        Format::Text => {
            output::print(&report::text(&job, &rows, output::terminal(false)))?;
            if let Some(error) = common_error(&rows) {
                output::report(&with_other_readings(&job, error.clone()));
            }
            SUCCESS
        }
    }
}
