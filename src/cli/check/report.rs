//! What `cek check` prints.

use anstyle::AnsiColor;

use super::judge::{Finding, Verdict};
use crate::cli::output;
use crate::render::Terminal;
use crate::words::harmless;

impl Finding {
    fn name(&self) -> String {
        harmless(&self.path.display().to_string()).into_owned()
    }

    /// Why it failed, in one line.
    fn reason(&self) -> Option<String> {
        let reason = match &self.verdict {
            Verdict::Passed | Verdict::Blessed => return None,
            Verdict::Differs(failure) => failure.summary(),
            Verdict::Lacking(reason) => reason.clone(),
            Verdict::Broken(error) => {
                format!("error[{}]: {}", error.kind().name(), error.message())
            }
        };
        Some(harmless(&reason).into_owned())
    }
}

/// Warnings and errors go to standard error, whatever the format.
pub fn asides(finding: &Finding) {
    for warning in &finding.warnings {
        output::aside(&format!("warning: {}: {}\n", finding.name(), harmless(warning)));
    }
    if let Verdict::Broken(error) = &finding.verdict {
        output::report(error);
    }
}

pub fn text(findings: &[Finding], terminal: Terminal) -> String {
    let mut text = String::new();
    for finding in findings {
        if let Some(reason) = finding.reason() {
            let label = terminal.paint(AnsiColor::Red.on_default().bold(), "FAIL");
            text += &format!("{label} {}: {reason}\n", finding.name());
        }
        match &finding.verdict {
            Verdict::Blessed => text += &format!("blessed {}\n", finding.name()),
            Verdict::Differs(failure) => text += &(failure.details(terminal) + "\n"),
            _ => {}
        }
    }
    let Tally { passed, failed, blessed } = Tally::of(findings);
    let blessed = if blessed > 0 { format!(", {blessed} blessed") } else { String::new() };
    text + &format!("{passed} passed, {failed} failed{blessed}\n")
}

struct Tally {
    passed: usize,
    failed: usize,
    blessed: usize,
}

impl Tally {
    fn of(findings: &[Finding]) -> Tally {
        let count = |test: fn(&Verdict) -> bool| {
            findings.iter().filter(|finding| test(&finding.verdict)).count()
        };
        Tally {
            passed: count(|verdict| matches!(verdict, Verdict::Passed)),
            failed: count(|verdict| verdict.exit_status() != 0),
            blessed: count(|verdict| matches!(verdict, Verdict::Blessed)),
        }
    }
}
