//! Shows where two runs first differ: the steps before, both versions of the step, and what
//! differs.

use std::sync::Arc;

use anstyle::{AnsiColor, Style};
use serde_json::Value as Json;

use super::divergence::Difference;
use super::keys::Path;
use super::mismatch::Mismatch;
use crate::error::excerpt;
use crate::render::{Gutter, Terminal};
use crate::syntax::{Position, Source, Span};
use crate::wording::text::{CHARACTERS, clipped};
use crate::wording::words;

/// The most mismatches that are listed for one step.
const LISTED: usize = 6;

/// What to call the stored run, and the fresh one.
const LABELS: [&str; 2] = ["expected", "actual"];

/// How a program differs from its stored trace.
pub struct Failure {
    pub difference: Difference,
    pub source: Arc<Source>,
}

impl Failure {
    pub fn summary(&self) -> String {
        summary(&self.difference, LABELS)
    }

    /// The differing step in context, and where the program is at that step.
    pub fn details(&self, terminal: Terminal) -> String {
        let place = place(&self.difference, 1, &self.source, terminal);
        rows(&self.difference, LABELS, terminal) + &place.unwrap_or_default()
    }
}

/// Shows one side's source, with the expression of the differing step underlined.
pub fn place(
    difference: &Difference,
    side: usize,
    source: &Source,
    terminal: Terminal,
) -> Option<String> {
    let step = difference.steps[side].as_ref()?;
    let [line, column, end_line, end_column] = step.span;
    let start = source.offset(Position { line, column })?;
    let end = source.offset(Position { line: end_line, column: end_column })?.max(start);
    let label = format!("step {}", step.step);
    Some(excerpt(source, Span { start, end }, &label, terminal.colour) + "\n")
}

/// `step 4 differs in its value`
pub fn summary(difference: &Difference, labels: [&str; 2]) -> String {
    let mut subjects: Vec<&str> = Vec::new();
    for subject in difference.mismatches.iter().map(subject) {
        if !subjects.contains(&subject) {
            subjects.push(subject);
        }
    }
    match (difference.step, difference.ended.iter().position(|&ended| ended)) {
        (Some(step), Some(side)) => {
            format!("step {step} differs: `{}` has no such step", labels[side])
        }
        (Some(step), None) if let Some(key) = left_out(difference) => {
            format!("step {step} leaves out `{key}`")
        }
        (Some(step), None) => {
            format!("step {step} differs in its {}", words::listed(&subjects, "and"))
        }
        (None, _) => "the results differ".to_owned(),
    }
}

/// A key that every step must have, and that the first side lacks.
fn left_out(difference: &Difference) -> Option<&Path> {
    let lacks = |mismatch: &Mismatch| {
        mismatch.sides[0].is_null()
            && matches!(mismatch.path.step_key(), Some("rule" | "mode" | "expr" | "value"))
    };
    let first = difference.mismatches.first()?;
    difference.mismatches.iter().all(lacks).then_some(&first.path)
}

/// The rows that show a difference between the runs that `labels` name.
pub fn rows(difference: &Difference, labels: [&str; 2], terminal: Terminal) -> String {
    let margin = margin(labels);
    let styles = [AnsiColor::Red, AnsiColor::Green].map(AnsiColor::on_default);
    let Difference { context, steps: lines, .. } = difference;
    let gutter =
        context.iter().chain(lines.iter().flatten()).fold(Gutter::default(), Gutter::holding);

    let narrower = beside(labels, terminal);
    let mut text = String::new();
    for line in context {
        text += &terminal.labelled("", Style::new(), margin, &line.rows(narrower, gutter));
    }
    for side in 0..2 {
        let rows = match &lines[side] {
            Some(_) if side == 0 && left_out(difference).is_some() => continue,
            Some(line) => line.rows(narrower, gutter),
            None if difference.ended[side] => vec!["(no more steps)".to_owned()],
            None => continue,
        };
        text += &terminal.labelled(labels[side], styles[side], margin, &rows);
    }
    for mismatch in difference.mismatches.iter().take(LISTED) {
        text += &(terminal.spell(&describe(mismatch, labels)) + "\n");
    }
    text
}

