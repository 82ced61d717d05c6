//! Marks what a student's own machine has printed, which is a hand-in or only an answer.

use super::Exercise;
use super::entry::{Entry, WorkedTrace};
use super::expected::{Agreement, Expected, is_blank};
use super::feedback::quoted;
use super::hand_in::HandIn;
use super::read::read;
use crate::check::keys::{Path, Record};
use crate::check::mark::{Feedback, Mark};
use crate::error::{Error, ErrorKind};
use crate::notation::read::Reader;
use crate::syntax;

/// What messages call the hand-in.
const NAME: &str = "the output";

/// What a machine has written to its two streams.
pub struct Printout<'p> {
    pub stdout: &'p [u8],
    pub stderr: &'p str,
}

/// What a printout has earned. It passes if there is no feedback.
#[derive(Default)]
pub struct Assessment {
    /// Present if the output has steps.
    pub mark: Option<Mark>,
    pub feedback: Option<Feedback>,
    pub warnings: Vec<String>,
    /// The index of the first line of an answer that is wrong.
    pub wrong_line: usize,
    /// Whether the program ends in an error, and the machine reports one.
    pub reports_due_error: bool,
}

/// A line such as `error: x is unbound` or `error[unbound-variable]`.
struct ErrorReport<'t> {
    kind: Option<&'t str>,
}

impl<'t> ErrorReport<'t> {
    fn starting(text: &'t str) -> Option<ErrorReport<'t>> {
        let (word, rest) = text.split_at_checked("error".len())?;
        (word.eq_ignore_ascii_case("error") && !rest.starts_with(char::is_alphanumeric))
            .then_some(())?;
        let kind = rest.strip_prefix('[').and_then(|rest| rest.lines().next()?.split_once(']'));
        Some(ErrorReport { kind: kind.map(|(kind, _)| kind) })
    }
}

impl Exercise {
    /// An error means that no output could have been marked.
    pub fn assess(&self, expected: &Expected, printout: &Printout) -> Result<Assessment, Error> {
        let Some(text) = syntax::decode(printout.stdout) else {
            return Ok(failing("the output is not text".to_owned()));
        };
        let (text, report) = split_at_report(&text, expected);
        let on_stderr = || printout.stderr.lines().rev().find_map(ErrorReport::starting);
        let report = report.or_else(|| expected.error.as_ref().and_then(|_| on_stderr()));

        let job = &self.job;
        let reader = &mut Reader::new(&job.notation, &job.program, job.options.semantics());
        let mut assessment = match expected.agreement(text, reader) {
            _ if is_blank(text) && report.is_none() => failing(nothing_printed(expected)),
            Agreement::Differs(wrong_line) => match self.assess_steps(text, expected)? {
                Some(assessment) => assessment,
                None => Assessment { wrong_line, ..failing("the answer is wrong".to_owned()) },
            },
            agreement => self.assess_right_answer(agreement == Agreement::Whole),
        };
        if assessment.feedback.is_none() || (assessment.mark.is_none() && report.is_some()) {
            let has_steps = assessment.mark.is_some();
            let wrong_ending = wrong_ending(expected, report.as_ref(), has_steps);
            assessment.feedback = wrong_ending.map(Feedback::saying).or(assessment.feedback);
        }
        assessment.reports_due_error |= expected.error.is_some() && report.is_some();
        Ok(assessment)
    }

    fn assess_right_answer(&self, is_whole: bool) -> Assessment {
        let is_left_out = |path: &&Path| match (path.record, path.keys.first()) {
            (Record::Step, _) | (Record::Result, Some(("steps", _))) => true,
            (Record::Result, Some(("output", _))) => !is_whole,
            (Record::Result, _) => false,
        };
        if let Some(path) = self.required.iter().find(is_left_out) {
            return failing(format!("the output is only an answer, so it leaves out `{path}`"));
        }
        let warning = "only the last value is printed; `--require result.output` asks for the rest";
        let warnings = Vec::from_iter((!is_whole).then(|| warning.to_owned()));
        Assessment { warnings, ..Assessment::default() }
    }

