//! Runs the student's machine on one program, and says what went wrong.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::Settings;
use super::command::CommandLine;
use super::process::{self, Ending, Limits, Stream, Written};
use crate::check::mark::{Feedback, MistakeKind};
use crate::check::{self, Evidence, Finding, Verdict};
use crate::cli::interrupt;
use crate::error::Error;
use crate::grade::{Assessment, Exercise, Expected, Printout};
use crate::run::Job;
use crate::syntax_tree;
use crate::wording::words;

/// How many lines of output, or of standard error, a report shows.
const SHOWN_LINES: usize = 12;

/// How many lines of a run that did not end are searched for a wrong step.
const MARKED_LINES: usize = 500;

pub struct Tester<'t> {
    command: &'t CommandLine,
    pub timeout: Duration,
    pub settings: Settings<'t>,
    /// Holds the files that are made for the command.
    folder: TempDir,
    /// The longest that the command has taken to exit, in milliseconds.
    slowest: AtomicU64,
}

/// One program to try the machine on.
pub struct Trial<'t> {
    /// What the report calls it.
    pub name: &'t Path,
    /// The file that has its text, if there is one.
    pub file: Option<&'t Path>,
    pub job: &'t Job,
    pub expected: &'t Expected,
    pub required: Vec<check::Path>,
    pub timeout: Duration,
}

impl<'t> Tester<'t> {
    pub fn new(
        command: &'t CommandLine,
        timeout: Duration,
        settings: Settings<'t>,
    ) -> Result<Tester<'t>, Error> {
        let mut cleanup = interrupt::cleanup();
        let folder = TempDir::with_prefix("cek-").map_err(unwritable)?;
        cleanup.temporary_folders.push(folder.path().to_owned());
        Ok(Tester { command, timeout, settings, folder, slowest: AtomicU64::new(0) })
    }

    pub fn slowest_exit(&self) -> Duration {
        Duration::from_millis(self.slowest.load(Relaxed))
    }

    /// The result of `trial`, and how the command ended. An error means that it cannot be run.
    pub fn test(&self, trial: Trial) -> Result<(Finding, Ending), Error> {
        let (command, _files) = self.command_for(&trial).map_err(unwritable)?;
        let limits = Limits { time: trial.timeout, bytes: trial.job.options.output_limit() };
        let start = Instant::now();
        let (ending, mut written) =
            process::run(command, limits).map_err(|cause| self.command.cannot_start(&cause))?;
        if let Ending::Exited(_) = ending {
            self.slowest.fetch_max(start.elapsed().as_millis() as u64, Relaxed);
        } else {
            keep_first_lines(&mut written.stdout);
        }
        let mut finding = Finding::at(trial.name);
        let verdict = self.judge(trial, ending, limits, &written, &mut finding);
        Ok((Finding { verdict: verdict.unwrap_or_else(Verdict::Broken), ..finding }, ending))
    }

    /// The command, and the folder of the files that are made for it.
    fn command_for(&self, trial: &Trial) -> io::Result<(Command, TempDir)> {
        let folder = {
            // A signal removes the outer folder, and must not meet a new one inside it.
            let _cleanup = interrupt::cleanup();
            TempDir::with_prefix_in("", &self.folder)?
        };
        let program = match trial.file.filter(|file| self.command.can_name(file)) {
            Some(file) => file.to_owned(),
            None => {
                let copy = folder.path().join(file_name("program", trial.job));
                fs::write(&copy, trial.job.program.source.text())?;
                copy
            }
        };
        let tree = folder.path().join("tree.json");
        if self.command.wants_tree() {
            syntax_tree::write_json(trial.job, &mut File::create(&tree)?)?;
        }
        Ok((self.command.for_files(&program, &tree), folder))
    }

    fn judge(
        &self,
        Trial { job, expected, required, .. }: Trial,
        ending: Ending,
        limits: Limits,
        written: &Written,
        finding: &mut Finding,
    ) -> Result<Verdict, Error> {
        if self.settings.wants_coverage {
            finding.rules = job.rules_fired()?;
        }
        let stderr = String::from_utf8_lossy(&written.stderr);
        let exercise = Exercise::new(job.clone().in_notation(&self.settings.notation), required);
        let assessed =
            exercise.assess(expected, &Printout { stdout: &written.stdout, stderr: &stderr });
        let reports_due_error = assessed.as_ref().is_ok_and(|it| it.reports_due_error);
        let assessment = match mishap(ending, limits, reports_due_error) {
            Some(mishap) => after_mishap(mishap, ending, assessed.unwrap_or_default()),
            None => assessed?,
        };
        finding.warnings = assessment.warnings;
        finding.mark = assessment.mark;
        let Some(feedback) = assessment.feedback else { return Ok(Verdict::Passed) };
        if finding.mark.is_none() {
            let printed = String::from_utf8_lossy(&written.stdout);
            let first = assessment.wrong_line.saturating_sub(SHOWN_LINES / 2);
            let error = expected.error.as_ref().map(Error::headline);
            let correct = expected.text.lines().chain(error.as_deref());
            finding.evidence.extend([
                Evidence::new("printed", printed.lines().skip(first).take(SHOWN_LINES)),
                Evidence::new("correct", correct.skip(first).take(SHOWN_LINES)),
            ]);
        }
        let lines = stderr.trim_end().lines();
        let earlier = lines.clone().count().saturating_sub(SHOWN_LINES);
        finding.evidence.push(Evidence::new("stderr", lines.skip(earlier)));
        Ok(Verdict::Mistaken(feedback.into()))
    }
}

