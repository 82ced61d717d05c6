//! What `cek check` prints.

use std::collections::HashMap;
use std::time::Duration;

use anstyle::AnsiColor;
use serde_json::json;

use super::checker::{Finding, Verdict};
use super::evidence::Evidence;
use super::mark::Feedback;
use super::mark::Mark;
use crate::machine::Rule;
use crate::render::{Terminal, csv_row};
use crate::trace::escape_unsafe;
use crate::wording::words::{counted, harmless, markup_escaped, wrapped};

impl Finding {
    pub fn name(&self) -> String {
        harmless(&self.path.display().to_string()).into_owned()
    }

    /// The rest of what there is to say about a failure.
    fn details(&self) -> Option<String> {
        match &self.verdict {
            Verdict::Differs(failure) => Some(failure.details(Terminal::default())),
            Verdict::Mistaken(feedback) => Some(self.mistake(feedback, Terminal::default())),
            Verdict::Broken(error) => Some(error.to_string()),
            Verdict::Passed | Verdict::Blessed | Verdict::Missing(_) => None,
        }
    }

    /// The first mistake in its context, with the program if that is in no file.
    fn mistake(&self, feedback: &Feedback, terminal: Terminal) -> String {
        let program = self.generated_program().map(|program| program.rows(terminal));
        let evidence: String = self.evidence.iter().map(|it| it.rows(terminal)).collect();
        program.unwrap_or_default() + &feedback.details(terminal) + &evidence
    }

    /// The text of a generated program that has failed.
    fn failed_source(&self) -> Option<&str> {
        self.source.as_deref().filter(|_| self.verdict.exit_status() != 0)
    }

    fn generated_program(&self) -> Option<Evidence> {
        self.failed_source().map(|source| Evidence::whole("program", source))
    }

    fn carried(&self) -> Option<String> {
        let count =
            self.mark.as_ref().map(|mark| mark.carried.len() as u64).filter(|&it| it > 0)?;
        Some(format!("{} followed rightly from a slip", counted(count, "later step")))
    }

    /// All that the text report and standard error say, on one line.
    fn whole_message(&self) -> String {
        let mut sentences = Vec::from_iter(self.reason());
        sentences.extend(self.generated_program().and_then(|program| program.sentence()));
        match &self.verdict {
            Verdict::Broken(error) => {
                sentences[0] = format!("error[{}]: {}", error.kind().name(), error.on_one_line());
            }
            Verdict::Mistaken(feedback) => sentences.extend(feedback.sentences()),
            Verdict::Passed | Verdict::Blessed | Verdict::Differs(_) | Verdict::Missing(_) => {}
        }
        sentences.extend(self.carried());
        sentences.extend(self.evidence.iter().filter_map(Evidence::sentence));
        sentences.extend(self.warnings.iter().map(|warning| format!("warning: {warning}")));
        let mut message = String::new();
        for sentence in sentences {
            let stop = if message.ends_with('.') { " " } else { ". " };
            message.extend([if message.is_empty() { "" } else { stop }, &sentence]);
        }
        harmless(&message).into_owned()
    }

    pub fn warning_lines(&self) -> String {
        self.warnings
            .iter()
            .map(|warning| format!("warning: {}: {}\n", self.name(), harmless(warning)))
            .collect()
    }

    fn status(&self) -> &'static str {
        match self.verdict {
            Verdict::Passed => "passed",
            Verdict::Blessed => "blessed",
            Verdict::Differs(_) | Verdict::Mistaken(_) | Verdict::Missing(_) => "failed",
            Verdict::Broken(_) => "error",
        }
    }

    /// The first step that differs.
    fn step(&self) -> Option<u64> {
        match &self.verdict {
            Verdict::Differs(failure) => failure.difference.step,
            _ => Some(self.mark.as_ref()?.mistakes.first()?.step),
        }
    }

    /// Why it failed, in one line.
    fn reason(&self) -> Option<String> {
        let reason = match &self.verdict {
            Verdict::Passed | Verdict::Blessed => return None,
            Verdict::Differs(failure) => failure.summary(),
            Verdict::Mistaken(feedback) => feedback.summary.clone(),
            Verdict::Missing(reason) => reason.clone(),
            Verdict::Broken(error) => error.headline(),
        };
        Some(harmless(&reason).into_owned())
    }
}

pub fn text(findings: &[Finding], unfired: Option<&[&str]>, terminal: Terminal) -> String {
    let mut text = String::new();
    // Many generated programs shrink to the same one, which is shown only the first time.
    let mut shown = HashMap::new();
    for finding in findings {
        let name = finding.name();
        let score = finding.mark.as_ref().map(|mark| format!(" ({}/{})", mark.right, mark.total));
        let label = terminal.paint(AnsiColor::Red.on_default().bold(), "FAIL");
        let first = finding.failed_source().map(|it| shown.entry(it).or_insert(name.clone()));
        if let Some(first) = first.filter(|first| **first != name) {
            text += &format!("{label} {name}: it shrinks to the same program as {first}\n");
            continue;
        }
        if let Some(reason) = finding.reason() {
            text += &format!("{label} {name}{}: {reason}\n", score.unwrap_or_default());
        } else if let Some(score) = score.filter(|_| finding.source.is_none()) {
            text += &format!("ok   {name}{score}\n");
        }
        match &finding.verdict {
            Verdict::Blessed => text += &format!("blessed {name}\n"),
            Verdict::Differs(failure) => text += &(failure.details(terminal) + "\n"),
            Verdict::Mistaken(feedback) => {
                text += &finding.mistake(feedback, terminal);
                text.extend(finding.carried().map(|carried| format!("carried  {carried}\n")));
                text += "\n";
            }
            Verdict::Broken(_) => {
                text.extend(finding.generated_program().map(|it| it.rows(terminal)))
            }
            Verdict::Passed | Verdict::Missing(_) => {}
        }
    }
    text.extend(unfired.map(|unfired| wrapped(&coverage(unfired), terminal.width) + "\n"));
    text + &summary(findings) + "\n"
}

