//! Streams a recording out, in any format, within the limit on its size.

use std::io::{self, Write};

use super::{Recorder, Run, Step};
use crate::error::{Hint, Limit, Remedy};
use crate::notation::Printer;

/// A format that a trace can be written in. It adds its text to `out`, and does no I/O.
pub trait TraceWriter {
    fn begin(&mut self, run: &Run, out: &mut Vec<u8>);
    fn step(&mut self, step: Step, printer: &mut Printer, out: &mut Vec<u8>);
    fn end(&mut self, recorder: &mut Recorder, out: &mut Vec<u8>);

    /// How many bytes the trace's end would take to repeat the program's `output` so far.
    fn bytes_to_repeat(&mut self, _output: &str) -> u64 {
        0
    }
}

/// How much text gathers before it is written.
const CHUNK: usize = 64 << 10;

/// The size of a JSON result, apart from the output that it repeats.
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
/// A JSON result repeats all the output, so bytes are set aside for it, and steps that leave too few
/// are taken back. A format for people ends with the step that passes the limit.
pub fn write_trace(
    recorder: &mut Recorder,
    writer: &mut dyn TraceWriter,
    sink: &mut dyn Write,
    mut between_steps: impl FnMut(&mut Recorder),
) -> io::Result<()> {
    let max_bytes = recorder.run().options().trace_limit();
    let mut out = Vec::with_capacity(2 * CHUNK);
    let is_readable = recorder.detail().readable;
    let mut written = 0;
    let mut last_fit = None;
    writer.begin(recorder.run(), &mut out);
    while recorder.advance_to_range() {
        between_steps(recorder);
    }
    while recorder.next_step(|step, printer| writer.step(step, printer, &mut out)).is_some() {
        between_steps(recorder);
        let size = written + out.len() as u64 + writer.bytes_to_repeat(&recorder.output);
        if size > max_bytes && recorder.run().ending().is_none() {
            cut_off_as_too_long(recorder.run(), "the trace");
        }
        let fits = size + RESULT_BYTES <= max_bytes;
        if out.len() >= CHUNK && (fits || is_readable) {
            sink.write_all(&out)?;
            written += out.len() as u64;
            out.clear();
        }
        if fits && !is_readable {
            last_fit = Some(LastFit { step: recorder.run().shown_steps(), bytes: out.len() });
        }
    }
    let steps_end = out.len();
    writer.end(recorder, &mut out);
    if let Some(LastFit { step, bytes }) = last_fit
        && bytes < steps_end
        && written + out.len() as u64 > max_bytes
    {
        out.truncate(bytes);
        recorder.go_back_to(step).map_err(io::Error::other)?;
        cut_off_as_too_long(recorder.run(), "the trace");
        writer.end(recorder, &mut out);
    }
    sink.write_all(&out)
}

/// Ends `run` because `what`, such as its trace, has reached the limit on size.
pub fn cut_off_as_too_long(run: &mut Run, what: &str) {
    let message = run.options().too_large_message(what);
    let advice = "; `--from` and `--to` choose fewer steps";
    run.cut_off(message, Hint::naming("", Remedy::Raise(Limit::Output), advice));
}
