//! The tree as JSON, on one line.

use std::io::{self, BufWriter, Write};

use serde_json::Value as Json;

use super::encode::{document, expanded};
use crate::run::Job;
use crate::trace::append_json;

/// Something that is still to be written.
enum Pending {
    Value(Json),
    Punctuation(&'static str),
}

pub fn write_json(job: &Job, sink: &mut dyn Write) -> io::Result<()> {
    use Pending::{Punctuation, Value};

    let mut sink = BufWriter::new(sink);
    let mut pending =
        vec![Punctuation("\n"), Value(document(&job.program, job.options.semantics()))];
    let mut text = Vec::new();
    while let Some(next) = pending.pop() {
        let mut inside = Vec::new();
        match next {
            Punctuation(mark) => text.extend(mark.bytes()),
            Value(value) => match expanded(&job.program, value) {
                Json::Array(items) => {
                    text.push(b'[');
                    inside.extend(items.into_iter().flat_map(|it| [Value(it), Punctuation(",")]));
                    inside.pop();
                    inside.push(Punctuation("]"));
                }
                Json::Object(entries) => {
                    text.push(b'{');
                    inside.extend(entries.into_iter().flat_map(|(key, value)| {
                        [Value(key.into()), Punctuation(":"), Value(value), Punctuation(",")]
                    }));
                    inside.pop();
                    inside.push(Punctuation("}"));
                }
                plain => append_json(&plain, &mut text),
            },
        }
        pending.extend(inside.into_iter().rev());
        sink.write_all(&text)?;
        text.clear();
    }
    sink.flush()
}