/// What went wrong with the command itself. It may exit with any status when it reports an error
/// that is due.
fn mishap(ending: Ending, limits: Limits, reports_due_error: bool) -> Option<String> {
    Some(match ending {
        Ending::Exited(status) if status.success() => return None,
        Ending::Exited(status) if reports_due_error && status.code().is_some() => return None,
        Ending::Exited(status) => crash(status),
        Ending::TimedOut => {
            let seconds = limits.time.as_secs_f64();
            format!("the command timed out after {seconds} s (`--timeout` allows longer)")
        }
        Ending::Flooded(stream) => {
            let stream = if stream == Stream::Output { "output" } else { "error" };
            format!(
                "the command wrote more than {} to standard {stream}",
                words::bytes(limits.bytes)
            )
        }
    })
}

fn crash(status: ExitStatus) -> String {
    match status.code() {
        Some(code) => format!("the command crashed with exit status {code}"),
        None => format!("the command crashed ({status})"),
    }
}

/// A failure for `mishap`, which still shows the first step that differs.
fn after_mishap(mishap: String, ending: Ending, assessment: Assessment) -> Assessment {
    // A command that we have ended may have had the next steps in a buffer.
    let is_cut_off = !matches!(ending, Ending::Exited(_));
    let mark = assessment.mark.filter(|mark| {
        mark.mistakes.first().is_some_and(|it| !(is_cut_off && it.kind == MistakeKind::Missing))
    });
    let feedback = match assessment.feedback.filter(|_| mark.is_some()) {
        Some(own) => Feedback { summary: format!("{mishap}; {}", own.summary), ..own },
        None => Feedback::saying(mishap),
    };
    Assessment { mark, feedback: Some(feedback), warnings: Vec::new(), ..assessment }
}

/// Cuts an unfinished output down to its first whole lines.
fn keep_first_lines(output: &mut Vec<u8>) {
    const MOST_BYTES: usize = MARKED_LINES * 1000;
    let ends = output.iter().take(MOST_BYTES).enumerate().filter(|&(_, &byte)| byte == b'\n');
    let length = ends.take(MARKED_LINES).last().map_or(MARKED_LINES, |(end, _)| end + 1);
    output.truncate(length);
}

/// `stem`, with an extension that gives the language of `job`, and if it can, the way of passing.
pub fn file_name(stem: &str, job: &Job) -> PathBuf {
    let extensions = job.program.language.extensions.iter();
    let best = extensions.min_by_key(|&&(_, passing)| Some(passing) != job.options.passing);
    Path::new(stem).with_extension(best.map_or("", |&(extension, _)| extension))
}

fn unwritable(cause: io::Error) -> Error {
    Error::unwritable("a temporary file for the command", &cause)
}
