//! The tree as indented lines, with the same tags and keys as the JSON.

use std::io::{self, BufWriter, Write};

use serde_json::{Map, Value as Json, json};

use super::encode::{expanded, part};
use crate::run::Job;
use crate::trace::escape_unsafe;
use crate::wording::words::harmless;

/// A deeper line has its depth as a number, or a long chain would take quadratic space.
const DEEPEST_INDENT: usize = 30;

/// A node that is still to be written, and the key that it has in its parent.
struct Pending {
    depth: usize,
    key: Option<String>,
    node: Json,
}

pub fn write_text(job: &Job, sink: &mut dyn Write) -> io::Result<()> {
    let mut sink = BufWriter::new(sink);
    let phrase = |&phrase| Pending { depth: 0, key: None, node: json!(part(phrase)) };
    let mut pending = Vec::from_iter(job.program.phrases.iter().rev().map(phrase));
    while let Some(Pending { depth, key, node }) = pending.pop() {
        let Json::Object(entries) = expanded(&job.program, node) else { continue };
        let (parts, details): (Map<_, _>, Map<_, _>) =
            entries.into_iter().partition(|(_, value)| has_nodes(value));
        let indent = "  ".repeat(depth.min(DEEPEST_INDENT));
        let level = if depth > DEEPEST_INDENT { format!("[{depth}] ") } else { String::new() };
        let label = key.map(|key| key + ": ").unwrap_or_default();
        writeln!(sink, "{indent}{level}{label}{}", harmless(&heading(&details)))?;

        let inner = |key, node| Pending { depth: depth + 1, key: Some(key), node };
        for (key, value) in parts.into_iter().rev() {
            match value {
                Json::Array(items) => {
                    let items = items.into_iter().enumerate().rev();
                    pending.extend(items.map(|(index, it)| inner(format!("{key}[{index}]"), it)));
                }
                node => pending.push(inner(key, node)),
            }
        }
    }
    sink.flush()
}

fn has_nodes(value: &Json) -> bool {
    value.is_object() || value.get(0).is_some_and(Json::is_object)
}

/// The tag and the first detail stand alone, and the others have their keys: `set-op x op=+`.
fn heading(details: &Map<String, Json>) -> String {
    let tag = details.get("tag").and_then(Json::as_str);
    let is_quoted = matches!(tag, Some("string" | "char"));
    let bare = 1 + usize::from(tag.is_some());
    let words = details.iter().enumerate().map(|(index, (key, value))| match value {
        _ if key == "tag" => word(value),
        _ if is_quoted => escape_unsafe(&value.to_string()),
        _ if index < bare => word(value),
        _ => format!("{key}={}", word(value)),
    });
    Vec::from_iter(words).join(" ")
}

/// A name or a list of names. Each is in quotes only if it would not read as one word without them.
fn word(value: &Json) -> String {
    if let Json::Array(names) = value {
        return format!("({})", Vec::from_iter(names.iter().map(word)).join(" "));
    }
    let is_plain = |text: &&str| !text.is_empty() && !text.contains(char::is_whitespace);
    value.as_str().filter(is_plain).map_or_else(|| value.to_string(), str::to_owned)
}
