//! The table of `cek compare`, for the page.

use serde_json::json;

use crate::compare::report::{row_as_json, summary};
use crate::compare::{COMPARED_STEPS, compare, parting_step};
use crate::error::Error;
use crate::run::{Job, MaxSteps, Options};

/// The rows of `cek compare --format json`, each with the step at which it diverges, and a summary.
pub fn comparison(job: &Job) -> Result<serde_json::Value, Error> {
    let job = job.with(Options { max_steps: Some(MaxSteps::Limit(COMPARED_STEPS)), ..job.options });
    let rows = compare(&job)?;
    let described = rows
        .iter()
        .map(|row| json!({"row": row_as_json(&job, row), "parts": parting_step(&job, &rows, row)}));
    Ok(json!({"rows": Vec::from_iter(described), "summary": summary(&rows)}))
}