/// `3 passed, 1 failed`
pub fn summary(findings: &[Finding]) -> String {
    let [passed, failed, blessed] = tally(findings);
    let blessed = if blessed > 0 { format!(", {blessed} blessed") } else { String::new() };
    format!("{passed} passed, {failed} failed{blessed}")
}

/// How many passed, how many failed or could not be checked, and how many were blessed.
fn tally(findings: &[Finding]) -> [usize; 3] {
    let passed = count(findings, |verdict| matches!(verdict, Verdict::Passed));
    let blessed = count(findings, |verdict| matches!(verdict, Verdict::Blessed));
    [passed, count(findings, |verdict| verdict.exit_status() != 0), blessed]
}

fn count(findings: &[Finding], test: fn(&Verdict) -> bool) -> usize {
    findings.iter().filter(|finding| test(&finding.verdict)).count()
}

/// The names of the rules that no checked run fires.
pub fn unfired_rules(findings: &[Finding]) -> Vec<&'static str> {
    let is_unfired = |rule: &&Rule| !findings.iter().any(|finding| finding.rules.contains(rule));
    Rule::ALL.iter().filter(is_unfired).map(|rule| rule.name()).collect()
}

fn coverage(unfired: &[&str]) -> String {
    let summary = format!("{} of {} rules fire", Rule::ALL.len() - unfired.len(), Rule::ALL.len());
    if unfired.is_empty() {
        summary
    } else {
        format!("{summary}; never fired: {}", unfired.join(" "))
    }
}

pub fn json(findings: &[Finding], unfired: Option<&[&str]>) -> String {
    let result = |finding: &Finding| {
        let kind = match &finding.verdict {
            Verdict::Broken(error) => Some(error.kind().name()),
            _ => None,
        };
        let mut result = json!({
            "path": finding.name(),
            "program": finding.program.as_ref().map(|program| program.display().to_string()),
            "status": finding.status(),
            "step": finding.step(),
            "score": finding.mark.as_ref().map(Mark::score_as_json),
            "mistakes": finding.mark.as_ref().map_or_else(|| json!([]), Mark::mistakes_as_json),
            "kind": kind,
            "message": finding.reason(),
            "details": finding.details(),
            "warnings": finding.warnings,
        });
        if let Some(source) = finding.failed_source() {
            result["source"] = json!(source);
        }
        if let Some(mark) = &finding.mark {
            mark.add_follow_through_to(&mut result);
        }
        result
    };
    let [passed, failed, blessed] = tally(findings);
    let results: Vec<_> = findings.iter().map(result).collect();
    let mut report =
        json!({"passed": passed, "failed": failed, "blessed": blessed, "results": results});
    if let Some(unfired) = unfired {
        report["never_fired"] = json!(unfired);
    }
    escape_unsafe(&format!("{report:#}\n"))
}

/// A grade sheet. The message has all that a student would be told.
pub fn csv(findings: &[Finding]) -> String {
    let mut sheet = csv_row(["path", "status", "right", "total", "step", "message"]);
    for finding in findings {
        let number =
            |number: Option<u64>| number.map(|number| number.to_string()).unwrap_or_default();
        sheet += &csv_row([
            finding.name(),
            finding.status().to_owned(),
            number(finding.mark.as_ref().map(|mark| mark.right)),
            number(finding.mark.as_ref().map(|mark| mark.total)),
            number(finding.step()),
            finding.whole_message(),
        ]);
    }
    sheet
}

pub fn junit(findings: &[Finding], unfired: Option<&[&str]>) -> String {
    let errors = count(findings, |verdict| matches!(verdict, Verdict::Broken(_)));
    let failures = count(findings, |verdict| verdict.exit_status() != 0) - errors;
    let tests = findings.len();
    let seconds = findings.iter().map(|finding| finding.time).sum::<Duration>().as_secs_f64();
    let counts =
        format!(r#"tests="{tests}" failures="{failures}" errors="{errors}" time="{seconds:.3}""#);
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n<testsuite name=\"cek check\" {counts}>\n"
    );
    for finding in findings {
        let name = markup_escaped(&finding.name());
        let seconds = finding.time.as_secs_f64();
        xml += &format!(r#"  <testcase classname="cek" name="{name}" time="{seconds:.3}">"#);
        if let Some(reason) = finding.reason() {
            let tag =
                if matches!(finding.verdict, Verdict::Broken(_)) { "error" } else { "failure" };
            let mut details = format!("{reason}\n");
            if let Some(mark) = &finding.mark {
                details += &format!("{} of {} steps right\n", mark.right, mark.total);
            }
            details.extend(finding.details());
            let [reason, details] = [reason, details].map(|text| markup_escaped(&text));
            xml += &format!(r#"<{tag} message="{reason}">{details}</{tag}>"#);
        }
        if !finding.warnings.is_empty() {
            xml +=
                &format!("<system-err>{}</system-err>", markup_escaped(&finding.warning_lines()));
        }
        xml += "</testcase>\n";
    }
    xml.extend(
        unfired.map(|unfired| format!("  <system-out>{}</system-out>\n", coverage(unfired))),
    );
    xml + "</testsuite>\n</testsuites>\n"
}
