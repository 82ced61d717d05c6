//! `cek check --run`, which tests a student's own machine against ours.
//!
//! Each program is a [`trial`]: the [`command`] gets the program's files, runs as a [`process`], and
//! has its output marked. There are the [given] programs, and then the [generated] ones.

mod command;
mod generated;
mod given;
mod process;
mod trial;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use super::options::count;
use super::parallel;
use crate::check::suite::Case;
use crate::check::{Finding, Path};
use crate::error::Error;
use crate::notation::Notation;
use crate::run::Options;
use crate::wording::words;
use command::CommandLine;
use generated::Search;
pub use given::programs;
use trial::Tester;

const USUAL_TIMEOUT: Duration = Duration::from_secs(10);

/// The most programs that one check generates. Each has a result to keep.
const MOST_GENERATED: u64 = 1_000_000;

#[derive(clap::Args)]
#[command(next_help_heading = "Testing your own machine")]
pub struct MachineFlags {
    /// Run this command on each program, and mark what it prints. {} is the program's file, and
    /// {tree} a file with its syntax tree. There is no shell, and no sandbox
    #[arg(long, value_name = "COMMAND", value_parser = CommandLine::parse)]
    #[arg(conflicts_with_all = ["against", "bless", "from", "to"])]
    run: Option<CommandLine>,
    /// Add this many random programs, by --seed, that use only the forms of the given ones
    #[arg(long, value_name = "N", value_parser = generated_count, requires = "run")]
    generate: Option<u64>,
    /// End the command after this long on one program [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, requires = "run")]
    timeout: Option<Duration>,
}

/// The settings that `--run` shares with the rest of `cek check`.
pub struct Settings<'s> {
    pub options: Options,
    pub notation: Arc<Notation>,
    pub required: &'s [Path],
    pub wants_coverage: bool,
}

impl MachineFlags {
    pub fn is_given(&self) -> bool {
        self.run.is_some()
    }

    /// The words of the command, any of which may name a file.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.run.iter().flat_map(CommandLine::words).map(PathBuf::from)
    }

    /// Tests the machine on `programs`. An error means that it could not be tested at all.
    pub fn check(&self, programs: &[Case], settings: Settings) -> Result<Vec<Finding>, Error> {
        let Some(command) = &self.run else { return Ok(Vec::new()) };
        command.give_advice();
        let seed = settings.options.seed.unwrap_or(0);
        let tester = Tester::new(command, self.timeout.unwrap_or(USUAL_TIMEOUT), settings)?;
        let numbers = Vec::from_iter(1..=self.generate.unwrap_or(0));
        // indicatif draws only on a terminal.
        let progress = ProgressBar::new((programs.len() + numbers.len()) as u64);
        let timed = |start: Instant, finding: Finding| {
            progress.inc(1);
            Finding { time: start.elapsed(), ..finding }
        };
        let check_all = || {
            let given = parallel::map(programs, |case| {
                let start = Instant::now();
                given::check(&tester, case).map(|(finding, lesson)| (timed(start, finding), lesson))
            });
            let given: Vec<_> = given.into_iter().collect::<Result<_, Error>>()?;
            let (mut findings, lessons): (Vec<_>, Vec<_>) = given.into_iter().unzip();
            if !numbers.is_empty()
                && let Some(search) = Search::new(&tester, seed, lessons.iter().flatten())?
            {
                let check = |&number: &u64| {
                    let start = Instant::now();
                    search.check(number).map(|finding| timed(start, finding))
                };
                for finding in parallel::map(&numbers, check) {
                    findings.push(finding?);
                }
            }
            Ok(findings)
        };
        let findings = check_all();
        progress.finish_and_clear();
        findings
    }
}

fn generated_count(text: &str) -> Result<u64, String> {
    let too_many = || format!("the most is {}", words::grouped(MOST_GENERATED));
    Some(count(text)?).filter(|&count| count <= MOST_GENERATED).ok_or_else(too_many)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number = text.strip_suffix('s').unwrap_or(text).trim().parse().ok();
    let time = number.and_then(|number| Duration::try_from_secs_f64(number).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a number of seconds, such as 10 or 0.5")
}
