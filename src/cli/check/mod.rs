//! `cek check`

mod judge;
mod report;
mod suite;

use std::path::PathBuf;

use rayon::prelude::*;

use super::Status;
use super::options::Settings;
use super::output::{self, Stdout};
use judge::Judge;

/// Compare programs with their stored traces
///
/// The traces of `swap.mfae` are `swap.mfae.json` and `swap.mfae.LABEL.json`. Each is checked under
/// the semantics in its own header; the flags below fill in what a header leaves out.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cek check traces")]
pub struct Args {
    /// Programs, traces, or folders of them
    #[arg(value_name = "PATH", default_value = "traces")]
    paths: Vec<PathBuf>,
    /// Store a new trace wherever one differs or is missing
    #[arg(long)]
    bless: bool,
    #[command(flatten)]
    settings: Settings,
}

pub fn main(args: &Args) -> Status {
    let judge = Judge { settings: &args.settings, bless: args.bless };
    let cases = suite::find(&args.paths);
    let findings: Vec<_> = cases.par_iter().map(|case| judge.examine(case)).collect();
    let status = findings.iter().map(|finding| finding.verdict.exit_status()).max().unwrap_or(0);
    findings.iter().for_each(report::asides);
    Stdout(status).print(&report::text(&findings, output::terminal(false)))?;
    Ok(status)
}