/// What is left of `terminal` for a step, beside either of the `labels`.
pub fn beside(labels: [&str; 2], terminal: Terminal) -> Terminal {
    Terminal { width: terminal.width.saturating_sub(margin(labels)), ..terminal }
}

fn margin(labels: [&str; 2]) -> usize {
    labels[0].len().max(labels[1].len()) + 2
}

/// Where a mismatch is, and what each side has there.
pub fn describe(mismatch: &Mismatch, labels: [&str; 2]) -> String {
    let [first, second] = excerpts(mismatch);
    let path = &mismatch.path;
    let place = if names_its_subject(path) {
        path.to_string()
    } else {
        format!("{} ({path})", subject(mismatch))
    };
    format!("{place}: {} {first}, {} {second}", labels[0], labels[1])
}

/// What part of a configuration a mismatch is in.
pub fn subject(mismatch: &Mismatch) -> &'static str {
    let Some(key) = mismatch.path.step_key() else { return "result" };
    match key {
        "step" => "number",
        "rule" => "rule",
        "mode" => "mode",
        "expr" => "expression",
        "value" | "closures" | "pairs" | "integers" | "fractions" | "strings" | "records" => {
            "value"
        }
        "env" | "envs" | "assigned" | "toplevel" => "binding",
        "k" | "push" | "pop" => "frame",
        "store" | "cells" | "alloc" | "write" => "cell",
        "output" => "output",
        _ => "configuration",
    }
}

fn names_its_subject(path: &Path) -> bool {
    matches!(
        path.step_key(),
        None | Some("rule" | "mode" | "expr" | "value" | "cells" | "output" | "configuration")
    )
}

/// Both sides of a mismatch in brief, starting near where they first differ.
fn excerpts(mismatch: &Mismatch) -> [String; 2] {
    const LEAD_IN: usize = 20;
    let texts = mismatch.sides.each_ref().map(brief);
    let pairs = texts[0].chars().zip(texts[1].chars());
    let shared = pairs.take_while(|(first, second)| first == second).count();
    texts.map(|text| {
        let skipped = if shared > 2 * LEAD_IN { shared - LEAD_IN } else { 0 };
        let rest: String =
            (skipped > 0).then_some('…').into_iter().chain(text.chars().skip(skipped)).collect();
        clipped(&rest, 70, CHARACTERS).into_owned()
    })
}

/// A record by its text, if it has one. serde_json reads at most 128 levels, which bounds this.
fn brief(record: &Json) -> String {
    match record {
        Json::Null => "nothing".to_owned(),
        Json::String(text) => format!("`{}`", text.replace('\n', "\\n")),
        Json::Array(items) if !items.is_empty() => {
            items.iter().map(brief).collect::<Vec<_>>().join(" and ")
        }
        _ if record["text"].is_string() => brief(&record["text"]),
        _ if record["code"].is_string() => brief(&record["code"]),
        _ if record["bindings"].is_array() => brief(&record["bindings"]),
        _ if record["name"].is_string() && record["value"].is_object() => {
            format!("{} = {}", brief(&record["name"]), brief(&record["value"]))
        }
        _ if record["address"].is_u64() && record["name"].is_null() => {
            format!("a{} ↦ {}", record["address"], brief(&record["value"]))
        }
        _ => record.to_string(),
    }
}

/// A trace's `result` in a few words.
pub fn outcome(result: &Json) -> String {
    let steps =
        result["steps"].as_u64().map(|steps| format!(" after {}", words::counted(steps, "step")));
    let kind = result["error"]["kind"].as_str();
    let what = match (result["status"].as_str(), kind, result["value"]["text"].as_str()) {
        (_, Some(kind), _) => format!("error[{kind}]"),
        (_, _, Some(value)) => format!("the value {value}"),
        (Some("stopped"), ..) => "stopped".to_owned(),
        (Some(status), ..) => format!("status `{status}`"),
        _ => "an outcome that the trace leaves out".to_owned(),
    };
    words::harmless(&(what + &steps.unwrap_or_default())).into_owned()
}
