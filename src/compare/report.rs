//! The report of `cek compare`: a row for each semantics, and why some differ.

use serde_json::{Value as Json, json};

use super::{Reason, Row};
use crate::error::excerpt;
use crate::machine::Semantics;
use crate::render::Terminal;
use crate::run::Job;
use crate::trace::escape_unsafe;
use crate::wording::text::{COLUMNS, clipped, width};
use crate::wording::words::{self, harmless};

pub fn text(job: &Job, rows: &[Row], terminal: Terminal) -> String {
    let caveat = caveat(rows).map(|it| format!("\n{}\n", words::wrapped(&it, terminal.width)));
    table(job, rows) + &reasons(job, rows, terminal) + &caveat.unwrap_or_default()
}

/// Sums up the table in a sentence or two.
pub fn summary(rows: &[Row]) -> String {
    let differing = rows.iter().filter(|row| row.reason.is_some()).count();
    let difference = format!("The outcome is different in {differing} of {}.", rows.len());
    match (differing, caveat(rows)) {
        (0, None) => "The outcome is the same in all.".to_owned(),
        (0, Some(caveat)) => caveat,
        (_, None) => difference,
        (_, Some(caveat)) => format!("{difference} {caveat}"),
    }
}

/// A warning for when rows seem to agree only because their runs did not finish.
fn caveat(rows: &[Row]) -> Option<String> {
    if rows.iter().all(|row| row.never_ends) {
        return Some("No run ends: each repeats itself for ever.".to_owned());
    }
    let undecided = rows.iter().filter(|row| row.is_undecided).count();
    (undecided > 0).then(|| {
        let which = match undecided + 1 == rows.len() {
            true => "Every run".to_owned(),
            false => format!("{} of the runs", undecided + 1),
        };
        format!("{which} met a limit, so whether their outcomes are the same is not known.")
    })
}

pub fn json(job: &Job, rows: &[Row]) -> String {
    let rows: Vec<Json> = rows.iter().map(|row| row_as_json(job, row)).collect();
    escape_unsafe(&format!("{:#}\n", json!({"language": job.program.language.name, "rows": rows})))
}

fn table(job: &Job, rows: &[Row]) -> String {
    let cells = |row: &Row| {
        let error = row.error.as_ref().map(|error| match row.never_ends {
            true => "never ends".to_owned(),
            false => format!("error[{}]", error.kind().name()),
        });
        let answer = clipped(&row.answer().or(error).unwrap_or_default(), 40, COLUMNS).into_owned();
        let remark = match row.reason {
            _ if row.semantics == job.options.semantics() => "default",
            Some(_) => "differs",
            None if row.is_undecided => "undecided",
            None => "",
        };
        let Semantics { scope, passing } = row.semantics;
        let [steps, cells] = [row.shown_steps, row.cells].map(words::grouped);
        [scope.name().into(), passing.name().into(), answer, steps, cells, remark.into()]
    };
    let heading = ["scope", "passing", "answer", "steps", "cells", ""].map(str::to_owned);
    let lines: Vec<[String; 6]> = [heading].into_iter().chain(rows.iter().map(cells)).collect();
    let padded = |line: &[String; 6]| {
        let cell = |(column, text): (usize, &String)| {
            let widest = lines.iter().map(|line| width(&line[column], COLUMNS)).max().unwrap_or(0);
            let padding = " ".repeat(widest - width(text, COLUMNS));
            if matches!(column, 3 | 4) {
                format!("{padding}{text}  ")
            } else {
                format!("{text}{padding}  ")
            }
        };
        format!("{}\n", line.iter().enumerate().map(cell).collect::<String>().trim_end())
    };
    lines.iter().map(padded).collect()
}

/// Each reason once, with all the rows that it explains.
fn reasons(job: &Job, rows: &[Row], terminal: Terminal) -> String {
    let mut groups: Vec<(&Reason, Vec<String>)> = Vec::new();
    for (row, reason) in rows.iter().filter_map(|row| Some((row, row.reason.as_ref()?))) {
        let is_same = |known: &Reason| known.is_like(reason) && known.cause() == reason.cause();
        match groups.iter_mut().find(|(known, _)| is_same(known)) {
            Some((_, names)) => names.push(label(row.semantics)),
            None => groups.push((reason, vec![label(row.semantics)])),
        }
    }
    let source = &job.program.source;
    let paragraph = |(reason, names): &(&Reason, Vec<String>)| {
        let default = label(job.options.semantics());
        let others = names.join(", ");
        let place = source.place(reason.place());
        let subject = reason.subject.as_ref().map(|it| format!(", in `{it}`")).unwrap_or_default();
        let difference = match reason.is_limit {
            true => "the difference is in whether the run ends within the limits".to_owned(),
            false => format!("the first {} that differs is at {place}{subject}", reason.kind),
        };
        let mut lines = vec![
            words::wrapped(&format!("{others}: {difference}"), terminal.width),
            format!("  {default} {}", reason.sides[0]),
            format!("  {} {}", names[0], reason.sides[1]),
        ];
        lines.extend(reason.cause().map(|cause| words::wrapped(cause, terminal.width)));
        let excerpt = excerpt(source, reason.place(), "", terminal.colour);
        format!("\n{}\n{excerpt}\n", harmless(&lines.join("\n")))
    };
    groups.iter().map(paragraph).collect()
}

fn label(semantics: Semantics) -> String {
    format!("{}/{}", semantics.scope.name(), semantics.passing.name())
}

pub fn row_as_json(job: &Job, row: &Row) -> Json {
    let why = row.reason.as_ref().map(|reason| {
        json!({
            "kind": reason.kind,
            "place": job.program.source.place(reason.place()).to_string(),
            "span": job.program.source.corners(reason.place()),
            "default": reason.sides[0],
            "this": reason.sides[1],
            "subject": reason.subject,
            "cause": reason.cause(),
        })
    });
    json!({
        "scope": row.semantics.scope.name(),
        "passing": row.semantics.passing.name(),
        "default": row.semantics == job.options.semantics(),
        "status": if row.hit_limit() { "limit" } else if row.error.is_some() { "error" } else { "value" },
        "answer": row.answer(),
        "error": row.error.as_ref().map(|error| json!({"kind": error.kind().name(), "message": error.message()})),
        "output": row.output,
        "steps": row.shown_steps,
        "cells": row.cells,
        "why": why,
        "never_ends": row.never_ends,
        "undecided": row.is_undecided,
    })
}
