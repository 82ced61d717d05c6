//! What `cek check` prints.

use anstyle::AnsiColor;
use serde_json::json;

use super::judge::{Finding, Verdict};
use crate::machine::Rule;
use crate::render::Terminal;
use crate::trace::escape_unsafe;
use crate::wording::words::{harmless, markup_escaped, wrapped};

impl Finding {
    pub fn name(&self) -> String {
        harmless(&self.path.display().to_string()).into_owned()
    }

    /// The rest of what there is to say about a failure.
    fn details(&self) -> Option<String> {
        match &self.verdict {
            Verdict::Differs(failure) => Some(failure.details(Terminal::default())),
            Verdict::Broken(error) => Some(error.to_string()),
            _ => None,
        }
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

pub fn text(findings: &[Finding], unfired: Option<&[&str]>, terminal: Terminal) -> String {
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
    text.extend(unfired.map(|unfired| wrapped(&coverage(unfired), terminal.width) + "\n"));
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
        let (status, step, kind) = match &finding.verdict {
            Verdict::Passed => ("passed", None, None),
            Verdict::Blessed => ("blessed", None, None),
            Verdict::Differs(failure) => ("failed", failure.difference.step, None),
            Verdict::Lacking(_) => ("failed", None, None),
            Verdict::Broken(error) => ("error", None, Some(error.kind().name())),
        };
        json!({
            "path": finding.name(),
            "program": finding.program.as_ref().map(|program| program.display().to_string()),
            "status": status,
            "step": step,
            "kind": kind,
            "message": finding.reason(),
            "details": finding.details(),
            "warnings": finding.warnings,
        })
    };
    let Tally { passed, failed, blessed } = Tally::of(findings);
    let results: Vec<_> = findings.iter().map(result).collect();
    let mut report =
        json!({"passed": passed, "failed": failed, "blessed": blessed, "results": results});
    if let Some(unfired) = unfired {
        report["never_fired"] = json!(unfired);
    }
    escape_unsafe(&format!("{report:#}\n"))
}

pub fn junit(findings: &[Finding], unfired: Option<&[&str]>) -> String {
    let errors =
        findings.iter().filter(|finding| matches!(finding.verdict, Verdict::Broken(_))).count();
    let failures = Tally::of(findings).failed - errors;
    let counts = format!(r#"tests="{}" failures="{failures}" errors="{errors}""#, findings.len());
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n<testsuite name=\"cek check\" {counts}>\n"
    );
    for finding in findings {
        xml +=
            &format!(r#"  <testcase classname="cek" name="{}">"#, markup_escaped(&finding.name()));
        if let Some(reason) = finding.reason() {
            let tag =
                if matches!(finding.verdict, Verdict::Broken(_)) { "error" } else { "failure" };
            let reason = markup_escaped(&reason);
            let details = markup_escaped(&finding.details().unwrap_or_default());
            xml += &format!(r#"<{tag} message="{reason}">{details}</{tag}>"#);
        }
        xml += "</testcase>\n";
    }
    xml.extend(
        unfired.map(|unfired| format!("  <system-out>{}</system-out>\n", coverage(unfired))),
    );
    xml + "</testsuite>\n</testsuites>\n"
}
