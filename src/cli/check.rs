//! `cek check`

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use super::notation_flag::NotationFlag;
use super::options::{Flags, StepRange};
use super::own_machine::{self, MachineFlags, Settings};
use super::report_file::ReportFlags;
use super::state_flag::StateFlag;
use super::{Status, files, output, parallel};
use crate::check::suite::{self, Case, CaseKind};
use crate::check::{self, Checker, Finding, Verdict, report, requirement};
use crate::error::Error;
use crate::grade::Exercise;
use crate::input::Input;
use crate::render::Filter;
use crate::run::Options;

/// Compare programs with their stored traces, mark hand-ins, or test your own machine
///
/// The traces of `swap.mfae` are `swap.mfae.json` and `swap.mfae.LABEL.json`. Each is checked under
/// the semantics and range in its own header; the flags below fill in what a header leaves out.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  cek check traces\n  cek check --against homework.fun --require rule -o grades.csv hand-ins\n  cek check --run \"python3 machine.py {tree}\" --generate 100 programs"
)]
pub struct Args {
    /// Programs, traces, or folders of them
    #[arg(value_name = "PATH", default_value = "traces")]
    paths: Vec<PathBuf>,
    /// Store a new trace wherever one differs or is missing
    #[arg(long, conflicts_with_all = ["against", "require"])]
    bless: bool,
    /// Mark hand-ins (text, Markdown, CSV or JSON) against this program or trace
    #[arg(long, value_name = "P")]
    against: Option<PathBuf>,
    /// Fail a trace that leaves out any of these keys, such as rule, value or result.output
    #[arg(long, value_name = "KEY,…", value_delimiter = ',', value_parser = requirement)]
    require: Vec<check::Path>,
    /// Mark only these rules' steps, as `trace --only` shows them
    #[arg(long, value_name = "RULE,…", value_delimiter = ',', requires = "against")]
    only: Vec<String>,
    /// Compare every step with the true run, even if it follows rightly from an earlier slip
    #[arg(long, requires = "against")]
    no_carry: bool,
    #[command(flatten)]
    report: ReportFlags,
    /// Also list the rules that no checked run fires
    #[arg(long)]
    coverage: bool,
    #[command(flatten)]
    state: StateFlag,
    #[command(flatten)]
    notation: NotationFlag,
    #[command(flatten)]
    steps: StepRange,
    #[command(flatten)]
    machine: MachineFlags,
    #[command(flatten)]
    flags: Flags,
}

pub fn main(args: &Args) -> Status {
    let options = args.steps.applied_to(args.flags.options())?;
    if args.against.is_none() && args.state.is_given {
        return Err(Error::input("`--state` is for marking, and needs `--against`"));
    }
    let cases = match args.machine.is_given() {
        true => own_machine::programs(&args.paths),
        false => cases(args),
    };
    args.report.check_overwrite(files_read(args, &cases))?;
    let findings = if args.machine.is_given() {
        let notation = args.notation.load()?;
        let settings =
            Settings { options, notation, required: &args.require, wants_coverage: args.coverage };
        args.machine.check(&cases, settings)?
    } else {
        check_files(args, &cases, options)?
    };

    let status = findings.iter().map(|finding| finding.verdict.exit_status()).max().unwrap_or(0);
    findings.iter().for_each(report_problems);
    let unfired = args.coverage.then(|| report::unfired_rules(&findings));
    args.report.write(&findings, unfired.as_deref(), status)?;
    Ok(status)
}

/// The stored traces or the hand-ins below the paths.
fn cases(args: &Args) -> Vec<Case> {
    let mut cases = suite::find(&args.paths, args.against.is_some());
    let own = args.against.as_ref().and_then(|path| fs::canonicalize(path).ok());
    // The instructor's program may stand among the hand-ins, but it is not one.
    let is_own = |case: &Case| {
        case.kind == CaseKind::ProgramWithoutTrace
            && own.is_some()
            && fs::canonicalize(&case.path).ok() == own
    };
    match &mut cases[..] {
        [only] if is_own(only) => only.kind = CaseKind::Empty,
        _ => cases.retain(|case| !is_own(case)),
    }
    cases
}

fn files_read(args: &Args, cases: &[Case]) -> impl Iterator<Item = PathBuf> {
    let programs = cases.iter().filter_map(|case| match &case.kind {
        CaseKind::Trace(program) => program.clone(),
        CaseKind::ProgramWithoutTrace | CaseKind::Empty | CaseKind::Unreadable(_) => None,
    });
    let named = args.paths.iter().chain(&args.against).cloned().chain(args.notation.file());
    cases
        .iter()
        .map(|case| case.path.clone())
        .chain(programs)
        .chain(named)
        .chain(args.machine.files())
}

/// Compares stored traces with their programs, or marks hand-ins.
fn check_files(args: &Args, cases: &[Case], options: Options) -> Result<Vec<Finding>, Error> {
    if args.against.is_none() && !args.notation.load()?.is_default() {
        let error = Error::input("`--notation` is for marking, and needs `--against` or `--run`");
        return Err(error.hint("a stored trace is the same in every notation"));
    }
    let exercise = args.against.as_deref().map(|path| exercise(args, path, options)).transpose()?;
    let checker = Checker {
        options,
        required: args.require.clone(),
        bless: args.bless.then_some(|path, write| files::replace(path, write)),
        wants_coverage: args.coverage,
    };

    Ok(parallel::map_with_progress("checking", cases, |case| {
        let start = Instant::now();
        let finding = match &exercise {
            Some(exercise) => {
                Finding { program: args.against.clone(), ..exercise.grade(case, args.coverage) }
            }
            None => checker.check(case),
        };
        Finding { time: start.elapsed(), ..finding }
    }))
}

/// Warnings and errors go to standard error, whatever the format.
fn report_problems(finding: &Finding) {
    output::to_stderr(&finding.warning_lines());
    if let Verdict::Broken(error) = &finding.verdict {
        output::report(error);
    }
}

fn exercise(args: &Args, path: &Path, options: Options) -> Result<Exercise, Error> {
    let input = Input::read(path)?;
    let mut job = args.state.load(&input, options, &args.notation.load()?)?;
    if let Input::Trace(stored) = &input {
        job.options = job.options.or(stored.range()?);
    }
    let only = Filter::named(&args.only, &job.notation)?;
    Ok(Exercise::new(job, args.require.clone()).only(only).carrying(!args.no_carry))
}
