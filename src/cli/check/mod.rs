//! `cek check`

mod judge;
mod report;
mod suite;

use std::fs;
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;
use rayon::prelude::*;

use super::Status;
use super::input::Input;
use super::options::Settings;
use super::output::{self, Stdout};
use super::trace::StepRange;
use crate::error::Error;
use crate::render::Terminal;
use crate::trace::Job;
use crate::trace::check::requirement;
use judge::Judge;
use suite::Kind;

/// Compare programs with their stored traces
///
/// The traces of `swap.mfae` are `swap.mfae.json` and `swap.mfae.LABEL.json`. Each is checked under
/// the semantics and range in its own header; the flags below fill in what a header leaves out.
#[derive(clap::Args, Default)]
#[command(
    after_help = "Examples:\n  cek check traces\n  cek check --against homework.fun --require rule hand-ins"
)]
pub struct Args {
    /// Programs, traces, or folders of them
    #[arg(value_name = "PATH", default_value = "traces")]
    paths: Vec<PathBuf>,
    /// Store a new trace wherever one differs or is missing
    #[arg(long, conflicts_with_all = ["against", "require"])]
    bless: bool,
    /// Take the program, semantics and range from this program or trace, and not from each trace
    #[arg(long, value_name = "P")]
    against: Option<PathBuf>,
    /// Fail a trace that leaves out any of these keys, such as rule, value or result.output
    #[arg(long, value_name = "KEY,…", value_delimiter = ',', value_parser = requirement)]
    require: Vec<String>,
    /// How to write the report
    #[arg(long, default_value = "text")]
    format: Format,
    /// Also list the rules that no checked run fires
    #[arg(long)]
    coverage: bool,
    #[command(flatten)]
    steps: StepRange,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Junit,
}

pub fn main(args: &Args) -> Status {
    let against = args.against.as_deref().map(|path| instructor_job(path, args)).transpose()?;
    let judge = Judge { args, against };
    let mut cases = suite::find(&args.paths, args.against.is_some());
    let own = args.against.as_ref().and_then(|path| fs::canonicalize(path).ok());
    for case in cases.iter_mut().filter(|case| case.kind == Kind::ProgramWithoutTrace) {
        // The instructor's program may stand among the hand-ins, but it is not one.
        if own.is_some() && fs::canonicalize(&case.path).ok() == own {
            case.kind = Kind::Instructors;
        }
    }
    if cases.len() > 1 {
        cases.retain(|case| case.kind != Kind::Instructors);
    }

    // indicatif draws only on a terminal.
    let progress = ProgressBar::new(cases.len() as u64);
    let findings: Vec<_> =
        cases.par_iter().map(|case| judge.examine(case)).inspect(|_| progress.inc(1)).collect();
    progress.finish_and_clear();

    let status = findings.iter().map(|finding| finding.verdict.exit_status()).max().unwrap_or(0);
    findings.iter().for_each(report::asides);
    let unfired = args.coverage.then(|| report::unfired_rules(&findings));
    Stdout(status).print(&match args.format {
        Format::Text => report::text(&findings, unfired.as_deref(), output::terminal(false)),
        Format::Json => report::json(&findings, unfired.as_deref()),
        Format::Junit => report::junit(&findings, unfired.as_deref()),
    })?;
    Ok(status)
}

/// Does what `cek check PATH` does, for a test. `path` is a program, a trace or a folder of them.
///
/// # Panics
///
/// With the report of `cek check`, if anything differs, lacks a trace or cannot be read.
#[track_caller]
pub fn assert_stored_traces(path: impl AsRef<Path>) {
    let judge = Judge { args: &Args::default(), against: None };
    let findings: Vec<_> = suite::find(&[path.as_ref().to_owned()], false)
        .iter()
        .map(|case| judge.examine(case))
        .collect();
    let all_pass = findings.iter().all(|finding| finding.verdict.exit_status() == 0);
    assert!(all_pass, "{}", report::text(&findings, None, Terminal::default()));
}

fn instructor_job(path: &Path, args: &Args) -> Result<Job, Error> {
    let input = Input::read(path)?;
    let mut job = args.steps.applied_to(input.load(&args.settings)?.announced().job)?;
    if let Input::Trace(stored) = &input {
        job.range = job.range.or(stored.range()?);
    }
    Ok(job)
}
