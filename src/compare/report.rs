//! The report of `cek compare`: a row for each semantics, and why some differ.

use serde_json::{Value as Json, json};

use super::{Reason, Row};
use crate::error::excerpt;
use crate::machine::Semantics;
use crate::render::Terminal;
use crate::trace::{Job, escape_unsafe, span_in};
use crate::wording::text::{COLUMNS, clipped, width};
use crate::wording::words::{self, harmless};

pub fn text(job: &Job, rows: &[Row], terminal: Terminal) -> String {
    table(job, rows) + &reasons(job, rows, terminal)
}

pub fn json(job: &Job, rows: &[Row]) -> String {
    let rows: Vec<Json> = rows.iter().map(|row| row_as_json(job, row)).collect();
    escape_unsafe(&format!("{:#}\n", json!({"language": job.program.language.name, "rows": rows})))
}

fn table(job: &Job, rows: &[Row]) -> String {
    let cells = |row: &Row| {
        let error = row.error.as_ref().map(|error| format!("error[{}]", error.kind().name()));
        let answer = clipped(&row.answer().or(error).unwrap_or_default(), 40, COLUMNS).into_owned();
        let remark = match row.reason {
            _ if row.semantics == job.options.semantics() => "default",
            Some(_) => "differs",
            None => "",
        };
        let Semantics { scope, passing } = row.semantics;
        [
            scope.name().into(),
            passing.name().into(),
            answer,
            words::grouped(row.steps),
            words::grouped(row.cells),
            remark.into(),
        ]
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
        match groups
            .iter_mut()
            .find(|(known, _)| (known.span, &known.sides) == (reason.span, &reason.sides))
        {
            Some((_, names)) => names.push(label(row.semantics)),
            None => groups.push((reason, vec![label(row.semantics)])),
        }
    }
    let source = &job.program.source;
    let paragraph = |(reason, names): &(&Reason, Vec<String>)| {
        let default = label(job.options.semantics());
        let others = names.join(", ");
        let place = source.place(reason.span);
        let heading = format!("{others}: the first {} that differs is at {place}", reason.kind);
        let heading = words::wrapped(&heading, terminal.width);
        let sides = format!("  {default} {}\n  {} {}", reason.sides[0], names[0], reason.sides[1]);
        let excerpt = excerpt(source, reason.span, "", terminal.colour);
        format!("\n{heading}\n{}\n{excerpt}\n", harmless(&sides))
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
            "place": job.program.source.place(reason.span).to_string(),
            "span": span_in(&job.program, reason.span),
            "default": reason.sides[0],
            "this": reason.sides[1],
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
        "steps": row.steps,
        "cells": row.cells,
        "why": why,
    })
}
