//! Streams a recording out, in any format. The JSON formats are here, and the rest in `render`.

use std::io::{self, Write};

use serde::Serialize;

use super::Recorder;
use super::format::{Header, Outcome, Step};
use crate::wording::words;

/// A format that a trace can be written in. It adds its text to `out`, and does no I/O.
pub trait TraceWriter {
    fn begin(&mut self, header: &Header, out: &mut Vec<u8>);
    fn step(&mut self, step: &Step, out: &mut Vec<u8>);
    fn end(&mut self, outcome: &Outcome, out: &mut Vec<u8>);
}

/// Records to the end, or to the limit on size, and always writes a whole trace.
/// `between_steps` sees the recorder after each step, and now and then before the range starts.
pub fn write_trace(
    recorder: &mut Recorder,
    writer: &mut dyn TraceWriter,

    sink: &mut dyn Write,
    mut between_steps: impl FnMut(&mut Recorder),
) -> io::Result<Outcome> {
    const CHUNK: usize = 64 << 10;
    let max_bytes = recorder.run().options().trace_limit();
    let mut out = Vec::with_capacity(2 * CHUNK);
    let mut written = 0;
    writer.begin(&recorder.header(), &mut out);
    while recorder.approach() {
        between_steps(recorder);
    }
    while let Some(step) = recorder.next() {
        writer.step(&step, &mut out);
        between_steps(recorder);
        if written + out.len() as u64 > max_bytes && recorder.run().ending().is_none() {
            let message = format!("the trace is larger than {}", words::bytes(max_bytes));
            recorder.run().cut_off(
                message,
                "`--max-output SIZE` raises the limit; `--from` and `--to` choose fewer steps",
            );
        }
        if out.len() >= CHUNK {
            sink.write_all(&out)?;
            written += out.len() as u64;
            out.clear();
        }
    }
    let outcome = recorder.finish();
    writer.end(&outcome, &mut out);
    sink.write_all(&out)?;
    Ok(outcome)
}

/// JSON or JSON Lines, with one step a line in both.
pub struct JsonWriter {
    as_lines: bool,
    has_steps: bool,
}

impl JsonWriter {
    pub fn new(as_lines: bool) -> JsonWriter {
        JsonWriter { as_lines, has_steps: false }
    }

    /// Begins a trace whose header is any JSON object.
    pub fn begin_with(&mut self, header: &impl Serialize, out: &mut Vec<u8>) {
        append_json(header, out);
        if !self.as_lines {
            out.pop();
            out.extend(if out.ends_with(b"{") { &b""[..] } else { b"," });
            out.extend(b"\"steps\":[");
        }
    }

    pub fn step_with(&mut self, step: &impl Serialize, out: &mut Vec<u8>) {
        out.extend(if self.has_steps && !self.as_lines { &b",\n"[..] } else { b"\n" });
        self.has_steps = true;
        append_json(step, out);
    }

    pub fn end_with(&mut self, outcome: Option<&impl Serialize>, out: &mut Vec<u8>) {
        out.extend(if self.as_lines { &b""[..] } else { b"\n]" });
        if let Some(outcome) = outcome {
            out.extend(if self.as_lines { &b"\n"[..] } else { b",\"result\":" });
            append_json(outcome, out);
        }
        out.extend(if self.as_lines { &b"\n"[..] } else { b"}\n" });
    }
}

impl TraceWriter for JsonWriter {
    fn begin(&mut self, header: &Header, out: &mut Vec<u8>) {
        let mut text = Vec::new();
        self.begin_with(header, &mut text);
        out.extend(escape_unsafe(&String::from_utf8_lossy(&text)).bytes());
    }

    fn step(&mut self, step: &Step, out: &mut Vec<u8>) {
        self.step_with(step, out);
    }

    fn end(&mut self, outcome: &Outcome, out: &mut Vec<u8>) {
        self.end_with(Some(outcome), out);
    }
}

pub fn append_json(value: &impl Serialize, out: &mut Vec<u8>) {
    // Writing to memory cannot fail, and no record has a key that is not a string.
    let _ = serde_json::to_writer(out, value);
}

/// JSON lets some control characters through, and a comment in the source may have them.
pub fn escape_unsafe(json: &str) -> String {
    let mut escaped = String::with_capacity(json.len());
    for character in json.chars() {
        match words::is_unsafe(character) {
            true => escaped.push_str(&format!("\\u{:04x}", u32::from(character))),
            false => escaped.push(character),
        }
    }
    escaped
}