    /// Marks `text` as a hand-in, unless it has no steps.
    fn assess_steps(&self, text: &str, expected: &Expected) -> Result<Option<Assessment>, Error> {
        let hand_in = match HandIn::of_bytes(NAME, text.as_bytes()) {
            Ok(hand_in) => hand_in,
            // A wrong answer such as `["a"]` may look like JSON too.
            Err(_) if !text.trim_start().starts_with("{\"") => return Ok(None),
            Err(error) => return Ok(Some(failing(error.on_one_line()))),
        };
        let mut reports_due_error = false;
        let mut unread = None;
        if let HandIn::Json(stored) = &hand_in {
            reports_due_error = stored.result.as_ref().is_some_and(|it| it["status"] == "error");
        } else {
            let Some(worked) = self.steps_in(text)? else { return Ok(None) };
            unread = unread_answer(&worked, text, expected);
        }
        Ok(Some(match self.mark(hand_in) {
            Ok(Mark { feedback: None, .. }) if let Some(answer) = unread => {
                failing(format!("the steps are right, but the answer is not {}", quoted(&answer)))
            }
            Ok(mut mark) => Assessment {
                reports_due_error: reports_due_error && mark.feedback.is_none(),
                feedback: mark.feedback.take(),
                warnings: std::mem::take(&mut mark.warnings),
                mark: Some(mark),
                wrong_line: 0,
            },
            Err(error) if error.kind() == ErrorKind::Input => failing(error.on_one_line()),
            Err(error) => return Err(error),
        }))
    }

    /// A wrong answer such as `[1, 2]` has the shape of a step, but does not read as one.
    fn steps_in(&self, text: &str) -> Result<Option<WorkedTrace>, Error> {
        // A run may be too large to record, and one line is then surely an answer.
        let key = match self.key() {
            Err(_) if text.trim().lines().count() <= 1 => return Ok(None),
            key => key?,
        };
        let mut reader = key.reader(&key.job.notation);
        // Whatever is too large to read is left for marking to refuse.
        let Ok(worked) = read(NAME, text, &mut reader, key) else {
            return Ok(Some(WorkedTrace::default()));
        };
        let is_step = |entry: &Entry| {
            entry.rule.is_some()
                || (entry.has_configuration() && reader.can_read(&entry.transcript))
        };
        let is_long = worked.entries.len() > key.track.replies.len().max(1);
        let has_steps = is_long || worked.entries.iter().any(is_step);
        Ok(has_steps.then_some(worked))
    }
}

/// A last line such as `--> None` or `False`. Marking would take it for a remark, since it is no
/// value of the language, but from a machine it is a wrong answer.
fn unread_answer(worked: &WorkedTrace, text: &str, expected: &Expected) -> Option<String> {
    let last_line = text.trim_end().lines().count();
    let (_, remark) = worked.remarks.iter().find(|&&(line, _)| line == last_line)?;
    let value = remark.trim_start_matches(['-', '=']).strip_prefix('>').map(str::trim);
    let is_bare_value =
        remark.parse::<f64>().is_ok() || remark.to_lowercase().parse::<bool>().is_ok();
    let value = value.or(is_bare_value.then_some(remark))?;
    let right = expected.text.trim_end().lines().next_back().unwrap_or_default();
    (right != value && right != remark && right.strip_prefix("--> ") != Some(value))
        .then(|| value.to_owned())
}

/// What `text` has before it reports an error, and the report. The program's own lines are none.
fn split_at_report<'t>(text: &'t str, expected: &Expected) -> (&'t str, Option<ErrorReport<'t>>) {
    if let Some(report) = text.strip_prefix(&expected.text).and_then(ErrorReport::starting) {
        return (&text[..expected.text.len()], Some(report));
    }
    let own_count = expected.text.lines().filter_map(ErrorReport::starting).count();
    let starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1));
    let mut reports =
        starts.filter_map(|at| Some((&text[..at], ErrorReport::starting(&text[at..])?)));
    reports.nth(own_count).map_or((text, None), |(before, report)| (before, Some(report)))
}

/// What is wrong with the error that is reported, or with reporting none. Steps show by themselves
/// where a run gets stuck.
fn wrong_ending(
    expected: &Expected,
    report: Option<&ErrorReport>,
    has_steps: bool,
) -> Option<String> {
    match (expected.error.as_ref().map(|error| error.kind().name()), report) {
        (None, Some(_)) => {
            Some("the machine reports an error, but the program has none".to_owned())
        }
        (Some(kind), None) if !has_steps => Some(unreported(kind)),
        (Some(kind), Some(ErrorReport { kind: Some(own) })) if *own != kind => {
            Some(format!("the error is `{kind}`, and not {}", quoted(own)))
        }
        _ => None,
    }
}

fn nothing_printed(expected: &Expected) -> String {
    match &expected.error {
        Some(error) => unreported(error.kind().name()),
        None if is_blank(&expected.text) => {
            "there is no output; this program prints nothing, so only its steps can pass".to_owned()
        }
        None => "there is no output".to_owned(),
    }
}

fn unreported(kind: &str) -> String {
    format!("the program ends in the error `{kind}`, but no line starts with `error`")
}

fn failing(summary: String) -> Assessment {
    Assessment { feedback: Some(Feedback::saying(summary)), ..Assessment::default() }
}
