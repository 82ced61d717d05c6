//! Writes a trace as JSON or as JSON Lines.

use serde::Serialize;

use super::append_json;
use super::format::{self, Header};
use super::json_text::escaped_length;
use crate::notation::Printer;
use crate::run::{Recorder, Run, Step, TraceWriter};

/// JSON or JSON Lines, with one step a line in both.
pub struct JsonWriter {
    as_lines: bool,
    has_steps: bool,
    /// How many bytes of the program's output have been measured, and what they take as JSON.
    measured_output: usize,
    escaped_output: u64,
}

impl JsonWriter {
    pub fn new(as_lines: bool) -> JsonWriter {
        JsonWriter { as_lines, has_steps: false, measured_output: 0, escaped_output: 0 }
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
    fn begin(&mut self, run: &Run, out: &mut Vec<u8>) {
        self.begin_with(&Header::of(run), out);
    }

    fn step(&mut self, step: Step, printer: &mut Printer, out: &mut Vec<u8>) {
        self.step_with(&format::Step::of(step, printer), out);
    }

    fn end(&mut self, recorder: &mut Recorder, out: &mut Vec<u8>) {
        self.end_with(Some(&recorder.outcome()), out);
    }

    fn bytes_to_repeat(&mut self, output: &str) -> u64 {
        self.escaped_output += escaped_length(&output[self.measured_output..]);
        self.measured_output = output.len();
        self.escaped_output
    }
}
