//! Streams a recording out, in any format. The JSON formats are here, and the rest in `render`.

use std::io::{self, Write};

use serde::Serialize;

use super::format::{Header, Outcome, Step};
use super::{Recorder, append_json};
use crate::error::{Hint, Limit, Remedy};
use crate::run::Run;

/// A format that a trace can be written in. It adds its text to `out`, and does no I/O.
pub trait TraceWriter {
    fn begin(&mut self, header: &Header, out: &mut Vec<u8>);
    fn step(&mut self, step: &Step, out: &mut Vec<u8>);
    fn end(&mut self, outcome: &Outcome, out: &mut Vec<u8>);
}

/// How much text gathers before it is written.
const CHUNK: usize = 64 << 10;

/// Room for a result, apart from the output that it repeats.
const RESULT_BYTES: u64 = 400;

/// The latest step after which the trace could end within its limit on size.
#[derive(Clone, Copy)]
struct LastFit {
    step: u64,
    /// How much of the text that waits to be written goes up to that step.
    bytes: usize,
}

/// Records to the end, or to the limit on size, and always writes a whole trace.
/// `between_steps` sees the recorder after each step, and now and then before the range starts.
///
/// A JSON result repeats all the output, so room is kept for it, and steps that leave none are taken
/// back. A format for people ends with the step that passes the limit.
pub fn write_trace(
    recorder: &mut Recorder,
    writer: &mut dyn TraceWriter,
    sink: &mut dyn Write,
    mut between_steps: impl FnMut(&mut Recorder),
) -> io::Result<Outcome> {
    let max_bytes = recorder.run().options().trace_limit();
    let mut out = Vec::with_capacity(2 * CHUNK);
    let mut written = 0;
    let mut last_fit = None;
    writer.begin(&recorder.header(), &mut out);
    while recorder.approach() {
        between_steps(recorder);
    }
    while let Some(step) = recorder.next() {
        writer.step(&step, &mut out);
        between_steps(recorder);
        let size = written + out.len() as u64 + recorder.output_bytes_in_result();
        if size > max_bytes && recorder.run().ending().is_none() {
            too_long(recorder.run(), "the trace");
        }
        let fits = size + RESULT_BYTES <= max_bytes;
        if out.len() >= CHUNK && (fits || recorder.is_readable()) {
            sink.write_all(&out)?;
            written += out.len() as u64;
            out.clear();
        }
        if fits && !recorder.is_readable() {
            last_fit = Some(LastFit { step: step.step, bytes: out.len() });
        }
    }
    let mut outcome = recorder.finish();
    let steps_end = out.len();
    writer.end(&outcome, &mut out);
    if let Some(LastFit { step, bytes }) = last_fit
        && bytes < steps_end
        && written + out.len() as u64 > max_bytes
    {
        out.truncate(bytes);
        recorder.go_back_to(step).map_err(io::Error::other)?;
        too_long(recorder.run(), "the trace");
        outcome = recorder.finish();
        writer.end(&outcome, &mut out);
    }
    sink.write_all(&out)?;
    Ok(outcome)
}

/// Ends `run` because `what` is being written of it, and has met the limit on size.
pub fn too_long(run: &mut Run, what: &str) {
    let message = run.options().too_large_message(what);
    let advice = "; `--from` and `--to` choose fewer steps";
    run.cut_off(message, Hint::naming("", Remedy::Raise(Limit::Output), advice));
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
        self.begin_with(header, out);
    }

    fn step(&mut self, step: &Step, out: &mut Vec<u8>) {
        self.step_with(step, out);
    }

    fn end(&mut self, outcome: &Outcome, out: &mut Vec<u8>) {
        self.end_with(Some(outcome), out);
    }
}
