//! A big-step derivation as JSON.

use serde_json::json;

use crate::error::Error;
use crate::languages::Program;
use crate::theory::big_step::{Derivation, Verdict};
use crate::trace::escape_unsafe;

/// A flat list, one judgement a line, since a derivation can nest too deeply for JSON readers.
pub fn json(program: &Program, derivation: &Derivation, error: Option<&Error>) -> String {
    let numbered = derivation.judgements.iter().zip(derivation.proof().premises()).enumerate();
    let lines = numbered.map(|(id, (judgement, premises))| {
        let (status, value) = match &judgement.result {
            Verdict::Value(value) => ("value", Some(value)),
            Verdict::Failure => ("failed", None),
            Verdict::Raised(value) => ("raised", Some(value)),
            Verdict::Stuck => ("error", None),
            Verdict::Unfinished => ("unfinished", None),
        };
        let line = json!({
            "id": id, "depth": judgement.depth, "rule": judgement.rule, "env": judgement.env, "store": judgement.store,
            "expr": judgement.expr, "span": program.source.corners(program.span(judgement.site)), "status": status, "value": value,
            "store_after": judgement.store_after, "where": judgement.notes, "premises": premises, "folded": judgement.is_folded,
        });
        format!("\n{line}")
    });
    let result = json!({
        "status": if error.is_some() { "error" } else { "value" },
        "output": derivation.output,
        "store": derivation.store,
        "error": error.map(|error| json!({"kind": error.kind().name(), "message": error.message()})),
    });
    let header =
        format!(r#""format":"cek-derivation","version":1,"language":"{}""#, program.language.name);
    escape_unsafe(&format!(
        "{{{header},\"judgements\":[{}\n],\"result\":{result}}}\n",
        lines.collect::<Vec<_>>().join(",")
    ))
}
